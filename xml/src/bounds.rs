//! Finds a document's root and its end without reading it. A tag inside a comment, a CDATA section,
//! a DOCTYPE or an instruction is not taken for markup.

use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::escape::find_forbidden;
use crate::grammar::aside_fault;
use crate::markup::{Markup, Scanner, is_declaration, local_name, split_tag};
use crate::token::{Token, Tokens, starts_name};
use crate::window::Window;

/// The local name of the first element; `None` if `text` ends before that name does.
///
/// ```
/// let text = r#"<!DOCTYPE x [<!ENTITY e "<br/>">]><!-- <a> --><x:note to="all">"#;
/// assert_eq!(alertwire_xml::root_name(text), Some("note"));
/// ```
pub fn root_name(text: &str) -> Option<&str> {
    let (mut scanner, mut offset) = (Scanner::default(), 0);
    loop {
        offset += text[offset..].find('<')?;
        let rest = &text.as_bytes()[offset..];
        if !matches!(rest.get(1)?, b'!' | b'?') {
            let (name, after) = split_tag(rest);
            return str::from_utf8(local_name(name)).ok().filter(|_| !after.is_empty());
        }
        offset = scanner.scan(rest, offset as u64)?.1 as usize;
    }
}

/// Whether what lies between two documents, or after the last, is only what XML lets follow a root
/// element, or padding.
pub fn may_follow_root(bytes: &[u8]) -> bool {
    let unpadded = &bytes
        [..bytes.iter().rposition(|byte| !b"\0\x1A".contains(byte)).map_or(0, |last| last + 1)];
    let is_wide = bytes.iter().take(4).any(|&byte| byte == 0)
        || bytes.starts_with(&[0xFF, 0xFE])
        || bytes.starts_with(&[0xFE, 0xFF]);
    // Without its zeros and what is not ASCII, UTF-16 has the same markup.
    let narrow: Vec<u8> = unpadded
        .iter()
        .copied()
        .filter(|&byte| !is_wide || matches!(byte, b'\t' | b'\n' | b'\r' | b' '..=b'~'))
        .collect();
    let text = String::from_utf8_lossy(&narrow).replace(['\u{FEFF}', '\x1A'], "");
    let mut tokens = Tokens::new(&text);
    loop {
        match tokens.next() {
            Ok(Token::Eof) => return find_forbidden(&text).is_none(),
            Ok(Token::Text(text)) if text.trim_ascii().is_empty() => {}
            Ok(aside @ (Token::Comment(_) | Token::Instruction(_)))
                if aside_fault(aside).is_none() => {}
            _ => return false,
        }
    }
}

/// Looks for the first of several documents that lie back to back, in input that is still growing.
/// Each may be in an encoding of its own.
#[derive(Debug)]
pub struct Bounds {
    root: &'static str,
    is_big_endian: bool,
    /// How many bytes of the input have been taken in.
    taken: usize,
    scan: Option<Scan>,
}

/// The state from the first `<` on. Offsets count code units from there.
#[derive(Debug)]
struct Scan {
    /// The byte offset of that `<`.
    origin: usize,
    window: Window,
    scanner: Scanner,
    offset: u64,
    /// Where the XML declaration is, or else 0.
    start: u64,
    has_element: bool,
    /// The first element's qualified name, if it is the root that is looked for.
    root_name: Option<Vec<u8>>,
}

impl Bounds {
    /// The input is taken in this many bytes at a time, so that later documents are not copied.
    const STEP: usize = 2048;

    /// For a document whose root has this local name, in any case. If it turns out to be in UTF-16,
    /// `is_big_endian` says in which.
    pub const fn new(root: &'static str, is_big_endian: bool) -> Self {
        Self { root, is_big_endian, taken: 0, scan: None }
    }

