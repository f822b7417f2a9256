//! CAP to ATSC 3.0. No standard maps one to the other, so **this mapping is ours**.
//!
//! | CAP | AEA |
//! |---|---|
//! | `sender`, `identifier` | `aeaId`, by [`aea_id`] |
//! | The latest of `references` | `refAEAId` |
//! | `scope` | `audience` |
//! | `headline` if it fits, or `event` | `EventDesc` |
//! | `description`, `instruction` | `AEAText`, one for each language |
//! | SAME and SGC geocodes, polygons, circles | `Location` |
//! | `resource` | `Media` |
//! | The rest | `priority` and `wakeup`, by the [`Policy`] |

mod content;
mod policy;

use alertwire_aeat::{Aea, Aeat, Audience, DateTime, EventCode, LiveMedia};
use alertwire_base::{Finding, Fingerprint, Level, SignedDuration, WithFindings};
use alertwire_cap::{Alert, MsgType, Scope, Status};

pub use self::policy::{Decision, DefaultPolicy, Policy};
use super::{Converted, Error};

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

    /// The message for [`Station::issue`](alertwire_aeat::Station::issue). An AEAT has no status, so
    /// a Test or Exercise is refused unless the policy marks it as a test.
    pub fn convert(&self, alert: &Alert<'_>, policy: &dyn Policy) -> Converted<Aea<'static>> {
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
        let mut findings = Vec::new();
        // Tests have ids of their own, so that one never ends an actual alert.
        let id_of = |sender: &str, identifier: &str| {
            aea_id(sender, identifier) + if alert.status == Status::Actual { "" } else { "-T" }
        };
        let id = id_of(&alert.sender, &alert.identifier);
        let ref_id = alert.references.iter().max_by_key(|it| it.sent.map(DateTime::timestamp)).map(
            |latest| {
                id_of(
                    if latest.sender.is_empty() { &alert.sender } else { &latest.sender },
                    &latest.identifier,
                )
            },
        );
        if alert.references.len() > 1 {
            findings.push(Finding::new(
                Level::Warning,
                "atsc3.references",
                "references",
                "an AEA names one earlier message, so only the latest was kept",
            ));
        }
        let ref_id = ref_id.filter(|it| *it != id);
        let is_cancel = match alert.msg_type {
            MsgType::Alert | MsgType::Update => false,
            MsgType::Cancel => true,
            _ => return Err(Error::refused("an AEAT carries only an Alert, Update or Cancel")),
        };
        let mut aea = match (is_cancel, ref_id) {
            (true, None) => return Err(Error::refused("the Cancel names no earlier message")),
            (true, Some(ref_id)) if !decision.cancel_as_update || alert.infos.is_empty() => {
                Aea::cancel(id, self.issuer.clone(), ref_id)
            }
            (_, ref_id) => {
                let aea = self.with_content(id, alert, decision, &mut findings)?;
                ref_id
                    .filter(|_| alert.msg_type != MsgType::Alert)
                    .into_iter()
                    .fold(aea, Aea::updating)
            }
        };
        aea.audience = match alert.scope {
            Scope::Public => Audience::Public,
            Scope::Restricted => Audience::Restricted,
            Scope::Private => Audience::Private,
            _ => return Err(Error::refused("its scope is not known")),
        };
        findings.extend(Aeat::new([aea.clone()]).to_xml()?.findings);
        Ok(WithFindings { value: aea, findings })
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
