//! ATSC 3.0 video watermark frames, and audio cells.

use anyhow::Context;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::job::Job;
use super::{aeat, station};
use crate::Encode;
use crate::aeat::Aeat;
use crate::aeat::watermark::{AeaMessage, Checksum, Message, MessageId};
use crate::format::Format;

/// A message of the video watermark, or without a `message_id` a cell of the audio one.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct MessageJson {
    message_id: Option<u8>,
    version: u8,
    crc: Option<Checksum>,
    aeat: Option<Aeat<'static>>,
    url: Option<String>,
    override_seconds: Option<u8>,
    vp1: Option<Value>,
    /// Hex.
    bytes: String,
}

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    if job.each_json(&[Format::Watermark], from_json) {
        return Ok(());
    }
    let tables = aeat::given_tables(job);
    for (index, aea) in tables.iter().flat_map(|table| &table.messages).enumerate() {
        let bytes = &job
            .report(aea.to_watermark(job.options.now, AeaMessage::TAI_OFFSET)?)
            .encode_to_vec()?;
        write(
            job,
            Message { id: MessageId::AEA, version: (index % 16) as u8, bytes },
            Checksum::Mpeg2,
        )?;
    }
    station::emit_alerts(job)
}

fn from_json(job: &mut Job<'_>, json: Value) -> anyhow::Result<()> {
    let json: MessageJson = job.read_flat(&json)?;
    let mut bytes = hex::decode(json.bytes).context("bytes is not hex")?;
    // The typed form wins, so that it can be edited.
    if let Some(aea) = json.aeat.as_ref().and_then(|table| table.messages.first()) {
        let mut message = job.report(aea.to_watermark(job.options.now, AeaMessage::TAI_OFFSET)?);
        message.aeat_url = AeaMessage::parse(&bytes).ok().and_then(|original| original.aeat_url);
        bytes = message.encode_to_vec()?;
    }
    match json.message_id.map(MessageId) {
        Some(id) => write(
            job,
            Message { id, version: json.version, bytes: &bytes },
            json.crc.unwrap_or_default(),
        )?,
        None => job.emit(bytes),
    }
    Ok(())
}

fn write(job: &mut Job<'_>, message: Message<'_>, checksum: Checksum) -> anyhow::Result<()> {
    let rate = job.options.station.atsc3.watermark_rate;
    message.frames(rate, checksum)?.for_each(|frame| job.emit(frame.bytes()));
    Ok(())
}
