//! Files and standard input.

mod progress;

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::ControlFlow;
use std::path::Path;

/// The most that one read asks for.
const PIECE_LEN: usize = 64 << 10;

pub(crate) fn name(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if path == "-" {
        return Ok(Box::new(io::stdin()));
    }
    match File::open(path) {
        Ok(file) => Ok(Box::new(progress::Progress::new(file))),
        Err(error) => Err(io::Error::other(format!("cannot be opened: {error}"))),
    }
}

/// Gives each piece as soon as it has been read, so that a live pipe is never held up.
pub(crate) fn each_piece(
    path: &Path,
    mut take: impl FnMut(&[u8]) -> ControlFlow<()>,
) -> io::Result<()> {
    let (mut file, mut buffer) = (open(path)?, vec![0; PIECE_LEN]);
    loop {
        match file.read(&mut buffer) {
            Ok(len) if len == 0 || take(&buffer[..len]).is_break() => return Ok(()),
            Err(error) if error.kind() != ErrorKind::Interrupted => return Err(error),
            _ => {}
        }
    }
}
