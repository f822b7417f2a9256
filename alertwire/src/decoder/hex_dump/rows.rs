//! The rows of a dump with offsets.

use anyhow::ensure;

/// Checks that rows follow on from one another, and puts back those that a `*` stands for.
pub(super) struct Rows {
    /// The offset that the next row is to have.
    pub(super) end: usize,
    last: Vec<u8>,
    /// The length of a full row.
    width: usize,
    pub(super) after_ditto: bool,
    /// Bytes are missing, so the rest cannot be cut into units.
    pub(super) is_broken: bool,
}

impl Rows {
    pub(super) const fn starting_at(offset: usize) -> Self {
        Self { end: offset, last: Vec::new(), width: 0, after_ditto: false, is_broken: false }
    }

    /// The bytes that a row adds, at most about `limit`, and whether it is a short last row.
    pub(super) fn add(
        &mut self,
        offset: usize,
        row: Vec<u8>,
        limit: usize,
    ) -> anyhow::Result<(Vec<u8>, bool)> {
        let (start, gap) = (self.end, offset.saturating_sub(self.end));
        let earlier = std::mem::replace(&mut self.last, row);
        let may_repeat = std::mem::take(&mut self.after_ditto)
            && earlier.len() == self.width
            && gap.checked_rem(self.width) == Some(0);
        self.width = self.width.max(self.last.len());
        self.end = offset.saturating_add(self.last.len());
        if std::mem::replace(&mut self.is_broken, true) {
            return Ok((Vec::new(), true));
        }
        ensure!(
            gap == 0 || may_repeat,
            "the dump's bytes from offset {start:#x} to {offset:#x} are missing or not hex"
        );
        ensure!(
            gap <= limit,
            "exceeds the dump length limit of {limit}; give the raw file instead"
        );
        self.is_broken = false;
        let repeats = earlier.iter().cycle().take(gap);
        Ok((repeats.chain(&self.last).copied().collect(), self.last.len() < self.width))
    }
}
