mod start_tag;
mod text;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use alertwire_base::{Finding, Level, Limits};

pub use self::start_tag::Element;
use crate::escape::{Context, find_forbidden, is_space, unescape};
use crate::grammar::{XML_NAMESPACE, aside_fault, is_sound_declaration, is_sound_doctype};
use crate::log::Log;
use crate::markup::{Markup, markup_in, split_tag};
use crate::namespaces::{Inherited, Namespaces};
use crate::token::{Token, Tokens, find_closer};
use crate::{Attribute, Error, ErrorKind, excerpt};

/// A cursor that walks a document from the top down.
///
/// Each element that [`root`](Self::root) or [`child`](Self::child) gives must be read to its end:
/// by [`text`](Self::text), by [`skip`](Self::skip), or by `child` until that gives `None`.
pub struct Reader<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
    open: Vec<Open<'a>>,
    /// The innermost element was written `<name/>`, so its end needs no token.
    in_empty_element: bool,
    /// Whether `]]>` is anywhere in the document. If not, no text need be searched for it.
    has_cdata_end: bool,
    namespaces: Namespaces<'a>,
    /// The names and still escaped values in the last tag that had any.
    attributes: Vec<(&'a str, &'a str)>,
    /// Whether those values need no unescaping.
    are_plain: bool,
    elements: usize,
    /// How much more the typed form may take.
    typed_room: usize,
    limits: Limits,
    log: Log,
}

