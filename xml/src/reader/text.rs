//! An element's text, with any markup inside it left out.

use std::borrow::Cow;

use alertwire_base::Level;

use super::Reader;
use crate::Error;
use crate::escape::Context;
use crate::token::Token;

const MARKUP_IN_TEXT: &str = "only text belongs here; the markup was left out";

/// Whether it is one of the tags that HTML in a text leaves unpaired.
fn is_html(name: &str) -> bool {
    ["br", "p", "li", "hr", "img"].iter().any(|html| html.eq_ignore_ascii_case(name))
}

impl<'a> Reader<'a> {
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

    /// Ends markup that was left open inside text, as HTML's `<br>` is.
    #[cold]
    fn close_markup_before(&mut self, name: &str, depth: usize) {
        let found = self.open.iter().rposition(|open| open.qualified_name == name);
        if let Some(index) = found.filter(|index| index + 1 >= depth) {
            (index + 1..self.open.len()).for_each(|_| self.pop());
        }
    }
}
