use core::fmt;

use alertwire_base::internal::DebugList;
use alertwire_base::{BitRead, Error, SliceReader};

/// Octets that need not start on an octet boundary, so cannot be lent as a slice.
#[derive(Clone, Copy, Default)]
pub struct Octets<'a> {
    /// Starts with the byte that holds the first bit.
    bytes: &'a [u8],
    shift: u8,
    len: usize,
}

impl<'a> Octets<'a> {
    pub(crate) const fn aligned(bytes: &'a [u8]) -> Self {
        Self { bytes, shift: 0, len: bytes.len() }
    }

    /// Takes `len` octets from a reader over `unit`. An error blames `field`, at `offset`.
    pub(crate) fn read(
        reader: &mut SliceReader<'_>,
        unit: &'a [u8],
        len: usize,
        field: &'static str,
        offset: usize,
    ) -> Result<Self, Error> {
        let (start, available) = (reader.bit_position(), reader.bits_left() / 8);
        reader
            .skip(field, len * 8)
            .map_err(|_| Error::truncated(field, len, available).at(offset))?;
        Ok(Self { bytes: unit.get(start / 8..).unwrap_or_default(), shift: (start % 8) as u8, len })
    }
}

impl Iterator for Octets<'_> {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        self.len = self.len.checked_sub(1)?;
        let (&first, rest) = self.bytes.split_first()?;
        self.bytes = rest;
        Some(
            (u16::from_be_bytes([first, rest.first().copied().unwrap_or(0)]) << self.shift >> 8)
                as u8,
        )
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl ExactSizeIterator for Octets<'_> {}

impl fmt::Debug for Octets<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DebugList(*self).fmt(f)
    }
}
