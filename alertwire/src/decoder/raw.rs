//! Binary units that lie back to back.

use super::framing::Binary;
use super::reader::{LONGEST_UNIT, Reader, Sink, Unit};
use crate::format::Format;
use crate::origin::Spot;

pub(super) struct Raw {
    format: Format,
    binary: Binary,
    offset: u64,
    /// The length of a unit that has been given, and that the next bytes may yet make longer.
    given_len: Option<usize>,
}

impl Raw {
    pub(super) const fn new(format: Format, binary: Binary) -> Self {
        Self { format, binary, offset: 0, given_len: None }
    }
}

impl Reader for Raw {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let mut rest = bytes;
        while !rest.is_empty() {
            let len = match (self.binary.unit_len)(rest) {
                Some(len) if len <= rest.len() => len.max(1),
                _ if is_end || rest.len() >= LONGEST_UNIT => rest.len(),
                _ => break,
            };
            if self.given_len.take() != Some(len) {
                let origin = Spot::Byte(self.offset).into();
                sink.unit(Unit { format: self.format, bytes: &rest[..len], origin });
            }
            if self.binary.has_long_form && len == rest.len() && !is_end {
                self.given_len = Some(len);
                break;
            }
            rest = &rest[len..];
            self.offset += len as u64;
        }
        Ok(bytes.len() - rest.len())
    }
}
