use alertwire_base::Fingerprint;
use alertwire_base::thread::Key;

use crate::Aea;

const MEMORY_PER_ALERT: usize = 16;

/// What was last heard under each id, so that a message that is edited in place, or whose id is
/// used again, is not taken for a repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ledger {
    capacity: usize,
    /// The one last heard comes last.
    records: Vec<Record>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Record {
    id: Fingerprint,
    content: Fingerprint,
    key: Key,
    fate: Fate,
    /// It has come in a table, and not only in the watermark's short form.
    is_full: bool,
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
        Self { capacity: alerts.max(1).saturating_mul(MEMORY_PER_ALERT), records: Vec::new() }
    }

    pub(super) fn enter(&mut self, aea: &Aea<'_>) -> Entry {
        let content = content(aea);
        // Without an id, only the content can tell two warnings apart.
        let id = if aea.id.is_empty() { content } else { Fingerprint::of(&*aea.id) };
        let known =
            self.records.iter().position(|it| it.id == id).map(|index| self.records.remove(index));
        let record = known.filter(|it| it.content == content).unwrap_or_else(|| {
            let name = known.map_or(id, |it| it.key.fingerprint().and(content.get().to_be_bytes()));
            Record { id, content, key: Key::new(name, None), fate: Fate::Passed, is_full: true }
        });
        if self.records.len() >= self.capacity.max(1) {
            self.records.remove(0);
        }
        self.records.push(record);
        let earlier = known.map(|it| it.key).filter(|&key| key != record.key);
        Entry { key: record.key, earlier, is_new: known.is_none() || earlier.is_some() }
    }

    /// The key that the message with this id has, or will have.
    pub(super) fn key_of(&self, id: &str) -> Key {
        self.find(id).map_or(Key::new(Fingerprint::of(id), None), |index| self.records[index].key)
    }

    pub(super) fn fate(&self, id: &str) -> Option<Fate> {
        self.find(id).map(|index| self.records[index].fate)
    }

    pub(super) fn set_fate(&mut self, id: &str, fate: Fate) {
        if let Some(index) = self.find(id) {
            self.records[index].fate = fate;
        }
    }

    pub(super) fn is_full(&self, id: &str) -> bool {
        self.find(id).is_some_and(|index| self.records[index].is_full)
    }

    pub(super) fn mark_short(&mut self, id: &str) {
        if let Some(index) = self.find(id) {
            self.records[index].is_full = false;
        }
    }

    fn find(&self, id: &str) -> Option<usize> {
        let id = Fingerprint::of(id);
        self.records.iter().rposition(|it| it.id == id)
    }
}

/// All that a viewer would notice a change in.
fn content(aea: &Aea<'_>) -> Fingerprint {
    let texts = aea.texts.iter().chain(&aea.header.event_descs).map(|it| &it.text);
    let places =
        aea.header.locations.iter().map(|it| &it.value).chain(aea.media.iter().map(|it| &it.url));
    let start = Fingerprint::of(aea.aea_type.as_str())
        .and(aea.audience.as_str())
        .and([aea.priority.unwrap_or(u8::MAX), aea.wakeup.into()])
        .and(aea.expires().map_or(0, |time| time.as_second()).to_be_bytes());
    texts.chain(places).chain(&aea.ref_id).fold(start, |sum, text| sum.and(&**text))
}
