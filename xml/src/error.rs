use std::fmt;

use alertwire_base::Place;

/// Why a document could not be read or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error(Box<Detail>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Detail {
    kind: ErrorKind,
    place: Place,
    text: String,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not XML, or is broken past understanding.
    Malformed,
    /// It is XML of another kind than the one asked for.
    WrongDocument,
    /// The value is one that the format forbids.
    Invalid,
    /// The input went past one of the [`Limits`](alertwire_base::Limits).
    Limit,
}

impl Error {
    /// An error at a place.
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, at: impl Into<Place>, text: impl Into<String>) -> Self {
        Self(Box::new(Detail { kind, place: at.into(), text: text.into() }))
    }

    /// An error at a byte of the decoded text, which [`Source`](crate::Source) turns into a line,
    /// a column and a path.
    #[cold]
    #[doc(hidden)]
    pub fn at_byte(kind: ErrorKind, offset: usize, text: impl Into<String>) -> Self {
        Self::new(kind, Place::field("").at_byte(offset), text)
    }

    #[cold]
    pub(crate) fn limit(offset: usize, name: &str, limit: usize) -> Self {
        Self::at_byte(ErrorKind::Limit, offset, format!("exceeds the {name} limit of {limit}"))
    }

    pub(crate) fn moved_to(mut self, place: Place) -> Self {
        self.0.place = place;
        self
    }

    /// The kind of error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where it is.
    pub fn place(&self) -> &Place {
        &self.0.place
    }

    /// The cause. It may quote the input, so treat it as untrusted text.
    pub fn text(&self) -> &str {
        &self.0.text
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place().to_string() {
            place if place.is_empty() => f.write_str(self.text()),
            place => write!(f, "{place}: {}", self.text()),
        }
    }
}
