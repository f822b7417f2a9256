//! Each format's name, how it lies in a file, and the code that shows and writes it.

mod a344;
mod aeat;
mod cap;
mod cdma;
mod cell;
mod containers;
mod eas_plus;
mod eat_mh;
mod etws;
mod fdt;
mod fic;
mod lls;
mod mobile_options;
mod nws;
mod osn;
mod recent;
mod same;
mod scte18;
pub(crate) mod station;
mod wac;
mod watermark;

use std::fmt;

use clap::ValueEnum;

pub(crate) use self::aeat::Atsc3Options;
pub(crate) use self::cell::{CellOptions, is_warning_page};
pub(crate) use self::containers::transport_packets;
pub(crate) use self::eas_plus::messages as eas_plus_messages;
pub(crate) use self::eat_mh::Piece;
pub(crate) use self::mobile_options::MobileOptions;
pub(crate) use self::same::{EasOptions, given_headers, header_in, is_comment, sound};
pub(crate) use self::scte18::sections as cable_sections;
pub(crate) use self::watermark::is_padding;
use crate::encode::Job;
use crate::output::Printer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub(crate) enum Format {
    /// CAP alerts, alone or in feeds
    Cap,
    /// Mobile DTV alert table sections, with their datagrams
    EatMh,
    /// Mobile DTV alert datagrams
    EatDatagram,
    /// Mobile DTV FIC segments
    Fic,
    /// A Mobile DTV file delivery table
    Fdt,
    /// An ATSC 3.0 emergency information table
    Aeat,
    /// ATSC 3.0 signalling datagrams
    Lls,
    /// An ATSC 3.0 on-screen message notification
    Osn,
    /// ATSC 3.0 video watermark frames and audio cells
    Watermark,
    /// ATSC 3.0 messages to and from a broadcaster application
    A344,
    /// Cell broadcast pages, as GSM and modems give them
    CbsGsm,
    /// Cell broadcast messages, as UMTS and Android give them
    CbsUmts,
    /// LTE warning blocks
    Sib12,
    /// NR warning blocks
    Sib8,
    /// Cell broadcast warning area coordinates
    Wac,
    /// ETWS primary notifications
    Etws,
    /// CDMA alert bearer data
    Cdma,
    /// EAS and weather radio headers, one a line
    Same,
    /// Headers of the EAS+ proposal
    EasPlus,
    /// The polygons in National Weather Service products
    NwsPolygon,
    /// The sound of an EAS header; written only
    Wav,
    /// Cable alert sections
    Scte18,
    /// An MPEG transport stream with cable alerts
    Ts,
    /// A pcap or pcapng capture; to write one, see --pcap
    Pcap,
}

/// How a format's units lie in a file.
#[derive(Clone, Copy)]
pub(crate) enum Layout {
    /// XML that is read in pieces of any size.
    XmlStream,
    /// XML documents, one after another, with this root element, in any letter case.
    XmlDocument(&'static str),
    /// JSON values, one after another.
    JsonStream,
    /// A text that is read whole.
    Text,
    /// A text with one unit a line.
    Lines,
    /// Sound, which is not read.
    Audio,
    /// Packets that hold other formats' datagrams.
    Capture,
    /// Packets that hold cable sections.
    TransportStream,
    /// Raw bytes, or hex text with one unit a line.
    Binary(Binary),
}

#[derive(Clone, Copy)]
pub(crate) struct Binary {
    /// How well a unit fits the format.
    pub(crate) fit: fn(&[u8]) -> Fit,
    /// The length of the unit that raw bytes start with; `None` if more bytes could tell.
    pub(crate) unit_len: fn(&[u8]) -> Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    No,
    /// Too little to go on, but worth suggesting.
    Possible,
    /// It starts like one.
    Likely,
    /// It is sound, and unlikely to be so by chance.
    Good,
}

impl Fit {
    /// `Likely` for a unit that `starts_right`, and `Good` if it `is_sound` too.
    pub(crate) fn grade(starts_right: bool, is_sound: bool) -> Self {
        match (starts_right, is_sound) {
            (true, true) => Self::Good,
            (true, false) => Self::Likely,
            (false, _) => Self::No,
        }
    }

    pub(crate) fn or_possible(self, is_possible: bool) -> Self {
        self.max(if is_possible { Self::Possible } else { Self::No })
    }
}

/// Turns a format's units into printed messages.
pub(crate) trait Decoder {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()>;

    /// Whether it waits for units that the next file may have.
    fn is_waiting(&self) -> bool {
        false
    }

    /// Prints what is still held.
    fn finish(&mut self, _printer: &mut Printer<'_>) {}
}

/// A format whose every unit stands alone.
impl<F: FnMut(&[u8], &mut Printer<'_>) -> anyhow::Result<()>> Decoder for F {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        self(unit, printer)
    }
}

pub(crate) struct Codec {
    pub(crate) layout: Layout,
    pub(crate) decoder: fn() -> Box<dyn Decoder>,
    pub(crate) encode: fn(&mut Job<'_>) -> anyhow::Result<()>,
}

impl Format {
    pub(crate) fn codec(self) -> Codec {
        match self {
            Self::Cap => cap::CODEC,
            Self::EatMh => eat_mh::TABLE,
            Self::EatDatagram => eat_mh::DATAGRAM,
            Self::Fic => fic::CODEC,
            Self::Fdt => fdt::CODEC,
            Self::Aeat => aeat::CODEC,
            Self::Lls => lls::CODEC,
            Self::Osn => osn::CODEC,
            Self::Watermark => watermark::CODEC,
            Self::A344 => a344::CODEC,
            Self::CbsGsm => cell::GSM,
            Self::CbsUmts => cell::UMTS,
            Self::Sib12 => cell::SIB12,
            Self::Sib8 => cell::SIB8,
            Self::Wac => wac::CODEC,
            Self::Etws => etws::CODEC,
            Self::Cdma => cdma::CODEC,
            Self::Same => same::CODEC,
            Self::EasPlus => eas_plus::CODEC,
            Self::NwsPolygon => nws::CODEC,
            Self::Wav => same::WAV,
            Self::Scte18 => scte18::CODEC,
            Self::Ts => containers::TS,
            Self::Pcap => containers::PCAP,
        }
    }

    /// How well a unit fits a binary format.
    pub(crate) fn fit(self, unit: &[u8]) -> Fit {
        match self.codec().layout {
            Layout::Binary(binary) => (binary.fit)(unit),
            _ => Fit::No,
        }
    }

    /// The length of the unit that `bytes` start with, if the format is binary and they tell.
    pub(crate) fn unit_len(self, bytes: &[u8]) -> Option<usize> {
        match self.codec().layout {
            Layout::Binary(binary) => (binary.unit_len)(bytes),
            _ => None,
        }
    }

    /// The format of the messages in it.
    pub(crate) const fn content(self) -> Self {
        match self {
            Self::Wav => Self::Same,
            Self::Ts => Self::Scte18,
            other => other,
        }
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        Self::value_variants().iter().copied()
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

/// The length of the MPEG section that `bytes` start with.
pub(crate) fn section_len(bytes: &[u8]) -> Option<usize> {
    bytes
        .first_chunk()
        .map(|&[_, high, low]| 3 + usize::from(u16::from_be_bytes([high & 0x0F, low])))
}
