use core::fmt;
use core::iter::FusedIterator;

use alertwire_base::internal::DebugList;
use alertwire_base::{Error, LendBytes, SliceReader};

use crate::header::{Frame, Header, field};
use crate::{AutomaticTuning, Message};

const STUFFING: u8 = 0xFF;

/// A view of one EAT-MH section (table 4.1). It has no CRC.
///
/// Only the header has to be sound. Damage after it, a cut included, comes out of
/// [`messages`](Self::messages) as an error, after the messages that precede it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Section<'a> {
    pub(crate) header: Header,
    /// As much of the section as is there.
    bytes: &'a [u8],
    /// The message loop.
    body: &'a [u8],
}

impl<'a> Section<'a> {
    /// The `table_id` of an EAT-MH.
    pub const TABLE_ID: u8 = 0xEA;
    /// The most bytes that a section is sent with.
    pub const MAX_LEN: usize = 4096;
    /// The most messages in one section.
    pub const MAX_MESSAGES: usize = 127;

    /// Reads the section that `bytes` start with. Bytes past its end are ignored.
    // Returned through memory, the header costs more to read back than to parse.
    #[inline(always)]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut reader = SliceReader::new(bytes);
        let (header, body) = Header::read(&mut reader)?;
        Ok(Self { header, bytes: bytes.get(..reader.offset()).unwrap_or(bytes), body: body.rest() })
    }

    /// The length of the section that `bytes` start with, of this table or another. `None` if they
    /// are too few to tell.
    #[inline]
    pub fn unit_len(bytes: &[u8]) -> Option<usize> {
        alertwire_base::internal::section_len(bytes)
    }

    pub(crate) const fn is_cut(&self) -> bool {
        self.header.counted_len < self.header.frame.section_length
    }

    /// The section's bytes.
    #[inline]
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The ensemble whose signalling channel carries it.
    #[inline]
    pub const fn ensemble_id(&self) -> u8 {
        self.header.ensemble_id
    }

    /// The table's version, 0 to 31. It wraps, so an equal version does not prove a repeat.
    #[inline]
    pub const fn version_number(&self) -> u8 {
        self.header.version_number
    }

    /// `current_next_indicator`. The standard always sets it, and a table without it is not in force.
    #[inline]
    pub const fn is_current(&self) -> bool {
        self.header.current_next_indicator
    }

    /// Its place in its table, from 0.
    #[inline]
    pub const fn section_number(&self) -> u8 {
        self.header.section_number
    }

    /// The number of its table's last section.
    #[inline]
    pub const fn last_section_number(&self) -> u8 {
        self.header.last_section_number
    }

    /// Where to tune. A receiver that does so is expected to ignore the messages (§4.2).
    #[inline]
    pub fn automatic_tuning(&self) -> Option<AutomaticTuning> {
        self.header.automatic_tuning
    }

    /// `num_EAS_messages`.
    #[inline]
    pub const fn message_count(&self) -> u8 {
        self.header.message_count
    }

    /// The messages, and then one error if the section is cut or inconsistent.
    #[inline]
    pub fn messages(&self) -> Messages<'a> {
        let reader = SliceReader::at(self.body, self.bytes.len() - self.body.len());
        Messages(MessageLoop::new(&self.header, reader))
    }

    /// The damage that ends [`messages`](Self::messages), if there is any.
    pub fn damage(&self) -> Option<Error> {
        self.messages().find_map(Result::err)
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
pub struct Messages<'a>(MessageLoop<SliceReader<'a>>);

impl Messages<'_> {
    /// The offset in the section of the next message.
    pub(crate) const fn offset(&self) -> usize {
        self.0.reader.offset()
    }
}

impl<'a> Iterator for Messages<'a> {
    type Item = Result<Message<'a>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl FusedIterator for Messages<'_> {}

#[derive(Clone, Debug)]
pub(crate) struct MessageLoop<R> {
    reader: R,
    frame: Frame,
    counted_len: usize,
    /// `None` once it has ended.
    left: Option<u8>,
}

impl<'a, R: LendBytes<'a>> MessageLoop<R> {
    #[inline]
    pub(crate) const fn new(header: &Header, reader: R) -> Self {
        Self {
            reader,
            frame: header.frame,
            counted_len: header.counted_len,
            left: Some(header.message_count),
        }
    }

    #[inline(always)]
    pub(crate) fn next(&mut self) -> Option<Result<Message<'a>, Error>> {
        let left = self.left.take()?;
        let is_at_end = self.reader.bytes_left() == 0;
        let fault = if left > 0 {
            match Message::read(&mut self.reader) {
                Ok(message) => {
                    self.left = Some(left - 1);
                    return Some(Ok(message));
                }
                Err(_) if is_at_end => {
                    let problem = "counts more messages than section_length has room for";
                    Some(Error::invalid("num_EAS_messages", problem).at(field::COUNT))
                }
                Err(error) => Some(error),
            }
        } else {
            let expected = "the section to end with its last message";
            (!is_at_end).then(|| self.frame.wrong_length(expected))
        };
        // A cut explains whatever else is wrong.
        self.frame.cut(self.counted_len).or(fault).map(Err)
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
            let table_id = *self.0.first().filter(|&&id| id != STUFFING)?;
            let len = Section::unit_len(self.0).unwrap_or(usize::MAX);
            let bytes;
            (bytes, self.0) = self.0.split_at(len.min(self.0.len()));
            if table_id == Section::TABLE_ID {
                return Some(Section::parse(bytes));
            }
        }
    }
}

impl FusedIterator for Sections<'_> {}
