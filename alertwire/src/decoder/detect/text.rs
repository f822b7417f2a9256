//! Tells what a text holds: XML, JSON, a bulletin, or a log.

use anyhow::bail;

use crate::convert::weather;
use crate::decoder::framing::{Fit, Fits, Layout, layout};
use crate::decoder::hex_dump::line::{self, Line};
use crate::format::Format;
use crate::json_text;
use crate::same::{Header, log, nws};

#[derive(Clone, Copy)]
pub(in crate::decoder) enum Content {
    /// A format as it is.
    Plain(Format),
    /// Lines with units in them, mostly as hex. Each unit tells its own format.
    Log,
    /// CAP alerts as the US weather service's GeoJSON.
    WeatherJson,
}

impl Content {
    pub(in crate::decoder) const fn format(self) -> Option<Format> {
        match self {
            Self::Plain(format) => Some(format),
            Self::Log => None,
            Self::WeatherJson => Some(Format::Cap),
        }
    }
}

/// The form that CAP is in, once it is known to be CAP.
pub(super) fn judge_cap(text: &str, is_all: bool) -> Option<Content> {
    match json_text::starts_as_json(text) {
        Some(true) => Some(Content::WeatherJson),
        None if !is_all && !text.is_empty() => None,
        _ => Some(Content::Plain(Format::Cap)),
    }
}

/// With `is_binary_named`, the text can only be hex.
pub(super) fn judge_text(
    text: &str,
    is_binary_named: bool,
    is_all: bool,
    judged_len: &mut usize,
) -> anyhow::Result<Option<Content>> {
    let whole_lines = if is_all { text } else { &text[..text.rfind(['\n', '\r']).unwrap_or(0)] };
    let new_lines = whole_lines.get(*judged_len..).unwrap_or(whole_lines);
    let lines = || new_lines.split(['\n', '\r']);
    if is_binary_named {
        *judged_len = whole_lines.len();
        return Ok(lines().any(|line| evidence(line) > Evidence::None).then_some(Content::Log));
    }
    let is_json = json_text::starts_as_json(text) == Some(true);
    // A log of JSON-RPC has words before each message, and XML inside it.
    let before_xml = text.split("xml").next().unwrap_or(text);
    let is_rpc_log = has_key(before_xml, "jsonrpc") && !before_xml.contains("<alert");
    if let Some(content) = (is_json || is_rpc_log).then(|| judge_json(text)).transpose()?.flatten()
    {
        return Ok(Some(content));
    }
    let root = xml_root(text).filter(|_| !is_json);
    if let Some(format) = root.map(|root| xml_format(root, text)).transpose()?.flatten() {
        return Ok(Some(Content::Plain(format)));
    }
    // What starts like XML or JSON may be a log too, or quote one further on.
    let is_markup = root.is_some() || text.trim_start().starts_with('<');
    let needed = if is_markup || is_json {
        Evidence::Sure
    } else if is_all {
        Evidence::Weak
    } else {
        Evidence::Strong
    };
    if is_in_prolog(text) || is_json && !is_all && json_text::is_in_first_object(text) {
        Ok(is_all.then_some(Content::Plain(Format::Cap)))
    } else if lines().any(
        |line| matches!(line::parse(line, None), Ok(Line::Row { bytes, .. }) if bytes.len() == 16),
    ) {
        // A dump's text column may have anything in it.
        Ok(Some(Content::Log))
    } else if let Some(format) = eas_format(new_lines, &text[whole_lines.len()..]) {
        Ok(Some(Content::Plain(format)))
    } else if !is_json && has_polygon(text) {
        // Until the end, an EAS header could follow it.
        Ok(is_all.then_some(Content::Plain(Format::NwsPolygon)))
    } else if lines().any(|line| evidence(line) >= needed) {
        Ok(Some(Content::Log))
    } else if is_json && is_all {
        bail!(
            "is JSON of an unknown kind: neither the US weather service's alerts, nor ATSC 3.0's JSON-RPC, nor multimon-ng's"
        )
    } else {
        *judged_len = whole_lines.len();
        Ok((is_markup && is_all).then_some(Content::Plain(Format::Cap)))
    }
}

fn has_key(json: &str, key: &str) -> bool {
    value_of(json, key).next().is_some()
}

/// The text from each value of a key on.
fn value_of<'a>(json: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    let keys = json.match_indices(key).filter(|&(at, _)| json[..at].ends_with('"'));
    keys.filter_map(move |(at, _)| {
        Some(json[at + key.len()..].strip_prefix('"')?.trim_start().strip_prefix(':')?.trim_start())
    })
}

fn judge_json(text: &str) -> anyhow::Result<Option<Content>> {
    let has_key = |key| has_key(text, key);
    let is_decoded = has_key("format")
        && value_of(text, "message").any(|value| value.starts_with('{'))
        || has_key("findings");
    if has_key("jsonrpc") && !is_decoded {
        Ok(Some(Content::Plain(Format::A344)))
    } else if is_decoded || has_key("msgType") && has_key("identifier") {
        bail!("is JSON, which only encode reads")
    } else if weather::is_alert_json(text) {
        Ok(Some(Content::WeatherJson))
    } else {
        Ok(None)
    }
}

