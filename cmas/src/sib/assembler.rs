use core::ops::Range;

use alertwire_base::{Error, Progress};
use heapless::Vec;

use super::Segment;
use crate::message::MAX_SLOTS_LEN;
use crate::slots::{Slot, Tally, find_or_add};
use crate::wac::Area;
use crate::{Cell, Dcs, Header, Message, MessageId, Octets, Serial};

/// Gathers the blocks of up to `N` messages at once, in any order, in about 2.6 KiB each.
///
/// A message is complete again on each round of its broadcast. Telling duplicates is the
/// [`Handset`](crate::handset::Handset)'s job.
#[derive(Clone, Debug, Default)]
pub struct Assembler<const N: usize> {
    slots: Vec<Gathering, N>,
}

#[derive(Clone, Debug)]
struct Gathering {
    key: (MessageId, Serial, Cell),
    tally: Tally,
    count: Option<u8>,
    dcs: Option<Dcs>,
    data: Slices<{ MAX_SLOTS_LEN + 1 }>,
    area: Slices<{ Area::MAX_LEN }>,
    area_damage: Option<Error>,
}

/// Slices of any length, kept joined in the order of their numbers.
#[derive(Clone, Debug)]
struct Slices<const CAPACITY: usize> {
    bytes: Vec<u8, CAPACITY>,
    lens: [u16; 64],
}

impl<const CAPACITY: usize> Slices<CAPACITY> {
    const EMPTY: Self = Self { bytes: Vec::new(), lens: [0; 64] };

    fn range(&self, number: u8) -> Range<usize> {
        let end_of =
            |count: u8| self.lens.iter().take(count.into()).map(|&len| usize::from(len)).sum();
        end_of(number)..end_of(number + 1)
    }

    fn holds(&self, number: u8, slice: Octets<'_>) -> bool {
        self.bytes.get(self.range(number)).is_some_and(|held| slice.eq(held.iter().copied()))
    }

    /// Adds a slice that is not there yet. Returns false if it does not fit.
    fn insert(&mut self, number: u8, slice: Octets<'_>) -> bool {
        let (start, len) = (self.range(number).start, slice.len());
        let fits = self.bytes.len() + len <= CAPACITY;
        if fits {
            self.bytes.extend(slice);
            self.bytes[start..].rotate_right(len);
            self.lens[usize::from(number)] = len as u16;
        }
        fits
    }
}

impl Slot for Gathering {
    fn id(&self) -> MessageId {
        self.key.0
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }
}

impl Gathering {
    const fn new(key: (MessageId, Serial, Cell), tally: Tally) -> Self {
        Self {
            key,
            tally,
            count: None,
            dcs: None,
            data: Slices::EMPTY,
            area: Slices::EMPTY,
            area_damage: None,
        }
    }

    /// Whether `segment` belongs to another message under the same serial number, or to the same
    /// one cut differently.
    fn conflicts_with(&self, segment: &Segment<'_>) -> bool {
        let Segment { number, is_last, data, area, .. } = *segment;
        let is_past_the_end =
            self.count.is_some_and(|count| number >= count || is_last != (number + 1 == count));
        let is_same = || {
            self.data.holds(number, data)
                && (self.area.holds(number, area)
                    || self.area_damage.or(segment.area_damage).is_some())
        };
        is_past_the_end
            || is_last && self.tally.held >> number > 1
            || self.tally.holds(number) && !is_same()
    }

    /// The message as far as its segments run without a gap.
    fn message(&self) -> Result<Message<'_>, Error> {
        let (id, serial, _) = self.key;
        let header = Header { id, serial, dcs: self.dcs.unwrap_or(Dcs::GSM7) };
        if !self.tally.was_whole {
            let unbroken = self.data.range(self.tally.held.trailing_ones() as u8).start;
            let data =
                self.data.bytes.get(..unbroken).filter(|data| !data.is_empty()).unwrap_or(&[1]);
            return Ok(Message {
                is_complete: false,
                damage: None,
                ..Message::from_cb_data(header, data, &[])?
            });
        }
        let area = if self.area_damage.is_some() { &[][..] } else { &self.area.bytes };
        let message = Message::from_cb_data(header, &self.data.bytes, area)?;
        let no_scheme = self
            .dcs
            .is_none()
            .then_some(Error::invalid("dataCodingScheme", "is missing, so 7-bit was assumed"));
        Ok(Message { damage: message.damage.or(self.area_damage).or(no_scheme), ..message })
    }
}

impl<const N: usize> Assembler<N> {
    /// An empty assembler.
    pub const fn new() -> Self {
        Self { slots: Vec::new() }
    }

    /// Takes in a block that was heard in `cell`.
    pub fn push(
        &mut self,
        segment: &Segment<'_>,
        cell: Cell,
    ) -> Result<Progress<Message<'_>>, Error> {
        let Segment { id, serial, number, data, area, .. } = *segment;
        if number >= 64 {
            return Err(Error::too_large("warningMessageSegmentNumber", number.into(), 63));
        }
        let key = (id, serial, cell.within(serial));
        let new = || Gathering::new(key, Tally::default());
        let gathering = find_or_add(&mut self.slots, |slot| slot.key == key, new)?;
        if gathering.conflicts_with(segment) {
            *gathering = new();
        }
        if !gathering.tally.holds(number) {
            if !gathering.data.insert(number, data) {
                let len = gathering.data.bytes.len() + data.len();
                return Err(Error::too_large("warningMessageSegment", len, MAX_SLOTS_LEN + 1));
            }
            let too_long = Area::too_long(gathering.area.bytes.len() + area.len());
            let overflow = (!gathering.area.insert(number, area)).then_some(too_long);
            gathering.area_damage = gathering.area_damage.or(segment.area_damage).or(overflow);
        }
        gathering.count = gathering.count.or(segment.is_last.then_some(number + 1));
        gathering.dcs = segment.dcs.or(gathering.dcs);
        Ok(match gathering.tally.add(number, gathering.count) {
            Progress::Complete(()) => Progress::Complete(gathering.message()?),
            Progress::Partial => Progress::Partial,
            Progress::Repeat => Progress::Repeat,
        })
    }

    /// The messages that still lack blocks, each with its text up to the first gap and no area.
    pub fn incomplete(&self) -> impl Iterator<Item = Message<'_>> {
        self.slots
            .iter()
            .filter(|slot| !slot.tally.was_whole)
            .filter_map(|slot| slot.message().ok())
    }

    /// Lets the incomplete messages give way to any other, until more of them comes. Otherwise
    /// those that are no longer sent would keep lesser ones out for good.
    pub fn abandon(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.tally.is_abandoned = true);
    }

    /// Forgets everything.
    pub fn reset(&mut self) {
        self.slots.clear();
    }
}
