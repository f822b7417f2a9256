//! The `encode` command.

mod job;
mod json;

use std::io::IsTerminal;

use alertwire::{Finding, Level};
use anyhow::{Context, anyhow, bail, ensure};

pub(crate) use self::job::Job;
pub(crate) use self::json::ensure_test;
use self::json::{Fate, JsonMessage};
use crate::args::EncodeArgs;
use crate::formats::Layout;
use crate::input;
use crate::output::{Console, capture, count};

pub(crate) fn encode(args: &EncodeArgs, console: &mut Console) {
    let name = input::name(&args.file);
    if let Err(error) = run(args, &name, console) {
        console.refuse(&name, &error);
    }
}

fn run(args: &EncodeArgs, name: &str, console: &mut Console) -> anyhow::Result<()> {
    let codec = args.to.codec();
    let output = args.output.as_deref().filter(|path| *path != "-");
    let bytes = input::read_whole(&args.file)?;
    let decoded = alertwire_xml::decode_text(&bytes)?;
    let json = JsonMessage::all_in(&decoded.text)?;
    let (is_json, messages) = (json.is_some(), &json.unwrap_or_default());
    decoded.finding.iter().filter(|_| is_json).for_each(|finding| console.note(name, finding));

    for (number, message) in
        (1..).zip(messages).filter(|it| it.1.has_stray_test_claim(args.to.content()))
    {
        message.fate.set(Fate::Refused);
        console.refuse(name, &anyhow!("JSON message {number}: is_test is true, but is not read there; set the status or the event code"));
    }

    let bytes = (!is_json).then_some(&bytes[..]);
    let mut job = Job { args, name, bytes, messages, console, units: Vec::new() };
    (codec.encode)(&mut job)?;
    let units = job.units;
    if units.is_empty() {
        ensure!(console.has_failed(), "holds nothing to write as {}", args.to);
        return Ok(());
    }
    let unused = messages.iter().filter(|it| it.fate.get() == Fate::Unused).count();
    if unused > 0 {
        let text = format!("{} of other formats left out", count(unused, "JSON message"));
        console.note(name, &Finding::with_text(Level::Warning, "encode.unused", "", text));
    }

    // Raw bytes would garble a terminal.
    let is_terminal = output.is_none() && std::io::stdout().is_terminal();
    let bytes: Vec<u8> = match codec.layout {
        Layout::Audio | Layout::TransportStream if is_terminal || args.hex => {
            bail!("{} is written raw, to a file; name one with -o", args.to)
        }
        _ if args.pcap && is_terminal => bail!("a capture is written to a file; name one with -o"),
        _ if args.pcap => capture(args.to, &units, args.mobile.address, args.now())?,
        Layout::Binary(_) if args.hex || is_terminal => {
            units.iter().flat_map(|unit| (hex::encode(unit) + "\n").into_bytes()).collect()
        }
        _ => units.concat(),
    };
    match output {
        Some(path) => std::fs::write(path, bytes)
            .with_context(|| format!("{} cannot be written", path.display()))?,
        None => console.write_document(&bytes),
    }
    Ok(())
}
