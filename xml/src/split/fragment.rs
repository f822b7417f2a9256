use std::borrow::Cow;
use std::ops::Range;

use alertwire_base::Limits;
use encoding_rs::UTF_8;
use quick_xml::events::BytesStart;

use crate::attributes::{declared_prefix, raw_attributes};
use crate::source::Surroundings;
use crate::token::{Tag, Token, Tokens};
use crate::writer::attribute;
use crate::{Error, Source};

/// One element that a [`Splitter`](crate::Splitter) cut from a stream.
#[derive(Clone, Debug)]
pub struct Fragment<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) range: Range<u64>,
    pub(super) surroundings: Surroundings,
    pub(super) is_contained: bool,
    pub(super) limits: Limits,
}

impl<'a> Fragment<'a> {
    /// The bytes as they came. Those of a root element start with its XML declaration.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Where [`bytes`](Self::bytes) lie in the stream.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }

    /// Whether it is inside another element.
    pub const fn is_contained(&self) -> bool {
        self.is_contained
    }

    /// The text, with the encoding, namespaces and line numbers that it has in the stream.
    pub fn source(&self) -> Result<Source<'a>, Error> {
        Source::within(self.bytes, self.surroundings.clone(), &self.limits)
    }

    /// The element as a document of its own. That is its bytes unchanged, unless it relies on its
    /// container's encoding or namespace declarations.
    pub fn standalone(&self) -> Result<Cow<'a, [u8]>, Error> {
        let Surroundings { encoding, namespaces, .. } = &self.surroundings;
        let source = self.source()?;
        let text = source.text();
        let Ok(Token::Start(Tag { qualified_name: name, attributes, .. })) =
            Tokens::new(text).next()
        else {
            return Ok(Cow::Borrowed(self.bytes));
        };
        let own: Vec<_> =
            raw_attributes(attributes).flatten().filter_map(|it| declared_prefix(it.0)).collect();
        let is_used = |prefix: &str| match prefix {
            "" => !name.contains(':'),
            _ => text.contains(&format!("{prefix}:")),
        };
        let mut declarations = BytesStart::new("");
        for (prefix, namespace) in namespaces.as_deref().unwrap_or_default() {
            if !own.contains(&prefix.as_str()) && is_used(prefix) {
                let name = ["xmlns", if prefix.is_empty() { "" } else { ":" }, prefix].concat();
                declarations.push_attribute(attribute(&name, namespace));
            }
        }
        let reads_alone = encoding.is_none_or(|it| it == UTF_8) || text.as_bytes() == self.bytes;
        if declarations.is_empty() && reads_alone {
            return Ok(Cow::Borrowed(self.bytes));
        }
        let (head, tail) = text.split_at(1 + name.len());
        Ok(Cow::Owned([head, &declarations, tail].concat().into_bytes()))
    }
}