    /// The offset just past the root's end, if that is in `input`, which is all that has come so
    /// far. With `is_all`, markup that is never closed hides nothing.
    pub fn find_end(&mut self, input: &[u8], is_all: bool) -> Option<usize> {
        if self.scan.is_none() {
            self.begin(input)?;
        }
        let scan = self.scan.as_mut()?;
        loop {
            let step = self.taken..input.len().min(self.taken + Self::STEP);
            self.taken = step.end;
            scan.window.push(&input[step]);
            let is_last_step = self.taken == input.len();
            let end = scan.find_end(self.root, is_all && is_last_step);
            if end.is_some() || is_last_step {
                return end.map(|end| scan.byte_offset(end));
            }
        }
    }

    /// Where the document starts: at its XML declaration, or else at the first markup. `None` if
    /// no element has come.
    pub fn start(&self) -> Option<usize> {
        self.scan.as_ref().filter(|scan| scan.has_element).map(|scan| scan.byte_offset(scan.start))
    }

    /// Waits for the first `<` and the byte after it, which tell the encoding.
    fn begin(&mut self, input: &[u8]) -> Option<()> {
        let unread = &input[self.taken..];
        self.taken += memchr::memchr(b'<', unread).unwrap_or(unread.len());
        let wide = match *input.get(self.taken + 1)? {
            0 if input[..self.taken].ends_with(&[0xFF, 0xFE]) => Some(UTF_16LE),
            0 if input[..self.taken].ends_with(&[0xFE, 0xFF, 0]) => Some(UTF_16BE),
            0 if self.is_big_endian && self.taken > 0 => Some(UTF_16BE),
            0 => Some(UTF_16LE),
            _ => None,
        };
        self.taken -= usize::from(wide == Some(UTF_16BE));
        self.scan = Some(Scan {
            origin: self.taken,
            window: Window::new(wide),
            scanner: Scanner::default(),
            offset: 0,
            start: 0,
            has_element: false,
            root_name: None,
        });
        Some(())
    }
}

impl Scan {
    fn find_end(&mut self, root: &str, is_all: bool) -> Option<u64> {
        loop {
            let (kind, span) = self.next_markup(is_all)?;
            let markup = self.window.units(span.clone());
            let name = split_tag(markup).0;
            let is_root = || local_name(name).eq_ignore_ascii_case(root.as_bytes());
            match kind {
                Markup::End
                    if self
                        .root_name
                        .as_ref()
                        .map_or_else(is_root, |root| root.eq_ignore_ascii_case(name)) =>
                {
                    return Some(span.end);
                }
                // The next document starts, so this one was cut short.
                Markup::Instruction if self.has_element && is_declaration(markup) => {
                    return Some(span.start);
                }
                Markup::Start
                    if self.root_name.as_deref() == Some(name)
                        && markup.windows(5).any(|word| word == b"xmlns") =>
                {
                    return Some(span.start);
                }
                _ if self.has_element => {}
                Markup::Instruction if is_declaration(markup) => self.start = span.start,
                Markup::Start | Markup::Cut if markup.get(1).copied().is_some_and(starts_name) => {
                    (self.has_element, self.root_name) = (true, is_root().then(|| name.to_vec()));
                    if markup.ends_with(b"/>") && is_root() {
                        return Some(span.end);
                    }
                }
                _ => {}
            }
        }
    }

    fn next_markup(&mut self, is_all: bool) -> Option<(Markup, Range<u64>)> {
        let unread = self.window.from(self.offset);
        let text_len = memchr::memchr(b'<', unread).unwrap_or(unread.len());
        let (start, rest) = (self.offset + text_len as u64, &unread[text_len..]);
        self.offset = start;
        let never_closed = || {
            let is_tag = rest.get(1).copied().is_some_and(starts_name);
            (Markup::Cut, start + if is_tag { 2 } else { 1 })
        };
        let found = self.scanner.scan(rest, start);
        let (kind, end) = found.or_else(|| (is_all && !rest.is_empty()).then(never_closed))?;
        self.offset = end;
        Some((kind, start..end))
    }

    fn byte_offset(&self, offset: u64) -> usize {
        self.origin + (offset * self.window.unit_bytes()) as usize
    }
}
