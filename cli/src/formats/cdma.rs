//! CDMA bearer data.

use alertwire::cmas::cdma::{Alert, Details, Handling};
use alertwire::{Encode, Timestamp};
use anyhow::{Context, bail};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::cell::each_message;
use super::{Binary, Codec, Fit, Format, Layout};
use crate::encode::{Job, ensure_test};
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

/// A number that has no word is given as its digits.
#[derive(Serialize, Deserialize)]
struct AlertJson {
    serial: Option<u16>,
    text: Option<String>,
    category: Option<String>,
    response_type: Option<String>,
    severity: Option<String>,
    urgency: Option<String>,
    certainty: Option<String>,
    identifier: Option<u16>,
    handling: Option<u8>,
    expires: Option<Timestamp>,
    language: Option<String>,
    is_test: Option<bool>,
}

fn word(words: &[&str], number: u8) -> String {
    words.get(usize::from(number)).map_or_else(|| number.to_string(), |&word| word.to_owned())
}

fn number(words: &[&str], word: Option<&str>) -> anyhow::Result<u8> {
    let word = word.unwrap_or_default();
    let place = (0..).zip(words).find(|(_, known)| **known == word).map(|(place, _)| place);
    place
        .or(word.parse().ok())
        .with_context(|| format!("{word:?} is not one of {}", words.join(", ")))
}

impl From<&Alert<'_>> for AlertJson {
    fn from(alert: &Alert<'_>) -> Self {
        let &Alert { details, handling, .. } = alert;
        Self {
            serial: alert.message_number,
            text: alert.text.map(|it| it.to_string()),
            category: details.map(|it| word(Details::CATEGORIES, it.category)),
            response_type: details.map(|it| word(Details::RESPONSE_TYPES, it.response_type)),
            severity: details.map(|it| word(Details::SEVERITIES, it.severity)),
            urgency: details.map(|it| word(Details::URGENCIES, it.urgency)),
            certainty: details.map(|it| word(Details::CERTAINTIES, it.certainty)),
            identifier: handling.map(|it| it.identifier),
            handling: handling.map(|it| it.handling),
            expires: handling.and_then(|it| it.expires()),
            language: handling
                .filter(|it| it.language > 0)
                .map(|it| word(Handling::LANGUAGES, it.language)),
            is_test: Some(handling.is_some_and(|it| it.is_test())),
        }
    }
}

impl AlertJson {
    fn words(&self) -> impl Iterator<Item = &String> {
        [&self.category, &self.response_type, &self.severity, &self.urgency, &self.certainty]
            .into_iter()
            .flatten()
    }

    fn details(&self) -> anyhow::Result<Details> {
        Ok(Details {
            category: number(Details::CATEGORIES, self.category.as_deref()).context("category")?,
            response_type: number(Details::RESPONSE_TYPES, self.response_type.as_deref())
                .context("response_type")?,
            severity: number(Details::SEVERITIES, self.severity.as_deref()).context("severity")?,
            urgency: number(Details::URGENCIES, self.urgency.as_deref()).context("urgency")?,
            certainty: number(Details::CERTAINTIES, self.certainty.as_deref())
                .context("certainty")?,
        })
    }

    fn handling(&self, handling: u8) -> anyhow::Result<Handling> {
        let expires = self.expires.map_or(Some([0; _]), Handling::expiry_octets);
        Ok(Handling {
            identifier: self.identifier.unwrap_or_default(),
            handling,
            expires: expires.context("expires is not in the years 2000 to 2095")?,
            language: number(Handling::LANGUAGES, self.language.as_deref().or(Some("und")))
                .context("language")?,
        })
    }

    fn encode(&self) -> anyhow::Result<Vec<u8>> {
        let details = self.words().next().map(|_| self.details()).transpose()?;
        let handling = self.handling.map(|it| self.handling(it)).transpose()?;
        ensure_test(self.is_test, handling.is_some_and(|it| it.is_test()), "handling")?;
        let text = self.text.as_deref().context("the alert has no text")?;
        let builder = Alert::builder(self.serial.unwrap_or_default(), text);
        Ok(builder.details(details).handling(handling).encode_to_vec()?)
    }
}

impl Show for AlertJson {
    fn json(&self) -> Value {
        json!(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(if self.is_test == Some(true) { "[TEST] CDMA alert" } else { "CDMA alert" })
            .paragraph(self.text.as_deref().unwrap_or_default())
            .list("CAP values", self.words())
            .optional("Expires", self.expires)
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
    printer.message(Format::Cdma, &AlertJson::from(&alert), &findings);
    Ok(())
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Cdma], |job, json: AlertJson| json.encode().map(|it| job.emit(it)));
    each_message(job, |_, _| bail!("CDMA is written from CAP, or from its own JSON"))
}
