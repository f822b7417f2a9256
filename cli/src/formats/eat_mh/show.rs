use alertwire::cap::Document;
use alertwire::eat_mh::{
    AutomaticTuning, Encoding, Inflater, Message, Payload, Record, Section, Transfer,
};
use alertwire::{Finding, Level, Limits, Place};
use serde_json::{Value, json};

use crate::formats::Format;
use crate::formats::cap::Shown;
use crate::output::{Feature, Page, Printer, Show, count};

/// Prints the sections of one table.
pub(super) fn table(sections: &[Section<'_>], is_complete: bool, printer: &mut Printer<'_>) {
    let mut findings = Vec::new();
    sections.iter().for_each(|section| section.check(|finding| findings.push(finding)));
    findings
        .iter()
        .filter(|finding| finding.code() == "eat-mh.damaged")
        .for_each(|finding| printer.lost(finding));
    let expected = usize::from(sections[0].last_section_number()) + 1;
    if !is_complete && expected > 1 {
        let text = format!("only {} of the table's {expected} sections came", sections.len());
        findings.push(Finding::with_text(
            Level::Error,
            "eat-mh.incomplete",
            "last_section_number",
            text,
        ));
    }
    let messages: Vec<_> =
        sections.iter().flat_map(|section| section.messages().flatten()).collect();
    let payloads = messages.iter().filter_map(|message| Some((message.id(), message.payload()?)));
    // The table's alerts are held together, so together they get the room of one document.
    let mut room = Limits::DEFAULT.document_bytes;
    let within_room = |(id, payload)| {
        let bytes = decode(payload, room.min(Limits::DEFAULT.inflated_bytes));
        room = room.saturating_sub(bytes.as_ref().map_or(0, Vec::len));
        (id, bytes)
    };
    let bytes: Vec<_> = payloads.map(within_room).collect();
    let alerts = Alerts::read(&bytes, &mut findings, printer);
    printer.message(Format::EatMh, &Table { sections, is_complete, messages, alerts }, &findings);
}

pub(super) fn record(record: &Record<'_>, printer: &mut Printer<'_>) {
    let (bytes, mut findings) =
        ([(record.id, decode(record.payload(), Limits::DEFAULT.inflated_bytes))], Vec::new());
    let alerts = Alerts::read(&bytes, &mut findings, printer);
    printer.message(Format::EatDatagram, &ShownRecord { record, alerts }, &findings);
}

pub(super) fn decode(payload: Payload<'_>, limit: usize) -> Result<Vec<u8>, alertwire::Error> {
    payload.decode_growing(&mut Inflater::new(), &mut Vec::new(), limit).map(<[u8]>::to_vec)
}

/// The alert of each payload, or `None` where it could not be read.
struct Alerts<'a> {
    shown: Vec<Option<Shown<'a>>>,
    /// Where the findings of each start among those of the message.
    first_findings: Vec<usize>,
}

impl<'a> Alerts<'a> {
    fn read(
        payloads: &'a [(u32, Result<Vec<u8>, alertwire::Error>)],
        findings: &mut Vec<Finding>,
        printer: &mut Printer<'_>,
    ) -> Self {
        let mut first_findings = Vec::new();
        let read = |(id, bytes): &'a (u32, Result<Vec<u8>, _>)| {
            first_findings.push(findings.len());
            let document = bytes
                .as_ref()
                .map_err(alertwire::Error::to_string)
                .and_then(|xml| Document::parse(xml).map_err(|it| it.to_string()));
            match document {
                Ok(document) => {
                    let shown = Shown::new(document, printer);
                    findings.extend_from_slice(&shown.findings);
                    Some(shown)
                }
                Err(cause) => {
                    let at = Place::element(format!("message {id}"));
                    let finding =
                        Finding::with_text(Level::Error, "eat-mh.alert-unreadable", at, cause);
                    printer.lost(&finding);
                    findings.push(finding);
                    None
                }
            }
        };
        Self { shown: payloads.iter().map(read).collect(), first_findings }
    }

    fn iter(&self) -> impl Iterator<Item = &Shown<'a>> {
        self.shown.iter().flatten()
    }

    fn features(&self, languages: &[String]) -> Vec<Feature> {
        self.iter().flat_map(|alert| alert.features(languages)).collect()
    }

    fn documents(&self) -> Vec<&[u8]> {
        self.iter().flat_map(Show::documents).collect()
    }

    fn source_line(&self, index: usize, finding: &Finding) -> Option<(&str, usize)> {
        let alert = self.first_findings.partition_point(|&first| first <= index).checked_sub(1)?;
        self.shown[alert].as_ref()?.source_line(index, finding)
    }
}

