use bitvec::field::BitField;
use bitvec::order::Msb0;
use bitvec::slice::BitSlice;

use crate::read::{require, require_word};
use crate::{BitRead, Error};

/// A [`BitRead`] over a `bitvec` slice, for input that starts or ends inside a byte.
#[derive(Clone, Debug)]
pub struct BitSliceReader<'a> {
    rest: &'a BitSlice<u8, Msb0>,
    len: usize,
}

impl<'a> BitSliceReader<'a> {
    /// Starts at the first of `bits`.
    pub fn new(bits: &'a BitSlice<u8, Msb0>) -> Self {
        Self { rest: bits, len: bits.len() }
    }
}

impl BitRead for BitSliceReader<'_> {
    fn bit_position(&self) -> usize {
        self.len - self.rest.len()
    }

    fn bits_left(&self) -> usize {
        self.rest.len()
    }

    fn bits(&mut self, field: &'static str, width: u32) -> Result<u32, Error> {
        require_word(self, field, width)?;
        let (head, rest) = self.rest.split_at(width as usize);
        self.rest = rest;
        Ok(if head.is_empty() { 0 } else { head.load_be() })
    }

    fn skip(&mut self, field: &'static str, width: usize) -> Result<(), Error> {
        require(self, field, width)?;
        self.rest = &self.rest[width..];
        Ok(())
    }
}
