//! ATSC 3.0 signalling datagrams.

use crate::aeat::Aeat;
use crate::aeat::lls::{Datagram, SignedRange, Table, TableId, compress};
use crate::aeat::osn::Osn;
use crate::{Encode, Finding, Fingerprint, Level};
use anyhow::{Context, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::job::Job;
use super::{aeat, station};
use crate::format::Format;

#[derive(Deserialize)]
struct TableJson {
    table_id: TableId,
    #[serde(default)]
    group_id: u8,
    #[serde(default)]
    group_count_minus1: u8,
    #[serde(default)]
    version: u8,
    signature: Option<String>,
    aeat: Option<Value>,
    osn: Option<Osn>,
    xml: Option<String>,
    /// Hex.
    #[serde(default)]
    body: String,
}

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    if job.each_json(&[Format::Lls], from_json) {
        return Ok(());
    }
    let mut tables = Vec::new();
    for aeat in aeat::given_tables(job) {
        tables.push((TableId::AEAT, job.report(aeat.to_xml()?)));
    }
    for osn in aeat::given_notifications(job) {
        tables.push((TableId::OSN, job.report(osn.to_xml()?)));
    }
    for (id, xml) in tables {
        let options = &job.options.station.atsc3;
        let version = options.table_version.unwrap_or((Fingerprint::of(&xml).get() >> 32) as u8);
        write(
            job,
            Table { id, group_id: options.group_id, version, body: &compress(xml.as_bytes()) },
            0,
        )?;
    }
    station::emit_alerts(job)
}

fn from_json(job: &mut Job<'_>, json: TableJson) -> anyhow::Result<()> {
    let aeat: Option<Aeat<'_>> = json.aeat.map(|it| job.read_flat(&it)).transpose()?;
    let xml = match (aeat, json.osn) {
        (Some(aeat), _) => Some(job.report(aeat.to_xml()?)),
        (_, Some(osn)) => Some(job.report(osn.to_xml()?)),
        _ => json.xml,
    };
    let body = xml
        .map_or_else(|| hex::decode(json.body), |xml| Ok(compress(xml.as_bytes())))
        .context("body is not hex")?;
    ensure!(!body.is_empty(), "the table has none of aeat, osn, xml and body");
    if json.signature.is_some() {
        job.note(&Finding::new(
            Level::Warning,
            "lls.write.signature",
            "",
            "the signature was left out, since it does not hold for the rewritten table",
        ));
    }
    write(
        job,
        Table { id: json.table_id, group_id: json.group_id, version: json.version, body: &body },
        json.group_count_minus1,
    )
}

fn write(job: &mut Job<'_>, table: Table<'_>, group_count_minus1: u8) -> anyhow::Result<()> {
    let (tables, signature) = ([table], &job.options.station.atsc3.signature);
    let builder = match signature {
        None => Datagram::builder(table),
        Some(cms) => {
            if cms.is_empty() {
                job.note(&Finding::new(
                    Level::Warning,
                    "lls.write.signature",
                    "",
                    "the signature is empty, so a receiver that verifies it will refuse the table",
                ));
            }
            Datagram::signed_builder(table.version, SignedRange(&tables), cms)
        }
    };
    job.emit(builder.group_count_minus1(group_count_minus1).encode_to_vec()?);
    Ok(())
}
