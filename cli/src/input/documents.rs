//! Documents that follow one another. Each is passed on as soon as it ends.

use std::io::Read;

use alertwire::Limits;
use alertwire_xml::Bounds;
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
    root: &'static str,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    input.fill(16)?;
    let is_big_endian = wide_encoding(input.held()) == Some(UTF_16BE);
    let mut offset = 0;
    loop {
        let mut bounds = Bounds::new(root, is_big_endian);
        let end = loop {
            let (end, held) = (bounds.find_end(input.held(), false), input.held().len());
            ensure!(end.unwrap_or(held) <= LIMIT, "exceeds the document_bytes limit of {LIMIT}");
            if end.is_some() {
                break end;
            } else if !input.fill(held + 1)? {
                break bounds.find_end(input.held(), true);
            }
        };
        let bytes = input.advance(end.unwrap_or(usize::MAX));
        // The first is passed on whole and whatever it holds, so that its reader can name the fault.
        if let Some(start) = if offset == 0 { Some(0) } else { bounds.start() } {
            sink.unit(Unit {
                format,
                bytes: &bytes[start..],
                spot: Spot::Byte(offset),
                time: None,
            });
        }
        offset += bytes.len() as u64;
        if end.is_none() {
            return Ok(());
        }
    }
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
