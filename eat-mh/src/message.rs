use core::fmt;
use core::net::SocketAddr;

use alertwire_base::{BitRead, Encode, Error, LendBytes, Writer, code_point};

use crate::Payload;

const INLINE: u8 = 2;
const DATAGRAM: u8 = 3;

code_point! {
    /// `EAS_message_encoding_type` (table 4.3). Values 3 to 7 are unassigned.
    Encoding(u8) {
        /// The sender does not say.
        UNSPECIFIED = 0,
        /// The CAP bytes as they are.
        PLAIN = 1,
        /// Raw DEFLATE.
        DEFLATE = 2,
    }
}

/// How an alert travels: `EAS_message_transfer_type` (table 4.2), with the fields that go with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transfer<'a> {
    /// The sender does not say.
    Unspecified,
    /// There is no alert, only files in an NRT service.
    NrtOnly,
    /// These bytes are the alert.
    Inline(&'a [u8]),
    /// It comes in a [`Datagram`](crate::Datagram) sent here. The standard lays out an IPv6
    /// address but does not yet define its use.
    Datagram(SocketAddr),
    /// An unassigned type, 4 to 7.
    Reserved(u8),
}

impl Transfer<'_> {
    /// The value of `EAS_message_transfer_type`.
    #[inline]
    pub const fn code(&self) -> u8 {
        match *self {
            Self::Unspecified => 0,
            Self::NrtOnly => 1,
            Self::Inline(_) => INLINE,
            Self::Datagram(_) => DATAGRAM,
            Self::Reserved(code) => code,
        }
    }
}

/// A view of one entry of a section's message loop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Message<'a> {
    id: u32,
    is_ipv6: bool,
    transfer_type: u8,
    encoding: Encoding,
    /// The inline alert, the address and port, or nothing.
    body: Body<'a>,
    nrt_service_id: u16,
}

/// With its kind in the type, reading an entry and then asking for its transfer branch only once.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Body<'a> {
    None,
    Inline(&'a [u8]),
    V4(&'a [u8; 4 + 2]),
    V6(&'a [u8; 16 + 2]),
}

impl<'a> Message<'a> {
    /// The most bytes that an inline alert may have. With automatic tuning, three fewer fit.
    pub const MAX_INLINE_LEN: usize = 4077;

    /// Starts an entry with no NRT service.
    pub const fn builder(
        id: u32,
        transfer: Transfer<'a>,
        encoding: Encoding,
    ) -> MessageBuilder<'a> {
        let ipv6 = matches!(transfer, Transfer::Datagram(SocketAddr::V6(_)));
        MessageBuilder { id, ipv6, transfer, encoding, nrt_service_id: 0 }
    }

    #[inline(always)]
    pub(crate) fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        reader.require("EAS_message_id", 40)?;
        let id = reader.u32("EAS_message_id")?;
        reader.skip("reserved", 1)?;
        let is_ipv6 = reader.flag("EAS_IP_version_flag")?;
        let transfer_type = reader.bits("EAS_message_transfer_type", 3)? as u8;
        let encoding = Encoding(reader.bits("EAS_message_encoding_type", 3)? as u8);
        let head =
            Self { id, is_ipv6, transfer_type, encoding, body: Body::None, nrt_service_id: 0 };
        // Each arm reads on to the end, so that a caller's own match on the transfer joins this one.
        match transfer_type {
            INLINE => {
                reader.require("EAS_message_length", 16)?;
                reader.skip("reserved", 4)?;
                head.finish(Body::Inline(reader.counted("EAS_message_length", 12)?), reader)
            }
            DATAGRAM if is_ipv6 => head.finish(Body::V6(reader.array("IP_address")?), reader),
            DATAGRAM => head.finish(Body::V4(reader.array("IP_address")?), reader),
            _ => head.finish(Body::None, reader),
        }
    }

    #[inline(always)]
    fn finish(self, body: Body<'a>, reader: &mut impl BitRead) -> Result<Self, Error> {
        Ok(Self { body, nrt_service_id: reader.u16("EAS_NRT_service_id")?, ..self })
    }

    /// `EAS_message_id`: opaque, and unique within one transport stream for at least two days.
    #[inline]
    pub const fn id(&self) -> u32 {
        self.id
    }

    /// `EAS_IP_version_flag`, which every entry has.
    #[inline]
    pub const fn is_ipv6(&self) -> bool {
        self.is_ipv6
    }

    /// How the alert travels.
    #[inline]
    pub fn transfer(&self) -> Transfer<'a> {
        let code = self.transfer_type;
        match self.body {
            Body::Inline(bytes) => Transfer::Inline(bytes),
            Body::V4(&[ip @ .., high, low]) => {
                Transfer::Datagram((ip, u16::from_be_bytes([high, low])).into())
            }
            Body::V6(&[ip @ .., high, low]) => {
                Transfer::Datagram((ip, u16::from_be_bytes([high, low])).into())
            }
            Body::None if code > DATAGRAM => Transfer::Reserved(code),
            Body::None if code == 1 => Transfer::NrtOnly,
            Body::None => Transfer::Unspecified,
        }
    }

    /// How the alert's bytes are encoded, here or in its datagram.
    #[inline]
    pub const fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// `EAS_NRT_service_id`: the service that carries the alert's files, or 0 for none.
    #[inline]
    pub const fn nrt_service_id(&self) -> u16 {
        self.nrt_service_id
    }

    /// The alert's bytes, if they are inline.
    #[inline]
    pub fn payload(&self) -> Option<Payload<'a>> {
        let Body::Inline(bytes) = self.body else { return None };
        Some(Payload::new(bytes, self.encoding()))
    }

    /// The same entry, to write again.
    pub fn to_builder(self) -> MessageBuilder<'a> {
        Self::builder(self.id, self.transfer(), self.encoding())
            .ipv6(self.is_ipv6())
            .nrt_service_id(self.nrt_service_id)
    }
}

