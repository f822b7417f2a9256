//! The traits that every binary layout is written against.

use crate::Error;

/// Reads big-endian fields, most significant bit first. Each read names its field for the error.
///
/// A layout is written once against this trait, and then serves any reader:
///
/// ```
/// use alertwire_base::{BitRead, Error, SliceReader};
///
/// fn version(reader: &mut impl BitRead) -> Result<(u32, bool), Error> {
///     reader.skip("reserved", 2)?;
///     Ok((reader.bits("version_number", 5)?, reader.flag("current_next_indicator")?))
/// }
///
/// assert_eq!(version(&mut SliceReader::new(&[0b11_00011_1]))?, (3, true));
/// # Ok::<(), Error>(())
/// ```
pub trait BitRead {
    /// Bits read so far.
    fn bit_position(&self) -> usize;

    /// Bits left.
    fn bits_left(&self) -> usize;

    /// Reads `width` bits, at most 32. A failed read consumes nothing.
    fn bits(&mut self, field: &'static str, width: u32) -> Result<u32, Error>;

    /// Passes over `width` bits.
    fn skip(&mut self, field: &'static str, width: usize) -> Result<(), Error>;

    /// Reads one bit.
    #[inline(always)]
    fn flag(&mut self, field: &'static str) -> Result<bool, Error> {
        Ok(self.bits(field, 1)? == 1)
    }

    /// Reads 8 bits.
    #[inline(always)]
    fn u8(&mut self, field: &'static str) -> Result<u8, Error> {
        Ok(self.bits(field, 8)? as u8)
    }

    /// Reads 16 bits.
    #[inline(always)]
    fn u16(&mut self, field: &'static str) -> Result<u16, Error> {
        Ok(self.bits(field, 16)? as u16)
    }

    /// Reads 32 bits.
    #[inline(always)]
    fn u32(&mut self, field: &'static str) -> Result<u32, Error> {
        self.bits(field, 32)
    }

    /// The offset of the byte that holds the next bit.
    #[inline(always)]
    fn byte_position(&self) -> usize {
        self.bit_position() / 8
    }

    /// The whole bytes that are left after the next byte boundary.
    #[inline(always)]
    fn bytes_left(&self) -> usize {
        self.bits_left().saturating_sub(bits_to_boundary(self)) / 8
    }

    /// Fails unless `width` more bits are there. Call it before a run of fields that stand or fall
    /// together: the error then gives the size of the run, and the fields need no further check.
    #[inline(always)]
    fn require(&self, field: &'static str, width: usize) -> Result<(), Error> {
        if width <= self.bits_left() { Ok(()) } else { Err(too_short(self, field, width)) }
    }
}

/// A [`BitRead`] over memory, which can lend whole bytes of it without a copy.
///
/// Each method starts at the next byte boundary. After an error the position is unspecified.
pub trait LendBytes<'a>: BitRead + Clone {
    /// Cuts off the next `len` bytes as a reader of their own, whose positions run on from these.
    fn split(&mut self, field: &'static str, len: usize) -> Result<Self, Error>;

    /// Lends the next `len` bytes.
    fn bytes(&mut self, field: &'static str, len: usize) -> Result<&'a [u8], Error>;

    /// Lends all the bytes that are left.
    #[inline(always)]
    fn remainder(&mut self, field: &'static str) -> Result<&'a [u8], Error> {
        self.bytes(field, self.bytes_left())
    }

    /// Lends the next `N` bytes.
    #[inline(always)]
    fn array<const N: usize>(&mut self, field: &'static str) -> Result<&'a [u8; N], Error> {
        let bytes = self.bytes(field, N)?;
        bytes.first_chunk().ok_or(Error::truncated(field, N, bytes.len()))
    }

    /// Reads a length field of `width` bits, and cuts off the bytes that it counts. If they are not
    /// there, the error blames the length field.
    #[inline(always)]
    fn split_counted(&mut self, length_field: &'static str, width: u32) -> Result<Self, Error> {
        let offset = self.byte_position();
        let len = self.bits(length_field, width)?;
        self.split(length_field, len as usize).map_err(|error| error.at(offset))
    }

    /// Like [`split_counted`](Self::split_counted), but lends the bytes.
    #[inline(always)]
    fn counted(&mut self, length_field: &'static str, width: u32) -> Result<&'a [u8], Error> {
        self.entries(length_field, width, 1)
    }

    /// Reads a count of `width` bits, and lends that many entries of `entry_len` bytes each. If
    /// they are not there, the error blames the count.
    #[inline(always)]
    fn entries(
        &mut self,
        count_field: &'static str,
        width: u32,
        entry_len: usize,
    ) -> Result<&'a [u8], Error> {
        let offset = self.byte_position();
        let len = entry_len.saturating_mul(self.bits(count_field, width)? as usize);
        self.bytes(count_field, len).map_err(|error| error.at(offset))
    }
}

#[inline(always)]
pub(crate) fn bits_to_boundary(reader: &(impl BitRead + ?Sized)) -> usize {
    reader.bit_position().wrapping_neg() % 8
}

/// The error for a field of `width` bits that runs past the end.
#[inline(always)]
pub(crate) fn too_short(
    reader: &(impl BitRead + ?Sized),
    field: &'static str,
    width: usize,
) -> Error {
    let bits_used = reader.bit_position() % 8;
    let needed = width.saturating_add(bits_used).div_ceil(8);
    Error::truncated(field, needed, (bits_used + reader.bits_left()) / 8).at(reader.byte_position())
}

/// Fails unless `width` bits fit in a `u32`.
#[inline(always)]
pub(crate) const fn check_width(field: &'static str, width: u32) -> Result<(), Error> {
    if width > u32::BITS {
        return Err(Error::unexpected(field, "a width of at most 32 bits", width as u64));
    }
    Ok(())
}
