//! Hex text: one unit a line, or dumps that spread units over many lines.

pub(super) mod line;
mod rows;

use anyhow::{bail, ensure};

use self::line::Line;
use self::rows::Rows;
use super::capture::{self, Capture, Network};
use super::framing::{self, Fit, Fits, is_warning_page};
use super::reader::{LONGEST_UNIT, Reader, Sink, Unit};
use super::text::as_text;
use super::transport::{self, TransportStream};
use crate::format::Format;
use crate::origin::Spot;

/// The bytes on a full line of a dump with no offsets, such as that of `xxd -p`.
const WRAP_WIDTHS: [usize; 3] = [16, 30, 32];
const LONGEST_DUMP: usize = 64 * LONGEST_UNIT;

pub(super) struct HexLines {
    from: Option<Format>,
    previous: Option<Format>,
    dump: Option<Dump>,
    rows: Option<Rows>,
    /// It joins what is spread over several frames or transport packets.
    network: Network,
    /// Whether any line has given a unit or an error.
    pub(super) found_any: bool,
}

struct Dump {
    first_line: usize,
    bytes: Vec<u8>,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Offsets,
    /// A C array, whose rows end in commas, all but the last.
    Array,
    /// Lines of so many bytes, all but the last.
    Wrapped(usize),
}

impl HexLines {
    pub(super) fn new(from: Option<Format>) -> Self {
        let network = Network::default();
        Self { from, previous: None, dump: None, rows: None, network, found_any: false }
    }

    /// Returns false for a line that is about something else.
    pub(super) fn line(
        &mut self,
        number: usize,
        text: &str,
        sink: &mut dyn Sink,
    ) -> anyhow::Result<bool> {
        let line = match self.parse(text) {
            Ok(Line::Words) => {
                bail!("is a dump of words, not bytes; make it with xxd, hexdump -C or od -t x1")
            }
            line => line,
        };
        let is_chatter = matches!(line, Ok(Line::Chatter));
        if let Err(error) = line.and_then(|line| self.take(number, text, line, sink)) {
            self.end_dump(sink);
            self.found_any = true;
            sink.refuse(Spot::Line(number), error);
        }
        Ok(!is_chatter)
    }

    /// Any identifier and any alphabet may come from a modem, so its page need not fit well.
    pub(super) fn page(&mut self, number: usize, bytes: &[u8], sink: &mut dyn Sink) {
        self.end_dump(sink);
        self.previous.get_or_insert(Format::CbsGsm);
        self.deliver(number, bytes, false, sink);
    }

    /// Whether a line is the next row of a dump, whose text column may hold anything.
    pub(super) fn is_row(&self, text: &str) -> bool {
        matches!(self.parse(text), Ok(Line::Row { .. }))
    }

    pub(super) fn end(&mut self, sink: &mut dyn Sink) {
        self.end_dump(sink);
        self.network.finish(sink);
        if self.previous.is_none() && self.network.packets() > 0 {
            self.network.say_if_nothing_found(sink);
        }
    }

    /// Hex in a log counts only if it is like a unit.
    fn parse(&self, text: &str) -> anyhow::Result<Line> {
        Ok(match line::parse(text, self.rows.as_ref().map(|rows| rows.end))? {
            Line::Logged(bytes) => {
                let is_wanted = match self.from {
                    Some(format) => bytes.len() >= 12 || framing::fit(format, &bytes) > Fit::No,
                    None => {
                        self.dump.is_some()
                            || Fits::of_unit(&bytes).top() >= Fit::Likely
                            || self
                                .previous
                                .is_some_and(|format| framing::fit(format, &bytes) > Fit::No)
                    }
                };
                if is_wanted { Line::Bytes(bytes) } else { Line::Chatter }
            }
            line => line,
        })
    }

    fn take(
        &mut self,
        number: usize,
        text: &str,
        line: Line,
        sink: &mut dyn Sink,
    ) -> anyhow::Result<()> {
        match line {
            Line::Ditto => self.rows.iter_mut().for_each(|rows| rows.after_ditto = true),
            Line::Row { offset, bytes } => self.take_row(number, offset, bytes, sink)?,
            Line::Bytes(bytes) | Line::Logged(bytes) => {
                self.take_bytes(number, text, bytes, sink)?
            }
            Line::Nothing | Line::Chatter | Line::Words => self.end_dump(sink),
        }
        Ok(())
    }

    fn take_row(
        &mut self,
        number: usize,
        offset: usize,
        row: Vec<u8>,
        sink: &mut dyn Sink,
    ) -> anyhow::Result<()> {
        let is_first = self.rows.take_if(|rows| offset < rows.end).is_some() || self.rows.is_none();
        if is_first {
            self.end_dump(sink);
        }
        let rows = self.rows.get_or_insert(Rows::starting_at(offset));
        let (bytes, is_last) = rows.add(offset, row, LONGEST_DUMP)?;
        if !is_first && !bytes.is_empty() && self.dump.is_none() {
            rows.is_broken = true;
            bail!("the dump goes on after a blank line or a short row");
        } else if !bytes.is_empty() {
            self.extend_dump(number, Shape::Offsets, &bytes)?;
        }
        if is_last {
            self.end_dump(sink);
        }
        Ok(())
    }

