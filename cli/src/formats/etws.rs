//! ETWS primary notifications, or their two warning-type octets alone.

use alertwire::Encode;
use alertwire::cmas::etws::{Primary, Warning};
use alertwire::cmas::{MessageId, Serial};
use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Binary, Codec, Fit, Format, Layout, station};
use crate::encode::{Job, ensure_test};
use crate::output::{Page, Printer, Show, yes_no};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::Binary(Binary { fit, unit_len }),
    decoder: || Box::new(decode),
    encode,
};

const BARE_LEN: usize = 6;

fn is_consistent(bytes: &[u8]) -> bool {
    Primary::parse(bytes)
        .is_ok_and(|it| it.warning.warning_type.id() == Some(it.id) && bytes[5] & 0x7F == 0)
}

fn fit(bytes: &[u8]) -> Fit {
    Fit::grade(
        is_consistent(bytes),
        [BARE_LEN, BARE_LEN + Primary::SECURITY_LEN].contains(&bytes.len()),
    )
}

/// It has no security information if nothing or another follows it.
fn unit_len(bytes: &[u8]) -> Option<usize> {
    Some(if bytes.len() == BARE_LEN || is_consistent(bytes.get(BARE_LEN..2 * BARE_LEN)?) {
        BARE_LEN
    } else {
        BARE_LEN + Primary::SECURITY_LEN
    })
}

#[derive(Serialize, Deserialize)]
struct PrimaryJson {
    message_id: Option<MessageId>,
    serial: Option<Serial>,
    #[serde(flatten)]
    warning: Warning,
    /// Hex.
    #[serde(default)]
    security: String,
}

impl PrimaryJson {
    fn is_test(&self) -> bool {
        self.message_id.into_iter().chain(self.warning.warning_type.id()).any(MessageId::is_test)
    }
}

impl Show for PrimaryJson {
    fn json(&self) -> Value {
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

fn decode(unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    let mut findings = Vec::new();
    let json = if let Ok(octets) = unit.try_into() {
        PrimaryJson {
            message_id: None,
            serial: None,
            warning: Warning::from_bytes(octets),
            security: String::new(),
        }
    } else {
        let primary = Primary::parse(unit)?;
        primary.check(|finding| findings.push(finding));
        let Primary { id, serial, warning, security } = primary;
        PrimaryJson {
            message_id: Some(id),
            serial: Some(serial),
            warning,
            security: hex::encode(security),
        }
    };
    printer.message(Format::Etws, &json, &findings);
    Ok(())
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Etws], |job, json: Value| {
        let primary: PrimaryJson = job.read_flat(&json)?;
        ensure_test(json["is_test"].as_bool(), primary.is_test(), "warning_type")?;
        let PrimaryJson { message_id, serial, warning, security } = primary;
        ensure!(message_id.is_some() == serial.is_some(), "message_id and serial go together");
        let security = &hex::decode(security).context("security is not hex")?;
        job.emit(match message_id.zip(serial) {
            Some((id, serial)) => Primary { id, serial, warning, security }.encode_to_vec()?,
            None => warning.encode_to_vec()?,
        });
        Ok(())
    });
    station::emit_alerts(job)
}
