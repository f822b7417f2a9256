//! CDMA bearer data.

use anyhow::{Context, bail};

use super::cell::each_message;
use super::job::Job;
use super::json::ensure_test;
use crate::Encode;
use crate::cmas::cdma::{Alert, Details, Handling};
use crate::format::Format;
use crate::message::cdma::AlertJson;

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Cdma], |job, json: AlertJson| {
        bearer_data(&json).map(|it| job.emit(it))
    });
    each_message(job, |_, _| bail!("CDMA is written from CAP, or from its own JSON"))
}

fn details(json: &AlertJson) -> anyhow::Result<Details> {
    Ok(Details {
        category: number(Details::CATEGORIES, json.category.as_deref()).context("category")?,
        response_type: number(Details::RESPONSE_TYPES, json.response_type.as_deref())
            .context("response_type")?,
        severity: number(Details::SEVERITIES, json.severity.as_deref()).context("severity")?,
        urgency: number(Details::URGENCIES, json.urgency.as_deref()).context("urgency")?,
        certainty: number(Details::CERTAINTIES, json.certainty.as_deref()).context("certainty")?,
    })
}

fn handling(json: &AlertJson, handling: u8) -> anyhow::Result<Handling> {
    let expires = json.expires.map_or(Some([0; _]), Handling::expiry_octets);
    Ok(Handling {
        identifier: json.identifier.unwrap_or_default(),
        handling,
        expires: expires.context("expires is not in the years 2000 to 2095")?,
        language: number(Handling::LANGUAGES, json.language.as_deref().or(Some("und")))
            .context("language")?,
    })
}

fn bearer_data(json: &AlertJson) -> anyhow::Result<Vec<u8>> {
    let details = json.words().next().map(|_| details(json)).transpose()?;
    let handling = json.handling.map(|value| handling(json, value)).transpose()?;
    ensure_test(json.is_test, handling.is_some_and(|it| it.is_test()), "handling")?;
    let text = json.text.as_deref().context("the alert has no text")?;
    let builder = Alert::builder(json.serial.unwrap_or_default(), text);
    Ok(builder.details(details).handling(handling).encode_to_vec()?)
}

fn number(words: &[&str], word: Option<&str>) -> anyhow::Result<u8> {
    let word = word.unwrap_or_default();
    let place = (0..).zip(words).find(|(_, known)| **known == word).map(|(place, _)| place);
    place
        .or(word.parse().ok())
        .with_context(|| format!("{word:?} is not one of {}", words.join(", ")))
}
