use alertwire_base::{Error, Progress};

use super::{Block, Checksum, Message, MessageId};

/// Four full blocks.
const SHORT_LEN: usize = 4 * 55;

/// Joins fragments into messages: one short-form and one long-form message at a time, the latter
/// of up to `N` bytes. The default holds the longest emergency message.
///
/// Fragments come in order. After a lost one, those before it are kept and the next round of the
/// broadcast fills in the rest. Versions need not agree, since the message's CRC decides.
#[derive(Clone, Debug)]
pub struct Assembler<const N: usize = 1834> {
    short: Slot<SHORT_LEN>,
    long: Slot<N>,
}

impl Assembler {
    /// Holds nothing. For another size, use [`Default`].
    pub const fn new() -> Self {
        Self { short: Slot::EMPTY, long: Slot::EMPTY }
    }
}

impl<const N: usize> Default for Assembler<N> {
    fn default() -> Self {
        Self { short: Slot::EMPTY, long: Slot::EMPTY }
    }
}

impl<const N: usize> Assembler<N> {
    /// Takes in a block. A message is complete once in each round of the broadcast.
    pub fn push<'a>(&'a mut self, block: &Block<'a>) -> Result<Progress<Message<'a>>, Error> {
        let bytes = match block.last_fragment {
            0 => Progress::Complete(block.bytes),
            _ if block.id.is_long_form() => self.long.push(block)?,
            _ => self.short.push(block)?,
        };
        Ok(bytes.map(|bytes| Message { id: block.id, version: block.version, bytes }))
    }

    /// Forgets everything.
    pub const fn reset(&mut self) {
        (self.short.next, self.long.next) = (0, 0);
    }

    /// The messages that have been begun and not finished.
    pub fn incomplete(&self) -> impl Iterator<Item = MessageId> + use<N> {
        [(self.short.next, self.short.id), (self.long.next, self.long.id)]
            .into_iter()
            .filter(|it| it.0 > 0)
            .map(|it| it.1)
    }
}

#[derive(Clone, Debug)]
struct Slot<const N: usize> {
    id: MessageId,
    last_fragment: u8,
    /// The fragment that is wanted; 0 if nothing is held.
    next: u8,
    len: usize,
    bytes: [u8; N],
}

impl<const N: usize> Slot<N> {
    const EMPTY: Self = Self { id: MessageId(0), last_fragment: 0, next: 0, len: 0, bytes: [0; N] };

    fn push(&mut self, block: &Block<'_>) -> Result<Progress<&[u8]>, Error> {
        let is_same =
            self.next > 0 && (self.id, self.last_fragment) == (block.id, block.last_fragment);
        if block.fragment_number == 0
            && !(is_same && self.bytes[..self.len].starts_with(block.bytes))
        {
            (self.id, self.last_fragment, self.next, self.len) =
                (block.id, block.last_fragment, 0, 0);
        } else if !is_same || block.fragment_number != self.next {
            return Ok(Progress::Repeat);
        }
        let (end, next) = (self.len + block.bytes.len(), self.next.wrapping_add(1));
        self.next = 0;
        let room = self.bytes.get_mut(self.len..end).ok_or(Error::limit(
            "wm_message",
            "message size",
            N,
        ))?;
        room.copy_from_slice(block.bytes);
        self.len = end;
        let Some(crc) = block.message_crc else {
            self.next = next;
            return Ok(Progress::Partial);
        };
        let bytes = &self.bytes[..end];
        let mismatch = Error::invalid("message_CRC_32", "does not match the joined fragments");
        Checksum::matching(crc, &[block.id.0], bytes)
            .map(|_| Progress::Complete(bytes))
            .ok_or(mismatch)
    }
}
