use alertwire::cap::Profile;
use alertwire::{Finding, Level, Timestamp};
use serde_json::{Value, json};

use super::{Console, Feature, Page, count};
use crate::formats::Format;
use crate::input::Spot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Text,
    Json,
    GeoJson,
    Extract,
}

/// A decoded message, in each of the forms that it can be printed in.
pub(crate) trait Show {
    fn json(&self) -> Value;

    /// The warning first, then the fields.
    fn describe(&self, page: &mut Page<'_>);

    /// A few words that tell it from others in its file.
    fn label(&self) -> String;

    fn features(&self, _languages: &[String]) -> Vec<Feature> {
        Vec::new()
    }

    /// The XML documents in it.
    fn documents(&self) -> Vec<&[u8]> {
        Vec::new()
    }

    /// The line of XML that the finding at `index` is on, and the place in it of the character meant.
    fn source_line(&self, _index: usize, _finding: &Finding) -> Option<(&str, usize)> {
        None
    }
}

/// Prints what `decode` and `check` find.
pub(crate) struct Printer<'a> {
    console: &'a mut Console,
    style: Style,
    profile: Option<Profile>,
    languages: &'a [String],
    file: String,
    format: Option<Format>,
    spot: Spot,
    time: Option<Timestamp>,
    now: Option<Timestamp>,
    printed: usize,
}

impl<'a> Printer<'a> {
    /// With a `profile` it checks, and an error among the findings fails the command.
    pub(crate) fn new(
        console: &'a mut Console,
        style: Style,
        profile: Option<Profile>,
        languages: &'a [String],
    ) -> Self {
        if style == Style::GeoJson {
            console.write_bytes(br#"{"type":"FeatureCollection","features":["#);
        }
        Self {
            console,
            style,
            profile,
            languages,
            file: String::new(),
            format: None,
            spot: Spot::File,
            time: None,
            now: None,
            printed: 0,
        }
    }

    pub(crate) const fn profile(&self) -> Option<Profile> {
        self.profile
    }

    pub(crate) const fn set_now(&mut self, now: Option<Timestamp>) {
        self.now = now;
    }

    /// The time that the user gave, if any.
    pub(crate) const fn now(&self) -> Option<Timestamp> {
        self.now
    }

    pub(crate) fn begin_file(&mut self, name: String) {
        self.file = name;
    }

    pub(crate) const fn begin_unit(
        &mut self,
        format: Option<Format>,
        spot: Spot,
        time: Option<Timestamp>,
    ) {
        (self.format, self.spot, self.time) = (format, spot, time);
    }

    pub(crate) fn message(&mut self, format: Format, message: &dyn Show, findings: &[Finding]) {
        if self.profile.is_some() && findings.iter().any(|finding| finding.level() == Level::Error)
        {
            self.console.fail();
        }
        match self.style {
            Style::Json => self.json_line(Some(format), message.json(), findings),
            Style::Text if self.profile.is_some() => self.verdict(message, findings),
            Style::Text => self.description(message, findings),
            Style::Extract => {
                message.documents().iter().for_each(|xml| self.console.write_document(xml))
            }
            Style::GeoJson => {
                for feature in message.features(self.languages) {
                    self.console.write_bytes(if self.printed == 0 { b"\n" } else { b",\n" });
                    self.console.write_json(&feature.in_format(format), "");
                    self.printed += 1;
                }
            }
        }
    }

    /// Says why a unit, or a part of it, was not read.
    pub(crate) fn refuse(&mut self, error: &anyhow::Error) {
        self.console.refuse(self.place(), error);
        if self.style == Style::Json && self.profile.is_some() {
            let finding = match error.downcast_ref::<alertwire::cap::Error>() {
                Some(xml) => Finding::with_text(
                    Level::Error,
                    "input.refused",
                    xml.place().clone(),
                    xml.text().into(),
                ),
                None => Finding::with_text(Level::Error, "input.refused", "", format!("{error:#}")),
            };
            self.json_line(self.format, Value::Null, &[finding]);
        }
    }

    /// Like [`refuse`](Self::refuse), for a loss that is among a printed message's findings.
    pub(crate) fn lost(&mut self, finding: &Finding) {
        self.console.fail();
        if self.profile.is_none() {
            self.note(finding);
        }
    }

    /// A finding that belongs to no message.
    pub(crate) fn note(&mut self, finding: &Finding) {
        self.console.note(self.place(), finding);
    }

    pub(crate) fn finish(self) {
        if self.style == Style::GeoJson {
            self.console.write_bytes(b"\n]}\n");
        }
    }

    fn place(&self) -> String {
        format!("{}{}", self.file, self.spot)
    }

    fn json_line(&mut self, format: Option<Format>, message: Value, findings: &[Finding]) {
        let mut line = json!({"format": format.map(|it| it.to_string()), "message": null, "findings": findings});
        line["message"] = message;
        if self.profile.is_some() {
            line["file"] = self.file.as_str().into();
        }
        if let Some(time) = self.time {
            line["time"] = time.to_string().into();
        }
        self.console.write_json(&line, "\n");
    }

    fn description(&mut self, message: &dyn Show, findings: &[Finding]) {
        let mut page = Page::new(self.languages);
        message.describe(&mut page);
        page.optional("Captured", self.time).gap();
        findings.iter().for_each(|finding| page.finding(finding, None));
        let rule =
            if self.printed == 0 { String::new() } else { format!("\n{}\n\n", "─".repeat(40)) };
        self.console.write_text(&(rule + &page.finish()));
        self.printed += 1;
    }

    fn verdict(&mut self, message: &dyn Show, findings: &[Finding]) {
        let tally = |level: Level| {
            let number = findings.iter().filter(|finding| finding.level() == level).count();
            (number > 0).then(|| count(number, &level.to_string()))
        };
        let errors = tally(Level::Error).unwrap_or_else(|| "ok".to_owned());
        let verdict: Vec<_> =
            [errors].into_iter().chain(tally(Level::Warning)).chain(tally(Level::Note)).collect();
        let mut page = Page::new(&[]);
        page.line(format_args!("{}: {}: {}", self.place(), message.label(), verdict.join(", ")));
        for (index, finding) in findings.iter().enumerate() {
            page.finding(finding, message.source_line(index, finding));
        }
        self.console.write_text(&(page.finish() + if findings.is_empty() { "" } else { "\n" }));
    }
}
