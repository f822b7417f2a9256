//! The 7-bit default alphabet of TS 23.038 clause 6, packed from the low bit up.

use core::fmt::{self, Write};

use alertwire_base::Error;

use super::{Filled, PAGE_LEN, Prefix, Utf8, nearest_letters, put_header};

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

/// For each code, 1 if it is not that of ASCII. Only out of line is the loop sure to be vectorised.
#[inline(never)]
fn non_ascii_flags<const N: usize>(codes: &[u8; N]) -> [u8; N] {
    core::array::from_fn(|index| u8::from(!is_ascii_code(codes[index])))
}

/// The flags eight at a time, the first in the low byte, each with the place of that one.
#[inline(always)]
fn eights(flags: &[u8]) -> impl Iterator<Item = (usize, u64)> {
    let words = flags.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight));
    words.enumerate().map(|(index, word)| (index * 8, word))
}

/// How many of the first `codes` are those of ASCII, and so need only be copied. Most text is such.
#[inline(always)]
fn ascii_len(codes: &[u8]) -> usize {
    const BLOCK: usize = 32;
    let Some(last) = codes.last_chunk::<BLOCK>() else {
        return codes.iter().take_while(|&&code| is_ascii_code(code)).count();
    };
    let first_other = |block| {
        let (start, flags) = eights(&non_ascii_flags(block)).find(|&(_, flags)| flags != 0)?;
        Some(start + flags.trailing_zeros() as usize / 8)
    };
    for (index, block) in codes.as_chunks().0.iter().enumerate() {
        if let Some(len) = first_other(block) {
            return index * BLOCK + len;
        }
    }
    codes.len() - BLOCK + first_other(last).unwrap_or(BLOCK)
}

/// The code of each letter of Latin-1 that is in [`BASIC`], and otherwise the escape.
static LATIN_CODES: [u8; 256] = {
    let (mut codes, mut code) = ([ESCAPE; 256], 0);
    while code < BASIC.len() {
        if BASIC[code] <= '\u{FF}' {
            codes[BASIC[code] as usize] = code as u8;
        }
        code += 1;
    }
    codes
};

/// A letter's code, and whether an escape goes before it.
#[inline]
pub(super) fn encode(letter: char) -> Option<(bool, u8)> {
    let basic = match LATIN_CODES.get(letter as usize) {
        Some(&code) => Some(code).filter(|&code| code != ESCAPE),
        None => BASIC.iter().position(|&basic| basic == letter).map(|code| code as u8),
    };
    let extended = || EXTENSION.iter().find(|(_, extended)| *extended == letter);
    basic.map(|code| (false, code)).or_else(|| extended().map(|&(code, _)| (true, code)))
}

