//! From bytes to text, trusting the bytes over the label: editors re-save a file in another
//! encoding and leave its declaration as it was.

use std::borrow::Cow;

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
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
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
        let wrong = label.filter(|label| !for_label(label).is_some_and(is_wide));
        decoded.finding = decoded.finding.or(wrong.map(|label| mislabelled(label, encoding)));
        return Ok(decoded);
    }

    let label = declared_label(body);
    let declared = label.and_then(for_label).or(outer).unwrap_or(UTF_8);
    let legacy = declared != UTF_8 && !is_wide(declared) && mark.is_none();
    match UTF_8.decode_without_bom_handling_and_without_replacement(body) {
        // Legacy text with any accent in it is almost never valid UTF-8 by chance.
        Some(_) if legacy && body.is_ascii() => Ok(transcode(body, declared)),
        Some(text) => {
            let wrong = label.filter(|label| for_label(label) != Some(UTF_8));
            let finding = wrong.map(|label| mislabelled(label, UTF_8));
            Ok(Decoded { text, encoding: UTF_8.name(), finding })
        }
        None if legacy => Ok(transcode(body, declared)),
        None if mark.is_some() || is_mostly_utf8(body) => Ok(transcode(body, UTF_8)),
        None => {
            let text = "the text is not UTF-8 and names no other encoding, so it was read as \
                        windows-1252; if letters look wrong, save it as UTF-8";
            let finding = Some(Finding::new(Level::Error, "xml.encoding-guessed", "", text));
            Ok(Decoded { finding, ..transcode(body, WINDOWS_1252) })
        }
    }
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

fn mislabelled(label: &str, actual: &'static Encoding) -> Finding {
    let (label, actual) = (excerpt(label), actual.name());
    let text = format!("the declaration says {label}, but the text was read as {actual}");
    Finding::with_text(Level::Warning, "xml.encoding-label", "", text)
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
