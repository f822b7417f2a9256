use super::content::{Content, with_form};
use super::form::{Form, Review};
use crate::format::Format;
use crate::origin::Origin;
use crate::show::{JsonLine, Page, Text, count, joined};
use crate::{Finding, Level};

/// What a check found in one message.
#[derive(Debug)]
pub struct Report<'a> {
    format: Format,
    origin: Origin,
    content: &'a Content<'a>,
    review: Review<'a>,
}

impl<'a> Report<'a> {
    pub(super) const fn new(
        format: Format,
        origin: Origin,
        content: &'a Content<'a>,
        review: Review<'a>,
    ) -> Self {
        Self { format, origin, content, review }
    }

    /// All that was found.
    pub fn findings(&self) -> &[Finding] {
        &self.review.findings
    }

    /// Whether any finding is an error.
    pub fn has_error(&self) -> bool {
        self.tally(Level::Error).is_some()
    }

    /// The message's line of JSON, with these findings.
    pub fn json(&self) -> JsonLine<'_, &Content<'a>> {
        JsonLine::new(Some(self.format), self.content, self.findings().into(), self.origin.time)
    }

    /// A verdict on the message of `file`, then each finding with the line of XML that it is on.
    pub fn text(&self, file: &str) -> Text {
        let errors = self.tally(Level::Error).unwrap_or_else(|| "ok".to_owned());
        let tallies = [Some(errors), self.tally(Level::Warning), self.tally(Level::Note)];
        let verdict = joined(tallies.iter().flatten(), ", ");
        let label = with_form!(self.content, form => form.label());
        let mut page = Page::new(&[]);
        page.line(format_args!("{file}{}: {label}: {verdict}", self.origin.spot));
        for (index, finding) in self.findings().iter().enumerate() {
            page.finding(finding, self.review.source_line(index));
        }
        if self.findings().is_empty() { page.finish() } else { page.finish_block() }
    }

    fn tally(&self, level: Level) -> Option<String> {
        let number = self.findings().iter().filter(|finding| finding.level() == level).count();
        (number > 0).then(|| count(number, &level.to_string()))
    }
}
