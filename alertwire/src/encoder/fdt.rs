//! The Mobile DTV file delivery table.

use serde_json::Value;

use super::job::Job;
use crate::convert::mobile;
use crate::eat_mh::fdt::Fdt;
use crate::format::Format;

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    let mut tables: Vec<Fdt<'_>> = Vec::new();
    job.each_json(&[Format::Fdt], |job, json: Value| {
        job.read_flat(&json).map(|it| tables.push(it))
    });
    tables.extend(job.bytes.and_then(|xml| Fdt::parse(xml).ok()).map(|read| job.report(read)));
    if tables.is_empty() {
        job.each_alert(|job, document| {
            tables.push(job.report(mobile::file_table(document.alert())?));
            Ok(())
        })?;
    }
    for table in tables {
        let xml = job.report(table.to_xml()?);
        job.emit(xml);
    }
    Ok(())
}
