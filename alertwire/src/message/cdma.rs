//! CDMA bearer data.

use serde::{Deserialize, Serialize};

use super::form::Form;
use crate::cmas::cdma::{Alert, Details, Handling};
use crate::show::Page;
use crate::{Finding, Timestamp};

/// A number that has no word is given as its digits.
#[derive(Serialize, Deserialize)]
pub(crate) struct AlertJson {
    pub(crate) serial: Option<u16>,
    pub(crate) text: Option<String>,
    pub(crate) category: Option<String>,
    pub(crate) response_type: Option<String>,
    pub(crate) severity: Option<String>,
    pub(crate) urgency: Option<String>,
    pub(crate) certainty: Option<String>,
    pub(crate) identifier: Option<u16>,
    pub(crate) handling: Option<u8>,
    pub(crate) expires: Option<Timestamp>,
    pub(crate) language: Option<String>,
    pub(crate) is_test: Option<bool>,
}

fn word(words: &[&str], number: u8) -> String {
    words.get(usize::from(number)).map_or_else(|| number.to_string(), |&word| word.to_owned())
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
    pub(crate) fn words(&self) -> impl Iterator<Item = &String> {
        [&self.category, &self.response_type, &self.severity, &self.urgency, &self.certainty]
            .into_iter()
            .flatten()
    }
}

impl Form for Alert<'_> {
    fn json(&self) -> impl Serialize {
        AlertJson::from(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        let alert = AlertJson::from(self);
        page.title(if alert.is_test == Some(true) { "[TEST] CDMA alert" } else { "CDMA alert" })
            .paragraph(alert.text.as_deref().unwrap_or_default())
            .list("CAP values", alert.words())
            .optional("Expires", alert.expires)
            .optional("Number", alert.serial);
    }

    fn label(&self) -> String {
        format!("message {}", self.message_number.unwrap_or_default())
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        finding.code() == "cdma.damaged"
    }
}
