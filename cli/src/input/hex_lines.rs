//! Hex text: one unit a line, or dumps that spread units over many lines.

use anyhow::{bail, ensure};

use super::hex_rows::Rows;
use super::hex_text::{self, Line};
use super::lookahead::Lookahead;
use super::{LONGEST_UNIT, Sink, Spot, Unit, capture, detect, read_units};
use crate::formats::{Fit, Format, is_warning_page};

/// The bytes on a full line of a dump with no offsets, such as that of `xxd -p`.
const WRAP_WIDTHS: [usize; 3] = [16, 30, 32];
const LONGEST_DUMP: usize = 64 * LONGEST_UNIT;

pub(super) fn read(
    lines: impl Iterator<Item = anyhow::Result<(usize, String)>>,
    from: Option<Format>,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let mut reader = HexReader {
        from,
        previous: None,
        dump: None,
        rows: None,
        page_follows: false,
        found_any: false,
        sink,
    };
    for line in lines {
        let (number, text) = line?;
        let dump_len = reader.rows.as_ref().map(|rows| rows.end);
        let taken = match hex_text::parse(&text, dump_len) {
            Ok(Line::Words) => {
                bail!("is a dump of words, not bytes; make it with xxd, hexdump -C or od -t x1")
            }
            line => line.and_then(|line| reader.take(number, &text, line)),
        };
        if let Err(error) = taken {
            reader.end_dump();
            reader.found_any = true;
            reader.sink.refuse(Spot::Line(number), error);
        }
    }
    reader.end_dump();
    ensure!(reader.found_any, "holds only comments and blank lines");
    Ok(())
}

struct HexReader<'s> {
    from: Option<Format>,
    previous: Option<Format>,
    dump: Option<Dump>,
    rows: Option<Rows>,
    page_follows: bool,
    found_any: bool,
    sink: &'s mut dyn Sink,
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

impl HexReader<'_> {
    fn take(&mut self, number: usize, text: &str, line: Line) -> anyhow::Result<()> {
        let is_page = std::mem::replace(&mut self.page_follows, line == Line::PageFollows);
        match line {
            Line::Ditto => self.rows.iter_mut().for_each(|rows| rows.after_ditto = true),
            Line::Row { offset, bytes } => self.take_row(number, offset, bytes)?,
            Line::Bytes(bytes) if is_page => {
                self.deliver(number, &without_prefix(text, bytes), false)
            }
            Line::Bytes(bytes) => self.take_bytes(number, text, bytes)?,
            Line::Nothing | Line::PageFollows | Line::Words => self.end_dump(),
        }
        Ok(())
    }

    fn take_row(&mut self, number: usize, offset: usize, row: Vec<u8>) -> anyhow::Result<()> {
        let is_first = self.rows.take_if(|rows| offset < rows.end).is_some() || self.rows.is_none();
        if is_first {
            self.end_dump();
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
            self.end_dump();
        }
        Ok(())
    }

    fn take_bytes(&mut self, number: usize, text: &str, mut bytes: Vec<u8>) -> anyhow::Result<()> {
        self.rows = None;
        let goes_on = self.dump.as_ref().is_some_and(|dump| match dump.shape {
            Shape::Offsets => false,
            Shape::Array => text.contains("0x"),
            Shape::Wrapped(width) => {
                let is_next_page = is_warning_page(&dump.bytes[..width]) && is_warning_page(&bytes);
                bytes.len() <= width && !is_next_page && !detect::is_sound_unit(&bytes, true)
            }
        });
        if !goes_on {
            self.end_dump();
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
                    self.end_dump();
                }
            }
            (None, Some(shape)) if self.is_unfinished(&bytes) => {
                self.extend_dump(number, shape, &bytes)?
            }
            _ => self.deliver(number, &bytes, false),
        }
        Ok(())
    }

    /// Whether `bytes` may be the start of a longer unit.
    fn is_unfinished(&self, bytes: &[u8]) -> bool {
        match self.from.or_else(|| detect::unit_format(bytes, false, self.previous).ok()) {
            // These have no length of their own.
            Some(format @ (Format::Wac | Format::Cdma)) => format.fit(bytes) < Fit::Good,
            format => format.and_then(|it| it.unit_len(bytes)) != Some(bytes.len()),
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

    fn end_dump(&mut self) {
        if let Some(dump) = self.dump.take() {
            self.deliver(dump.first_line, &dump.bytes, true);
        }
    }

    fn deliver(&mut self, line: usize, mut bytes: &[u8], is_dump: bool) {
        self.found_any = true;
        bytes = capture::udp_payload(bytes).unwrap_or(bytes);
        let spot = Spot::Line(line);
        if let Some(format @ (Format::Pcap | Format::Ts)) = detect::container(bytes) {
            let file = Lookahead::new(Box::new(std::io::Cursor::new(bytes.to_vec())));
            let read = read_units(file, Some(format), self.sink);
            return read.unwrap_or_else(|error| self.sink.refuse(spot, error));
        }
        let format = match self
            .from
            .map_or_else(|| detect::unit_format(bytes, is_dump, self.previous), Ok)
        {
            Ok(format) => *self.previous.insert(format),
            Err(error) => return self.sink.refuse(spot, error),
        };
        while !bytes.is_empty() {
            let len = is_dump.then(|| format.unit_len(bytes)).flatten();
            let unit;
            (unit, bytes) = bytes.split_at(len.unwrap_or(usize::MAX).clamp(1, bytes.len()));
            self.sink.unit(Unit { format, bytes: unit, spot, time: None });
        }
    }
}

/// The line's `bytes`, unless they make a unit only without its first words.
fn without_prefix(line: &str, bytes: Vec<u8>) -> Vec<u8> {
    let mut shorter = hex_text::without_first_words(line).peekable();
    if shorter.peek().is_none() || detect::is_sound_unit(&bytes, false) {
        return bytes;
    }
    shorter.find(|it| it.len() >= 6 && detect::is_sound_unit(it, false)).unwrap_or(bytes)
}
