//! Cable: the sections of SCTE 18, with their event ids and sequence numbers.

use std::sync::Arc;

use alertwire_base::{Encode, Error, SignedDuration, Timestamp, WithFindings};
use alertwire_cap::{Alert, Group};
use alertwire_scte18::{Fields, Section, SectionBuf};
use serde::{Deserialize, Serialize};

use super::carrier::{Carrier, Composition, Context, Load, Loads, Subject};
use super::eas::{airing, lapse};
use super::{Broadcast, Output, Refusal, Settings};
use crate::convert::cable;
use crate::convert::groups::Room;

/// The standard gives no rate. This is longer than any time on screen, so that a repeat never
/// extends that, and an alert that lost the screen finds it free.
const INTERVAL: SignedDuration = SignedDuration::from_secs(150);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cable {
    last_event_id: Option<u16>,
    /// The last section that was sent: its broadcast, and its sequence number.
    last_sent: Option<(u64, u8)>,
    /// The sections on the air that stay on screen for as long as their events.
    endless: Vec<Arc<Broadcast>>,
}

impl Carrier for Cable {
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
        let Settings { cable: options, eas, .. } = context.settings;
        let airing = airing(subject.alert(), group, options.station(eas.every_area), context.now);
        let WithFindings { value: sections, findings } =
            cable::sections(airing, options, &eas.places)?;
        let mut loads = Vec::new();
        for mut section in sections {
            let event_id =
                self.last_event_id.map_or(section.fields.event_id, |last| last.wrapping_add(1));
            (section.fields.event_id, self.last_event_id) = (event_id, Some(event_id));
            let lapses = section.fields.end(context.now).and_then(|end| lapse(group, end));
            loads.push(Load {
                cargo: context.numbers.name(frame(&section, subject.alert())?),
                lapses,
            });
        }
        Ok(WithFindings { value: loads, findings })
    }

    /// Each section takes the screen from the one before, so the most important starts last.
    fn compose(
        &mut self,
        cargo: &[&Self::Cargo],
        context: &mut Context<'_>,
    ) -> Result<Composition, Refusal> {
        let mut composition: Composition = cargo.iter().copied().cloned().collect();
        composition.broadcasts.sort_by_key(|it| fields(it).map(|fields| fields.priority));
        let is_endless =
            |it: &&Arc<Broadcast>| fields(it).is_some_and(|fields| fields.time_remaining == 0);
        let endless = composition.broadcasts.iter().filter(is_endless).cloned().collect();
        // Only a new time on screen takes such an alert down before its event ends.
        for gone in std::mem::replace(&mut self.endless, endless) {
            let is_over = fields(&gone)
                .and_then(|it| it.end(context.now))
                .is_some_and(|end| end <= context.now);
            if !is_over && cargo.iter().all(|running| running.id != gone.id) {
                let closing = amended(&gone, |fields| fields.time_remaining = 1)?;
                composition.once.push(context.numbers.name(closing));
            }
        }
        Ok(composition)
    }

    fn broadcast(cargo: &Self::Cargo) -> Option<&Broadcast> {
        Some(cargo)
    }

    fn interval(&self, _: &Settings, _: Timestamp) -> Option<SignedDuration> {
        Some(INTERVAL)
    }

    /// The sequence number steps whenever a section differs from the one before.
    fn stamp(&mut self, broadcast: &Arc<Broadcast>, settings: &Settings) -> Arc<Broadcast> {
        let number = match self.last_sent {
            Some((id, number)) if id == broadcast.id => number,
            Some((_, number)) => number.wrapping_add(1) % 32,
            None => settings.cable.sequence_number % 32,
        };
        self.last_sent = Some((broadcast.id, number));
        let stamped = amended(broadcast, |fields| fields.sequence_number = number);
        stamped.map_or_else(|_| broadcast.clone(), Arc::new)
    }
}

pub(super) fn frame(section: &SectionBuf, alert: &Alert<'_>) -> Result<Broadcast, Error> {
    let broadcast = Broadcast::new(Output::Scte18, vec![section.encode_to_vec()?]);
    Ok(Broadcast {
        alert: Some(alert.identifier.to_string()),
        ..broadcast.numbered(section.fields.sequence_number)
    })
}

fn fields(broadcast: &Broadcast) -> Option<Fields> {
    Some(Section::parse(broadcast.units.first()?).ok()?.fields())
}

fn amended(broadcast: &Broadcast, change: impl FnOnce(&mut Fields)) -> Result<Broadcast, Error> {
    let mut section =
        Section::parse(broadcast.units.first().map_or(&[], Vec::as_slice))?.into_owned();
    change(&mut section.fields);
    let amended = Broadcast { units: vec![section.encode_to_vec()?], ..broadcast.clone() };
    Ok(amended.numbered(section.fields.sequence_number))
}
