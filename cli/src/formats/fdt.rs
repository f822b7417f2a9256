//! The Mobile DTV file delivery table.

use alertwire::convert::mobile;
use alertwire::eat_mh::fdt::Fdt;
use serde_json::{Value, json};

use super::{Codec, Format, Layout};
use crate::encode::Job;
use crate::output::{Page, Printer, Show, count, yes_no};

pub(super) const CODEC: Codec =
    Codec { layout: Layout::XmlDocument("FDT-Instance"), decoder: || Box::new(decode), encode };

fn decode(xml: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    let read = Fdt::parse(xml)?;
    printer.message(Format::Fdt, &read.value, &read.findings);
    Ok(())
}

impl Show for Fdt<'_> {
    fn json(&self) -> Value {
        json!(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(format_args!("File delivery table with {}", self.label()))
            .optional(
                "Expires",
                self.expires.map(|seconds| {
                    format!("{} (NTP {seconds})", alertwire::eat_mh::ntp_time(seconds))
                }),
            )
            .optional("Complete", self.complete.map(yes_no));
        for file in &self.files {
            let kind = file
                .properties
                .content_type
                .as_ref()
                .or(self.defaults.content_type.as_ref())
                .map(ToString::to_string);
            let size =
                file.content_length.or(file.transfer_length).map(|size| format!("{size} bytes"));
            page.list(
                format_args!("Object {}", file.toi),
                [file.content_location.to_string()].into_iter().chain(kind).chain(size),
            );
        }
    }

    fn label(&self) -> String {
        count(self.files.len(), "file")
    }
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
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
