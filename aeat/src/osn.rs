//! The on-screen message notification (A/331 §6.6): draw nothing over the picture, as while the
//! station burns in a crawl.
//!
//! ```
//! use alertwire_aeat::osn::{Osn, Screen};
//!
//! let xml = br#"<OnScreenMessageNotification><KeepScreenClear bsid="3" version="0"/></OnScreenMessageNotification>"#;
//! let mut screen = Screen::default();
//! screen.receive(0, &Osn::parse(xml)?.value, "2031-03-04T12:00:00Z".parse()?);
//! let until = screen.clear_until(3, 1, "2031-03-04T12:00:30Z".parse()?);
//! assert_eq!(until, Some("2031-03-04T12:01:00Z".parse()?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use alertwire_base::internal::after;
use alertwire_base::{Level, Limits, SignedDuration, Timestamp, WithFindings};
use alertwire_xml::{Attribute, Error, Reader, Source, Writer};
use jiff::Span;

use crate::values::Tag;

/// The schema's namespace, which is the one written.
pub const NAMESPACE: &str = "tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/OSMN/1.0/";

const PROSE_NAMESPACE: &str = "tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/ONSCREEN/1.0/";
const ROOTS: [&str; 2] = ["OnScreenMessageNotification", "OnscreenMessageNotification"];
const LONGEST: SignedDuration = SignedDuration::from_hours(1);

/// The table. With no request, it releases every service.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Osn {
    /// The requests.
    pub keep_screen_clear: Vec<KeepScreenClear>,
}

/// A request for some services.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct KeepScreenClear {
    /// Their broadcast stream. Only the 2021 schema allows several.
    pub bsid: Vec<u16>,
    /// The first service; every service of the stream if absent.
    pub service_id: Option<u16>,
    /// How many further services follow it.
    pub service_id_range: u16,
    /// How long it lasts from its reception: up to an hour, and a minute by default.
    pub notification_duration: SignedDuration,
    /// Whether to keep the screen clear.
    pub ksc_flag: bool,
    /// It changes when the request does.
    pub version: u8,
}

impl Default for KeepScreenClear {
    fn default() -> Self {
        let notification_duration = SignedDuration::from_mins(1);
        Self {
            bsid: Vec::new(),
            service_id: None,
            service_id_range: 0,
            notification_duration,
            ksc_flag: true,
            version: 0,
        }
    }
}

impl KeepScreenClear {
    /// Every service of a stream, for a minute.
    pub fn new(bsid: u16) -> Self {
        Self { bsid: vec![bsid], ..Self::default() }
    }

    /// Whether it names that service.
    pub fn names(&self, bsid: u16, service_id: u16) -> bool {
        let is_in_range = |first: u16| {
            (first..=first.saturating_add(self.service_id_range)).contains(&service_id)
        };
        self.bsid.contains(&bsid) && self.service_id.is_none_or(is_in_range)
    }
}

impl Osn {
    /// A table of these requests.
    pub fn new(requests: impl IntoIterator<Item = KeepScreenClear>) -> Self {
        Self { keep_screen_clear: requests.into_iter().collect() }
    }

    /// Reads a table, in the schema's spelling or the prose's.
    pub fn parse(bytes: &[u8]) -> Result<WithFindings<Self>, Error> {
        Self::parse_with(bytes, &Limits::DEFAULT)
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &[u8], limits: &Limits) -> Result<WithFindings<Self>, Error> {
        Source::decode(bytes, limits)?.read(table)
    }

    /// Writes the table in the schema's spelling.
    pub fn to_xml(&self) -> Result<WithFindings<String>, Error> {
        let mut xml = Writer::new();
        xml.open(ROOTS[0]).attribute("xmlns", NAMESPACE)?;
        for request in &self.keep_screen_clear {
            xml.open("KeepScreenClear");
            let duration = request.notification_duration;
            if request.bsid.is_empty() {
                return Err(xml.refusal("@bsid", "a request needs a broadcast stream"));
            } else if !duration.is_positive() || duration > LONGEST {
                return Err(
                    xml.refusal("@notificationDuration", "must be over zero and at most an hour")
                );
            } else if request.service_id.is_none() && request.service_id_range > 0 {
                return Err(xml.refusal("@serviceIdRange", "needs a serviceId"));
            }
            xml.attribute(
                "bsid",
                request.bsid.iter().map(u16::to_string).collect::<Vec<_>>().join(" "),
            )?
            .optional_attribute("serviceId", request.service_id)?
            .optional_attribute(
                "serviceIdRange",
                Some(request.service_id_range).filter(|&range| range > 0),
            )?
            .attribute("notificationDuration", duration)?
            .attribute("kscFlag", request.ksc_flag)?
            .attribute("version", request.version)?
            .close();
        }
        Ok(xml.finish().into())
    }
}

