//! The 7-bit default alphabet of TS 23.038 clause 6, packed from the low bit up.

use alertwire_base::Error;

use super::{Filled, PAGE_LEN, Prefix, Utf8, nearest_letters, push, put_header};

pub(super) const CR: u8 = 0x0D;
const ESCAPE: u8 = 0x1B;
const PAGE_SEPTETS: usize = 93;

/// A page's septets, rounded up to whole groups of eight.
type Septets = [u8; 96];

/// By code. The escape shows as a space where nothing follows it.
#[rustfmt::skip]
static BASIC: [char; 128] = [
    '@', '£', '$', '¥', 'è', 'é', 'ù', 'ì', 'ò', 'Ç', '\n', 'Ø', 'ø', '\r', 'Å', 'å',
    'Δ', '_', 'Φ', 'Γ', 'Λ', 'Ω', 'Π', 'Ψ', 'Σ', 'Θ', 'Ξ', ' ', 'Æ', 'æ', 'ß', 'É',
    ' ', '!', '"', '#', '¤', '%', '&', '\'', '(', ')', '*', '+', ',', '-', '.', '/',
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', ':', ';', '<', '=', '>', '?',
    '¡', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M', 'N', 'O',
    'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', 'Ä', 'Ö', 'Ñ', 'Ü', '§',
    '¿', 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l', 'm', 'n', 'o',
    'p', 'q', 'r', 's', 't', 'u', 'v', 'w', 'x', 'y', 'z', 'ä', 'ö', 'ñ', 'ü', 'à',
];

#[rustfmt::skip]
const EXTENSION: [(u8, char); 10] = [
    (0x0A, '\x0C'), (0x14, '^'), (0x28, '{'), (0x29, '}'), (0x2F, '\\'),
    (0x3C, '['), (0x3D, '~'), (0x3E, ']'), (0x40, '|'), (0x65, '€'),
];

/// Whether a code and ASCII agree. Written without branches, so that loops over it are vectorised.
#[inline]
const fn is_ascii_code(code: u8) -> bool {
    let is_letter = (code | 0x20).wrapping_sub(b'a') < 26;
    is_letter | (code.wrapping_sub(b' ') < 0x20) & (code != b'$') | (code == b'\n') | (code == CR)
}

#[inline]
fn is_all_ascii(codes: &Septets) -> bool {
    codes.iter().fold(true, |all, &code| all & is_ascii_code(code))
}

/// A letter's code, and whether an escape goes before it.
#[inline]
pub(super) fn encode(letter: char) -> Option<(bool, u8)> {
    if letter.is_ascii() && is_ascii_code(letter as u8) {
        return Some((false, letter as u8));
    }
    let basic = BASIC.iter().position(|&it| it == letter).map(|code| (false, code as u8));
    basic.or_else(|| EXTENSION.iter().find(|it| it.1 == letter).map(|it| (true, it.0)))
}

/// Spreads each seven octets over eight, in three steps of halving. CR follows the last septet.
#[inline]
fn unpack(page: &[u8; PAGE_LEN]) -> Septets {
    const FILL: u64 = (CR as u64) << 35 | (CR as u64) << 42 | (CR as u64) << 49;
    let word = |at: usize| page[at..].first_chunk().map_or(0, |octets| u64::from_le_bytes(*octets));
    let mut septets = [0; 96];
    for (index, group) in septets.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let bits = if index < 11 { word(index * 7) } else { word(PAGE_LEN - 8) << 5 >> 29 | FILL };
        let bits = bits & 0x0FFF_FFFF | (bits << 4) & 0x0FFF_FFFF_0000_0000;
        let bits = bits & 0x0000_3FFF_0000_3FFF | (bits << 2) & 0x3FFF_0000_3FFF_0000;
        *group = (bits & 0x007F_007F_007F_007F | (bits << 1) & 0x7F00_7F00_7F00_7F00).to_le_bytes();
    }
    septets
}

/// The reverse of [`unpack`]. The five bits that a page has left over are zero.
#[inline]
fn pack(septets: &Septets) -> [u8; PAGE_LEN] {
    let mut padded = [0; 88];
    for (index, group) in septets.as_chunks::<8>().0.iter().enumerate() {
        let bits = u64::from_le_bytes(*group);
        let bits = bits & 0x007F_007F_007F_007F | (bits & 0x7F00_7F00_7F00_7F00) >> 1;
        let bits = bits & 0x0000_3FFF_0000_3FFF | (bits & 0x3FFF_0000_3FFF_0000) >> 2;
        let bits = bits & 0x0FFF_FFFF | (bits & 0x0FFF_FFFF_0000_0000) >> 4;
        padded[index * 7..][..8].copy_from_slice(&bits.to_le_bytes());
    }
    padded[PAGE_LEN - 1] &= 0x07;
    core::array::from_fn(|index| padded[index])
}

