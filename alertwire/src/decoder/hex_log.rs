//! A text with units in it as hex: a dump, a list, or a log with much else in it.

use anyhow::{anyhow, bail};

use super::eas_log::EasLog;
use super::framing;
use super::hex_dump::HexLines;
use super::reader::Sink;
use super::tally::{Kind, Tally};
use super::text::LineReader;
use crate::format::Format;
use crate::same::log;

const OTHER_LINES: Kind = ("line", "with no alert that was recognised");

pub(super) struct HexLog {
    hex: HexLines,
    /// Unless a format was named, a log may turn out to have EAS headers.
    eas: Option<EasLog>,
    /// What a modem has said since its last line end, in a log that quotes it piece by piece.
    modem_line: String,
    other_lines: usize,
}

impl HexLog {
    pub(super) fn new(from: Option<Format>) -> Self {
        let eas = from.is_none().then(EasLog::default);
        Self { hex: HexLines::new(from), eas, modem_line: String::new(), other_lines: 0 }
    }

    /// Returns false if the piece had no part in a page.
    fn modem_piece(
        &mut self,
        number: usize,
        piece: &str,
        sink: &mut dyn Sink,
    ) -> anyhow::Result<bool> {
        const LONGEST: usize = 4096;
        let line_ends = ["<CR><LF>", "<CR>", "<LF>", "\\r\\n", "\\r", "\\n"];
        let text = line_ends
            .iter()
            .fold(self.modem_line.clone() + piece, |text, end| text.replace(end, "\n"));
        let (whole, rest) = text.rsplit_once('\n').unwrap_or(("", &text));
        let mut is_used = false;
        for line in whole.split('\n').filter(|line| !line.is_empty()) {
            if line.contains("+CBM") || self.hex.awaits_page() {
                is_used |= self.hex.line(number, line, sink)?;
            }
        }
        self.modem_line = if rest.len() <= LONGEST { rest.to_owned() } else { String::new() };
        Ok(is_used || self.hex.awaits_page())
    }
}

/// What a log quotes of a modem's output, with its line ends spelt out.
fn modem_quote(line: &str) -> Option<&str> {
    let modem_manager = line
        .split_once("<-- '")
        .map(|(_, quoted)| quoted.trim_end().strip_suffix('\'').unwrap_or(quoted));
    let ofono = || line.split_once(": < ").map(|(_, quoted)| quoted);
    let has_spelt_ends = line.contains("+CBM") && (line.contains("<LF>") || line.contains("\\n"));
    modem_manager
        .or_else(|| ofono().filter(|quoted| quoted.contains("\\r")))
        .or(has_spelt_ends.then_some(line))
}

impl LineReader for HexLog {
    fn line(&mut self, number: usize, line: &[u8], sink: &mut dyn Sink) -> anyhow::Result<()> {
        let text = &*String::from_utf8_lossy(line);
        let has_header = || {
            (text.contains("ZCZC-") || matches!(log::header_in(line), Ok(Some(_))))
                && !self.hex.is_row(text)
        };
        if let Some(eas) = &mut self.eas
            && (eas.has_used(number)
                || eas.has_found_any() && text.contains("NNNN")
                || has_header())
        {
            return eas.line(number, line, sink);
        }
        let is_used = match modem_quote(text) {
            Some(piece) => self.modem_piece(number, piece, sink)?,
            None => self.hex.line(number, text, sink)?,
        };
        self.other_lines += usize::from(!is_used);
        Ok(())
    }

    fn line_so_far(&mut self, number: usize, start: &[u8], sink: &mut dyn Sink) -> usize {
        let has_header = log::unit_len(start)
            .is_some_and(|len| matches!(log::header_in(&start[..len]), Ok(Some(_))));
        let eas = self.eas.as_mut().filter(|eas| has_header || eas.has_used(number));
        eas.map_or(0, |eas| eas.line_so_far(number, start, sink))
    }

    fn end(&mut self, sink: &mut dyn Sink) -> anyhow::Result<()> {
        self.modem_piece(0, "\n", sink)?;
        self.hex.end(sink);
        if !self.hex.found_any && !self.eas.as_ref().is_some_and(EasLog::has_found_any) {
            match (self.other_lines, &self.eas) {
                (0, _) => bail!("holds only comments and blank lines"),
                (_, Some(_)) => return Err(framing::unknown()),
                (_, None) => return Err(anyhow!("is text, and no line of it is hex")),
            }
        }
        let mut tally = Tally::default();
        tally.add(OTHER_LINES, self.other_lines);
        tally.report(sink);
        Ok(())
    }
}
