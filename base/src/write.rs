use crate::{Error, ErrorKind};

/// A value with a wire form.
pub trait Encode {
    /// Appends the wire form to `writer`, or refuses what the standard forbids.
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error>;

    /// Writes the wire form at the start of `out` and returns it. If `out` is too small, the
    /// error gives the size needed.
    fn encode<'o>(&self, out: &'o mut [u8]) -> Result<&'o [u8], Error> {
        let mut writer = Writer::new(out);
        self.write(&mut writer)?;
        writer.finish()
    }

    /// The size of the wire form in bytes.
    fn encoded_len(&self) -> Result<usize, Error> {
        let mut writer = Writer::new(&mut []);
        self.write(&mut writer)?;
        Ok(writer.byte_len())
    }

    /// The wire form in a new vector.
    #[cfg(feature = "alloc")]
    fn encode_to_vec(&self) -> Result<alloc::vec::Vec<u8>, Error> {
        let mut out = alloc::vec![0; self.encoded_len()?];
        self.encode(&mut out)?;
        Ok(out)
    }
}

/// Writes big-endian fields into the caller's buffer, most significant bit first.
///
/// It goes on counting past the end of the buffer, so that [`finish`](Self::finish) can say how
/// much room the whole output needs.
#[derive(Debug)]
pub struct Writer<'a> {
    out: &'a mut [u8],
    bit_len: usize,
}

impl<'a> Writer<'a> {
    /// Starts at the first bit of `out`.
    pub const fn new(out: &'a mut [u8]) -> Self {
        Self { out, bit_len: 0 }
    }

    /// Bytes begun so far.
    pub const fn byte_len(&self) -> usize {
        self.bit_len.div_ceil(8)
    }

    /// Writes `value` in `width` bits, or refuses a value that would be cut.
    pub fn bits(
        &mut self,
        field: &'static str,
        width: u32,
        value: impl Into<u64>,
    ) -> Result<(), Error> {
        let value = value.into();
        let max = u64::MAX.checked_shl(width).map_or(u64::MAX, |high| !high);
        if value > max {
            return Err(Error::new(field, ErrorKind::TooLarge { value, max }).at(self.bit_len / 8));
        }
        for shift in (0..width).rev() {
            self.flag(value.checked_shr(shift).is_some_and(|high| high & 1 == 1));
        }
        Ok(())
    }

    /// Writes a count or length in `width` bits, or refuses one that would be cut.
    pub fn count(&mut self, field: &'static str, width: u32, count: usize) -> Result<(), Error> {
        self.bits(field, width, count as u64)
    }

    /// Writes one bit. The rest of a new byte is zero until it is written.
    pub fn flag(&mut self, set: bool) {
        let bit = self.bit_len % 8;
        if let Some(byte) = self.out.get_mut(self.bit_len / 8) {
            *byte = if bit == 0 { 0 } else { *byte } | u8::from(set) << (7 - bit);
        }
        self.bit_len += 1;
    }

    /// Writes `width` one bits, as ATSC and MPEG fill reserved fields.
    pub fn ones(&mut self, width: usize) {
        (0..width).for_each(|_| self.flag(true));
    }

    /// Writes `width` zero bits.
    pub fn zeros(&mut self, width: usize) {
        (0..width).for_each(|_| self.flag(false));
    }

    /// Writes 8 bits.
    pub fn u8(&mut self, value: u8) {
        self.bytes(&[value]);
    }

    /// Writes 16 bits.
    pub fn u16(&mut self, value: u16) {
        self.bytes(&value.to_be_bytes());
    }

    /// Writes 32 bits.
    pub fn u32(&mut self, value: u32) {
        self.bytes(&value.to_be_bytes());
    }

    /// Writes `bytes`, on a byte boundary or off one.
    pub fn bytes(&mut self, bytes: &[u8]) {
        if !self.bit_len.is_multiple_of(8) {
            for byte in bytes {
                (0..8).rev().for_each(|shift| self.flag(byte >> shift & 1 == 1));
            }
            return;
        }
        let start = self.bit_len / 8;
        if let Some(room) = self.out.get_mut(start..start + bytes.len()) {
            room.copy_from_slice(bytes);
        }
        self.bit_len += bytes.len() * 8;
    }

    /// The bytes written, or the size that they would have needed.
    pub fn finish(self) -> Result<&'a [u8], Error> {
        let (needed, available) = (self.byte_len(), self.out.len());
        let too_small = Error::new("output", ErrorKind::BufferTooSmall { needed, available });
        self.out.get(..needed).ok_or(too_small)
    }
}