/// The septets that `bytes` hold whole, followed by CR.
#[inline]
fn padded_septets(bytes: &[u8]) -> Septets {
    if let Some(page) = bytes.first_chunk() {
        return unpack(page);
    }
    let mut page = [0; PAGE_LEN];
    page[..bytes.len()].copy_from_slice(bytes);
    let mut septets = unpack(&page);
    septets[bytes.len() * 8 / 7..].fill(CR);
    septets
}

pub(super) fn pad(bytes: &[u8]) -> [u8; PAGE_LEN] {
    pack(&padded_septets(bytes))
}

/// Decodes a page from septet `skip` on, and gives the length of its text in `out`.
#[inline]
pub(super) fn decode_packed(bytes: &[u8], skip: usize, out: &mut Utf8) -> usize {
    let septets = padded_septets(bytes);
    if skip == 0 && is_all_ascii(&septets) {
        out[..septets.len()].copy_from_slice(&septets);
        return unpadded(&septets).len();
    }
    decode(septets.get(skip..).unwrap_or_default(), out)
}

pub(super) fn decode(septets: &[u8], out: &mut Utf8) -> usize {
    let mut len = 0;
    letters(septets).for_each(|letter| push(out, &mut len, letter));
    len
}

/// The letters that unpacked septets stand for, without the padding.
pub(crate) fn letters(septets: &[u8]) -> impl Iterator<Item = char> {
    let mut codes = unpadded(septets).iter();
    core::iter::from_fn(move || {
        let first = codes.next()?;
        let second = if *first == ESCAPE { codes.next() } else { None };
        // An escape before an unassigned code gives that code's ordinary letter.
        let extended = second.and_then(|code| EXTENSION.iter().find(|it| it.0 == *code));
        Some(extended.map_or(BASIC[usize::from(second.unwrap_or(first) & 0x7F)], |it| it.1))
    })
}

#[inline]
fn unpadded(mut septets: &[u8]) -> &[u8] {
    while let Some((rest, &[CR, CR, CR, CR, CR, CR, CR, CR])) = septets.split_last_chunk() {
        septets = rest;
    }
    &septets[..septets.iter().rposition(|&code| code != CR).map_or(0, |last| last + 1)]
}

/// A page with as much of `text` as fits, and the rest. An escape stays with its code, and no page
/// ends in a CR, which would read as padding.
#[inline]
pub(super) fn fill<'t>(
    prefix: Prefix<'_>,
    text: &'t str,
    nearest: bool,
) -> Result<(Filled, &'t str), Error> {
    let mut septets = [CR; 96];
    let head = &text.as_bytes()[..text.len().min(PAGE_SEPTETS)];
    septets[..head.len()].copy_from_slice(head);
    let (count, taken) =
        if prefix == Prefix::None && is_all_ascii(&septets) && head.last() != Some(&CR) {
            (head.len(), head.len())
        } else {
            septets = [CR; 96];
            let start = put_prefix(&mut septets, prefix)?;
            put_text(&mut septets, start, text, nearest)?
        };
    Ok((Filled { bytes: pack(&septets), len: (count * 7).div_ceil(8) as u8 }, &text[taken..]))
}

fn put_prefix(septets: &mut Septets, prefix: Prefix<'_>) -> Result<usize, Error> {
    Ok(match prefix {
        Prefix::None => 0,
        Prefix::Language(language) => {
            septets[..2].copy_from_slice(&language.letters());
            3
        }
        Prefix::UserDataHeader(elements) => {
            let mut header = [0; PAGE_LEN];
            let count = (put_header(&mut header, elements)? * 8).div_ceil(7);
            septets[..count].copy_from_slice(&unpack(&header)[..count]);
            count
        }
    })
}

/// Gives the number of septets in use, and of bytes of `text` taken.
fn put_text(
    septets: &mut Septets,
    mut count: usize,
    text: &str,
    nearest: bool,
) -> Result<(usize, usize), Error> {
    let mut kept = (count, 0);
    'page: for (offset, letter) in text.char_indices() {
        let mut own = [0; 4];
        let stand_in =
            if nearest && encode(letter).is_none() { nearest_letters(letter) } else { None };
        for part in stand_in.unwrap_or_else(|| letter.encode_utf8(&mut own)).chars() {
            let refusal = Error::unexpected(
                "text",
                "a character of the 7-bit alphabet",
                u32::from(part).into(),
            );
            let (is_escaped, code) = encode(part).ok_or(refusal)?;
            let codes = &[ESCAPE, code][usize::from(!is_escaped)..];
            let Some(room) = septets[..PAGE_SEPTETS].get_mut(count..count + codes.len()) else {
                break 'page;
            };
            room.copy_from_slice(codes);
            count += codes.len();
        }
        if letter != '\r' {
            kept = (count, offset + letter.len_utf8());
        }
    }
    septets[kept.0..].fill(CR);
    Ok(kept)
}
