//! The JSON of decoded messages, as input.

use std::cell::Cell;

use anyhow::{Context, ensure};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::format::Format;

/// What a message's JSON has for the reader's sake, and the encoder works out anew.
const DERIVED_KEYS: &[&str] = &[
    "alphabet",
    "certainty",
    "class",
    "event_name",
    "expires",
    "header",
    "is_test",
    "issued",
    "severity",
    "signature",
    "total_pages",
    "urgency",
];

pub(super) struct JsonMessage {
    /// Its format, if the line names one.
    pub(super) format: Option<String>,
    pub(super) value: Value,
    pub(super) fate: Cell<Fate>,
    /// Its line says `is_test`, beside the message.
    is_called_test: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Unused,
    Used,
    /// It is not tried again as another format, or for the alerts in it.
    Refused,
}

impl JsonMessage {
    /// `None` unless `text` starts as objects do, or an array of them.
    pub(super) fn all_in(text: &str) -> anyhow::Result<Option<Vec<Self>>> {
        // No line of JSON starts as a comment or a code fence does.
        let lines = text
            .lines()
            .map(|line| if line.trim_start().starts_with(['/', '#', '`']) { "" } else { line });
        if lines.clone().flat_map(str::chars).find(|&it| !it.is_whitespace() && it != '[')
            != Some('{')
        {
            return Ok(None);
        }
        let text = &Vec::from_iter(lines).join("\n");
        let mut messages = Vec::new();
        for value in serde_json::Deserializer::from_str(text).into_iter() {
            match value.context("is not valid JSON")? {
                Value::Array(lines) => messages.extend(lines.into_iter().map(Self::of_line)),
                line => messages.push(Self::of_line(line)),
            }
        }
        Ok(Some(messages))
    }

    fn of_line(mut line: Value) -> Self {
        let is_called_test = line["is_test"] == true && line.get("message").is_some();
        let (format, value) =
            match (line["format"].as_str().map(String::from), line.get_mut("message")) {
                (format @ Some(_), Some(message)) => (format, message.take()),
                _ => (None, line),
            };
        Self { format, value, fate: Cell::new(Fate::Unused), is_called_test }
    }

    /// Whether it says that it is a test, in a place where no key is read that could bear that out.
    pub(super) fn has_stray_test_claim(&self, unnamed: Format) -> bool {
        use Format::{CbsGsm, CbsUmts, Cdma, EasPlus, Etws, Same, Scte18, Sib8, Sib12};
        let is_named = |format: &Format| {
            self.format.as_ref().map_or(*format == unnamed, |it| *it == format.to_string())
        };
        let has_key =
            [CbsGsm, CbsUmts, Sib12, Sib8, Etws, Cdma, Same, EasPlus, Scte18].iter().any(is_named);
        self.is_called_test
            || self.value["is_test"] == true && (!has_key || self.is_cap())
            || holds_test_claim(&self.value)
    }

    pub(super) fn is_cap(&self) -> bool {
        is_cap(&self.value)
    }

    /// The message itself, or the alerts that a Mobile DTV message carries.
    pub(super) fn alerts(&self) -> impl Iterator<Item = &Value> {
        let entries = self.value["messages"].as_array().into_iter().flatten();
        [&self.value, &self.value["cap"]]
            .into_iter()
            .chain(entries.map(|entry| &entry["cap"]))
            .filter(|it| is_cap(it) && self.fate.get() != Fate::Refused)
    }
}

fn is_cap(message: &Value) -> bool {
    message.get("msgType").is_some()
}

/// Reads a value, with an error that names the key at fault. Gives the keys that it does not know
/// too, since a misspelt one may be an area.
pub(super) fn from_json<T: DeserializeOwned>(value: &Value) -> anyhow::Result<(T, Vec<String>)> {
    let mut unknown = Vec::new();
    let mut ignore =
        |path: serde_ignored::Path<'_>| unknown.push(path.to_string().replace("?.", ""));
    let read =
        serde_path_to_error::deserialize(serde_ignored::Deserializer::new(value, &mut ignore))?;
    let derived = if is_cap(value) { &["signature"] } else { DERIVED_KEYS };
    unknown.retain(|key| !derived.contains(&key.as_str()));
    Ok((read, unknown))
}

/// The paths in `given` that hold something, and that `known` lacks.
pub(super) fn keys_beyond(known: &Value, given: &Value) -> Vec<String> {
    let within = |key: String, known, given| {
        keys_beyond(known, given).into_iter().map(move |rest| format!("{key}.{rest}"))
    };
    match (known, given) {
        (Value::Array(known), Value::Array(given)) => known
            .iter()
            .zip(given)
            .enumerate()
            .flat_map(|(index, it)| within(index.to_string(), it.0, it.1))
            .collect(),
        (Value::Object(known), Value::Object(given)) => {
            let beyond = |(key, given)| match known.get(key) {
                Some(known) => within(String::clone(key), known, given).collect(),
                None => vec![key.clone()],
            };
            given
                .iter()
                .filter(|(key, value)| !value.is_null() && *key != "is_test")
                .flat_map(beyond)
                .collect()
        }
        _ => Vec::new(),
    }
}

fn holds_test_claim(value: &Value) -> bool {
    let mut parts = value
        .as_array()
        .into_iter()
        .flatten()
        .chain(value.as_object().into_iter().flat_map(|it| it.values()));
    parts.any(|part| part["is_test"] == true || holds_test_claim(part))
}

/// `is_test` is derived and not written, so someone who set it would send a real warning.
pub(super) fn ensure_test(claim: Option<bool>, is_test: bool, key: &str) -> anyhow::Result<()> {
    ensure!(claim != Some(true) || is_test, "is_test is true, but {key} is that of a real warning");
    Ok(())
}
