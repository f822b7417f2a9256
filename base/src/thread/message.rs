use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::links::Link;
use crate::{Fingerprint, SignedDuration, Timestamp};

/// The most earlier messages that one message is remembered to name or descend from.
const MOST_LINKS: usize = 256;

/// The most contents that are remembered under one key.
const MOST_EDITIONS: usize = 8;

/// A cancellation this soon after an update was sent along with it.
pub const SENT_TOGETHER: SignedDuration = SignedDuration::from_mins(1);

/// Names a message: its identifier, and the time it was sent if the format has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Key {
    name: Fingerprint,
    sent: Option<Timestamp>,
}

impl Key {
    pub(super) const FIRST: Self = Self::new(Fingerprint::FIRST, None);

    /// A key from the fingerprint of an identifier.
    #[doc(hidden)]
    pub const fn new(name: Fingerprint, sent: Option<Timestamp>) -> Self {
        Self { name, sent }
    }

    pub(super) const fn name(self) -> Fingerprint {
        self.name
    }

    pub(super) const fn all_named(name: Fingerprint) -> RangeInclusive<Self> {
        Self::new(name, None)..=Self::new(name, Some(Timestamp::MAX))
    }

    /// The whole key in 64 bits.
    pub fn fingerprint(self) -> Fingerprint {
        self.sent.map_or(self.name, |sent| self.name.and(sent.as_nanosecond().to_be_bytes()))
    }
}

/// What a message does to those that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum Action {
    /// Nothing: it stands alone.
    Alert,
    /// It takes their place.
    Update,
    /// It ends them.
    Cancel,
}

/// A message's part in its thread.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Message {
    pub(super) key: Key,
    pub(super) action: Action,
    is_real: bool,
    /// Sorted.
    references: Vec<Key>,
    /// The references that match a known message to the second, sorted.
    exact: Vec<Key>,
    /// What it names and what those named in turn, sorted.
    ancestors: Vec<Fingerprint>,
    #[cfg_attr(feature = "serde", serde(default))]
    is_restricted: bool,
    /// It is a cancellation with an area of its own.
    #[cfg_attr(feature = "serde", serde(default))]
    is_local: bool,
    /// The contents that have come under its key, the latest first.
    #[cfg_attr(feature = "serde", serde(default))]
    editions: Vec<Fingerprint>,
}

impl Message {
    /// A message that names `references`. One that is not real never ends one that is.
    pub fn new(
        key: Key,
        action: Action,
        is_real: bool,
        references: impl IntoIterator<Item = Key>,
    ) -> Self {
        let mut references: Vec<_> =
            references.into_iter().filter(|_| action != Action::Alert).collect();
        // Of too many, the latest are the likeliest to be live.
        references.sort_unstable_by_key(|key| core::cmp::Reverse(key.sent));
        references.truncate(MOST_LINKS);
        references.shrink_to_fit();
        references.sort_unstable();
        let ancestors = references.iter().map(|key| key.name).collect();
        Self {
            key,
            action,
            is_real,
            references,
            exact: Vec::new(),
            ancestors,
            is_restricted: false,
            is_local: false,
            editions: Vec::new(),
        }
    }

    /// Says that it is not for the public, so that it never ends a message that is.
    pub const fn set_restricted(&mut self, is_restricted: bool) {
        self.is_restricted = is_restricted;
    }

    /// Says that a cancellation has an area. Outside that, it ends only the messages that it names.
    pub const fn set_local(&mut self, is_local: bool) {
        self.is_local = is_local;
    }

    /// Gives a digest of what it says, so that a changed copy is not taken for a repeat.
    pub fn set_content(&mut self, content: Fingerprint) {
        self.editions = alloc::vec![content];
    }

    /// The digest of what it says, if that is known.
    pub fn content(&self) -> Option<Fingerprint> {
        self.editions.first().copied()
    }

    /// Its key.
    pub const fn key(&self) -> Key {
        self.key
    }

    pub(super) const fn name(&self) -> Fingerprint {
        self.key.name
    }

    /// The names in its references, each once.
    pub(super) fn names(&self) -> impl Iterator<Item = Fingerprint> {
        self.references.chunk_by(|a, b| a.name == b.name).map(|same| same[0].name)
    }

    pub(super) fn ancestors(&self) -> impl Iterator<Item = Fingerprint> {
        self.ancestors.iter().copied()
    }

