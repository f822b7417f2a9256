use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use alertwire::Finding;
use alertwire::show::{self, Text, printable};
use serde::Serialize;

/// Standard output and error, and the exit status.
pub(crate) struct Console {
    failed: bool,
}

impl Console {
    pub(crate) const fn new() -> Self {
        Self { failed: false }
    }

    /// Styles are kept only for a terminal.
    pub(crate) fn write_text(&mut self, text: &Text) {
        self.write(anstream::stdout().lock(), |out| out.write_all(text.styled().as_bytes()));
    }

    pub(crate) fn write_bytes(&mut self, bytes: &[u8]) {
        self.write(io::stdout().lock(), |out| out.write_all(bytes));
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
        self.write(BufWriter::new(io::stdout().lock()), |out| {
            show::write_json(&mut *out, value)?;
            out.write_all(end.as_bytes())
        });
    }

    /// Says why a part of the input was not read or written.
    pub(crate) fn refuse(&mut self, place: impl Display, error: impl Display) {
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

    fn write<W: Write>(&mut self, mut out: W, write: impl FnOnce(&mut W) -> io::Result<()>) {
        if let Err(error) = write(&mut out).and_then(|()| out.flush()) {
            // A reader such as `head` has all that it wants.
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.refuse("standard output", error);
            }
            std::process::exit(self.failed.into());
        }
    }
}

fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "alertwire: {}", printable(&message.to_string()));
}
