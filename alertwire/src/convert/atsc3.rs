//! CAP to ATSC 3.0. No standard maps one to the other, so **this mapping is ours**.
//!
//! | CAP | AEA |
//! |---|---|
//! | `sender`, `identifier` | `aeaId`, by [`aea_id`] |
//! | `references` | `refAEAId`: of an Update the latest, and of a Cancel each, in a message of its own |
//! | `scope` | `audience` |
//! | `headline` if it fits, or `event` | `EventDesc` |
//! | `description`, `instruction` | `AEAText`, one for each language |
//! | SAME and SGC geocodes, polygons, circles | `Location` |
//! | `resource` | `Media` |
//! | The rest | `priority` and `wakeup`, by the [`Policy`] |

mod content;
mod policy;

use std::cmp::Reverse;

use alertwire_aeat::{Aea, Aeat, Audience, DateTime, EventCode, LiveMedia};
use alertwire_base::{Finding, Fingerprint, Level, SignedDuration, WithFindings};
use alertwire_cap::{Alert, MsgType, Reference, Scope, Status};

pub use self::policy::{Decision, DefaultPolicy, Policy};
use super::{Converted, Error};

/// The most earlier messages that one Cancel ends.
const MOST_CANCELS: usize = 32;

/// The id that a CAP message has as an AEA. It fits a watermark, and needs no memory to find again.
/// The time of sending is no part of it, since references often misquote that.
pub fn aea_id(sender: &str, identifier: &str) -> String {
    format!("CAP-{:016X}", Fingerprint::of(sender).and(identifier).get())
}

/// What a station adds to each alert.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gateway {
    /// The station, in at most 32 characters.
    pub issuer: String,
    /// The service to tune to. Without one, no message can wake a receiver.
    pub live_media: Option<LiveMedia<'static>>,
    /// How long an alert without `expires` lasts from its sending. 1 hour.
    pub default_lifetime: SignedDuration,
}

impl Gateway {
    /// The gateway of a station.
    pub fn new(issuer: impl Into<String>) -> Self {
        Self {
            issuer: issuer.into(),
            live_media: None,
            default_lifetime: SignedDuration::from_hours(1),
        }
    }

