//! The `encode` command.

mod job;
mod json;

use std::path::Path;

use alertwire::{Finding, Level};
use anyhow::{anyhow, ensure};

pub(crate) use self::job::{Job, Purpose};
pub(crate) use self::json::ensure_test;
use self::json::{Fate, JsonMessage};
use crate::args::{EncodeArgs, WriteArgs};
use crate::input;
use crate::output::{Console, Writer, count};

pub(crate) fn encode(args: &EncodeArgs, console: &mut Console) {
    if let Err(error) = run(&args.write, &args.file, console) {
        console.refuse(input::name(&args.file), &error);
    }
}

fn run(args: &WriteArgs, file: &Path, console: &mut Console) -> anyhow::Result<()> {
    let units = run_job(args, file, Purpose::Encode, console, args.to.codec().encode)?;
    if units.is_empty() {
        return Ok(());
    }
    let mut writer = Writer::new(args)?;
    writer.write(&units, args.now(), console)?;
    writer.finish(&input::name(file), console)
}

/// Reads a file, lets `work` at it, and gives what that emits.
pub(crate) fn run_job(
    args: &WriteArgs,
    file: &Path,
    purpose: Purpose,
    console: &mut Console,
    work: impl FnOnce(&mut Job<'_>) -> anyhow::Result<()>,
) -> anyhow::Result<Vec<Vec<u8>>> {
    let (name, bytes) = (&input::name(file), input::read_whole(file)?);
    let decoded = alertwire_xml::decode_text(&bytes)?;
    let json = JsonMessage::all_in(&decoded.text)?;
    let (is_json, messages) = (json.is_some(), &json.unwrap_or_default());
    decoded.finding.iter().filter(|_| is_json).for_each(|finding| console.note(name, finding));

    let bytes = (!is_json).then_some(&bytes[..]);
    let mut job = Job { args, purpose, name, bytes, messages, console, units: Vec::new() };
    for (number, message) in
        (1..).zip(messages).filter(|it| it.1.has_stray_test_claim(args.to.content()))
    {
        message.fate.set(Fate::Refused);
        job.refuse(&anyhow!("JSON message {number}: is_test is true, but is not read there; set the status or the event code"));
    }
    work(&mut job)?;

    let (units, unused) =
        (job.units, messages.iter().filter(|it| it.fate.get() == Fate::Unused).count());
    // A feed may well be empty.
    let is_empty_feed = purpose == Purpose::Transmit && unused == 0;
    if units.is_empty() {
        ensure!(is_empty_feed || console.has_failed(), "holds nothing to write as {}", args.to);
    } else if unused > 0 {
        let text = format!("{} of other formats left out", count(unused, "JSON message"));
        console.note(name, &Finding::with_text(Level::Warning, "encode.unused", "", text));
    }
    Ok(units)
}
