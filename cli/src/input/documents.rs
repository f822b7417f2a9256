//! Documents that follow one another. Each is passed on as soon as it ends.

use std::io::Read;

use alertwire::Limits;
use anyhow::{Context, ensure};
use encoding_rs::UTF_16BE;
use memchr::memmem;

use super::detect::wide_encoding;
use super::lookahead::Lookahead;
use super::{Sink, Spot, Unit, as_utf8};
use crate::formats::Format;

const LIMIT: usize = Limits::DEFAULT.document_bytes;

/// The decoder takes a stream in one encoding, and would pass over what is in another.
pub(super) fn xml_stream(
    mut input: Lookahead,
    format: Format,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    input.fill(16)?;
    let others: [&[u8]; 2] = match wide_encoding(input.held()) {
        Some(_) => [b"<?xml", b"<alert"],
        None => [b"<\0?\0x\0m\0l", b"<\0a\0l\0e\0r\0t"],
    };
    let mut offset = 0;
    while input.fill(1)? {
        let switch = others.iter().filter_map(|it| memmem::find(input.held(), it)).min();
        let bytes = input.advance(switch.unwrap_or(usize::MAX));
        sink.unit(Unit { format, bytes, spot: Spot::File, time: None });
        offset += bytes.len();
        ensure!(
            switch.is_none(),
            "mixes UTF-16 and UTF-8 from byte {offset} on, as after PowerShell's >>; save it in one"
        );
    }
    Ok(())
}

/// Each document may have an encoding of its own.
pub(super) fn xml(
    mut input: Lookahead,
    format: Format,
    root: &str,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    input.fill(16)?;
    let is_big_endian = wide_encoding(input.held()) == Some(UTF_16BE);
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
        let has_high_byte = |end: usize| !is_big_endian && input.held()[end - 1] == 0;
        let len = end.map(|end| end + 1 + usize::from(has_high_byte(end)));
        input.fill(len.unwrap_or(0))?;
        let bytes = input.advance(len.unwrap_or(usize::MAX));
        let is_element = |it: &[u8]| matches!(it, [b'<', 0, first] | [b'<', first, _] if first.is_ascii_alphabetic());
        if offset == 0 || bytes.windows(3).any(is_element) {
            let start = bytes.iter().position(|&it| it == b'<').filter(|_| offset > 0).unwrap_or(0);
            let document = &bytes[start.saturating_sub(is_big_endian.into())..];
            sink.unit(Unit { format, bytes: document, spot: Spot::Byte(offset), time: None });
        }
        (offset, searched) = (offset + bytes.len() as u64, 0);
        if end.is_none() {
            return Ok(());
        }
    }
}

fn ends_with_end_tag(text: &[u8], root: &str) -> bool {
    let tail = &text[text.len().saturating_sub(256)..];
    let tag = tail.rsplit(|&byte| byte == b'<').next().unwrap_or_default();
    let tag = Vec::from_iter(tag.iter().copied().filter(|&byte| byte > b' '));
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
