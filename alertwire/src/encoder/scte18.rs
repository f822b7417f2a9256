//! Cable alert sections.

use serde_json::Value;

use super::job::Job;
use super::json::ensure_test;
use super::station;
use crate::Encode;
use crate::format::Format;
use crate::scte18::{Section, SectionBuf};

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Scte18], |job, json: Value| {
        let bytes = job.read_flat::<SectionBuf>(&json)?.encode_to_vec()?;
        ensure_test(json["is_test"].as_bool(), Section::parse(&bytes)?.is_test(), "priority")?;
        job.emit(bytes);
        Ok(())
    });
    station::emit_alerts(job)
}
