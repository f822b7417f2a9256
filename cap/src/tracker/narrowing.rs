//! Cancellations that have an area, and so end the rest of their thread only there.

use alertwire_base::thread::{Event, Key, Live};
use alertwire_base::{Timestamp, Withdrawal};

use super::Tracker;
use crate::{Alert, Area, Reading};

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct LocalCancel {
    key: Key,
    areas: Vec<Area<'static>>,
}

impl LocalCancel {
    /// `None` if any of the cancellation's groups is for everywhere.
    pub(super) fn of(cancel: &Alert<'_>) -> Option<Self> {
        let reading = cancel.reading();
        let groups = reading.groups();
        let is_local = !groups.is_empty() && groups.iter().all(|it| !it.regions().is_empty());
        let areas = cancel.infos.iter().flat_map(|info| &info.areas).cloned().map(Area::into_owned);
        is_local.then(|| Self { key: cancel.key(), areas: areas.collect() })
    }
}

/// A live alert, and the cancellations that narrow it.
pub(super) type Narrowing = Vec<(Key, Vec<Key>)>;

impl Tracker {
    /// The live alert with that key, less the areas that cancellations have called off.
    pub fn reading(&self, key: Key) -> Option<Reading<'_>> {
        Some(self.read_without(self.get(key)?.alert(), &self.narrowed_by(key)))
    }

    /// The cancellations that have ended a live or held alert only in their own areas.
    #[doc(hidden)]
    pub fn narrowed_by(&self, key: Key) -> Vec<Key> {
        if self.local_cancels.is_empty() {
            return Vec::new();
        } else if let Some(message) = self.threads.message(key) {
            return self.threads.narrowing(message);
        }
        let Some(mut held) = self.waiting.get(key).map(|held| held.message.clone()) else {
            return Vec::new();
        };
        self.threads.link(&mut held);
        self.threads.narrowing(&held)
    }

    pub(super) fn read_without<'r>(&'r self, alert: &'r Alert<'r>, cancels: &[Key]) -> Reading<'r> {
        let cancels = self.local_cancels.iter().filter(|cancel| cancels.contains(&cancel.key));
        cancels.fold(alert.reading(), |reading, cancel| reading.without(&cancel.areas))
    }

    /// When there are too many, the oldest that narrows no live alert goes.
    pub(super) fn keep_local_cancel(&mut self, cancel: LocalCancel) {
        self.local_cancels.retain(|kept| kept.key != cancel.key);
        if self.local_cancels.len() >= self.settings.capacity.max(1) {
            let in_use: Vec<_> =
                self.live().flat_map(|live| self.narrowed_by(live.key())).collect();
            let idle = self.local_cancels.iter().position(|kept| !in_use.contains(&kept.key));
            self.local_cancels.remove(idle.unwrap_or(0));
        }
        self.local_cancels.push(cancel);
    }

    /// Empty while there is no local cancellation.
    pub(super) fn narrowing(&self) -> Narrowing {
        let keys = self.live().map(Live::key).take_while(|_| !self.local_cancels.is_empty());
        keys.map(|key| (key, self.narrowed_by(key))).collect()
    }

    /// Acts on the areas that have been called off since `before`.
    pub(super) fn settle_narrowing(&mut self, before: Narrowing, now: Timestamp) -> Vec<Event> {
        let mut events = Vec::new();
        for (key, earlier_cancels) in before {
            let cancels = self.narrowed_by(key);
            let Some(live) = self.get(key).filter(|_| cancels != earlier_cancels) else { continue };
            let reading = self.read_without(live.alert(), &cancels);
            if reading == self.read_without(live.alert(), &earlier_cancels) {
                continue;
            }
            match self.standing(&reading, live.expires(), now) {
                Ok(standing) => {
                    self.threads.shorten(key, standing.expires);
                    events.push(Event::Narrow(key));
                }
                Err(_) => {
                    events.extend(self.threads.withdraw(vec![key], Withdrawal::Cancelled, now))
                }
            }
        }
        events
    }
}
