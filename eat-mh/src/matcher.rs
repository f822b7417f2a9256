use core::ops::Range;

use alertwire_base::Error;

use crate::store::Store;
use crate::{Encoding, Message, Payload, Record, Transfer};

/// An alert whose datagram and table entry have both arrived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matched<'a> {
    /// `EAS_message_id`.
    pub id: u32,
    /// The service that carries its files, or 0 for none.
    pub nrt_service_id: u16,
    /// The record's bytes, in the entry's encoding.
    pub payload: Payload<'a>,
}

/// Joins datagram records to their table entries, whichever comes first. Each pair is given once,
/// and again only if either half changes or memory was too short to keep the record.
#[derive(Clone, Debug)]
pub struct Matcher<S> {
    /// Slots, oldest first: a [`Slot`] header, then the record if it has come.
    store: Store<S>,
}

/// Each arrival searches the ids, so a flood of tiny records must not fill a large memory.
const MOST_IDS: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Slot {
    id: u32,
    /// The entry's encoding and NRT service, once the entry has come.
    entry: Option<(Encoding, u16)>,
    record_len: u16,
    /// A whole table has come since its record did, and has not listed it.
    is_overdue: bool,
}

impl Slot {
    const LEN: usize = 10;

    fn from_bytes(
        &[id @ .., state, encoding, nrt_high, nrt_low, high, low]: &[u8; Self::LEN],
    ) -> Self {
        let entry =
            (state == 1).then_some((Encoding(encoding), u16::from_be_bytes([nrt_high, nrt_low])));
        Self {
            id: u32::from_be_bytes(id),
            entry,
            record_len: u16::from_be_bytes([high, low]),
            is_overdue: state == 2,
        }
    }

    fn to_bytes(self) -> [u8; Self::LEN] {
        let (encoding, nrt) = self.entry.unwrap_or((Encoding::UNSPECIFIED, 0));
        let ([a, b, c, d], [nrt_high, nrt_low]) = (self.id.to_be_bytes(), nrt.to_be_bytes());
        let [high, low] = self.record_len.to_be_bytes();
        [
            a,
            b,
            c,
            d,
            if self.entry.is_some() { 1 } else { 2 * u8::from(self.is_overdue) },
            encoding.0,
            nrt_high,
            nrt_low,
            high,
            low,
        ]
    }

    fn matched(self, bytes: &[u8]) -> Option<Matched<'_>> {
        let (encoding, nrt_service_id) = self.entry.filter(|_| !bytes.is_empty())?;
        Some(Matched { id: self.id, nrt_service_id, payload: Payload::new(bytes, encoding) })
    }
}

impl<S: AsRef<[u8]> + AsMut<[u8]>> Matcher<S> {
    /// Keeps entries and records in `memory`: an array, a slice or a vector. Each id takes 10 bytes
    /// and its record. When it is full, or holds 1,024 ids, the oldest records go, and then the
    /// oldest entries.
    pub const fn new(memory: S) -> Self {
        Self { store: Store::new(memory) }
    }

    /// Takes in a table entry, and gives its alert if the record came first. An entry that is not
    /// for a datagram is ignored.
    pub fn push_entry(&mut self, message: &Message<'_>) -> Option<Matched<'_>> {
        let Transfer::Datagram(_) = message.transfer() else { return None };
        let entry = Some((message.encoding(), message.nrt_service_id()));
        let Some((range, old)) = self.find(|slot| slot.id == message.id()) else {
            self.append(Slot { id: message.id(), entry, record_len: 0, is_overdue: false }, &[]);
            return None;
        };
        let slot = Slot { entry, is_overdue: false, ..old };
        self.store.set(range.start, &slot.to_bytes());
        slot.matched(self.record(range)).filter(|_| slot != old)
    }

    /// Takes in a record, and gives its alert if the entry came first. A record that has to wait
    /// and does not fit is the error.
    pub fn push_record<'r>(&mut self, record: &Record<'r>) -> Result<Option<Matched<'r>>, Error> {
        let mut slot = Slot { id: record.id, entry: None, record_len: 0, is_overdue: false };
        if let Some((range, old)) = self.find(|slot| slot.id == record.id) {
            if self.record(range.clone()) == record.bytes {
                return Ok(None);
            }
            slot.entry = old.entry;
            self.store.remove(range);
        }
        let is_listed = slot.entry.is_some();
        let record_len = u16::try_from(record.bytes.len());
        if !record_len
            .is_ok_and(|record_len| self.append(Slot { record_len, ..slot }, record.bytes))
        {
            if !is_listed {
                return Err(Error::limit(
                    "EAS_message_length",
                    "matcher memory",
                    self.store.capacity(),
                ));
            }
            self.append(slot, &[]);
        }
        Ok(slot.matched(record.bytes))
    }

    /// Forgets the entries that `is_listed` denies, with their records, and records that two tables
    /// running have not listed. Call it with each whole table, so that an id which is used again
    /// days later does not meet an old record.
    pub fn retain(&mut self, is_listed: impl Fn(u32) -> bool) {
        let (mut start, mut kept) = (0, 0);
        while let Some((range, slot)) = self.slot_at(start) {
            start = range.end;
            if slot.entry.is_none() && !slot.is_overdue || is_listed(slot.id) {
                self.store.set(
                    range.start,
                    &Slot { is_overdue: slot.entry.is_none(), ..slot }.to_bytes(),
                );
                self.store.copy(range.clone(), kept);
                kept += range.len();
            }
        }
        self.store.remove(kept..start);
    }

    /// Forgets everything. Call it after a change of channel: ids belong to one transport stream.
    pub const fn reset(&mut self) {
        self.store.clear();
    }

    fn record(&self, slot: Range<usize>) -> &[u8] {
        self.store.get(slot.start + Slot::LEN..slot.end)
    }

    /// Returns false if there is no way to make room.
    fn append(&mut self, slot: Slot, record: &[u8]) -> bool {
        if self.slots().count() >= MOST_IDS {
            let unlisted = self.find(|old| old.entry.is_none());
            let Some((range, _)) = unlisted.or_else(|| self.find(|_| slot.entry.is_some())) else {
                return false;
            };
            self.store.remove(range);
        }
        let needed = Slot::LEN + record.len();
        while self.store.room() < needed {
            if needed > self.store.capacity() {
                return false;
            }
            let oldest_entry = || self.find(|_| slot.entry.is_some() && record.is_empty());
            let Some((range, old)) = self.find(|slot| slot.record_len > 0).or_else(oldest_entry)
            else {
                return false;
            };
            if old.entry.is_some() && old.record_len > 0 {
                self.store.set(range.start, &Slot { record_len: 0, ..old }.to_bytes());
                self.store.remove(range.start + Slot::LEN..range.end);
            } else {
                self.store.remove(range);
            }
        }
        let end = self.store.bytes().len();
        self.store.insert(end, &slot.to_bytes());
        self.store.insert(end + Slot::LEN, record);
        true
    }

    fn find(&self, wanted: impl Fn(&Slot) -> bool) -> Option<(Range<usize>, Slot)> {
        self.slots().find(|(_, slot)| wanted(slot))
    }

    fn slots(&self) -> impl Iterator<Item = (Range<usize>, Slot)> {
        core::iter::successors(self.slot_at(0), |(range, _)| self.slot_at(range.end))
    }

    fn slot_at(&self, start: usize) -> Option<(Range<usize>, Slot)> {
        let slot = Slot::from_bytes(self.store.bytes().get(start..)?.first_chunk()?);
        Some((start..start + Slot::LEN + usize::from(slot.record_len), slot))
    }
}
