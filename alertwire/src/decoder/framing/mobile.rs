//! Mobile DTV, where nothing but the bytes tells sections from datagram records.

use super::shape::Fit;
use crate::Limits;
use crate::eat_mh::{Datagram, Record, Section, Sections};
use crate::fic::{Assembler, Segment, SegmentType};
use crate::message::eat_mh::inflate;

pub(super) fn segment_fit(bytes: &[u8]) -> Fit {
    let Ok(segment) = Segment::parse(bytes) else { return Fit::No };
    let has_reserved_bit = bytes[0] & 0x20 != 0;
    let is_sound = segment.header.segment_type == SegmentType::CHUNK
        && Assembler::new().push(&segment).is_ok();
    let is_filler = segment.header.segment_type == SegmentType::NULL && !segment.header.wake_up;
    Fit::grade(
        has_reserved_bit && is_sound
            || is_filler && bytes[2..].iter().all(|&byte| byte == bytes[2]),
        is_sound,
    )
    .or_possible(true)
}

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
    let xml = inflate(record.payload(), Limits::DEFAULT.inflated_bytes);
    Fit::grade(xml.is_ok_and(|xml| xml.iter().take(64).any(|&byte| byte == b'<')), true)
}

const fn starts_like_a_section(bytes: &[u8]) -> bool {
    matches!(bytes, [_, 0x70..=0x7F | 0xF0..=0xFF, _, ..])
}

fn section_len(bytes: &[u8]) -> usize {
    Section::unit_len(bytes).unwrap_or(usize::MAX)
}

/// Up to the end of the first sound section or record. What is unsound is left to [`Piece::first`].
pub(super) fn unit_len(bytes: &[u8]) -> Option<usize> {
    if datagram_fit(bytes) == Fit::Good && !is_sound_section(bytes) {
        return Record::unit_len(bytes);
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
pub(in crate::decoder) enum Piece {
    Section,
    Record,
    /// Another table's section, or stuffing.
    Other,
}

impl Piece {
    /// Takes the first piece off `bytes`. `is_record` may know it for one by its id.
    pub(in crate::decoder) fn first<'a>(
        bytes: &mut &'a [u8],
        is_record: impl Fn(u32) -> bool,
    ) -> Option<(Self, &'a [u8])> {
        let record = (Self::Record, Record::unit_len(bytes).unwrap_or(usize::MAX));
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
