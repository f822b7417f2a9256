//! Cell broadcast messages on GSM, UMTS, LTE and NR.

use anyhow::{Context, bail, ensure};
use serde::Deserialize;

use super::job::Job;
use super::json::ensure_test;
use super::{station, wac};
use crate::cmas::sib::{self, Kind};
use crate::cmas::{
    Coding, Dcs, Header, Language, Message, MessageBuf, MessageId, Serial, Trigger, gsm, umts,
};
use crate::format::Format;
use crate::message::wac::AreaJson;
use crate::{Encode, Finding, Level};

pub(super) fn pages(job: &mut Job<'_>) -> anyhow::Result<()> {
    each_message(job, |job, message| {
        gsm::pages(message).for_each(|page| job.emit(page));
        Ok(())
    })
}

pub(super) fn umts(job: &mut Job<'_>) -> anyhow::Result<()> {
    each_message(job, |job, message| {
        job.emit(umts::Pdu(*message).encode_to_vec()?);
        Ok(())
    })
}

pub(super) fn blocks(job: &mut Job<'_>, kind: Kind) -> anyhow::Result<()> {
    each_message(job, |job, message| {
        for block in sib::segments(kind, message, job.options.station.cell.block_size)?.iter() {
            job.emit(block.encode_to_vec()?);
        }
        Ok(())
    })
}

/// Calls `write` with each message that the input gives as JSON, and converts its CAP alerts.
pub(super) fn each_message(
    job: &mut Job<'_>,
    write: impl Fn(&mut Job<'_>, &Message<'_>) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let formats = [Format::CbsGsm, Format::CbsUmts, Format::Sib12, Format::Sib8];
    job.each_json(&formats, |job, json: MessageJson| {
        if json.area.is_some() && matches!(job.options.format, Format::CbsGsm | Format::Cdma) {
            job.note(&Finding::new(
                Level::Warning,
                "cell.area-omitted",
                "area",
                "this carrier has no place for the area",
            ));
        }
        let message = json.build(job.options.station.cell.options.coding, job)?;
        write(job, &message.as_message())
    });
    station::emit_alerts(job)
}

#[derive(Deserialize)]
struct MessageJson {
    message_id: MessageId,
    serial: Serial,
    geo_scope: Option<u8>,
    message_code: Option<u16>,
    update_number: Option<u8>,
    dcs: Option<Dcs>,
    language: Option<String>,
    text: Option<String>,
    complete: Option<bool>,
    is_test: Option<bool>,
    area: Option<AreaJson>,
    user_data_header: Option<String>,
    trigger: Option<TriggerJson>,
    data: Option<String>,
}

#[derive(Deserialize)]
struct TriggerJson {
    r#type: u8,
    references: Vec<ReferenceJson>,
}

#[derive(Deserialize)]
struct ReferenceJson {
    message_id: MessageId,
    serial: Serial,
}

impl MessageJson {
    fn build(&self, coding: Coding, job: &mut Job<'_>) -> anyhow::Result<MessageBuf> {
        ensure!(self.complete != Some(false), "message {} is incomplete", self.message_id.0);
        ensure_test(self.is_test, self.message_id.is_test(), "message_id")?;
        let (id, serial) = (self.message_id, self.serial);
        if self.geo_scope.is_some_and(|it| it != serial.scope() as u8)
            || self.message_code.is_some_and(|it| it != serial.message_code())
            || self.update_number.is_some_and(|it| it != serial.update_number())
        {
            let text =
                "geo_scope, message_code or update_number disagrees with serial, which was sent";
            job.note(&Finding::new(Level::Warning, "cell.serial", "serial", text));
        }
        let mut message = match (&self.trigger, &self.data, &self.text) {
            (Some(trigger), ..) => {
                let references: Vec<_> =
                    trigger.references.iter().map(|it| (it.message_id, it.serial)).collect();
                Trigger::message(serial, trigger.r#type == 2, &references)?
            }
            (_, Some(data), _) => {
                let header = Header { id, serial, dcs: self.dcs.unwrap_or(Dcs::EIGHT_BIT) };
                MessageBuf::from_data(header, &hex::decode(data).context("data is not hex")?)?
            }
            (_, _, Some(text)) => {
                let language = self.language.as_deref().and_then(Language::from_tag);
                let header = hex::decode(self.user_data_header.as_deref().unwrap_or_default())
                    .context("user_data_header is not hex")?;
                let mut builder =
                    Message::builder(id, serial, text).language(language).coding(coding);
                builder = self
                    .user_data_header
                    .as_ref()
                    .map_or(builder, |_| builder.user_data_header(&header));
                builder = self
                    .dcs
                    .filter(|dcs| language.is_some() || !dcs.has_language_prefix())
                    .map_or(builder, |dcs| builder.dcs(dcs));
                builder.build(|(letter, stand_in)| {
                    job.note(&Finding::with_text(
                        Level::Warning,
                        "cell.letters-changed",
                        "text",
                        format!("{letter} became {stand_in}"),
                    ));
                })?
            }
            _ => bail!("message {} has no text", id.0),
        };
        message
            .set_area(&self.area.as_ref().map(wac::coordinates).transpose()?.unwrap_or_default())?;
        Ok(message)
    }
}