struct Open<'a> {
    qualified_name: &'a str,
    outer_namespaces: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str, inherited: Inherited, limits: Limits, log: Log) -> Self {
        let namespaces = Namespaces::new(inherited);
        let (tokens, open) = (Tokens::new(text), Vec::with_capacity(8));
        Self {
            text,
            tokens,
            open,
            in_empty_element: false,
            has_cdata_end: false,
            namespaces,
            attributes: Vec::new(),
            are_plain: true,
            elements: 0,
            typed_room: limits.typed_bytes.saturating_add(text.len().saturating_mul(3)),
            limits,
            log,
        }
    }

    /// Reads up to the root element.
    pub fn root(&mut self) -> Result<Element<'a>, Error> {
        if let Some((offset, letter)) = find_forbidden(self.text) {
            let code = u32::from(letter);
            self.malformed(offset, "xml.character", format_args!("XML cannot hold U+{code:04X}"));
        }
        self.has_cdata_end =
            memchr::memchr(b']', self.text.as_bytes()).is_some() && self.text.contains("]]>");
        let mut has_doctype = false;
        loop {
            let offset = self.offset();
            match self.tokens.next()? {
                Token::Start(tag) => return self.open(offset, tag),
                Token::Declaration if offset > 0 => {
                    self.malformed(
                        offset,
                        "xml.declaration",
                        "the XML declaration must come first",
                    );
                }
                Token::DocType => {
                    if std::mem::replace(&mut has_doctype, true)
                        || !is_sound_doctype(&self.text[offset..self.offset()])
                    {
                        self.malformed(
                            offset,
                            "xml.doctype-form",
                            "the DOCTYPE is not of the standard form, or is a second one",
                        );
                    }
                    self.report(offset, Level::Note, "xml.doctype", "the DTD was not processed");
                }
                Token::Text(_) | Token::CData(_) | Token::LessThan => {
                    self.stray_text(offset, &self.text[offset..self.offset()])
                }
                Token::Declaration if is_sound_declaration(&self.text[offset..self.offset()]) => {}
                Token::Declaration => {
                    self.malformed(
                        offset,
                        "xml.declaration",
                        "the XML declaration is not of the standard form",
                    );
                }
                aside @ (Token::Comment(_) | Token::Instruction(_)) => self.aside(offset, aside)?,
                Token::End(_) | Token::Eof => {
                    let text = "expected an XML element, found none";
                    return Err(Error::at_byte(ErrorKind::Malformed, offset, text));
                }
            }
        }
    }

    /// Like [`root`](Self::root), refusing any but these `names`. The first is the usual one.
    pub fn root_named(&mut self, names: &[&str]) -> Result<Element<'a>, Error> {
        let root = self.root()?;
        if names.contains(&root.name()) {
            return Ok(root);
        }
        let text = format!("expected <{}>, found {}", names[0], excerpt(root.name()));
        Err(Error::at_byte(ErrorKind::WrongDocument, root.offset(), text))
    }

    /// Reads up to the next child of the innermost open element, or past that element's end.
    #[inline]
    pub fn child(&mut self) -> Result<Option<Element<'a>>, Error> {
        self.next_child(true)
    }

    /// Reads the innermost open element to its end, keeping nothing.
    pub fn skip(&mut self) -> Result<(), Error> {
        let depth = self.open.len().max(1);
        while self.open.len() >= depth {
            self.next_child(false)?;
        }
        Ok(())
    }

    /// Goes on after `error` in `broken`, a child of the root: reports it, and moves to the next
    /// element of that name. Returns false if there is none. A limit is never passed over.
    pub fn recover(&mut self, broken: &Element<'_>, error: Error) -> Result<bool, Error> {
        if error.kind() != ErrorKind::Malformed {
            return Err(error);
        }
        self.malformed(error.place().offset().unwrap_or(broken.offset), "xml.broken", error.text());
        let Some(name) = self.open.get(1).map(|open| open.qualified_name) else { return Ok(false) };
        let rest = &self.text.as_bytes()[broken.offset + 1..];
        let is_sibling = |(kind, span): &(Markup, Range<usize>)| {
            let (found, attributes) = split_tag(&rest[span.clone()]);
            matches!(kind, Markup::Start | Markup::Cut)
                && found == name.as_bytes()
                && attributes.first().copied().is_some_and(is_space)
        };
        let Some((_, sibling)) = markup_in(rest).find(is_sibling) else { return Ok(false) };
        (1..self.open.len()).for_each(|_| self.pop());
        self.in_empty_element = false;
        self.tokens = Tokens::new(self.text);
        self.tokens.take(broken.offset + 1 + sibling.start);
        Ok(true)
    }

    /// The element's namespace name; empty if it has none.
    #[inline]
    pub fn namespace(&self, element: &Element<'_>) -> &str {
        self.namespaces.name(element.namespace)
    }

    /// Whether two elements are in one namespace.
    #[inline]
    pub fn same_namespace(&self, a: &Element<'_>, b: &Element<'_>) -> bool {
        self.namespaces.are_same(a.namespace, b.namespace)
    }

    /// The namespace name of an attribute of the innermost open element; empty if it has none.
    pub fn attribute_namespace(&self, attribute: &Attribute<'_>) -> &str {
        match attribute.prefix {
            "" => "",
            "xml" => XML_NAMESPACE,
            prefix => self.namespaces.resolve(prefix).map_or("", |id| self.namespaces.name(id)),
        }
    }

    /// How far reading has come in the decoded text.
    #[inline]
    pub fn offset(&self) -> usize {
        self.tokens.offset()
    }

    /// Counts `count` more values of the typed form against the `typed_bytes` limit.
    #[inline]
    pub fn make_room<T>(&mut self, count: usize) -> Result<(), Error> {
        let Some(room) = self.typed_room.checked_sub(size_of::<T>().saturating_mul(count)) else {
            return Err(Error::limit(self.offset(), "typed_bytes", self.limits.typed_bytes));
        };
        self.typed_room = room;
        Ok(())
    }

    /// Records a finding at an offset in the decoded text.
    #[cold]
    pub fn report(
        &mut self,
        offset: usize,
        level: Level,
        code: &'static str,
        text: impl fmt::Display,
    ) {
        self.log.add(offset, level, || Finding::with_text(level, code, "", text.to_string()));
    }

    /// Like [`report`](Self::report), for a finding whose place has its path already.
    pub fn report_placed(&mut self, offset: usize, finding: Finding) {
        self.log.add(offset, finding.level(), || finding);
    }

    /// Checks what follows the root element, if reading came that far.
    pub(crate) fn finish(mut self) -> Result<Log, Error> {
        while self.open.is_empty() {
            let offset = self.offset();
            match self.tokens.next() {
                Ok(Token::Eof) => break,
                Ok(aside @ (Token::Comment(_) | Token::Instruction(_))) => {
                    self.aside(offset, aside)?
                }
                Ok(Token::Text(text)) if text.bytes().all(is_space) => {}
                _ => {
                    let text = "more follows the root element, and was not read";
                    self.malformed(offset, "xml.trailing-content", text);
                    break;
                }
            }
        }
        Ok(self.log)
    }

    #[inline]
    fn next_child(&mut self, report_text: bool) -> Result<Option<Element<'a>>, Error> {
        if self.close_if_empty() {
            return Ok(None);
        }
        loop {
            self.tokens.skip_space();
            let offset = self.offset();
            if let Some(tag) = self.tokens.bare_start_tag() {
                return self.open(offset, tag).map(Some);
            }
            match self.tokens.next()? {
                Token::Start(tag) => return self.open(offset, tag).map(Some),
                Token::End(name) => return self.close(offset, name).map(|()| None),
                Token::Text(raw) => {
                    let text = self.unescape(offset, raw, Context::Content);
                    if report_text {
                        self.stray_text(offset, &text);
                    }
                }
                Token::CData(text) if report_text => self.stray_text(offset, text),
                other => self.aside(offset, other)?,
            }
        }
    }

    #[inline]
    fn close(&mut self, offset: usize, name: &str) -> Result<(), Error> {
        match self.open.last() {
            Some(open) if open.qualified_name == name => {
                self.pop();
                Ok(())
            }
            _ => Err(self.unclosed(offset, format_args!("the end of {}", excerpt(name)))),
        }
    }

    #[inline]
    fn close_if_empty(&mut self) -> bool {
        let empty = std::mem::take(&mut self.in_empty_element);
        if empty {
            self.pop();
        }
        empty
    }

    #[inline]
    fn pop(&mut self) {
        if let Some(open) = self.open.pop() {
            self.namespaces.keep(open.outer_namespaces);
        }
    }

    /// A token that is no part of the content.
    fn aside(&mut self, offset: usize, token: Token<'_>) -> Result<(), Error> {
        match token {
            Token::Eof => Err(self.unclosed(offset, format_args!("the end of the input"))),
            Token::Declaration | Token::DocType => {
                self.malformed(offset, "xml.declaration", "a declaration is inside an element");
                Ok(())
            }
            Token::LessThan => {
                self.malformed(
                    offset,
                    "xml.less-than",
                    "this < starts no well-formed tag with paired quotes, and was read as text",
                );
                Ok(())
            }
            other => {
                aside_fault(other)
                    .into_iter()
                    .for_each(|(code, text)| self.malformed(offset, code, text));
                Ok(())
            }
        }
    }

    #[cold]
    fn unclosed(&self, offset: usize, found: fmt::Arguments<'_>) -> Error {
        let name = excerpt(self.open.last().map_or("", |open| open.qualified_name));
        Error::at_byte(
            ErrorKind::Malformed,
            offset,
            format!("expected the end of {name}, found {found}"),
        )
    }

    #[inline]
    fn unescape(&mut self, offset: usize, raw: &'a str, context: Context) -> Cow<'a, str> {
        if self.has_cdata_end
            && let Some(at) = find_closer(raw.as_bytes(), b"]]>")
        {
            self.malformed(offset + at, "xml.cdata-end", "]]> is outside a CDATA section");
        }
        unescape(raw, context, |at| self.stray_ampersand(offset + at))
    }

    fn stray_ampersand(&mut self, offset: usize) {
        let text = "this & starts no reference that XML defines, and was kept as it is";
        self.malformed(offset, "xml.reference", text);
    }

    #[inline]
    fn stray_text(&mut self, offset: usize, text: &str) {
        if !text.bytes().all(is_space) {
            let text = excerpt(text.trim_ascii());
            let text = format_args!("the text {text} is outside any field, and was left out");
            self.report(offset, Level::Error, "xml.schema.stray-text", text);
        }
    }

    fn malformed(&mut self, offset: usize, code: &'static str, text: impl fmt::Display) {
        self.report(offset, Level::Error, code, text);
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
