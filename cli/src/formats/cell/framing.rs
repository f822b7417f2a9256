//! Guesses. Nothing in a cell broadcast's bytes names its format, so these go by what is likely.

use alertwire::cmas::sib::{Kind, Segment};
use alertwire::cmas::text::PageText;
use alertwire::cmas::wac::Area;
use alertwire::cmas::{Alphabet, MessageId, gsm, umts};

use crate::formats::{Fit, Format};

const fn is_warning(id: MessageId) -> bool {
    matches!(id.0, 4352..=4356 | 4370..=4422)
}

pub(super) fn page_fit(bytes: &[u8]) -> Fit {
    let Some(page) =
        gsm::Page::parse(bytes).ok().filter(|page| page.numbers().is_ok() && bytes.len() > 8)
    else {
        return Fit::No;
    };
    let (header, mut buffer) = (page.header(), PageText::new());
    let text = page.content().decode(&mut buffer).unwrap_or_default();
    // Random septets are under three quarters ASCII.
    let is_plain =
        text.len() >= 16 && text.bytes().filter(u8::is_ascii).count() * 100 >= text.len() * 95;
    let is_padded =
        [&b"\x8D\x46\xA3\xD1\x00"[..], b"\x00\x0D"].iter().any(|padding| bytes.ends_with(padding));
    let is_text =
        matches!(header.dcs.alphabet(), Alphabet::Gsm7 | Alphabet::Ucs2 | Alphabet::EightBit)
            && !header.dcs.is_reserved();
    let is_full = bytes.len() == gsm::Page::LEN;
    if !is_full && Format::Etws.fit(bytes) > Fit::No {
        return Fit::Possible;
    }
    Fit::grade(is_warning(header.id) || is_text && (is_plain || is_full && is_padded), is_text)
        .or_possible(is_full)
}

/// Whether `bytes` start with the header of a warning's page.
pub(crate) fn is_warning_page(bytes: &[u8]) -> bool {
    page_fit(bytes) == Fit::Good
        && gsm::Page::parse(bytes).is_ok_and(|it| is_warning(it.header().id))
}

pub(super) fn umts_fit(bytes: &[u8]) -> Fit {
    let Ok(message) = umts::parse(bytes) else { return Fit::No };
    let is_sound = message.damage().is_none();
    Fit::grade(is_sound || is_warning(message.header().id), is_sound)
}

/// The pages, and the area trailer if what follows them reads as one.
pub(super) fn umts_len(bytes: &[u8]) -> Option<usize> {
    let pages_end = 7 + 83 * usize::from(*bytes.get(6).filter(|count| (1..=15).contains(*count))?);
    let (&len, rest) = bytes.get(pages_end..)?.split_first_chunk()?;
    let area_len = usize::from(u16::from_le_bytes(len));
    if area_len <= Area::MAX_LEN
        && Area::new(rest.get(..area_len)?).elements().all(|element| element.is_ok())
    {
        return Some(pages_end + 2 + area_len);
    }
    (len[0] == 1).then_some(pages_end)
}

pub(super) fn block_fit(kind: Kind, bytes: &[u8]) -> Fit {
    let Ok(block) = Segment::parse(kind, bytes) else { return Fit::No };
    let is_exact =
        block.byte_len() == bytes.len() && block.area_damage.is_none() && block.data.len() > 0;
    Fit::grade(is_warning(block.id), is_exact && umts_fit(bytes) < Fit::Good).or_possible(is_exact)
}

pub(super) fn block_len(kind: Kind, bytes: &[u8]) -> Option<usize> {
    Segment::parse(kind, bytes)
        .ok()
        .filter(|block| block.area_damage.is_none())
        .map(|block| block.byte_len())
}
