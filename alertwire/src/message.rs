//! A decoded message of any format: its typed content, its check, its JSON, its areas and its text.

pub(crate) mod a344;
mod aeat;
mod cap;
pub(crate) mod cdma;
mod cell;
mod content;
pub(crate) mod eas_plus;
pub(crate) mod eat_mh;
pub(crate) mod etws;
mod fdt;
pub(crate) mod fic;
mod form;
mod lls;
pub(crate) mod nws;
mod osn;
mod report;
mod same;
mod scte18;
pub(crate) mod wac;
pub(crate) mod watermark;

use std::borrow::Cow;

pub use self::a344::ApplicationMessage;
pub use self::content::Content;
use self::content::with_form;
pub use self::eas_plus::EasPlusMessage;
pub use self::eat_mh::{EatRecord, EatTable};
pub use self::etws::EtwsNotification;
use self::form::{Form, Review};
pub use self::lls::LlsTable;
pub use self::nws::NwsProduct;
pub use self::report::Report;
pub use self::same::SameHeader;
pub use self::watermark::WatermarkMessage;
use crate::Finding;
use crate::cap::Profile;
use crate::format::Format;
use crate::origin::Origin;
use crate::show::{Feature, JsonLine, Page, Text};

/// One message, as a [`Decoder`](crate::Decoder) gives it.
#[derive(Debug)]
pub struct Message<'a> {
    format: Format,
    origin: Origin,
    content: Content<'a>,
    findings: Vec<Finding>,
    /// How many of `findings` are the unit's own. The rest are those of the CAP alerts in it.
    own_findings: usize,
}

impl<'a> Message<'a> {
    pub(crate) fn new(
        format: Format,
        origin: Origin,
        content: Content<'a>,
        findings: Vec<Finding>,
    ) -> Self {
        let own_findings = findings.len();
        let mut review = Review::new(findings);
        with_form!(&content, form => form.review(None, &mut review));
        let findings = review.findings;
        Self { format, origin, content, findings, own_findings }
    }

    /// Its format. That of a container, such as a capture, is never given.
    pub const fn format(&self) -> Format {
        self.format
    }

    /// Where it was found. For a message of several units, that is the last of them.
    pub const fn origin(&self) -> Origin {
        self.origin
    }

    /// What it says, in the types of its codec.
    pub const fn content(&self) -> &Content<'a> {
        &self.content
    }

    /// What the reader had to put up with.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Those of its findings that mean that a part of it could not be read.
    pub fn losses(&self) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(|finding| with_form!(&self.content, form => form.is_loss(finding)))
    }

    /// Everything that `profile` has against it, the reader's findings included.
    pub fn check(&self, profile: Profile) -> Report<'_> {
        let mut review = Review::new(self.findings[..self.own_findings].to_vec());
        with_form!(&self.content, form => form.review(Some(profile), &mut review));
        Report::new(self.format, self.origin, &self.content, review)
    }

    /// A few words that tell it from others in its file.
    pub fn label(&self) -> String {
        with_form!(&self.content, form => form.label())
    }

    /// Its line of JSON, which the encoder takes back.
    pub fn json(&self) -> JsonLine<'_, &Content<'a>> {
        JsonLine::new(
            Some(self.format),
            &self.content,
            (&self.findings[..]).into(),
            self.origin.time,
        )
    }

    /// The warning, then its fields, then its findings. With no `languages`, every text is given.
    pub fn text(&self, languages: &[String]) -> Text {
        let mut page = Page::new(languages);
        with_form!(&self.content, form => form.describe(&mut page));
        page.optional("Captured", self.origin.time).gap();
        self.findings.iter().for_each(|finding| page.finding(finding, None));
        page.finish()
    }

    /// Gives its areas one at a time. With no `languages`, those of every text are given.
    pub fn geojson(&self, languages: &[String], mut take: impl FnMut(Feature)) {
        let take = &mut |feature: Feature| take(feature.in_format(self.format));
        with_form!(&self.content, form => form.features(languages, take));
    }

    /// The XML documents that it carries, byte for byte.
    pub fn documents(&self) -> Vec<Cow<'_, [u8]>> {
        with_form!(&self.content, form => form.documents())
    }
}
