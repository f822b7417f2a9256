//! The EAS+ proposal's headers, each with the body that follows it.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::form::Form;
use crate::geo::Point;
use crate::same::plus::{Channel, Header, LatLon, Mode};
use crate::show::{Feature, Page, Properties};
use crate::{Error, WithFindings};

/// An EAS+ header and its body.
#[derive(Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EasPlusMessage {
    /// The header.
    #[serde(flatten)]
    pub header: Header,
    /// The text that follows it.
    #[serde(default)]
    pub body: String,
    /// The polygon that the body starts with.
    #[serde(default)]
    pub polygon: Option<Vec<Point>>,
}

impl EasPlusMessage {
    pub(crate) fn read(bytes: &[u8]) -> Result<WithFindings<Self>, Error> {
        let (header, body) = Header::split(bytes, Channel::SevenBit)?;
        let mut findings = Vec::new();
        header.check(|finding| findings.push(finding));
        let polygon = LatLon::parse(body).ok().and_then(|shape| {
            shape.check(Mode::Open, |finding| findings.push(finding));
            Some(shape.points(Mode::Open)?.collect())
        });
        let body = String::from_utf8_lossy(body.trim_ascii()).into_owned();
        Ok(WithFindings { value: Self { header, body, polygon }, findings })
    }
}

impl Form for EasPlusMessage {
    fn json(&self) -> impl Serialize {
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

    fn features(&self, _languages: &[String], take: &mut dyn FnMut(Feature)) {
        let event = self.header.event;
        let properties = Properties::new(json!({"event": event, "is_test": event.is_test()}));
        self.polygon.iter().for_each(|ring| take(Feature::polygon(ring, &properties)));
    }
}
