//! Gzip (RFC 1952). Offsets in errors count from the start of the table's body.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use alertwire_base::deflate::Inflater;
use alertwire_base::{Error, ErrorKind, LendBytes, SliceReader};

use crate::checksum::zlib;

/// `ID1`, `ID2` and the DEFLATE method.
pub(super) const MAGIC: [u8; 3] = [0x1F, 0x8B, 8];

const FHCRC: u8 = 1 << 1;
const FEXTRA: u8 = 1 << 2;
const FNAME: u8 = 1 << 3;
const FCOMMENT: u8 = 1 << 4;
const RESERVED_FLAGS: u8 = 0xE0;

/// Inflates every member, and gives the length of the output.
pub(super) fn inflate(
    inflater: &mut Inflater,
    input: &[u8],
    out: &mut [u8],
) -> Result<usize, Error> {
    let (mut reader, mut len, cap) = (SliceReader::new(input), 0, out.len());
    loop {
        skip_header(&mut reader)?;
        let start = reader.offset();
        let inflated =
            inflater.inflate("gzip data", reader.rest(), &mut out[len..]).map_err(|error| {
                match error.kind() {
                    ErrorKind::Limit { name, .. } => Error::limit(error.field(), name, cap),
                    _ => error.at(start),
                }
            })?;
        reader.bytes("gzip data", inflated.consumed)?;
        expect(&mut reader, "gzip CRC32", &zlib(&[], inflated.bytes).to_le_bytes())?;
        expect(&mut reader, "gzip ISIZE", &(inflated.bytes.len() as u32).to_le_bytes())?;
        len += inflated.bytes.len();
        if !reader.rest().starts_with(&MAGIC) {
            return Ok(len);
        }
    }
}

#[cfg(feature = "alloc")]
pub(super) fn inflate_growing<'o>(
    inflater: &mut Inflater,
    input: &[u8],
    out: &'o mut Vec<u8>,
    limit: usize,
) -> Result<&'o [u8], Error> {
    // The decoder's fast path needs room for its longest match.
    const SLACK: usize = 259;
    let stated = input.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize);
    let mut room = (stated.min(input.len() * 16) + SLACK).min(limit);
    loop {
        out.resize(room, 0);
        match inflate(inflater, input, out) {
            Err(error) if matches!(error.kind(), ErrorKind::Limit { .. }) && room < limit => {
                room = room.saturating_mul(4).min(limit);
            }
            result => return Ok(&out[..result?]),
        }
    }
}

#[cfg(feature = "alloc")]
pub(super) fn member_len(input: &[u8], limit: usize) -> Result<usize, Error> {
    let mut reader = SliceReader::new(input);
    skip_header(&mut reader)?;
    let len = Inflater::new()
        .inflate_growing("gzip data", reader.rest(), &mut Vec::new(), limit)?
        .consumed;
    reader.bytes("gzip data", len + 8)?;
    Ok(reader.offset())
}

pub(crate) fn skip_header<'a>(reader: &mut impl LendBytes<'a>) -> Result<(), Error> {
    let (header, start) = (reader.clone().remainder("gzip header")?, reader.byte_position());
    if *reader.array("gzip header")? != MAGIC {
        return Err(Error::invalid("gzip header", "does not start with 1F 8B 08").at(start));
    }
    let flags = reader.u8("gzip FLG")?;
    if flags & RESERVED_FLAGS != 0 {
        // They may stand for a field that moves all that follows (RFC 1952 §2.3.1.2).
        return Err(
            Error::unexpected("gzip FLG", "no reserved bit to be set", flags.into()).at(start + 3)
        );
    }
    reader.skip("gzip MTIME", 48)?;
    if flags & FEXTRA != 0 {
        let len = u16::from_le_bytes(*reader.array("gzip XLEN")?);
        reader.bytes("gzip XLEN", len.into())?;
    }
    for (flag, field) in [(FNAME, "gzip FNAME"), (FCOMMENT, "gzip FCOMMENT")] {
        if flags & flag != 0 {
            let text = reader.clone().remainder(field)?.iter().take_while(|&&byte| byte != 0);
            reader.bytes(field, text.count() + 1)?;
        }
    }
    if flags & FHCRC != 0 {
        let crc = zlib(&[], &header[..reader.byte_position() - start]) as u16;
        expect(reader, "gzip FHCRC", &crc.to_le_bytes())?;
    }
    Ok(())
}

fn expect<'a>(
    reader: &mut impl LendBytes<'a>,
    field: &'static str,
    value: &[u8],
) -> Result<(), Error> {
    let offset = reader.byte_position();
    if reader.bytes(field, value.len())? == value {
        return Ok(());
    }
    Err(Error::invalid(field, "does not match the data").at(offset))
}

/// A table's body from its XML. The same XML always gives the same bytes.
#[cfg(feature = "alloc")]
pub fn compress(xml: &[u8]) -> Vec<u8> {
    const NO_TIME_BEST_COMPRESSION_UNKNOWN_SYSTEM: [u8; 7] = [0, 0, 0, 0, 0, 2, 0xFF];
    [
        &MAGIC[..],
        &NO_TIME_BEST_COMPRESSION_UNKNOWN_SYSTEM,
        &alertwire_base::deflate::deflate(xml),
        &zlib(&[], xml).to_le_bytes(),
        &(xml.len() as u32).to_le_bytes(),
    ]
    .concat()
}
