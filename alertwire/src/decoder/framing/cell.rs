//! Nothing in a cell broadcast's bytes names its format, so these go by what is likely.

use super::shape::Fit;
use crate::cmas::etws::Primary;
use crate::cmas::sib::{Kind, Segment};
use crate::cmas::text::PageText;
use crate::cmas::wac::Area;
use crate::cmas::{Alphabet, MessageId, Purpose, cdma, gsm, umts};

/// Three in a hundred identifiers are kept for warnings, so one that has no use yet proves little.
fn is_warning(id: MessageId) -> bool {
    id.is_warning() && id.purpose() != Purpose::FutureWarning
}

pub(super) fn page_fit(bytes: &[u8]) -> Fit {
    let Some(page) =
        gsm::Page::parse(bytes).ok().filter(|page| page.numbers().is_ok() && bytes.len() > 8)
    else {
        return Fit::No;
    };
    let (header, mut buffer) = (page.header(), PageText::new());
    let text = page.content().decode(&mut buffer).unwrap_or_default();
    let is_plain = match header.dcs.alphabet() {
        Alphabet::Ucs2 => {
            is_prose(text) && !bytes[6..].iter().all(|byte| matches!(byte, b' '..=b'~'))
        }
        _ => is_mostly_ascii(text),
    };
    let is_padded =
        [&b"\x8D\x46\xA3\xD1\x00"[..], b"\x00\x0D"].iter().any(|padding| bytes.ends_with(padding));
    let is_text =
        matches!(header.dcs.alphabet(), Alphabet::Gsm7 | Alphabet::Ucs2 | Alphabet::EightBit)
            && !header.dcs.is_reserved();
    let is_full = bytes.len() == gsm::Page::LEN;
    if !is_full && primary_fit(bytes) > Fit::No {
        return Fit::Possible;
    }
    Fit::grade(is_warning(header.id) || is_text && (is_plain || is_full && is_padded), is_text)
        .or_possible(is_full)
}

/// Random septets are under three quarters ASCII, and zeros are all one letter.
fn is_mostly_ascii(text: &str) -> bool {
    let is_varied = text.chars().any(|letter| !text.starts_with(letter));
    text.len() >= 16
        && is_varied
        && text.bytes().filter(u8::is_ascii).count() * 100 >= text.len() * 95
}

/// Whether it is writing in any script. A quarter of random UCS-2 is not.
fn is_prose(text: &str) -> bool {
    let is_written = |letter: char| {
        letter.is_alphanumeric()
            || letter.is_whitespace()
            || matches!(letter, '!'..='~' | '\u{A1}'..='\u{109F}' | '\u{2010}'..='\u{20BF}' | '\u{3000}'..='\u{30FF}' | '\u{FF01}'..='\u{FF65}')
    };
    is_mostly_ascii(text) || text.chars().count() >= 24 && text.chars().all(is_written)
}

/// Whether `bytes` start with the header of a warning's page.
pub(in crate::decoder) fn is_warning_page(bytes: &[u8]) -> bool {
    page_fit(bytes) == Fit::Good
        && gsm::Page::parse(bytes).is_ok_and(|it| is_warning(it.header().id))
}

pub(super) fn umts_fit(bytes: &[u8]) -> Fit {
    let Ok(message) = umts::parse(bytes) else { return Fit::No };
    let is_sound = message.damage().is_none();
    Fit::grade(is_sound || is_warning(message.header().id), is_sound)
}

pub(super) fn block_fit(kind: Kind, bytes: &[u8]) -> Fit {
    let Ok(block) = Segment::parse(kind, bytes) else { return Fit::No };
    let is_exact =
        block.byte_len() == bytes.len() && block.area_damage.is_none() && block.data.len() > 0;
    Fit::grade(is_warning(block.id), is_exact && umts_fit(bytes) < Fit::Good).or_possible(is_exact)
}

pub(super) fn area_fit(bytes: &[u8]) -> Fit {
    Fit::grade(Area::new(bytes).can_exclude(), true)
}

pub(super) fn primary_fit(bytes: &[u8]) -> Fit {
    let lengths = [Primary::BARE_LEN, Primary::BARE_LEN + Primary::SECURITY_LEN];
    Fit::grade(Primary::starts(bytes), lengths.contains(&bytes.len()))
}

pub(super) fn cdma_fit(bytes: &[u8]) -> Fit {
    let alert = cdma::Alert::parse(bytes).ok().filter(|alert| alert.text.is_some());
    Fit::grade(alert.is_some(), alert.is_some_and(|alert| alert.damage.is_none()))
}
