//! Cell broadcast pages in what a modem says, as it comes or as a log quotes it.

use std::collections::BTreeMap;

use anyhow::{anyhow, ensure};

use super::hex_dump::line::{self, Line};
use super::hex_dump::without_prefix;
use crate::cmas::gsm;

const MOST_PORTS: usize = 16;
const LONGEST_LINE: usize = 4096;
/// The bytes of hex in a full line of the terminals that wrap a page.
const WRAP_WIDTHS: [usize; 8] = [32, 36, 40, 50, 60, 64, 66, 80];

/// The line that a page ends on, and its bytes or what is wrong with it.
pub(super) type Page = (usize, anyhow::Result<Vec<u8>>);

#[derive(Default)]
pub(super) struct Modem {
    ports: BTreeMap<String, Port>,
}

#[derive(Default)]
struct Port {
    /// What it has said since its last line end, in a log that quotes it piece by piece.
    said: String,
    announced: Option<Announced>,
}

struct Announced {
    /// The last line that had a part of it.
    line: usize,
    len: usize,
    bytes: Vec<u8>,
}

impl Modem {
    /// Adds the pages that a line ends. For a line that is a modem's, it returns whether that had a
    /// part in any.
    pub(super) fn line(
        &mut self,
        number: usize,
        text: &str,
        pages: &mut Vec<Page>,
    ) -> Option<bool> {
        let Some((port, piece)) = quote(text) else {
            return self.port("").line(number, text, pages).then_some(true);
        };
        let port = self.port(port);
        let line_ends = ["<CR><LF>", "<CR>", "<LF>", "\\r\\n", "\\r", "\\n"];
        let said =
            line_ends.iter().fold(port.said.clone() + piece, |said, end| said.replace(end, "\n"));
        let (whole, rest) = said.rsplit_once('\n').unwrap_or(("", &said));
        port.said = if rest.len() <= LONGEST_LINE { rest.to_owned() } else { String::new() };
        let used_lines = whole.split('\n').filter(|line| port.line(number, line, pages)).count();
        Some(used_lines > 0 || port.announced.is_some())
    }

    pub(super) fn end(&mut self, pages: &mut Vec<Page>) {
        for mut port in std::mem::take(&mut self.ports).into_values() {
            let (said, number) = (
                std::mem::take(&mut port.said),
                port.announced.as_ref().map_or(0, |page| page.line),
            );
            port.line(number, &said, pages);
            port.end_page(pages);
        }
    }

    fn port(&mut self, name: &str) -> &mut Port {
        if self.ports.len() >= MOST_PORTS {
            self.ports.retain(|_, port| port.announced.is_some());
        }
        let has_room = self.ports.len() < MOST_PORTS || self.ports.contains_key(name);
        self.ports.entry(if has_room { name } else { "" }.to_owned()).or_default()
    }
}

/// The port that a log names, and what it quotes from that port with its line ends spelt out.
fn quote(line: &str) -> Option<(&str, &str)> {
    let modem_manager = line
        .split_once("<-- '")
        .map(|(before, quoted)| (before, quoted.trim_end().strip_suffix('\'').unwrap_or(quoted)));
    let ofono = line
        .split_once(": < ")
        .filter(|(before, quoted)| before.contains("ofono") || quoted.contains("\\r"));
    let has_spelt_ends = line.contains("+CBM") && (line.contains("<LF>") || line.contains("\\n"));
    let (before, quoted) = modem_manager.or(ofono).or(has_spelt_ends.then_some(("", line)))?;
    let port = before
        .split_whitespace()
        .next_back()
        .filter(|port| port.len() <= 64 && port.contains(char::is_alphabetic));
    Some((port.unwrap_or_default(), quoted))
}

impl Port {
    /// Returns whether the line had a part in a page.
    fn line(&mut self, number: usize, text: &str, pages: &mut Vec<Page>) -> bool {
        let outcome = match text.split_once("+CBM:").filter(|_| !text.trim_start().starts_with('#'))
        {
            Some((_, fields)) => {
                self.end_page(pages);
                self.announce(number, fields.split('#').next().unwrap_or_default().trim())
            }
            None if self.announced.is_none() => return false,
            None => match line::parse(text, None) {
                Ok(Line::Bytes(bytes) | Line::Logged(bytes)) => Ok(without_prefix(text, bytes)),
                // A log may have other lines between a modem's two.
                Ok(_) => return false,
                Err(error) => Err(error),
            },
        };
        match (outcome, &mut self.announced) {
            (Ok(bytes), Some(page)) => {
                page.bytes.extend_from_slice(&bytes);
                page.line = number;
                let may_go_on = page.bytes.len() < page.len
                    && (bytes.is_empty() || WRAP_WIDTHS.contains(&bytes.len()));
                if !may_go_on {
                    self.end_page(pages);
                }
            }
            (outcome, _) => {
                self.announced = None;
                pages.push((number, outcome));
            }
        }
        true
    }

    /// The page is on the next line, or follows its length on this one.
    fn announce(&mut self, line: usize, fields: &str) -> anyhow::Result<Vec<u8>> {
        ensure!(
            fields.matches(',').count() < 4,
            "the modem is in text mode; set PDU mode with AT+CMGF=0"
        );
        let (len, page) = fields.split_once([',', ' ']).unwrap_or((fields, ""));
        let len = len.parse().unwrap_or(0).min(gsm::Page::LEN);
        self.announced = Some(Announced { line, len: len.max(1), bytes: Vec::new() });
        line::bytes(page)
    }

    /// Some modems leave the padding off a last page. Any other that is short has lost words, and would
    /// splice the rest into what was never said.
    fn end_page(&mut self, pages: &mut Vec<Page>) {
        let Some(Announced { line, len, bytes }) = self.announced.take() else { return };
        let is_last = gsm::Page::parse(&bytes)
            .is_ok_and(|page| page.numbers().is_ok_and(|(number, total)| number == total));
        let is_cut = bytes.len() < len && (!is_last || WRAP_WIDTHS.contains(&bytes.len()));
        if is_cut {
            pages.push((
                line,
                Err(anyhow!(
                    "the page is cut short: it has {} of the {len} bytes that the modem announced",
                    bytes.len()
                )),
            ));
        }
        if !is_cut || is_last {
            pages.push((line, Ok(bytes)));
        }
    }
}
