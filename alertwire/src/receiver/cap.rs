//! CAP alerts, from a feed or from Mobile DTV.

use alertwire_base::thread::Key;
use alertwire_base::{Suppression, Timestamp};
use alertwire_cap::{Document, Event, Info, Tracker};
use serde::{Deserialize, Serialize};

use super::{Handle, Live, Settings, Turn};
use crate::warning::{Carrier, Original, Tuning, Warning};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cap {
    pub(super) tracker: Tracker,
    /// The live alerts that have come from a feed, which no station can end by its silence.
    from_feed: Vec<Key>,
    /// No block that is shown expires before this.
    next_block_end: Option<Timestamp>,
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
        if self.next_block_end.is_some_and(|end| end <= turn.now) {
            self.refresh_blocks(turn);
        }
    }

    pub(super) fn next_deadline(&self) -> Option<Timestamp> {
        Some(self.tracker.next_deadline()?.min(self.next_block_end.unwrap_or(Timestamp::MAX)))
    }

    /// Withdraws the alerts that came only by broadcast, and that `is_gone` names.
    pub(super) fn withdraw_unsent(&mut self, is_gone: impl Fn(Key) -> bool, turn: &mut Turn<'_>) {
        let events = self
            .tracker
            .retain(turn.now, |live| self.from_feed.contains(&live.key()) || !is_gone(live.key()));
        self.publish(events, Carrier::MobileDtv, None, turn);
    }

    /// Adds to each warning the blocks that have come to apply, as when the device has moved, and
    /// drops those that have expired. Only an added block brings a dismissed warning back.
    pub(super) fn refresh_blocks(&mut self, turn: &mut Turn<'_>) {
        self.next_block_end = None;
        for Live { id, handle, warning: shown, is_dismissed } in
            Vec::from_iter(turn.board.live().cloned())
        {
            let (Handle::Cap(key), Some(old)) = (handle, &shown.blocks) else { continue };
            let Some(warning) = self.warning(key, old, shown.carrier, shown.tuning.as_ref(), turn)
            else {
                continue;
            };
            let new = warning.blocks.as_deref().unwrap_or_default();
            if new.iter().any(|index| old.binary_search(index).is_err()) {
                self.tracker.recall(key);
            } else if new.len() == old.len() || new.is_empty() {
                continue;
            } else if is_dismissed {
                turn.board.replace_unseen(id, warning);
                continue;
            }
            turn.board.present(handle, Some(handle), Some(warning));
        }
    }

    /// The alert with the blocks that apply, and those of `shown` that have not expired.
    fn warning(
        &mut self,
        key: Key,
        shown: &[usize],
        carrier: Carrier,
        tuning: Option<&Tuning>,
        turn: &Turn<'_>,
    ) -> Option<Warning> {
        let alert = self.tracker.get(key)?.alert();
        let is_shown = |&(index, info): &(usize, &Info<'_>)| {
            info.applies(&turn.settings.place, turn.now)
                || shown.binary_search(&index).is_ok() && !info.has_expired(turn.now)
        };
        let (blocks, infos): (Vec<_>, Vec<_>) =
            alert.infos.iter().enumerate().filter(is_shown).unzip();
        let ends = infos.iter().filter_map(|info| Some(info.expires?.timestamp()));
        self.next_block_end = ends.chain(self.next_block_end).min();
        let original = Original::Cap(Box::new(alert.clone()));
        Some(Warning {
            tuning: tuning.cloned(),
            ..Warning::of_blocks(carrier, original, Some(blocks))
        })
    }

    fn publish(
        &mut self,
        events: Vec<Event>,
        carrier: Carrier,
        tuning: Option<&Tuning>,
        turn: &mut Turn<'_>,
    ) {
        for event in events {
            match event {
                Event::Present(key) => {
                    let warning = self.warning(key, &[], carrier, tuning, turn);
                    turn.board.present(Handle::Cap(key), None, warning);
                }
                Event::Update { key, replaces } => {
                    let warning = self.warning(key, &[], carrier, tuning, turn);
                    turn.board.present(Handle::Cap(key), Some(Handle::Cap(replaces)), warning);
                }
                Event::Withdraw(key, reason) => turn.board.withdraw(Handle::Cap(key), reason),
                Event::Suppress(reason) => turn.board.suppress(carrier, reason),
                _ => {}
            }
        }
        self.from_feed.retain(|&key| self.tracker.get(key).is_some());
    }
}
