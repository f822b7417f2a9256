//! CAP to ATSC 3.0. No standard maps one to the other, so **this mapping is ours**.
//!
//! | CAP | AEA |
//! |---|---|
//! | Each [group](alertwire_cap::Group) of `info` blocks | A message of its own |
//! | `sender`, `identifier` | `aeaId`, by [`aea_id`], and for further groups by [`Aea::part_id`] |
//! | `references` | `refAEAId`: of an Update the latest, and of a Cancel each, in a message of its own |
//! | `scope` | `audience` |
//! | `headline` if it fits, or `event` | `EventDesc` |
//! | `description`, `instruction` | `AEAText`, one for each language |
//! | SAME and SGC geocodes, polygons, circles | `Location` |
//! | `resource` | `Media` |
//! | The rest | `priority` and `wakeup`, by the [`Policy`] |

mod content;
mod locations;
mod policy;

use std::cmp::Reverse;

use alertwire_aeat::{Aea, AeaType, Aeat, Audience, DateTime, EventCode, LiveMedia};
use alertwire_base::internal::is_test_event;
use alertwire_base::{Finding, Fingerprint, Level, SignedDuration, Timestamp, WithFindings};
use alertwire_cap::{Alert, Group, MsgType, Scope, Status};

pub use self::policy::{Decision, DefaultPolicy, Policy};
use super::{Converted, Error, groups};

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
        self.convert_at(alert, policy, groups::time_of(alert))
    }

    /// Like [`convert`](Self::convert), without the groups that have expired by `now`.
    pub(crate) fn convert_at(
        &self,
        alert: &Alert<'_>,
        policy: &dyn Policy,
        now: Timestamp,
    ) -> Converted<Vec<Aea<'static>>> {
        let decision = admit(alert, policy)?;
        let (id, is_cancel) = (own_id(alert), alert.msg_type == MsgType::Cancel);
        let mut findings = Vec::new();
        let mut earlier =
            earlier_ids(alert, if is_cancel { MOST_CANCELS } else { 1 }, &mut findings);
        if is_cancel && earlier.is_empty() {
            return Err(Error::refused("the Cancel names no earlier message of its sender"));
        }
        let mut messages = Vec::new();
        if !is_cancel || decision.cancel_as_update && !alert.infos.is_empty() {
            let reading = alert.reading();
            let mut unexpired = groups::unexpired(&reading, now, &mut findings);
            unexpired.sort_by_key(|group| group.indices()[0]);
            let open_end = alert
                .sent
                .and_then(|sent| sent.timestamp().checked_add(self.default_lifetime).ok());
            let convert = |group| self.group_messages(alert, group, policy, open_end);
            let converted = groups::convert_each(
                unexpired,
                groups::Room::ForAll,
                "atsc3.info-omitted",
                convert,
            )?;
            findings.extend(converted.findings);
            let updated = (!earlier.is_empty()).then(|| earlier.remove(0));
            messages = as_parts(converted.value, &id, updated.as_deref(), &mut findings);
        }
        for ref_id in earlier {
            let id = match messages.len() {
                0 => id.clone(),
                count => format!("{id}-{}", count + 1),
            };
            messages.push(self.cancel(alert, id, ref_id)?);
        }
        Aeat::new(messages.clone()).to_xml()?;
        Ok(WithFindings { value: messages, findings })
    }

    pub(crate) fn cancel(
        &self,
        alert: &Alert<'_>,
        id: String,
        ref_id: String,
    ) -> Result<Aea<'static>, Error> {
        let mut cancel = Aea::cancel(id, self.issuer.clone(), ref_id);
        cancel.audience = audience(alert)?;
        Ok(cancel)
    }

    /// The new alerts that say one group, under the alert's id. That is one, unless the group's areas
    /// are given in unlike ways. A group with no expiry lasts until `open_end`.
    pub(crate) fn group_messages(
        &self,
        alert: &Alert<'_>,
        group: &Group<'_>,
        policy: &dyn Policy,
        open_end: Option<Timestamp>,
    ) -> Converted<Vec<Aea<'static>>> {
        let mut decision = policy.decide_group(alert, group)?;
        // No policy can make a test look real.
        decision.is_test |= alert.is_test();
        let mut findings = Vec::new();
        let offset = alert.sent.map_or(0, DateTime::offset_minutes);
        let assumed = open_end.and_then(|end| Timestamp::from_second(end.as_second()).ok());
        let assumed = assumed.and_then(|end| DateTime::with_offset(end, offset));
        let expires =
            group.expires().or(assumed).ok_or_else(|| Error::refused("it has no time"))?;
        if group.expires().is_none() {
            let text = format!("an AEA must expire, so it does at {expires}");
            findings.push(Finding::with_text(Level::Note, "atsc3.expires", "expires", text));
        }
        let mut aea = Aea::alert(own_id(alert), self.issuer.clone(), decision.priority, expires);
        aea.audience = audience(alert)?;
        aea.header.effective =
            group.lead().effective.filter(|it| it.timestamp() < expires.timestamp());
        aea.header.event_code =
            event_code(group, decision).map(|code| EventCode::new("SAME", code));
        let banner = match (decision.is_test, &alert.msg_type) {
            (true, _) => "TEST: ",
            (false, MsgType::Cancel) => "CANCELLED: ",
            (false, _) => "",
        };
        content::fill(&mut aea, group, banner, &mut findings);
        if group.is_all_clear() {
            let text = "is an all-clear, which only its words can say in an AEA";
            findings.push(groups::warning("atsc3.all-clear", group, text));
        }
        aea.live_media = self.live_media.clone();
        aea.wakeup = decision.wakeup && aea.live_media.is_some();
        if decision.wakeup && !aea.wakeup {
            let text = "it will wake no receiver, since no service to tune to was given";
            findings.push(Finding::new(Level::Warning, "atsc3.no-wake-up", "LiveMedia", text));
        }
        let mut messages = Vec::new();
        for locations in locations::of(group, &mut findings) {
            aea.header.locations = locations;
            groups::add_new(&mut findings, Aeat::new([aea.clone()]).to_xml()?.findings);
            messages.push(aea.clone());
        }
        Ok(WithFindings { value: messages, findings })
    }
}

