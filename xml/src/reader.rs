use std::borrow::Cow;
use std::fmt;

use alertwire_base::{Finding, Level, Limits};

use crate::attributes::{declared_prefix, is_sound_declaration, raw_attributes, split_name};
use crate::escape::{Context, find_forbidden, is_space, unescape};
use crate::log::Log;
use crate::namespaces::{NamespaceId, Namespaces};
use crate::token::{Tag, Token, Tokens, find_closer};
use crate::{Attribute, Error, ErrorKind, excerpt};

const MARKUP_IN_TEXT: &str = "only text belongs here; the markup was left out";

/// Whether it is one of the tags that HTML in a text leaves unpaired.
fn is_html(name: &str) -> bool {
    ["br", "p", "li", "hr", "img"].iter().any(|html| html.eq_ignore_ascii_case(name))
}

/// An element whose start tag has been read.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    name: &'a str,
    attributes: &'a str,
    namespace: NamespaceId,
    offset: usize,
}

impl<'a> Element<'a> {
    /// The local name.
    #[inline]
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// The offset of its `<` in the decoded text.
    #[inline]
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// Whether the tag holds anything after its name.
    #[inline]
    pub const fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    /// Its attributes, without the namespace declarations.
    pub fn attributes(&self) -> impl Iterator<Item = Attribute<'a>> + use<'a> {
        let readable = raw_attributes(self.attributes).flatten();
        let is_plain = self
            .attributes
            .bytes()
            .fold(true, |plain, byte| plain & (byte != b'&') & (byte >= b' '));
        readable.filter(|(name, _)| declared_prefix(name).is_none()).map(move |(name, value)| {
            let (prefix, name) = split_name(name);
            let value = if is_plain {
                Cow::Borrowed(value)
            } else {
                unescape(value, Context::Attribute, |_| {})
            };
            Attribute { prefix, name, value }
        })
    }
}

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
    /// Those of the tag being read. It is kept to spare each tag an allocation.
    attribute_names: Vec<&'a str>,
    elements: usize,
    limits: Limits,
    log: Log,
}

