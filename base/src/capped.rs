use alloc::format;
use alloc::vec::Vec;

use crate::{Finding, Level};

/// Findings up to a limit, and a count of the rest.
#[derive(Debug)]
pub struct Capped<T> {
    /// The findings, each with what its collector needs to place it.
    pub kept: Vec<T>,
    limit: usize,
    left_out: usize,
    worst_left_out: Level,
}

impl<T> Capped<T> {
    /// Keeps `limit` findings.
    pub const fn new(limit: usize) -> Self {
        Self { kept: Vec::new(), limit, left_out: 0, worst_left_out: Level::Note }
    }

    /// `finding` is not called once the limit is reached, so a flood costs no formatting.
    #[cold]
    pub fn add(&mut self, level: Level, finding: impl FnOnce() -> T) {
        if self.kept.len() < self.limit {
            self.kept.push(finding());
        } else {
            self.left_out += 1;
            self.worst_left_out = self.worst_left_out.max(level);
        }
    }

    /// The finding that stands for those left out, at the level of the worst of them.
    #[inline]
    pub fn remainder(&self, code: &'static str) -> Option<Finding> {
        let Self { left_out, limit, worst_left_out, .. } = *self;
        (left_out > 0).then(|| {
            let text = format!("{left_out} more were left out, past the findings limit of {limit}");
            Finding::with_text(worst_left_out, code, "", text)
        })
    }
}
