//! Units into a file or onto standard output: raw, as hex, or wrapped.

use std::io::IsTerminal;
use std::path::Path;

use alertwire::encoder::{Options, container};
use alertwire::show::printable;
use alertwire::{Format, Timestamp};
use anyhow::{Context, bail};

use crate::args::WriteArgs;
use crate::console::Console;
use crate::output_file::OutputFile;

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

/// The file keeps its old content until the end has come.
pub(crate) struct Writer<'a> {
    args: &'a WriteArgs,
    options: &'a Options,
    form: Form,
    path: Option<&'a Path>,
    file: Option<OutputFile>,
    buffer: Vec<u8>,
    /// The units that are wrapped once all are known.
    held: Vec<Vec<u8>>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(args: &'a WriteArgs, options: &'a Options) -> anyhow::Result<Self> {
        let path = args.output.as_deref().filter(|path| *path != "-");
        // Raw bytes would garble a terminal.
        let is_terminal = path.is_none() && std::io::stdout().is_terminal();
        let form = match args.to {
            Format::Wav | Format::Ts if is_terminal || args.hex => {
                bail!("{} is written raw, to a file; name one with -o", args.to)
            }
            _ if args.pcap && is_terminal => {
                bail!("a capture is written to a file; name one with -o")
            }
            format if args.pcap && !format.is_datagram() => {
                bail!(
                    "{format} is not sent in datagrams; --pcap is for lls, eat-mh and eat-datagram"
                )
            }
            _ if args.pcap => Form::Capture,
            format if format.is_binary() && (args.hex || is_terminal) => Form::Hex,
            Format::Wav => Form::Sound,
            Format::Ts => Form::TransportStream,
            _ => Form::Plain,
        };
        let buffer = if form == Form::Capture { container::capture_header() } else { Vec::new() };
        Ok(Self { args, options, form, path, file: None, buffer, held: Vec::new() })
    }

    /// Writes units that are sent together at `time`.
    pub(crate) fn write(
        &mut self,
        units: &[Vec<u8>],
        time: Timestamp,
        console: &mut Console,
    ) -> anyhow::Result<()> {
        match self.form {
            Form::Plain | Form::Hex => {
                for unit in units {
                    match self.form {
                        Form::Hex => self.buffer.extend((hex::encode(unit) + "\n").into_bytes()),
                        _ => self.buffer.extend_from_slice(unit),
                    }
                    self.flush_if_full(console)?;
                }
            }
            Form::Capture => {
                self.buffer.extend(container::capture_packets(units, self.options, time)?)
            }
            Form::Sound | Form::TransportStream => self.held.extend_from_slice(units),
        }
        self.flush_if_full(console)
    }

    fn flush_if_full(&mut self, console: &mut Console) -> anyhow::Result<()> {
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
                let sound = container::sound(
                    &self.held,
                    self.args.eas.sample_rate,
                    self.args.eas.attention(),
                )?;
                sound.findings.iter().for_each(|finding| console.note(name, finding));
                self.buffer = sound.value;
            }
            Form::TransportStream => self.buffer = container::transport_stream(&self.held),
            _ => {}
        }
        self.flush(console)?;
        match self.file.zip(self.path) {
            Some((file, path)) => file.finish().with_context(|| unwritable(path)),
            None => Ok(()),
        }
    }

    fn flush(&mut self, console: &mut Console) -> anyhow::Result<()> {
        let bytes = std::mem::take(&mut self.buffer);
        let Some(path) = self.path else {
            console.write_document(&bytes);
            return Ok(());
        };
        let file = self.file.take().map_or_else(|| OutputFile::create(path), Ok);
        file.and_then(|file| Ok(self.file.insert(file).write(&bytes)?))
            .with_context(|| unwritable(path))
    }
}

fn unwritable(path: &Path) -> String {
    format!("{} cannot be written", path.display())
}
