use std::borrow::Cow;

use crate::token::scan_name;

/// An attribute other than a namespace declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute<'a> {
    /// The prefix, or nothing.
    pub prefix: &'a str,
    /// The local name.
    pub name: &'a str,
    /// The value, unescaped.
    pub value: Cow<'a, str>,
}

/// The names and still escaped values in the part of a tag that follows its name. It ends after
/// its first error.
pub(crate) fn raw_attributes(mut rest: &str) -> impl Iterator<Item = Result<(&str, &str), ()>> {
    std::iter::from_fn(move || {
        let text = std::mem::take(&mut rest);
        (!text.trim_ascii_start().is_empty()).then(|| {
            let (attribute, after) = raw_attribute(text).ok_or(())?;
            rest = after;
            Ok(attribute)
        })
    })
}

#[inline]
fn raw_attribute(text: &str) -> Option<((&str, &str), &str)> {
    let trimmed = Some(text.trim_ascii_start()).filter(|trimmed| trimmed.len() < text.len())?;
    let (name, rest) = trimmed.split_at(scan_name(trimmed.as_bytes()).0);
    let quoted = rest.trim_ascii_start().strip_prefix('=')?.trim_ascii_start();
    let quote =
        quoted.bytes().next().filter(|byte| matches!(byte, b'"' | b'\'') && !name.is_empty())?;
    // Values are short, and a call to `memchr` costs more than it saves.
    let end = 1 + quoted.as_bytes()[1..].iter().position(|&byte| byte == quote)?;
    Some(((name, &quoted[1..end]), &quoted[end + 1..]))
}

/// A qualified name's prefix, or nothing, and its local part.
#[inline]
pub(crate) fn split_name(qualified: &str) -> (&str, &str) {
    match qualified.bytes().position(|byte| byte == b':') {
        Some(colon) => (&qualified[..colon], &qualified[colon + 1..]),
        None => ("", qualified),
    }
}

/// The prefix that an attribute declares, if it is a namespace declaration.
#[inline]
pub(crate) fn declared_prefix(attribute: &str) -> Option<&str> {
    let rest = attribute.strip_prefix("xmlns")?;
    rest.strip_prefix(':').or(rest.is_empty().then_some(""))
}
