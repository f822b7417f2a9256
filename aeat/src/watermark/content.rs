use core::fmt;

use alertwire_base::{Encode, Error, LendBytes, SliceReader, Writer};

use super::{AeaMessage, Message, MessageId};
use crate::vp1::{Cell, Scrambling};

/// What a message says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "there is no heap to box it in")]
pub enum Content<'a> {
    /// An emergency message.
    Aea(AeaMessage<'a>),
    /// An address on broadband.
    Uri(Uri<'a>),
    /// Draw nothing over the picture for this long. 0 ends that at once.
    DisplayOverride {
        /// From 0 to 15.
        seconds: u8,
    },
    /// A VP1 cell.
    Vp1 {
        /// The cell.
        cell: Cell,
        /// In an extended message, the time since the cell began, in thirtieths of a second.
        time_offset: Option<u8>,
    },
    /// A message that has no bearing on alerts.
    Other(MessageId, &'a [u8]),
}

impl<'a> Message<'a> {
    /// Reads the message.
    pub fn content(&self) -> Result<Content<'a>, Error> {
        Content::read(self.id, SliceReader::new(self.bytes))
    }
}

impl<'a> Content<'a> {
    pub(crate) fn read(id: MessageId, mut reader: impl LendBytes<'a>) -> Result<Self, Error> {
        Ok(match id {
            MessageId::AEA => Self::Aea(AeaMessage::read(reader)?),
            MessageId::URI => Self::Uri(Uri {
                uri_type: reader.u8("uri_type")?,
                url: Url {
                    domain_code: reader.u8("domain_code")?,
                    entity: reader.counted("entity_strlen", 8)?,
                    path: reader.counted("uri_strlen", 8)?,
                },
            }),
            MessageId::DISPLAY_OVERRIDE => {
                reader.require("override_duration", 8)?;
                reader.skip("reserved", 4)?;
                Self::DisplayOverride { seconds: reader.bits("override_duration", 4)? as u8 }
            }
            MessageId::VP1 => Self::Vp1 {
                cell: Cell::read(&mut reader, Scrambling::Standard)?,
                time_offset: None,
            },
            MessageId::EXTENDED_VP1 => Self::Vp1 {
                time_offset: Some(reader.u8("time_offset")?),
                cell: Cell::read(&mut reader, Scrambling::Alternate)?,
            },
            id => Self::Other(id, reader.remainder("wm_message_bytes")?),
        })
    }

    /// The id of the message that holds it.
    pub const fn id(&self) -> MessageId {
        match self {
            Self::Aea(_) => MessageId::AEA,
            Self::Uri(_) => MessageId::URI,
            Self::DisplayOverride { .. } => MessageId::DISPLAY_OVERRIDE,
            Self::Vp1 { time_offset: None, .. } => MessageId::VP1,
            Self::Vp1 { .. } => MessageId::EXTENDED_VP1,
            Self::Other(id, _) => *id,
        }
    }
}

/// The bytes of its [`Message`].
impl Encode for Content<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        match *self {
            Self::Aea(aea) => aea.write(writer)?,
            Self::Uri(Uri { uri_type, url }) => {
                writer.bytes(&[uri_type, url.checked()?.domain_code]);
                for (field, text) in [("entity_strlen", url.entity), ("uri_strlen", url.path)] {
                    writer.count(field, 8, text.len())?;
                    writer.bytes(text);
                }
            }
            Self::DisplayOverride { seconds } => {
                writer.ones(4);
                writer.bits("override_duration", 4, seconds)?;
            }
            Self::Vp1 { cell, time_offset } => {
                let scrambling =
                    time_offset.map_or(Scrambling::Standard, |_| Scrambling::Alternate);
                writer.bytes(time_offset.as_slice());
                writer.u32(cell.header);
                writer.bytes(&cell.payload.to_cell(scrambling)[4..]);
            }
            Self::Other(_, bytes) => writer.bytes(bytes),
        }
        Ok(())
    }
}

/// The URI message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uri<'a> {
    /// What is there.
    pub uri_type: u8,
    /// Where.
    pub url: Url<'a>,
}

impl Uri<'_> {
    /// The `uri_type` of an AEAT.
    pub const AEAT: u8 = 0x05;
}

/// An HTTPS address, in the parts that the watermark carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Url<'a> {
    /// 0 stands for `vp1.tv`, and no other is assigned.
    pub domain_code: u8,
    /// The host name within that domain.
    pub entity: &'a [u8],
    /// What follows the host and its slash.
    pub path: &'a [u8],
}

impl Url<'_> {
    /// The address. There is none if the domain is not known, or if the entity could lead out of it.
    pub fn address(&self) -> Option<impl fmt::Display> {
        let url = self.checked().ok().filter(|url| url.domain_code == 0)?;
        Some(Address(str::from_utf8(url.entity).ok()?, str::from_utf8(url.path).ok()?))
    }

    pub(super) fn checked(&self) -> Result<&Self, Error> {
        let is_unreserved = |byte: &u8| byte.is_ascii_alphanumeric() || b"-._~".contains(byte);
        if !self.entity.iter().all(is_unreserved) {
            return Err(Error::invalid("entity_string", "has a character that a host name cannot"));
        } else if !self.path.iter().all(u8::is_ascii_graphic) {
            return Err(Error::invalid("uri_string", "has a character that a URI cannot"));
        }
        Ok(self)
    }
}

struct Address<'a>(&'a str, &'a str);

impl fmt::Display for Address<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "https://{}.vp1.tv/{}", self.0, self.1)
    }
}
