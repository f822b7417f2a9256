//! Finds where a piece of markup ends, in input that may stop anywhere and go on later.

use super::window::Window;
use crate::token::find_closer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Markup {
    Start,
    End,
    Comment,
    CData,
    Instruction,
    /// `<!DOCTYPE`, or a declaration of its subset.
    Other,
    /// A tag that the next `<` cut off.
    Cut,
}

pub(super) const CDATA_OPENER: &[u8] = b"<![CDATA[";

const DELIMITED: [(Markup, &[u8], &[u8]); 3] = [
    (Markup::Comment, b"<!--", b"-->"),
    (Markup::CData, CDATA_OPENER, b"]]>"),
    (Markup::Instruction, b"<?", b"?>"),
];

/// Remembers how far each search came, so that input fed byte by byte is not scanned again.
#[derive(Debug, Default)]
pub(super) struct Scanner {
    searched: [u64; DELIMITED.len()],
    /// The offset of an unfinished tag, how far it was read, and the quote that was open there.
    tag: (u64, u64, Option<u8>),
}

impl Scanner {
    /// The markup whose `<` is at `start`, and its end; `None` if the end has not come yet.
    pub(super) fn scan(&mut self, window: &Window, start: u64) -> Option<(Markup, u64)> {
        let rest = window.from(start);
        let kind = match rest.get(1)? {
            b'/' => Markup::End,
            b'?' if !rest.get(2)?.is_ascii_alphabetic() => return Some((Markup::Other, start + 1)),
            b'!' | b'?' => Markup::Other,
            _ => Markup::Start,
        };
        if kind == Markup::Other {
            for (&(kind, opener, closer), searched) in DELIMITED.iter().zip(&mut self.searched) {
                if rest.starts_with(opener) {
                    let from = (start + opener.len() as u64).max(*searched);
                    let Some(at) = find_closer(window.from(from), closer) else {
                        *searched = from.max(window.end().saturating_sub(closer.len() as u64));
                        return None;
                    };
                    *searched = from + at as u64;
                    return Some((kind, *searched + closer.len() as u64));
                } else if opener.starts_with(rest) {
                    return None;
                }
            }
        }
        self.scan_tag(window, start, kind)
    }

    fn scan_tag(&mut self, window: &Window, start: u64, kind: Markup) -> Option<(Markup, u64)> {
        let (from, mut quote) = match self.tag {
            (tag, from, quote) if tag == start && from > start => (from, quote),
            _ => (start + 1, None),
        };
        for (offset, &byte) in (from..).zip(window.from(from)) {
            match (byte, quote) {
                // No tag can hold a `<`, so this one was cut off and the next starts here.
                (b'<', _) => {
                    return Some((if kind == Markup::Other { kind } else { Markup::Cut }, offset));
                }
                (b'>', None) => return Some((kind, offset + 1)),
                (b'"' | b'\'', None) => quote = Some(byte),
                (_, Some(open)) if byte == open => quote = None,
                _ => {}
            }
        }
        self.tag = (start, window.end(), quote);
        None
    }
}

/// The qualified name of a start or end tag, and what follows the name.
pub(super) fn split_tag(tag: &[u8]) -> (&[u8], &[u8]) {
    let inner = tag.strip_prefix(b"</").or(tag.strip_prefix(b"<")).unwrap_or(tag);
    let ends_name = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>');
    inner.split_at(inner.iter().position(ends_name).unwrap_or(inner.len()))
}

pub(super) fn local_name(qualified: &[u8]) -> &[u8] {
    qualified.rsplit(|&byte| byte == b':').next().unwrap_or(qualified)
}

pub(super) fn is_declaration(markup: &[u8]) -> bool {
    markup.strip_prefix(b"<?xml").and_then(<[u8]>::first).is_some_and(u8::is_ascii_whitespace)
}
