//! Hex text: one unit a line, or dumps that spread units over many lines.

use anyhow::{anyhow, ensure};

use super::hex_text::{self, Line};
use super::{LONGEST_UNIT, Sink, Spot, Unit, capture, detect};
use crate::formats::{Format, Layout};

/// The digits on a full line of `xxd -p`.
const PLAIN_DUMP_WIDTH: usize = 60;

pub(super) fn read(
    lines: impl Iterator<Item = anyhow::Result<(usize, String)>>,
    from: Option<Format>,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let mut reader =
        HexReader { from, previous: None, dump: None, in_array: false, found_any: false, sink };
    for line in lines {
        let (number, text) = line?;
        if let Err(error) = reader.line(number, &text) {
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
    in_array: bool,
    found_any: bool,
    sink: &'s mut dyn Sink,
}

struct Dump {
    first_line: usize,
    bytes: Vec<u8>,
    has_offsets: bool,
}

impl HexReader<'_> {
    fn line(&mut self, number: usize, text: &str) -> anyhow::Result<()> {
        let dump_len =
            self.dump.as_ref().filter(|dump| dump.has_offsets).map(|dump| dump.bytes.len());
        match hex_text::parse(text, dump_len).inspect_err(|_| self.end_dump())? {
            Line::Ditto => {}
            Line::Nothing => self.end_dump(),
            Line::Row { offset, bytes } => {
                if offset == 0 {
                    self.end_dump();
                }
                self.extend_dump(number, Some(offset), &bytes)?;
            }
            Line::Bytes(bytes) => {
                // The rows of a C array end in commas, all but the last.
                let (is_plain, is_array) =
                    (text.len() == bytes.len() * 2, text.contains("0x") && self.in_array);
                self.in_array = text.contains("0x") && text.trim_end().ends_with(',');
                if !is_array && (!is_plain || dump_len.is_some() || text.len() > PLAIN_DUMP_WIDTH) {
                    self.end_dump();
                }
                let is_full = self.in_array || is_plain && text.len() == PLAIN_DUMP_WIDTH;
                if self.dump.is_none() && !(is_full && self.is_unfinished(&bytes)) {
                    self.deliver(number, &bytes, false);
                    return Ok(());
                }
                self.extend_dump(number, None, &bytes)?;
                if !is_full {
                    self.end_dump();
                }
            }
        }
        Ok(())
    }

    /// Whether `bytes` may be the start of a longer unit.
    fn is_unfinished(&self, bytes: &[u8]) -> bool {
        let format = self.from.or_else(|| detect::unit_format(bytes, false, self.previous).ok());
        !matches!(format.map(|it| it.codec().layout), Some(Layout::Binary(it)) if (it.unit_len)(bytes) == Some(bytes.len()))
    }

    fn extend_dump(
        &mut self,
        first_line: usize,
        offset: Option<usize>,
        bytes: &[u8],
    ) -> anyhow::Result<()> {
        const LONGEST_DUMP: usize = 64 * LONGEST_UNIT;
        let dump = self.dump.get_or_insert(Dump {
            first_line,
            bytes: Vec::new(),
            has_offsets: offset.is_some(),
        });
        let offset = offset.unwrap_or(dump.bytes.len());
        if offset > LONGEST_DUMP {
            self.end_dump();
            return Err(anyhow!(
                "exceeds the dump length limit of {LONGEST_DUMP}; give the raw file instead"
            ));
        }
        // Rows that hexdump left out repeat the one before them.
        while (16..offset).contains(&dump.bytes.len()) {
            dump.bytes.extend_from_within(dump.bytes.len() - 16..);
        }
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
        let format = match self
            .from
            .map_or_else(|| detect::unit_format(bytes, is_dump, self.previous), Ok)
        {
            Ok(format) => *self.previous.insert(format),
            Err(error) => return self.sink.refuse(spot, error),
        };
        while !bytes.is_empty() {
            let len = match format.codec().layout {
                Layout::Binary(binary) if is_dump => (binary.unit_len)(bytes),
                _ => None,
            };
            let unit;
            (unit, bytes) = bytes.split_at(len.unwrap_or(usize::MAX).clamp(1, bytes.len()));
            self.sink.unit(Unit { format, bytes: unit, spot, time: None });
        }
    }
}
