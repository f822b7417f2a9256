use std::borrow::Cow;

use alertwire::cap::{Alert, Document, Item, Stream};
use alertwire::convert::eas;
use alertwire::transmitter::Refusal;
use alertwire::{Finding, Level, WithFindings};
use anyhow::{Context, bail};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::json::{Fate, JsonMessage, from_json, keys_beyond};
use crate::args::WriteArgs;
use crate::formats::{Format, given_headers};
use crate::output::Console;

/// The command that a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Encode,
    Transmit,
}

impl Purpose {
    /// Says why a part of the input was not used. Each refusal of `transmit` has a code.
    pub(crate) fn refuse(self, name: &str, error: &anyhow::Error, console: &mut Console) {
        match self {
            Self::Encode => console.refuse(name, error),
            Self::Transmit => {
                console.refuse(format_args!("{name}: error[{}]", Refusal::UNREADABLE), error)
            }
        }
    }
}

/// One input file, as a format's encoder sees it.
pub(crate) struct Job<'a> {
    pub(crate) args: &'a WriteArgs,
    pub(super) purpose: Purpose,
    pub(super) name: &'a str,
    /// The input, unless it is JSON.
    pub(crate) bytes: Option<&'a [u8]>,
    pub(super) messages: &'a [JsonMessage],
    pub(super) console: &'a mut Console,
    pub(super) units: Vec<Vec<u8>>,
}

impl<'a> Job<'a> {
    pub(crate) fn emit(&mut self, unit: impl Into<Vec<u8>>) {
        self.units.push(unit.into());
    }

