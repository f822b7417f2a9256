//! JSON as people save it: values one after another or in an array, perhaps among comments or in a
//! code fence.

use alertwire_xml::{Error, ErrorKind};
use anyhow::ensure;

use crate::Limits;

/// No line of JSON starts as a comment or a code fence does.
fn is_aside(line: &str) -> bool {
    line.trim_start().starts_with(['/', '#', '`'])
}

/// The text with a blank line for each comment or fence, even one inside an object.
#[cfg(feature = "encoder")]
pub(crate) fn without_asides(text: &str) -> String {
    text.lines().flat_map(|line| [if is_aside(line) { "" } else { line }, "\n"]).collect()
}

/// Whether a text starts as objects do, or an array of them. `None` if more of it could tell.
pub(crate) fn starts_as_json(text: &str) -> Option<bool> {
    let letters = text.lines().filter(|line| !is_aside(line)).flat_map(str::chars);
    let mut marks =
        letters.filter(|letter| !letter.is_whitespace()).skip_while(|&letter| letter == '[');
    Some(marks.next()? == '{' && matches!(marks.next()?, '"' | '}'))
}

/// Whether JSON ends inside its first object.
pub(crate) fn is_in_first_object(text: &str) -> bool {
    text.find('{')
        .is_some_and(|start| Scanner::default().object_len(&text.as_bytes()[start..]).is_none())
}

/// The error, if JSON as a tree of values would take more than `limit` and eight times its size.
pub(crate) fn ensure_affordable(object: &str, limit: usize) -> Result<(), Error> {
    let mut scanner = Scanner::default();
    scanner.object_len(object.as_bytes());
    if scanner.tree_bytes <= limit + 8 * object.len() {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::Limit,
        "",
        format!("has so many values that it exceeds the JSON tree limit of {limit}"),
    ))
}

/// Finds each outermost object. It only counts brackets, and leaves faults to the object's reader.
#[derive(Default)]
pub(crate) struct Scanner {
    /// How far it has come in the object.
    len: usize,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
    /// What the object would take as a tree of values.
    tree_bytes: usize,
}

/// What some bytes start with.
pub(crate) enum Part {
    /// An object of this length.
    Object(usize),
    /// White space, a comment, a fence, or an array's own marks.
    Filler(usize),
    /// Anything else, up to the next object or line.
    Stray(usize),
}

impl Scanner {
    /// `None` if more bytes could tell. They must then come again, with more after them.
    pub(crate) fn next(&mut self, bytes: &[u8], is_end: bool) -> anyhow::Result<Option<Part>> {
        let or_all = |len: Option<usize>| len.or(is_end.then_some(bytes.len()));
        let part = match bytes.first() {
            None => None,
            Some(b'{') => or_all(self.object_len(bytes)).map(Part::Object),
            Some(b'[' | b']' | b',' | ..=b' ') => Some(Part::Filler(1)),
            Some(b'/' | b'#' | b'`') => {
                or_all(memchr::memchr2(b'\n', b'\r', bytes)).map(Part::Filler)
            }
            Some(_) => or_all(memchr::memchr3(b'\n', b'\r', b'{', bytes)).map(Part::Stray),
        };
        let limit = Limits::DEFAULT.document_bytes;
        let len = match part {
            Some(Part::Object(len) | Part::Filler(len) | Part::Stray(len)) => len,
            None => bytes.len(),
        };
        ensure!(len <= limit, "exceeds the document_bytes limit of {limit}");
        if part.is_some() {
            *self = Self::default();
        }
        Ok(part)
    }

    fn object_len(&mut self, bytes: &[u8]) -> Option<usize> {
        const VALUE: usize = size_of::<serde_json::Value>();
        for &byte in bytes.get(self.len..)? {
            self.len += 1;
            match byte {
                _ if std::mem::take(&mut self.is_escaped) => {}
                b'\\' => self.is_escaped = self.is_in_string,
                b'"' => self.is_in_string = !self.is_in_string,
                _ if self.is_in_string => {}
                b',' | b':' => self.tree_bytes += VALUE,
                b'{' | b'[' => {
                    (self.depth, self.tree_bytes) = (self.depth + 1, self.tree_bytes + 3 * VALUE)
                }
                b'}' | b']' if self.depth <= 1 => return Some(self.len),
                b'}' | b']' => self.depth -= 1,
                _ => {}
            }
        }
        None
    }
}
