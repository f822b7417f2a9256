use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(500);

/// A file that, while it takes long to read, shows on a terminal how far it is.
pub(super) struct Progress {
    file: File,
    len: u64,
    done: u64,
    /// When to show it next; never without a terminal.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub(super) fn new(file: File) -> Self {
        let len = file.metadata().map_or(0, |metadata| metadata.len());
        let due = (len > 0 && io::stderr().is_terminal()).then(|| Instant::now() + INTERVAL);
        Self { file, len, done: 0, due, is_shown: false }
    }
}

/// The cursor goes back to the start of the line, so that a message overwrites the figure.
fn show(text: &str) {
    let _ = write!(io::stderr(), "{text:4}\r");
}

impl Read for Progress {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(out)?;
        self.done += count as u64;
        if self.due.is_some_and(|due| due <= Instant::now()) {
            show(&format!("{}%", (self.done * 100 / self.len).min(100)));
            (self.due, self.is_shown) = (Some(Instant::now() + INTERVAL), true);
        }
        Ok(count)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown {
            show("");
        }
    }
}
