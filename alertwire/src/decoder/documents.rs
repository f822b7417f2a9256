//! XML and plain documents. Each is passed on as soon as it ends.

use alertwire_xml::{Bounds, may_follow_root};
use anyhow::ensure;
use encoding_rs::UTF_16BE;
use memchr::memmem;

use super::reader::{Reader, Sink, Unit};
use super::text::wide_encoding;
use crate::format::Format;
use crate::origin::{Origin, Spot};
use crate::{Finding, Level, Limits, Place};

pub(super) fn ensure_within_limit(document_len: usize) -> anyhow::Result<()> {
    const LIMIT: usize = Limits::DEFAULT.document_bytes;
    ensure!(document_len <= LIMIT, "exceeds the document_bytes limit of {LIMIT}");
    Ok(())
}

/// XML that its decoder takes in pieces, all in one encoding. It would pass over what is in another.
pub(super) struct XmlStream {
    format: Format,
    /// How a document starts in the other encoding.
    foreign_starts: [&'static [u8]; 2],
    offset: usize,
    /// How many of the last bytes have been passed on, and are kept only to be searched again.
    kept: usize,
}

impl XmlStream {
    pub(super) fn new(format: Format, head: &[u8]) -> Self {
        let foreign_starts: [&[u8]; 2] = match wide_encoding(head) {
            Some(_) => [b"<?xml", b"<alert"],
            None => [b"<\0?\0x\0m\0l", b"<\0a\0l\0e\0r\0t"],
        };
        Self { format, foreign_starts, offset: 0, kept: 0 }
    }
}

impl Reader for XmlStream {
    fn read(&mut self, bytes: &[u8], _is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let switch =
            self.foreign_starts.iter().filter_map(|start| memmem::find(bytes, start)).min();
        let new = bytes.get(self.kept..switch.unwrap_or(bytes.len())).unwrap_or_default();
        sink.unit(Unit { format: self.format, bytes: new, origin: Origin::default() });
        if let Some(switch) = switch {
            let offset = self.offset + switch;
            anyhow::bail!(
                "mixes UTF-16 and UTF-8 from byte {offset} on, as after PowerShell's >>; save it in one"
            );
        }
        self.kept = bytes.len().min(self.foreign_starts[1].len());
        self.offset += bytes.len() - self.kept;
        Ok(bytes.len() - self.kept)
    }
}

/// XML documents one after another, each of which may have an encoding of its own.
pub(super) struct XmlDocuments {
    format: Format,
    root: &'static str,
    is_big_endian: bool,
    bounds: Bounds,
    offset: u64,
}

impl XmlDocuments {
    pub(super) fn new(format: Format, root: &'static str, head: &[u8]) -> Self {
        let is_big_endian = wide_encoding(head) == Some(UTF_16BE);
        Self { format, root, is_big_endian, bounds: Bounds::new(root, is_big_endian), offset: 0 }
    }
}

impl Reader for XmlDocuments {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let mut rest = bytes;
        while !rest.is_empty() {
            let end = self.bounds.find_end(rest, is_end);
            ensure_within_limit(end.unwrap_or(rest.len()))?;
            let Some(len) = end.or(is_end.then_some(rest.len())) else { break };
            // The first is passed on whole and whatever it holds, so that its reader can name the fault.
            let start = if self.offset == 0 { Some(0) } else { self.bounds.start() };
            if !may_follow_root(&rest[..start.unwrap_or(len)]) {
                let text = "what follows the root element is not well formed, and was passed over";
                let place =
                    Place::field("").at_byte(usize::try_from(self.offset).unwrap_or(usize::MAX));
                sink.note(Finding::new(Level::Error, "xml.trailing-content", place, text));
            }
            if let Some(start) = start {
                let origin = Spot::Byte(self.offset).into();
                sink.unit(Unit { format: self.format, bytes: &rest[start..len], origin });
            }
            self.bounds = Bounds::new(self.root, self.is_big_endian);
            self.offset += len as u64;
            rest = &rest[len..];
        }
        Ok(bytes.len() - rest.len())
    }
}

/// A text that is one unit.
pub(super) struct WholeText(pub(super) Format);

impl Reader for WholeText {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        ensure_within_limit(bytes.len())?;
        if is_end {
            sink.unit(Unit { format: self.0, bytes, origin: Origin::default() });
        }
        Ok(0)
    }
}
