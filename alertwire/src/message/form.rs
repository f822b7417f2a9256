//! What each format has to say of its messages.

use std::borrow::Cow;
use std::ops::Range;

use serde::Serialize;

use crate::Finding;
use crate::cap::{Document, Profile};
use crate::show::{Feature, Page};

pub(super) trait Form {
    fn json(&self) -> impl Serialize;

    /// The warning first, then the fields.
    fn describe(&self, page: &mut Page<'_>);

    /// A few words that tell it from others in its file.
    fn label(&self) -> String;

    fn features(&self, _languages: &[String], _take: &mut dyn FnMut(Feature)) {}

    /// The XML documents in it.
    fn documents(&self) -> Vec<Cow<'_, [u8]>> {
        Vec::new()
    }

    /// Adds the findings of the documents in it: those of `profile`, or with none the reader's.
    fn review<'s>(&'s self, _profile: Option<Profile>, _review: &mut Review<'s>) {}

    /// Whether one of its findings means that a part of it could not be read.
    fn is_loss(&self, _finding: &Finding) -> bool {
        false
    }
}

/// Findings, and the alerts whose text they point into.
#[derive(Debug)]
pub(super) struct Review<'a> {
    pub(super) findings: Vec<Finding>,
    /// Each alert, after the indexes of its findings. They are in order.
    pub(super) sources: Vec<(Range<usize>, &'a Document<'a>)>,
}

impl<'a> Review<'a> {
    pub(super) const fn new(findings: Vec<Finding>) -> Self {
        Self { findings, sources: Vec::new() }
    }

    /// The line of XML that a finding is on, and the index in it of the character meant.
    pub(super) fn source_line(&self, index: usize) -> Option<(&'a str, usize)> {
        let at = self.sources.partition_point(|(indexes, _)| indexes.end <= index);
        let (_, document) = self.sources.get(at).filter(|(indexes, _)| indexes.contains(&index))?;
        document.source_line(&self.findings[index])
    }
}
