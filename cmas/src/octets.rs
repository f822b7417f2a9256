//! Data that need not start on an octet boundary, so cannot be lent as a slice.

use core::fmt;

use alertwire_base::internal::DebugList;
use alertwire_base::{BitRead, Error, SliceReader};
#[cfg(feature = "bitvec")]
use alertwire_base::{BitSliceReader, Bits};

/// The whole input of a parser, in either of the forms that callers hold it in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unit<'a> {
    Bytes(&'a [u8]),
    #[cfg(feature = "bitvec")]
    Bits(&'a Bits),
}

/// A stretch of a [`Unit`], to read later. Its positions are those of the unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch<'a> {
    unit: Unit<'a>,
    position: usize,
    end: usize,
}

impl<'a> Stretch<'a> {
    /// Takes `len` octets from a reader over `unit`. An error blames `field`, at `offset`.
    #[inline(always)]
    pub(crate) fn read(
        reader: &mut impl BitRead,
        unit: Unit<'a>,
        len: usize,
        field: &'static str,
        offset: usize,
    ) -> Result<Self, Error> {
        let (position, available) = (reader.bit_position(), reader.bits_left() / 8);
        reader
            .skip(field, len * 8)
            .map_err(|_| Error::truncated(field, len, available).at(offset))?;
        Ok(Self { unit, position, end: reader.bit_position() })
    }
}

impl BitRead for Stretch<'_> {
    #[inline(always)]
    fn bit_position(&self) -> usize {
        self.position
    }

    #[inline(always)]
    fn bits_left(&self) -> usize {
        self.end - self.position
    }

    #[inline(always)]
    fn bits(&mut self, field: &'static str, width: u32) -> Result<u32, Error> {
        self.require(field, width as usize)?;
        let value = match self.unit {
            Unit::Bytes(bytes) => bits_at(SliceReader::new(bytes), self.position, field, width),
            #[cfg(feature = "bitvec")]
            Unit::Bits(bits) => bits_at(BitSliceReader::new(bits), self.position, field, width),
        }?;
        self.position += width as usize;
        Ok(value)
    }

    #[inline(always)]
    fn skip(&mut self, field: &'static str, width: usize) -> Result<(), Error> {
        self.require(field, width)?;
        self.position += width;
        Ok(())
    }
}

#[inline(always)]
fn bits_at(
    mut reader: impl BitRead,
    position: usize,
    field: &'static str,
    width: u32,
) -> Result<u32, Error> {
    reader.skip(field, position)?;
    reader.bits(field, width)
}

/// Octets that need not start on an octet boundary, so cannot be lent as a slice.
#[derive(Clone, Copy)]
pub struct Octets<'a>(pub(crate) Stretch<'a>);

impl<'a> Octets<'a> {
    pub(crate) const fn aligned(bytes: &'a [u8]) -> Self {
        Self(Stretch { unit: Unit::Bytes(bytes), position: 0, end: bytes.len() * 8 })
    }
}

impl Default for Octets<'_> {
    fn default() -> Self {
        Self::aligned(&[])
    }
}

impl Iterator for Octets<'_> {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        self.0.u8("octet").ok()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.0.bits_left() / 8;
        (len, Some(len))
    }
}

impl ExactSizeIterator for Octets<'_> {}

impl fmt::Debug for Octets<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DebugList(*self).fmt(f)
    }
}
