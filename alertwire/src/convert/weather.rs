//! The alerts of the US National Weather Service's web API, as CAP.
//!
//! Its GeoJSON has CAP's fields under `properties`, and its JSON-LD has them under `@graph`.
//! Provisional: the keys are known from its answers, not from a standard.

mod geometry;

use alertwire_xml::{DateTime, Error, ErrorKind, Writer, excerpt};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use crate::json_text::ensure_affordable;
use crate::{Finding, Level, WithFindings};

pub(crate) const MORE_PAGES: &str = "weather.more-pages";

/// Enough for an alert with some 20,000 points.
const TREE_LIMIT: usize = 4 << 20;
/// One small value becomes a whole element of CAP. This is enough for every county and zone.
const PAIRS_LIMIT: usize = 768 << 10;

/// What CAP requires, and what the service means when it leaves that out.
const USUAL: [(&str, &str); 6] = [
    ("sender", "w-nws.webmaster@noaa.gov"),
    ("category", "Met"),
    ("urgency", "Unknown"),
    ("severity", "Unknown"),
    ("certainty", "Unknown"),
    ("areaDesc", "Not given"),
];

/// Whether JSON, of which this may be only the start, is the service's alerts.
pub fn is_alert_json(json: &str) -> bool {
    let has = |word: &str| json.contains(word);
    has("\"wx:Alert\"")
        || has("\"https://api.weather.gov/alerts/") && has("\"Feature\"")
        || has("\"messageType\"") && has("\"sent\"") && has("\"event\"")
        || has("api.weather.gov") && has("\"title\"") && (has("\"features\"") || has("\"@graph\""))
}

/// One answer of the API: an alert, or a list of them.
///
/// ```
/// use alertwire::cap::Document;
/// use alertwire::convert::weather::Page;
///
/// let json = r#"{"type": "Feature", "geometry": null, "properties": {"id": "sample-1", "status": "Test",
///     "sent": "2031-03-04T12:00:00+00:00", "messageType": "Alert", "event": "Fictitious Warning"}}"#;
/// let xml = Page::parse(json)?.alerts().next().unwrap()?.value;
/// assert_eq!(Document::parse(xml.as_bytes())?.alert().infos[0].event, "Fictitious Warning");
/// # Ok::<(), alertwire::cap::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Page<'a> {
    json: &'a str,
    list: Option<Vec<&'a RawValue>>,
    has_more: bool,
}

#[derive(Deserialize)]
struct Envelope<'a> {
    #[serde(borrow, alias = "@graph")]
    features: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    pagination: Option<&'a RawValue>,
}

impl<'a> Page<'a> {
    /// Reads an answer. Its alerts are read one at a time, as they are asked for.
    pub fn parse(json: &'a str) -> Result<Self, Error> {
        let Envelope { features, pagination } = serde_json::from_str(json).map_err(invalid)?;
        let has_more = pagination
            .is_some_and(|pages| pages.get().contains("\"next\"") && pages.get().contains("://"));
        Ok(Self { json, list: features, has_more })
    }

    /// Each alert as a CAP 1.2 document. The findings say what had to be filled in or left out.
    pub fn alerts(&self) -> impl ExactSizeIterator<Item = Result<WithFindings<String>, Error>> {
        let mut room = PAIRS_LIMIT + 5 * self.json.len();
        (0..self.list.as_ref().map_or(1, Vec::len)).map(move |index| {
            let json = self.list.as_ref().map_or(self.json, |list| list[index].get());
            ensure_affordable(json, TREE_LIMIT)?;
            alert(&serde_json::from_str(json).map_err(invalid)?, &mut room)
        })
    }

    /// A note, if the list goes on in another answer.
    pub fn remainder(&self) -> Option<Finding> {
        let text = "this is one page of a longer list; the rest is at pagination.next";
        self.has_more.then(|| Finding::new(Level::Note, MORE_PAGES, "", text))
    }
}

fn invalid(error: serde_json::Error) -> Error {
    Error::new(ErrorKind::Malformed, "", format!("is not valid JSON: {error}"))
}

/// `room` is how much more XML the page's codes and parameters may come to.
fn alert(feature: &Value, room: &mut usize) -> Result<WithFindings<String>, Error> {
    let fields = feature.get("properties").unwrap_or(feature);
    if let Some(key) =
        ["id", "status", "messageType"].into_iter().find(|key| !fields[key].is_string())
    {
        let text = format!("is not an alert of the US weather service: it has no {key}");
        return Err(Error::new(ErrorKind::WrongDocument, "", text));
    }
    let mut cap = CapWriter { fields, xml: Writer::new(), filled: Vec::new(), room };
    cap.xml.open("alert").attribute("xmlns", "urn:oasis:names:tc:emergency:cap:1.2")?;
    cap.alert_fields()?;
    cap.xml.open("info");
    cap.info_fields()?;
    cap.xml.open("area");
    let mut findings = Vec::from_iter(cap.area(&feature["geometry"])?);
    if !cap.filled.is_empty() {
        let (name, keys) =
            (excerpt(fields["id"].as_str().unwrap_or_default()), cap.filled.join(", "));
        let text =
            format!("alert {name} has no {keys}, which CAP requires; the usual values were put in");
        findings.push(Finding::with_text(Level::Warning, "weather.filled", "", text));
    }
    Ok(WithFindings { value: cap.xml.finish(), findings })
}

