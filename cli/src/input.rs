//! From files to units: the sections, pages, lines or documents that a decoder takes.

mod capture;
mod detect;
mod documents;
mod hex_lines;
mod hex_rows;
mod hex_text;
mod lookahead;
mod progress;
mod transport;

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use alertwire::scte18::Band;
use alertwire::{Finding, Level, Limits, Timestamp};
use anyhow::{Context, bail, ensure};
use encoding_rs_io::DecodeReaderBytesBuilder;

use self::detect::Content;
use self::lookahead::Lookahead;
use crate::formats::{Binary, Format, Layout};

/// More than any binary unit takes.
const LONGEST_UNIT: usize = 128 << 10;

pub(crate) struct Unit<'a> {
    pub(crate) format: Format,
    pub(crate) bytes: &'a [u8],
    pub(crate) spot: Spot,
    /// When it was captured.
    pub(crate) time: Option<Timestamp>,
}

/// Where a unit is in its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Spot {
    #[default]
    File,
    Line(usize),
    Byte(u64),
    Packet(u64),
    TsPacket(u64, Band),
}

/// As a suffix to the file's name.
impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File | Self::Byte(0) => Ok(()),
            Self::Line(line) => write!(f, ", line {line}"),
            Self::Packet(number) | Self::TsPacket(number, _) => write!(f, ", packet {number}"),
            Self::Byte(offset) => write!(f, ", unit at byte {offset}"),
        }
    }
}

/// Takes what a file holds.
pub(crate) trait Sink {
    fn unit(&mut self, unit: Unit<'_>);

    /// A part of the file could not be read. The rest follows.
    fn refuse(&mut self, spot: Spot, error: anyhow::Error);

    /// A capture or stream was read to its end, and had no unit.
    fn nothing_found(&mut self, text: &str);
}

pub(crate) fn name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

fn open(path: &Path) -> anyhow::Result<Box<dyn Read>> {
    Ok(if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(progress::Progress::new(File::open(path).context("cannot be opened")?))
    })
}

/// A whole file that is one document.
pub(crate) fn read_whole(path: &Path) -> anyhow::Result<Vec<u8>> {
    read_document(open(path)?)
}

fn read_document(reader: impl Read) -> anyhow::Result<Vec<u8>> {
    let (limit, mut bytes) = (Limits::DEFAULT.document_bytes, Vec::new());
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= limit, "exceeds the document_bytes limit of {limit}");
    Ok(bytes)
}

/// Gives each unit of the file to `sink` as soon as it has been read.
pub(crate) fn read(path: &Path, from: Option<Format>, sink: &mut dyn Sink) {
    if let Err(error) = open(path).and_then(|reader| read_units(Lookahead::new(reader), from, sink))
    {
        sink.refuse(Spot::File, error);
    }
}

fn read_units(
    mut input: Lookahead,
    from: Option<Format>,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let mut whole =
        |format, bytes: &[u8]| sink.unit(Unit { format, bytes, spot: Spot::File, time: None });
    let format = match detect::content(&mut input, from)? {
        Content::Hex => return hex_lines::read(text_lines(input), from, sink),
        Content::Plain(format) => format,
    };
    match format.codec().layout {
        Layout::XmlStream => documents::xml_stream(input, format, sink)?,
        Layout::XmlDocument(root) => documents::xml(input, format, root, sink)?,
        Layout::JsonStream => documents::json(input, format, sink)?,
        Layout::Text => whole(format, &read_document(input)?),
        Layout::Lines => {
            for line in text_lines(input) {
                let (number, text) = line?;
                sink.unit(Unit {
                    format,
                    bytes: text.as_bytes(),
                    spot: Spot::Line(number),
                    time: None,
                });
            }
        }
        Layout::Audio => whole(format, &[]),
        Layout::Capture => capture::read(input, sink)?,
        Layout::TransportStream => transport::read(input, sink)?,
        Layout::Binary(binary) => read_raw(input, format, binary, sink)?,
    }
    Ok(())
}

fn read_raw(
    mut input: Lookahead,
    format: Format,
    binary: Binary,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let mut offset = 0;
    while input.fill(1)? {
        let len = loop {
            let held = input.held().len();
            match (binary.unit_len)(input.held()) {
                Some(len) => break input.fill(len).map(|_| len.max(1))?,
                None if held >= LONGEST_UNIT || !input.fill(held + 1)? => break held,
                None => {}
            }
        };
        let bytes = input.advance(len);
        sink.unit(Unit { format, bytes, spot: Spot::Byte(offset), time: None });
        offset += bytes.len() as u64;
    }
    Ok(())
}

/// UTF-16 is transcoded, and a byte-order mark is dropped.
fn as_utf8(input: Lookahead) -> impl BufRead {
    let mut builder = DecodeReaderBytesBuilder::new();
    BufReader::new(
        builder
            .encoding(detect::wide_encoding(input.held()))
            .strip_bom(true)
            .utf8_passthru(true)
            .build(input),
    )
}

/// The numbered lines of a text in UTF-8, UTF-16 or a code page, whatever ends them.
fn text_lines(input: Lookahead) -> impl Iterator<Item = anyhow::Result<(usize, String)>> {
    const LONGEST_LINE: usize = 8 * LONGEST_UNIT;
    let mut reader = as_utf8(input);
    let (mut number, mut after_return) = (0, false);
    let mut next_line = move || {
        let mut line = Vec::new();
        loop {
            let buffer = reader.fill_buf()?;
            let skipped =
                usize::from(std::mem::take(&mut after_return) && buffer.first() == Some(&b'\n'));
            let end = buffer[skipped..]
                .iter()
                .position(|byte| matches!(byte, b'\n' | b'\r'))
                .map(|at| at + skipped);
            line.extend_from_slice(&buffer[skipped..end.unwrap_or(buffer.len())]);
            after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            reader.consume(used);
            if line.len() > LONGEST_LINE {
                bail!("line {} exceeds the line length limit of {LONGEST_LINE}", number + 1);
            } else if line == [0] && used > 0 {
                // What lies between the two line ends of UTF-16.
                line.clear();
            } else if end.is_some() || used == 0 {
                number += 1;
                narrow(&mut line);
                return Ok((used > 0 || !line.is_empty())
                    .then(|| (number, String::from_utf8_lossy(&line).into_owned())));
            }
        }
    };
    std::iter::from_fn(move || next_line().transpose())
}

/// PowerShell's `>>` appends UTF-16 to a file in any encoding.
fn narrow(line: &mut Vec<u8>) {
    if line.iter().filter(|&&byte| byte == 0).count() * 2 + 2 >= line.len().max(3) {
        line.retain(|byte| !matches!(byte, 0 | 0xFE | 0xFF));
    }
}

/// The note for [`Sink::nothing_found`].
pub(crate) fn no_units(text: &str) -> Finding {
    Finding::with_text(Level::Note, "input.nothing-found", "", text.to_owned())
}
