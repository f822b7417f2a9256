//! Finds where a piece of markup ends, in input that may stop anywhere and go on later.
//!
//! It drives quick-xml's push parsers. quick-xml's `Reader` cannot serve: it pulls its input, takes
//! only UTF-8, and stops for good at a broken tag.

use std::ops::Range;

use quick_xml::parser::{CommentParser, ElementParser, Parser, PiParser};

use crate::token::{find_closer, starts_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    Start,
    End,
    Comment,
    CData,
    Instruction,
    /// `<!DOCTYPE` up to its subset, a declaration of that subset, or a `<` that starts nothing.
    Other,
    /// A tag that the next `<` cut off.
    Cut,
}

pub(crate) const CDATA_OPENER: &[u8] = b"<![CDATA[";

/// Markup that runs to a closer, whatever lies between.
struct Delimited {
    kind: Markup,
    opener: &'static [u8],
    /// Gives the offset just past the closer.
    find_end: fn(&[u8]) -> Option<usize>,
}

const DELIMITED: [Delimited; 3] = [
    Delimited {
        kind: Markup::Comment,
        opener: b"<!--",
        find_end: |bytes| CommentParser::default().feed(bytes),
    },
    Delimited {
        kind: Markup::CData,
        opener: CDATA_OPENER,
        find_end: |bytes| find_closer(bytes, b"]]>").map(|closer| closer + 3),
    },
    Delimited {
        kind: Markup::Instruction,
        opener: b"<?",
        find_end: |bytes| PiParser::default().feed(bytes).map(|last| last + 1),
    },
];

const LONGEST_CLOSER: u64 = 3;

/// The declarations whose quoted literals may hold a `<`.
const WITH_LITERALS: [&[u8]; 3] = [b"<!DOCTYPE", b"<!ENTITY", b"<!NOTATION"];

/// Remembers how far each search came, so that input fed byte by byte is not scanned again.
#[derive(Debug, Default)]
pub(crate) struct Scanner {
    searched: [u64; DELIMITED.len()],
    unfinished: Option<UnfinishedTag>,
}

#[derive(Clone, Copy, Debug)]
struct UnfinishedTag {
    start: u64,
    scanned: usize,
    parser: ElementParser,
}

impl Scanner {
    /// Lets markup from `offset` on be scanned again.
    pub(crate) fn forget_from(&mut self, offset: u64) {
        self.searched = self.searched.map(|searched| searched.min(offset));
    }

    /// The markup that `rest` starts with, and its end; `None` if the end has not come yet. `rest`
    /// is all that has come from the `<` at offset `start` on.
    pub(crate) fn scan(&mut self, rest: &[u8], start: u64) -> Option<(Markup, u64)> {
        let kind = match rest.get(1)? {
            b'/' => Markup::End,
            b'?' if !starts_name(*rest.get(2)?) => return Some((Markup::Other, start + 1)),
            b'!' | b'?' => Markup::Other,
            _ => Markup::Start,
        };
        if kind == Markup::Other {
            for (delimited, searched) in DELIMITED.iter().zip(&mut self.searched) {
                if rest.starts_with(delimited.opener) {
                    return Some((delimited.kind, delimited.scan(rest, start, searched)?));
                } else if delimited.opener.starts_with(rest) {
                    return None;
                }
            }
        }
        let (kind, len) = self.scan_tag(rest, start, kind)?;
        Some((kind, start + len as u64))
    }

    #[inline]
    fn scan_tag(&mut self, rest: &[u8], start: u64, kind: Markup) -> Option<(Markup, usize)> {
        let fresh = UnfinishedTag { start, scanned: 1, parser: ElementParser::Outside };
        let mut tag = self.unfinished.filter(|tag| tag.start == start).unwrap_or(fresh);
        loop {
            let unread = &rest[tag.scanned..];
            let next_markup = memchr::memchr(b'<', unread);
            if let Some(last) = tag.parser.feed(&unread[..next_markup.unwrap_or(unread.len())]) {
                return Some((kind, tag.scanned + last + 1));
            }
            let Some(len) = next_markup else {
                self.unfinished = Some(UnfinishedTag { scanned: rest.len(), ..tag });
                return None;
            };
            let is_in_literal = tag.parser != ElementParser::Outside
                && WITH_LITERALS.iter().any(|opener| rest.starts_with(opener));
            if !is_in_literal {
                // No tag can hold a `<`, so this one was cut off and the next starts here.
                let kind = if kind == Markup::Other { kind } else { Markup::Cut };
                return Some((kind, tag.scanned + len));
            }
            tag.scanned += len + 1;
        }
    }
}

impl Delimited {
    /// No closer of this kind starts before `searched`, which is moved on.
    fn scan(&self, rest: &[u8], start: u64, searched: &mut u64) -> Option<u64> {
        let from = (start + self.opener.len() as u64).max(*searched);
        let end = (self.find_end)(&rest[(from - start) as usize..]).map(|len| from + len as u64);
        let reached = end.unwrap_or(start + rest.len() as u64);
        *searched = from.max(reached.saturating_sub(LONGEST_CLOSER));
        end
    }
}

/// Each piece of markup in a whole text, passing over any that is never closed.
pub(crate) fn markup_in(text: &[u8]) -> impl Iterator<Item = (Markup, Range<usize>)> {
    let (mut scanner, mut offset) = (Scanner::default(), 0);
    std::iter::from_fn(move || {
        let start = offset + memchr::memchr(b'<', &text[offset..])?;
        let found = scanner.scan(&text[start..], start as u64);
        let (kind, end) =
            found.map_or((Markup::Other, start + 1), |(kind, end)| (kind, end as usize));
        offset = end;
        Some((kind, start..end))
    })
}

/// The qualified name of a start or end tag, and what follows the name.
pub(crate) fn split_tag(tag: &[u8]) -> (&[u8], &[u8]) {
    let inner = tag.strip_prefix(b"</").or(tag.strip_prefix(b"<")).unwrap_or(tag);
    let ends_name = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>');
    inner.split_at(inner.iter().position(ends_name).unwrap_or(inner.len()))
}

pub(crate) fn local_name(qualified: &[u8]) -> &[u8] {
    qualified.rsplit(|&byte| byte == b':').next().unwrap_or(qualified)
}

pub(crate) fn is_declaration(markup: &[u8]) -> bool {
    markup.strip_prefix(b"<?xml").and_then(<[u8]>::first).is_some_and(u8::is_ascii_whitespace)
        && memchr::memchr(b'=', markup).is_some()
}
