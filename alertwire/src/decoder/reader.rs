//! What cuts a file into units: the sections, pages, lines or documents of one format.

use crate::format::Format;
use crate::origin::{Origin, Spot};
use crate::{Finding, Level};

/// More than any binary unit takes.
pub(super) const LONGEST_UNIT: usize = 128 << 10;

pub(super) struct Unit<'a> {
    pub(super) format: Format,
    pub(super) bytes: &'a [u8],
    pub(super) origin: Origin,
}

/// Takes what a file holds.
pub(super) trait Sink {
    fn unit(&mut self, unit: Unit<'_>);

    /// A part of the file could not be read. The rest follows.
    fn refuse(&mut self, spot: Spot, error: anyhow::Error);

    /// Something to know of the file as a whole.
    fn note(&mut self, finding: Finding);

    /// A capture or stream was read to its end, and had no unit.
    fn nothing_found(&mut self, text: String) {
        self.note(Finding::with_text(Level::Note, "input.nothing-found", "", text));
    }
}

pub(super) trait Reader: Send + Sync {
    /// Gives the units that `bytes` start with, and returns how many bytes it has used. The rest come
    /// again, with more after them. With `is_end` there are no more. An error ends the file.
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize>;
}

/// Keeps what a reader has yet to use from one piece to the next.
pub(super) struct Buffered<R: ?Sized> {
    held: Vec<u8>,
    pub(super) reader: R,
}

impl<R> Buffered<R> {
    pub(super) const fn new(reader: R) -> Self {
        Self { held: Vec::new(), reader }
    }
}

impl<R: Reader + ?Sized> Buffered<R> {
    pub(super) fn push(&mut self, mut piece: &[u8], sink: &mut dyn Sink) -> anyhow::Result<()> {
        // Only enough is copied to finish the unit that is held. The rest is read where it lies.
        const LEAST_STEP: usize = 2048;
        while !self.held.is_empty() && !piece.is_empty() {
            let held_len = self.held.len();
            let step = piece.len().min(held_len.max(LEAST_STEP));
            self.held.extend_from_slice(&piece[..step]);
            let used = self.reader.read(&self.held, false, sink)?;
            if let Some(used_of_piece) = used.checked_sub(held_len) {
                self.held.clear();
                piece = &piece[used_of_piece..];
            } else {
                self.held.drain(..used);
                piece = &piece[step..];
            }
        }
        if !piece.is_empty() {
            let used = self.reader.read(piece, false, sink)?;
            self.held.extend_from_slice(&piece[used..]);
        }
        Ok(())
    }

    pub(super) fn end(&mut self, sink: &mut dyn Sink) -> anyhow::Result<()> {
        self.reader.read(&std::mem::take(&mut self.held), true, sink).map(drop)
    }
}