fn table(xml: &mut Reader<'_>) -> Result<Osn, Error> {
    Tag::root(xml, &ROOTS, &[NAMESPACE, PROSE_NAMESPACE])?.attributes(&[], |_, _| false);
    let mut osn = Osn::default();
    while let Some(element) = xml.child()? {
        let mut tag = Tag { xml, element };
        if element.name() != "KeepScreenClear" {
            tag.skip_unknown()?;
            continue;
        }
        let mut request = KeepScreenClear::default();
        tag.attributes(&["bsid", "version"], |tag, it| {
            match it.name {
                "bsid" => request.bsid = tag.numbers(&it),
                "serviceId" => request.service_id = tag.number(&it),
                "serviceIdRange" => request.service_id_range = tag.number(&it).unwrap_or(0),
                "notificationDuration" => {
                    request.notification_duration =
                        duration(tag, &it).unwrap_or(request.notification_duration)
                }
                "kscFlag" => request.ksc_flag = tag.boolean(&it).unwrap_or(true),
                "version" => request.version = tag.number(&it).unwrap_or(0),
                _ => return false,
            }
            true
        });
        if request.service_id.is_none() && request.service_id_range > 0 {
            tag.report(Level::Error, "aeat.prose.range", "serviceIdRange needs a serviceId");
        }
        xml.skip()?;
        xml.make_room::<KeepScreenClear>(1)?;
        osn.keep_screen_clear.push(request);
    }
    Ok(osn)
}

fn duration(tag: &mut Tag<'_, '_>, attribute: &Attribute<'_>) -> Option<SignedDuration> {
    let text = attribute.value.trim_ascii();
    let Some(span) =
        text.parse::<Span>().ok().filter(|span| text.starts_with('P') && span.is_positive())
    else {
        tag.bad_value(attribute, "a duration over zero");
        return None;
    };
    // Only a span of days or more fails to convert.
    let duration = SignedDuration::try_from(span).unwrap_or(SignedDuration::MAX);
    if duration > LONGEST {
        tag.report(
            Level::Warning,
            "aeat.prose.duration",
            "a duration over an hour counts as an hour",
        );
    }
    Some(duration.min(LONGEST))
}

/// Which services are to be kept clear, and until when.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Screen {
    /// Each with its group and its end.
    requests: Vec<(u8, KeepScreenClear, Timestamp)>,
}

impl Screen {
    const MOST_REQUESTS: usize = 256;

    /// Takes in a group's table. A request that is unchanged keeps its time, or a table that is
    /// repeated would never let go.
    pub fn receive(&mut self, group_id: u8, osn: &Osn, now: Timestamp) {
        let earlier: Vec<_> = self.requests.extract_if(.., |it| it.0 == group_id).collect();
        for request in osn
            .keep_screen_clear
            .iter()
            .take(Self::MOST_REQUESTS - self.requests.len().min(Self::MOST_REQUESTS))
        {
            let fresh = after(now, request.notification_duration.min(LONGEST));
            let end = earlier.iter().find(|it| it.1 == *request).map_or(fresh, |it| it.2);
            self.requests.push((group_id, request.clone(), end));
        }
    }

    /// Until when that service is to be kept clear; `None` if it is free at `now`.
    pub fn clear_until(&self, bsid: u16, service_id: u16, now: Timestamp) -> Option<Timestamp> {
        let holding = self
            .requests
            .iter()
            .filter(|(_, request, _)| request.ksc_flag && request.names(bsid, service_id));
        holding.map(|it| it.2).max().filter(|&end| end > now)
    }
}
