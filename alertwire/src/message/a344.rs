//! ATSC 3.0 messages between a receiver and a broadcaster application.

use std::borrow::Cow;

use serde::Serialize;
use serde_json::Value;

use super::form::{Form, Review};
use crate::aeat::Aeat;
use crate::aeat::a344::{AlertingType, Generation, Item, Message};
use crate::cap::Profile;
use crate::show::{Feature, Page};
use crate::{Finding, Level, Timestamp, WithFindings};

/// An ATSC 3.0 message to or from a broadcaster application.
#[derive(Debug)]
#[non_exhaustive]
pub struct ApplicationMessage<'a> {
    /// The message.
    pub message: &'a Message,
    /// For each of its items, the table that it holds.
    pub tables: Vec<Option<Aeat<'a>>>,
    rpc: &'a Value,
}

/// The XML of an item that holds an emergency information table itself.
pub(crate) fn inline_table<'a>(message: &Message, item: &'a Item) -> Option<&'a [u8]> {
    let is_table =
        message.generation == Generation::Inline && item.alerting_type == AlertingType::Aeat;
    is_table.then_some(item.content.as_bytes())
}

impl<'a> ApplicationMessage<'a> {
    pub(crate) fn read(rpc: &'a Value, message: &'a Message) -> WithFindings<Self> {
        let mut findings = Vec::new();
        let table = |item| match Aeat::parse(inline_table(message, item)?) {
            Ok(read) => {
                findings.extend(read.findings);
                Some(read.value)
            }
            Err(error) => {
                let cause = error.to_string();
                findings.push(Finding::with_text(
                    Level::Error,
                    "a344.fragment",
                    "alertingFragment",
                    cause,
                ));
                None
            }
        };
        let tables = message.items.iter().map(table).collect();
        WithFindings { value: Self { message, tables, rpc }, findings }
    }
}

#[derive(Serialize)]
struct MessageJson<'a> {
    generation: u16,
    kind: String,
    types: &'a [AlertingType],
    items: Vec<ItemJson<'a>>,
    rpc: &'a Value,
}

#[derive(Serialize)]
struct ItemJson<'a> {
    r#type: &'a AlertingType,
    content: &'a str,
    receive_time: Option<Timestamp>,
    filtered: &'a [String],
    aeat: Option<&'a Aeat<'a>>,
}

impl Form for ApplicationMessage<'_> {
    fn json(&self) -> impl Serialize {
        let items = self.message.items.iter().zip(&self.tables).map(|(item, table)| ItemJson {
            r#type: &item.alerting_type,
            content: &item.content,
            receive_time: item.receive_time,
            filtered: &item.filtered,
            aeat: table.as_ref(),
        });
        MessageJson {
            generation: if self.message.generation == Generation::ByUrl { 2017 } else { 2019 },
            kind: self.label(),
            types: &self.message.types,
            items: items.collect(),
            rpc: self.rpc,
        }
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

    fn features(&self, languages: &[String], take: &mut dyn FnMut(Feature)) {
        self.tables.iter().flatten().for_each(|table| table.features(languages, take));
    }

    fn documents(&self) -> Vec<Cow<'_, [u8]>> {
        let is_inline = self.message.generation == Generation::Inline;
        let inline = self.message.items.iter().filter(|_| is_inline);
        inline.map(|item| item.content.as_bytes().into()).collect()
    }

    fn review<'s>(&'s self, profile: Option<Profile>, review: &mut Review<'s>) {
        self.tables.iter().flatten().for_each(|table| table.review(profile, review));
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        finding.code() == "a344.fragment" || Aeat::is_loss(finding)
    }
}
