//! JSON, written as it is made, so that no second copy of a message is held.

use std::borrow::Cow;
use std::{fmt, io};

use serde::Serialize;
use serde_json::ser::Formatter;

use super::safe::is_unsafe;
use crate::format::Format;
use crate::origin::Origin;
use crate::{Finding, Timestamp};

/// The JSON of one message, with its format and findings. Serialise it, or display it.
#[derive(Debug, Serialize)]
pub struct JsonLine<'a, M> {
    format: Option<Format>,
    message: M,
    findings: Cow<'a, [Finding]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<Timestamp>,
}

impl<'a, M> JsonLine<'a, M> {
    pub(crate) const fn new(
        format: Option<Format>,
        message: M,
        findings: Cow<'a, [Finding]>,
        time: Option<Timestamp>,
    ) -> Self {
        Self { format, message, findings, file: None, time }
    }

    /// Adds the key `file`.
    pub fn in_file(self, name: &'a str) -> Self {
        Self { file: Some(name), ..self }
    }
}

impl<'a> JsonLine<'a, ()> {
    /// A line for a finding that belongs to no message, whose `format` and `message` are null.
    pub fn of_note(finding: &'a Finding, origin: Origin) -> Self {
        Self::new(None, (), std::slice::from_ref(finding).into(), origin.time)
    }
}

impl<M: Serialize> fmt::Display for JsonLine<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_json(self, f)
    }
}

pub(super) fn display_json(value: &impl Serialize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut json = Vec::new();
    write_json(&mut json, value).map_err(|_| fmt::Error)?;
    f.write_str(&String::from_utf8_lossy(&json))
}

/// Writes `value` on one line. What a terminal would obey is escaped, although JSON allows it.
pub fn write_json(out: impl io::Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, TerminalSafe))?)
}

struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (at, letter) in text.char_indices().filter(|&(_, letter)| is_unsafe(letter)) {
            write!(out, "{}\\u{:04x}", &text[written..at], u32::from(letter))?;
            written = at + letter.len_utf8();
        }
        out.write_all(&text.as_bytes()[written..])
    }
}
