//! ATSC 3.0 messages to a broadcaster application.

use serde_json::Value;

use super::job::Job;
use super::{aeat, station};
use crate::aeat::a344::{AlertingType, Generation, Item, Message};
use crate::format::Format;
use crate::transmitter::Output;

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    let mut messages = Vec::new();
    let is_given = job.each_json(&[Format::A344], |_, json: Value| {
        messages.push(Message::parse(&json.get("rpc").unwrap_or(&json).to_string())?);
        Ok(())
    });
    if !is_given {
        let mut items = Vec::new();
        for table in aeat::given_tables(job) {
            items.push(Item::new(AlertingType::Aeat, job.report(table.to_xml()?)));
        }
        for xml in station::convert_alerts(job, Output::Aeat)?.into_iter().flat_map(|it| it.units) {
            items.push(Item::new(AlertingType::Aeat, String::from_utf8(xml)?));
        }
        for table in aeat::given_notifications(job) {
            let mut item = Item::new(AlertingType::Osn, job.report(table.to_xml()?));
            item.receive_time = Some(job.options.now);
            items.push(item);
        }
        messages
            .extend((!items.is_empty()).then(|| Message::notification(Generation::Inline, items)));
    }
    messages
        .iter()
        .try_for_each(|it| it.to_json().map(|json| job.emit(json + "\n")))
        .map_err(Into::into)
}
