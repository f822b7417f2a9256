//! ATSC 3.0 messages between a receiver and a broadcaster application.

use alertwire::aeat::Aeat;
use alertwire::aeat::a344::{AlertingType, Generation, Item, Message};
use alertwire::transmitter::Output;
use alertwire::{Finding, Level};
use serde_json::{Value, json};

use super::{Codec, Format, Layout, aeat, osn};
use crate::encode::Job;
use crate::output::{Feature, Page, Printer, Show};

pub(super) const CODEC: Codec =
    Codec { layout: Layout::JsonStream, decoder: || Box::new(decode), encode };

struct Shown<'a> {
    rpc: &'a Value,
    message: &'a Message,
    /// For each item, the table that it holds.
    tables: Vec<Option<Aeat<'a>>>,
}

fn decode(bytes: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    let rpc: Value = serde_json::from_slice(bytes)?;
    print(&rpc, &Message::parse(&rpc.to_string())?, printer);
    Ok(())
}

fn print(rpc: &Value, message: &Message, printer: &mut Printer<'_>) {
    let (mut tables, mut findings) = (Vec::new(), Vec::new());
    for item in &message.items {
        let is_table =
            message.generation == Generation::Inline && item.alerting_type == AlertingType::Aeat;
        tables.push(match is_table.then(|| aeat::read(item.content.as_bytes(), printer)) {
            Some(Ok(read)) => {
                findings.extend(read.findings);
                Some(read.value)
            }
            Some(Err(error)) => {
                findings.push(Finding::with_text(
                    Level::Error,
                    "a344.fragment",
                    "alertingFragment",
                    error.to_string(),
                ));
                None
            }
            None => None,
        });
    }
    printer.message(Format::A344, &Shown { rpc, message, tables }, &findings);
}

impl Show for Shown<'_> {
    fn json(&self) -> Value {
        let item = |(item, aeat): (&Item, _)| json!({"type": item.alerting_type, "content": item.content, "receive_time": item.receive_time, "filtered": item.filtered, "aeat": aeat});
        json!({
            "generation": if self.message.generation == Generation::ByUrl { 2017 } else { 2019 },
            "kind": self.label(), "types": self.message.types,
            "items": self.message.items.iter().zip(&self.tables).map(item).collect::<Value>(),
            "rpc": self.rpc,
        })
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.tables.iter().flatten().for_each(|table| table.describe(page));
        page.title(format_args!("Application message: {}", self.label()))
            .optional("Id", self.message.id.as_ref())
            .list("Tables", &self.message.types);
        for (item, table) in self.message.items.iter().zip(&self.tables) {
            page.optional(&item.alerting_type, table.is_none().then_some(&item.content))
                .optional("Received", item.receive_time)
                .list("Filtered", &item.filtered);
        }
    }

    fn label(&self) -> String {
        format!("{:?}", self.message.kind).to_lowercase()
    }

    fn features(&self, languages: &[String]) -> Vec<Feature> {
        self.tables.iter().flatten().flat_map(|table| table.features(languages)).collect()
    }

    fn documents(&self) -> Vec<&[u8]> {
        let inline =
            self.message.items.iter().filter(|_| self.message.generation == Generation::Inline);
        inline.map(|item| item.content.as_bytes()).collect()
    }
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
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
        for xml in
            super::station::convert_alerts(job, Output::Aeat)?.into_iter().flat_map(|it| it.units)
        {
            items.push(Item::new(AlertingType::Aeat, String::from_utf8(xml)?));
        }
        for table in osn::tables(job) {
            let mut item = Item::new(AlertingType::Osn, job.report(table.to_xml()?));
            item.receive_time = Some(job.args.now());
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
