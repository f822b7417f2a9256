//! A text with units in it as hex: a dump, a list, or a log with much else in it.

use anyhow::{anyhow, bail};

use super::eas_log::EasLog;
use super::framing;
use super::hex_dump::HexLines;
use super::modem::{Modem, Page};
use super::reader::Sink;
use super::tally::{Kind, Tally};
use super::text::LineReader;
use crate::format::Format;
use crate::origin::Spot;
use crate::same::log;

const OTHER_LINES: Kind = ("line", "with no alert that was recognised");

pub(super) struct HexLog {
    hex: HexLines,
    /// Unless a format was named, a log may turn out to have EAS headers.
    eas: Option<EasLog>,
    modem: Modem,
    other_lines: usize,
}

impl HexLog {
    pub(super) fn new(from: Option<Format>) -> Self {
        let eas = from.is_none().then(EasLog::default);
        Self { hex: HexLines::new(from), eas, modem: Modem::default(), other_lines: 0 }
    }

    fn take_pages(&mut self, pages: Vec<Page>, sink: &mut dyn Sink) {
        for (number, page) in pages {
            self.hex.found_any = true;
            match page {
                Ok(bytes) => self.hex.page(number, &bytes, sink),
                Err(error) => sink.refuse(Spot::Line(number), error),
            }
        }
    }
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
        let mut pages = Vec::new();
        let is_used_by_modem = self.modem.line(number, text, &mut pages);
        self.take_pages(pages, sink);
        let is_used = is_used_by_modem.map_or_else(|| self.hex.line(number, text, sink), Ok)?;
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
        let mut pages = Vec::new();
        self.modem.end(&mut pages);
        self.take_pages(pages, sink);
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
