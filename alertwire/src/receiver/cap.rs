//! CAP alerts, from a feed or from Mobile DTV.

use alertwire_base::Suppression;
use alertwire_base::geo::Coverage;
use alertwire_base::thread::Key;
use alertwire_cap::{Document, Event, Tracker, TrackerSettings};
use serde::{Deserialize, Serialize};

use super::{Handle, Settings, Turn};
use crate::warning::{Carrier, Original, Tuning, Warning};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cap {
    pub(super) tracker: Tracker,
    /// The live alerts that have come from a feed, which no station can end by its silence.
    from_feed: Vec<Key>,
}

impl Cap {
    pub(super) fn configure(&mut self, settings: &Settings) {
        let mut own = TrackerSettings::default();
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
        let document = Document::parse(bytes).inspect_err(|error| turn.xml_fault(error)).ok()?;
        let (alert, key) = (document.alert(), document.alert().key());
        let coverage =
            Coverage::union(alert.infos.iter().map(|info| info.covers_place(&turn.settings.place)));
        let verdict =
            if coverage.should_present() { Ok(()) } else { Err(Suppression::OutsideArea) };
        let events = self.tracker.receive_filtered(alert, verdict, turn.now);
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

    fn publish(
        &mut self,
        events: Vec<Event>,
        carrier: Carrier,
        tuning: Option<&Tuning>,
        turn: &mut Turn<'_>,
    ) {
        let warning = |key| {
            let original = Original::Cap(Box::new(self.tracker.get(key)?.alert().clone()));
            Some(Warning { tuning: tuning.cloned(), ..Warning::new(carrier, original) })
        };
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
