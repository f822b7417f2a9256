//! What was passed over, so that silence means that nothing was.

use std::collections::BTreeMap;

use super::reader::Sink;
use crate::show::count;
use crate::{Finding, Level};

/// A kind of thing that is passed over: its noun, and the words that follow that.
pub(super) type Kind = (&'static str, &'static str);

#[derive(Default)]
pub(super) struct Tally(BTreeMap<Kind, usize>);

impl Tally {
    pub(super) fn add(&mut self, kind: Kind, number: usize) {
        if number > 0 {
            *self.0.entry(kind).or_default() += number;
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(kind, number)| self.add(kind, number));
    }

    /// Gives one note for each kind, and returns whether there was any.
    pub(super) fn report(&mut self, sink: &mut dyn Sink) -> bool {
        let has_any = !self.0.is_empty();
        for ((noun, rest), number) in std::mem::take(&mut self.0) {
            let text = format!("passed over {} {rest}", count(number, noun));
            sink.note(Finding::with_text(Level::Note, "input.passed-over", "", text));
        }
        has_any
    }
}
