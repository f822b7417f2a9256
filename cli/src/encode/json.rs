//! The JSON that `decode` printed, as input.

use std::cell::Cell;

use anyhow::{Context, ensure};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(super) struct JsonMessage {
    /// Its format, if the line names one.
    pub(super) format: Option<String>,
    pub(super) value: Value,
    pub(super) fate: Cell<Fate>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Unused,
    Used,
    /// It is not tried again as another format, or for the alerts in it.
    Refused,
}

impl JsonMessage {
    pub(super) fn all_in(text: &str) -> anyhow::Result<Vec<Self>> {
        let message = |value: serde_json::Result<Value>| {
            let mut line = value.context("is not valid JSON")?;
            let (format, value) =
                match (line["format"].as_str().map(String::from), line.get_mut("message")) {
                    (format @ Some(_), Some(message)) => (format, message.take()),
                    _ => (None, line),
                };
            Ok(Self { format, value, fate: Cell::new(Fate::Unused) })
        };
        serde_json::Deserializer::from_str(text).into_iter().map(message).collect()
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

/// Reads a value, with an error that names the key at fault.
pub(crate) fn from_json<T: DeserializeOwned>(value: &Value) -> anyhow::Result<T> {
    Ok(serde_path_to_error::deserialize(value)?)
}

/// `is_test` is derived and not written, so someone who set it would send a real warning.
pub(crate) fn ensure_test(claim: Option<bool>, is_test: bool, key: &str) -> anyhow::Result<()> {
    ensure!(claim != Some(true) || is_test, "is_test is true, but {key} is that of a real warning");
    Ok(())
}