    /// The messages for [`Station::issue`](alertwire_aeat::Station::issue). An AEAT has no status, so
    /// a Test or Exercise is refused unless the policy marks it as a test.
    pub fn convert(&self, alert: &Alert<'_>, policy: &dyn Policy) -> Converted<Vec<Aea<'static>>> {
        let decision = policy.decide(alert)?;
        match &alert.status {
            Status::Actual => {}
            Status::Test | Status::Exercise if decision.is_test => {}
            other => {
                return Err(Error::refused(format!(
                    "its status is {:?}, and an AEAT would make it look actual",
                    other.as_str()
                )));
            }
        }
        let is_cancel = match alert.msg_type {
            MsgType::Alert | MsgType::Update => false,
            MsgType::Cancel => true,
            _ => return Err(Error::refused("an AEAT carries only an Alert, Update or Cancel")),
        };
        let audience = match alert.scope {
            Scope::Public => Audience::Public,
            Scope::Restricted => Audience::Restricted,
            Scope::Private => Audience::Private,
            _ => return Err(Error::refused("its scope is not known")),
        };
        let mut findings = Vec::new();
        let id = id_in(alert, &alert.sender, &alert.identifier);
        let mut earlier =
            earlier_ids(alert, if is_cancel { MOST_CANCELS } else { 1 }, &mut findings);
        earlier.retain(|it| *it != id);
        if is_cancel && earlier.is_empty() {
            return Err(Error::refused("the Cancel names no earlier message"));
        }
        let (mut earlier, mut messages) = (earlier.into_iter(), Vec::new());
        if !is_cancel || decision.cancel_as_update && !alert.infos.is_empty() {
            let aea = self.with_content(id.clone(), alert, decision, &mut findings)?;
            messages.push(earlier.next().into_iter().fold(aea, Aea::updating));
        }
        for ref_id in earlier {
            let id = match messages.len() {
                0 => id.clone(),
                count => format!("{id}-{}", count + 1),
            };
            messages.push(Aea::cancel(id, self.issuer.clone(), ref_id));
        }
        messages.iter_mut().for_each(|aea| aea.audience = audience.clone());
        findings.extend(Aeat::new(messages.clone()).to_xml()?.findings);
        Ok(WithFindings { value: messages, findings })
    }

    fn with_content(
        &self,
        id: String,
        alert: &Alert<'_>,
        decision: Decision,
        findings: &mut Vec<Finding>,
    ) -> Result<Aea<'static>, Error> {
        if alert.infos.is_empty() {
            return Err(Error::refused("it has no info block"));
        }
        let default = || {
            let sent = alert.sent?;
            DateTime::with_offset(
                sent.timestamp().checked_add(self.default_lifetime).ok()?,
                sent.offset_minutes(),
            )
        };
        let expiries = alert.infos.iter().filter_map(|info| info.expires.or_else(default));
        let expires = expiries
            .max_by_key(|it| it.timestamp())
            .ok_or_else(|| Error::refused("it has no time"))?;
        if alert.infos.iter().any(|info| info.expires.is_none()) {
            let text = format!("an AEA must expire, so it does at {expires}");
            findings.push(Finding::with_text(Level::Note, "atsc3.expires", "expires", text));
        }
        let mut aea = Aea::alert(id, self.issuer.clone(), decision.priority, expires);
        let starts = alert.infos.iter().map(|info| info.effective);
        aea.header.effective = starts
            .min_by_key(|it| it.map(DateTime::timestamp))
            .flatten()
            .filter(|it| it.timestamp() <= expires.timestamp());
        aea.header.event_code = alert
            .infos
            .iter()
            .find_map(|info| info.ipaws().same_event())
            .map(|code| EventCode::new("SAME", code.to_owned()));
        if decision.is_test && !aea.is_test() {
            aea.header.event_code = Some(EventCode::new("SAME", "DMO"));
        }
        let banner = match (decision.is_test, &alert.msg_type) {
            (true, _) => "TEST: ",
            (false, MsgType::Cancel) => "CANCELLED: ",
            (false, _) => "",
        };
        content::fill(&mut aea, alert, banner, findings);
        aea.live_media = self.live_media.clone();
        aea.wakeup = decision.wakeup && aea.live_media.is_some();
        if decision.wakeup && !aea.wakeup {
            findings.push(Finding::new(
                Level::Warning,
                "atsc3.no-wake-up",
                "LiveMedia",
                "it will wake no receiver, since no service to tune to was given",
            ));
        }
        Ok(aea)
    }
}

/// Tests have ids of their own, so that one never ends an actual alert.
fn id_in(alert: &Alert<'_>, sender: &str, identifier: &str) -> String {
    aea_id(sender, identifier) + if alert.status == Status::Actual { "" } else { "-T" }
}

/// The ids of the `most` latest messages that the alert acts on, the latest first.
fn earlier_ids(alert: &Alert<'_>, most: usize, findings: &mut Vec<Finding>) -> Vec<String> {
    let mut references: Vec<_> =
        alert.references.iter().rev().filter(|_| alert.msg_type != MsgType::Alert).collect();
    references.sort_by_key(|it| Reverse(it.sent));
    if references.len() > most {
        let text = format!(
            "an AEA names one earlier message, and {} of the oldest were left out",
            references.len() - most
        );
        findings.push(Finding::with_text(Level::Warning, "atsc3.references", "references", text));
    }
    let id = |it: &Reference<'_>| {
        id_in(alert, if it.sender.is_empty() { &alert.sender } else { &it.sender }, &it.identifier)
    };
    references.into_iter().take(most).map(id).collect()
}
