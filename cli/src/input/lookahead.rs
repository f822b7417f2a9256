use std::io::{self, Read};
use std::ops::Range;

/// The most that one read asks for.
const PIECE_LEN: usize = 64 << 10;

/// A reader that can be looked into. It waits for no more bytes than are asked for, so a live pipe
/// is never held up.
pub(super) struct Lookahead {
    reader: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The part of `buffer` that has been read and not yet taken.
    held: Range<usize>,
}

impl Lookahead {
    pub(super) fn new(reader: Box<dyn Read>) -> Self {
        Self { reader, buffer: Vec::new(), held: 0..0 }
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.buffer[self.held.clone()]
    }

    /// Reads until `len` bytes are held. Returns false if the input ends first.
    pub(super) fn fill(&mut self, len: usize) -> io::Result<bool> {
        while self.held.len() < len {
            if self.held.start > 0 {
                self.buffer.copy_within(self.held.clone(), 0);
                self.held = 0..self.held.len();
            }
            let room = self.held.end..self.held.end + PIECE_LEN;
            self.buffer.resize(self.buffer.len().max(room.end), 0);
            match self.reader.read(&mut self.buffer[room]) {
                Ok(0) => return Ok(false),
                Ok(count) => self.held.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }

    /// Takes `len` bytes, or as many as are held.
    pub(super) fn advance(&mut self, len: usize) -> &[u8] {
        let start = self.held.start;
        self.held.start += len.min(self.held.len());
        &self.buffer[start..self.held.start]
    }
}

impl Read for Lookahead {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.fill(1)?;
        let bytes = self.advance(out.len());
        out[..bytes.len()].copy_from_slice(bytes);
        Ok(bytes.len())
    }
}
