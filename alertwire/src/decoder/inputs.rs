//! From units to a receiver's inputs.

use anyhow::{Context, anyhow};

use super::framing::{Piece, is_padding};
use super::item::{Feed, Out, UnitDecoder};
use crate::aeat::{a344, vp1};
use crate::cap::Document;
use crate::cmas::sib::Kind;
use crate::format::Format;
use crate::message::a344::inline_table;
use crate::origin::Spot;
use crate::receiver::Input;
use crate::refusal::Remedy;
use crate::same::{is_lone_burst, log, plus};
use crate::scte18::{self, Band};
use crate::{Finding, Level};

pub(super) fn decoder(format: Format) -> Box<dyn UnitDecoder> {
    match format {
        Format::Cap => Box::new(Feed::new(give_alert)),
        _ => Box::<Inputs>::default(),
    }
}

/// A receiver takes an alert that is not well formed, and says nothing of that.
fn give_alert(document: Document<'_>, out: &mut Out<'_>) {
    let is_ill_formed = |finding: &&Finding| {
        finding.level() == Level::Error
            && finding.code().starts_with("xml.")
            && !finding.code().starts_with("xml.schema.")
    };
    document.findings().iter().filter(is_ill_formed).for_each(|finding| out.note(finding.clone()));
    out.input(Input::Cap(&document.standalone()));
}

#[derive(Default)]
struct Inputs {
    /// Whether any unit has given an input or an error.
    has_answered: bool,
}

impl UnitDecoder for Inputs {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        let outcome = each_input(out.format, out.origin.spot, unit, &mut |input| {
            self.has_answered = true;
            out.input(input);
        });
        self.has_answered |= outcome.is_err();
        outcome
    }

    /// Sections of other tables are passed over, so a file may have held nothing else.
    fn finish(&mut self, out: &mut Out<'_>) {
        if !self.has_answered && out.format == Format::Scte18 {
            out.refuse(anyhow!("holds no {} alert", out.format));
        }
    }
}

fn each_input(
    format: Format,
    spot: Spot,
    mut bytes: &[u8],
    take: &mut impl FnMut(Input<'_>),
) -> anyhow::Result<()> {
    match format {
        Format::EatMh | Format::EatDatagram => {
            while let Some((piece, bytes)) =
                Piece::first(&mut bytes, |_| format == Format::EatDatagram)
            {
                match piece {
                    Piece::Section => take(Input::EatSections(bytes)),
                    Piece::Record => take(Input::EatDatagram(bytes)),
                    Piece::Other => {}
                }
            }
        }
        Format::Fic => bytes
            .chunks(crate::fic::Segment::LEN)
            .for_each(|segment| take(Input::FicSegment(segment))),
        Format::Aeat => take(Input::Aeat(bytes)),
        Format::Lls => take(Input::Lls(bytes)),
        Format::Watermark if bytes.len() == vp1::CELL_LEN || is_padding(bytes) => {}
        Format::Watermark => take(Input::Watermark(bytes)),
        Format::A344 => {
            let message =
                a344::Message::parse(str::from_utf8(bytes).context("is not valid JSON")?)?;
            let tables = message.items.iter().filter_map(|item| inline_table(&message, item));
            tables.for_each(|xml| take(Input::Aeat(xml)));
        }
        Format::CbsGsm => take(Input::GsmPage(bytes)),
        Format::CbsUmts => take(Input::Umts(bytes)),
        Format::Sib12 => take(Input::Sib(Kind::Sib12, bytes)),
        Format::Sib8 => take(Input::Sib(Kind::Sib8, bytes)),
        Format::Etws => take(Input::EtwsPrimary(bytes)),
        Format::Cdma => take(Input::Cdma(None, bytes)),
        Format::Same => {
            // A burst that has not been voted on may well be damaged.
            if !is_lone_burst(bytes) {
                log::header_in(bytes)?;
            }
            take(Input::Same(bytes));
        }
        Format::EasPlus => {
            let text = alertwire_xml::decode_text(bytes)?.text;
            plus::messages(&text)?.for_each(|message| take(Input::EasPlus(message.as_bytes())));
        }
        Format::Scte18 => {
            let band = if let Spot::TsPacket(_, band) = spot { band } else { Band::InBand };
            scte18::sections(bytes).for_each(|section| take(Input::Scte18(band, section)));
        }
        _ => {
            return Err(Remedy::ReadMessages
                .of(format!("is {format}, which a receiver takes no warning from")));
        }
    }
    Ok(())
}
