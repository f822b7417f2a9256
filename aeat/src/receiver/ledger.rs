use std::ops::RangeInclusive;

use alertwire_base::internal::{self, Register};
use alertwire_base::thread::{Key, MEMORY_PER_ALERT};
use alertwire_base::{Fingerprint, Timestamp};

use crate::Aea;

/// The fingerprints of a message's id and issuer.
pub(super) type Name = (Fingerprint, u64);

pub(super) fn name(id: &str, issuer: &str) -> Name {
    (Fingerprint::of(id), Fingerprint::of(issuer).get())
}

const fn all_with_id(id: Fingerprint) -> RangeInclusive<Name> {
    (id, 0)..=(id, u64::MAX)
}

/// What was last heard under each id, so that a message that is edited in place, or whose id is
/// used again, is not taken for a repeat.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ledger {
    capacity: usize,
    records: Register<Record>,
    entries: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Record {
    name: Name,
    content: Fingerprint,
    key: Key,
    /// The number of entries when it was last heard.
    last_entry: u64,
    fate: Fate,
    /// Until when a table's message has this id, which the watermark's short form must not replace.
    full_until: Option<Timestamp>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub(super) enum Fate {
    /// It was neither held back nor shown by the receiver itself.
    Passed,
    Presented,
    Filtered,
}

impl internal::Entry for Record {
    type Key = Name;
    type Rank = u64;

    fn key(&self) -> Name {
        self.name
    }

    fn rank(&self) -> u64 {
        self.last_entry
    }
}

pub(super) struct Entry {
    pub(super) key: Key,
    /// The key of what had this id before.
    pub(super) earlier: Option<Key>,
    pub(super) is_new: bool,
}

impl Ledger {
    pub(super) fn new(alerts: usize) -> Self {
        Self {
            capacity: alerts.max(1).saturating_mul(MEMORY_PER_ALERT),
            records: Register::default(),
            entries: 0,
        }
    }

    /// `is_named` tells whether a remembered update or cancel names a key.
    pub(super) fn enter(&mut self, aea: &Aea<'_>, is_named: impl Fn(Key) -> bool) -> Entry {
        let content = content(aea);
        // Without an id, only the content can tell two warnings apart.
        let id = if aea.id.is_empty() { content } else { Fingerprint::of(&*aea.id) };
        let own = (id, Fingerprint::of(&*aea.issuer).get());
        let known = self.records.remove(own);
        let is_taken = self.records.range(all_with_id(id)).next().is_some();
        let record = known.filter(|it| it.content == content).unwrap_or_else(|| {
            let name = match known {
                Some(earlier) => earlier.key.fingerprint().and(content.get().to_be_bytes()),
                // Version 1 of the saved state names a message that has yet to come by its id alone.
                None if !is_taken && is_named(Key::new(id, None)) => id,
                None => id.and(&*aea.issuer),
            };
            Record {
                name: own,
                content,
                key: Key::new(name, None),
                last_entry: 0,
                fate: Fate::Passed,
                full_until: None,
            }
        });
        if self.records.count() >= self.capacity
            && let Some(stalest) = self.records.least()
        {
            self.records.remove(stalest.name);
        }
        self.entries = self.entries.saturating_add(1);
        self.records.insert(Record { last_entry: self.entries, ..record });
        let earlier = known.map(|it| it.key).filter(|&key| key != record.key);
        Entry { key: record.key, earlier, is_new: known.is_none() || earlier.is_some() }
    }

    /// The key that the message with this id has, or will have.
    pub(super) fn key_of(&self, id: &str, issuer: &str) -> Key {
        let first_key = Key::new(Fingerprint::of(id).and(issuer), None);
        self.find(id, issuer).map_or(first_key, |record| record.key)
    }

    /// The keys of the known further parts of the message with this id.
    pub(super) fn further_parts(&self, id: &str, issuer: &str) -> impl Iterator<Item = Key> {
        (2..).map_while(move |number| Some(self.find(&Aea::part_id(id, number), issuer)?.key))
    }

    pub(super) fn fate(&self, aea: &Aea<'_>) -> Option<Fate> {
        self.find(&aea.id, &aea.issuer).map(|record| record.fate)
    }

    pub(super) fn set_fate(&mut self, aea: &Aea<'_>, fate: Fate) {
        self.records.update(name(&aea.id, &aea.issuer), |record| record.fate = fate);
    }

    pub(super) fn is_full(&self, aea: &Aea<'_>, now: Timestamp) -> bool {
        self.find(&aea.id, &aea.issuer).is_some_and(|record| record.full_until > Some(now))
    }

    pub(super) fn set_full_until(&mut self, aea: &Aea<'_>, until: Option<Timestamp>) {
        self.records.update(name(&aea.id, &aea.issuer), |record| record.full_until = until);
    }

    /// That issuer's record of the id. A message that names no issuer takes any station's.
    fn find(&self, id: &str, issuer: &str) -> Option<&Record> {
        let (id, station) = name(id, issuer);
        let any = || self.records.range(all_with_id(id)).next().filter(|_| issuer.is_empty());
        self.records.get((id, station)).or_else(any)
    }
}

/// All that a viewer would notice a change in.
pub(super) fn content(aea: &Aea<'_>) -> Fingerprint {
    let texts = aea.texts.iter().chain(&aea.header.event_descs).map(|it| &it.text);
    let places =
        aea.header.locations.iter().map(|it| &it.value).chain(aea.media.iter().map(|it| &it.url));
    let start = Fingerprint::of(aea.aea_type.as_str())
        .and(aea.audience.as_str())
        .and(aea.header.event_code.as_ref().map_or("", |it| &it.code))
        .and(aea.live_media.as_ref().and_then(|it| it.service_id).unwrap_or(0).to_be_bytes())
        .and([aea.priority.unwrap_or(u8::MAX), aea.wakeup.into()])
        .and(aea.expires().map_or(0, |time| time.as_second()).to_be_bytes());
    texts.chain(places).chain(&aea.ref_id).fold(start, |sum, text| sum.and(&**text))
}
