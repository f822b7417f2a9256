//! From a start tag to an element: its limits, attributes and namespace.

use std::borrow::Cow;

use super::{Open, Reader};
use crate::attributes::{declared_prefix, raw_attributes, split_name};
use crate::escape::{Context, unescape};
use crate::namespaces::NamespaceId;
use crate::token::Tag;
use crate::{Attribute, Error, excerpt};

/// An element whose start tag has been read.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    name: &'a str,
    attributes: &'a str,
    pub(super) namespace: NamespaceId,
    pub(super) offset: usize,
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

impl<'a> Reader<'a> {
    #[inline]
    pub(super) fn open(&mut self, offset: usize, tag: Tag<'a>) -> Result<Element<'a>, Error> {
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
}
