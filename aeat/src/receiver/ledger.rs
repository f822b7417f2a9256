use std::ops::Range;

use alertwire_base::thread::Key;
use alertwire_base::{Fingerprint, Timestamp};

use crate::Aea;

const MEMORY_PER_ALERT: usize = 16;

/// What was last heard under each id, so that a message that is edited in place, or whose id is
/// used again, is not taken for a repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ledger {
    capacity: usize,
    /// In the order of their ids.
    records: Vec<Record>,
    entries: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Record {
    id: Fingerprint,
    issuer: Fingerprint,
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
            records: Vec::new(),
            entries: 0,
        }
    }

    pub(super) fn enter(&mut self, aea: &Aea<'_>) -> Entry {
        let content = content(aea);
        // Without an id, only the content can tell two warnings apart.
        let id = if aea.id.is_empty() { content } else { Fingerprint::of(&*aea.id) };
        let (issuer, mut indices) = (Fingerprint::of(&*aea.issuer), self.indices(id));
        let is_taken = !indices.is_empty();
        let known = indices
            .find(|&index| self.records[index].issuer == issuer)
            .map(|index| self.records.remove(index));
        let record = known.filter(|it| it.content == content).unwrap_or_else(|| {
            let name = match known {
                Some(earlier) => earlier.key.fingerprint().and(content.get().to_be_bytes()),
                // Stations on one channel should not share an id, and if they do both are heard.
                None if is_taken => id.and(&*aea.issuer),
                None => id,
            };
            Record {
                id,
                issuer,
                content,
                key: Key::new(name, None),
                last_entry: 0,
                fate: Fate::Passed,
                full_until: None,
            }
        });
        if self.records.len() >= self.capacity {
            let stalest =
                (0..self.records.len()).min_by_key(|&index| self.records[index].last_entry);
            stalest.map(|index| self.records.remove(index));
        }
        self.entries = self.entries.saturating_add(1);
        self.records.insert(self.indices(id).end, Record { last_entry: self.entries, ..record });
        let earlier = known.map(|it| it.key).filter(|&key| key != record.key);
        Entry { key: record.key, earlier, is_new: known.is_none() || earlier.is_some() }
    }

    /// The key that the message with this id has, or will have.
    pub(super) fn key_of(&self, id: &str, issuer: &str) -> Key {
        self.find(id, issuer)
            .map_or(Key::new(Fingerprint::of(id), None), |index| self.records[index].key)
    }

    pub(super) fn fate(&self, aea: &Aea<'_>) -> Option<Fate> {
        self.find(&aea.id, &aea.issuer).map(|index| self.records[index].fate)
    }

    pub(super) fn set_fate(&mut self, aea: &Aea<'_>, fate: Fate) {
        if let Some(index) = self.find(&aea.id, &aea.issuer) {
            self.records[index].fate = fate;
        }
    }

    pub(super) fn is_full(&self, aea: &Aea<'_>, now: Timestamp) -> bool {
        self.find(&aea.id, &aea.issuer)
            .is_some_and(|index| self.records[index].full_until > Some(now))
    }

    pub(super) fn set_full_until(&mut self, aea: &Aea<'_>, until: Option<Timestamp>) {
        if let Some(index) = self.find(&aea.id, &aea.issuer) {
            self.records[index].full_until = until;
        }
    }

    /// That issuer's record of the id, or else another's.
    fn find(&self, id: &str, issuer: &str) -> Option<usize> {
        let issuer = Fingerprint::of(issuer);
        self.indices(Fingerprint::of(id)).max_by_key(|&index| self.records[index].issuer == issuer)
    }

    fn indices(&self, id: Fingerprint) -> Range<usize> {
        self.records.partition_point(|it| it.id < id)
            ..self.records.partition_point(|it| it.id <= id)
    }
}

/// All that a viewer would notice a change in.
fn content(aea: &Aea<'_>) -> Fingerprint {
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
