//! Mobile DTV alert tables and their datagrams.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};

use crate::cap::{Alert, Document};
use crate::eat_mh::{AutomaticTuning, Encoding, Message, Payload, Record, Section, Transfer};
use crate::{Encode, Finding, Level, Limits};
use anyhow::{Context, bail, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::job::Job;
use super::station;
use crate::format::Format;
use crate::message::eat_mh::inflate;

#[derive(Deserialize)]
struct TableJson {
    #[serde(default)]
    ensemble_id: u8,
    #[serde(default)]
    version_number: u8,
    automatic_tuning: Option<AutomaticTuning>,
    complete: Option<bool>,
    messages: Vec<EntryJson>,
}

/// An entry of a table, or a record of a datagram.
#[derive(Deserialize)]
struct EntryJson {
    id: u32,
    #[serde(default)]
    nrt_service_id: u16,
    ipv6: Option<bool>,
    transfer_type: Option<u8>,
    encoding_type: Option<Encoding>,
    address: Option<IpAddr>,
    port: Option<u16>,
    cap: Option<Value>,
    bytes: Option<String>,
}

pub(super) fn table(job: &mut Job<'_>) -> anyhow::Result<()> {
    let mut encodings = HashMap::new();
    let is_given = job.each_json(&[Format::EatMh], |job, table: TableJson| {
        encodings.extend(table.messages.iter().filter_map(|it| Some((it.id, it.encoding_type?))));
        table_from_json(job, &table)
    });
    if is_given {
        job.each_json(&[Format::EatDatagram], |job, record: EntryJson| {
            record_from_json(job, &record, encodings.get(&record.id).copied())
        });
        return Ok(());
    }
    station::emit_alerts(job)
}

pub(super) fn datagram(job: &mut Job<'_>) -> anyhow::Result<()> {
    if job.each_json(&[Format::EatDatagram], |job, record| record_from_json(job, &record, None)) {
        return Ok(());
    }
    station::emit_alerts(job)
}

fn table_from_json(job: &mut Job<'_>, table: &TableJson) -> anyhow::Result<()> {
    ensure!(
        table.complete != Some(false),
        "the table is incomplete, and written as a whole one it would call off the alerts that it lacks"
    );
    let payloads = table
        .messages
        .iter()
        .map(|entry| payload(job, entry, entry.encoding_type))
        .collect::<anyhow::Result<Vec<_>>>()?;
    let mut messages = Vec::new();
    for (entry, (bytes, encoding)) in table.messages.iter().zip(&payloads) {
        let address = entry.address.zip(entry.port).map(SocketAddr::from);
        let transfer = match (entry.transfer_type, address) {
            (Some(3) | None, Some(address)) => Transfer::Datagram(address),
            (Some(2) | None, _) if !bytes.is_empty() => Transfer::Inline(bytes),
            (Some(1) | None, _) => Transfer::NrtOnly,
            (Some(0), _) => Transfer::Unspecified,
            (Some(2), _) => bail!("message {} is inline, and has no cap", entry.id),
            (Some(3), _) => {
                bail!("message {} is sent by datagram, and has no address and port", entry.id)
            }
            (Some(other), _) => Transfer::Reserved(other),
        };
        let message =
            Message::builder(entry.id, transfer, *encoding).nrt_service_id(entry.nrt_service_id);
        messages.push(entry.ipv6.map_or(message, |ipv6| message.ipv6(ipv6)));
    }
    let header = Section::builder(table.ensemble_id, table.version_number)
        .automatic_tuning(table.automatic_tuning);
    header.messages(&messages).encode_table()?.into_iter().for_each(|section| job.emit(section));
    Ok(())
}

fn record_from_json(
    job: &mut Job<'_>,
    record: &EntryJson,
    encoding: Option<Encoding>,
) -> anyhow::Result<()> {
    let (bytes, _) = payload(job, record, encoding)?;
    job.emit(Record { id: record.id, bytes: &bytes }.encode_to_vec()?);
    Ok(())
}

/// The bytes as they were sent, so that a signature holds, unless `cap` has been edited.
fn payload(
    job: &mut Job<'_>,
    entry: &EntryJson,
    encoding: Option<Encoding>,
) -> anyhow::Result<(Vec<u8>, Encoding)> {
    let sent =
        hex::decode(entry.bytes.as_deref().unwrap_or_default()).context("bytes is not hex")?;
    let has_alert = entry.cap.is_some() || entry.address.is_some();
    let encoding =
        encoding.unwrap_or(if has_alert { Encoding::DEFLATE } else { Encoding::UNSPECIFIED });
    let Some(cap) = &entry.cap else { return Ok((sent, encoding)) };
    let original =
        inflate(Payload::new(&sent, encoding), Limits::DEFAULT.inflated_bytes).unwrap_or_default();
    if Document::parse(&original).is_ok_and(|it| {
        serde_json::from_value::<Alert<'_>>(cap.clone()).is_ok_and(|edited| edited == *it.alert())
    }) {
        return Ok((sent, encoding));
    }
    if !cap["signature"].is_null() {
        job.note(&Finding::new(
            Level::Warning,
            "cap.write.signature",
            "",
            "the alert was rewritten, so its signature was left out",
        ));
    }
    let xml = job.alert_xml(cap)?.into_bytes();
    Ok(if encoding == Encoding::PLAIN {
        (xml, encoding)
    } else {
        (crate::eat_mh::deflate(&xml), Encoding::DEFLATE)
    })
}
