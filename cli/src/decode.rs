//! The `decode` and `check` commands.

use std::collections::BTreeMap;

use crate::args::{CheckArgs, DecodeArgs, InputArgs};
use crate::formats::{Decoder, Format};
use crate::input::{self, Sink, Spot, Unit};
use crate::output::{Console, Printer, Style};

pub(crate) fn decode(args: &DecodeArgs, console: &mut Console) {
    let styles =
        [(args.json, Style::Json), (args.geojson, Style::GeoJson), (args.extract, Style::Extract)];
    let style =
        styles.into_iter().find(|(chosen, _)| *chosen).map_or(Style::Text, |(_, style)| style);
    run(&args.input, Printer::new(console, style, None, &args.lang));
}

pub(crate) fn check(args: &CheckArgs, console: &mut Console) {
    let style = if args.json { Style::Json } else { Style::Text };
    run(&args.input, Printer::new(console, style, Some(args.profile), &[]));
}

fn run(args: &InputArgs, mut printer: Printer<'_>) {
    printer.set_now(args.now);
    let mut session = Session { printer, decoders: BTreeMap::new() };
    for path in &args.files {
        session.printer.begin_file(input::name(path));
        input::read(path, args.from, &mut session);
        session.finish(|decoder| !decoder.is_waiting());
    }
    session.finish(|_| true);
    session.printer.finish();
}

struct Session<'a> {
    printer: Printer<'a>,
    decoders: BTreeMap<Format, Box<dyn Decoder>>,
}

impl Session<'_> {
    fn finish(&mut self, is_done: impl Fn(&dyn Decoder) -> bool) {
        self.decoders.retain(|&format, decoder| {
            let is_done = is_done(decoder.as_ref());
            if is_done {
                self.printer.begin_unit(Some(format), Spot::File, None);
                decoder.finish(&mut self.printer);
            }
            !is_done
        });
    }
}

impl Sink for Session<'_> {
    fn unit(&mut self, unit: Unit<'_>) {
        self.printer.begin_unit(Some(unit.format), unit.spot, unit.time);
        let decoder = self.decoders.entry(unit.format).or_insert_with(unit.format.codec().decoder);
        if let Err(error) = decoder.push(unit.bytes, &mut self.printer) {
            self.printer.refuse(&error);
        }
    }

    fn nothing_found(&mut self, text: &str) {
        self.printer.begin_unit(None, Spot::File, None);
        self.printer.note(&input::no_units(text));
    }

    fn refuse(&mut self, spot: Spot, error: anyhow::Error) {
        self.printer.begin_unit(None, spot, None);
        self.printer.refuse(&error);
    }
}
