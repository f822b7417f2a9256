//! The productions of XML 1.0 and of Namespaces in XML that the tokenizer does not itself hold to.
//! It only finds where each piece of markup ends, so that a faulty alert can still be read.

use crate::attributes::raw_attributes;
use crate::escape::is_space;
use crate::token::{Token, Tokens};

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// A finding's code and text.
pub(crate) type Fault = (&'static str, &'static str);

/// Production 4, without the colon.
const fn can_start_name(letter: char) -> bool {
    matches!(letter,
        'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}'
        | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
        | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

/// Production 4a, without the colon.
const fn can_be_in_name(letter: char) -> bool {
    can_start_name(letter)
        || matches!(letter, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

fn is_plain_name(name: &str) -> bool {
    name.starts_with(can_start_name) && name.chars().all(can_be_in_name)
}

/// A name with or without a prefix.
pub(crate) fn is_name(name: &str) -> bool {
    name.splitn(2, ':').all(is_plain_name)
}

/// Whether an XML declaration has its version, then perhaps its encoding and `standalone`.
pub(crate) fn is_sound_declaration(declaration: &str) -> bool {
    let is_version = |text: &str| {
        text.strip_prefix("1.").is_some_and(|minor| {
            !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
        })
    };
    let is_encoding = |text: &str| {
        text.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    let inner = declaration.strip_prefix("<?xml").and_then(|rest| rest.strip_suffix("?>"));
    let mut attributes = raw_attributes(inner.unwrap_or_default()).peekable();
    let has_version =
        matches!(attributes.next(), Some(Ok(("version", version))) if is_version(version));
    attributes
        .next_if(|attribute| matches!(attribute, Ok(("encoding", label)) if is_encoding(label)));
    attributes.next_if(|attribute| matches!(attribute, Ok(("standalone", "yes" | "no"))));
    has_version && attributes.next().is_none()
}

/// What is wrong with a comment or a processing instruction.
pub(crate) fn aside_fault(token: Token<'_>) -> Option<Fault> {
    match token {
        Token::Comment(text) if text.contains("--") || text.ends_with('-') => {
            Some(("xml.comment", "a comment must not hold --"))
        }
        Token::Instruction(text) => {
            match text.split([' ', '\t', '\n', '\r']).next().unwrap_or_default() {
                target if target.eq_ignore_ascii_case("xml") => Some((
                    "xml.declaration",
                    "only the XML declaration may be named xml, in small letters and with a version",
                )),
                target if !is_plain_name(target) => Some((
                    "xml.instruction",
                    "an instruction starts with a name that has no colon, and then a space",
                )),
                _ => None,
            }
        }
        _ => None,
    }
}

/// What is wrong with binding `prefix`, which is empty for the default, to a namespace.
pub(crate) fn binding_fault(prefix: &str, namespace: &str) -> Option<&'static str> {
    match (prefix, namespace) {
        ("xml", XML_NAMESPACE) => None,
        ("xml", _) | (_, XML_NAMESPACE) => {
            Some("the prefix xml and its namespace go only with each other")
        }
        ("xmlns", _) | (_, XMLNS_NAMESPACE) => {
            Some("the prefix xmlns and its namespace cannot be declared")
        }
        (_, "") if !prefix.is_empty() => Some("a prefix cannot be declared with no namespace"),
        _ => None,
    }
}

/// Production 28. Of the declarations in its subset, only the keyword and the end are looked at.
pub(crate) fn is_sound_doctype(doctype: &str) -> bool {
    let after_head = || {
        let rest = spaced(doctype.strip_prefix("<!DOCTYPE")?.strip_suffix('>')?)?;
        let (name, rest) =
            rest.split_at(rest.find([' ', '\t', '\n', '\r', '[']).unwrap_or(rest.len()));
        is_name(name).then(|| after_external_id(rest.trim_ascii_start()))?
    };
    after_head().map(str::trim_ascii).is_some_and(|rest| {
        let subset = rest.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        rest.is_empty() || subset.is_some_and(is_sound_subset)
    })
}

/// What follows the white space that `text` must start with.
fn spaced(text: &str) -> Option<&str> {
    text.bytes().next().is_some_and(is_space).then(|| text.trim_ascii_start())
}

/// The content of the quoted literal that `text` starts with, and what follows it.
fn literal(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// Production 75, if `text` starts with one of its keywords.
fn after_external_id(text: &str) -> Option<&str> {
    let is_public_byte =
        |byte: u8| byte.is_ascii_alphanumeric() || b" \r\n-'()+,./:=?;!*#@$_%".contains(&byte);
    let rest = match (text.strip_prefix("SYSTEM"), text.strip_prefix("PUBLIC")) {
        (Some(rest), _) => rest,
        (_, Some(rest)) => {
            literal(spaced(rest)?).filter(|(id, _)| id.bytes().all(is_public_byte))?.1
        }
        _ => return Some(text),
    };
    Some(literal(spaced(rest)?)?.1)
}

fn is_sound_subset(mut subset: &str) -> bool {
    while !subset.trim_ascii_start().is_empty() {
        match after_subset_item(subset.trim_ascii_start()) {
            Some(rest) => subset = rest,
            None => return false,
        }
    }
    true
}

fn after_subset_item(text: &str) -> Option<&str> {
    if let Some(reference) = text.strip_prefix('%') {
        return reference
            .split_once(';')
            .filter(|(name, _)| is_plain_name(name))
            .map(|(_, rest)| rest);
    }
    let keywords = ["<!ELEMENT", "<!ATTLIST", "<!ENTITY", "<!NOTATION"];
    let Some(rest) = keywords.iter().find_map(|keyword| text.strip_prefix(keyword)) else {
        let mut tokens = Tokens::new(text);
        let aside = tokens
            .next()
            .ok()
            .filter(|token| matches!(token, Token::Comment(_) | Token::Instruction(_)))?;
        return aside_fault(aside).is_none().then(|| &text[tokens.offset()..]);
    };
    let mut rest = spaced(rest).filter(|rest| !rest.starts_with('>'))?;
    loop {
        rest = &rest[rest.find(['>', '<', '"', '\''])?..];
        match rest.strip_prefix('>') {
            Some(after) => return Some(after),
            None => rest = literal(rest)?.1,
        }
    }
}
