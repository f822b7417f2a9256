//! EAS headers in a decoder's log, or in an encoder's serial feed, which may have no line ends.

use std::borrow::Cow;

use memchr::memmem;

use super::reader::{Sink, Unit};
use super::tally::{Kind, Tally};
use super::text::LineReader;
use crate::format::Format;
use crate::origin::Spot;
use crate::same::{is_end_of_message, is_lone_burst, log};

const OTHER_LINES: Kind = ("line", "with no EAS header");
const DAMAGED_BURSTS: Kind = ("burst", "too damaged to read");

/// A part of what comes before each burst.
const PREAMBLE: [u8; 2] = [0xAB; 2];

#[derive(Default)]
pub(super) struct EasLog {
    /// The last line of which a part has been taken.
    begun_line: usize,
    /// The last line that has given a unit.
    used_line: usize,
    /// Whether a preamble has come, so that the feed is raw.
    is_raw: bool,
    tally: Tally,
}

impl EasLog {
    /// Whether the line has given a unit.
    pub(super) const fn has_used(&self, number: usize) -> bool {
        self.used_line == number
    }

    pub(super) const fn has_found_any(&self) -> bool {
        self.used_line > 0
    }

    /// Noise in a raw feed may start with `#` too.
    fn is_comment(&self, number: usize, line: &[u8]) -> bool {
        self.begun_line != number
            && log::is_comment(line)
            && memmem::find(line, &PREAMBLE).is_none()
    }

    fn without_parity<'a>(&mut self, line: &'a [u8]) -> Cow<'a, [u8]> {
        self.is_raw = self.is_raw || log::count_preambles(line) > 0;
        let mut line = Cow::Borrowed(line);
        if self.is_raw {
            log::clear_parity(line.to_mut());
        }
        line
    }

    fn take(&mut self, number: usize, part: &[u8], sink: &mut dyn Sink) {
        self.begun_line = number;
        let comment_marks =
            part.iter().take_while(|byte| byte.is_ascii_whitespace() || **byte == b'#');
        let part = if log::is_comment(part) { &part[comment_marks.count()..] } else { part };
        let unit = &*without_json(part);
        let is_unit =
            log::header_in(unit) != Ok(None) || is_end_of_message(unit) || is_lone_burst(unit);
        self.tally.add(DAMAGED_BURSTS, log::count_preambles(unit).saturating_sub(is_unit.into()));
        if is_unit {
            self.used_line = number;
            sink.unit(Unit {
                format: Format::Same,
                bytes: unit,
                origin: Spot::Line(number).into(),
            });
        }
    }
}

impl LineReader for EasLog {
    fn line(&mut self, number: usize, line: &[u8], sink: &mut dyn Sink) -> anyhow::Result<()> {
        if !self.is_comment(number, line) {
            let taken = self.line_so_far(number, line, sink);
            let rest = self.without_parity(&line[taken..]);
            self.take(number, &rest, sink);
            let has_words = line.iter().any(u8::is_ascii_alphanumeric);
            self.tally.add(OTHER_LINES, usize::from(has_words && !self.has_used(number)));
        }
        Ok(())
    }

    fn line_so_far(&mut self, number: usize, start: &[u8], sink: &mut dyn Sink) -> usize {
        let mut rest = &*self.without_parity(start);
        if !self.is_comment(number, start) {
            while let Some(part) = log::unit_len(rest).and_then(|len| rest.split_off(..len)) {
                self.take(number, part, sink);
            }
        }
        start.len() - rest.len()
    }

    fn end(&mut self, sink: &mut dyn Sink) -> anyhow::Result<()> {
        anyhow::ensure!(self.has_found_any(), "has no line with a header, which starts with ZCZC");
        self.tally.report(sink);
        Ok(())
    }
}

/// multimon-ng's JSON has a header's marker under one key and the rest under another, and some
/// writers of JSON escape a slash.
fn without_json(part: &[u8]) -> Cow<'_, [u8]> {
    match str::from_utf8(part) {
        Ok(text) if text.contains("\":") => {
            let header =
                text.split_once("\"last_message\"").and_then(|(_, value)| value.split_once('"'));
            let joined = header
                .filter(|(_, rest)| rest.starts_with('-'))
                .map(|(_, rest)| format!("ZCZC{rest}"));
            joined.as_deref().unwrap_or(text).replace("\\/", "/").into_bytes().into()
        }
        _ => part.into(),
    }
}
