//! What follows a header: a file, or Unicode text.

use core::fmt;

use super::Header;
use crate::Error;
use crate::text::find;

/// The name to store a broadcast file under. Every byte but `A` to `Z` and `0` to `9` is
/// percent-encoded, so it cannot name another folder or clash with a name in another case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileName {
    stem: [u8; 24],
    extension: &'static str,
}

impl Header {
    /// The name of the file that follows. Only the proposal's seven types are allowed.
    pub fn file_name(&self) -> Result<FileName, Error> {
        let event = if self.event.0 == *b"CAP" { "xml" } else { self.event.as_str() };
        let mut types = ["pdf", "txt", "dxf", "wav", "jpg", "mpg", "xml"].into_iter();
        let extension = types.find(|it| self.is_file && it.eq_ignore_ascii_case(event));
        let extension = extension.ok_or(Error::invalid("EEE", "not an allowed type of file"))?;
        let area = self.areas().first().ok_or(Error::invalid("PSSCCC", "there is no area"))?;
        let fields = self.originator.0.into_iter().chain(area.to_bytes()).chain(self.time_bytes()?);
        let mut bytes = fields.chain(self.sender().bytes());
        Ok(FileName { stem: core::array::from_fn(|_| bytes.next().unwrap_or(b' ')), extension })
    }
}

impl fmt::Display for FileName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for byte in self.stem {
            match byte {
                b'A'..=b'Z' | b'0'..=b'9' => write!(f, "{}", char::from(byte))?,
                _ => write!(f, "%{byte:02X}")?,
            }
        }
        write!(f, ".{}", self.extension)
    }
}

/// A body without its `LAT.LON` block and end markers, and otherwise untouched. The markers are
/// taken from the end, since a file may hold one. With none, the transport's framing stands.
pub fn payload(body: &[u8]) -> &[u8] {
    const END: &[u8] = b"\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xAB\xABNNNN";
    let last = body.windows(END.len()).rposition(|window| window == END);
    let mut body = &body[..last.unwrap_or(body.len())];
    for _ in 0..2 {
        body = body.strip_suffix(END).unwrap_or(body);
    }
    while body.trim_ascii_start().starts_with(b"LAT.LON") {
        let block = body.trim_ascii_start();
        let ends =
            [&b"\r\n\r\n"[..], b"\n\n", b"$$"].map(|end| Some(find(block, end)? + end.len()));
        body = &block[ends.into_iter().flatten().min().unwrap_or(block.len())..];
    }
    body
}

/// The characters of a [`payload`]: ASCII up to a space and `$XZ`, then UTF-16BE to the end.
/// With [`Language::LOCAL_UNICODE`](super::Language::LOCAL_UNICODE) it is all UTF-16BE.
pub fn unicode_text(payload: &[u8], language: super::Language) -> impl Iterator<Item = char> {
    let (ascii, wide) = match find(payload, b" $XZ") {
        _ if language == super::Language::LOCAL_UNICODE => (&[][..], payload),
        Some(at) => (&payload[..=at], &payload[at + 4..]),
        None => (payload, &[][..]),
    };
    let units = wide.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]));
    let wide = char::decode_utf16(units).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER));
    ascii.iter().map(|byte| char::from(byte & 0x7F)).chain(wide)
}
