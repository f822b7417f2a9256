//! The lists that CAP packs into one element.

use std::borrow::Cow;

use alertwire_xml::DateTime;

use crate::{Reference, Version};

/// A part of `text`, borrowed from the input if `text` is.
pub(super) fn map_text<'a>(text: &Cow<'a, str>, part: impl Fn(&str) -> &str) -> Cow<'a, str> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(part(text)),
        Cow::Owned(text) => Cow::Owned(part(text).to_owned()),
    }
}

/// Items that white space separates, in double quotes if they hold any.
pub(super) fn quoted_items(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        let item;
        (item, rest) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None if rest.is_empty() => return None,
            None => first_word(rest),
        };
        Some(item)
    })
}

/// The reverse of [`quoted_items`]. CAP has no escape for a quote, so an item that would need one
/// is the error.
pub(crate) fn quote_list<'i>(items: &'i [Cow<'_, str>]) -> Result<String, &'i str> {
    let quoted = items.iter().map(|item| {
        let needs_quotes = item.is_empty()
            || item.starts_with('"')
            || item.bytes().any(|b| b.is_ascii_whitespace());
        match (needs_quotes, item.contains('"')) {
            (false, _) => Ok(item.to_string()),
            (true, false) => Ok(format!("\"{item}\"")),
            (true, true) => Err(&**item),
        }
    });
    Ok(quoted.collect::<Result<Vec<_>, _>>()?.join(" "))
}

/// `sender,identifier,sent` triples, and as much as can be made of anything else.
pub(super) fn references<'a>(
    mut rest: &'a str,
    version: Version,
    own_sender: &str,
    unread_time: &mut impl FnMut(&str),
) -> Vec<Reference<'a>> {
    let mut references = Vec::new();
    while !rest.is_empty() {
        // A bare identifier in front must not become part of the sender's own name.
        let runs_on = |it: &Reference<'_>| {
            it.sender != own_sender
                && it.sender.split_ascii_whitespace().next_back() == Some(own_sender)
        };
        let (reference, after) =
            spaced_triple(rest).filter(|(it, _)| !runs_on(it)).unwrap_or_else(|| {
                let (word, after) = first_word(rest);
                (partial_reference(word, version, unread_time), after)
            });
        references.push(reference);
        rest =
            after.trim_start_matches(|letter: char| letter == ',' || letter.is_ascii_whitespace());
    }
    references
}

/// A whole triple. Real senders and identifiers have spaces in them, so commas lead the way.
fn spaced_triple(text: &str) -> Option<(Reference<'_>, &str)> {
    // Bounds the look-ahead, which is repeated for each word of a list that has no commas.
    const LONGEST_PART: usize = 256;
    fn part(text: &str) -> Option<(&str, &str)> {
        let comma = text.bytes().take(LONGEST_PART).position(|byte| byte == b',')?;
        Some((text[..comma].trim_ascii(), text[comma + 1..].trim_ascii_start()))
    }
    let (sender, rest) = part(text)?;
    let (identifier, rest) = part(rest)?;
    let end = rest
        .find(|letter: char| letter == ',' || letter.is_ascii_whitespace())
        .unwrap_or(rest.len());
    let (sent, _) = DateTime::parse_lenient(&rest[..end])?;
    Some((Reference::new(sender, identifier, sent), &rest[end..]))
}

fn partial_reference<'a>(
    word: &'a str,
    version: Version,
    unread_time: &mut impl FnMut(&str),
) -> Reference<'a> {
    let Some((sender, rest)) = word.split_once(',') else {
        // Provisional: CAP 1.0 is recalled to write identifier/sender.
        let old_form = word.split_once('/').filter(|_| version == Version::V1_0);
        let (identifier, sender) = old_form.unwrap_or((word, ""));
        return Reference::new(sender, identifier, None);
    };
    let Some((identifier, time)) = rest.rsplit_once(',') else {
        return Reference::new(sender, rest, None);
    };
    let sent = DateTime::parse_lenient(time).map(|(sent, _)| sent);
    if sent.is_none() {
        unread_time(time);
    }
    Reference::new(sender, identifier, sent)
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len()))
}
