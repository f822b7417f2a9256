//! The `encode` command.

use std::borrow::Cow;
use std::io::IsTerminal;

use alertwire::cap::{Alert, Document, Item, Stream};
use alertwire::convert::eas;
use alertwire::{Finding, Level, WithFindings};
use anyhow::{Context, anyhow, bail, ensure};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::args::EncodeArgs;
use crate::formats::{Format, Layout, given_headers};
use crate::input;
use crate::output::{Console, capture};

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
    let source = match alertwire_xml::decode_text(&bytes)?.text.trim_start() {
        json if json.starts_with('{') => Source::Json(json_messages(json)?),
        _ => Source::Bytes(&bytes),
    };
    let mut job = Job { args, name, source: &source, console, units: Vec::new() };
    (codec.encode)(&mut job)?;
    let units = job.units;
    if units.is_empty() {
        ensure!(console.has_failed(), "holds nothing to write as {}", args.to);
        return Ok(());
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

enum Source<'a> {
    Bytes(&'a [u8]),
    /// Each message, with its format if the line names one.
    Json(Vec<(Option<String>, Value)>),
}

fn json_messages(text: &str) -> anyhow::Result<Vec<(Option<String>, Value)>> {
    let message = |value: serde_json::Result<Value>| {
        let mut value = value.context("is not valid JSON")?;
        Ok(match (value["format"].as_str().map(String::from), value.get_mut("message")) {
            (format @ Some(_), Some(message)) => (format, message.take()),
            _ => (None, value),
        })
    };
    serde_json::Deserializer::from_str(text).into_iter().map(message).collect()
}

/// One run of `encode`, as a format's encoder sees it.
pub(crate) struct Job<'a> {
    pub(crate) args: &'a EncodeArgs,
    name: &'a str,
    source: &'a Source<'a>,
    console: &'a mut Console,
    units: Vec<Vec<u8>>,
}

impl<'a> Job<'a> {
    pub(crate) fn emit(&mut self, unit: impl Into<Vec<u8>>) {
        self.units.push(unit.into());
    }

    /// Takes back what has been emitted, to wrap it.
    pub(crate) fn take_units(&mut self) -> Vec<Vec<u8>> {
        std::mem::take(&mut self.units)
    }

    /// The input, if it is neither JSON nor XML.
    pub(crate) fn plain_text(&self) -> Option<Cow<'a, str>> {
        Some(alertwire_xml::decode_text(self.bytes()?).ok()?.text)
            .filter(|text| !text.contains("</"))
    }

    /// Lists a result's findings on standard error, and gives its value.
    pub(crate) fn report<T>(&mut self, result: WithFindings<T>) -> T {
        result.findings.iter().for_each(|finding| self.note(finding));
        result.value
    }

    pub(crate) fn note(&mut self, finding: &Finding) {
        self.console.note(self.name, finding);
    }

    /// The input, unless it is JSON.
    pub(crate) fn bytes(&self) -> Option<&'a [u8]> {
        match self.source {
            Source::Bytes(bytes) => Some(bytes),
            Source::Json(_) => None,
        }
    }

    /// The JSON messages that are of one of `formats`, or name no format and are not CAP.
    pub(crate) fn json<T: DeserializeOwned>(&self, formats: &[Format]) -> anyhow::Result<Vec<T>> {
        let Source::Json(messages) = self.source else { return Ok(Vec::new()) };
        let is_wanted = |(name, message): &&(Option<String>, Value)| match name {
            Some(name) => formats.iter().any(|format| format.to_string() == *name),
            None => formats.contains(&self.args.to) && !is_cap(message),
        };
        let read = |(_, message): &(_, Value)| {
            T::deserialize(message)
                .map_err(|error| anyhow!("the JSON is not {}: {error}", formats[0]))
        };
        messages.iter().filter(is_wanted).map(read).collect()
    }

    /// Calls `convert` for each CAP alert of the input, or the alert that each EAS header stands
    /// for. One that fails does not stop the rest.
    pub(crate) fn each_alert(
        &mut self,
        mut convert: impl FnMut(&mut Self, &Document<'_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut attempt = |job: &mut Self, document: anyhow::Result<Document<'_>>| {
            let converted = document.and_then(|document| {
                if job.args.to != Format::Cap && document.alert().has_expired(job.args.now()) {
                    job.note(&Finding::new(
                        Level::Warning,
                        "encode.expired",
                        "expires",
                        "the alert has expired, and not every carrier can say so",
                    ));
                }
                convert(job, &document).with_context(|| {
                    format!("alert {}", alertwire_xml::excerpt(&document.alert().identifier))
                })
            });
            converted.unwrap_or_else(|error| job.console.refuse(job.name, &error));
        };
        let headers = given_headers(self)?;
        for header in &headers {
            let alert = self.report(eas::to_cap(
                &header.as_header(),
                self.args.now(),
                &self.args.eas.places()?,
            )?);
            let xml = self.report(alert.to_xml()?);
            attempt(self, Document::parse(xml.as_bytes()).map_err(Into::into));
        }
        match self.source {
            Source::Bytes(_) if !headers.is_empty() => {}
            Source::Json(messages) => {
                for alert in messages.iter().flat_map(|(_, message)| alerts_in(message)) {
                    match self.alert_xml(alert) {
                        Ok(xml) => {
                            attempt(self, Document::parse(xml.as_bytes()).map_err(Into::into))
                        }
                        Err(error) => attempt(self, Err(error)),
                    }
                }
            }
            Source::Bytes(bytes) => match lone_alert(bytes) {
                Some(document) => attempt(self, Ok(document)),
                None => {
                    let mut stream = Stream::new();
                    stream.push(bytes);
                    stream.finish();
                    while let Some(item) = stream.next_item() {
                        match item {
                            Item::Alert(document) => attempt(self, Ok(document)),
                            Item::Broken(error) => attempt(self, Err(error.into())),
                            Item::Finding(finding) if finding.code() == "cap.stream.index" => {
                                bail!("{}", finding.text())
                            }
                            Item::Finding(_) => {}
                        }
                    }
                }
            },
        }
        Ok(())
    }

    /// A CAP alert's JSON as XML.
    pub(crate) fn alert_xml(&mut self, json: &Value) -> anyhow::Result<String> {
        let alert: Alert<'_> =
            serde_json::from_value(json.clone()).context("the JSON is not a CAP alert")?;
        Ok(self.report(alert.to_xml()?))
    }
}

/// A file that is one alert and nothing else is passed on whole, to its last byte.
fn lone_alert(bytes: &[u8]) -> Option<Document<'_>> {
    let is_outside = |it: &Finding| {
        it.place().path().is_empty()
            && matches!(it.code(), "xml.trailing-content" | "xml.schema.stray-text")
    };
    Document::parse(bytes).ok().filter(|document| !document.findings().iter().any(is_outside))
}

fn is_cap(message: &Value) -> bool {
    message.get("msgType").is_some()
}

/// The message itself, or the alerts that a Mobile DTV message carries.
fn alerts_in(message: &Value) -> impl Iterator<Item = &Value> {
    let entries = message["messages"].as_array().into_iter().flatten();
    [message, &message["cap"]]
        .into_iter()
        .chain(entries.map(|entry| &entry["cap"]))
        .filter(|it| is_cap(it))
}