struct Open<'a> {
    qualified_name: &'a str,
    outer_namespaces: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        text: &'a str,
        inherited: &[(String, String)],
        limits: Limits,
        log: Log,
    ) -> Self {
        let mut namespaces = Namespaces::default();
        for (prefix, name) in inherited {
            namespaces.declare(prefix.clone().into(), name.clone().into());
        }
        let (tokens, open) = (Tokens::new(text), Vec::with_capacity(8));
        Self {
            text,
            tokens,
            open,
            in_empty_element: false,
            has_cdata_end: false,
            namespaces,
            attribute_names: Vec::new(),
            elements: 0,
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
                    self.report(offset, Level::Note, "xml.doctype", "the DTD was not processed");
                }
                Token::Text(text) | Token::CData(text) => self.stray_text(offset, text),
                Token::LessThan => self.stray_text(offset, "<"),
                Token::Declaration if is_sound_declaration(&self.text[offset..self.offset()]) => {}
                Token::Declaration => {
                    self.malformed(
                        offset,
                        "xml.declaration",
                        "the XML declaration is not of the standard form",
                    );
                }
                aside @ (Token::Comment(_) | Token::Instruction) => self.aside(offset, aside)?,
                Token::End(_) | Token::Eof => {
                    let text = "expected an XML element, found none";
                    return Err(Error::at_byte(ErrorKind::Malformed, offset, text));
                }
            }
        }
    }

    /// Reads up to the next child of the innermost open element, or past that element's end.
    #[inline]
    pub fn child(&mut self) -> Result<Option<Element<'a>>, Error> {
        self.next_child(true)
    }

    /// Reads the innermost open element to its end and gives its text, with white space kept.
    /// Markup inside it is reported and left out, and the text within that markup is kept.
    #[inline]
    pub fn text(&mut self) -> Result<Cow<'a, str>, Error> {
        if self.close_if_empty() {
            return Ok(Cow::Borrowed(""));
        }
        if !self.has_cdata_end
            && let Some(open) = self.open.last()
            && let Some(text) = self.tokens.plain_text_until_end_of(open.qualified_name)
        {
            self.pop();
            return Ok(Cow::Borrowed(text));
        }
        self.mixed_text()
    }

    fn mixed_text(&mut self) -> Result<Cow<'a, str>, Error> {
        let mut text = Cow::Borrowed("");
        let depth = self.open.len();
        let mut markup_seen = false;
        loop {
            let offset = self.offset();
            let piece = match self.tokens.next()? {
                Token::Text(raw) => self.unescape(offset, raw, Context::Content),
                Token::CData(raw) => {
                    if raw.contains("<![CDATA[") {
                        let text = "a CDATA section starts inside this one, as if a cut document ran on into another";
                        self.report(offset, Level::Warning, "xml.cdata-spliced", text);
                    }
                    self.unescape(offset, raw, Context::CData)
                }
                Token::LessThan => {
                    self.aside(offset, Token::LessThan)?;
                    Cow::Borrowed("<")
                }
                Token::Start(tag) => {
                    if !std::mem::replace(&mut markup_seen, true) {
                        self.report(
                            offset,
                            Level::Error,
                            "xml.schema.markup-in-text",
                            MARKUP_IN_TEXT,
                        );
                    }
                    self.open(offset, tag)?;
                    self.in_empty_element |= is_html(tag.qualified_name);
                    self.close_if_empty();
                    continue;
                }
                Token::End(name)
                    if is_html(name)
                        && self.open.iter().all(|open| open.qualified_name != name) =>
                {
                    self.report(offset, Level::Error, "xml.schema.markup-in-text", MARKUP_IN_TEXT);
                    continue;
                }
                Token::End(name) => {
                    if markup_seen {
                        self.close_markup_before(name, depth);
                    }
                    self.close(offset, name)?;
                    if self.open.len() < depth {
                        return Ok(text);
                    }
                    continue;
                }
                other => {
                    self.aside(offset, other)?;
                    continue;
                }
            };
            if text.is_empty() { text = piece } else { text.to_mut().push_str(&piece) }
        }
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
        let (opener, from) = (format!("<{name}"), broken.offset + 1);
        let is_whole_name =
            |at: &usize| self.text.as_bytes().get(at + opener.len()).copied().is_some_and(is_space);
        let Some(next) =
            self.text[from..].match_indices(&opener).map(|it| from + it.0).find(is_whole_name)
        else {
            return Ok(false);
        };
        (1..self.open.len()).for_each(|_| self.pop());
        self.in_empty_element = false;
        self.tokens = Tokens::new(self.text);
        self.tokens.take(next);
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
        a.namespace == b.namespace || self.namespace(a) == self.namespace(b)
    }

    /// The namespace name of an attribute of the innermost open element; empty if it has none.
    pub fn attribute_namespace(&self, attribute: &Attribute<'_>) -> &str {
        match attribute.prefix {
            "" => "",
            "xml" => "http://www.w3.org/XML/1998/namespace",
            prefix => self.namespaces.resolve(prefix).map_or("", |id| self.namespaces.name(id)),
        }
    }

    /// How far reading has come in the decoded text.
    #[inline]
    pub fn offset(&self) -> usize {
        self.tokens.offset()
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

    /// Checks what follows the root element, if reading came that far.
    pub(crate) fn finish(mut self) -> Result<Log, Error> {
        while self.open.is_empty() {
            let offset = self.offset();
            match self.tokens.next() {
                Ok(Token::Eof) => break,
                Ok(aside @ (Token::Comment(_) | Token::Instruction)) => {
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
    fn open(&mut self, offset: usize, tag: Tag<'a>) -> Result<Element<'a>, Error> {
        let Tag { qualified_name, attributes, is_empty, .. } = tag;
        self.elements += 1;
        if self.elements > self.limits.elements {
            return Err(Error::limit(offset, "elements", self.limits.elements));
        }
        if self.open.len() >= self.limits.depth {
            return Err(Error::limit(offset, "depth", self.limits.depth));
        }
        self.open.push(Open { qualified_name, outer_namespaces: self.namespaces.in_scope() });
        self.in_empty_element = is_empty;
        if !attributes.is_empty() {
            self.take_in_attributes(offset, attributes)?;
        }
        let (prefix, name) = (tag.prefix(), tag.local_name());
        let namespace =
            self.namespaces.resolve(prefix).unwrap_or_else(|| self.undeclared(offset, prefix));
        Ok(Element { name, attributes, namespace, offset })
    }

    /// Declares the tag's namespaces and checks that its attributes are well formed.
    fn take_in_attributes(&mut self, offset: usize, attributes: &'a str) -> Result<(), Error> {
        let limit = self.limits.attributes;
        self.attribute_names.clear();
        let has_references = memchr::memchr(b'&', attributes.as_bytes()).is_some();
        for (count, attribute) in raw_attributes(attributes).enumerate() {
            if count >= limit {
                return Err(Error::limit(offset, "attributes", limit));
            }
            let Ok((name, raw)) = attribute else {
                self.malformed(
                    offset,
                    "xml.attribute",
                    "an attribute is not of the form name=\"value\"",
                );
                continue;
            };
            if self.attribute_names.contains(&name) {
                self.malformed(
                    offset,
                    "xml.attribute",
                    format_args!("{} is given twice", excerpt(name)),
                );
            }
            self.attribute_names.push(name);
            if has_references {
                let start = raw.as_ptr().addr() - self.text.as_ptr().addr();
                unescape(raw, Context::Attribute, |at| self.stray_ampersand(start + at));
            }
            if let Some(prefix) = declared_prefix(name) {
                if self.namespaces.in_scope() >= limit {
                    return Err(Error::limit(offset, "attributes", limit));
                }
                self.namespaces.declare(prefix.into(), unescape(raw, Context::Attribute, |_| {}));
            }
        }
        Ok(())
    }

    /// Binds the prefix to no namespace, so that it is reported once and not for each descendant.
    #[cold]
    fn undeclared(&mut self, offset: usize, prefix: &'a str) -> NamespaceId {
        self.malformed(
            offset,
            "xml.prefix",
            format_args!("the prefix {} is not declared", excerpt(prefix)),
        );
        self.namespaces.declare(prefix.into(), "".into());
        NamespaceId::NONE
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

    /// Ends markup that was left open inside text, as HTML's `<br>` is.
    #[cold]
    fn close_markup_before(&mut self, name: &str, depth: usize) {
        let found = self.open.iter().rposition(|open| open.qualified_name == name);
        if let Some(index) = found.filter(|index| index + 1 >= depth) {
            (index + 1..self.open.len()).for_each(|_| self.pop());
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
            Token::Comment(text) if text.contains("--") || text.ends_with('-') => {
                self.malformed(offset, "xml.comment", "a comment must not hold --");
                Ok(())
            }
            _ => Ok(()),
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
