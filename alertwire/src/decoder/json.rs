//! JSON values that follow one another.

use super::documents::ensure_within_limit;
use super::reader::{Reader, Sink, Unit};
use crate::format::Format;
use crate::origin::Origin;

/// Gives each value as a unit. It only counts brackets, and leaves faults to the unit's reader.
pub(super) struct JsonValues {
    format: Format,
    scan: Scan,
}

#[derive(Default)]
struct Scan {
    len: usize,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl Scan {
    /// The length of the value that `bytes` start with. They start as they did in the last call.
    fn find_end(&mut self, bytes: &[u8]) -> Option<usize> {
        for &byte in bytes.get(self.len..)? {
            self.len += 1;
            match byte {
                _ if std::mem::take(&mut self.is_escaped) => {}
                b'\\' => self.is_escaped = self.is_in_string,
                b'"' => self.is_in_string = !self.is_in_string,
                _ if self.is_in_string => {}
                b'{' | b'[' => self.depth += 1,
                b'}' | b']' if self.depth <= 1 => return Some(self.len),
                b'}' | b']' => self.depth -= 1,
                _ => {}
            }
        }
        None
    }
}

impl JsonValues {
    pub(super) fn new(format: Format) -> Self {
        Self { format, scan: Scan::default() }
    }
}

impl Reader for JsonValues {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let mut rest = bytes;
        while !rest.trim_ascii_start().is_empty() {
            let end = self.scan.find_end(rest);
            ensure_within_limit(end.unwrap_or(rest.len()))?;
            let Some(len) = end.or(is_end.then_some(rest.len())) else { break };
            sink.unit(Unit { format: self.format, bytes: &rest[..len], origin: Origin::default() });
            (rest, self.scan) = (&rest[len..], Scan::default());
        }
        ensure_within_limit(rest.len())?;
        Ok(bytes.len() - rest.len())
    }
}
