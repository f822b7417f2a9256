//! ETWS primary notifications, or their two warning-type octets alone.

use serde::Serialize;
use serde_json::json;

use super::form::Form;
use crate::cmas::etws::{Primary, Warning};
use crate::cmas::{MessageId, Serial};
use crate::show::{Page, yes_no};
use crate::{Error, WithFindings};

/// An ETWS primary notification, or its two warning-type octets alone.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct EtwsNotification<'a> {
    /// Its identifier, unless the octets came alone.
    pub message_id: Option<MessageId>,
    /// Its serial number, unless the octets came alone.
    pub serial: Option<Serial>,
    /// What it warns of, and how.
    #[serde(flatten)]
    pub warning: Warning,
    /// Its security information, which has not been verified.
    #[serde(serialize_with = "hex::serialize")]
    pub security: &'a [u8],
}

impl<'a> EtwsNotification<'a> {
    pub(crate) fn read(unit: &'a [u8]) -> Result<WithFindings<Self>, Error> {
        let mut findings = Vec::new();
        let value = if let Ok(octets) = unit.try_into() {
            Self {
                message_id: None,
                serial: None,
                warning: Warning::from_bytes(octets),
                security: &[],
            }
        } else {
            let primary = Primary::parse(unit)?;
            primary.check(|finding| findings.push(finding));
            let Primary { id, serial, warning, security } = primary;
            Self { message_id: Some(id), serial: Some(serial), warning, security }
        };
        Ok(WithFindings { value, findings })
    }

    /// Whether its identifier or its warning type marks a test.
    pub fn is_test(&self) -> bool {
        self.message_id.into_iter().chain(self.warning.warning_type.id()).any(MessageId::is_test)
    }
}

impl Form for EtwsNotification<'_> {
    fn json(&self) -> impl Serialize {
        let mut json = json!(self);
        json["is_test"] = self.is_test().into();
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(format_args!("{}{}", if self.is_test() { "[TEST] " } else { "" }, self.label()))
            .field("Sound alarm", yes_no(self.warning.user_alert))
            .field("Pop-up", yes_no(self.warning.popup))
            .optional("Identifier", self.message_id.map(|id| id.0))
            .optional("Serial", self.serial.map(|serial| format!("{:#06X}", serial.0)))
            .optional("Signature", (!self.security.is_empty()).then_some("present, not verified"));
    }

    fn label(&self) -> String {
        self.warning.warning_type.description().to_owned()
    }
}
