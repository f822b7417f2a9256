//! Low level signalling (A/331 §6): the datagrams that carry the AEAT, alone or signed.
//!
//! ```
//! use alertwire_aeat::lls::{Datagram, TableId};
//!
//! // A SignedMultiTable with one table of two bytes, and a signature of one.
//! let bytes = [0xFE, 1, 0, 9, 1, 0x06, 3, 0, 2, 0xAB, 0xCD, 0, 1, 0x30];
//! let datagram = Datagram::parse(&bytes)?;
//! let table = datagram.tables().next().unwrap()?;
//! assert_eq!((table.id, table.group_id, table.version), (TableId::CERTIFICATION_DATA, 1, 3));
//! assert_eq!(datagram.signature()?.unwrap().unverified_cms, [0x30]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
pub(crate) mod gzip;
pub(crate) mod signed;
mod versions;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
use core::net::{Ipv4Addr, SocketAddrV4};

use alertwire_base::deflate::Inflater;
pub use alertwire_base::{Error, ErrorKind};
use alertwire_base::{LendBytes, SliceReader, code_point};

pub use self::builder::{DatagramBuilder, SignedRange};
#[cfg(feature = "alloc")]
pub use self::gzip::compress;
use self::signed::Payloads;
pub use self::versions::Versions;

/// Where every LLS datagram is sent.
pub const ADDRESS: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::new(224, 0, 23, 60), 4937);

/// The longest datagram.
pub const MAX_LEN: usize = 65_507;

const HEADER_LEN: usize = 4;

code_point! {
    /// `LLS_table_id`.
    TableId(u8) {
        /// The service list.
        SLT = 0x01,
        /// The rating regions.
        RRT = 0x02,
        /// The time.
        SYSTEM_TIME = 0x03,
        /// The emergency information.
        AEAT = 0x04,
        /// The on-screen message notification.
        OSN = 0x05,
        /// The certificates that signatures refer to.
        CERTIFICATION_DATA = 0x06,
        /// The dedicated return channel.
        DRCT = 0x07,
        /// Other tables under one signature.
        SIGNED_MULTI_TABLE = 0xFE,
        /// A table of the broadcaster's own.
        USER_DEFINED = 0xFF,
    }
}

impl fmt::Display for TableId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "table 0x{:02X}", self.0),
        }
    }
}

/// Why one table of a datagram was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{table}: {cause}")]
#[non_exhaustive]
pub struct TableError {
    /// The table.
    pub table: TableId,
    /// The field, and what was wrong with it.
    pub cause: Error,
}

/// One `LLS_table()`: the payload of one UDP datagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Datagram<'a> {
    table_id: TableId,
    group_id: u8,
    group_count_minus1: u8,
    version: u8,
    body: &'a [u8],
}

/// One table, still compressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Table<'a> {
    /// What it is.
    pub id: TableId,
    /// Which provider sends it, of those that share the stream.
    pub group_id: u8,
    /// It changes when the table does.
    pub version: u8,
    /// Gzip of XML, for every table that A/331 defines.
    pub body: &'a [u8],
}

/// The signature of a `SignedMultiTable`. **It has not been verified**, and says nothing about who
/// sent the tables until it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature<'a> {
    /// The bytes that it is over.
    pub signed: &'a [u8],
    /// Detached CMS `SignedData`.
    pub unverified_cms: &'a [u8],
}

impl<'a> Datagram<'a> {
    /// The length of the datagram that `bytes` start with. It has none of its own: a signed one ends
    /// with its signature, and a bare one where its gzip does. `None` if more bytes could tell, or
    /// the table inflates to more than `limit`.
    #[cfg(feature = "alloc")]
    pub fn unit_len(bytes: &[u8], limit: usize) -> Option<usize> {
        let after_counted = |at: usize| {
            Some(at + 2 + usize::from(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?)))
        };
        if Datagram::parse(bytes).ok()?.table_id() != TableId::SIGNED_MULTI_TABLE {
            return Some(HEADER_LEN + gzip::member_len(&bytes[HEADER_LEN..], limit).ok()?);
        }
        let mut payloads = 0..*bytes.get(HEADER_LEN)?;
        after_counted(payloads.try_fold(HEADER_LEN + 1, |at, _| after_counted(at + 2))?)
    }

    /// Reads the header.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(SliceReader::new(bytes))
    }

    #[inline(always)]
    pub(crate) fn read(mut reader: impl LendBytes<'a>) -> Result<Self, Error> {
        reader.require("LLS_table header", HEADER_LEN * 8)?;
        Ok(Self {
            table_id: TableId(reader.u8("LLS_table_id")?),
            group_id: reader.u8("LLS_group_id")?,
            group_count_minus1: reader.u8("group_count_minus1")?,
            version: reader.u8("LLS_table_version")?,
            body: reader.remainder("LLS_table")?,
        })
    }

    /// `LLS_table_id`.
    pub const fn table_id(&self) -> TableId {
        self.table_id
    }

    /// `LLS_group_id`.
    pub const fn group_id(&self) -> u8 {
        self.group_id
    }

    /// The number of groups in the stream, less one.
    pub const fn group_count_minus1(&self) -> u8 {
        self.group_count_minus1
    }

    /// `LLS_table_version`.
    pub const fn version(&self) -> u8 {
        self.version
    }

    /// Its one table, or those of a `SignedMultiTable`. After a length that lies, reading goes on
    /// at the next gzip header.
    #[inline]
    pub fn tables(&self) -> impl Iterator<Item = Result<Table<'a>, TableError>> + use<'a> {
        let Self { table_id: id, group_id, version, body, .. } = *self;
        let is_multi = id == TableId::SIGNED_MULTI_TABLE;
        let mut bare = (!is_multi).then_some(Table { id, group_id, version, body });
        let mut payloads = is_multi.then(|| Payloads::new(self.body_reader(), group_id));
        core::iter::from_fn(move || match &mut payloads {
            Some(payloads) => payloads.next(),
            None => bare.take().map(Ok),
        })
    }

    /// The signature, if this is a `SignedMultiTable`. It fails unless all the lengths add up.
    #[inline]
    pub fn signature(&self) -> Result<Option<Signature<'a>>, Error> {
        let is_multi = self.table_id == TableId::SIGNED_MULTI_TABLE;
        is_multi.then(|| signed::signature(self.body_reader())).transpose()
    }

    const fn body_reader(&self) -> SliceReader<'a> {
        SliceReader::at(self.body, HEADER_LEN)
    }
}

impl Table<'_> {
    /// Inflates the body into `out`, whose size is the cap.
    pub fn inflate<'o>(
        &self,
        inflater: &mut Inflater,
        out: &'o mut [u8],
    ) -> Result<&'o [u8], TableError> {
        let len = gzip::inflate(inflater, self.body, out).map_err(|cause| self.error(cause))?;
        Ok(&out[..len])
    }

    /// Like [`inflate`](Self::inflate), growing `out` as needed up to `limit` bytes.
    #[cfg(feature = "alloc")]
    pub fn inflate_growing<'o>(
        &self,
        inflater: &mut Inflater,
        out: &'o mut Vec<u8>,
        limit: usize,
    ) -> Result<&'o [u8], TableError> {
        gzip::inflate_growing(inflater, self.body, out, limit).map_err(|cause| self.error(cause))
    }

    const fn error(&self, cause: Error) -> TableError {
        TableError { table: self.id, cause }
    }
}
