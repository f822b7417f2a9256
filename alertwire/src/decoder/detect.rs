//! Tells what a file holds from its start.

use anyhow::bail;

use super::framing::{self, Fit, Fits, Layout, layout};
use super::hex_dump::line::{self, Line};
use super::reader::LONGEST_UNIT;
use super::text::{as_text, shows_encoding};
use super::{capture, transport};
use crate::format::Format;
use crate::refusal::Remedy;

#[derive(Clone, Copy)]
pub(super) enum Content {
    /// A binary format as hex text. Each unit tells its own format.
    Hex,
    /// A format as it is.
    Plain(Format),
}

impl Content {
    pub(super) const fn format(self) -> Option<Format> {
        match self {
            Self::Hex => None,
            Self::Plain(format) => Some(format),
        }
    }
}

/// `None` if more of the input could tell. It asks for no more than it must, so that a live pipe is
/// answered at once.
pub(super) fn content(
    head: &[u8],
    from: Option<Format>,
    is_end: bool,
) -> anyhow::Result<Option<Content>> {
    if head.is_empty() {
        bail!("is empty");
    }
    if let Some(format) = from.filter(|format| !format.is_binary()) {
        return Ok((is_end || shows_encoding(head)).then_some(Content::Plain(format)));
    }
    match judge(head, from, false)? {
        None if is_end || head.len() >= LONGEST_UNIT => {
            judge(head, from, true)?.ok_or_else(framing::unknown).map(Some)
        }
        content => Ok(content),
    }
}

/// `None` if more of the input could tell.
fn judge(head: &[u8], from: Option<Format>, is_all: bool) -> anyhow::Result<Option<Content>> {
    if head.len() < 4 && !is_all {
        return Ok(None);
    }
    if let Some(format) = container(head) {
        return Ok(Some(Content::Plain(format)));
    }
    if from.is_none() && head.starts_with(&[0x1F, 0x8B, 8]) {
        return Err(Remedy::Gunzip.of("is compressed"));
    }
    let is_unfit = || Fits::of_start(head).top() < Fit::Good;
    if matches!(head, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) && is_unfit() {
        bail!("is in UTF-32; save it as UTF-8 or UTF-16");
    } else if head.starts_with(&[0xFF, 0xFE]) && as_text(head).is_none() && is_all && is_unfit() {
        return Err(Remedy::SaveAsBinary
            .of("is binary data that was saved as UTF-16 text, as PowerShell's > does"));
    }
    // A datagram that holds plain XML reads as text too.
    let is_datagram = head.get(6) == Some(&b'<')
        && Fits::of_start(head).with(Fit::Good).any(|format| format == Format::EatDatagram);
    let text = as_text(head).filter(|_| !is_datagram);
    if let Some(content) =
        text.as_deref().map(|text| judge_text(text, from, is_all)).transpose()?.flatten()
    {
        return Ok(Some(content));
    }
    let fits = if text.is_none() { Fits::of_start(head) } else { Fits::default() };
    // Bytes to come may undo a poor fit, or the fit of a format that has no length.
    let is_whole =
        |format: Format| framing::unit_len(format, head).is_some_and(|len| len <= head.len());
    let is_settled = is_all || fits.with(Fit::Good).any(is_whole);
    Ok(match from {
        // What was saved as UTF-16 is judged whole.
        Some(_) if !is_all && head.starts_with(&[0xFF, 0xFE]) && is_unfit() => None,
        Some(format) if text.is_none() || is_all && framing::fit(format, head) == Fit::Good => {
            Some(Content::Plain(format))
        }
        Some(_) => is_all.then_some(Content::Hex),
        None if is_settled => Some(Content::Plain(fits.best()?)),
        None => None,
    })
}

fn container(head: &[u8]) -> Option<Format> {
    if capture::is_capture(head) {
        Some(Format::Pcap)
    } else if head.starts_with(b"RIFF") {
        Some(Format::Wav)
    } else {
        transport::is_stream(head).then_some(Format::Ts)
    }
}

/// The format of a text that is neither XML nor JSON, if a mark of one is in it.
fn marked_format(text: &str) -> Option<Format> {
    let has_header =
        |line: &str| line.contains("ZCZC-") || crate::same::Header::parse(line).is_ok();
    let lines = || text.split(['\n', '\r']).filter(|line| !line.trim_start().starts_with('#'));
    if lines().any(|line| line.contains("CZCZ-")) {
        Some(Format::EasPlus)
    } else if lines().any(has_header) {
        Some(Format::Same)
    } else {
        crate::same::nws::polygons(text).next().map(|_| Format::NwsPolygon)
    }
}

fn judge_text(text: &str, from: Option<Format>, is_all: bool) -> anyhow::Result<Option<Content>> {
    let whole_lines = if is_all { text } else { &text[..text.rfind(['\n', '\r']).unwrap_or(0)] };
    let hex = || whole_lines.split(['\n', '\r']).any(line::holds_unit).then_some(Content::Hex);
    if from.is_some() {
        return Ok(hex());
    } else if let Some(root) = xml_root(text) {
        return xml_format(root).map(|format| Some(Content::Plain(format)));
    } else if text.trim_start().starts_with('<') {
        return Ok(is_all.then_some(Content::Plain(Format::Cap)));
    } else if text
        .trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
    {
        return match text.contains("\"jsonrpc\"") && !text.contains("\"findings\"") {
            true => Ok(Some(Content::Plain(Format::A344))),
            false if is_all || text.contains("\"format\"") => {
                bail!("is JSON, which only encode reads")
            }
            false => Ok(None),
        };
    }
    // A date or a time reads as hex too, so while more may come it takes a unit that fits.
    let is_settled = is_all
        || whole_lines.split(['\n', '\r']).any(|line| match line::parse(line, None) {
            Ok(Line::Bytes(bytes)) => {
                bytes.len() >= 12 || Fits::of_unit(&bytes).top() >= Fit::Likely
            }
            other => matches!(other, Ok(Line::Row { .. } | Line::Words)),
        });
    Ok(marked_format(whole_lines).map(Content::Plain).or_else(|| hex().filter(|_| is_settled)))
}

/// The local name of the first element, if the text is XML or has XML after a heading.
fn xml_root(text: &str) -> Option<&str> {
    let mut rest = text.trim_start_matches(|letter| letter <= ' ');
    if !rest.starts_with('<') {
        let line_start = |marker: &str| {
            rest.match_indices(marker)
                .map(|it| it.0)
                .find(|&at| rest[..at].trim_end_matches(' ').ends_with(['\n', '\r']))
        };
        rest = &rest[line_start("<?xml")
            .or_else(|| line_start("<").filter(|_| rest.contains("xmlns")))?..];
    }
    alertwire_xml::root_name(rest)
}

/// Anything may wrap CAP alerts, so that is the default.
fn xml_format(root: &str) -> anyhow::Result<Format> {
    if root.eq_ignore_ascii_case("html") {
        bail!("is a web page, not an alert");
    }
    let has_root = |format: &Format| matches!(layout(*format), Layout::XmlDocument(name) if name.eq_ignore_ascii_case(root));
    Ok(Format::ALL.iter().copied().find(has_root).unwrap_or(Format::Cap))
}
