//! One file: first its format is found, and then a reader for that cuts it into units.

use super::capture::Capture;
use super::detect::{Content, Detector};
use super::documents::{WholeText, XmlDocuments, XmlStream};
use super::eas_log::EasLog;
use super::framing::{Layout, layout};
use super::hex_log::HexLog;
use super::json::{JsonValues, application_message, weather_alerts};
use super::raw::Raw;
use super::reader::{Buffered, Reader, Sink};
use super::text::{Lines, Transcoded};
use super::transport::TransportStream;
use crate::format::Format;
use crate::origin::Spot;
use crate::refusal::Remedy;
use crate::same::log;

/// A larger push is read in parts, so that no reader holds a copy of it.
const PIECE_LEN: usize = 64 << 10;

type AnyReader = Box<Buffered<dyn Reader>>;

pub(super) struct Source {
    named: Option<Format>,
    format: Option<Format>,
    state: State,
}

enum State {
    Detecting(Detector),
    Reading(AnyReader),
    GivenUp,
}

impl Source {
    pub(super) const fn new(named: Option<Format>) -> Self {
        Self { named, format: None, state: State::Detecting(Detector::new()) }
    }

    pub(super) const fn format(&self) -> Option<Format> {
        self.format
    }

    pub(super) const fn has_begun(&self) -> bool {
        !matches!(&self.state, State::Detecting(detector) if detector.head().is_empty())
    }

    pub(super) const fn has_given_up(&self) -> bool {
        matches!(self.state, State::GivenUp)
    }

    pub(super) fn push(&mut self, bytes: &[u8], sink: &mut dyn Sink) {
        let outcome = bytes.chunks(PIECE_LEN).try_for_each(|piece| self.read(piece, false, sink));
        self.give_up_on_error(outcome, sink);
    }

    pub(super) fn end(&mut self, sink: &mut dyn Sink) {
        let outcome = self.read(&[], true, sink).and_then(|()| match &mut self.state {
            State::Reading(reader) => reader.end(sink),
            _ => Ok(()),
        });
        self.give_up_on_error(outcome, sink);
    }

    fn read(&mut self, piece: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<()> {
        match &mut self.state {
            State::Detecting(detector) => {
                if let Some(content) = detector.push(piece, self.named, is_end)? {
                    let mut reader = reader_for(content, self.named, detector.head())?;
                    detector
                        .head()
                        .chunks(PIECE_LEN)
                        .try_for_each(|piece| reader.push(piece, sink))?;
                    self.state = State::Reading(reader);
                    self.format = content.format();
                }
                Ok(())
            }
            State::Reading(reader) => reader.push(piece, sink),
            State::GivenUp => Ok(()),
        }
    }

    fn give_up_on_error(&mut self, outcome: anyhow::Result<()>, sink: &mut dyn Sink) {
        if let Err(error) = outcome {
            self.state = State::GivenUp;
            sink.refuse(Spot::File, error);
        }
    }
}

fn reader_for(content: Content, named: Option<Format>, head: &[u8]) -> anyhow::Result<AnyReader> {
    fn any(reader: impl Reader + 'static) -> AnyReader {
        Box::new(Buffered::new(reader))
    }
    let format = match content {
        Content::Log => return Ok(any(Transcoded::new(head, Lines::new(HexLog::new(named))))),
        Content::WeatherJson => {
            return Ok(any(Transcoded::new(head, JsonValues::new(weather_alerts))));
        }
        Content::Plain(format) => format,
    };
    Ok(match layout(format) {
        Layout::XmlStream => any(XmlStream::new(format, head)),
        Layout::XmlDocument(root) => any(XmlDocuments::new(format, root, head)),
        Layout::JsonStream => any(Transcoded::new(head, JsonValues::new(application_message))),
        Layout::Text => any(WholeText(format)),
        // Noise before a raw feed may look like a byte-order mark.
        Layout::Lines if log::count_preambles(head) > 0 => any(Lines::new(EasLog::default())),
        Layout::Lines => any(Transcoded::new(head, Lines::new(EasLog::default()))),
        Layout::Audio => return Err(Remedy::Demodulate.of("is audio")),
        Layout::Capture => any(Capture::default()),
        Layout::TransportStream => any(TransportStream::default()),
        Layout::Binary(binary) => any(Raw::new(format, binary)),
    })
}
