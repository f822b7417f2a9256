//! ETWS primary notifications.

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::job::Job;
use super::json::ensure_test;
use super::station;
use crate::Encode;
use crate::cmas::etws::{Primary, Warning};
use crate::cmas::{MessageId, Serial};
use crate::format::Format;
use crate::message::EtwsNotification;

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

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Etws], |job, json: Value| {
        let PrimaryJson { message_id, serial, warning, security } = job.read_flat(&json)?;
        let is_test = EtwsNotification { message_id, serial, warning, security: &[] }.is_test();
        ensure_test(json["is_test"].as_bool(), is_test, "warning_type")?;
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
