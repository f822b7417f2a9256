//! The `decode` and `check` commands.

use std::ops::ControlFlow;

use alertwire::cap::Profile;
use alertwire::decoder::{Decoder, Item, Origin, Refusal};
use alertwire::show::JsonLine;
use alertwire::{Finding, Level, Message};

use crate::advice::advised;
use crate::args::{CheckArgs, DecodeArgs, InputArgs};
use crate::console::Console;
use crate::input;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Text,
    Json,
    GeoJson,
    Extract,
    Verdict(Profile),
    JsonVerdict(Profile),
}

pub(crate) fn decode(args: &DecodeArgs, console: &mut Console) {
    let style = match args {
        DecodeArgs { json: true, .. } => Style::Json,
        DecodeArgs { geojson: true, .. } => Style::GeoJson,
        DecodeArgs { extract: true, .. } => Style::Extract,
        _ => Style::Text,
    };
    if args.geojson {
        console.write_bytes(br#"{"type":"FeatureCollection","features":["#);
    }
    read(&args.input, style, &args.lang, console);
    if args.geojson {
        console.write_bytes(b"\n]}\n");
    }
}

pub(crate) fn check(args: &CheckArgs, console: &mut Console) {
    let style = if args.json { Style::JsonVerdict } else { Style::Verdict };
    read(&args.input, style(args.profile), &[], console);
}

fn read(args: &InputArgs, style: Style, languages: &[String], console: &mut Console) {
    let mut printer =
        Printer { console, style, languages, file: String::new(), has_printed: false };
    let mut decoder = Decoder::with_settings(args.settings());
    let mut has_read_any = false;
    for path in &args.files {
        printer.file = input::name(path);
        let mut has_begun = false;
        let outcome = input::each_piece(path, |piece| {
            has_begun = true;
            decoder.push(piece, |item| printer.item(item));
            if decoder.has_given_up() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if outcome.is_ok() || has_begun {
            decoder.end_file(|item| printer.item(item));
            has_read_any = true;
        }
        outcome.unwrap_or_else(|error| printer.refuse(error.into()));
    }
    if has_read_any {
        decoder.finish(|item| printer.item(item));
    }
}

struct Printer<'a> {
    console: &'a mut Console,
    style: Style,
    languages: &'a [String],
    file: String,
    /// Whether the next message or feature needs to be set apart from another.
    has_printed: bool,
}

impl Printer<'_> {
    fn item(&mut self, item: Item<'_>) {
        match item {
            Item::Message(message) => self.message(message),
            Item::Note(finding, origin) => self.note(&finding, origin),
            Item::Refusal(refusal) => self.refuse(refusal),
            _ => {}
        }
    }

    fn message(&mut self, message: &Message<'_>) {
        match self.style {
            Style::Verdict(profile) | Style::JsonVerdict(profile) => {
                return self.verdict(message, profile);
            }
            Style::Json => self.console.write_json(&message.json(), "\n"),
            Style::Extract => {
                message.documents().iter().for_each(|xml| self.console.write_document(xml))
            }
            Style::Text => {
                self.separate("", &format!("\n{}\n\n", "─".repeat(40)));
                self.console.write_text(&message.text(self.languages));
            }
            Style::GeoJson => message.geojson(self.languages, |feature| {
                self.separate("\n", ",\n");
                self.console.write_json(&feature, "");
            }),
        }
        for loss in message.losses() {
            self.console.note(format_args!("{}{}", self.file, message.origin().spot), loss);
            self.console.fail();
        }
    }

    fn verdict(&mut self, message: &Message<'_>, profile: Profile) {
        let report = message.check(profile);
        if report.has_error() || message.losses().next().is_some() {
            self.console.fail();
        }
        match self.style {
            Style::JsonVerdict(_) => {
                self.console.write_json(&report.json().in_file(&self.file), "\n")
            }
            _ => self.console.write_text(&report.text(&self.file)),
        }
    }

    /// An error fails a check, whether or not it belongs to a message.
    fn note(&mut self, finding: &Finding, origin: Origin) {
        self.console.note(format_args!("{}{}", self.file, origin.spot), finding);
        if finding.level() == Level::Error {
            if let Style::JsonVerdict(_) = self.style {
                self.console
                    .write_json(&JsonLine::of_note(finding, origin).in_file(&self.file), "\n");
            }
            if let Style::Verdict(_) | Style::JsonVerdict(_) = self.style {
                self.console.fail();
            }
        }
    }

    fn refuse(&mut self, refusal: Refusal) {
        let refusal = advised(refusal);
        self.console.refuse(format_args!("{}{}", self.file, refusal.origin().spot), &refusal);
        if let Style::JsonVerdict(_) = self.style {
            self.console.write_json(&refusal.json().in_file(&self.file), "\n");
        }
    }

    fn separate(&mut self, before_first: &str, before_others: &str) {
        let has_printed = std::mem::replace(&mut self.has_printed, true);
        self.console.write_bytes(if has_printed { before_others } else { before_first }.as_bytes());
    }
}
