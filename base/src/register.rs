//! What a receiver holds, indexed so that no arrival has to search it.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::RangeBounds;

use crate::Timestamp;

/// Something that a [`Register`] holds.
pub trait Entry {
    /// Tells it from the others.
    type Key: Copy + Debug + Ord;
    /// The lowest is the first to give up its room.
    type Rank: Copy + Debug + Ord;

    /// Its key.
    fn key(&self) -> Self::Key;

    /// Its rank.
    fn rank(&self) -> Self::Rank;

    /// When it falls due, if it does.
    fn deadline(&self) -> Option<Timestamp> {
        None
    }
}

/// Entries by key, by rank and by deadline. It is serialised as a list, the highest rank first.
#[derive(Clone, Debug, PartialEq)]
pub struct Register<E: Entry> {
    entries: BTreeMap<E::Key, E>,
    ranks: BTreeSet<(E::Rank, E::Key)>,
    deadlines: BTreeSet<(Timestamp, E::Key)>,
}

impl<E: Entry> Register<E> {
    /// Adds an entry, in the place of any with its key.
    pub fn insert(&mut self, entry: E) {
        let key = entry.key();
        self.remove(key);
        self.ranks.insert((entry.rank(), key));
        self.deadlines.extend(entry.deadline().map(|deadline| (deadline, key)));
        self.entries.insert(key, entry);
    }

    /// Takes an entry out.
    pub fn remove(&mut self, key: E::Key) -> Option<E> {
        let entry = self.entries.remove(&key)?;
        self.ranks.remove(&(entry.rank(), key));
        entry.deadline().map(|deadline| self.deadlines.remove(&(deadline, key)));
        Some(entry)
    }

    /// Changes an entry. Returns false if it is not there.
    pub fn update(&mut self, key: E::Key, change: impl FnOnce(&mut E)) -> bool {
        let Some(mut entry) = self.remove(key) else { return false };
        change(&mut entry);
        self.insert(entry);
        true
    }

    /// The entry with that key.
    pub fn get(&self, key: E::Key) -> Option<&E> {
        self.entries.get(&key)
    }

    /// The entries with those keys, in the order of their keys.
    pub fn range(&self, keys: impl RangeBounds<E::Key>) -> impl Iterator<Item = &E> {
        self.entries.range(keys).map(|(_, entry)| entry)
    }

    /// Every entry, the highest rank first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &E> + DoubleEndedIterator + Clone {
        self.ranks.iter().rev().map(|(_, key)| &self.entries[key])
    }

    /// How many entries there are.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The entry of the lowest rank.
    pub fn least(&self) -> Option<&E> {
        self.iter().next_back()
    }

    /// The earliest deadline.
    #[inline]
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.deadlines.first().map(|&(deadline, _)| deadline)
    }

    /// The keys of the entries that are due by `now`, the highest rank first.
    pub fn due(&self, now: Timestamp) -> Vec<E::Key> {
        self.by_rank(self.deadlines.iter().take_while(|it| it.0 <= now).map(|it| it.1))
    }

    /// Those of `keys` that are there, each once, the highest rank first.
    pub fn by_rank(&self, keys: impl IntoIterator<Item = E::Key>) -> Vec<E::Key> {
        let ranked = keys.into_iter().filter_map(|key| Some((self.get(key)?.rank(), key)));
        BTreeSet::from_iter(ranked).into_iter().rev().map(|(_, key)| key).collect()
    }
}

impl<E: Entry> Default for Register<E> {
    fn default() -> Self {
        Self { entries: BTreeMap::new(), ranks: BTreeSet::new(), deadlines: BTreeSet::new() }
    }
}

#[cfg(feature = "serde")]
impl<E: Entry + serde::Serialize> serde::Serialize for Register<E> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[cfg(feature = "serde")]
impl<'de, E: Entry + serde::Deserialize<'de>> serde::Deserialize<'de> for Register<E> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut register = Self::default();
        Vec::deserialize(deserializer)?.into_iter().for_each(|entry| register.insert(entry));
        Ok(register)
    }
}
