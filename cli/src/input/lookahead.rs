use std::io::{self, Read};

/// A reader that can be looked into. It waits for no more bytes than are asked for, so a live pipe
/// is never held up.
pub(super) struct Lookahead {
    reader: Box<dyn Read>,
    buffer: Vec<u8>,
    start: usize,
}

impl Lookahead {
    pub(super) fn new(reader: Box<dyn Read>) -> Self {
        Self { reader, buffer: Vec::new(), start: 0 }
    }

    pub(super) fn held(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Reads until `len` bytes are held. Returns false if the input ends first.
    pub(super) fn fill(&mut self, len: usize) -> io::Result<bool> {
        while self.held().len() < len {
            self.buffer.drain(..std::mem::take(&mut self.start));
            let mut piece = [0; 64 << 10];
            match self.reader.read(&mut piece) {
                Ok(0) => return Ok(false),
                Ok(count) => self.buffer.extend_from_slice(&piece[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }

    /// Takes `len` bytes, or as many as are held.
    pub(super) fn advance(&mut self, len: usize) -> &[u8] {
        let start = self.start;
        self.start += len.min(self.held().len());
        &self.buffer[start..self.start]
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