/// It passes on the alert's own faults, for the reader of CAP to report.
struct CapWriter<'a> {
    fields: &'a Value,
    xml: Writer,
    filled: Vec<&'static str>,
    room: &'a mut usize,
}

impl CapWriter<'_> {
    fn alert_fields(&mut self) -> Result<(), Error> {
        self.xml.leaves("identifier", texts(&self.fields["id"]))?;
        self.copy(&["sender"])?;
        self.xml.leaves("sent", time(&self.fields["sent"]))?;
        self.copy(&["status"])?;
        self.xml.leaves("msgType", texts(&self.fields["messageType"]))?;
        // All that the API lists is public, and its older answers do not say so.
        self.xml
            .leaf("scope", texts(&self.fields["scope"]).next().as_deref().unwrap_or("Public"))?;
        self.copy(&["code", "note"])?;
        let triple = |earlier: &Value| {
            let sender = texts(&earlier["sender"]).next().unwrap_or_else(|| USUAL[0].1.to_owned());
            Some(format!(
                "{sender},{},{}",
                texts(&earlier["identifier"]).next()?,
                time(&earlier["sent"]).unwrap_or_default()
            ))
        };
        let references: Vec<_> =
            self.fields["references"].as_array().into_iter().flatten().filter_map(triple).collect();
        self.xml.leaves("references", (!references.is_empty()).then(|| references.join(" ")))
    }

    fn info_fields(&mut self) -> Result<(), Error> {
        self.copy(&["language", "category", "event"])?;
        self.xml.leaves("responseType", texts(&self.fields["response"]))?;
        self.copy(&["urgency", "severity", "certainty"])?;
        self.pairs("eventCode", &self.fields["eventCode"])?;
        for name in ["effective", "onset", "expires"] {
            self.xml.leaves(name, time(&self.fields[name]))?;
        }
        self.copy(&["senderName", "headline", "description", "instruction", "web"])?;
        self.pairs("parameter", &self.fields["parameters"])?;
        match time(&self.fields["ends"]) {
            Some(end) if self.fields["parameters"]["eventEndingTime"].is_null() => {
                self.pair("parameter", "eventEndingTime", &end)
            }
            _ => Ok(()),
        }
    }

    fn area(&mut self, geometry: &Value) -> Result<Option<Finding>, Error> {
        self.copy(&["areaDesc"])?;
        let outline = geometry::outline(geometry);
        self.xml.leaves("polygon", &outline.value)?;
        self.pairs("geocode", &self.fields["geocode"])?;
        Ok(outline.findings.into_iter().next())
    }

    /// For the fields that have the same name in both.
    fn copy(&mut self, names: &[&'static str]) -> Result<(), Error> {
        for &name in names {
            let mut given = texts(&self.fields[name]).peekable();
            let usual =
                USUAL.iter().find(|&&(key, _)| key == name).filter(|_| given.peek().is_none());
            self.filled.extend(usual.map(|_| name));
            self.xml.leaves(name, given.chain(usual.map(|&(_, value)| value.to_owned())))?;
        }
        Ok(())
    }

    /// An object with a list of values under each name.
    fn pairs(&mut self, element: &'static str, object: &Value) -> Result<(), Error> {
        for (name, values) in object.as_object().into_iter().flatten() {
            // It is written again for each value.
            let name: String = name.chars().take(100).collect();
            texts(values).try_for_each(|value| self.pair(element, &holdable(&name), &value))?;
        }
        Ok(())
    }

    fn pair(&mut self, element: &'static str, name: &str, value: &str) -> Result<(), Error> {
        const MARKUP_LEN: usize = 80;
        *self.room = self.room.checked_sub(MARKUP_LEN + name.len()).ok_or_else(|| {
            Error::new(
                ErrorKind::Limit,
                "",
                format!(
                    "has so many codes and parameters that it exceeds their limit of {PAIRS_LIMIT}"
                ),
            )
        })?;
        self.xml.open(element).leaf("valueName", name)?;
        self.xml.leaf("value", value)?;
        self.xml.close();
        Ok(())
    }
}

/// A value, or each in a list, as text.
fn texts(value: &Value) -> impl Iterator<Item = String> {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().filter_map(|value| {
        match value {
            Value::String(text) => Some(holdable(text)),
            Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
            _ => None,
        }
    })
}

/// With a space for each character that XML cannot hold.
fn holdable(text: &str) -> String {
    text.replace(|letter| !alertwire_xml::is_allowed(letter), " ")
}

/// In CAP's form if it can be read, and else as it is.
fn time(value: &Value) -> Option<String> {
    let text = texts(value).next()?;
    Some(text.parse::<DateTime>().map_or(text, |time| time.whole_seconds().to_string()))
}