/// The policy's decision, unless an AEAT has no way to say what the alert is.
pub(crate) fn admit(alert: &Alert<'_>, policy: &dyn Policy) -> Result<Decision, Error> {
    let decision = policy.decide(alert)?;
    match &alert.status {
        Status::Actual => {}
        Status::Test | Status::Exercise if decision.is_test => {}
        other => {
            let status = other.as_str();
            return Err(Error::refused(format!(
                "its status is {status:?}, and an AEAT would make it look actual"
            )));
        }
    }
    if !matches!(alert.msg_type, MsgType::Alert | MsgType::Update | MsgType::Cancel) {
        return Err(Error::refused("an AEAT carries only an Alert, Update or Cancel"));
    } else if alert.msg_type != MsgType::Cancel && alert.infos.is_empty() {
        return Err(Error::refused("it has no info block"));
    }
    audience(alert)?;
    Ok(decision)
}

fn audience(alert: &Alert<'_>) -> Result<Audience, Error> {
    match alert.scope {
        Scope::Public => Ok(Audience::Public),
        Scope::Restricted => Ok(Audience::Restricted),
        Scope::Private => Ok(Audience::Private),
        _ => Err(Error::refused("its scope is not known")),
    }
}

/// A receiver names the event by this code, so an all-clear has none.
fn event_code(group: &Group<'_>, decision: Decision) -> Option<String> {
    let code = match group.same_event() {
        Some(code) if is_test_event(code) => code,
        _ if decision.is_test => "DMO",
        _ if group.is_all_clear() => return None,
        _ if group.is_national() => "EAN",
        code => code?,
    };
    Some(code.to_owned())
}

/// Gives each message its own id, and makes it the update of the same part of the earlier alert.
fn as_parts(
    mut messages: Vec<Aea<'static>>,
    id: &str,
    updated: Option<&str>,
    findings: &mut Vec<Finding>,
) -> Vec<Aea<'static>> {
    for (number, aea) in (1..).zip(&mut messages) {
        aea.id = Aea::part_id(id, number).into();
        if let Some(updated) = updated {
            (aea.aea_type, aea.ref_id) =
                (AeaType::Update, Some(Aea::part_id(updated, number).into()));
        }
    }
    if messages.len() > 1 {
        let text = format!(
            "it takes {} messages; a later update or cancel that is converted alone may name only the first",
            messages.len()
        );
        findings.push(Finding::with_text(Level::Note, "atsc3.parts", "info", text));
    }
    messages
}

pub(crate) fn own_id(alert: &Alert<'_>) -> String {
    id_in(alert, &alert.sender, &alert.identifier)
}

/// Tests have ids of their own, so that one never ends an actual alert.
fn id_in(alert: &Alert<'_>, sender: &str, identifier: &str) -> String {
    aea_id(sender, identifier) + if alert.is_real() { "" } else { "-T" }
}

/// The ids of the `most` latest messages that the alert acts on, the latest first.
pub(crate) fn earlier_ids(
    alert: &Alert<'_>,
    most: usize,
    findings: &mut Vec<Finding>,
) -> Vec<String> {
    let mut references: Vec<_> = alert.own_references().rev().collect();
    references.retain(|earlier| earlier.identifier != alert.identifier);
    references.sort_by_key(|earlier| Reverse(earlier.sent));
    if references.len() > most {
        let text = format!(
            "an AEA names one earlier message, and {} of the oldest were left out",
            references.len() - most
        );
        findings.push(Finding::with_text(Level::Warning, "atsc3.references", "references", text));
    }
    let kept = references.into_iter().take(most);
    kept.map(|earlier| id_in(alert, &alert.sender, &earlier.identifier)).collect()
}
