use crate::Error;

/// Reads big-endian fields, most significant bit first. Each read names its field for the error.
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
    #[inline]
    fn flag(&mut self, field: &'static str) -> Result<bool, Error> {
        Ok(self.bits(field, 1)? == 1)
    }

    /// Reads 8 bits.
    #[inline]
    fn u8(&mut self, field: &'static str) -> Result<u8, Error> {
        Ok(self.bits(field, 8)? as u8)
    }

    /// Reads 16 bits.
    #[inline]
    fn u16(&mut self, field: &'static str) -> Result<u16, Error> {
        Ok(self.bits(field, 16)? as u16)
    }

    /// Reads 32 bits.
    #[inline]
    fn u32(&mut self, field: &'static str) -> Result<u32, Error> {
        self.bits(field, 32)
    }
}

/// Fails unless `width` more bits are there.
#[inline]
pub(crate) fn require(
    reader: &impl BitRead,
    field: &'static str,
    width: usize,
) -> Result<(), Error> {
    if width <= reader.bits_left() {
        return Ok(());
    }
    let (byte, bit) = (reader.bit_position() / 8, reader.bit_position() % 8);
    let needed = width.saturating_add(bit).div_ceil(8);
    Err(Error::truncated(field, needed, (bit + reader.bits_left()) / 8).at(byte))
}

/// Fails unless `width` more bits are there and fit in a `u32`.
#[inline]
pub(crate) fn require_word(
    reader: &impl BitRead,
    field: &'static str,
    width: u32,
) -> Result<(), Error> {
    if width > u32::BITS {
        return Err(Error::unexpected(field, "a width of at most 32 bits", width.into()));
    }
    require(reader, field, width as usize)
}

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
    #[inline]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self::at(bytes, 0)
    }

    /// Reads `bytes` that lie `offset` bytes into a larger unit, so that errors point into that.
    #[inline]
    pub const fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self { rest: bytes, end: offset.saturating_add(bytes.len()), bits_used: 0 }
    }

    /// The offset of the byte that holds the next bit.
    #[inline]
    pub const fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    /// The whole bytes that are left.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        if self.bits_used == 0 { self.rest } else { self.rest.get(1..).unwrap_or_default() }
    }

    /// Reads `N` bytes.
    #[inline]
    pub fn array<const N: usize>(&mut self, field: &'static str) -> Result<&'a [u8; N], Error> {
        let (head, rest) = self.rest().split_first_chunk().ok_or_else(|| self.short(field, N))?;
        (self.rest, self.bits_used) = (rest, 0);
        Ok(head)
    }

    /// Reads `len` bytes.
    #[inline]
    pub fn bytes(&mut self, field: &'static str, len: usize) -> Result<&'a [u8], Error> {
        let (head, rest) =
            self.rest().split_at_checked(len).ok_or_else(|| self.short(field, len))?;
        (self.rest, self.bits_used) = (rest, 0);
        Ok(head)
    }

    /// Reads a length field of `width` bits and then the bytes that it counts. If they are not
    /// there, the error blames the length field.
    #[inline]
    pub fn counted(&mut self, length_field: &'static str, width: u32) -> Result<&'a [u8], Error> {
        let offset = self.offset();
        let len = self.bits(length_field, width)?;
        self.bytes(length_field, len as usize).map_err(|error| error.at(offset))
    }

    #[inline]
    fn short(&self, field: &'static str, needed: usize) -> Error {
        let available = self.rest().len();
        Error::truncated(field, needed, available).at(self.end - available)
    }

    #[inline]
    fn advance(&mut self, width: usize) {
        let bits = usize::from(self.bits_used) + width;
        self.rest = self.rest.get(bits / 8..).unwrap_or_default();
        self.bits_used = (bits % 8) as u8;
    }
}

impl BitRead for SliceReader<'_> {
    #[inline]
    fn bit_position(&self) -> usize {
        self.offset().saturating_mul(8) | usize::from(self.bits_used)
    }

    #[inline]
    fn bits_left(&self) -> usize {
        self.rest.len().saturating_mul(8) - usize::from(self.bits_used)
    }

    #[inline]
    fn bits(&mut self, field: &'static str, width: u32) -> Result<u32, Error> {
        require_word(self, field, width)?;
        let span = u32::from(self.bits_used) + width;
        let bytes = self.rest.iter().take(span.div_ceil(8) as usize);
        let window = bytes.fold(0u64, |window, &byte| window << 8 | u64::from(byte));
        self.advance(width as usize);
        Ok((window >> (span.wrapping_neg() % 8) & ((1 << width) - 1)) as u32)
    }

    #[inline]
    fn skip(&mut self, field: &'static str, width: usize) -> Result<(), Error> {
        require(self, field, width)?;
        self.advance(width);
        Ok(())
    }
}
