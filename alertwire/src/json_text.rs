//! JSON as people save it: values one after another or in an array, perhaps among comments or in a
//! code fence.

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

/// Finds each outermost object. It only counts brackets, and leaves faults to the object's reader.
pub(crate) struct Scanner {
    /// What an object may take as a tree of values, beyond eight times its size.
    tree_limit: fn(&[u8]) -> usize,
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
    /// The rest of a line that is none of those.
    Stray(usize),
}

impl Scanner {
    pub(crate) const fn new(tree_limit: fn(&[u8]) -> usize) -> Self {
        Self { tree_limit, len: 0, depth: 0, is_in_string: false, is_escaped: false, tree_bytes: 0 }
    }

    /// `None` if more bytes could tell. They must then come again, with more after them.
    pub(crate) fn next(&mut self, bytes: &[u8], is_end: bool) -> anyhow::Result<Option<Part>> {
        let line_len = || memchr::memchr2(b'\n', b'\r', bytes).or(is_end.then_some(bytes.len()));
        let part = match bytes.first() {
            None => None,
            Some(b'{') => {
                self.object_len(bytes).or(is_end.then_some(bytes.len())).map(Part::Object)
            }
            Some(b'[' | b']' | b',' | ..=b' ') => Some(Part::Filler(1)),
            Some(b'/' | b'#' | b'`') => line_len().map(Part::Filler),
            Some(_) => line_len().map(Part::Stray),
        };
        let document_bytes = Limits::DEFAULT.document_bytes;
        let len = match part {
            Some(Part::Object(len) | Part::Filler(len) | Part::Stray(len)) => len,
            None => bytes.len(),
        };
        ensure!(len <= document_bytes, "exceeds the document_bytes limit of {document_bytes}");
        if let Some(Part::Object(len)) = part {
            let Self { tree_bytes, tree_limit, .. } =
                std::mem::replace(self, Self::new(self.tree_limit));
            let limit = tree_limit(&bytes[..len]);
            ensure!(
                tree_bytes <= limit + 8 * len,
                "has so many values that it exceeds the JSON tree limit of {limit}"
            );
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
