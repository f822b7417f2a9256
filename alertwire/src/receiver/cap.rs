//! CAP alerts, from a feed or from Mobile DTV.

use alertwire_base::thread::Key;
use alertwire_base::{Suppression, Timestamp};
use alertwire_cap::{Document, Event, Tracker};
use serde::{Deserialize, Serialize};

use super::{Handle, Live, Settings, Turn};
use crate::warning::{Carrier, Original, Tuning, Warning};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cap {
    pub(super) tracker: Tracker,
    /// The live alerts that have come from a feed, which no station can end by its silence.
    from_feed: Vec<Key>,
}

impl Cap {
    pub(super) fn configure(&mut self, settings: &Settings) {
        let mut own = alertwire_cap::Settings::default();
        own.place = settings.place.clone();
        (own.tests, own.non_public) = (settings.tests, settings.non_public);
        self.tracker.set_settings(own);
    }

    /// Gives the alert's key, and whether it was turned away for want of room.
    pub(super) fn receive(
        &mut self,
        bytes: &[u8],
        carrier: Carrier,
        tuning: Option<&Tuning>,
        turn: &mut Turn<'_>,
    ) -> Option<(Key, bool)> {
        let document = Document::parse_with(bytes, &turn.settings.limits)
            .inspect_err(|error| turn.xml_fault(error))
            .ok()?;
        let (alert, key) = (document.alert(), document.alert().key());
        let events = self.tracker.receive(alert, turn.now);
        let is_crowded = events.contains(&Event::Suppress(Suppression::NoRoom));
        self.publish(events, carrier, tuning, turn);
        if carrier == Carrier::Cap
            && self.tracker.get(key).is_some()
            && !self.from_feed.contains(&key)
        {
            self.from_feed.push(key);
        }
        Some((key, is_crowded))
    }

    pub(super) fn advance(&mut self, turn: &mut Turn<'_>) {
        let events = self.tracker.advance(turn.now);
        self.publish(events, Carrier::Cap, None, turn);
    }

    /// Withdraws the alerts that came only by broadcast, and that `is_gone` names.
    pub(super) fn withdraw_unsent(&mut self, is_gone: impl Fn(Key) -> bool, turn: &mut Turn<'_>) {
        let events = self
            .tracker
            .retain(turn.now, |live| self.from_feed.contains(&live.key()) || !is_gone(live.key()));
        self.publish(events, Carrier::MobileDtv, None, turn);
    }

    /// Updates each warning of which a further block applies, as when the device has moved.
    pub(super) fn show_new_blocks(&mut self, turn: &mut Turn<'_>) {
        for Live { handle, warning: shown, .. } in Vec::from_iter(turn.board.live().cloned()) {
            let (Handle::Cap(key), Some(old)) = (handle, &shown.blocks) else { continue };
            let warning =
                self.warning(key, shown.carrier, shown.tuning.as_ref(), turn.settings, turn.now);
            let mut blocks = warning.iter().flat_map(|it| it.blocks.iter().flatten());
            if blocks.any(|index| old.binary_search(index).is_err()) {
                self.tracker.recall(key);
                turn.board.present(handle, Some(handle), warning);
            }
        }
    }

    fn warning(
        &self,
        key: Key,
        carrier: Carrier,
        tuning: Option<&Tuning>,
        settings: &Settings,
        now: Timestamp,
    ) -> Option<Warning> {
        let alert = self.tracker.get(key)?.alert();
        let blocks = (0..alert.infos.len())
            .filter(|&index| alert.infos[index].applies(&settings.place, now));
        let (original, blocks) = (Original::Cap(Box::new(alert.clone())), Some(blocks.collect()));
        Some(Warning { tuning: tuning.cloned(), ..Warning::of_blocks(carrier, original, blocks) })
    }

    fn publish(
        &mut self,
        events: Vec<Event>,
        carrier: Carrier,
        tuning: Option<&Tuning>,
        turn: &mut Turn<'_>,
    ) {
        let (settings, now) = (turn.settings, turn.now);
        let warning = |key| self.warning(key, carrier, tuning, settings, now);
        for event in events {
            match event {
                Event::Present(key) => turn.board.present(Handle::Cap(key), None, warning(key)),
                Event::Update { key, replaces } => {
                    turn.board.present(Handle::Cap(key), Some(Handle::Cap(replaces)), warning(key))
                }
                Event::Withdraw(key, reason) => turn.board.withdraw(Handle::Cap(key), reason),
                Event::Suppress(reason) => turn.board.suppress(carrier, reason),
                _ => {}
            }
        }
        self.from_feed.retain(|&key| self.tracker.get(key).is_some());
    }
}
