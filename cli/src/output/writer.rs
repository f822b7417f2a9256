//! Units into a file or onto standard output: raw, as hex, or wrapped.

use std::fs::File;
use std::io::{IsTerminal, Write};
use std::path::Path;

use alertwire::Timestamp;
use anyhow::{Context, bail};

use super::console::printable;
use super::{Console, capture};
use crate::args::WriteArgs;
use crate::formats::{self, Layout};

/// Past this much, a long stream is passed on and not kept.
const BUFFER_LEN: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Plain,
    Hex,
    Capture,
    Sound,
    TransportStream,
}

/// The file is not touched until there is a buffer to write, or the end has come.
pub(crate) struct Writer<'a> {
    args: &'a WriteArgs,
    form: Form,
    path: Option<&'a Path>,
    file: Option<File>,
    buffer: Vec<u8>,
    /// The units that are wrapped once all are known.
    held: Vec<Vec<u8>>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(args: &'a WriteArgs) -> anyhow::Result<Self> {
        let path = args.output.as_deref().filter(|path| *path != "-");
        // Raw bytes would garble a terminal.
        let is_terminal = path.is_none() && std::io::stdout().is_terminal();
        let form = match args.to.codec().layout {
            Layout::Audio | Layout::TransportStream if is_terminal || args.hex => {
                bail!("{} is written raw, to a file; name one with -o", args.to)
            }
            _ if args.pcap && is_terminal => {
                bail!("a capture is written to a file; name one with -o")
            }
            _ if args.pcap => capture::ensure_datagrams(args.to).map(|()| Form::Capture)?,
            Layout::Binary(_) if args.hex || is_terminal => Form::Hex,
            Layout::Audio => Form::Sound,
            Layout::TransportStream => Form::TransportStream,
            _ => Form::Plain,
        };
        let buffer = if form == Form::Capture { capture::file_header() } else { Vec::new() };
        Ok(Self { args, form, path, file: None, buffer, held: Vec::new() })
    }

    /// Writes units that are sent together at `time`.
    pub(crate) fn write(
        &mut self,
        units: &[Vec<u8>],
        time: Timestamp,
        console: &mut Console,
    ) -> anyhow::Result<()> {
        match self.form {
            Form::Plain => self.buffer.extend(units.concat()),
            Form::Hex => self
                .buffer
                .extend(units.iter().flat_map(|unit| (hex::encode(unit) + "\n").into_bytes())),
            Form::Capture => self.buffer.extend(capture::packets(
                self.args.to,
                units,
                self.args.mobile.address,
                time,
            )?),
            Form::Sound | Form::TransportStream => self.held.extend_from_slice(units),
        }
        if self.buffer.len() > BUFFER_LEN { self.flush(console) } else { Ok(()) }
    }

    /// Writes a `#` line among hex, where readers pass over it.
    pub(crate) fn comment(&mut self, text: &str) {
        if self.form == Form::Hex || self.args.hex {
            self.buffer.extend(format!("# {}\n", printable(text)).into_bytes());
        }
    }

    /// Writes what is left. Findings are given under `name`.
    pub(crate) fn finish(mut self, name: &str, console: &mut Console) -> anyhow::Result<()> {
        match self.form {
            Form::Sound if !self.held.is_empty() => {
                let sound = formats::sound(&self.args.eas, &self.held)?;
                sound.findings.iter().for_each(|finding| console.note(name, finding));
                self.buffer = sound.value;
            }
            Form::TransportStream => self.buffer = formats::transport_packets(&self.held),
            _ => {}
        }
        self.flush(console)
    }

    fn flush(&mut self, console: &mut Console) -> anyhow::Result<()> {
        let bytes = std::mem::take(&mut self.buffer);
        let Some(path) = self.path else {
            console.write_document(&bytes);
            return Ok(());
        };
        let file = self.file.take().map_or_else(|| File::create(path), Ok);
        let written = file.and_then(|file| self.file.insert(file).write_all(&bytes));
        written.with_context(|| format!("{} cannot be written", path.display()))
    }
}
