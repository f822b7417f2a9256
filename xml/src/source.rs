use std::borrow::Cow;
use std::sync::OnceLock;

use alertwire_base::{Finding, Limits, WithFindings};
use encoding_rs::Encoding;

use crate::encoding::decode;
use crate::log::Log;
use crate::namespaces::Inherited;
use crate::position::{Locator, Position};
use crate::{Error, Reader};

/// What an element that was cut from a larger document takes from it.
#[derive(Clone, Debug)]
pub(crate) struct Surroundings {
    pub(crate) origin: Position,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) namespaces: Inherited,
}

impl Surroundings {
    const NONE: Self = Self { origin: Position::START, encoding: None, namespaces: None };
}

/// The text of one document, ready to be read.
///
/// Reading is forgiving. What is not well formed but can be understood gives a finding. No DTD is
/// processed and nothing external is opened.
///
/// ```
/// use alertwire_base::Limits;
/// use alertwire_xml::Source;
///
/// let source = Source::decode(b"<note>\n<to>Tom & Co</to></note>", &Limits::DEFAULT)?;
/// let read = source.read(|reader| {
///     reader.root()?;
///     let mut texts = Vec::new();
///     while reader.child()?.is_some() {
///         texts.push(reader.text()?.into_owned());
///     }
///     Ok(texts)
/// })?;
/// assert_eq!(read.value, ["Tom & Co"]);
/// assert_eq!(read.findings[0].place().to_string(), "line 2, column 9, /note/to");
/// # Ok::<(), alertwire_xml::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source<'a> {
    text: Cow<'a, str>,
    encoding_finding: Option<Box<Finding>>,
    surroundings: Surroundings,
    limits: Limits,
    line_starts: OnceLock<Vec<usize>>,
}

impl<'a> Source<'a> {
    /// Decodes `bytes`. UTF-8 is borrowed.
    pub fn decode(bytes: &'a [u8], limits: &Limits) -> Result<Self, Error> {
        Self::within(bytes, Surroundings::NONE, limits)
    }

    pub(crate) fn within(
        bytes: &'a [u8],
        surroundings: Surroundings,
        limits: &Limits,
    ) -> Result<Self, Error> {
        if bytes.len() > limits.document_bytes {
            let error = Error::limit(0, "document_bytes", limits.document_bytes);
            return Err(error.moved_to(surroundings.origin.place(String::new())));
        }
        let decoded = decode(bytes, surroundings.encoding)?;
        let encoding_finding = decoded.finding.map(Box::new);
        Ok(Self {
            text: decoded.text,
            encoding_finding,
            surroundings,
            limits: *limits,
            line_starts: OnceLock::new(),
        })
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line of the input with that number, if it is part of this document, and the column at
    /// which it starts.
    pub fn line(&self, number: usize) -> Option<(&str, usize)> {
        let (first_line, first_column) = self.surroundings.origin.line_column();
        let starts = self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = || {
                memchr::memchr2_iter(b'\n', b'\r', bytes)
                    .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
            };
            let mut starts = Vec::with_capacity(ends().count() + 2);
            starts.extend([0].into_iter().chain(ends().map(|at| at + 1)).chain([bytes.len()]));
            starts
        });
        let &[start, end] = starts.get(number.checked_sub(first_line)?..)?.first_chunk()?;
        let line = self.text[start..end].trim_end_matches(['\n', '\r']);
        Some((line, if number == first_line { first_column } else { 1 }))
    }

    /// Reads the document with `read`, and gives every finding and error its place.
    pub fn read<'s, T>(
        &'s self,
        read: impl FnOnce(&mut Reader<'s>) -> Result<T, Error>,
    ) -> Result<WithFindings<T>, Error> {
        self.read_text(&self.text, read)
    }

    /// Like [`read`](Self::read), for a value that is to outlive this source. `borrowing` is used
    /// when the text is the caller's own bytes, and `owning` when it had to be transcoded.
    pub fn read_detached<T>(
        &self,
        borrowing: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
        owning: impl FnOnce(&mut Reader<'_>) -> Result<T, Error>,
    ) -> Result<WithFindings<T>, Error> {
        match &self.text {
            Cow::Borrowed(text) => self.read_text(text, borrowing),
            Cow::Owned(text) => self.read_text(text, owning),
        }
    }

    /// Places findings that a later pass made, each at its offset in the text.
    pub fn locate(&self, findings: impl IntoIterator<Item = (usize, Finding)>) -> Vec<Finding> {
        let mut log = Log::new(self.limits.findings);
        for (offset, finding) in findings {
            log.add(offset, finding.level(), || finding);
        }
        log.locate(|| self.locator())
    }

    fn read_text<'t, T>(
        &self,
        text: &'t str,
        read: impl FnOnce(&mut Reader<'t>) -> Result<T, Error>,
    ) -> Result<WithFindings<T>, Error> {
        let mut log = Log::new(self.limits.findings);
        if let Some(finding) = &self.encoding_finding {
            let is_damage = finding.code() == "xml.encoding-damaged";
            let offset = if is_damage { text.find(char::REPLACEMENT_CHARACTER) } else { None };
            log.add(offset.unwrap_or(0), finding.level(), || Finding::clone(finding));
        }
        let mut reader = Reader::new(text, self.surroundings.namespaces.clone(), self.limits, log);
        match read(&mut reader).and_then(|value| Ok((value, reader.finish()?))) {
            Ok((value, log)) => Ok(WithFindings { value, findings: log.locate(|| self.locator()) }),
            Err(error) => Err(match error.place().offset() {
                Some(offset) => error.moved_to(self.locator().place(offset, "")),
                None => error,
            }),
        }
    }

    fn locator(&self) -> Locator<'_> {
        Locator::new(&self.text, self.surroundings.origin)
    }
}
