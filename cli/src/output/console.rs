use std::fmt::{Display, Write as _};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use alertwire::Finding;
use serde::Serialize;

/// Standard output and error, and the exit status.
pub(crate) struct Console {
    failed: bool,
}

impl Console {
    pub(crate) const fn new() -> Self {
        Self { failed: false }
    }

    /// Prints text that has been through [`printable`]. Styles are kept only for a terminal.
    pub(crate) fn write_text(&mut self, text: &str) {
        self.write(anstream::stdout().lock(), text.as_bytes());
    }

    pub(crate) fn write_bytes(&mut self, bytes: &[u8]) {
        self.write(io::stdout().lock(), bytes);
    }

    /// Prints a document byte for byte, unless a terminal would obey some of the bytes.
    pub(crate) fn write_document(&mut self, bytes: &[u8]) {
        if !io::stdout().is_terminal() {
            return self.write_bytes(bytes);
        }
        let lines: String =
            String::from_utf8_lossy(bytes).lines().map(|line| printable(line) + "\n").collect();
        self.write_bytes(lines.as_bytes());
    }

    pub(crate) fn write_json(&mut self, value: &impl Serialize, end: &str) {
        let json = serde_json::to_string(value).unwrap_or_else(|error| {
            self.refuse("JSON", &error.into());
            "null".to_owned()
        });
        let mut line = String::with_capacity(json.len() + end.len());
        // JSON need not escape these, but a terminal would obey them.
        for letter in json.chars() {
            if is_unsafe(letter) {
                let _ = write!(line, "\\u{:04x}", u32::from(letter));
            } else {
                line.push(letter);
            }
        }
        self.write_bytes((line + end).as_bytes());
    }

    /// Says why a part of the input was not read or written.
    pub(crate) fn refuse(&mut self, place: impl Display, error: &anyhow::Error) {
        self.failed = true;
        tell(format_args!("{place}: {error:#}"));
    }

    pub(crate) fn note(&mut self, place: impl Display, finding: &Finding) {
        tell(format_args!("{place}: {finding}"));
    }

    pub(crate) const fn fail(&mut self) {
        self.failed = true;
    }

    pub(crate) const fn has_failed(&self) -> bool {
        self.failed
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        ExitCode::from(u8::from(self.failed))
    }

    fn write(&mut self, mut out: impl Write, bytes: &[u8]) {
        if let Err(error) = out.write_all(bytes).and_then(|()| out.flush()) {
            // A reader such as `head` has all that it wants.
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.refuse("standard output", &error.into());
            }
            std::process::exit(self.failed.into());
        }
    }
}

fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "alertwire: {}", printable(&message.to_string()));
}

/// Control characters, and those that reorder the text around them.
fn is_unsafe(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// One line that a terminal will show and not obey.
pub(super) fn printable(text: &str) -> String {
    let safe = |letter: char| match letter {
        _ if !is_unsafe(letter) => letter,
        _ if letter.is_whitespace() => ' ',
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.chars().map(safe).collect()
}
