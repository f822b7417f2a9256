//! Characters: which ones XML allows, references to them, and white space.

use std::borrow::Cow;

/// XML's white space, which is narrower than Unicode's.
pub(crate) const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// `text` without XML white space at its ends, still borrowed if it was.
#[inline]
pub fn trim(text: Cow<'_, str>) -> Cow<'_, str> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_ascii()),
        Cow::Owned(text) if text.trim_ascii().len() == text.len() => Cow::Owned(text),
        Cow::Owned(text) => Cow::Owned(text.trim_ascii().to_owned()),
    }
}

/// The start of `text` in quotes, for a message. Control characters come out escaped.
pub fn excerpt(text: &str) -> String {
    const MOST: usize = 60;
    match text.char_indices().nth(MOST) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Whether XML can hold the character (XML 1.0 §2.2).
pub const fn is_allowed(letter: char) -> bool {
    !matches!(letter, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

/// The first character that XML cannot hold, and its offset.
pub(crate) fn find_forbidden(text: &str) -> Option<(usize, char)> {
    // Without an early exit this loop is vectorised. 0xEF starts U+FFFE and U+FFFF.
    let is_control = |byte: u8| (byte < 0x20) & (byte != b'\t') & (byte != b'\n') & (byte != b'\r');
    let suspect = text.bytes().fold(false, |found, byte| found | is_control(byte))
        || memchr::memchr_iter(0xEF, text.as_bytes())
            .any(|at| matches!(text.as_bytes()[at..], [_, 0xBF, 0xBE | 0xBF, ..]));
    if suspect { text.char_indices().find(|&(_, letter)| !is_allowed(letter)) } else { None }
}

/// The character that the reference at the start of `text` stands for, and the reference's length.
fn reference(text: &str) -> Option<(char, usize)> {
    let is_name_byte = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'#';
    let end = 1 + text.bytes().skip(1).take_while(is_name_byte).count();
    let letter = match text[..end].strip_prefix('&').filter(|_| text[end..].starts_with(';'))? {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        name => {
            let digits = name.strip_prefix('#')?;
            let (digits, radix) = digits.strip_prefix('x').map_or((digits, 10), |hex| (hex, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?).filter(|&c| is_allowed(c))?
        }
    };
    Some((letter, end + 1))
}

/// Where raw text stands, which decides what it needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    Content,
    CData,
    Attribute,
}

/// Resolves references and normalises line ends. An `&` that starts no known reference is kept,
/// and its offset is passed to `stray`.
pub(crate) fn unescape(raw: &str, context: Context, mut stray: impl FnMut(usize)) -> Cow<'_, str> {
    let find = |from: usize| {
        let rest = &raw.as_bytes()[from..];
        let found = match context {
            Context::Content => memchr::memchr2(b'&', b'\r', rest),
            Context::CData => memchr::memchr(b'\r', rest),
            Context::Attribute => rest.iter().position(|byte| b"&\t\n\r".contains(byte)),
        };
        found.map(|at| from + at)
    };
    let Some(first) = find(0) else { return Cow::Borrowed(raw) };
    let line_end = if context == Context::Attribute { ' ' } else { '\n' };
    let mut text = String::with_capacity(raw.len());
    let (mut done, mut next) = (0, Some(first));
    while let Some(at) = next {
        let (letter, len) = match raw.as_bytes()[at..] {
            [b'&', ..] => reference(&raw[at..]).unwrap_or_else(|| {
                stray(at);
                ('&', 1)
            }),
            [b'\r', b'\n', ..] => (line_end, 2),
            _ => (line_end, 1),
        };
        text.push_str(&raw[done..at]);
        text.push(letter);
        done = at + len;
        next = find(done);
    }
    text.push_str(&raw[done..]);
    Cow::Owned(text)
}

/// Detaches `text` from the input.
pub fn own(text: Cow<'_, str>) -> Cow<'static, str> {
    Cow::Owned(text.into_owned())
}

/// Detaches each of `items` with `own`.
pub fn own_all<T, U>(items: Vec<T>, own: fn(T) -> U) -> Vec<U> {
    items.into_iter().map(own).collect()
}
