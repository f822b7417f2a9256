//! The video watermark (A/336 §5.1), which carries an alert past a cable box and over HDMI.
//!
//! ```
//! use alertwire_aeat::watermark::{Assembler, Checksum, Content, Frame, Message, MessageId, Rate};
//!
//! let message = Message { id: MessageId::DISPLAY_OVERRIDE, version: 0, bytes: &[0xF5] };
//! let mut assembler = Assembler::new();
//! for frame in message.frames(Rate::Single, Checksum::Mpeg2)? {
//!     for block in Frame::parse(frame.bytes())?.blocks() {
//!         let message = assembler.push(&block?)?.complete().unwrap();
//!         assert_eq!(message.content()?, Content::DisplayOverride { seconds: 5 });
//!     }
//! }
//! # Ok::<(), alertwire_base::Error>(())
//! ```

mod aea;
mod assembler;
mod content;
mod frames;

use alertwire_base::{BitRead, LendBytes, SliceReader, code_point};
pub use alertwire_base::{Error, ErrorKind};

pub use self::aea::{AeaMessage, AudienceCode, Text, TypeCode};
pub use self::assembler::Assembler;
pub use self::content::{Content, Uri, Url};
pub use self::frames::{FrameBuf, Rate};
use crate::checksum::{mpeg_2, zlib};

/// What every frame starts with.
pub const RUN_IN: [u8; 2] = [0xEB, 0x52];

code_point! {
    /// `wm_message_id`.
    MessageId(u8) {
        /// The programme's identifier.
        CONTENT_ID = 0x01,
        /// The frame's time.
        PRESENTATION_TIME = 0x02,
        /// An address on broadband.
        URI = 0x03,
        /// A VP1 cell.
        VP1 = 0x04,
        /// An event for an application.
        DYNAMIC_EVENT = 0x05,
        /// Draw nothing over the picture.
        DISPLAY_OVERRIDE = 0x06,
        /// A VP1 cell with a time offset.
        EXTENDED_VP1 = 0x07,
        /// An emergency message.
        AEA = 0x80,
        /// A long event for an application.
        LONG_DYNAMIC_EVENT = 0x81,
    }
}

impl MessageId {
    /// Whether its blocks have the long header, which counts to 256 fragments and not to 4.
    pub const fn is_long_form(self) -> bool {
        self.0 >= 0x80
    }
}

/// Which CRC-32 a block has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Checksum {
    /// The one that the standard names.
    #[default]
    Mpeg2,
    /// The one that is found on the air.
    Zlib,
}

impl Checksum {
    fn of(self, head: &[u8], tail: &[u8]) -> u32 {
        match self {
            Self::Mpeg2 => mpeg_2(head, tail),
            Self::Zlib => zlib(head, tail),
        }
    }

    fn matching(crc: u32, head: &[u8], tail: &[u8]) -> Option<Self> {
        [Self::Mpeg2, Self::Zlib].into_iter().find(|kind| kind.of(head, tail) == crc)
    }
}

/// A whole message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message<'a> {
    /// What it is.
    pub id: MessageId,
    /// From 0 to 15. It changes when the message does.
    pub version: u8,
    /// What [`content`](Self::content) reads.
    pub bytes: &'a [u8],
}

/// The payload of one video frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    blocks: &'a [u8],
}

impl<'a> Frame<'a> {
    /// The length of the frame that `bytes` start with, at either rate. A short frame is known by the
    /// run-in of the next, or by being sound and all that there is. `None` if more bytes could tell.
    pub fn unit_len(bytes: &[u8]) -> Option<usize> {
        let short = Rate::Single.frame_len();
        let is_sound = |frame: Frame<'_>| frame.blocks().all(|block| block.is_ok());
        let is_short = bytes.len() == short && Frame::parse(bytes).is_ok_and(is_sound)
            || bytes.get(short..short + RUN_IN.len())? == RUN_IN;
        Some(if is_short { short } else { Rate::Double.frame_len() })
    }

