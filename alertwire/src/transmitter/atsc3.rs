//! ATSC 3.0: the live set of a [`Station`], as a table or as watermarks.

use std::sync::Arc;

use alertwire_aeat::lls::{self, Datagram, SignedRange, Table, TableId};
use alertwire_aeat::wake_up::{Field, Flags};
use alertwire_aeat::watermark::{AeaMessage, Checksum, Message, MessageId};
use alertwire_aeat::{Aea, AeaType, Station};
use alertwire_base::{Encode, Finding, Level, SignedDuration, Timestamp, WithFindings};
use alertwire_cap::Group;
use serde::{Deserialize, Serialize};

use super::carrier::{Carrier, Composition, Context, Load, Loads, Subject};
use super::mobile::no_room;
use super::{Atsc3Settings, Broadcast, Output, Refusal, Settings};
use crate::convert::atsc3::{self, earlier_ids};
use crate::convert::groups::add_new;

/// The standard gives a rate only during a wake-up, and this is its slower one.
const INTERVAL: SignedDuration = SignedDuration::from_secs(10);
const MOST_CANCELS: usize = 32;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Atsc3 {
    /// Made with the first table, whose version the settings give.
    station: Option<Station>,
    /// The ids that have been given since the last table.
    new_ids: Vec<String>,
    /// The last wake-up field that was not idle.
    last_call: Field,
    next_watermark_version: u8,
    /// The table, or each message's watermark with its id.
    broadcasts: Vec<(String, Arc<Broadcast>)>,
}

impl Carrier for Atsc3 {
    type Cargo = Aea<'static>;

    const OMITTED: &'static str = "atsc3.info-omitted";
    const RENEWS_EARLY: bool = true;

    fn carry(
        &mut self,
        subject: &mut Subject<'_, Aea<'static>>,
        group: &Group<'_>,
        context: &mut Context<'_>,
    ) -> Loads<Aea<'static>> {
        let (alert, Atsc3Settings { gateway, policy, .. }) =
            (subject.alert(), &context.settings.atsc3);
        atsc3::admit(alert, policy)?;
        let WithFindings { value: messages, mut findings } =
            gateway.group_messages(alert, group, policy, Some(subject.entry.until))?;
        if !Station::fits(&messages)? {
            return Err(Refusal::new(Refusal::TOO_LARGE, "it is too big for a datagram"));
        }
        let mut loads = Vec::new();
        for mut aea in messages {
            if let Some(earlier) = self.predecessor(subject, &aea, context.now) {
                aea = aea.updating(earlier);
            }
            aea.id = self.unused_id(&aea.id, context).into();
            if context.output == Output::Watermark {
                add_new(
                    &mut findings,
                    watermark(&aea, 0, &context.settings.atsc3, context.now)?.findings,
                );
            }
            let lapses = aea.expires().filter(|_| group.expires().is_none());
            loads.push(Load { cargo: aea, lapses });
        }
        Ok(WithFindings { value: loads, findings })
    }

    /// The station cancels what it has sent. This passes on what names anything else, and the text
    /// of a cancellation if the policy says so.
    fn carry_cancel(
        &mut self,
        subject: &mut Subject<'_, Aea<'static>>,
        context: &mut Context<'_>,
    ) -> Loads<Aea<'static>> {
        let (reading, Atsc3Settings { gateway, policy, .. }) =
            (subject.reading, &context.settings.atsc3);
        let (alert, mut all) = (reading.alert(), WithFindings::from(Vec::new()));
        if policy.cancel_as_update && !subject.replaced.is_empty() {
            for group in reading.in_force(context.now) {
                let loads = self.carry(subject, group, context)?;
                add_new(&mut all.findings, loads.findings);
                let lapsing =
                    |load: Load<Aea<'static>>| Load { lapses: load.cargo.expires(), ..load };
                all.value.extend(loads.value.into_iter().map(lapsing));
            }
        }
        if subject.entry.replaces.is_empty() && atsc3::admit(alert, policy).is_ok() {
            for earlier in earlier_ids(alert, MOST_CANCELS, &mut Vec::new()) {
                if !self.knows(&earlier) {
                    let id = self.unused_id(&atsc3::own_id(alert), context);
                    all.value.push(gateway.cancel(alert, id, earlier)?.into());
                }
            }
        }
        Ok(all)
    }

    fn compose(
        &mut self,
        messages: &[&Aea<'static>],
        context: &mut Context<'_>,
    ) -> Result<Composition, Refusal> {
        let first_version = context.settings.atsc3.table_version.unwrap_or(0);
        let station = self.station.get_or_insert_with(|| Station::starting_at(first_version));
        let refusal = no_room(station.carry(messages, context.now)?);
        self.new_ids.retain(|id| !station.knows(id) && messages.iter().any(|aea| aea.id == *id));
        let mut findings = Vec::new();
        if context.output == Output::Watermark {
            self.compose_watermarks(context)?;
        } else {
            findings = self.compose_table(context)?;
        }
        let broadcasts = self.broadcasts.iter().map(|(_, broadcast)| broadcast.clone()).collect();
        Ok(Composition { broadcasts, findings, refusal, once: Vec::new() })
    }

    /// The schema has no empty table, so that is sent only once.
    fn interval(&self, _: &Settings, now: Timestamp) -> Option<SignedDuration> {
        let station =
            self.station.as_ref().filter(|station| station.messages().next().is_some())?;
        Some(station.repeat_within(now).unwrap_or(INTERVAL))
    }

    fn next_deadline(&self) -> Option<Timestamp> {
        self.station.as_ref()?.next_deadline().filter(|&deadline| deadline < Timestamp::MAX)
    }
}

