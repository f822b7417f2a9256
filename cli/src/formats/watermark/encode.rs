use alertwire::Encode;
use alertwire::aeat::watermark::{AeaMessage, Checksum, Message, MessageId};
use anyhow::Context;
use serde_json::Value;

use super::MessageJson;
use crate::encode::Job;
use crate::formats::{Format, aeat, station};

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    if job.each_json(&[Format::Watermark], from_json) {
        return Ok(());
    }
    let tables = aeat::given_tables(job);
    for (index, aea) in tables.iter().flat_map(|table| &table.messages).enumerate() {
        let bytes = &job
            .report(aea.to_watermark(job.args.now(), AeaMessage::TAI_OFFSET)?)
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
        let mut message = job.report(aea.to_watermark(job.args.now(), AeaMessage::TAI_OFFSET)?);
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
    let rate = job.args.atsc3.watermark_rate();
    message.frames(rate, checksum)?.for_each(|frame| job.emit(frame.bytes()));
    Ok(())
}
