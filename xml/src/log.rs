use alertwire_base::{Finding, Level};

use crate::position::Locator;

/// Findings with their offsets in the text, up to a limit.
#[derive(Debug)]
pub(crate) struct Log {
    entries: Vec<(usize, Finding)>,
    limit: usize,
    left_out: usize,
    worst_left_out: Level,
}

impl Log {
    pub(crate) const fn new(limit: usize) -> Self {
        Self { entries: Vec::new(), limit, left_out: 0, worst_left_out: Level::Note }
    }

    /// `finding` is not called once the log is full, so a flood costs no formatting.
    #[cold]
    pub(crate) fn add(&mut self, offset: usize, level: Level, finding: impl FnOnce() -> Finding) {
        if self.entries.len() < self.limit {
            self.entries.push((offset, finding()));
        } else {
            self.left_out += 1;
            self.worst_left_out = self.worst_left_out.max(level);
        }
    }

    /// The findings in the order of the text, each with its place.
    pub(crate) fn locate<'a>(mut self, locator: impl FnOnce() -> Locator<'a>) -> Vec<Finding> {
        let mut findings = Vec::new();
        if !self.entries.is_empty() {
            self.entries.sort_by_key(|&(offset, _)| offset);
            let mut locator = locator();
            let entries = self.entries.into_iter();
            findings.extend(entries.map(|(offset, it)| it.moved_to(locator.place(offset))));
        }
        if self.left_out > 0 {
            let (count, limit) = (self.left_out, self.limit);
            let text = format!("{count} more were left out, past the findings limit of {limit}");
            findings.push(Finding::with_text(self.worst_left_out, "xml.more-findings", "", text));
        }
        findings
    }
}
