//! A station and a receiver that each keep their state between runs.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

use crate::fiction::time;
use crate::{Outcome, alertwire};

pub(crate) struct Desk {
    pub(crate) folder: PathBuf,
}

impl Desk {
    pub(crate) fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("desk-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::create_dir_all(&folder).unwrap();
        Self { folder }
    }

    pub(crate) fn transmit(&self, now: &str, to: &str, alerts: impl Display) -> Outcome {
        let alerts = alerts.to_string();
        let input = if alerts.is_empty() { "" } else { " -" };
        alertwire(
            &format!(
                "transmit --state {}/station --now {} --to {to}{input}",
                self.folder.display(),
                time(now)
            ),
            alerts,
        )
    }

    pub(crate) fn events(&self, now: &str, options: &str, input: impl AsRef<[u8]>) -> Vec<Value> {
        let args = format!(
            "receive --json --state {}/receiver --now {} {options} -",
            self.folder.display(),
            time(now)
        );
        alertwire(&args.replace("  ", " "), input).ok().lines()
    }

    /// The events in a few words, without the repeats.
    pub(crate) fn receive(&self, now: &str, options: &str, input: impl AsRef<[u8]>) -> String {
        told(&self.events(now, options, input))
    }

    /// Transmits, and receives what that prints.
    pub(crate) fn relay(&self, now: &str, to: &str, options: &str, alerts: impl Display) -> String {
        let sent = self.transmit(now, to, alerts).ok().bytes;
        let from = to.split(' ').next().unwrap();
        if sent.is_empty() {
            String::new()
        } else {
            self.receive(now, &format!("--from {from} {options}"), sent)
        }
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.folder);
    }
}

pub(crate) fn encode(now: &str, to: &str, input: impl Display) -> Outcome {
    alertwire(&format!("encode --now {} --to {to} -", time(now)), input.to_string())
}

/// What a new receiver makes of some input.
pub(crate) fn receive(now: &str, options: &str, input: impl AsRef<[u8]>) -> String {
    Desk::new().receive(now, options, input)
}

/// What a new receiver makes of what `encode` writes.
pub(crate) fn through(now: &str, to: &str, options: &str, input: impl Display) -> String {
    receive(now, options, encode(now, to, input).ok().bytes)
}

pub(crate) fn told(events: &[Value]) -> String {
    let word = |event: &Value| {
        let (name, warning) = (event["event"].as_str().unwrap(), &event["warning"]);
        let texts = event["texts"].as_array().into_iter().flatten();
        let words = Vec::from_iter(
            texts.filter_map(|text| text["title"].as_str().or(text["body"].as_str())),
        );
        let words = match &warning["event_code"] {
            Value::String(code) if words.is_empty() || warning["carrier"] == "scte18" => {
                code.clone()
            }
            _ => words.join(" + "),
        };
        let mark = if warning["is_test"] == true { "[TEST] " } else { "" };
        format!("{name} {mark}{words}{}", event["reason"].as_str().unwrap_or_default())
            .trim()
            .to_owned()
    };
    Vec::from_iter(events.iter().map(word).filter(|it| it != "suppress duplicate")).join(", ")
}