/// How far a line shows its file to hold hex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    /// A date or a time reads as hex too.
    Weak,
    Strong,
    /// A modem names its page, or a unit is sound.
    Sure,
}

fn evidence(line: &str) -> Evidence {
    if line.contains("+CBM:") {
        return Evidence::Sure;
    }
    let is_short_number =
        line.trim().len() < 8 && line.trim().bytes().all(|byte| byte.is_ascii_digit());
    let (bytes, is_bare) = match line::parse(line, None) {
        Ok(Line::Row { bytes, .. }) if bytes.len() >= 2 => return Evidence::Strong,
        Ok(Line::Words) => return Evidence::Strong,
        Ok(Line::Bytes(bytes)) if bytes.len() >= 2 && !is_short_number => (bytes, true),
        Ok(Line::Logged(bytes)) => (bytes, false),
        _ => return Evidence::None,
    };
    match Fits::of_unit(&bytes).top() {
        Fit::Good if !is_bare => Evidence::Sure,
        Fit::Good | Fit::Likely => Evidence::Strong,
        _ if is_bare && bytes.len() >= 12 => Evidence::Strong,
        _ => Evidence::Weak,
    }
}

/// The kind of EAS header that a text has, if it has any.
fn eas_format(whole_lines: &str, last_line: &str) -> Option<Format> {
    let is_said = |line: &&str| !log::is_comment(line.as_bytes());
    let lines = || whole_lines.split(['\n', '\r']).filter(is_said);
    let has_header = |line: &str| line.contains("ZCZC-") || Header::parse(line).is_ok();
    if lines().any(|line| line.contains("CZCZ-")) {
        Some(Format::EasPlus)
    } else if lines().any(has_header) || is_said(&last_line) && has_eas_header(last_line.as_bytes())
    {
        Some(Format::Same)
    } else {
        None
    }
}

/// Whether a whole EAS header is among the bytes.
pub(super) fn has_eas_header(mut bytes: &[u8]) -> bool {
    let mut units = std::iter::from_fn(|| bytes.split_off(..log::unit_len(bytes)?));
    units.any(|unit| Header::parse(unit).is_ok())
}

fn has_polygon(text: &str) -> bool {
    nws::polygons(text).next().is_some()
}

/// Whether a long text has yet to reach the end of its XML prolog, or of its first JSON object.
pub(super) fn is_in_first_part(text: &str) -> bool {
    is_in_prolog(text)
        || json_text::starts_as_json(text) == Some(true) && json_text::is_in_first_object(text)
}

/// Whether a long text with no alert so far is lines, and no document.
pub(super) fn may_be_log(text: &str) -> bool {
    let is_document =
        text.trim_start().starts_with('<') && text.contains("</") || has_polygon(text);
    text.contains(['\n', '\r']) && !is_document && !is_in_first_part(text)
}

/// Whether the text is XML whose first element has yet to come.
fn is_in_prolog(text: &str) -> bool {
    let start = text.trim_start();
    (start.starts_with("<?") || start.starts_with("<!"))
        && alertwire_xml::root_name(start).is_none()
}

/// The local name of the first element, if the text is XML or has XML after a heading.
fn xml_root(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(|letter| letter <= ' ' || letter == '\u{FEFF}');
    if text.starts_with('<') {
        return alertwire_xml::root_name(text);
    }
    let starts_line = |at: usize| text[..at].trim_end_matches(' ').ends_with(['\n', '\r']);
    // A root in the middle of a line has its children after it, as one that a log quotes has not.
    let has_namespace = |at: usize| {
        let tag_and_text =
            text[at + 1..].split_once('<').and_then(|(before, _)| before.split_once('>'));
        tag_and_text.is_some_and(|(tag, after)| tag.contains(" xmlns") && after.trim().is_empty())
    };
    let starts = || text.match_indices('<').map(|(at, _)| at);
    let start = starts()
        .find(|&at| starts_line(at) && text[at..].starts_with("<?xml") || has_namespace(at))
        .or_else(|| starts().find(|&at| starts_line(at)).filter(|_| text.contains("xmlns")))?;
    alertwire_xml::root_name(&text[start..])
}

/// Anything may wrap CAP alerts. `None` while the text may yet be a log whose lines start with `<`,
/// as those of syslog and of some EAS encoders do.
fn xml_format(root: &str, text: &str) -> anyhow::Result<Option<Format>> {
    if root.eq_ignore_ascii_case("html") {
        bail!("is a web page, not an alert");
    }
    let has_root = |&format: &Format| matches!(layout(format), Layout::XmlDocument(name) if name.eq_ignore_ascii_case(root));
    let is_xml = matches!(root, "alert" | "feed" | "rss")
        || ["<?xml", "xmlns", "<alert>", ":alert>"].iter().any(|mark| text.contains(mark));
    Ok(Format::ALL.iter().copied().find(has_root).or(is_xml.then_some(Format::Cap)))
}
