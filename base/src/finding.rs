#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt;

use crate::Error;

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// Worth knowing; nothing is wrong.
    Note,
    /// Goes against advice, or against a rule that is known only second-hand.
    Warning,
    /// Breaks the standard.
    Error,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// Where a [`Finding`] applies. Each part is absent when the input has no such thing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    path: Text,
    offset: Option<usize>,
    line_column: Option<(usize, usize)>,
}

impl Place {
    /// A field, named as the standard names it.
    pub const fn field(name: &'static str) -> Self {
        Self { path: Text::Static(name), offset: None, line_column: None }
    }

    /// A path to an element, such as `/alert/info[2]/expires`.
    #[cfg(feature = "alloc")]
    pub const fn element(path: String) -> Self {
        Self { path: Text::Owned(path), offset: None, line_column: None }
    }

    /// The same place, with its byte offset.
    #[must_use]
    pub const fn at_byte(mut self, offset: usize) -> Self {
        self.offset = Some(offset);
        self
    }

    /// The same place, with its line and column.
    #[must_use]
    pub const fn at_line(mut self, line: usize, column: usize) -> Self {
        self.line_column = Some((line, column));
        self
    }

    /// The field's name or the element's path; empty for the input as a whole.
    pub fn path(&self) -> &str {
        self.path.as_str()
    }

    /// The byte offset from the start of the unit.
    pub const fn offset(&self) -> Option<usize> {
        self.offset
    }

    /// The line, and the column in characters, both counted from 1.
    pub const fn line_column(&self) -> Option<(usize, usize)> {
        self.line_column
    }
}

impl From<&'static str> for Place {
    fn from(field: &'static str) -> Self {
        Self::field(field)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line_column, self.offset) {
            (Some((line, column)), _) => write!(f, "line {line}, column {column}")?,
            (None, Some(offset)) => write!(f, "byte {offset}")?,
            (None, None) => return f.write_str(self.path()),
        }
        match self.path() {
            "" => Ok(()),
            path => write!(f, ", {path}"),
        }
    }
}

/// Something to know about a message that was read or written all the same.
///
/// Match on [`code`](Self::code), which is stable. The text is for people and may be reworded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    level: Level,
    code: &'static str,
    place: Place,
    sentence: Sentence,
}

impl Finding {
    /// A finding with a fixed sentence.
    pub fn new(level: Level, code: &'static str, at: impl Into<Place>, text: &'static str) -> Self {
        Self { level, code, place: at.into(), sentence: Sentence::Text(Text::Static(text)) }
    }

    /// A finding whose sentence quotes the input.
    #[cfg(feature = "alloc")]
    pub fn with_text(level: Level, code: &'static str, at: impl Into<Place>, text: String) -> Self {
        Self { level, code, place: at.into(), sentence: Sentence::Text(Text::Owned(text)) }
    }

    /// A finding for an error that reading went on after.
    pub fn from_error(level: Level, code: &'static str, error: Error) -> Self {
        let place = Place { offset: error.offset(), ..Place::field(error.field()) };
        Self { level, code, place, sentence: Sentence::Error(error) }
    }

    /// The same finding at another place.
    #[must_use]
    #[doc(hidden)]
    pub fn moved_to(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// How much it matters.
    pub const fn level(&self) -> Level {
        self.level
    }

    /// A stable name for the kind of finding, such as `cap.polygon-open`.
    pub const fn code(&self) -> &'static str {
        self.code
    }

    /// Where it applies.
    pub const fn place(&self) -> &Place {
        &self.place
    }

    /// One sentence. It may quote the input, so treat it as untrusted text.
    pub fn text(&self) -> impl fmt::Display + '_ {
        &self.sentence
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.level, self.code, self.sentence)?;
        if self.place == Place::field("") { Ok(()) } else { write!(f, " ({})", self.place) }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Finding {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Finding", 4)?;
        fields.serialize_field("level", &format_args!("{}", self.level))?;
        fields.serialize_field("code", self.code)?;
        fields.serialize_field("at", &format_args!("{}", self.place))?;
        fields.serialize_field("text", &format_args!("{}", self.sentence))?;
        fields.end()
    }
}

/// A result, and what there is to know about how it was reached.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WithFindings<T> {
    /// What was read or made.
    pub value: T,
    /// What was wrong with the input, or could not be carried over.
    pub findings: Vec<Finding>,
}

#[cfg(feature = "alloc")]
impl<T> WithFindings<T> {
    /// Changes the value and keeps the findings.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> WithFindings<U> {
        WithFindings { value: change(self.value), findings: self.findings }
    }
}

/// A result with nothing to remark on.
#[cfg(feature = "alloc")]
impl<T> From<T> for WithFindings<T> {
    fn from(value: T) -> Self {
        Self { value, findings: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Sentence {
    Text(Text),
    Error(Error),
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text.as_str()),
            Self::Error(error) => write!(f, "{}: {}", error.field(), error.kind()),
        }
    }
}

/// A `Cow<'static, str>` that also exists without an allocator.
#[derive(Clone, Debug, Eq)]
enum Text {
    Static(&'static str),
    #[cfg(feature = "alloc")]
    Owned(String),
}

impl Text {
    fn as_str(&self) -> &str {
        match self {
            Self::Static(text) => text,
            #[cfg(feature = "alloc")]
            Self::Owned(text) => text,
        }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}