impl Atsc3 {
    /// The id that a new message is to name: of one that it replaces, for the same area if there is
    /// one, or else of an alert that an earlier run may have sent.
    fn predecessor(
        &self,
        subject: &mut Subject<'_, Aea<'static>>,
        new: &Aea<'_>,
        now: Timestamp,
    ) -> Option<String> {
        let may_update = |old: &Aea<'_>| old.issuer == new.issuer && old.expires() > Some(now);
        let candidates = subject.replaced.iter().enumerate().filter(|(_, old)| may_update(old));
        let best = candidates.min_by_key(|(_, old)| old.header.locations != new.header.locations);
        if let Some((index, _)) = best {
            let old = subject.replaced.remove(index);
            // One that was never sent stands for the message that it would have replaced.
            let was_sent = !self.new_ids.iter().any(|id| *id == old.id);
            return if was_sent {
                Some(old.id.to_string())
            } else {
                old.ref_id.as_deref().map(String::from)
            };
        }
        let is_stray = subject.entry.replaces.is_empty() && !self.knows(&new.id);
        earlier_ids(subject.alert(), 1, &mut Vec::new())
            .pop()
            .filter(|id| is_stray && !self.knows(id))
    }

    /// Receivers know a repeat by its id, so whatever differs gets another.
    fn unused_id(&mut self, wanted: &str, context: &mut Context<'_>) -> String {
        let id = if self.knows(wanted) {
            format!("{wanted}.{}", context.numbers.next_id())
        } else {
            wanted.to_owned()
        };
        self.new_ids.push(id.clone());
        id
    }

    fn knows(&self, id: &str) -> bool {
        self.new_ids.iter().any(|new| new == id)
            || self.station.as_ref().is_some_and(|it| it.knows(id))
    }

    fn compose_table(&mut self, context: &mut Context<'_>) -> Result<Vec<Finding>, Refusal> {
        let Some(station) = &mut self.station else { return Ok(Vec::new()) };
        let emission = station.table(context.now)?;
        let WithFindings { value: mut table, findings } =
            table(context.output, &emission.xml, emission.version, &context.settings.atsc3)?;
        // After a pause the field goes on from its last value, which a receiver may have dismissed.
        if emission.flags.alert || emission.flags.active && self.last_call == Field::IDLE {
            self.last_call = self.last_call.next(Flags::new(true, true));
        }
        table.wake_up_field =
            Some(if emission.flags.active { self.last_call } else { Field::IDLE }.get());
        if self.broadcasts.first().is_some_and(|(_, last)| last.units == table.units) {
            return Ok(Vec::new());
        }
        self.broadcasts = vec![(String::new(), context.numbers.name(table))];
        Ok(findings)
    }

    fn compose_watermarks(&mut self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let mut broadcasts = Vec::new();
        // A cancel goes last, so that the update beside it is seen as one.
        let mut messages: Vec<_> = self.station.iter().flat_map(Station::messages).collect();
        messages.sort_by_key(|aea| aea.aea_type == AeaType::Cancel);
        for aea in messages {
            let broadcast = match self.broadcasts.iter().find(|(id, _)| *id == aea.id) {
                Some((_, running)) => running.clone(),
                None => {
                    let version = self.next_watermark_version;
                    self.next_watermark_version = (version + 1) % 16;
                    context
                        .numbers
                        .name(watermark(aea, version, &context.settings.atsc3, context.now)?.value)
                }
            };
            broadcasts.push((aea.id.to_string(), broadcast));
        }
        self.broadcasts = broadcasts;
        Ok(())
    }
}

/// A table as XML, or as a datagram.
pub(super) fn table(
    output: Output,
    xml: &str,
    version: u8,
    settings: &Atsc3Settings,
) -> Result<WithFindings<Broadcast>, Refusal> {
    let broadcast = |unit| Broadcast::new(output, vec![unit]).numbered(version);
    if output == Output::Aeat {
        return Ok(broadcast(xml.as_bytes().to_vec()).into());
    }
    let body = &lls::compress(xml.as_bytes());
    let tables = [Table { id: TableId::AEAT, group_id: settings.group_id, version, body }];
    let datagram = match &settings.signature {
        Some(cms) => Datagram::signed_builder(version, SignedRange(&tables), cms),
        None => Datagram::builder(tables[0]),
    };
    let text = "the signature is empty, so a receiver that verifies it will refuse the table";
    let is_blank = settings.signature.as_ref().is_some_and(Vec::is_empty);
    let findings = Vec::from_iter(
        is_blank.then(|| Finding::new(Level::Warning, "lls.write.signature", "", text)),
    );
    Ok(WithFindings { value: broadcast(datagram.encode_to_vec()?), findings })
}

pub(super) fn watermark(
    aea: &Aea<'_>,
    version: u8,
    settings: &Atsc3Settings,
    now: Timestamp,
) -> Result<WithFindings<Broadcast>, Refusal> {
    let WithFindings { value: message, mut findings } =
        aea.to_watermark(now, AeaMessage::TAI_OFFSET)?;
    if !aea.header.locations.is_empty() {
        let text = "a watermark has no area, so every viewer is shown this";
        findings.push(Finding::new(Level::Warning, "watermark.area-omitted", "Location", text));
    }
    let message = Message { id: MessageId::AEA, version, bytes: &message.encode_to_vec()? };
    let frames = message.frames(settings.watermark_rate, Checksum::Mpeg2)?;
    let broadcast =
        Broadcast::new(Output::Watermark, frames.map(|frame| frame.bytes().to_vec()).collect());
    let alert = Some(aea.id.to_string());
    Ok(WithFindings { value: Broadcast { alert, ..broadcast.numbered(version) }, findings })
}
