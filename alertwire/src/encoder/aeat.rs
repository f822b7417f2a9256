//! The ATSC 3.0 emergency information table and on-screen message notification.

use serde_json::Value;

use super::job::Job;
use super::station;
use crate::aeat::Aeat;
use crate::aeat::osn::{KeepScreenClear, Osn};
use crate::format::Format;

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    for table in given_tables(job) {
        let xml = job.report(table.to_xml()?);
        job.emit(xml);
    }
    station::emit_alerts(job)
}

/// The tables that the input gives as such: as XML, or as JSON.
pub(super) fn given_tables(job: &mut Job<'_>) -> Vec<Aeat<'static>> {
    if let Some(read) = job.bytes.and_then(|xml| Aeat::parse(xml).ok()) {
        // Nothing is left to be read as CAP.
        job.bytes = None;
        return vec![job.report(read).into_owned()];
    }
    let mut tables = Vec::new();
    let formats = [Format::Aeat, Format::Lls, Format::Watermark, Format::A344];
    job.each_json(&formats, |job, json: Value| {
        let items = json["items"].as_array().into_iter().flatten().map(|item| &item["aeat"]);
        for table in
            [&json, &json["aeat"]].into_iter().chain(items).filter(|it| it["aea"].is_array())
        {
            tables.push(job.read_flat(table)?);
        }
        Ok(())
    });
    tables
}

/// The notifications of the input, as XML or as JSON.
pub(super) fn given_notifications(job: &mut Job<'_>) -> Vec<Osn> {
    let mut tables =
        Vec::from_iter(job.bytes.and_then(|xml| Osn::parse(xml).ok()).map(|read| job.report(read)));
    job.each_json(&[Format::Osn, Format::Lls], |job, json: Value| {
        for table in [&json, &json["osn"]].into_iter().filter(|it| it["keepScreenClear"].is_array())
        {
            tables.push(job.read(table)?);
        }
        Ok(())
    });
    tables
}

pub(super) fn notifications(job: &mut Job<'_>) -> anyhow::Result<()> {
    let mut tables = given_notifications(job);
    if tables.is_empty() {
        // A CAP alert stands for the crawl that the station burns in.
        let service = job.options.station.atsc3.gateway.live_media.as_ref();
        let bsid = service.and_then(|service| service.bsid.first().copied());
        let mut request = KeepScreenClear::new(bsid.unwrap_or(0));
        request.service_id = service.and_then(|service| service.service_id);
        job.each_alert(|_, _| {
            tables = vec![Osn::new([request.clone()])];
            Ok(())
        })?;
    }
    for table in tables {
        let xml = job.report(table.to_xml()?);
        job.emit(xml);
    }
    Ok(())
}
