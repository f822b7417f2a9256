//! Tells what a file holds from its start.

use std::borrow::Cow;

use anyhow::{anyhow, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::lookahead::Lookahead;
use super::{LONGEST_UNIT, capture, hex_text, transport};
use crate::formats::{Fit, Format, Layout};

pub(super) enum Content {
    /// A binary format as hex text. Each unit tells its own format.
    Hex,
    /// A format as it is.
    Plain(Format),
}

/// Reads no further than it must, so that a live pipe is answered at once.
pub(super) fn content(input: &mut Lookahead, from: Option<Format>) -> anyhow::Result<Content> {
    if !input.fill(1)? {
        bail!("is empty");
    }
    if let Some(format) = from.filter(|format| !matches!(format.codec().layout, Layout::Binary(_)))
    {
        return Ok(Content::Plain(format));
    }
    loop {
        let held = input.held().len();
        if let Some(content) = judge(input.held(), from, false)? {
            return Ok(content);
        } else if held >= LONGEST_UNIT || !input.fill(held + 1)? {
            return judge(input.held(), from, true)?.ok_or_else(unknown);
        }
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
        bail!("is compressed; unpack it first: gzip -dc FILE | alertwire decode -");
    }
    let is_unfit = || fits(head, true).iter().all(|it| it.1 < Fit::Good);
    if matches!(head, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) && is_unfit() {
        bail!("is in UTF-32; save it as UTF-8 or UTF-16");
    } else if head.starts_with(&[0xFF, 0xFE]) && as_text(head).is_none() && is_all && is_unfit() {
        bail!(
            "is binary data that was saved as UTF-16 text, as PowerShell's > does; write it with -o or --hex"
        );
    }
    // A datagram that holds plain XML reads as text too.
    let is_datagram =
        head.get(6) == Some(&b'<') && fits(head, true).contains(&(Format::EatDatagram, Fit::Good));
    let text = as_text(head).filter(|_| !is_datagram);
    if let Some(content) =
        text.as_deref().map(|text| judge_text(text, from, is_all)).transpose()?.flatten()
    {
        return Ok(Some(content));
    }
    let fits = if text.is_none() { fits(head, true) } else { Vec::new() };
    // Bytes to come may undo a poor fit, or the fit of a format that has no length.
    let is_whole = |format: Format| format.unit_len(head).is_some_and(|len| len <= head.len());
    let is_settled =
        is_all || fits.iter().any(|&(format, fit)| fit == Fit::Good && is_whole(format));
    Ok(match from {
        // What was saved as UTF-16 is judged whole.
        Some(_) if !is_all && head.starts_with(&[0xFF, 0xFE]) && is_unfit() => None,
        Some(format) if text.is_none() || is_all && format.fit(head) == Fit::Good => {
            Some(Content::Plain(format))
        }
        Some(_) => is_all.then_some(Content::Hex),
        None if is_settled => Some(Content::Plain(best(&fits)?)),
        None => None,
    })
}

pub(super) fn container(head: &[u8]) -> Option<Format> {
    if capture::is_capture(head) {
        Some(Format::Pcap)
    } else if head.starts_with(b"RIFF") {
        Some(Format::Wav)
    } else {
        (transport::alignment(head).is_some() && as_text(head).is_none()).then_some(Format::Ts)
    }
}

/// The format of a text that is neither XML nor JSON, if a mark of one is in it.
fn marked_format(text: &str) -> Option<Format> {
    let has_header =
        |line: &str| line.contains("ZCZC-") || alertwire::same::Header::parse(line).is_ok();
    let lines = || text.split(['\n', '\r']).filter(|line| !line.trim_start().starts_with('#'));
    if lines().any(|line| line.contains("CZCZ-")) {
        Some(Format::EasPlus)
    } else if lines().any(has_header) {
        Some(Format::Same)
    } else {
        alertwire::same::nws::polygons(text).next().map(|_| Format::NwsPolygon)
    }
}

fn judge_text(text: &str, from: Option<Format>, is_all: bool) -> anyhow::Result<Option<Content>> {
    let whole_lines = if is_all { text } else { &text[..text.rfind(['\n', '\r']).unwrap_or(0)] };
    let hex = || whole_lines.split(['\n', '\r']).any(hex_text::holds_unit).then_some(Content::Hex);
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
        || whole_lines.split(['\n', '\r']).any(|line| match hex_text::parse(line, None) {
            Ok(hex_text::Line::Bytes(bytes)) => {
                bytes.len() >= 12 || fits(&bytes, false).iter().any(|it| it.1 >= Fit::Likely)
            }
            other => matches!(other, Ok(hex_text::Line::Row { .. } | hex_text::Line::Words)),
        });
    Ok(marked_format(whole_lines).map(Content::Plain).or_else(|| hex().filter(|_| is_settled)))
}

/// The format of a unit that came as hex. `previous` wins a tie, and gets a unit that fits nothing,
/// since its decoder can say what is wrong.
pub(super) fn unit_format(
    bytes: &[u8],
    is_dump: bool,
    previous: Option<Format>,
) -> anyhow::Result<Format> {
    let fits = fits(bytes, is_dump);
    let fit_of = |format| fits.iter().find(|it| it.0 == format).map_or(Fit::No, |it| it.1);
    match previous {
        Some(previous)
            if fit_of(previous) == Fit::Good || fits.iter().all(|it| it.1 < Fit::Good) =>
        {
            Ok(previous)
        }
        _ => best(&fits),
    }
}

/// Whether `bytes` are sound in some format, and with `must_be_whole` also as long as they say.
pub(super) fn is_sound_unit(bytes: &[u8], must_be_whole: bool) -> bool {
    fits(bytes, false).iter().any(|&(format, fit)| {
        fit == Fit::Good && (!must_be_whole || format.unit_len(bytes) == Some(bytes.len()))
    })
}

/// How well each binary format fits `bytes`, or their first unit if they may hold several.
fn fits(bytes: &[u8], may_be_several: bool) -> Vec<(Format, Fit)> {
    let first_unit = |unit_len: fn(&[u8]) -> Option<usize>| {
        unit_len(bytes).filter(|_| may_be_several).and_then(|len| bytes.get(..len)).unwrap_or(bytes)
    };
    let fit = |format: Format| match format.codec().layout {
        Layout::Binary(binary) => Some((format, (binary.fit)(first_unit(binary.unit_len)))),
        _ => None,
    };
    Format::all().filter_map(fit).filter(|&(_, fit)| fit > Fit::No).collect()
}

fn best(fits: &[(Format, Fit)]) -> anyhow::Result<Format> {
    let top = fits.iter().map(|&(_, fit)| fit).max();
    let candidates: Vec<_> = fits.iter().filter(|it| Some(it.1) == top).map(|it| it.0).collect();
    match candidates[..] {
        [] => Err(unknown()),
        [format] if top > Some(Fit::Possible) => Ok(format),
        _ => Err(anyhow!("could be {}; say which with --from", list(candidates, " or "))),
    }
}

fn unknown() -> anyhow::Error {
    anyhow!(
        "is in no format that was recognised; with --from, the cause is named ({})",
        list(Format::all(), ", ")
    )
}

fn list(formats: impl IntoIterator<Item = Format>, separator: &str) -> String {
    formats.into_iter().map(|format| format.to_string()).collect::<Vec<_>>().join(separator)
}

/// UTF-16, by its byte-order mark or by its zero bytes.
pub(super) fn wide_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let is_ascii_at = |side: usize| {
        let (pairs, _) = head.as_chunks::<2>();
        pairs.len() >= 8
            && pairs[..8]
                .iter()
                .all(|pair| matches!(pair[side], b'\t'..=b'~') && pair[1 - side] == 0)
    };
    match Encoding::for_bom(head) {
        Some((encoding, _)) => Some(encoding).filter(|&encoding| encoding != UTF_8),
        None => [(0, UTF_16LE), (1, UTF_16BE)]
            .into_iter()
            .find(|&(side, _)| is_ascii_at(side))
            .map(|it| it.1),
    }
}