    /// The input, if it is neither JSON nor XML.
    pub(crate) fn plain_text(&self) -> Option<Cow<'a, str>> {
        Some(alertwire_xml::decode_text(self.bytes?).ok()?.text).filter(|text| !text.contains("</"))
    }

    /// Lists a result's findings on standard error, and gives its value.
    pub(crate) fn report<T>(&mut self, result: WithFindings<T>) -> T {
        result.findings.iter().for_each(|finding| self.note(finding));
        result.value
    }

    pub(crate) fn note(&mut self, finding: &Finding) {
        self.console.note(self.name, finding);
    }

    pub(super) fn refuse(&mut self, error: &anyhow::Error) {
        self.purpose.refuse(self.name, error, self.console);
    }

    /// Reads a JSON value, and tells of the keys that mean nothing.
    pub(crate) fn read<T: DeserializeOwned>(&mut self, json: &Value) -> anyhow::Result<T> {
        let (value, unknown) = from_json(json)?;
        unknown.iter().for_each(|key| self.note_unknown_key(key));
        Ok(value)
    }

    /// Like [`read`](Self::read), for a type with flattened fields, which hide unknown keys.
    pub(crate) fn read_flat<T: DeserializeOwned + Serialize>(
        &mut self,
        json: &Value,
    ) -> anyhow::Result<T> {
        let (value, _) = from_json(json)?;
        keys_beyond(&serde_json::to_value(&value)?, json)
            .iter()
            .for_each(|key| self.note_unknown_key(key));
        Ok(value)
    }

    fn note_unknown_key(&mut self, key: &str) {
        let text =
            format!("the key {} is not known, and was left out", alertwire_xml::excerpt(key));
        self.note(&Finding::with_text(Level::Warning, "encode.unknown-key", "", text));
    }

    /// Calls `write` for each JSON message that is of one of `formats`, or names no format and is
    /// not CAP. One that fails does not stop the rest. Returns whether there was any.
    pub(crate) fn each_json<T: DeserializeOwned>(
        &mut self,
        formats: &[Format],
        mut write: impl FnMut(&mut Self, T) -> anyhow::Result<()>,
    ) -> bool {
        let mut found_any = false;
        for (number, message) in (1..).zip(self.messages) {
            let is_wanted = match &message.format {
                Some(name) => formats.iter().any(|format| format.to_string() == *name),
                None => formats.contains(&self.args.to.content()) && !message.is_cap(),
            };
            found_any |= is_wanted;
            if is_wanted && message.fate.get() != Fate::Refused {
                let is_written = self.attempt(|job| {
                    job.read(&message.value)
                        .with_context(|| format!("the JSON is not {}", formats[0]))
                        .and_then(|value| write(job, value))
                        .with_context(|| format!("JSON message {number}"))
                });
                message.fate.set(if is_written { Fate::Used } else { Fate::Refused });
            }
        }
        found_any
    }

    /// The messages of [`each_json`](Self::each_json) that could be read.
    pub(crate) fn json<T: DeserializeOwned>(&mut self, formats: &[Format]) -> Vec<T> {
        let mut values = Vec::new();
        self.each_json(formats, |_, value| {
            values.push(value);
            Ok(())
        });
        values
    }

    /// Calls `convert` for each CAP alert of the input, or the alert that each EAS header stands
    /// for. One that fails does not stop the rest.
    pub(crate) fn each_alert(
        &mut self,
        mut convert: impl FnMut(&mut Self, &Document<'_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut convert = |job: &mut Self, document: &Document<'_>| {
            let alert = document.alert();
            let is_replay = job.purpose == Purpose::Encode && job.args.to != Format::Cap;
            if is_replay && alert.has_expired(job.args.now()) {
                let text = "the alert has expired, and not every carrier can say so";
                job.note(&Finding::new(Level::Warning, "encode.expired", "expires", text));
            }
            convert(job, document)
                .with_context(|| format!("alert {}", alertwire_xml::excerpt(&alert.identifier)))
        };

        let headers = given_headers(self)?;
        let places = (!headers.is_empty()).then(|| self.args.eas.places()).transpose()?;
        for (header, places) in headers.iter().zip(places.iter().cycle()) {
            self.attempt(|job| {
                let alert = job.report(eas::to_cap(&header.as_header(), job.args.now(), places)?);
                let xml = job.report(alert.to_xml()?);
                convert(job, &Document::parse(xml.as_bytes())?)
            });
        }
        for message in self.messages {
            for alert in message.alerts() {
                message.fate.set(Fate::Used);
                self.attempt(|job| {
                    let xml = job.alert_xml(alert)?;
                    convert(job, &Document::parse(xml.as_bytes())?)
                });
            }
        }
        match self.bytes.filter(|_| headers.is_empty()) {
            Some(bytes) => self.each_document(bytes, convert),
            None => Ok(()),
        }
    }

    /// A CAP alert's JSON as XML.
    pub(crate) fn alert_xml(&mut self, json: &Value) -> anyhow::Result<String> {
        let alert: Alert<'_> = self.read(json).context("the JSON is not a CAP alert")?;
        Ok(self.report(alert.to_xml()?))
    }

    fn each_document(
        &mut self,
        bytes: &[u8],
        mut convert: impl FnMut(&mut Self, &Document<'_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        if let Some(document) = lone_alert(bytes) {
            self.attempt(|job| convert(job, &document));
            return Ok(());
        }
        let mut stream = Stream::new();
        stream.push(bytes);
        stream.finish();
        while let Some(item) = stream.next_item() {
            match item {
                Item::Alert(document) => _ = self.attempt(|job| convert(job, &document)),
                Item::Broken(error) => self.refuse(&error.into()),
                Item::Finding(it) if it.code() == "cap.stream.index" => bail!("{}", it.text()),
                _ => {}
            }
        }
        Ok(())
    }

    /// Writes a message whole or not at all, and returns which.
    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> anyhow::Result<()>) -> bool {
        let written = self.units.len();
        let Err(error) = write(self) else { return true };
        self.units.truncate(written);
        self.refuse(&error);
        false
    }
}

/// A file that is one alert and nothing else is passed on whole, to its last byte.
fn lone_alert(bytes: &[u8]) -> Option<Document<'_>> {
    let is_outside = |it: &Finding| {
        it.code() == "xml.trailing-content"
            || it.code() == "xml.schema.stray-text" && it.place().path().is_empty()
    };
    Document::parse(bytes).ok().filter(|document| !document.findings().iter().any(is_outside))
}
