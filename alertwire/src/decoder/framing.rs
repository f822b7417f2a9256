//! How each format lies in a file, and how well bytes with no name on them fit it.
//!
//! Where a unit ends is its codec's rule. What is here are guesses between codecs.

mod atsc3;
mod cell;
mod mobile;
mod shape;

pub(super) use self::atsc3::{GZIP, is_audio_cell, is_padding};
pub(super) use self::cell::is_warning_page;
pub(super) use self::mobile::Piece;
pub(super) use self::shape::{Binary, Fit, Layout};
use crate::cmas::sib::{self, Kind};
use crate::cmas::{cdma, etws, gsm, umts};
use crate::format::Format;
use crate::refusal::Remedy;
use crate::show::joined;
use crate::{fic, scte18};

pub(super) fn layout(format: Format) -> Layout {
    let binary = |fit, unit_len| Layout::Binary(Binary { fit, unit_len, has_long_form: false });
    let short_or_long =
        |fit, unit_len| Layout::Binary(Binary { fit, unit_len, has_long_form: true });
    match format {
        Format::Cap => Layout::XmlStream,
        Format::EatMh => binary(mobile::section_fit, mobile::unit_len),
        Format::EatDatagram => binary(mobile::datagram_fit, mobile::unit_len),
        Format::Fic => binary(mobile::segment_fit, |_| Some(fic::Segment::LEN)),
        Format::Fdt => Layout::XmlDocument("FDT-Instance"),
        Format::Aeat => Layout::XmlDocument("AEAT"),
        Format::Lls => binary(atsc3::datagram_fit, atsc3::datagram_len),
        Format::Osn => Layout::XmlDocument("OnScreenMessageNotification"),
        Format::Watermark => short_or_long(atsc3::watermark_fit, atsc3::watermark_len),
        Format::A344 => Layout::JsonStream,
        Format::CbsGsm => binary(cell::page_fit, |_| Some(gsm::Page::LEN)),
        Format::CbsUmts => binary(cell::umts_fit, umts::unit_len),
        Format::Sib12 => binary(
            |bytes| cell::block_fit(Kind::Sib12, bytes),
            |bytes| sib::Segment::unit_len(Kind::Sib12, bytes),
        ),
        Format::Sib8 => binary(
            |bytes| cell::block_fit(Kind::Sib8, bytes),
            |bytes| sib::Segment::unit_len(Kind::Sib8, bytes),
        ),
        Format::Wac => binary(cell::area_fit, |_| None),
        Format::Etws => short_or_long(cell::primary_fit, etws::Primary::unit_len),
        Format::Cdma => binary(cell::cdma_fit, cdma::Alert::unit_len),
        Format::Same => Layout::Lines,
        Format::EasPlus | Format::NwsPolygon => Layout::Text,
        Format::Wav => Layout::Audio,
        Format::Scte18 => binary(cable_fit, cable_len),
        Format::Ts => Layout::TransportStream,
        Format::Pcap => Layout::Capture,
    }
}

fn binary(format: Format) -> Option<Binary> {
    match layout(format) {
        Layout::Binary(binary) => Some(binary),
        _ => None,
    }
}

/// How well a unit fits a binary format.
pub(super) fn fit(format: Format, unit: &[u8]) -> Fit {
    binary(format).map_or(Fit::No, |binary| (binary.fit)(unit))
}

/// How well the first unit fits, where others may follow it.
pub(super) fn first_fit(format: Format, bytes: &[u8]) -> Fit {
    fit(format, unit_len(format, bytes).and_then(|len| bytes.get(..len)).unwrap_or(bytes))
}

/// The length of the unit that `bytes` start with, if the format is binary and they tell.
pub(super) fn unit_len(format: Format, bytes: &[u8]) -> Option<usize> {
    (binary(format)?.unit_len)(bytes)
}

/// The binary formats that some bytes fit at all, and how well.
#[derive(Default)]
pub(super) struct Fits(Vec<(Format, Fit)>);

impl Fits {
    /// Of one whole unit.
    pub(super) fn of_unit(bytes: &[u8]) -> Self {
        Self::graded(|format| fit(format, bytes))
    }

    /// Of the first unit, where others may follow it.
    pub(super) fn of_start(bytes: &[u8]) -> Self {
        Self::graded(|format| first_fit(format, bytes))
    }

    fn graded(grade: impl Fn(Format) -> Fit) -> Self {
        let all = Format::ALL.iter().map(|&format| (format, grade(format)));
        Self(all.filter(|&(_, fit)| fit > Fit::No).collect())
    }

    /// The best fit of any format.
    pub(super) fn top(&self) -> Fit {
        self.0.iter().map(|&(_, fit)| fit).max().unwrap_or(Fit::No)
    }

    /// The formats that fit just so well.
    pub(super) fn with(&self, wanted: Fit) -> impl Iterator<Item = Format> {
        self.0.iter().filter(move |&&(_, fit)| fit == wanted).map(|&(format, _)| format)
    }

    /// The one format that fits best, if it fits well enough.
    pub(super) fn best(&self) -> anyhow::Result<Format> {
        match self.with(self.top()).collect::<Vec<_>>()[..] {
            [] => Err(unknown()),
            [format] if self.top() > Fit::Possible => Ok(format),
            ref candidates => {
                Err(Remedy::ChooseFormat.of(format!("could be {}", joined(candidates, " or "))))
            }
        }
    }
}

pub(super) fn unknown() -> anyhow::Error {
    Remedy::NameFormat.of("is in no format that was recognised")
}

fn cable_fit(bytes: &[u8]) -> Fit {
    let is_sound = scte18::sections(bytes).any(|section| scte18::Section::parse(section).is_ok());
    Fit::grade(matches!(bytes, [scte18::Section::TABLE_ID, 0xB0..=0xBF, ..]) || is_sound, is_sound)
}

/// Up to the end of the first alert, since other tables may share the file.
fn cable_len(bytes: &[u8]) -> Option<usize> {
    let mut len = 0;
    loop {
        let rest = bytes.get(len..)?;
        len += scte18::Section::unit_len(rest)?;
        if rest[0] == scte18::Section::TABLE_ID {
            return Some(len);
        }
    }
}
