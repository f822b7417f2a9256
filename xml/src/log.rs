use alertwire_base::internal::Capped;
use alertwire_base::{Finding, Level};

use crate::position::Locator;

/// Findings with their offsets in the text, up to a limit.
#[derive(Debug)]
pub(crate) struct Log(Capped<(usize, Finding)>);

impl Log {
    pub(crate) const fn new(limit: usize) -> Self {
        Self(Capped::new(limit))
    }

    pub(crate) fn add(&mut self, offset: usize, level: Level, finding: impl FnOnce() -> Finding) {
        self.0.add(level, || (offset, finding()));
    }

    /// The findings in the order of the text, each with its place.
    pub(crate) fn locate<'a>(self, locator: impl FnOnce() -> Locator<'a>) -> Vec<Finding> {
        let remainder = self.0.remainder("xml.more-findings");
        let (mut entries, mut findings) = (self.0.kept, Vec::new());
        if !entries.is_empty() {
            entries.sort_by_key(|&(offset, _)| offset);
            let mut locator = locator();
            let placed = entries.into_iter().map(|(offset, it)| {
                let place = locator.place(offset, it.place().path());
                it.moved_to(place)
            });
            findings.extend(placed);
        }
        findings.extend(remainder);
        findings
    }
}
