//! The `encode` command.

use alertwire::Format;
use alertwire::encoder::{self, Remark};
use anyhow::ensure;

use crate::advice::advised;
use crate::args::EncodeArgs;
use crate::console::Console;
use crate::input;
use crate::writer::Writer;

pub(crate) fn encode(args: &EncodeArgs, console: &mut Console) {
    let name = &input::name(&args.file);
    if let Err(error) = run(args, name, console) {
        console.refuse(name, error);
    }
}

fn run(args: &EncodeArgs, name: &str, console: &mut Console) -> anyhow::Result<()> {
    let (file, options) = (input::open(&args.file)?, args.write.options()?);
    ensure!(
        options.format != Format::Pcap,
        "say which datagrams go in the capture, as in --to lls --pcap"
    );
    let units = encoder::encode(file, &options, |remark| match remark {
        Remark::Note(finding) => console.note(name, &finding),
        Remark::Refusal(refusal) => console.refuse(name, advised(refusal)),
        _ => {}
    });
    if units.is_empty() {
        return Ok(());
    }
    let mut writer = Writer::new(&args.write, &options)?;
    writer.write(&units, options.now, console)?;
    writer.finish(name, console)
}
