//! Mobile DTV alert tables, and the alerts in their datagrams.

use std::borrow::Cow;
use std::net::IpAddr;

use serde::Serialize;

use super::cap::AlertJson;
use super::form::{Form, Review};
use crate::cap::{Document, Profile};
use crate::eat_mh::{
    AutomaticTuning, Encoding, Inflater, Message, Payload, Record, Section, Transfer,
};
use crate::show::{Feature, Page, count};
use crate::{Error, Finding, Level, Limits, Place};

const UNREADABLE: &str = "eat-mh.alert-unreadable";

/// An alert, or the finding that says why it could not be read.
type Carried<'a> = Result<Document<'a>, Box<Finding>>;

/// A Mobile DTV alert table.
#[derive(Debug)]
#[non_exhaustive]
pub struct EatTable<'a> {
    /// Its sections in order, of which there is at least one.
    pub sections: &'a [Section<'a>],
    /// Whether every section came.
    pub is_complete: bool,
    /// The alert of each inline entry, or the finding that says why it could not be read.
    pub alerts: Vec<Carried<'a>>,
}

/// One alert of a Mobile DTV datagram.
#[derive(Debug)]
#[non_exhaustive]
pub struct EatRecord<'a> {
    /// The record as it was sent.
    pub record: Record<'a>,
    /// Its alert, or the finding that says why it could not be read.
    pub alert: Carried<'a>,
}

pub(crate) fn inflate(payload: Payload<'_>, limit: usize) -> Result<Vec<u8>, Error> {
    payload.decode_growing(&mut Inflater::new(), &mut Vec::new(), limit).map(<[u8]>::to_vec)
}

/// Reads what [`inflate`] gave for the message `id`, one of `count` that are held together.
pub(crate) fn read_alert(id: u32, xml: &Result<Vec<u8>, Error>, count: usize) -> Carried<'_> {
    let mut limits = Limits::DEFAULT;
    limits.typed_bytes = limits.typed_bytes.min((4 << 20) / count);
    limits.findings = (limits.findings / count).max(16);
    let xml = xml.as_ref().map_err(Error::to_string);
    xml.and_then(|xml| Document::parse_with(xml, &limits).map_err(|error| error.to_string()))
        .map_err(|cause| {
            Box::new(Finding::with_text(
                Level::Error,
                UNREADABLE,
                Place::element(format!("message {id}")),
                cause,
            ))
        })
}

fn review_alert<'s>(alert: &'s Carried<'s>, profile: Option<Profile>, review: &mut Review<'s>) {
    match alert {
        Ok(document) => document.review(profile, review),
        Err(finding) => review.findings.push(Finding::clone(finding)),
    }
}

impl<'a> EatTable<'a> {
    /// The entries that could be read.
    pub fn messages(&self) -> impl Iterator<Item = Message<'a>> {
        self.sections.iter().flat_map(|section| section.messages().flatten())
    }

    /// The service that receivers are told to tune to.
    pub fn tuning(&self) -> Option<AutomaticTuning> {
        self.sections.iter().find_map(Section::automatic_tuning)
    }
}

#[derive(Serialize)]
struct TableJson<'a> {
    ensemble_id: u8,
    version_number: u8,
    complete: bool,
    automatic_tuning: Option<AutomaticTuning>,
    messages: Vec<EntryJson<'a>>,
}

#[derive(Serialize)]
struct EntryJson<'a> {
    id: u32,
    nrt_service_id: u16,
    ipv6: bool,
    transfer_type: u8,
    encoding_type: Encoding,
    #[serde(flatten)]
    inline: Option<InlineJson<'a>>,
    #[serde(flatten)]
    datagram: Option<AddressJson>,
}

#[derive(Serialize)]
struct InlineJson<'a> {
    cap: Option<AlertJson<'a>>,
    #[serde(serialize_with = "hex::serialize")]
    bytes: &'a [u8],
}

#[derive(Serialize)]
struct AddressJson {
    address: IpAddr,
    port: u16,
}

#[derive(Serialize)]
struct RecordJson<'a> {
    id: u32,
    #[serde(flatten)]
    inline: InlineJson<'a>,
}

impl Form for EatTable<'_> {
    fn json(&self) -> impl Serialize {
        let mut alerts = self.alerts.iter().map(|alert| alert.as_ref().ok().map(AlertJson::from));
        let entries = self.messages().map(|message| {
            let (inline, datagram) = match message.transfer() {
                Transfer::Inline(bytes) => {
                    (Some(InlineJson { cap: alerts.next().flatten(), bytes }), None)
                }
                Transfer::Datagram(to) => {
                    (None, Some(AddressJson { address: to.ip(), port: to.port() }))
                }
                _ => (None, None),
            };
            EntryJson {
                id: message.id(),
                nrt_service_id: message.nrt_service_id(),
                ipv6: message.is_ipv6(),
                transfer_type: message.transfer().code(),
                encoding_type: message.encoding(),
                inline,
                datagram,
            }
        });
        TableJson {
            ensemble_id: self.sections[0].ensemble_id(),
            version_number: self.sections[0].version_number(),
            complete: self.is_complete,
            automatic_tuning: self.tuning(),
            messages: entries.collect(),
        }
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.alerts.iter().flatten().for_each(|alert| alert.describe(page));
        let is_empty =
            self.is_complete && self.messages().next().is_none() && self.tuning().is_none();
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
        for message in self.messages() {
            page.field("Message", describe_entry(&message));
        }
    }

    fn label(&self) -> String {
        format!(
            "table of ensemble {}, version {}",
            self.sections[0].ensemble_id(),
            self.sections[0].version_number()
        )
    }

    fn features(&self, languages: &[String], take: &mut dyn FnMut(Feature)) {
        self.alerts.iter().flatten().for_each(|alert| alert.features(languages, take));
    }

    fn documents(&self) -> Vec<Cow<'_, [u8]>> {
        self.alerts.iter().flatten().flat_map(Form::documents).collect()
    }

    fn review<'s>(&'s self, profile: Option<Profile>, review: &mut Review<'s>) {
        self.alerts.iter().for_each(|alert| review_alert(alert, profile, review));
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        matches!(finding.code(), "eat-mh.damaged" | UNREADABLE)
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

impl Form for EatRecord<'_> {
    fn json(&self) -> impl Serialize {
        let cap = self.alert.as_ref().ok().map(AlertJson::from);
        RecordJson { id: self.record.id, inline: InlineJson { cap, bytes: self.record.bytes } }
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.alert.iter().for_each(|alert| alert.describe(page));
        page.title("Alert datagram").field(
            "Message",
            format_args!("{}: {}", self.record.id, count(self.record.bytes.len(), "byte")),
        );
    }

    fn label(&self) -> String {
        format!("datagram record {}", self.record.id)
    }

    fn features(&self, languages: &[String], take: &mut dyn FnMut(Feature)) {
        self.alert.iter().for_each(|alert| alert.features(languages, take));
    }

    fn documents(&self) -> Vec<Cow<'_, [u8]>> {
        self.alert.iter().flat_map(Form::documents).collect()
    }

    fn review<'s>(&'s self, profile: Option<Profile>, review: &mut Review<'s>) {
        review_alert(&self.alert, profile, review);
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        finding.code() == UNREADABLE
    }
}