    /// For a cancellation, a name that every message of the thread that it ends descends from.
    pub(super) fn cancelled_name(&self) -> Option<Fingerprint> {
        self.names().next().filter(|_| self.action == Action::Cancel)
    }

    pub(super) fn links(&self) -> impl Iterator<Item = Link> {
        self.ancestors().map(Link::Follows).chain(self.cancelled_name().map(Link::Cancels))
    }

    /// Whether this message updates or cancels all of `other`.
    pub fn ends(&self, other: &Self) -> bool {
        self.follows(other) || !self.is_local && self.cancels_thread_of(other)
    }

    /// Whether it cancels `other` only in its own area.
    pub(super) fn narrows(&self, other: &Self) -> bool {
        self.is_local && self.cancels_thread_of(other) && !self.follows(other)
    }

    /// Whether it comes next after `other`: it names that, or was sent later under its identifier.
    pub(super) fn follows(&self, other: &Self) -> bool {
        let is_reissue = self.name() == other.name()
            && self.key.sent.zip(other.key.sent).is_some_and(|(own, other)| own > other);
        self.is_entitled_to_end(other) && (is_reissue || self.refers_to(other))
    }

    /// Whether it says something under `known`'s key that has not been said there before.
    pub(super) fn is_new_edition_of(&self, known: &Self) -> bool {
        self.differs_from(known)
            && self.is_entitled_to_end(known)
            && !self.editions.iter().any(|content| known.editions.contains(content))
    }

    pub(super) fn differs_from(&self, other: &Self) -> bool {
        self.content().zip(other.content()).is_some_and(|(own, other)| own != other)
    }

    const fn is_entitled_to_end(&self, other: &Self) -> bool {
        (self.is_real || !other.is_real) && (!self.is_restricted || other.is_restricted)
    }

    /// Senders misquote the time of a reference, and reuse identifiers. So the time need not match
    /// unless it is known to be right, but a message cannot end one that was sent after it.
    fn refers_to(&self, other: &Self) -> bool {
        let start = self.references.partition_point(|key| key.name < other.key.name);
        let mut same_name =
            self.references[start..].iter().take_while(|key| key.name == other.key.name);
        same_name.any(|key| match key.sent.max(self.key.sent) {
            _ if self.exact.binary_search(key).is_ok() => *key == other.key,
            latest => latest.is_none() || other.key.sent <= latest,
        })
    }

    /// Some senders cancel a thread by its first alert alone. A cancellation that is sent along
    /// with an update, though, is for the part of the area that the update leaves out. Without
    /// times the two cannot be told apart, and the update stays.
    fn cancels_thread_of(&self, other: &Self) -> bool {
        let is_later = self
            .key
            .sent
            .zip(other.key.sent)
            .is_some_and(|(own, other)| own.duration_since(other) >= SENT_TOGETHER);
        let is_ancestor = |key: &Key| other.ancestors.binary_search(&key.name).is_ok();
        self.cancelled_name().is_some()
            && is_later
            && self.is_entitled_to_end(other)
            && self.references.iter().all(is_ancestor)
    }

    /// Notes which references give the time of a message that `is_known`.
    pub(super) fn resolve(&mut self, is_known: impl Fn(Key) -> bool) {
        self.exact = self.references.iter().copied().filter(|&key| is_known(key)).collect();
    }

    pub(super) fn inherit(&mut self, parent: &Self) {
        let room = MOST_LINKS.saturating_sub(self.ancestors.len());
        let unknown = parent.ancestors().filter(|name| self.ancestors.binary_search(name).is_err());
        self.ancestors.extend(Vec::from_iter(unknown.take(room)));
        self.ancestors.sort_unstable();
        self.ancestors.dedup();
    }

    /// Takes the place of an earlier copy under the same key.
    pub(super) fn succeed(&mut self, earlier: &Self) {
        self.inherit(earlier);
        let own = self.content();
        self.editions.extend(earlier.editions.iter().filter(|&&content| Some(content) != own));
        self.editions.truncate(MOST_EDITIONS);
    }

    /// Names also what `skipped` names, which will now never take effect itself.
    pub fn adopt(&mut self, skipped: &Self) {
        let room = MOST_LINKS.saturating_sub(self.references.len());
        self.references.extend(skipped.references.iter().take(room));
        self.references.sort_unstable();
        self.references.dedup();
        self.inherit(skipped);
    }
}
