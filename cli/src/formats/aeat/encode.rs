use std::path::PathBuf;

use alertwire::aeat::{Aeat, LiveMedia};
use alertwire::convert::atsc3::{DefaultPolicy, Gateway};
use clap::Args;
use serde_json::Value;

use crate::args::number;
use crate::encode::Job;
use crate::formats::Format;

#[derive(Debug, Args)]
pub(crate) struct Atsc3Options {
    /// The station that issues the message
    #[arg(long, value_name = "NAME", default_value = "alertwire")]
    issuer: String,
    /// The service to tune to; without one, no message wakes a receiver
    #[arg(long, value_name = "BSID,SERVICE", value_parser = service)]
    pub(in crate::formats) service: Option<(u16, u16)>,
    /// Send tests and exercises, marked as tests
    #[arg(long)]
    send_tests: bool,
    /// Send a Cancel that has a text as an update, so that viewers can read why
    #[arg(long)]
    cancel_as_update: bool,
    /// The datagram's group
    #[arg(long, value_name = "ID", default_value = "0", value_parser = number::<u8>)]
    pub(in crate::formats) group: u8,
    /// The datagram's version [default: from the content]
    #[arg(long, value_name = "N", value_parser = number::<u8>)]
    pub(in crate::formats) lls_version: Option<u8>,
    /// Write a signed datagram, with the signature in FILE if one is given
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    pub(in crate::formats) signed: Option<Option<PathBuf>>,
    /// Write watermark frames of 60 bytes, not 30
    #[arg(long)]
    pub(in crate::formats) double_rate: bool,
}

fn service(text: &str) -> Result<(u16, u16), String> {
    let (bsid, service) = text.split_once(',').ok_or("expected two numbers, such as 47,3")?;
    Ok((number(bsid)?, number(service)?))
}

/// The tables of the input: as XML, as JSON, or one made of its CAP alerts.
pub(in crate::formats) fn tables(job: &mut Job<'_>) -> anyhow::Result<Vec<Aeat<'static>>> {
    if let Some(read) = job.bytes.and_then(|xml| Aeat::parse(xml).ok()) {
        return Ok(vec![job.report(read).into_owned()]);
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

    let options = &job.args.atsc3;
    let mut gateway = Gateway::new(&options.issuer);
    gateway.live_media = options.service.map(|(bsid, service)| LiveMedia::new(bsid, service));
    let mut policy = DefaultPolicy::default();
    (policy.send_tests, policy.cancel_as_update) = (options.send_tests, options.cancel_as_update);
    let mut messages = Vec::new();
    job.each_alert(|job, document| {
        messages.extend(job.report(gateway.convert(document.alert(), &policy)?));
        Ok(())
    })?;
    tables.extend((!messages.is_empty()).then(|| Aeat::new(messages)));
    Ok(tables)
}
