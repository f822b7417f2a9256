use std::borrow::Cow;
use std::ops::Range;

use alertwire_base::{Finding, Limits, WithFindings};
use alertwire_xml::{Error, Fragment, Source};

use crate::read::read;
use crate::{Alert, Profile, check};

/// An alert that was read, with its findings and the bytes that it came from.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    alert: Alert<'a>,
    findings: Vec<Finding>,
    signatures: Vec<Range<usize>>,
    source: Source<'a>,
    origin: Origin<'a>,
}

#[derive(Clone, Debug)]
enum Origin<'a> {
    Whole(&'a [u8]),
    Stream(Box<Fragment<'a>>),
}

/// An XML signature on an alert. **It has not been verified**, and says nothing about who sent
/// the alert until it is. Give [`Document::standalone`] to an XML-DSig verifier for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature<'d>(&'d str);

impl<'d> Signature<'d> {
    /// The `Signature` element as it was written.
    pub const fn unverified_xml(&self) -> &'d str {
        self.0
    }
}

impl<'a> Document<'a> {
    /// Reads a document whose root is an alert. For feeds, see [`Stream`](crate::Stream).
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, &Limits::DEFAULT)
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: &Limits) -> Result<Self, Error> {
        Self::from_source(Source::decode(bytes, limits)?, Origin::Whole(bytes))
    }

    pub(crate) fn from_fragment(fragment: Fragment<'a>) -> Result<Self, Error> {
        Self::from_source(fragment.source()?, Origin::Stream(Box::new(fragment)))
    }

    fn from_source(source: Source<'a>, origin: Origin<'a>) -> Result<Self, Error> {
        let WithFindings { value: (alert, signatures), findings } = source
            .read_detached(read, |xml| {
                read(xml).map(|(alert, signatures)| (alert.into_owned(), signatures))
            })?;
        Ok(Self { alert, findings, signatures, source, origin })
    }

    /// The alert.
    pub const fn alert(&self) -> &Alert<'a> {
        &self.alert
    }

    /// The alert alone. [`Alert::into_owned`] detaches it from the input.
    pub fn into_alert(self) -> Alert<'a> {
        self.alert
    }

    /// What the reader had to put up with, in the order of the text.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Everything that `profile` has against the alert, the reader's findings included.
    pub fn check(&self, profile: Profile) -> Vec<Finding> {
        check::document(self, &self.source, profile)
    }

    /// The alert's signatures, none of which has been verified.
    pub fn signatures(&self) -> impl ExactSizeIterator<Item = Signature<'_>> {
        self.signatures.iter().map(|range| Signature(&self.source.text()[range.clone()]))
    }

    /// The bytes that the alert was read from, unchanged.
    pub fn bytes(&self) -> &'a [u8] {
        match &self.origin {
            Origin::Whole(bytes) => bytes,
            Origin::Stream(fragment) => fragment.bytes(),
        }
    }

    /// Where [`bytes`](Self::bytes) lie in the input.
    pub fn range(&self) -> Range<u64> {
        match &self.origin {
            Origin::Whole(bytes) => 0..bytes.len() as u64,
            Origin::Stream(fragment) => fragment.range(),
        }
    }

    /// The alert as a document of its own, to pass on with its signature intact. That is
    /// [`bytes`](Self::bytes), unless it relies on its feed's encoding or namespace declarations.
    pub fn standalone(&self) -> Cow<'a, [u8]> {
        match &self.origin {
            Origin::Whole(bytes) => Cow::Borrowed(bytes),
            Origin::Stream(fragment) => {
                fragment.standalone().unwrap_or(Cow::Borrowed(fragment.bytes()))
            }
        }
    }

    /// The text of the line that a finding is on, and the index in it of the character meant.
    pub fn source_line(&self, finding: &Finding) -> Option<(&str, usize)> {
        let (line, column) = finding.place().line_column()?;
        let (text, first_column) = self.source.line(line)?;
        Some((text, column.checked_sub(first_column)?))
    }
}
