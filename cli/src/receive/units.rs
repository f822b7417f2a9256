//! From files to a receiver's inputs.

use std::sync::mpsc::SyncSender;

use alertwire::aeat::a344::{AlertingType, Generation, Message};
use alertwire::cap::{Item, Stream};
use alertwire::cmas::sib::Kind;
use alertwire::receiver::Input;
use alertwire::same::{is_end_of_message, is_lone_burst};
use alertwire::scte18::Band;
use alertwire::{Finding, Timestamp};
use anyhow::bail;

use crate::args::InputArgs;
use crate::formats::{
    Format, Piece, cable_sections, eas_plus_messages, header_in, is_comment, is_padding,
};
use crate::input::{self, Sink, Spot, Unit};

pub(super) struct Arrival {
    /// The file, and the spot in it.
    pub(super) place: String,
    pub(super) time: Option<Timestamp>,
    pub(super) content: Content,
}

pub(super) enum Content {
    Unit(Format, Spot, Vec<u8>),
    Refusal(anyhow::Error),
    Note(Finding),
    EndOfFile,
}

pub(super) fn read(args: &InputArgs, sender: SyncSender<Arrival>) {
    let mut channel = Channel { file: String::new(), sender };
    for path in &args.files {
        channel.file = input::name(path);
        input::read(path, args.from, &mut channel);
        channel.send(Spot::File, None, Content::EndOfFile);
    }
}

struct Channel {
    file: String,
    sender: SyncSender<Arrival>,
}

impl Channel {
    fn send(&self, spot: Spot, time: Option<Timestamp>, content: Content) {
        // The other end outlives this thread.
        let _ = self.sender.send(Arrival { place: format!("{}{spot}", self.file), time, content });
    }
}

impl Sink for Channel {
    fn unit(&mut self, unit: Unit<'_>) {
        self.send(unit.spot, unit.time, Content::Unit(unit.format, unit.spot, unit.bytes.to_vec()));
    }

    fn refuse(&mut self, spot: Spot, error: anyhow::Error) {
        self.send(spot, None, Content::Refusal(error));
    }

    fn nothing_found(&mut self, text: &str) {
        self.send(Spot::File, None, Content::Note(input::no_units(text)));
    }
}

#[derive(Default)]
pub(super) struct Feeder {
    file: FileState,
    has_read_feed: bool,
    /// Whether a feed has only linked to its alerts.
    has_read_index: bool,
}

#[derive(Default)]
struct FileState {
    feed: Option<Stream>,
    /// The file's format, while it has given nothing. Lines and sections of other kinds are passed over.
    barren: Option<Format>,
    has_given: bool,
}

impl Feeder {
    /// Calls `take` for each input in `content`, and gives what there is to note.
    pub(super) fn inputs(
        &mut self,
        content: Content,
        take: impl FnMut(Input<'_>),
    ) -> anyhow::Result<Option<Finding>> {
        self.has_read_feed |= matches!(content, Content::Unit(Format::Cap, ..));
        let note = self.file.inputs(content, take)?;
        self.has_read_index |= note.as_ref().is_some_and(|note| note.code() == "cap.stream.index");
        Ok(note)
    }

    /// Whether the input was a feed, and held its alerts itself.
    pub(super) const fn is_whole_feed(&self) -> bool {
        self.has_read_feed && !self.has_read_index
    }
}

impl FileState {
    fn inputs(
        &mut self,
        content: Content,
        mut take: impl FnMut(Input<'_>),
    ) -> anyhow::Result<Option<Finding>> {
        match content {
            Content::Unit(Format::Cap, _, bytes) => {
                let feed = self.feed.get_or_insert_with(Stream::new);
                feed.push(&bytes);
                alerts(feed, take)
            }
            Content::Unit(format, spot, bytes) => {
                let outcome = unit(format, spot, &bytes, &mut |input| {
                    self.has_given = true;
                    take(input);
                });
                self.barren = (!self.has_given
                    && outcome.is_ok()
                    && matches!(format, Format::Same | Format::Scte18))
                .then_some(format);
                outcome.map(|()| None)
            }
            Content::Refusal(error) => Err(error),
            Content::Note(note) => Ok(Some(note)),
            Content::EndOfFile => match std::mem::take(self) {
                Self { feed: Some(mut feed), .. } => {
                    feed.finish();
                    alerts(&mut feed, take)
                }
                Self { barren: Some(format), .. } => bail!("holds no {format} alert"),
                _ => Ok(None),
            },
        }
    }
}

fn alerts(feed: &mut Stream, mut take: impl FnMut(Input<'_>)) -> anyhow::Result<Option<Finding>> {
    let mut outcome = Ok(None);
    while let Some(item) = feed.next_item() {
        match item {
            Item::Alert(document) => take(Input::Cap(&document.standalone())),
            Item::Broken(error) => outcome = Err(error.into()),
            Item::Finding(finding) if finding.code() == "cap.stream.index" => {
                outcome = outcome.map(|_| Some(finding))
            }
            _ => {}
        }
    }
    outcome
}

fn unit(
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
            .chunks(alertwire::fic::Segment::LEN)
            .for_each(|segment| take(Input::FicSegment(segment))),
        Format::Aeat => take(Input::Aeat(bytes)),
        Format::Lls => take(Input::Lls(bytes)),
        Format::Watermark if bytes.len() == alertwire::aeat::vp1::CELL_LEN || is_padding(bytes) => {
        }
        Format::Watermark => take(Input::Watermark(bytes)),
        Format::A344 => {
            let message = Message::parse(str::from_utf8(bytes)?)?;
            let tables = message.items.iter().filter(|it| {
                message.generation == Generation::Inline && it.alerting_type == AlertingType::Aeat
            });
            tables.for_each(|table| take(Input::Aeat(table.content.as_bytes())));
        }
        Format::CbsGsm => take(Input::GsmPage(bytes)),
        Format::CbsUmts => take(Input::Umts(bytes)),
        Format::Sib12 => take(Input::Sib(Kind::Sib12, bytes)),
        Format::Sib8 => take(Input::Sib(Kind::Sib8, bytes)),
        Format::Etws => take(Input::EtwsPrimary(bytes)),
        Format::Cdma => take(Input::Cdma(None, bytes)),
        Format::Same if is_comment(bytes) => {}
        // A burst that has not been voted on may well be damaged.
        Format::Same
            if is_lone_burst(bytes) || header_in(bytes)?.is_some() || is_end_of_message(bytes) =>
        {
            take(Input::Same(bytes));
        }
        Format::Same => {}
        Format::EasPlus => {
            eas_plus_messages(bytes)?.iter().for_each(|message| take(Input::EasPlus(message)))
        }
        Format::Scte18 => {
            let band = if let Spot::TsPacket(_, band) = spot { band } else { Band::InBand };
            cable_sections(bytes).for_each(|section| take(Input::Scte18(band, section)));
        }
        _ => bail!("is {format}, which a receiver takes no warning from; try decode"),
    }
    Ok(())
}
