//! Mobile DTV: the alert table of A/153 Part 10, which carries each alert whole.

use std::sync::Arc;

use alertwire_base::internal::after;
use alertwire_base::{
    ErrorKind, Finding, Fingerprint, Level, SignedDuration, Timestamp, WithFindings,
};
use alertwire_cap::{Alert, Document, Group, MsgType, Status};
use alertwire_eat_mh::{AutomaticTuning, Encoding, Message, Packer, Payload};
use serde::{Deserialize, Serialize};

use super::bytes::Bytes;
use super::carrier::{Carrier, Composition, Context, Loads, Subject};
use super::{Broadcast, MobileSettings, Output, Refusal, Settings};
use crate::convert::mobile;

/// One M/H frame. A new, urgent alert is repeated in each (§4.2).
pub(super) const FRAME: SignedDuration = SignedDuration::from_millis(968);
/// The standard leaves the rest to the station, so these two are ours.
const URGENT_PERIOD: SignedDuration = SignedDuration::from_mins(2);
const FRAMES_BETWEEN_REPEATS: i32 = 10;

/// A little over the tick of a message id, so that no two alerts share one.
const TICK: SignedDuration = SignedDuration::from_micros(123);

/// The alerts' bytes that one table may have in its sections, and in its datagrams. Each is at
/// least half full, so receivers with room for 64 sections and 16 datagrams can hold them.
const MOST_INLINE_BYTES: usize = 120 << 10;
const MOST_DATAGRAM_BYTES: usize = 500 << 10;

/// One entry of the table.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Listing {
    thread: Thread,
    bytes: Bytes,
    encoding: Encoding,
    nrt_service_id: u16,
    tuning: Option<AutomaticTuning>,
}

/// How receivers tie an entry to others.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Thread {
    id: u32,
    name: Fingerprint,
    /// The names of the alerts that every receiver ends on reading this one.
    ends: Vec<Fingerprint>,
    until: Timestamp,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Mobile {
    last_id_time: Option<Timestamp>,
    table: Option<Arc<Broadcast>>,
    listed: Vec<Thread>,
    urgent_until: Option<Timestamp>,
}

impl Carrier for Mobile {
    type Cargo = Listing;

    const OMITTED: &'static str = "mobile.info-omitted";
    const SENDS_WHOLE_ALERT: bool = true;
    const MOST_GROUPS: usize = 1;

    fn source(_: Output, alert: &Alert<'_>, _: &Group<'_>) -> Fingerprint {
        alert.content_fingerprint()
    }

    fn carry(
        &mut self,
        subject: &mut Subject<'_, Listing>,
        _: &Group<'_>,
        context: &mut Context<'_>,
    ) -> Loads<Listing> {
        let listing = self.list(subject, context)?;
        if subject
            .reading
            .in_force(context.now)
            .any(|group| mobile::group_wakes(subject.alert(), group))
        {
            self.urgent_until = Some(after(context.now, URGENT_PERIOD));
        }
        Ok(listing)
    }

    fn carry_cancel(
        &mut self,
        subject: &mut Subject<'_, Listing>,
        context: &mut Context<'_>,
    ) -> Loads<Listing> {
        let mut listing = self.list(subject, context)?;
        listing.findings.extend(lost_link(subject, context));
        Ok(listing)
    }

    fn compose(
        &mut self,
        cargo: &[&Listing],
        context: &mut Context<'_>,
    ) -> Result<Composition, Refusal> {
        let settings = &context.settings.mobile;
        let listings = fitting(cargo, settings);
        let mut packer = packer(settings);
        packer.set_automatic_tuning(listings.iter().find_map(|listing| listing.tuning));
        for Listing { thread, bytes, encoding, nrt_service_id, .. } in &listings {
            packer.restore(thread.id, Payload::new(&bytes.0, *encoding), *nrt_service_id);
        }
        let last_version =
            self.table.as_ref().and_then(|table| table.number).map(|number| number as u8);
        let mut table = pack(&mut packer, last_version.unwrap_or(settings.table_version))?;
        let is_unchanged = |last: &Arc<Broadcast>| {
            (&last.units, &last.datagrams) == (&table.units, &table.datagrams)
        };
        if !self.table.as_ref().is_some_and(is_unchanged) {
            if let Some(last) = last_version {
                let step = if self.leaves_something_unsaid(cargo, context.now) { 2 } else { 1 };
                table = pack(&mut packer, (last + step) % 32)?;
            }
            self.table = Some(context.numbers.name(table));
        }
        self.listed = cargo.iter().map(|listing| listing.thread.clone()).collect();
        let refusal = no_room(cargo.len() - listings.len());
        Ok(Composition { refusal, ..self.table.iter().cloned().collect() })
    }

    fn interval(&self, _: &Settings, now: Timestamp) -> Option<SignedDuration> {
        Some(if self.urgent_until > Some(now) { FRAME } else { FRAME * FRAMES_BETWEEN_REPEATS })
    }
}

