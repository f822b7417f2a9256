//! The part of a stream that is still needed.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE};

use crate::position::Position;

/// Offsets count code units from the start of the stream. UTF-16 is kept twice: as it came, and
/// with one byte for each unit, so that one scanner serves every encoding.
#[derive(Debug)]
pub(crate) struct Window {
    narrow: Vec<u8>,
    wide: Option<(&'static Encoding, Vec<u8>)>,
    start: u64,
    /// The position of the unit at the offset beside it.
    cursor: (u64, Position),
}

impl Window {
    pub(crate) fn new(wide: Option<&'static Encoding>) -> Self {
        let wide = wide.map(|encoding| (encoding, Vec::new()));
        Self { narrow: Vec::new(), wide, start: 0, cursor: (0, Position::START) }
    }

    pub(crate) fn wide_encoding(&self) -> Option<&'static Encoding> {
        self.wide.as_ref().map(|&(encoding, _)| encoding)
    }

    pub(crate) fn unit_bytes(&self) -> u64 {
        if self.wide.is_some() { 2 } else { 1 }
    }

    pub(crate) fn end(&self) -> u64 {
        self.start + self.narrow.len() as u64
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) {
        let Some((encoding, raw)) = &mut self.wide else {
            return self.narrow.extend_from_slice(bytes);
        };
        raw.extend_from_slice(bytes);
        let unit = if *encoding == UTF_16BE { u16::from_be_bytes } else { u16::from_le_bytes };
        let (pairs, _) = raw[self.narrow.len() * 2..].as_chunks();
        self.narrow.extend(pairs.iter().map(|&pair| match unit(pair) {
            ascii @ 0..=0x7F => ascii as u8,
            // Like a UTF-8 continuation byte, these take no column.
            0xFEFF | 0xDC00..=0xDFFF => 0xBF,
            _ => 0xC0,
        }));
    }

    pub(crate) fn units(&self, range: Range<u64>) -> &[u8] {
        &self.narrow[self.index(range.start)..self.index(range.end)]
    }

    pub(crate) fn from(&self, offset: u64) -> &[u8] {
        &self.narrow[self.index(offset)..]
    }

    /// The bytes as they came.
    pub(crate) fn raw(&self, range: Range<u64>) -> &[u8] {
        match &self.wide {
            Some((_, raw)) => &raw[self.index(range.start) * 2..self.index(range.end) * 2],
            None => self.units(range),
        }
    }

    /// The position of `offset`, which must not be before one that was asked for earlier.
    pub(crate) fn position(&mut self, offset: u64) -> Position {
        let (from, mut position) = self.cursor;
        if offset > from {
            position.advance(self.units(from..offset));
            self.cursor = (offset, position);
        }
        position
    }

    /// Lets go of what lies before `offset`, once that is worth the move.
    pub(crate) fn release(&mut self, offset: u64) {
        let count = self.index(offset);
        if count * 2 < self.narrow.len() {
            return;
        }
        self.position(offset);
        self.narrow.drain(..count);
        if let Some((_, raw)) = &mut self.wide {
            raw.drain(..count * 2);
        }
        self.start = offset;
    }

    fn index(&self, offset: u64) -> usize {
        (offset - self.start) as usize
    }
}
