//! Room for the messages that an assembler is gathering.

use alertwire_base::{Error, Progress};
use heapless::Vec;

use crate::MessageId;

/// Which parts of a message are held, and which came in the present round of its broadcast.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) held: u64,
    round: u64,
    pub(crate) was_whole: bool,
    /// No part has come since the caller stopped waiting for it.
    pub(crate) is_abandoned: bool,
}

impl Tally {
    pub(crate) const fn holds(&self, part: u8) -> bool {
        self.held >> part & 1 == 1
    }

    /// Counts a part of a message that has `count` parts, if that is known yet.
    pub(crate) fn add(&mut self, part: u8, count: Option<u8>) -> Progress<()> {
        let is_new = !self.holds(part);
        self.is_abandoned = false;
        self.held |= 1 << part;
        self.round |= 1 << part;
        if count.is_some_and(|count| self.round == u64::MAX >> (64 - count)) {
            (self.round, self.was_whole) = (0, true);
            return Progress::Complete(());
        }
        if is_new { Progress::Partial } else { Progress::Repeat }
    }
}

pub(crate) trait Slot {
    fn id(&self) -> MessageId;
    fn tally(&self) -> &Tally;
}

/// The slot that `is_wanted` picks, or else a new one. The slot that gives way is one already
/// handed out or abandoned, or else the oldest of the least important; never one that matters more.
pub(crate) fn find_or_add<S: Slot, const N: usize>(
    slots: &mut Vec<S, N>,
    is_wanted: impl Fn(&S) -> bool,
    new: impl FnOnce() -> S,
) -> Result<&mut S, Error> {
    let full = Error::limit("Message Identifier", "partial messages", N);
    if let Some(index) = slots.iter().position(is_wanted) {
        return Ok(&mut slots[index]);
    }
    let slot = new();
    if slots.is_full() {
        let worth = |slot: &S| {
            let Tally { was_whole, is_abandoned, .. } = *slot.tally();
            (!was_whole, !is_abandoned, slot.id().priority())
        };
        let (index, least) =
            slots.iter().enumerate().min_by_key(|(_, slot)| worth(slot)).ok_or(full)?;
        if worth(least) > worth(&slot) {
            return Err(full);
        }
        slots.remove(index);
    }
    slots.push(slot).map_err(|_| full)?;
    slots.last_mut().ok_or(full)
}
