//! `SignedMultiTable()`: several tables under one signature.

use alertwire_base::{BitRead, Error, LendBytes};

use super::{Signature, Table, TableError, TableId, gzip};

const PAYLOAD_HEADER_LEN: usize = 4;

/// What comes before each table.
struct PayloadHeader {
    id: TableId,
    version: u8,
    len: usize,
}

impl PayloadHeader {
    #[inline(always)]
    fn read(reader: &mut impl BitRead) -> Result<Self, Error> {
        reader.require("LLS_payload_id", PAYLOAD_HEADER_LEN * 8)?;
        Ok(Self {
            id: TableId(reader.u8("LLS_payload_id")?),
            version: reader.u8("LLS_payload_version")?,
            len: reader.u16("LLS_payload_length")?.into(),
        })
    }
}

/// The signature after the tables. It fails unless all the lengths add up.
#[inline(always)]
pub(crate) fn signature<'a>(mut reader: impl LendBytes<'a>) -> Result<Signature<'a>, Error> {
    let mut start = reader.clone();
    for _ in 0..reader.u8("LLS_payload_count")? {
        reader.skip("LLS_payload_id", 16)?;
        reader.counted("LLS_payload_length", 16)?;
    }
    let offset = reader.byte_position();
    let unverified_cms = reader.counted("signature_length", 16)?;
    if reader.bytes_left() > 0 {
        return Err(Error::invalid("signature_length", "bytes follow the signature").at(offset));
    }
    let signed = start.bytes("LLS_payload", offset - start.byte_position())?;
    Ok(Signature { signed, unverified_cms })
}

/// The tables. After a length that lies, reading goes on at the next gzip header.
pub(crate) struct Payloads<R> {
    reader: R,
    left: u8,
    group_id: u8,
    /// Whether all the lengths add up, so that none need be doubted.
    is_sound: bool,
}

impl<'a, R: LendBytes<'a>> Payloads<R> {
    #[inline(always)]
    pub(crate) fn new(mut reader: R, group_id: u8) -> Self {
        let is_sound = signature(reader.clone()).is_ok();
        // With no count, the one table that is missing gives the error.
        let left = reader.u8("LLS_payload_count").unwrap_or(1);
        Self { reader, left, group_id, is_sound }
    }

    #[inline(always)]
    pub(crate) fn next(&mut self) -> Option<Result<Table<'a>, TableError>> {
        self.left = self.left.checked_sub(1)?;
        let length_offset = self.reader.byte_position() + 2;
        let PayloadHeader { id, version, len } = match PayloadHeader::read(&mut self.reader) {
            Ok(header) => header,
            Err(cause) => {
                self.left = 0;
                return Some(Err(TableError { table: TableId::SIGNED_MULTI_TABLE, cause }));
            }
        };
        let body = match self.true_len(len) {
            Some(true_len) => self
                .reader
                .bytes("LLS_payload", true_len)
                .and(Err(Error::invalid("LLS_payload_length", "does not lead to the next table"))),
            None => self.reader.bytes("LLS_payload_length", len).inspect_err(|_| self.left = 0),
        };
        let table = body.map(|body| Table { id, group_id: self.group_id, version, body });
        Some(table.map_err(|cause| TableError { table: id, cause: cause.at(length_offset) }))
    }

    /// The distance to the next table, if the stated `len` is not it.
    fn true_len(&self, len: usize) -> Option<usize> {
        let rest = self.reader.clone().remainder("LLS_payload").ok()?;
        let leads_on = |len: usize| {
            rest.get(len + PAYLOAD_HEADER_LEN..).is_some_and(|next| next.starts_with(&gzip::MAGIC))
        };
        if self.is_sound || self.left == 0 || leads_on(len) {
            return None;
        }
        (0..rest.len()).find(|&len| leads_on(len))
    }
}