/// The text that `head` is, unless it is binary.
fn as_text(head: &[u8]) -> Option<Cow<'_, str>> {
    let encoding = wide_encoding(head).unwrap_or(UTF_8);
    // PowerShell's `>>` appends UTF-16 to a file in any encoding.
    let is_appended = |&at: &usize| head[at - 1] == b'\n' && wide_encoding(&head[at..]).is_some();
    let appended = (1..head.len().min(1024)).find(is_appended).filter(|_| encoding == UTF_8);
    let (first, wide) = head.split_at(appended.unwrap_or(head.len()));
    let mut text = encoding.decode(first).0;
    if let Some(encoding) = wide_encoding(wide) {
        text += encoding.decode(wide).0;
    }
    // Bulletins are framed by SOH and ETX, terminals leave ESC, and DOS ends a file with SUB.
    let is_odd = |letter: &char| {
        letter.is_ascii_control() && !"\t\n\x0C\r\x01\x03\x1A\x1B\x1E".contains(*letter)
    };
    let start = || text.chars().take(256);
    let is_mostly_readable =
        start().filter(|&letter| letter == char::REPLACEMENT_CHARACTER).count() * 3
            < start().count();
    let is_known = ["<?xml", "<alert", "ZCZC-", "EAS: "]
        .iter()
        .any(|start| text.trim_start_matches(|it| it <= ' ').starts_with(start));
    (is_known || is_mostly_readable && start().filter(is_odd).count() == 0).then_some(text)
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
    let has_root = |format: &Format| matches!(format.codec().layout, Layout::XmlDocument(name) if name.eq_ignore_ascii_case(root));
    Ok(Format::all().find(has_root).unwrap_or(Format::Cap))
}
