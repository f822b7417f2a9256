//! CDMA bearer data.

use alertwire::Encode;
use alertwire::cmas::cdma::{Alert, Details, Handling};
use alertwire::convert::cell;
use anyhow::Context;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::cell::each_message;
use super::{Binary, Codec, Fit, Format, Layout};
use crate::encode::Job;
use crate::output::{Page, Printer, Show};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::Binary(Binary { fit, unit_len }),
    decoder: || Box::new(decode),
    encode,
};

fn fit(bytes: &[u8]) -> Fit {
    let alert = Alert::parse(bytes).ok().filter(|alert| alert.text.is_some());
    Fit::grade(alert.is_some(), alert.is_some_and(|alert| alert.damage.is_none()))
}

/// It ends where the next one's first subparameter starts.
fn unit_len(bytes: &[u8]) -> Option<usize> {
    let mut len = 0;
    while len == 0 || *bytes.get(len)? != 0 {
        len += 2 + usize::from(*bytes.get(len + 1)?);
    }
    Some(len)
}

#[derive(Serialize, Deserialize)]
struct AlertJson {
    serial: Option<u16>,
    text: Option<String>,
    details: Option<Details>,
    handling: Option<Handling>,
}

impl AlertJson {
    /// The CAP words for its details.
    fn words(&self) -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
        let words = |it: Details| {
            [
                ("category", Details::CATEGORIES, it.category),
                ("response_type", Details::RESPONSE_TYPES, it.response_type),
                ("severity", Details::SEVERITIES, it.severity),
                ("urgency", Details::URGENCIES, it.urgency),
                ("certainty", Details::CERTAINTIES, it.certainty),
            ]
        };
        self.details
            .into_iter()
            .flat_map(words)
            .map(|(key, list, number)| (key, list.get(usize::from(number)).copied()))
    }
}

impl Show for AlertJson {
    fn json(&self) -> Value {
        let mut json = json!(self);
        self.words().for_each(|(key, word)| json[key] = word.into());
        json["expires"] = json!(self.handling.and_then(|it| it.expires()));
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        let is_test = self.handling.is_some_and(|it| it.handling == 4);
        page.title(if is_test { "[TEST] CDMA alert" } else { "CDMA alert" })
            .paragraph(self.text.as_deref().unwrap_or_default())
            .list("CAP values", self.words().filter_map(|(_, word)| word))
            .optional("Expires", self.handling.and_then(|it| it.expires()))
            .optional("Number", self.serial);
    }

    fn label(&self) -> String {
        format!("message {}", self.serial.unwrap_or_default())
    }
}

fn decode(unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    let (alert, mut findings) = (Alert::parse(unit)?, Vec::new());
    alert.check(|finding| findings.push(finding));
    findings
        .iter()
        .filter(|finding| finding.code() == "cdma.damaged")
        .for_each(|finding| printer.lost(finding));
    let Alert { message_number: serial, details, handling, .. } = alert;
    printer.message(
        Format::Cdma,
        &AlertJson { serial, text: alert.text.map(|it| it.to_string()), details, handling },
        &findings,
    );
    Ok(())
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    let alerts: Vec<AlertJson> = job.json(&[Format::Cdma])?;
    for json in &alerts {
        let builder = Alert::builder(
            json.serial.unwrap_or_default(),
            json.text.as_deref().context("the alert has no text")?,
        );
        job.emit(builder.details(json.details).handling(json.handling).encode_to_vec()?);
    }
    each_message(job, |job, message, alert| {
        let (_, bytes) = job.report(cell::cdma(
            alert.context("CDMA is written from CAP, or from its own JSON")?,
            message,
        )?);
        job.emit(bytes);
        Ok(())
    })
}