impl fmt::Debug for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("id", &self.id)
            .field("is_ipv6", &self.is_ipv6())
            .field("transfer", &self.transfer())
            .field("encoding", &self.encoding())
            .field("nrt_service_id", &self.nrt_service_id)
            .finish()
    }
}

/// The fields of an entry, for [`SectionBuilder::messages`](crate::SectionBuilder::messages).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct MessageBuilder<'a> {
    id: u32,
    ipv6: bool,
    transfer: Transfer<'a>,
    encoding: Encoding,
    nrt_service_id: u16,
}

impl MessageBuilder<'_> {
    /// Sets the NRT service that carries the alert's files.
    pub const fn nrt_service_id(self, nrt_service_id: u16) -> Self {
        Self { nrt_service_id, ..self }
    }

    /// Sets `EAS_IP_version_flag` on an entry that has no address to take it from.
    pub const fn ipv6(self, ipv6: bool) -> Self {
        Self { ipv6, ..self }
    }

    /// Refuses what no sender may write.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        match self.transfer {
            Transfer::Inline(bytes) if !(1..=Message::MAX_INLINE_LEN).contains(&bytes.len()) => {
                Err(Error::unexpected("EAS_message_length", "1 to 4077", bytes.len() as u64))
            }
            Transfer::Datagram(address) if address.is_ipv6() != self.ipv6 => {
                Err(Error::invalid("EAS_IP_version_flag", "disagrees with IP_address"))
            }
            Transfer::Reserved(code @ ..4) => Err(Error::unexpected(
                "EAS_message_transfer_type",
                "a reserved type, 4 to 7",
                code.into(),
            )),
            _ => Ok(()),
        }
    }
}

impl Encode for MessageBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        self.validate()?;
        writer.u32(self.id);
        writer.ones(1);
        writer.flag(self.ipv6);
        writer.bits("EAS_message_transfer_type", 3, self.transfer.code())?;
        writer.bits("EAS_message_encoding_type", 3, self.encoding.0)?;
        match self.transfer {
            Transfer::Inline(bytes) => {
                writer.ones(4);
                writer.count("EAS_message_length", 12, bytes.len())?;
                writer.bytes(bytes);
            }
            Transfer::Datagram(address) => {
                match address {
                    SocketAddr::V4(address) => writer.bytes(&address.ip().octets()),
                    SocketAddr::V6(address) => writer.bytes(&address.ip().octets()),
                }
                writer.u16(address.port());
            }
            Transfer::Unspecified | Transfer::NrtOnly | Transfer::Reserved(_) => {}
        }
        writer.u16(self.nrt_service_id);
        Ok(())
    }
}

/// Where a receiver is to tune for the alert (§5.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct AutomaticTuning {
    /// The physical RF channel.
    pub channel_number: u8,
    /// The ensemble on that channel.
    pub ensemble_id: u8,
    /// The audio and video service in that ensemble.
    pub service_id: u16,
}