    /// Checks the run-in pattern.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut reader = SliceReader::new(bytes);
        read_run_in(&mut reader)?;
        Ok(Self { blocks: reader.rest() })
    }

    /// The blocks. One whose CRC fails is an error, and those after it are still tried.
    pub fn blocks(&self) -> impl Iterator<Item = Result<Block<'a>, Error>> + use<'a> {
        blocks(SliceReader::at(self.blocks, RUN_IN.len()))
    }
}

pub(crate) fn read_run_in(reader: &mut impl BitRead) -> Result<(), Error> {
    match reader.u16("run_in_pattern")? {
        pattern if pattern.to_be_bytes() == RUN_IN => Ok(()),
        other => Err(Error::unexpected("run_in_pattern", "0xEB52", other.into()).at(0)),
    }
}

pub(crate) fn blocks<'a>(
    reader: impl LendBytes<'a>,
) -> impl Iterator<Item = Result<Block<'a>, Error>> {
    let mut unread = Some(reader);
    core::iter::from_fn(move || {
        let mut reader = unread.take()?;
        let mut block = reader.clone();
        reader.u8("wm_message_id").ok().filter(|&id| id != 0)?;
        Some(reader.counted("wm_message_block_length", 8).and_then(|body| {
            unread = Some(reader);
            Block::read(block.split("wm_message_block_length", 2 + body.len())?)
        }))
    })
}

/// A message, or a fragment of one, whose CRC holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block<'a> {
    /// `wm_message_id`.
    pub id: MessageId,
    /// `wm_message_version`.
    pub version: u8,
    /// Its number, from 0.
    pub fragment_number: u8,
    /// The number of the message's last fragment.
    pub last_fragment: u8,
    /// Its part of the message.
    pub bytes: &'a [u8],
    /// The CRC of the whole message, in the last of several fragments.
    pub message_crc: Option<u32>,
    /// Which CRC matched.
    pub checksum: Checksum,
}

impl<'a> Block<'a> {
    fn read(block: impl LendBytes<'a>) -> Result<Self, Error> {
        let offset = block.byte_position();
        let (mut reader, crc) = split_crc(block, "CRC_32")?;
        let covered = reader.clone().remainder("CRC_32")?;
        let mismatch = Error::invalid("CRC_32", "matches as neither the MPEG-2 nor the zlib CRC");
        let checksum =
            Checksum::matching(crc, covered, &[]).ok_or(mismatch.at(offset + covered.len()))?;
        reader.require("wm_message_id", 16)?;
        let id = MessageId(reader.u8("wm_message_id")?);
        reader.skip("wm_message_block_length", 8)?;
        let version = reader.bits("wm_message_version", 4)? as u8;
        let (reserved, width) = if id.is_long_form() { (4, 8) } else { (0, 2) };
        reader.skip("reserved", reserved)?;
        let fragment_number = reader.bits("fragment_number", width)? as u8;
        let last_fragment = reader.bits("last_fragment", width)? as u8;
        if fragment_number > last_fragment {
            return Err(Error::too_large(
                "fragment_number",
                fragment_number.into(),
                last_fragment.into(),
            )
            .at(offset));
        }
        let (mut reader, message_crc) = if fragment_number == last_fragment && last_fragment != 0 {
            split_crc(reader, "message_CRC_32").map(|(reader, crc)| (reader, Some(crc)))?
        } else {
            (reader, None)
        };
        let bytes = reader.remainder("wm_message_bytes")?;
        Ok(Self { id, version, fragment_number, last_fragment, bytes, message_crc, checksum })
    }
}

/// Reads the CRC that `reader` ends with, and gives a reader over what precedes it.
fn split_crc<'a, R: LendBytes<'a>>(mut reader: R, field: &'static str) -> Result<(R, u32), Error> {
    let len = reader.bytes_left();
    let covered =
        reader.split(field, len.checked_sub(4).ok_or(Error::truncated(field, 4, len))?)?;
    Ok((covered, reader.u32(field)?))
}
