//! Tells sections from datagram records where nothing but the bytes says which is which.

use alertwire::Limits;
use alertwire::eat_mh::{Datagram, Record, Section, Sections};

use super::show;
use crate::formats::Fit;

fn is_sound_section(bytes: &[u8]) -> bool {
    Section::parse(bytes).is_ok_and(|section| section.damage().is_none())
}

pub(super) fn section_fit(bytes: &[u8]) -> Fit {
    let is_sound = Sections::new(bytes).flatten().any(|section| section.damage().is_none());
    Fit::grade(
        matches!(bytes, [Section::TABLE_ID, 0x40..=0x7F, ..])
            || is_sound && starts_like_a_section(bytes),
        is_sound,
    )
}

/// A datagram has no header to know it by, so its first alert has to look like one.
pub(super) fn datagram_fit(bytes: &[u8]) -> Fit {
    let Some(Ok(record)) = Datagram::new(bytes).records().next() else { return Fit::No };
    let xml = show::decode(record.payload(), Limits::DEFAULT.inflated_bytes);
    Fit::grade(xml.is_ok_and(|xml| xml.iter().take(64).any(|&byte| byte == b'<')), true)
}

const fn starts_like_a_section(bytes: &[u8]) -> bool {
    matches!(bytes, [_, 0x70..=0x7F | 0xF0..=0xFF, _, ..])
}

fn section_len(bytes: &[u8]) -> usize {
    crate::formats::section_len(bytes).unwrap_or(usize::MAX)
}

fn record_len(bytes: &[u8]) -> Option<usize> {
    Some(Record::HEADER_LEN + Datagram::new(bytes).records().next()?.ok()?.bytes.len())
}

/// Up to the end of the first sound section or record. What is unsound is left to [`Piece::first`].
pub(super) fn unit_len(bytes: &[u8]) -> Option<usize> {
    if datagram_fit(bytes) == Fit::Good && !is_sound_section(bytes) {
        return record_len(bytes);
    }
    let mut len = 0;
    while starts_like_a_section(bytes.get(len..)?) {
        let rest = &bytes[len..];
        len = len.checked_add(section_len(rest))?;
        if is_sound_section(rest) {
            return Some(len);
        }
    }
    None
}

/// A part of a Mobile DTV file, which may mix signalling with alert datagrams.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    Section,
    Record,
    /// Another table's section, or stuffing.
    Other,
}

impl Piece {
    /// Takes the first piece off `bytes`. `is_record` may know it for one by its id.
    pub(crate) fn first<'a>(
        bytes: &mut &'a [u8],
        is_record: impl Fn(u32) -> bool,
    ) -> Option<(Self, &'a [u8])> {
        let record = (Self::Record, record_len(bytes).unwrap_or(usize::MAX));
        let (piece, len) = match **bytes {
            [] => return None,
            _ if is_sound_section(bytes) => (Self::Section, section_len(bytes)),
            _ if datagram_fit(bytes) == Fit::Good => record,
            [a, b, c, d, ..] if is_record(u32::from_be_bytes([a, b, c, d])) => record,
            [Section::TABLE_ID, ..] => (Self::Section, section_len(bytes)),
            [0xFF, ..] => (Self::Other, bytes.iter().take_while(|&&byte| byte == 0xFF).count()),
            _ if starts_like_a_section(bytes) => (Self::Other, section_len(bytes)),
            _ if record.1 == bytes.len() => record,
            _ => (Self::Section, usize::MAX),
        };
        bytes.split_off(..len.min(bytes.len())).map(|taken| (piece, taken))
    }
}
