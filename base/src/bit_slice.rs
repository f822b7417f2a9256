use bitvec::domain::Domain;
use bitvec::field::BitField;
use bitvec::order::Msb0;
use bitvec::slice::BitSlice;

use crate::read::{bits_to_boundary, check_width};
use crate::{BitRead, Error, LendBytes};

/// A `bitvec` slice in the order of the wire. `&Bits::from_slice(bytes)[3..]` starts at the fourth
/// bit of `bytes`.
pub type Bits = BitSlice<u8, Msb0>;

/// A [`BitRead`] over a `bitvec` slice, for input that starts or ends inside a byte.
///
/// Positions and byte boundaries count from its first bit. It can lend bytes only where those are
/// the byte boundaries of memory too.
#[derive(Clone, Debug)]
pub struct BitSliceReader<'a> {
    rest: &'a Bits,
    /// The position just past `rest`.
    end: usize,
}

impl<'a> BitSliceReader<'a> {
    /// Starts at the first of `bits`.
    pub fn new(bits: &'a Bits) -> Self {
        Self { rest: bits, end: bits.len() }
    }
}

impl BitRead for BitSliceReader<'_> {
    fn bit_position(&self) -> usize {
        self.end - self.rest.len()
    }

    fn bits_left(&self) -> usize {
        self.rest.len()
    }

    fn bits(&mut self, field: &'static str, width: u32) -> Result<u32, Error> {
        check_width(field, width)?;
        self.require(field, width as usize)?;
        let (head, rest) = self.rest.split_at(width as usize);
        self.rest = rest;
        Ok(if head.is_empty() { 0 } else { head.load_be() })
    }

    fn skip(&mut self, field: &'static str, width: usize) -> Result<(), Error> {
        self.require(field, width)?;
        self.rest = &self.rest[width..];
        Ok(())
    }
}

impl<'a> LendBytes<'a> for BitSliceReader<'a> {
    fn split(&mut self, field: &'static str, len: usize) -> Result<Self, Error> {
        let available = self.bytes_left();
        if len > available {
            return Err(Error::truncated(field, len, available).at(self.bit_position().div_ceil(8)));
        }
        let aligned = self.rest.get(bits_to_boundary(self)..).unwrap_or_default();
        let (head, rest) = aligned.split_at(len * 8);
        self.rest = rest;
        Ok(Self { rest: head, end: self.bit_position() })
    }

    fn bytes(&mut self, field: &'static str, len: usize) -> Result<&'a [u8], Error> {
        let part = self.split(field, len)?;
        match part.rest.domain() {
            Domain::Region { head: None, body, tail: None } => Ok(body),
            _ => Err(Error::invalid(field, "starts inside a byte of memory, so cannot be lent")
                .at(part.byte_position())),
        }
    }
}
