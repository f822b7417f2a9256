//! From bytes to text, trusting the bytes over the label: editors re-save a file in another
//! encoding and leave its declaration as it was.

use std::borrow::Cow;
use std::collections::BTreeSet;

use alertwire_base::{Finding, Level};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::attributes::raw_attributes;
use crate::{Error, ErrorKind, excerpt};

/// Text, and how it was encoded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text, without a byte-order mark.
    pub text: Cow<'a, str>,
    /// The name of the encoding that it was read in.
    pub encoding: &'static str,
    /// What had to be guessed or replaced.
    pub finding: Option<Finding>,
}

/// Decodes a text file by its byte-order mark, its XML declaration and its content.
pub fn decode_text(bytes: &[u8]) -> Result<Decoded<'_>, Error> {
    decode(bytes, None)
}

/// The UTF-16 form that text starting with `bytes` is in, if it is in one.
pub(crate) fn wide_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>, Error> {
    Ok(match bytes {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [b'<', 0, 0, 0, ..]
        | [0, 0, 0, b'<', ..] => {
            let text = "the text is in UTF-32; save it as UTF-8 or UTF-16";
            return Err(Error::new(ErrorKind::Malformed, "", text));
        }
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// The encoding label in the XML declaration that `bytes` start with.
pub(crate) fn declared_label(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&rest[..memchr::memchr(b'?', rest)?]).ok()?;
    let mut attributes = raw_attributes(declaration).map_while(Result::ok);
    attributes.find(|(name, _)| *name == "encoding").map(|(_, label)| label)
}

/// `outer` is the encoding of the document that `bytes` were cut from.
pub(crate) fn decode<'a>(
    bytes: &'a [u8],
    outer: Option<&'static Encoding>,
) -> Result<Decoded<'a>, Error> {
    let outer_wide = outer.filter(|&encoding| is_wide(encoding));
    let mark = Encoding::for_bom(bytes);
    let body = &bytes[mark.map_or(0, |(_, len)| len)..];
    if let Some(encoding) = outer_wide.or(wide_encoding(bytes)?) {
        let mut decoded = transcode(body, encoding);
        let label = declared_label(decoded.text.as_bytes());
        let wrong = label.filter(|label| !is_label_of(label, encoding));
        decoded.finding = decoded.finding.or(wrong.map(|label| mislabelled(label, encoding)));
        return Ok(decoded);
    }

    let label = declared_label(body);
    let declared = label.and_then(for_label).or(outer).unwrap_or(UTF_8);
    let legacy = declared != UTF_8 && !is_wide(declared) && mark.is_none();
    let mut decoded = match UTF_8.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) if legacy && !was_saved_as_utf8(&text, declared) => transcode(body, declared),
        Some(text) => {
            let wrong = label.filter(|label| for_label(label) != Some(UTF_8));
            let finding = wrong.map(|label| mislabelled(label, UTF_8));
            Decoded { text, encoding: UTF_8.name(), finding }
        }
        None if legacy => transcode(body, declared),
        None if mark.is_some() || is_mostly_utf8(body) => transcode(body, UTF_8),
        None => {
            let text = "the text is not UTF-8 and names no other encoding, so it was read as \
                        windows-1252; if letters look wrong, save it as UTF-8";
            let finding = Some(Finding::new(Level::Error, "xml.encoding-guessed", "", text));
            Decoded { finding, ..transcode(body, WINDOWS_1252) }
        }
    };
    if let Some(label) = label.filter(|_| declared != UTF_8 || decoded.finding.is_some()) {
        decoded.finding = label_fault(label, body, decoded.encoding).or(decoded.finding);
    }
    Ok(decoded)
}

/// Whether text that is valid UTF-8 is that, although it says that it is in a legacy encoding. Legacy
/// text is so by chance only with a rare pair or two, such as `É` before a no-break space, and those
/// come out as lone letters of some other script.
fn was_saved_as_utf8(text: &str, declared: &'static Encoding) -> bool {
    let is_in_declared = |letter: char| !declared.encode(letter.encode_utf8(&mut [0; 4])).2;
    let mut strangers = BTreeSet::new();
    let mut runs = text.split(|letter: char| letter.is_ascii()).filter(|run| !run.is_empty());
    runs.any(|run| {
        run.chars().nth(1).is_some()
            || strangers.insert(run)
                && (strangers.len() > 2 || run.chars().any(is_in_declared) || run.len() == 4)
    })
}

/// What is wrong with a declared encoding itself.
fn label_fault(label: &str, body: &[u8], read_as: &str) -> Option<Finding> {
    let is_ascii_label =
        ["us-ascii", "ascii"].iter().any(|ascii| ascii.eq_ignore_ascii_case(label));
    let (code, fault) = match for_label(label) {
        None => ("xml.encoding-unsupported", "is not supported"),
        Some(_) if is_ascii_label && read_as != UTF_8.name() && !body.is_ascii() => {
            ("xml.encoding-label", "has no bytes over 127")
        }
        Some(_) => return None,
    };
    let text = format!(
        "the encoding {} {fault}, so the text was read as {read_as}; if letters look wrong, save it as UTF-8",
        excerpt(label)
    );
    Some(Finding::with_text(Level::Error, code, "", text))
}

pub(crate) fn for_label(label: &str) -> Option<&'static Encoding> {
    if label.eq_ignore_ascii_case("utf-8") {
        return Some(UTF_8);
    }
    Encoding::for_label_no_replacement(label.as_bytes())
}

pub(crate) fn is_wide(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

fn transcode<'a>(body: &'a [u8], encoding: &'static Encoding) -> Decoded<'a> {
    let (text, damaged) = encoding.decode_without_bom_handling(body);
    let finding = damaged.then(|| {
        let text = format!("bytes that are not {} were replaced by U+FFFD", encoding.name());
        Finding::with_text(Level::Error, "xml.encoding-damaged", "", text)
    });
    Decoded { text, encoding: encoding.name(), finding }
}

/// `UTF-16` and `UCS-2` leave the byte order open.
fn is_label_of(label: &str, wide: &'static Encoding) -> bool {
    let names_order =
        label.to_ascii_lowercase().starts_with("utf-16") && label.len() > "utf-16".len();
    for_label(label).is_some_and(|named| if names_order { named == wide } else { is_wide(named) })
}

/// It is an error where XML processors agree to refuse it.
fn mislabelled(label: &str, actual: &'static Encoding) -> Finding {
    let named = for_label(label);
    let is_refused = named.is_some_and(is_wide) || is_wide(actual) && named != Some(UTF_8);
    let level = if is_refused { Level::Error } else { Level::Warning };
    let (label, actual) = (excerpt(label), actual.name());
    let text = format!("the declaration says {label}, but the text was read as {actual}");
    Finding::with_text(level, "xml.encoding-label", "", text)
}

/// Whether `bytes` are UTF-8 with some damage, as opposed to a legacy encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good >= bad
}
