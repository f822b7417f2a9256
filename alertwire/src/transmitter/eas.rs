//! EAS and EAS+. A message is aired once, and never repeated.

use std::sync::Arc;

use alertwire_base::internal::after;
use alertwire_base::{Finding, Fingerprint, Level, SignedDuration, Timestamp, WithFindings};
use alertwire_cap::{Alert, DateTime, Group};
use serde::{Deserialize, Serialize};

use super::carrier::{Carrier, Composition, Context, Load, Loads, Subject};
use super::{Broadcast, Output, Refusal, Settings};
use crate::convert::eas::{self, Airing, Message, Options};
use crate::convert::groups::Room;

const MINUTE: SignedDuration = SignedDuration::from_mins(1);
/// Receivers take a header up to this long before its time of issue.
const EARLIEST: SignedDuration = SignedDuration::from_mins(15);
const MOST_REMEMBERED: usize = 1024;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Eas {
    /// The headers that receivers still take for repeats, each with its end.
    aired: Vec<(Fingerprint, Timestamp)>,
}

impl Carrier for Eas {
    type Cargo = Arc<Broadcast>;

    const OMITTED: &'static str = "eas.info-omitted";

    fn room(context: &Context<'_>) -> Room {
        context.settings.eas.options().room()
    }

    fn carry(
        &mut self,
        subject: &mut Subject<'_, Self::Cargo>,
        group: &Group<'_>,
        context: &mut Context<'_>,
    ) -> Loads<Self::Cargo> {
        let (settings, now) = (&context.settings.eas, context.now);
        self.aired.retain(|&(_, end)| end > now);
        let mut airing = airing(subject.alert(), group, settings.options(), now);
        let mut messages = airing.messages(&settings.places)?;
        // Two alerts of one minute can have the same header, and receivers would drop the second.
        let mut is_moved = false;
        while messages.value.iter().any(|message| self.has_aired(message)) {
            let later = after(airing.issued.timestamp(), MINUTE);
            if later > after(now, EARLIEST) {
                return Err(Refusal::new(
                    Refusal::NO_ROOM,
                    "every header that it could have has just been aired",
                ));
            }
            (airing.issued, is_moved) = (at(later, subject.alert()), true);
            messages = airing.messages(&settings.places)?;
        }
        let WithFindings { value: messages, mut findings } = messages;
        if is_moved {
            let text =
                "its time of issue is later, since receivers would take its header for a repeat";
            findings.push(Finding::new(Level::Note, "eas.time-moved", "sent", text));
        }
        let text =
            "a header is aired once, so a receiver that misses it or arrives later never has it";
        findings.push(Finding::new(Level::Note, "eas.aired-once", "", text));
        let mut loads = Vec::new();
        for message in messages {
            let header = message.header.as_header();
            let end = header.expires(now).unwrap_or(now);
            self.aired.drain(..self.aired.len().saturating_sub(MOST_REMEMBERED));
            self.aired.push((header.fingerprint(), end));
            let broadcast = frame(context.output, airing, message, &mut findings)?;
            loads.push(Load { cargo: context.numbers.name(broadcast), lapses: lapse(group, end) });
        }
        Ok(WithFindings { value: loads, findings })
    }

    fn compose(
        &mut self,
        cargo: &[&Self::Cargo],
        _: &mut Context<'_>,
    ) -> Result<Composition, Refusal> {
        Ok(cargo.iter().copied().cloned().collect())
    }

    fn broadcast(cargo: &Self::Cargo) -> Option<&Broadcast> {
        Some(cargo)
    }

    fn interval(&self, _: &Settings, _: Timestamp) -> Option<SignedDuration> {
        None
    }
}

impl Eas {
    fn has_aired(&self, message: &Message) -> bool {
        let own = message.header.as_header().fingerprint();
        self.aired.iter().any(|&(header, _)| header == own)
    }
}

/// A group that is aired at `now`. It is issued when it took effect, unless a header from then would
/// be too early or already over.
pub(super) fn airing<'a>(
    alert: &'a Alert<'a>,
    group: &'a Group<'a>,
    options: Options<'a>,
    now: Timestamp,
) -> Airing<'a> {
    let start = group.starts().or(alert.sent.map(DateTime::timestamp)).unwrap_or(now);
    let from_start = Airing { alert, group, options, issued: at(start, alert) };
    let end = after(start, from_start.lifetime(&mut Vec::new()).duration());
    let is_current = start <= after(now, EARLIEST)
        && lapse(group, end).is_none_or(|end| end > after(now, MINUTE));
    if is_current { from_start } else { Airing { issued: at(now, alert), ..from_start } }
}

/// `end`, if a message that ends then does so before its group. A header has no seconds.
pub(super) fn lapse(group: &Group<'_>, end: Timestamp) -> Option<Timestamp> {
    group.expires().is_none_or(|expires| expires.timestamp() >= after(end, MINUTE)).then_some(end)
}

/// A time in whole seconds, in the zone of the alert's sender.
fn at(time: Timestamp, alert: &Alert<'_>) -> DateTime {
    let time = Timestamp::from_second(time.as_second()).unwrap_or(time);
    DateTime::with_offset(time, alert.sent.map_or(0, DateTime::offset_minutes))
        .unwrap_or(time.into())
}

pub(super) fn frame(
    output: Output,
    airing: Airing<'_>,
    message: Message,
    findings: &mut Vec<Finding>,
) -> Result<Broadcast, alertwire_base::Error> {
    let unit = match output {
        Output::EasPlus => eas::plus_for(&message, airing.group, findings)?,
        _ => message.header.to_string().into_bytes(),
    };
    let alert = Some(airing.alert.identifier.to_string());
    Ok(Broadcast { alert, text: Some(message.text), ..Broadcast::new(output, vec![unit]) })
}