    fn take_bytes(
        &mut self,
        number: usize,
        text: &str,
        mut bytes: Vec<u8>,
        sink: &mut dyn Sink,
    ) -> anyhow::Result<()> {
        self.rows = None;
        let goes_on = self.dump.as_ref().is_some_and(|dump| match dump.shape {
            Shape::Offsets => false,
            Shape::Array => text.contains("0x"),
            Shape::Wrapped(width) => {
                let is_next_page = is_warning_page(&dump.bytes[..width]) && is_warning_page(&bytes);
                bytes.len() <= width && !is_next_page && !is_whole_unit(&bytes)
            }
        });
        if !goes_on {
            self.end_dump(sink);
            bytes = without_prefix(text, bytes);
        }
        let shape = if text.contains("0x") && text.trim_end().ends_with(',') {
            Some(Shape::Array)
        } else {
            WRAP_WIDTHS.contains(&bytes.len()).then_some(Shape::Wrapped(bytes.len()))
        };
        match (self.dump.as_ref().map(|dump| dump.shape), shape) {
            (Some(open), _) => {
                self.extend_dump(number, open, &bytes)?;
                if shape != Some(open) {
                    self.end_dump(sink);
                }
            }
            (None, Some(shape)) if self.is_unfinished(&bytes) => {
                self.extend_dump(number, shape, &bytes)?
            }
            _ => self.deliver(number, &bytes, false, sink),
        }
        Ok(())
    }

    /// Whether `bytes` may be the start of a longer unit.
    fn is_unfinished(&self, bytes: &[u8]) -> bool {
        match self.format_of(bytes, false).ok() {
            // These have no length of their own.
            Some(format @ (Format::Wac | Format::Cdma)) => framing::fit(format, bytes) < Fit::Good,
            format => {
                format.and_then(|format| framing::unit_len(format, bytes)) != Some(bytes.len())
            }
        }
    }

    fn extend_dump(&mut self, first_line: usize, shape: Shape, bytes: &[u8]) -> anyhow::Result<()> {
        let dump = self.dump.get_or_insert(Dump { first_line, bytes: Vec::new(), shape });
        ensure!(
            dump.bytes.len() + bytes.len() <= LONGEST_DUMP,
            "exceeds the dump length limit of {LONGEST_DUMP}; give the raw file instead"
        );
        dump.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn end_dump(&mut self, sink: &mut dyn Sink) {
        if let Some(dump) = self.dump.take() {
            self.deliver(dump.first_line, &dump.bytes, true, sink);
        }
    }

    fn deliver(&mut self, line: usize, bytes: &[u8], is_dump: bool, sink: &mut dyn Sink) {
        self.found_any = true;
        let spot = Spot::Line(line);
        let Some(bytes) = self.network.take_dumped(bytes, spot, sink) else { return };
        let outcome = if capture::is_capture(bytes) {
            Capture::default().read(bytes, true, sink).map(drop)
        } else if transport::is_stream(bytes) {
            TransportStream::default().read(bytes, true, sink).map(drop)
        } else {
            self.deliver_units(spot, bytes, is_dump, sink)
        };
        outcome.unwrap_or_else(|error| sink.refuse(spot, error));
    }

    fn deliver_units(
        &mut self,
        spot: Spot,
        mut bytes: &[u8],
        is_dump: bool,
        sink: &mut dyn Sink,
    ) -> anyhow::Result<()> {
        let is_text =
            is_dump && self.from.is_none() && bytes.len() >= 32 && as_text(bytes).is_some();
        ensure!(
            !is_text || Fits::of_start(bytes).top() == Fit::Good,
            "is a dump of a text; give that text itself"
        );
        let format = self.format_of(bytes, is_dump)?;
        self.previous = Some(format);
        while !bytes.is_empty() {
            let len = is_dump.then(|| framing::unit_len(format, bytes)).flatten();
            let unit;
            (unit, bytes) = bytes.split_at(len.unwrap_or(usize::MAX).clamp(1, bytes.len()));
            sink.unit(Unit { format, bytes: unit, origin: spot.into() });
        }
        Ok(())
    }

    /// The last unit's format wins a tie, and gets a unit that fits nothing, since its decoder can say
    /// what is wrong.
    fn format_of(&self, bytes: &[u8], is_dump: bool) -> anyhow::Result<Format> {
        if let Some(format) = self.from {
            return Ok(format);
        }
        let fits = if is_dump { Fits::of_start(bytes) } else { Fits::of_unit(bytes) };
        let stays = |&previous: &Format| {
            fits.top() < Fit::Good || fits.with(Fit::Good).any(|format| format == previous)
        };
        self.previous.filter(stays).map_or_else(|| fits.best(), Ok)
    }
}

/// Whether `bytes` are sound in some format.
fn is_sound_unit(bytes: &[u8]) -> bool {
    Fits::of_unit(bytes).top() == Fit::Good
}

/// Whether they are also as long as they say.
fn is_whole_unit(bytes: &[u8]) -> bool {
    Fits::of_unit(bytes)
        .with(Fit::Good)
        .any(|format| framing::unit_len(format, bytes) == Some(bytes.len()))
}

/// The line's `bytes`, unless they make a unit only without its first words.
pub(super) fn without_prefix(line: &str, bytes: Vec<u8>) -> Vec<u8> {
    let mut shorter = line::without_first_words(line).peekable();
    if shorter.peek().is_none() || is_sound_unit(&bytes) {
        return bytes;
    }
    shorter.find(|it| it.len() >= 6 && is_sound_unit(it)).unwrap_or(bytes)
}
