use core::fmt;
use core::iter::FusedIterator;

use alertwire_base::internal::DebugList;
use alertwire_base::{Error, SliceReader};

use crate::{AutomaticTuning, Message};

/// Byte offsets in table 4.1.
pub(crate) mod field {
    pub(crate) const TABLE_ID: usize = 0;
    pub(crate) const LENGTH: usize = 1;
    /// What `section_length` counts starts here.
    pub(crate) const PROTOCOL_VERSION: usize = 3;
    pub(crate) const ENSEMBLE_ID: usize = 4;
    pub(crate) const VERSION: usize = 5;
    pub(crate) const SECTION_NUMBER: usize = 6;
    pub(crate) const LAST_SECTION_NUMBER: usize = 7;
    pub(crate) const COUNT: usize = 8;
    pub(crate) const TUNING: usize = 9;
    pub(crate) const TUNING_END: usize = 13;
}

const TUNING_FLAG: u8 = 0x80;

/// A view of one EAT-MH section (table 4.1). It has no CRC.
///
/// Only the header has to be sound. Damage after it, a cut included, comes out of
/// [`messages`](Self::messages) as an error, after the messages that precede it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Section<'a> {
    header: &'a [u8; field::TUNING],
    /// As much of the section as is there.
    bytes: &'a [u8],
    /// The message loop.
    body: &'a [u8],
    is_cut: bool,
}

impl<'a> Section<'a> {
    /// The `table_id` of an EAT-MH.
    pub const TABLE_ID: u8 = 0xEA;
    /// The most bytes that a section is sent with.
    pub const MAX_LEN: usize = 4096;
    /// The most messages in one section.
    pub const MAX_MESSAGES: usize = 127;

    /// Reads the section that `bytes` start with. Bytes past its end are ignored.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let Some(header @ [Self::TABLE_ID, high, low, 0, ..]) =
            bytes.first_chunk::<{ field::TUNING }>()
        else {
            return fail(header_fault(bytes));
        };
        let (own, is_cut) = match bytes.get(..declared_len(*high, *low)) {
            Some(own) => (own, false),
            None => rarely((bytes, true)),
        };
        let header_len = if header[field::COUNT] & TUNING_FLAG == 0 {
            field::TUNING
        } else {
            rarely(field::TUNING_END)
        };
        match own.get(header_len..) {
            Some(body) => Ok(Self { header, bytes: own, body, is_cut }),
            None => fail(header_fault(bytes)),
        }
    }

    pub(crate) const fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// The section's bytes.
    #[inline]
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The ensemble whose signalling channel carries it.
    #[inline]
    pub const fn ensemble_id(&self) -> u8 {
        self.header[field::ENSEMBLE_ID]
    }

    /// The table's version, 0 to 31. It wraps, so an equal version does not prove a repeat.
    #[inline]
    pub const fn version_number(&self) -> u8 {
        self.header[field::VERSION] >> 1 & 0x1F
    }

    /// `current_next_indicator`. The standard always sets it, and a table without it is not in force.
    #[inline]
    pub const fn is_current(&self) -> bool {
        self.header[field::VERSION] & 1 != 0
    }

    /// Its place in its table, from 0.
    #[inline]
    pub const fn section_number(&self) -> u8 {
        self.header[field::SECTION_NUMBER]
    }

    /// The number of its table's last section.
    #[inline]
    pub const fn last_section_number(&self) -> u8 {
        self.header[field::LAST_SECTION_NUMBER]
    }

    /// Where to tune. A receiver that does so is expected to ignore the messages (§4.2).
    #[inline]
    pub fn automatic_tuning(&self) -> Option<AutomaticTuning> {
        if self.header[field::COUNT] & TUNING_FLAG == 0 {
            return None;
        }
        let &[.., channel_number, ensemble_id, high, low] =
            self.bytes.first_chunk::<{ field::TUNING_END }>()?;
        Some(AutomaticTuning {
            channel_number,
            ensemble_id,
            service_id: u16::from_be_bytes([high, low]),
        })
    }

    /// `num_EAS_messages`.
    #[inline]
    pub const fn message_count(&self) -> u8 {
        self.header[field::COUNT] & !TUNING_FLAG
    }

    /// The messages, and then one error if the section is cut or inconsistent.
    #[inline]
    pub fn messages(&self) -> Messages<'a> {
        Messages { section: *self, rest: self.body, left: Some(self.message_count()) }
    }

    /// The damage that ends [`messages`](Self::messages), if there is any.
    pub fn damage(&self) -> Option<Error> {
        self.messages().find_map(Result::err)
    }

    pub(crate) const fn header(&self) -> &'a [u8; field::TUNING] {
        self.header
    }

    #[inline]
    const fn declared_len(&self) -> usize {
        declared_len(self.header[field::LENGTH], self.header[field::LENGTH + 1])
    }
}

/// The length of a whole section, from the two bytes that hold `section_length`.
/// Makes a branch of what would be arithmetic, which the usual path would have to wait for.
#[cold]
const fn rarely<T>(value: T) -> T {
    value
}

