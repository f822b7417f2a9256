//! One input, as the encoder of a format sees it.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, anyhow, bail, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::given::{HeaderJson, headers_in};
use super::json::{Fate, JsonMessage, alerts_in, from_json, keys_beyond};
use super::options::{Options, Remark};
use crate::cap::{Alert, Document, Item, Stream};
use crate::convert::{eas, weather};
use crate::format::Format;
use crate::origin::Origin;
use crate::refusal::Refusal;
use crate::same::HeaderBuf;
use crate::show::count;
use crate::{Finding, Level, Limits, WithFindings, json_text};

/// What an input is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Encode,
    Transmit,
}

pub(super) struct Job<'a> {
    pub(super) options: &'a Options,
    /// The input, unless it is JSON.
    pub(super) bytes: Option<&'a [u8]>,
    /// What follows `bytes` in a feed that is too long to hold.
    rest: Option<&'a mut dyn Read>,
    purpose: Purpose,
    messages: &'a [JsonMessage<'a>],
    report: &'a mut dyn FnMut(Remark),
    has_refused: bool,
    units: Vec<Vec<u8>>,
}

fn refusal(error: &anyhow::Error) -> Remark {
    Remark::Refusal(Refusal::new(error, None, Origin::default()))
}

impl Job<'_> {
    /// Reads the input, lets `work` at it, and gives what that emits.
    pub(super) fn run(
        input: &mut dyn Read,
        options: &Options,
        purpose: Purpose,
        report: &mut dyn FnMut(Remark),
        work: impl FnOnce(&mut Job<'_>) -> anyhow::Result<()>,
    ) -> Vec<Vec<u8>> {
        let try_run = || {
            let (limit, mut bytes) = (Limits::DEFAULT.document_bytes, Vec::new());
            input.take(limit as u64 + 1).read_to_end(&mut bytes)?;
            ensure!(!bytes.is_empty(), "is empty");
            let decoded = alertwire_xml::decode_text(&bytes)?;
            let is_json = json_text::starts_as_json(&decoded.text) == Some(true);
            // Only a feed may be longer, since it can be read an alert at a time.
            let rest = (bytes.len() > limit).then_some(input);
            let is_feed = !is_json && decoded.text.contains("alert>");
            ensure!(rest.is_none() || is_feed, "exceeds the document_bytes limit of {limit}");

            let json =
                if is_json { json_text::without_asides(&decoded.text) } else { String::new() };
            let messages = &JsonMessage::all_in(&json, options.format.content())?;
            let bytes = (!is_json).then_some(&bytes[..]);
            let rest = rest.map(|rest| rest as &mut dyn Read);
            let mut job = Job {
                options,
                bytes,
                rest,
                purpose,
                messages,
                report,
                has_refused: false,
                units: Vec::new(),
            };
            decoded.finding.iter().filter(|_| is_json).for_each(|finding| job.note(finding));
            job.refuse_mislabelled();
            work(&mut job)?;
            job.finish()
        };
        try_run().inspect_err(|error| report(refusal(error))).unwrap_or_default()
    }

    fn refuse_mislabelled(&mut self) {
        for (number, message) in (1..).zip(self.messages) {
            let fault = match &message.format {
                Some(Err(unknown)) => unknown.to_string(),
                _ if message.has_stray_test_claim => {
                    "is_test is true, but is not read there; set the status or the event code"
                        .to_owned()
                }
                _ => continue,
            };
            message.fate.set(Fate::Refused);
            self.refuse(&anyhow!("JSON message {number}: {fault}"));
        }
    }

    fn finish(mut self) -> anyhow::Result<Vec<Vec<u8>>> {
        let unused =
            self.messages.iter().filter(|message| message.fate.get() == Fate::Unused).count();
        // A feed may well be empty.
        let is_empty_feed = self.purpose == Purpose::Transmit && unused == 0;
        if self.units.is_empty() {
            ensure!(
                is_empty_feed || self.has_refused,
                "holds nothing to write as {}",
                self.options.format
            );
        } else if unused > 0 {
            let text = format!("{} of other formats left out", count(unused, "JSON message"));
            self.note(&Finding::with_text(Level::Warning, "encode.unused", "", text));
        }
        Ok(self.units)
    }

    pub(super) fn emit(&mut self, unit: impl Into<Vec<u8>>) {
        self.units.push(unit.into());
    }

    /// The headers that the input gives as such: as lines, or as JSON.
    pub(super) fn given_headers(&mut self) -> anyhow::Result<Vec<HeaderBuf>> {
        let mut headers = Vec::new();
        self.each_json(&[Format::Same], |_, json: HeaderJson| {
            json.build().map(|header| headers.push(header))
        });
        let text = self.bytes.and_then(|bytes| alertwire_xml::decode_text(bytes).ok());
        if let Some(decoded) = text.filter(|decoded| !decoded.text.contains("</")) {
            headers.extend(headers_in(&decoded.text)?);
        }
        Ok(headers)
    }

    /// Reports a result's findings, and gives its value.
    pub(super) fn report<T>(&mut self, result: WithFindings<T>) -> T {
        result.findings.iter().for_each(|finding| self.note(finding));
        result.value
    }

    pub(super) fn note(&mut self, finding: &Finding) {
        (self.report)(Remark::Note(finding.clone()));
    }

    fn refuse(&mut self, error: &anyhow::Error) {
        self.has_refused = true;
        (self.report)(refusal(error));
    }

    /// Reads a JSON value, and tells of the keys that mean nothing.
    pub(super) fn read<T: DeserializeOwned>(&mut self, json: &Value) -> anyhow::Result<T> {
        let (value, unknown) = from_json(json)?;
        unknown.iter().for_each(|key| self.note_unknown_key(key));
        Ok(value)
    }

    /// Like [`read`](Self::read), for a type with flattened fields, which hide unknown keys.
    pub(super) fn read_flat<T: DeserializeOwned + Serialize>(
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
    pub(super) fn each_json<T: DeserializeOwned>(
        &mut self,
        formats: &[Format],
        mut write: impl FnMut(&mut Self, T) -> anyhow::Result<()>,
    ) -> bool {
        let mut found_any = false;
        for (number, message) in (1..).zip(self.messages) {
            let is_wanted = match &message.format {
                Some(named) => named.as_ref().is_ok_and(|format| formats.contains(format)),
                None => {
                    formats.contains(&self.options.format.content())
                        && !message.is_cap
                        && message.weather_alerts().is_none()
                }
            };
            found_any |= is_wanted;
            if is_wanted && message.fate.get() != Fate::Refused {
                let is_written = self.attempt(|job| {
                    job.read(&message.value())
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
    pub(super) fn json<T: DeserializeOwned>(&mut self, formats: &[Format]) -> Vec<T> {
        let mut values = Vec::new();
        self.each_json(formats, |_, value| {
            values.push(value);
            Ok(())
        });
        values
    }

    /// Calls `convert` for each CAP alert of the input, or the alert that each EAS header stands
    /// for. One that fails does not stop the rest.
    pub(super) fn each_alert(
        &mut self,
        mut convert: impl FnMut(&mut Self, &Document<'_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut convert = |job: &mut Self, document: &Document<'_>| {
            let alert = document.alert();
            let is_replay = job.purpose == Purpose::Encode && job.options.format != Format::Cap;
            if is_replay && alert.has_expired(job.options.now) {
                let text = "the alert has expired, and not every carrier can say so";
                job.note(&Finding::new(Level::Warning, "encode.expired", "expires", text));
            }
            convert(job, document)
                .with_context(|| format!("alert {}", alertwire_xml::excerpt(&alert.identifier)))
        };

        let headers = self.given_headers()?;
        let places = &self.options.station.eas.places;
        for header in &headers {
            self.attempt(|job| {
                let alert = job.report(eas::to_cap(&header.as_header(), job.options.now, places)?);
                let xml = job.report(alert.to_xml()?);
                convert(job, &Document::parse(xml.as_bytes())?)
            });
        }
        for message in self.messages.iter().filter(|message| message.fate.get() != Fate::Refused) {
            if let Some(json) = message.weather_alerts() {
                message.fate.set(Fate::Used);
                let page = weather::Page::parse(json)?;
                page.remainder().iter().for_each(|note| self.note(note));
                for xml in page.alerts() {
                    self.attempt(|job| {
                        let xml = job.report(xml?);
                        convert(job, &Document::parse(xml.as_bytes())?)
                    });
                }
                continue;
            }
            for alert in alerts_in(&message.value()) {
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
    pub(super) fn alert_xml(&mut self, json: &Value) -> anyhow::Result<String> {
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
        let rest = self.rest.take();
        let mut nothing = std::io::empty();
        let mut input = BufReader::with_capacity(
            64 << 10,
            bytes.chain(rest.map_or(&mut nothing as &mut dyn Read, |rest| rest)),
        );
        let (mut stream, mut has_ended) = (Stream::new(), false);
        while !has_ended {
            let piece = input.fill_buf()?;
            let len = piece.len();
            has_ended = len == 0;
            if has_ended {
                stream.finish()
            } else {
                stream.push(piece)
            }
            input.consume(len);
            while let Some(item) = stream.next_item() {
                match item {
                    Item::Alert(document) => _ = self.attempt(|job| convert(job, &document)),
                    Item::Broken(error) => self.refuse(&error.into()),
                    Item::Finding(note) if note.code() == "cap.stream.index" => {
                        bail!("{}", note.text())
                    }
                    Item::Finding(note) if note.level() == Level::Error => self.note(&note),
                    _ => {}
                }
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
