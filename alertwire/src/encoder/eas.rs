//! EAS and EAS+ headers.

use anyhow::Context;
use serde_json::Value;

use super::job::Job;
use super::json::ensure_test;
use super::station;
use crate::Encode;
use crate::format::Format;
use crate::message::EasPlusMessage;
use crate::same::plus::LatLon;
use crate::same::{Header, HeaderBuf};

/// Emits the headers that the input gives, each in its strict form, or else converts its CAP alerts.
pub(super) fn headers(job: &mut Job<'_>) -> anyhow::Result<()> {
    let given = job.given_headers()?;
    if given.is_empty() {
        return station::emit_alerts(job);
    }
    for header in given.iter().map(HeaderBuf::as_header) {
        let (lifetime, time) = header
            .lifetime()
            .zip(header.issue_time())
            .context("the header's times cannot be read")?;
        let (locations, sender): (Vec<_>, _) = (header.locations().collect(), header.sender());
        let strict = Header::builder(
            header.originator(),
            header.event(),
            &locations,
            lifetime,
            time,
            sender,
        );
        job.emit(job.options.header_lines(strict.build()?.to_string().as_bytes(), None));
    }
    Ok(())
}

pub(super) fn plus_messages(job: &mut Job<'_>) -> anyhow::Result<()> {
    let is_given = job.each_json(&[Format::EasPlus], |job, json: Value| {
        let EasPlusMessage { header, body, .. } = job.read_flat(&json)?;
        ensure_test(json["is_test"].as_bool(), header.event.is_test(), "event")?;
        // A blank line ends a polygon, and decoding has trimmed that.
        let is_polygon = !body.is_empty() && LatLon::text_after(body.as_bytes()).is_empty();
        let end: &[u8] = if is_polygon && body.ends_with(|last: char| last.is_ascii_digit()) {
            b"\r\n\r\n\n"
        } else {
            b"\n"
        };
        job.emit([&header.encode_to_vec()?, body.as_bytes(), end].concat());
        Ok(())
    });
    // An ordinary header is one of EAS+ too.
    if is_given { Ok(()) } else { headers(job) }
}