struct Table<'a> {
    sections: &'a [Section<'a>],
    is_complete: bool,
    messages: Vec<Message<'a>>,
    alerts: Alerts<'a>,
}

impl Table<'_> {
    fn tuning(&self) -> Option<AutomaticTuning> {
        self.sections.iter().find_map(Section::automatic_tuning)
    }
}

impl Show for Table<'_> {
    fn json(&self) -> Value {
        let mut alerts = self.alerts.shown.iter();
        let entry = |message: &Message<'_>| {
            let mut json = json!({
                "id": message.id(), "nrt_service_id": message.nrt_service_id(), "ipv6": message.is_ipv6(),
                "transfer_type": message.transfer().code(), "encoding_type": message.encoding(),
            });
            match message.transfer() {
                Transfer::Inline(bytes) => {
                    json["cap"] = alerts.next().and_then(Option::as_ref).map(Show::json).into();
                    json["bytes"] = hex::encode(bytes).into();
                }
                Transfer::Datagram(to) => {
                    (json["address"], json["port"]) = (to.ip().to_string().into(), to.port().into())
                }
                _ => {}
            }
            json
        };
        let first = self.sections[0];
        json!({
            "ensemble_id": first.ensemble_id(), "version_number": first.version_number(), "complete": self.is_complete,
            "automatic_tuning": self.tuning(), "messages": self.messages.iter().map(entry).collect::<Vec<_>>(),
        })
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.alerts.iter().for_each(|alert| alert.describe(page));
        let is_empty = self.is_complete && self.messages.is_empty() && self.tuning().is_none();
        page.title(if is_empty {
            "No alerts: an empty EAT-MH table ends all earlier ones"
        } else {
            "EAT-MH table"
        });
        let tuning = self.tuning().map(|to| {
            format!(
                "channel {}, ensemble {}, service {:#06X}",
                to.channel_number, to.ensemble_id, to.service_id
            )
        });
        let (first, bytes) =
            (self.sections[0], self.sections.iter().map(|section| section.bytes().len()).sum());
        page.optional("Tune to", tuning)
            .field("Ensemble", first.ensemble_id())
            .field("Version", first.version_number())
            .field(
                "Size",
                format_args!(
                    "{} in {}",
                    count(bytes, "byte"),
                    count(self.sections.len(), "section")
                ),
            );
        for message in &self.messages {
            page.field("Message", describe_entry(message));
        }
    }

    fn label(&self) -> String {
        format!(
            "table of ensemble {}, version {}",
            self.sections[0].ensemble_id(),
            self.sections[0].version_number()
        )
    }

    fn features(&self, languages: &[String]) -> Vec<Feature> {
        self.alerts.features(languages)
    }

    fn documents(&self) -> Vec<&[u8]> {
        self.alerts.documents()
    }

    fn source_line(&self, index: usize, finding: &Finding) -> Option<(&str, usize)> {
        self.alerts.source_line(index, finding)
    }
}

fn describe_entry(message: &Message<'_>) -> String {
    let encoding = match message.encoding() {
        Encoding::PLAIN => "plain".to_owned(),
        Encoding::DEFLATE => "DEFLATE".to_owned(),
        Encoding(other) => format!("encoding {other}"),
    };
    let transfer = match message.transfer() {
        Transfer::Inline(bytes) => format!("inline, {}, {encoding}", count(bytes.len(), "byte")),
        Transfer::Datagram(address) => format!("by datagram to {address}, {encoding}"),
        Transfer::NrtOnly => "no alert, only files".to_owned(),
        other => format!("transfer type {}", other.code()),
    };
    match message.nrt_service_id() {
        0 => format!("{}: {transfer}", message.id()),
        service => format!("{}: {transfer}; files in NRT service {service:#06X}", message.id()),
    }
}

struct ShownRecord<'a> {
    record: &'a Record<'a>,
    alerts: Alerts<'a>,
}

impl Show for ShownRecord<'_> {
    fn json(&self) -> Value {
        json!({"id": self.record.id, "cap": self.alerts.iter().next().map(Show::json), "bytes": hex::encode(self.record.bytes)})
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.alerts.iter().for_each(|alert| alert.describe(page));
        page.title("Alert datagram").field(
            "Message",
            format_args!("{}: {}", self.record.id, count(self.record.bytes.len(), "byte")),
        );
    }

    fn label(&self) -> String {
        format!("datagram record {}", self.record.id)
    }

    fn features(&self, languages: &[String]) -> Vec<Feature> {
        self.alerts.features(languages)
    }

    fn documents(&self) -> Vec<&[u8]> {
        self.alerts.documents()
    }

    fn source_line(&self, index: usize, finding: &Finding) -> Option<(&str, usize)> {
        self.alerts.source_line(index, finding)
    }
}
