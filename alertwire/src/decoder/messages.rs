//! From units to messages. Parts are joined, and a broadcast's repeats are given once.

mod atsc3;
mod cell;
mod eas;
mod mobile;
mod recent;

use anyhow::bail;

use super::item::{Feed, Out, UnitDecoder};
use crate::cmas::sib::Kind;
use crate::fic;
use crate::format::Format;
use crate::message::Content;

pub(super) fn decoder(format: Format) -> Box<dyn UnitDecoder> {
    match format {
        Format::Cap => {
            Box::new(Feed::new(|document, out| out.message(Content::Cap(document), Vec::new())))
        }
        Format::EatMh => Box::new(mobile::Tables::new(false)),
        Format::EatDatagram => Box::new(mobile::Tables::new(true)),
        Format::Fic => Box::new(fic::Assembler::new()),
        Format::Fdt => Box::new(mobile::file_table),
        Format::Aeat => Box::new(atsc3::aeat),
        Format::Lls => Box::<atsc3::Tables>::default(),
        Format::Osn => Box::new(atsc3::notification),
        Format::Watermark => Box::<atsc3::Watermarks>::default(),
        Format::A344 => Box::new(atsc3::application_message),
        Format::CbsGsm => Box::<cell::Pages>::default(),
        Format::CbsUmts => Box::<cell::UmtsMessages>::default(),
        Format::Sib12 => Box::new(cell::Blocks::new(Kind::Sib12)),
        Format::Sib8 => Box::new(cell::Blocks::new(Kind::Sib8)),
        Format::Wac => Box::new(cell::area),
        Format::Etws => Box::new(cell::primary_notification),
        Format::Cdma => Box::new(cell::cdma),
        Format::Same => Box::new(eas::header),
        Format::EasPlus => Box::new(eas::plus_messages),
        Format::NwsPolygon => Box::new(eas::weather_products),
        Format::Scte18 => Box::<eas::CableSections>::default(),
        Format::Wav | Format::Ts | Format::Pcap => Box::new(container),
    }
}

/// A source gives what is in a container, and never the container.
fn container(_: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    bail!("{} has no messages of its own", out.format)
}
