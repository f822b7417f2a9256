//! The ATSC 3.0 on-screen message notification.

use alertwire::aeat::osn::{KeepScreenClear, Osn};
use serde_json::{Value, json};

use super::{Codec, Format, Layout};
use crate::encode::Job;
use crate::output::{Page, Printer, Show, count};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::XmlDocument("OnScreenMessageNotification"),
    decoder: || Box::new(decode),
    encode,
};

fn decode(xml: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    let read = Osn::parse(xml)?;
    printer.message(Format::Osn, &read.value, &read.findings);
    Ok(())
}

impl Show for Osn {
    fn json(&self) -> Value {
        json!(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(format_args!(
            "On-screen notification with {}",
            count(self.keep_screen_clear.len(), "request")
        ));
        for request in &self.keep_screen_clear {
            let services = request.service_id.map_or("every service".to_owned(), |first| {
                format!("services {first} to {}", first.saturating_add(request.service_id_range))
            });
            let label = if request.ksc_flag { "Keep clear" } else { "Release" };
            page.field(
                label,
                format_args!(
                    "{services} of stream {:?}, for {:#}",
                    request.bsid, request.notification_duration
                ),
            );
        }
    }

    fn label(&self) -> String {
        "on-screen notification".to_owned()
    }
}

/// The notifications of the input, as XML or as JSON.
pub(super) fn tables(job: &mut Job<'_>) -> Vec<Osn> {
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

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    let mut tables = tables(job);
    if tables.is_empty() {
        // A CAP alert stands for the crawl that the station burns in.
        let (bsid, service_id) = job.args.atsc3.service.unzip();
        let mut request = KeepScreenClear::new(bsid.unwrap_or(0));
        request.service_id = service_id;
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
