use crate::format::Format;
use crate::refusal::Refusal;
use crate::transmitter::{Broadcast, Output, Settings};
use crate::{Finding, Level, Timestamp};

/// What to write, and as which station.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The format to write.
    pub format: Format,
    /// The present time.
    pub now: Timestamp,
    /// How CAP is converted for each carrier. JSON keeps its own values.
    pub station: Settings,
    /// Write the text to show and speak after each EAS header, as a comment.
    pub with_text: bool,
    /// A cable section's sequence number. By default it comes from the alert.
    pub cable_sequence: Option<u8>,
}

/// What the encoder has to say of its input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Remark {
    /// What it had to change or leave out.
    Note(Finding),
    /// A message, or the whole input, that was not written.
    Refusal(Refusal),
}

impl Options {
    /// The defaults for a format.
    pub fn new(format: Format, now: Timestamp) -> Self {
        let mut station = Settings::new(format.output());
        station.mobile.sends_inline = format != Format::EatDatagram;
        Self { format, now, station, with_text: false, cable_sequence: None }
    }

    /// What there is to say of the options themselves.
    pub fn advice(&self) -> Option<Finding> {
        let text = "receivers that tune are expected to ignore the alert's own text";
        let tunes =
            self.station.mobile.tuning.is_some() && self.format.output() == Some(Output::EatMh);
        tunes.then(|| Finding::new(Level::Note, "mobile.tuning", "", text))
    }

    /// A transmitter's broadcast as the units of the format.
    pub fn units(&self, broadcast: &Broadcast) -> Vec<Vec<u8>> {
        let Broadcast { units, datagrams, text, .. } = broadcast;
        match self.format.content() {
            Format::EatDatagram => datagrams.clone(),
            Format::Same | Format::EasPlus => {
                units.iter().map(|header| self.header_lines(header, text.as_deref())).collect()
            }
            _ => [&units[..], datagrams].concat(),
        }
    }

    /// A header on a line of its own, with its text if that is asked for.
    pub(super) fn header_lines(&self, header: &[u8], text: Option<&str>) -> Vec<u8> {
        let text = text.filter(|_| self.with_text && self.format == Format::Same);
        // As a comment, no text can pass for a header.
        let comments = text.into_iter().flat_map(|text| text.split(['\n', '\r']));
        let comments: String = comments.flat_map(|line| ["# ", line, "\n"]).collect();
        [header, b"\n", comments.as_bytes()].concat()
    }
}