#[inline]
const fn declared_len(high: u8, low: u8) -> usize {
    field::PROTOCOL_VERSION + (u16::from_be_bytes([high, low]) & 0x0FFF) as usize
}

/// An error and its offset, from a cold path. Joining them inline lets the compiler see that the
/// result is an `Err`, and so keep the hot path's values in registers.
type Fault = (Error, usize);

#[inline]
const fn fail<T>((error, offset): Fault) -> Result<T, Error> {
    Err(error.at(offset))
}

fn cut(declared_len: usize, len: usize) -> Fault {
    let counted = |len: usize| len.saturating_sub(field::PROTOCOL_VERSION);
    (Error::truncated("section_length", counted(declared_len), counted(len)), field::LENGTH)
}

fn wrong_length(expected: &'static str, declared_len: usize) -> Fault {
    let found = declared_len.saturating_sub(field::PROTOCOL_VERSION);
    (Error::unexpected("section_length", expected, found as u64), field::LENGTH)
}

#[cold]
fn header_fault(bytes: &[u8]) -> Fault {
    match *bytes {
        [] => (Error::truncated("table_id", 1, 0), field::TABLE_ID),
        [id, ..] if id != Section::TABLE_ID => {
            (Error::unexpected("table_id", "0xEA", id.into()), field::TABLE_ID)
        }
        [_, _, _, version @ 1..=255, ..] => (
            Error::unexpected("EAT_MH_protocol_version", "0", version.into()),
            field::PROTOCOL_VERSION,
        ),
        [_, high, low, ..] if bytes.len() < declared_len(high, low) => {
            cut(declared_len(high, low), bytes.len())
        }
        [_, high, low, ..] => {
            wrong_length("at least 6, or 10 with automatic tuning", declared_len(high, low))
        }
        _ => (Error::truncated("section_length", 2, bytes.len() - 1), field::LENGTH),
    }
}

impl fmt::Debug for Section<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Section")
            .field("ensemble_id", &self.ensemble_id())
            .field("version_number", &self.version_number())
            .field("section_number", &self.section_number())
            .field("last_section_number", &self.last_section_number())
            .field("automatic_tuning", &self.automatic_tuning())
            .field("messages", &DebugList(self.messages()))
            .finish()
    }
}

/// The messages of a [`Section`]. It ends after its first error.
#[derive(Clone, Debug)]
pub struct Messages<'a> {
    section: Section<'a>,
    rest: &'a [u8],
    /// `None` once it has ended.
    left: Option<u8>,
}

impl Messages<'_> {
    /// The offset in the section of the next message.
    pub(crate) const fn offset(&self) -> usize {
        self.section.bytes.len() - self.rest.len()
    }
}

impl<'a> Iterator for Messages<'a> {
    type Item = Result<Message<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let left = self.left.take()?;
        if left > 0
            && let mut reader = SliceReader::new(self.rest)
            && let Ok(message) = Message::read(&mut reader)
        {
            (self.rest, self.left) = (reader.rest(), Some(left - 1));
            return Some(Ok(message));
        }
        if left == 0 && self.rest.is_empty() && !self.section.is_cut {
            return None;
        }
        Some(fail(loop_fault(self.section.bytes, self.rest.len(), left)))
    }
}

impl FusedIterator for Messages<'_> {}

/// Works out what stopped the loop, so that the loop itself need not carry offsets.
#[cold]
fn loop_fault(section: &[u8], unread: usize, left: u8) -> Fault {
    let (offset, declared_len) = (
        section.len().saturating_sub(unread),
        Section::parse(section).map_or(0, |it| it.declared_len()),
    );
    let mut reader = SliceReader::at(section.get(offset..).unwrap_or_default(), offset);
    match Message::read(&mut reader) {
        _ if section.len() < declared_len => cut(declared_len, section.len()),
        _ if unread == 0 => (
            Error::invalid(
                "num_EAS_messages",
                "counts more messages than section_length has room for",
            ),
            field::COUNT,
        ),
        Err(error) if left > 0 => (error, error.offset().unwrap_or(offset)),
        _ => wrong_length("the section to end with its last message", declared_len),
    }
}

/// The EAT-MH sections in a datagram of the Service Signaling Channel. Sections of other tables
/// are passed over, and `0xFF` stuffing ends it.
#[derive(Clone, Debug)]
pub struct Sections<'a>(&'a [u8]);

impl<'a> Sections<'a> {
    /// Walks sections that lie back to back in `bytes`.
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }
}

impl<'a> Iterator for Sections<'a> {
    type Item = Result<Section<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (table_id, len) = match *self.0 {
                [] | [0xFF, ..] => return None,
                [id, high, low, ..] => (id, declared_len(high, low)),
                [id, ..] => (id, usize::MAX),
            };
            let bytes;
            (bytes, self.0) = self.0.split_at(len.min(self.0.len()));
            if table_id == Section::TABLE_ID {
                return Some(Section::parse(bytes));
            }
        }
    }
}

impl FusedIterator for Sections<'_> {}
