//! Cuts a document into tags and text.
//!
//! This is our own because it needs no heap, which quick-xml's reader cannot do without. Property
//! tests and a fuzz target hold it to the verdicts of roxmltree.

use memchr::{memchr, memchr3, memmem};

use crate::escape::is_space;
use crate::{Error, ErrorKind, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    Start(Tag<'a>),
    End(&'a str),
    /// Still escaped.
    Text(&'a str),
    CData(&'a str),
    Comment(&'a str),
    /// Its target and its data.
    Instruction(&'a str),
    Declaration,
    DocType,
    /// A `<` that starts no markup.
    LessThan,
    Eof,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tag<'a> {
    pub(crate) qualified_name: &'a str,
    /// Where the local name starts: just past the colon, or 0.
    local_start: usize,
    /// All that follows the name.
    pub(crate) attributes: &'a str,
    pub(crate) is_empty: bool,
}

impl<'a> Tag<'a> {
    #[inline]
    pub(crate) fn prefix(&self) -> &'a str {
        self.qualified_name.get(..self.local_start.saturating_sub(1)).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn local_name(&self) -> &'a str {
        self.qualified_name.get(self.local_start..).unwrap_or_default()
    }
}

/// Whether a byte can be in a name, the colon aside. Every non-ASCII character is let through.
static IN_NAME: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_');
        byte += 1;
    }
    table
};

#[inline]
pub(crate) const fn starts_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

/// The length of the qualified name that `bytes` start with, and where its local part starts.
#[inline]
pub(crate) fn scan_name(bytes: &[u8]) -> (usize, usize) {
    let part = |bytes: &[u8]| match bytes.first() {
        Some(&first) if starts_name(first) => {
            bytes.iter().position(|&byte| !IN_NAME[usize::from(byte)]).unwrap_or(bytes.len())
        }
        _ => 0,
    };
    let first = part(bytes);
    match bytes.get(first..) {
        Some([b':', local @ ..]) if first > 0 && part(local) > 0 => {
            (first + 1 + part(local), first + 1)
        }
        _ => (first, 0),
    }
}

pub(crate) struct Tokens<'a> {
    rest: &'a str,
    len: usize,
}

impl<'a> Tokens<'a> {
    pub(crate) const fn new(text: &'a str) -> Self {
        Self { rest: text, len: text.len() }
    }

    /// Where the next token starts.
    #[inline]
    pub(crate) const fn offset(&self) -> usize {
        self.len - self.rest.len()
    }

    #[inline]
    pub(crate) fn skip_space(&mut self) {
        self.take(self.rest.bytes().position(|byte| !is_space(byte)).unwrap_or(self.rest.len()));
    }

    /// Takes a start tag that has no attributes, if one is next. Most are such.
    #[inline]
    pub(crate) fn bare_start_tag(&mut self) -> Option<Tag<'a>> {
        let inner = self.rest.strip_prefix('<')?;
        let (len, local_start) = scan_name(inner.as_bytes());
        let (qualified_name, after) = inner.split_at_checked(len).filter(|_| len > 0)?;
        self.rest = after.strip_prefix('>')?;
        Some(Tag { qualified_name, local_start, attributes: "", is_empty: false })
    }

    /// Takes text that needs no unescaping and then the end tag of `name`, if those are next.
    #[inline]
    pub(crate) fn plain_text_until_end_of(&mut self, name: &str) -> Option<&'a str> {
        let (text, after) =
            self.rest.split_at_checked(memchr3(b'<', b'&', b'\r', self.rest.as_bytes())?)?;
        self.rest = after.strip_prefix("</")?.strip_prefix(name)?.strip_prefix('>')?;
        Some(text)
    }

    pub(crate) fn next(&mut self) -> Result<Token<'a>, Error> {
        let bytes = self.rest.as_bytes();
        match bytes {
            [] => Ok(Token::Eof),
            [b'<', b'/', ..] => self.end_tag(),
            [b'<', b'?', b'x', b'm', b'l', space, ..] if is_space(*space) => {
                self.delimited("<?xml", "?>", "XML declaration").map(|_| Token::Declaration)
            }
            [b'<', b'?', first, ..] if starts_name(*first) => {
                self.delimited("<?", "?>", "processing instruction").map(Token::Instruction)
            }
            [b'<', b'!', b'-', b'-', ..] => {
                self.delimited("<!--", "-->", "comment").map(Token::Comment)
            }
            [b'<', b'!', ..] if bytes.starts_with(b"<![CDATA[") => {
                self.delimited("<![CDATA[", "]]>", "CDATA section").map(Token::CData)
            }
            [b'<', b'!', rest @ ..]
                if rest.get(..7).is_some_and(|it| it.eq_ignore_ascii_case(b"DOCTYPE")) =>
            {
                self.doctype()
            }
            [b'<', ..] => Ok(self.start_tag().map_or_else(
                || {
                    self.take(1);
                    Token::LessThan
                },
                Token::Start,
            )),
            _ => Ok(Token::Text(self.take(memchr(b'<', bytes).unwrap_or(bytes.len())))),
        }
    }

    /// `len` must be at an ASCII character or the end.
    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at_checked(len).unwrap_or((self.rest, ""));
        taken
    }

    fn start_tag(&mut self) -> Option<Tag<'a>> {
        let inner = &self.rest[1..];
        let bytes = &inner.as_bytes()[..memchr(b'<', inner.as_bytes()).unwrap_or(inner.len())];
        let (name_len, local_start) = scan_name(bytes);
        if name_len == 0
            || !matches!(bytes[name_len..], [b'>', ..] | [b'/', b'>', ..] | [..=b' ', ..])
        {
            return None;
        }
        let mut end = name_len;
        loop {
            end += memchr3(b'>', b'"', b'\'', &bytes[end..])?;
            match bytes[end] {
                b'>' => break,
                quote => end += memchr(quote, &bytes[end + 1..])? + 2,
            }
        }
        let is_empty = bytes[end - 1] == b'/';
        let (qualified_name, attributes) = inner[..end - usize::from(is_empty)].split_at(name_len);
        self.take(end + 2);
        Some(Tag { qualified_name, local_start, attributes: attributes.trim_ascii_end(), is_empty })
    }

    fn end_tag(&mut self) -> Result<Token<'a>, Error> {
        let inner = &self.rest[2..];
        let (name, after) = inner.split_at(scan_name(inner.as_bytes()).0);
        // Its start tag, with the same faulty name, was read as text too.
        if after
            .starts_with(|letter: char| letter.is_ascii_graphic() && !matches!(letter, '>' | '<'))
        {
            self.take(1);
            return Ok(Token::LessThan);
        }
        let Some(after) = after.trim_ascii_start().strip_prefix('>') else {
            return Err(self.malformed(format!("the end tag of {} has no >", excerpt(name))));
        };
        self.rest = after;
        Ok(Token::End(name))
    }

    fn delimited(&mut self, opener: &str, closer: &str, what: &str) -> Result<&'a str, Error> {
        let inner = &self.rest[opener.len()..];
        let Some(len) = find_closer(inner.as_bytes(), closer.as_bytes()) else {
            return Err(self.malformed(format!("this {what} is never closed by {closer}")));
        };
        self.rest = &inner[len + closer.len()..];
        Ok(&inner[..len])
    }

    /// Passes over a document type declaration and its internal subset, reading nothing in it.
    fn doctype(&mut self) -> Result<Token<'a>, Error> {
        let bytes = self.rest.as_bytes();
        let (mut at, mut depth) = (0, 0usize);
        while let Some(rest) = bytes.get(at..) {
            let skipped = match rest {
                [b'<', b'!', b'-', b'-', ..] => memmem::find(rest, b"-->").map(|len| len + 3),
                [b'<', b'?', ..] => memmem::find(rest, b"?>").map(|len| len + 2),
                [quote @ (b'"' | b'\''), quoted @ ..] => memchr(*quote, quoted).map(|len| len + 2),
                [b'>', ..] if depth == 1 => {
                    self.take(at + 1);
                    return Ok(Token::DocType);
                }
                [byte, ..] => {
                    depth = depth + usize::from(*byte == b'<') - usize::from(*byte == b'>');
                    Some(1)
                }
                [] => None,
            };
            let Some(skipped) = skipped else { break };
            at += skipped;
        }
        Err(self.malformed("this DOCTYPE is never closed".to_owned()))
    }

    #[cold]
    fn malformed(&self, text: String) -> Error {
        Error::at_byte(ErrorKind::Malformed, self.offset(), text)
    }
}

/// Every closer ends in `>`, which is quicker to look for than a substring is to set up.
pub(crate) fn find_closer(bytes: &[u8], closer: &[u8]) -> Option<usize> {
    let end = memchr::memchr_iter(b'>', bytes).find(|&at| bytes[..=at].ends_with(closer))?;
    Some(end + 1 - closer.len())
}