/// The letters of `text` that the alphabet lacks.
pub(crate) fn lacking(mut text: &str) -> impl Iterator<Item = char> {
    let not_ascii = core::iter::from_fn(move || {
        let mut letters = text[ascii_len(text.as_bytes())..].chars();
        letters.next().inspect(|_| text = letters.as_str())
    });
    not_ascii.filter(|&letter| encode(letter).is_none())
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

/// Decodes a page from septet `skip` on.
#[inline]
pub(super) fn decode_packed(bytes: &[u8], skip: usize, out: &mut Utf8) -> fmt::Result {
    decode(&Unpacked(padded_septets(bytes)), skip, out)
}

/// Septets, one to a byte, padded with CR. Aligned, they are quicker to check as UTF-8.
#[repr(align(16))]
pub(crate) struct Unpacked<const N: usize>([u8; N]);

impl<const N: usize> FromIterator<u8> for Unpacked<N> {
    fn from_iter<I: IntoIterator<Item = u8>>(septets: I) -> Self {
        const { assert!(N.is_multiple_of(8)) };
        let mut septets = septets.into_iter().fuse();
        Self(core::array::from_fn(|_| septets.next().unwrap_or(CR)))
    }
}

/// Writes the text from septet `skip` on, without the padding. A run of codes that agree with ASCII
/// is written as it is.
#[inline(always)]
pub(crate) fn decode<const N: usize>(
    Unpacked(septets): &Unpacked<N>,
    skip: usize,
    out: &mut impl Write,
) -> fmt::Result {
    let as_ascii = str::from_utf8(septets).map_err(|_| fmt::Error)?;
    let (mut done, text) = (skip, &septets[..unpadded_len(septets)]);
    for (start, mut flags) in eights(&non_ascii_flags(septets)) {
        while flags != 0 {
            let place = start + flags.trailing_zeros() as usize / 8;
            flags &= flags - 1;
            // The prefix is passed over, and so is the code after an escape.
            let Some(run) = as_ascii.get(done..place) else { continue };
            let (letter, len) = letter(septets[place], text.get(place + 1));
            done = place + len;
            out.write_str(run)?;
            match letter.len_utf8() {
                // Most have two bytes, and a copy of a known size needs no call.
                2 => out.write_str(letter.encode_utf8(&mut [0; 2]))?,
                _ => out.write_char(letter)?,
            }
        }
    }
    out.write_str(as_ascii.get(done..text.len()).unwrap_or_default())
}

/// The letter that starts with `code`, and how many septets it takes.
#[inline]
fn letter(code: u8, next: Option<&u8>) -> (char, usize) {
    let basic = |code: u8| BASIC[usize::from(code & 0x7F)];
    let (ESCAPE, Some(&code)) = (code, next) else { return (basic(code), 1) };
    // An escape before an unassigned code gives that code's ordinary letter.
    let extended = EXTENSION.iter().find(|(extended, _)| *extended == code);
    (extended.map_or(basic(code), |&(_, letter)| letter), 2)
}

/// How many of `septets`, which come in whole eights, precede the padding.
#[inline]
fn unpadded_len(septets: &[u8]) -> usize {
    let differences = |eight: &[u8; 8]| u64::from_le_bytes(*eight) ^ u64::from_le_bytes([CR; 8]);
    let last =
        septets.as_chunks().0.iter().map(differences).enumerate().rfind(|&(_, bits)| bits != 0);
    last.map_or(0, |(index, bits)| index * 8 + 8 - bits.leading_zeros() as usize / 8)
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
    let mut count = put_prefix(&mut septets, prefix)?;
    let mut rest = text;
    loop {
        let room = &mut septets[count..PAGE_SEPTETS];
        let len = ascii_len(&rest.as_bytes()[..rest.len().min(room.len())]);
        room[..len].copy_from_slice(&rest.as_bytes()[..len]);
        (count, rest) = (count + len, &rest[len..]);
        let Some(letter) = rest.chars().next() else { break };
        let Some(len) = put_letter(&mut room[len..], letter, nearest)? else { break };
        (count, rest) = (count + len, &rest[letter.len_utf8()..]);
    }
    let taken = &text[..text.len() - rest.len()];
    let returns = taken.len() - taken.trim_end_matches('\r').len();
    count -= returns;
    let filled = Filled { bytes: pack(&septets), len: (count * 7).div_ceil(8) as u8 };
    Ok((filled, &text[taken.len() - returns..]))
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

/// Writes the codes of `letter`, or with `nearest` of those that stand in for it, and gives their
/// number. If they do not all fit, `room` is left as padding.
#[inline]
fn put_letter(room: &mut [u8], letter: char, nearest: bool) -> Result<Option<usize>, Error> {
    if let (Some((false, code)), Some(septet)) = (encode(letter), room.first_mut()) {
        *septet = code;
        return Ok(Some(1));
    }
    let stand_in = if nearest && encode(letter).is_none() { nearest_letters(letter) } else { None };
    let mut count = 0;
    for part in stand_in.unwrap_or(letter.encode_utf8(&mut [0; 4])).chars() {
        let refusal =
            Error::unexpected("text", "a character of the 7-bit alphabet", u32::from(part).into());
        let (is_escaped, code) = encode(part).ok_or(refusal)?;
        let codes = &[ESCAPE, code][usize::from(!is_escaped)..];
        let Some(place) = room.get_mut(count..count + codes.len()) else {
            room.fill(CR);
            return Ok(None);
        };
        place.copy_from_slice(codes);
        count += codes.len();
    }
    Ok(Some(count))
}