impl Mobile {
    fn list(&mut self, subject: &Subject<'_, Listing>, context: &Context<'_>) -> Loads<Listing> {
        let (settings, alert) = (&context.settings.mobile, subject.alert());
        let document = context.document(subject.entry)?;
        let mut packer = packer(settings);
        // Ids come round again after six days, and an alert may last longer.
        self.listed
            .iter()
            .for_each(|it| packer.restore(it.id, Payload::new(&[], Encoding::PLAIN), 0));
        let time = self.last_id_time.map_or(context.now, |last| after(last, TICK).max(context.now));
        let WithFindings { value: id, findings } = add(&mut packer, &document, settings, time)?;
        self.last_id_time = Some(time);

        let sender = Fingerprint::of(&*alert.sender);
        let name = |identifier: &str| sender.and(identifier);
        let is_read_by_all = alert.status == Status::Actual && alert.is_public();
        let named =
            alert.own_references().map(|earlier| &earlier.identifier).chain([&alert.identifier]);
        let ends = named.filter(|_| is_read_by_all).map(|identifier| name(identifier)).collect();
        let thread = Thread { id, name: name(&alert.identifier), ends, until: subject.entry.until };
        let listing = packer.payload(id).map(|payload| Listing {
            thread,
            bytes: Bytes(payload.bytes().to_vec()),
            encoding: payload.encoding(),
            nrt_service_id: if alert.msg_type == MsgType::Cancel {
                0
            } else {
                settings.nrt_service_id
            },
            tuning: settings.tuning.filter(|_| mobile::is_for_everyone(alert)),
        });
        Ok(WithFindings { value: listing.map(Into::into).into_iter().collect(), findings })
    }

    /// Whether an alert has gone before its time, and nothing in the table names it. The table then
    /// skips a version, on which receivers drop what it does not list, as after a gap in reception.
    fn leaves_something_unsaid(&self, cargo: &[&Listing], now: Timestamp) -> bool {
        let is_accounted_for = |gone: &Thread| {
            cargo.iter().any(|it| it.thread.id == gone.id || it.thread.ends.contains(&gone.name))
        };
        let is_alert_gone = |gone: &Thread| gone.until > now && !is_accounted_for(gone);
        !cargo.is_empty() && self.listed.iter().any(is_alert_gone)
    }
}

/// A receiver that missed the middle of a thread cannot tie a partial cancellation to its end.
fn lost_link(cancel: &Subject<'_, Listing>, context: &Context<'_>) -> Option<Finding> {
    let is_unlinked = |alert: &Alert<'_>| {
        let names = |identifier: &str| alert.own_references().any(|it| it.identifier == identifier);
        !cancel.alert().own_references().all(|earlier| names(&earlier.identifier))
    };
    let mut narrowed = context.intake.entries().filter(|entry| {
        context.intake.narrowed_by(entry.key).any(|other| other.key() == cancel.entry.key)
    });
    let is_lost = narrowed
        .any(|entry| context.intake.reading(entry).is_some_and(|it| is_unlinked(it.alert())));
    let text = "it narrows an update that does not name the same alert, so receivers that tune in now will not see that";
    is_lost.then(|| Finding::new(Level::Warning, "mobile.lost-link", "references", text))
}

/// The most important listings that one table has room for.
fn fitting<'l>(cargo: &[&'l Listing], settings: &MobileSettings) -> Vec<&'l Listing> {
    let (mut inline_room, mut datagram_room) = (MOST_INLINE_BYTES, MOST_DATAGRAM_BYTES);
    let fits = |listing: &&Listing| {
        let len = listing.bytes.0.len();
        let is_inline = settings.sends_inline && len <= Message::MAX_INLINE_LEN;
        let room = if is_inline { &mut inline_room } else { &mut datagram_room };
        room.checked_sub(len).map(|left| *room = left).is_some()
    };
    cargo.iter().copied().filter(fits).collect()
}

pub(super) fn no_room(count: usize) -> Option<Refusal> {
    let text = format!("the table is full, so the least important {count} wait for room");
    (count > 0).then(|| Refusal::new(Refusal::NO_ROOM, text))
}

pub(super) fn packer(settings: &MobileSettings) -> Packer {
    let mut packer = Packer::new(settings.ensemble_id);
    packer.set_datagram_address(settings.datagram_address);
    packer.set_compression(settings.compresses);
    packer.set_inline(settings.sends_inline);
    packer
}

/// Adds an alert to a packer, and gives its id.
pub(super) fn add(
    packer: &mut Packer,
    document: &Document<'_>,
    settings: &MobileSettings,
    now: Timestamp,
) -> Result<WithFindings<u32>, Refusal> {
    let WithFindings { value: xml, findings } = mobile::payload(document, settings.embedded)?;
    let id = packer.add(&xml, settings.nrt_service_id, now).map_err(|error| match error.kind() {
        ErrorKind::TooLarge { value, max } => {
            let len = xml.len();
            let text = format!("is too big for a datagram: its {len} bytes take {value} as sent, and EAS_message_length is at most {max}");
            Refusal::new(Refusal::TOO_LARGE, text)
        }
        _ => error.into(),
    })?;
    Ok(WithFindings { value: id, findings })
}

pub(super) fn pack(packer: &mut Packer, version: u8) -> Result<Broadcast, Refusal> {
    packer.set_version_number(version);
    let packed = packer.pack()?;
    let table = Broadcast::new(Output::EatMh, packed.sections).numbered(version);
    Ok(Broadcast { datagrams: packed.datagrams, ..table })
}
