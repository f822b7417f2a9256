//! Documents that follow one another. Each is passed on as soon as it ends.

use std::io::Read;

use alertwire::Limits;
use anyhow::{Context, ensure};

use super::lookahead::Lookahead;
use super::{Sink, Spot, Unit, as_utf8};
use crate::formats::Format;

const LIMIT: usize = Limits::DEFAULT.document_bytes;

/// UTF-16 has no end tag that is found here, and so is read as one document.
pub(super) fn xml(
    mut input: Lookahead,
    format: Format,
    root: &str,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let (mut offset, mut searched) = (0, 0);
    loop {
        let held = input.held();
        let end = (searched..held.len())
            .find(|&at| held[at] == b'>' && ends_with_end_tag(&held[..at], root));
        searched = held.len();
        ensure!(end.unwrap_or(searched) <= LIMIT, "exceeds the document_bytes limit of {LIMIT}");
        if end.is_none() && input.fill(searched + 1)? {
            continue;
        }
        let bytes = input.advance(end.map_or(usize::MAX, |end| end + 1));
        let has_element =
            bytes.windows(2).any(|pair| pair[0] == b'<' && pair[1].is_ascii_alphabetic());
        if offset == 0 || has_element {
            let document = if offset == 0 { bytes } else { bytes.trim_ascii_start() };
            sink.unit(Unit { format, bytes: document, spot: Spot::Byte(offset), time: None });
        }
        (offset, searched) = (offset + bytes.len() as u64, 0);
        if end.is_none() {
            return Ok(());
        }
    }
}

fn ends_with_end_tag(text: &[u8], root: &str) -> bool {
    let tail = text[text.len().saturating_sub(128)..].trim_ascii_end();
    let tag = tail.rsplit(|&byte| byte == b'<').next().unwrap_or_default();
    let name = tag.strip_prefix(b"/").and_then(|name| name.rsplit(|&byte| byte == b':').next());
    name.is_some_and(|name| name.eq_ignore_ascii_case(root.as_bytes()))
}

pub(super) fn json(input: Lookahead, format: Format, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let mut reader = as_utf8(input);
    loop {
        let mut limited = reader.by_ref().take(LIMIT as u64);
        let value = serde_json::Deserializer::from_reader(&mut limited)
            .into_iter::<serde_json::Value>()
            .next();
        ensure!(limited.limit() > 0, "exceeds the document_bytes limit of {LIMIT}");
        let Some(value) = value.transpose().context("is not valid JSON")? else { return Ok(()) };
        sink.unit(Unit {
            format,
            bytes: value.to_string().as_bytes(),
            spot: Spot::File,
            time: None,
        });
    }
}
