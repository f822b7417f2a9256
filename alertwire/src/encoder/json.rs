//! The JSON of decoded messages, as input.

use std::cell::Cell;

use anyhow::{Context, ensure};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::convert::weather;
use crate::format::{Format, UnknownFormat};
use crate::json_text::{Part, Scanner, ensure_affordable};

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

/// A CAP alert is read from one tree, which may have some 50,000 points. Other messages take several.
fn tree_limit(object: &str) -> usize {
    let has = |key: &str| object.contains(key);
    if has("\"identifier\"") && has("\"msgType\"") && !has("\"cap\":") { 11 << 20 } else { 2 << 20 }
}

/// One object of the input. Its tree is built each time that it is needed, so that those of a long
/// input are never held together.
pub(super) struct JsonMessage<'a> {
    text: &'a str,
    /// Its format, if the line names one.
    pub(super) format: Option<Result<Format, UnknownFormat>>,
    pub(super) fate: Cell<Fate>,
    pub(super) is_cap: bool,
    is_weather_page: bool,
    /// It says that it is a test, in a place where no key is read that could bear that out.
    pub(super) has_stray_test_claim: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Unused,
    Used,
    /// It is not tried again as another format, or for the alerts in it.
    Refused,
}

impl<'a> JsonMessage<'a> {
    /// The objects of a text that has no comments. `unnamed` is the format of those that name none.
    pub(super) fn all_in(text: &'a str, unnamed: Format) -> anyhow::Result<Vec<Self>> {
        let (mut messages, mut scanner, mut start) = (Vec::new(), Scanner::default(), 0);
        while let Some(part) = scanner.next(&text.as_bytes()[start..], true)? {
            let (Part::Object(len) | Part::Filler(len) | Part::Stray(len)) = part;
            let (before, object) = (&text[..start], &text[start..start + len]);
            start += len;
            if is_weather_page(object) {
                messages.push(Self {
                    is_weather_page: true,
                    ..Self::new(object, &Value::Null, unnamed)
                });
            } else if !matches!(part, Part::Filler(_)) {
                ensure_affordable(object, tree_limit(object))?;
                // Read again after as many lines, so that the error counts them from the start.
                let in_place = || {
                    serde_json::from_str::<Map<_, _>>(
                        &("\n".repeat(before.matches('\n').count()) + object),
                    )
                };
                let line = serde_json::from_str(object)
                    .or_else(|_| in_place())
                    .context("is not valid JSON")?;
                messages.push(Self::new(object, &Value::Object(line), unnamed));
            }
        }
        Ok(messages)
    }

    fn new(text: &'a str, line: &Value, unnamed: Format) -> Self {
        use Format::{CbsGsm, CbsUmts, Cdma, EasPlus, Etws, Same, Scte18, Sib8, Sib12};
        let name = line["format"].as_str().filter(|_| line.get("message").is_some());
        let (format, message) =
            (name.map(str::parse), if name.is_some() { &line["message"] } else { line });
        let reads_is_test = !is_cap(message)
            && matches!(
                format.clone().unwrap_or(Ok(unnamed)),
                Ok(CbsGsm | CbsUmts | Sib12 | Sib8 | Etws | Cdma | Same | EasPlus | Scte18)
            );
        let has_stray_test_claim = line["is_test"] == true && line.get("message").is_some()
            || message["is_test"] == true && !reads_is_test
            || holds_test_claim(message);
        Self {
            text,
            format,
            fate: Cell::new(Fate::Unused),
            is_cap: is_cap(message),
            is_weather_page: false,
            has_stray_test_claim,
        }
    }

    /// The message, without the line around it.
    pub(super) fn value(&self) -> Value {
        let mut line: Value = serde_json::from_str(self.text).unwrap_or_default();
        if self.format.is_some() { line["message"].take() } else { line }
    }

    /// Its text, if it is an answer of the US weather service.
    pub(super) fn weather_alerts(&self) -> Option<&'a str> {
        self.is_weather_page.then_some(self.text)
    }
}

/// The message itself, or the alerts that a Mobile DTV message carries.
pub(super) fn alerts_in(message: &Value) -> impl Iterator<Item = &Value> {
    let entries = message["messages"].as_array().into_iter().flatten();
    [message, &message["cap"]]
        .into_iter()
        .chain(entries.map(|entry| &entry["cap"]))
        .filter(|value| is_cap(value))
}

/// What was decoded from such a page has CAP's own keys.
fn is_weather_page(object: &str) -> bool {
    object.starts_with('{')
        && weather::is_alert_json(object)
        && !object.contains("\"msgType\"")
        && !object.contains("\"findings\"")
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
