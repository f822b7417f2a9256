//! From a start tag to an element: its limits, attributes and namespace.

use std::borrow::Cow;

use super::{Open, Reader};
use crate::attributes::{declared_prefix, raw_attributes, split_name};
use crate::escape::{Context, unescape};
use crate::grammar::{XML_NAMESPACE, binding_fault, is_name};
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
        let is_plain = is_plain(self.attributes);
        raw_attributes(self.attributes).flatten().filter_map(move |raw| attribute(raw, is_plain))
    }
}

/// Whether nothing needs unescaping. Without an early exit this loop is vectorised.
#[inline]
fn is_plain(attributes: &str) -> bool {
    attributes.bytes().fold(true, |plain, byte| plain & (byte != b'&') & (byte >= b' '))
}

#[inline]
fn value(raw: &str, is_plain: bool) -> Cow<'_, str> {
    if is_plain { Cow::Borrowed(raw) } else { unescape(raw, Context::Attribute, |_| {}) }
}

#[inline]
fn attribute<'a>((name, raw): (&'a str, &'a str), is_plain: bool) -> Option<Attribute<'a>> {
    let (prefix, local) = split_name(name);
    declared_prefix(name).is_none().then(|| Attribute {
        prefix,
        name: local,
        value: value(raw, is_plain),
    })
}

impl<'a> Reader<'a> {
    /// Like [`Element::attributes`] without a second scan, for the element that was read last.
    /// `cursor` starts at 0.
    #[inline]
    pub fn next_attribute(
        &self,
        element: &Element<'a>,
        cursor: &mut usize,
    ) -> Option<Attribute<'a>> {
        let rest = self.attributes.get(*cursor..).filter(|_| element.has_attributes())?;
        rest.iter().find_map(|&raw| {
            *cursor += 1;
            attribute(raw, self.are_plain)
        })
    }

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
        self.check_name(offset, qualified_name);
        let (prefix, name) = (tag.prefix(), tag.local_name());
        let namespace =
            self.namespaces.resolve(prefix).unwrap_or_else(|| self.undeclared(offset, prefix));
        Ok(Element { name, attributes, namespace, offset })
    }

    /// Declares the tag's namespaces and checks that its attributes are well formed.
    fn take_in_attributes(&mut self, offset: usize, attributes: &'a str) -> Result<(), Error> {
        let limit = self.limits.attributes;
        self.attributes.clear();
        self.are_plain = is_plain(attributes);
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
            if self.attributes.iter().any(|it| it.0 == name) {
                self.malformed(
                    offset,
                    "xml.attribute",
                    format_args!("{} is given twice", excerpt(name)),
                );
            }
            self.attributes.push((name, raw));
            self.check_name(offset, name);
            if !self.are_plain {
                let start = raw.as_ptr().addr() - self.text.as_ptr().addr();
                unescape(raw, Context::Attribute, |at| self.stray_ampersand(start + at));
            }
            if let Some(prefix) = declared_prefix(name) {
                if self.namespaces.in_scope() >= limit {
                    return Err(Error::limit(offset, "attributes", limit));
                }
                let namespace = value(raw, self.are_plain);
                binding_fault(prefix, &namespace)
                    .into_iter()
                    .for_each(|text| self.malformed(offset, "xml.prefix", text));
                self.namespaces.declare(prefix.into(), namespace);
            }
        }
        self.check_prefixes(offset);
        Ok(())
    }

    /// The tokenizer has judged the ASCII in a name.
    #[inline]
    fn check_name(&mut self, offset: usize, name: &str) {
        if !name.is_ascii() && !is_name(name) {
            self.malformed(
                offset,
                "xml.name",
                format_args!("{} has a character that no name can", excerpt(name)),
            );
        }
    }

    /// Each attribute's prefix must be declared, and two prefixes must not give one name twice.
    fn check_prefixes(&mut self, offset: usize) {
        for index in 0..self.attributes.len() {
            let name = self.attributes[index].0;
            let (prefix, local) = split_name(name);
            if matches!(prefix, "" | "xml" | "xmlns") {
                continue;
            }
            let id =
                self.namespaces.resolve(prefix).unwrap_or_else(|| self.undeclared(offset, prefix));
            let is_twin = |&(earlier, _): &(&str, &str)| {
                let (other_prefix, other_local) = split_name(earlier);
                let other =
                    (other_local == local && other_prefix != prefix && !other_prefix.is_empty())
                        .then(|| self.namespaces.resolve(other_prefix));
                other.flatten().is_some_and(|other| self.namespaces.are_same(id, other))
            };
            if self.attributes[..index].iter().any(is_twin) {
                self.malformed(
                    offset,
                    "xml.attribute",
                    format_args!("{} is given twice, under two prefixes", excerpt(name)),
                );
            }
        }
    }

    /// Binds the prefix to no namespace, so that it is reported once and not for each descendant.
    #[cold]
    fn undeclared(&mut self, offset: usize, prefix: &'a str) -> NamespaceId {
        // The prefix xml is bound by definition.
        let namespace = if prefix == "xml" { XML_NAMESPACE } else { "" };
        if namespace.is_empty() {
            self.malformed(
                offset,
                "xml.prefix",
                format_args!("the prefix {} is not declared", excerpt(prefix)),
            );
        }
        self.namespaces.declare(prefix.into(), namespace.into())
    }
}
