//! The reader over bytes.
//!
//! Its methods are always inlined, and avoid closures and indexing. With a layout's widths as
//! constants, each field then folds to a load and a mask, even where the compiler optimises for size.

use crate::read::{check_width, too_short};
use crate::{BitRead, Error, LendBytes};

/// A [`BitRead`] over a byte slice, which can also lend whole bytes.
///
/// The methods that lend bytes start at the next byte boundary.
#[derive(Clone, Debug)]
pub struct SliceReader<'a> {
    /// Starts with the byte that holds the next bit.
    rest: &'a [u8],
    /// The offset just past `rest`. Unlike a cursor, it needs no update on each read.
    end: usize,
    bits_used: u8,
}

impl<'a> SliceReader<'a> {
    /// Starts at the first bit of `bytes`.
    #[inline(always)]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self::at(bytes, 0)
    }

    /// Reads `bytes` that lie `offset` bytes into a larger unit, so that errors point into that.
    #[inline(always)]
    pub const fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self { rest: bytes, end: offset.saturating_add(bytes.len()), bits_used: 0 }
    }

    /// The offset of the byte that holds the next bit.
    #[inline(always)]
    pub const fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    /// The whole bytes that are left.
    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        match (self.bits_used, self.rest) {
            (1.., [_, rest @ ..]) | (_, rest) => rest,
        }
    }

    /// Reads `N` bytes.
    #[inline(always)]
    pub fn array<const N: usize>(&mut self, field: &'static str) -> Result<&'a [u8; N], Error> {
        let Some((head, rest)) = self.rest().split_first_chunk() else {
            return Err(self.short(field, N));
        };
        (self.rest, self.bits_used) = (rest, 0);
        Ok(head)
    }

    /// Reads `len` bytes.
    #[inline(always)]
    pub fn bytes(&mut self, field: &'static str, len: usize) -> Result<&'a [u8], Error> {
        let Some((head, rest)) = self.rest().split_at_checked(len) else {
            return Err(self.short(field, len));
        };
        (self.rest, self.bits_used) = (rest, 0);
        Ok(head)
    }

    /// Reads a length field of `width` bits and then the bytes that it counts. If they are not
    /// there, the error blames the length field.
    #[inline(always)]
    pub fn counted(&mut self, length_field: &'static str, width: u32) -> Result<&'a [u8], Error> {
        LendBytes::counted(self, length_field, width)
    }

    #[inline(always)]
    fn short(&self, field: &'static str, needed: usize) -> Error {
        let available = self.rest().len();
        Error::truncated(field, needed, available).at(self.end - available)
    }

    /// The caller has seen that the bits are there.
    #[inline(always)]
    fn advance(&mut self, width: usize) {
        let bits = usize::from(self.bits_used) + width;
        if let Some((_, rest)) = self.rest.split_at_checked(bits / 8) {
            self.rest = rest;
        }
        self.bits_used = (bits % 8) as u8;
    }
}

impl BitRead for SliceReader<'_> {
    #[inline(always)]
    fn bit_position(&self) -> usize {
        self.offset().saturating_mul(8) | usize::from(self.bits_used)
    }

    #[inline(always)]
    fn bits_left(&self) -> usize {
        self.rest.len().saturating_mul(8) - usize::from(self.bits_used)
    }

    #[inline(always)]
    fn bits(&mut self, field: &'static str, width: u32) -> Result<u32, Error> {
        check_width(field, width)?;
        let span = u32::from(self.bits_used) + width;
        let window = match (span.div_ceil(8), self.rest) {
            (0, _) => 0,
            (1, &[a, ..]) => a.into(),
            (2, &[a, b, ..]) => u16::from_be_bytes([a, b]).into(),
            (3, &[a, b, c, ..]) => u32::from_be_bytes([0, a, b, c]).into(),
            (4, &[a, b, c, d, ..]) => u32::from_be_bytes([a, b, c, d]).into(),
            (5, &[a, b, c, d, e, ..]) => u64::from_be_bytes([0, 0, 0, a, b, c, d, e]),
            _ => return Err(too_short(self, field, width as usize)),
        };
        self.advance(width as usize);
        Ok((window >> (span.wrapping_neg() % 8) & ((1 << width) - 1)) as u32)
    }

    #[inline(always)]
    fn skip(&mut self, field: &'static str, width: usize) -> Result<(), Error> {
        self.require(field, width)?;
        self.advance(width);
        Ok(())
    }

    #[inline(always)]
    fn byte_position(&self) -> usize {
        self.offset()
    }

    #[inline(always)]
    fn bytes_left(&self) -> usize {
        self.rest().len()
    }

    /// It counts in bytes, as the reads do, so that the compiler can drop their checks.
    #[inline(always)]
    fn require(&self, field: &'static str, width: usize) -> Result<(), Error> {
        let needed = width.saturating_add(self.bits_used.into()).div_ceil(8);
        if needed <= self.rest.len() { Ok(()) } else { Err(too_short(self, field, width)) }
    }
}

impl<'a> LendBytes<'a> for SliceReader<'a> {
    #[inline(always)]
    fn split(&mut self, field: &'static str, len: usize) -> Result<Self, Error> {
        let rest = self.bytes(field, len)?;
        Ok(Self { rest, end: self.offset(), bits_used: 0 })
    }

    #[inline(always)]
    fn bytes(&mut self, field: &'static str, len: usize) -> Result<&'a [u8], Error> {
        SliceReader::bytes(self, field, len)
    }
}
