use std::cmp::Reverse;

use alertwire_base::internal::{Entry, Register};
use alertwire_base::{Suppression, Timestamp};

use super::ledger::{Name, name};
use crate::{Aea, AeaType};

/// Updates that wait for one another are followed this far.
const LONGEST_THREAD: usize = 64;

/// Messages that have yet to take effect.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(super) struct Waiting(Register<Held>);

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
struct Held(Box<Aea<'static>>);

impl Entry for Held {
    type Key = Name;
    /// Among equals, the one that is furthest off gives way: it has the longest to come again.
    type Rank = (Option<u8>, Reverse<Timestamp>);

    fn key(&self) -> Name {
        name(&self.0.id, &self.0.issuer)
    }

    fn rank(&self) -> Self::Rank {
        (self.0.priority, Reverse(effective(&self.0)))
    }

    fn deadline(&self) -> Option<Timestamp> {
        Some(effective(&self.0))
    }
}

impl Waiting {
    /// Adds a message, and gives the reason why it is not presented.
    pub(super) fn hold(&mut self, aea: &Aea<'_>, capacity: usize) -> Suppression {
        self.0.insert(Held(Box::new(aea.clone().into_owned())));
        let least = self.0.least().filter(|_| self.0.count() > capacity.max(1)).map(Held::key);
        least
            .and_then(|key| self.0.remove(key))
            .map_or(Suppression::NotYet, |_| Suppression::NoRoom)
    }

    pub(super) fn remove(&mut self, aea: &Aea<'_>) {
        self.0.remove(name(&aea.id, &aea.issuer));
    }

    pub(super) fn get(&self, id: &str, issuer: &str) -> Option<&Aea<'static>> {
        self.0.get(name(id, issuer)).map(|held| &*held.0)
    }

    /// The id `first`, and then for as long as that is a waiting update, the one that it names.
    pub(super) fn thread<'s>(
        &'s self,
        first: Option<&'s str>,
        issuer: &'s str,
    ) -> impl Iterator<Item = &'s str> {
        let earlier = move |id: &&str| {
            self.get(id, issuer).filter(|aea| aea.aea_type == AeaType::Update)?.ref_id.as_deref()
        };
        std::iter::successors(first, earlier).take(LONGEST_THREAD)
    }

    /// Takes out the messages that are in force by `now`, the most important first.
    pub(super) fn take_due(&mut self, now: Timestamp) -> Vec<Aea<'static>> {
        self.0.due(now).into_iter().filter_map(|key| Some(*self.0.remove(key)?.0)).collect()
    }

    #[inline]
    pub(super) fn next_deadline(&self) -> Option<Timestamp> {
        self.0.next_deadline()
    }
}

pub(super) fn effective(aea: &Aea<'_>) -> Timestamp {
    aea.header.effective.map_or(Timestamp::MIN, |time| time.timestamp())
}
