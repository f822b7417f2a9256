//! UCS-2, big-endian. Handsets read it as UTF-16, so surrogate pairs work.

use core::fmt::{self, Write};

use alertwire_base::Error;

use super::{Filled, PAGE_LEN, Prefix, Utf8, put_header};

const PADDING: [u8; 2] = [0x00, 0x0D];

/// Japanese networks pad with NUL.
const fn is_padding(letter: u32) -> bool {
    matches!(letter, 0x00 | 0x0D)
}

/// An odd last octet is ignored.
pub(super) fn decode(bytes: &[u8], out: &mut Utf8) -> fmt::Result {
    let units = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
    let count = units.clone().rposition(|unit| !is_padding(unit.into())).map_or(0, |last| last + 1);
    char::decode_utf16(units.take(count))
        .try_for_each(|letter| out.write_char(letter.unwrap_or(char::REPLACEMENT_CHARACTER)))
}

/// Fills `page` with padding from the text's first octet on.
pub(super) fn pad(page: &mut [u8; PAGE_LEN], start: usize) {
    page.get_mut(start..).unwrap_or_default().as_chunks_mut().0.fill(PADDING);
}

/// A page with as much of `text` as fits, and the rest. A surrogate pair stays together, and no
/// page ends in a character that would read as padding.
pub(super) fn fill<'t>(prefix: Prefix<'_>, text: &'t str) -> Result<(Filled, &'t str), Error> {
    let mut bytes = [0; PAGE_LEN];
    let mut len = match prefix {
        Prefix::None => 0,
        Prefix::UserDataHeader(elements) => put_header(&mut bytes, elements)?,
        Prefix::Language(language) => {
            let [first, second] = language.letters().map(u16::from);
            bytes[..2].copy_from_slice(&(first | second << 7).to_le_bytes());
            2
        }
    };
    let mut kept = (len, 0);
    for (offset, letter) in text.char_indices() {
        let Some(room) = bytes.get_mut(len..len + 2 * letter.len_utf16()) else { break };
        len += room.len();
        for (pair, unit) in room.as_chunks_mut().0.iter_mut().zip(letter.encode_utf16(&mut [0; 2]))
        {
            *pair = unit.to_be_bytes();
        }
        if !is_padding(letter.into()) {
            kept = (len, offset + letter.len_utf8());
        }
    }
    pad(&mut bytes, kept.0);
    Ok((Filled { bytes, len: kept.0 as u8 }, &text[kept.1..]))
}
