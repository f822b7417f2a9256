//! The EAS+ proposal's headers, each with the body that follows it.

use alertwire::Encode;
use alertwire::geo::Point;
use alertwire::same::plus::{Channel, Header, LatLon, Mode};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Codec, Format, Layout, same};
use crate::encode::{Job, ensure_test};
use crate::output::{Feature, Page, Printer, Properties, Show};

pub(super) const CODEC: Codec =
    Codec { layout: Layout::Text, decoder: || Box::new(decode), encode };

#[derive(Serialize, Deserialize)]
struct MessageJson {
    #[serde(flatten)]
    header: Header,
    #[serde(default)]
    body: String,
    #[serde(default)]
    polygon: Option<Vec<Point>>,
}

/// Each header of a text, with what follows it.
pub(crate) fn messages(bytes: &[u8]) -> anyhow::Result<Vec<Vec<u8>>> {
    let text = alertwire_xml::decode_text(bytes)?.text;
    let mut starts: Vec<_> = ["ZCZC-", "CZCZ-"]
        .iter()
        .flat_map(|marker| text.match_indices(marker))
        .map(|it| it.0)
        .collect();
    anyhow::ensure!(!starts.is_empty(), "has no header, which starts with ZCZC or CZCZ");
    starts.sort_unstable();
    starts.push(text.len());
    Ok(starts.windows(2).map(|ends| text.as_bytes()[ends[0]..ends[1]].to_vec()).collect())
}

fn decode(bytes: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    for message in messages(bytes)? {
        let (header, body) = match Header::split(&message, Channel::SevenBit) {
            Ok(parts) => parts,
            Err(error) => {
                printer.refuse(&error.into());
                continue;
            }
        };
        let mut findings = Vec::new();
        header.check(|finding| findings.push(finding));
        let polygon = LatLon::parse(body).ok().and_then(|shape| {
            shape.check(Mode::Open, |finding| findings.push(finding));
            Some(shape.points(Mode::Open)?.collect())
        });
        let body = String::from_utf8_lossy(body.trim_ascii()).into_owned();
        printer.message(Format::EasPlus, &MessageJson { header, body, polygon }, &findings);
    }
    Ok(())
}

impl Show for MessageJson {
    fn json(&self) -> Value {
        let mut json = json!(self);
        json["is_test"] = self.header.event.is_test().into();
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        let (header, event) = (&self.header, self.header.event);
        page.title(format_args!(
            "{}{}",
            if event.is_test() { "[TEST] " } else { "" },
            event.name().unwrap_or(event.as_str())
        ))
        .paragraph(&self.body)
        .list("Areas", header.areas().iter().flat_map(|area| area.locations()))
        .field("From", header.originator)
        .field("Language", format_args!("{:?}", header.language))
        .field("Receivers", format_args!("{:?}", header.category))
        .field("Severity", format_args!("{:?}", header.severity))
        .optional("Issued", header.issue_time)
        .optional("Lasts", header.lifetime)
        .field("Sender", header.sender());
    }

    fn label(&self) -> String {
        format!("{} header", self.header.event)
    }

    fn features(&self, _languages: &[String]) -> Vec<Feature> {
        let event = self.header.event;
        let properties = Properties::new(json!({"event": event, "is_test": event.is_test()}));
        self.polygon.iter().map(|ring| Feature::polygon(ring, &properties)).collect()
    }
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    let is_given = job.each_json(&[Format::EasPlus], |job, json: Value| {
        let MessageJson { header, body, .. } = job.read_flat(&json)?;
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
    if is_given { Ok(()) } else { same::headers(job) }
}
