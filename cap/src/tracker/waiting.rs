//! Alerts with a block that has yet to take effect.

use std::cmp::Reverse;

use alertwire_base::thread::{Key, Message};
use alertwire_base::{Suppression, Timestamp};

use super::Terms;
use crate::Alert;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Held {
    pub(super) alert: Alert<'static>,
    pub(super) message: Message,
    pub(super) terms: Terms,
    pub(super) due: Timestamp,
    pub(super) priority: u32,
    /// No block has taken effect, so the threads do not know of it.
    pub(super) is_wholly_pending: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(super) struct Waiting(Vec<Held>);

impl Waiting {
    /// Keeps an alert until it is due, and gives the reason why it is not presented now.
    ///
    /// Of two that wait wholly, one that the other replaces is dropped, since it was never shown.
    pub(super) fn hold(&mut self, mut new: Held, capacity: usize) -> Suppression {
        let key = new.message.key();
        if self.get(key).is_some_and(|held| held.due == new.due && held.alert == new.alert) {
            return Suppression::Duplicate;
        }
        let replaces = |later: &Held, earlier: &Held| {
            later.is_wholly_pending
                && earlier.is_wholly_pending
                && later.message.key() != earlier.message.key()
                && later.message.ends(&earlier.message)
        };
        if let Some(later) = self.0.iter_mut().find(|held| replaces(held, &new)) {
            later.message.adopt(&new.message);
            return Suppression::Superseded;
        }
        for earlier in self.take_if(|held| held.message.key() == key || replaces(&new, held)) {
            new.message.adopt(&earlier.message);
        }
        self.0.push(new);
        // Among equals, the one that is furthest off gives way: it has the longest to come again.
        let least = self.0.iter().min_by_key(|held| (held.priority, Reverse(held.due)));
        let least = least.map(|held| held.message.key()).filter(|_| self.0.len() > capacity.max(1));
        self.take_if(|held| Some(held.message.key()) == least);
        if least == Some(key) { Suppression::NoRoom } else { Suppression::NotYet }
    }

    pub(super) fn get(&self, key: Key) -> Option<&Held> {
        self.0.iter().find(|held| held.message.key() == key)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Held> {
        self.0.iter()
    }

    pub(super) fn take_if(&mut self, mut is_taken: impl FnMut(&Held) -> bool) -> Vec<Held> {
        self.0.extract_if(.., |held| is_taken(held)).collect()
    }

    pub(super) fn next_deadline(&self) -> Option<Timestamp> {
        self.0.iter().map(|held| held.due).min()
    }
}
