//! CAP to EAS by the ECIG guide, and a SAME header back to CAP.
//!
//! ```
//! use alertwire::convert::eas::{self, Options, Places};
//! use alertwire::same::Header;
//!
//! let heard = Header::parse("ZCZC-CIV-FRW-099001+0100-0451200-EXAMPLE -")?;
//! let mut places = Places::new();
//! places.insert("099001".parse()?, "Example County");
//! let alert = eas::to_cap(&heard, "2031-02-14T12:05:00Z".parse()?, &places)?.value;
//!
//! let message = eas::message(&alert, &Options::new("RELAY"), &places)?.value;
//! assert_eq!(message.header.to_string(), "ZCZC-CIV-FRW-099001+0100-0451200-RELAY   -");
//! assert!(message.text.contains("Fire Warning for Example County"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod places;
#[cfg(feature = "eas-plus")]
mod plus;
mod text;
mod to_cap;

use alertwire_base::internal::is_test_event;
use alertwire_base::{Finding, Level, SignedDuration, Timestamp, WithFindings};
use alertwire_cap::ecig::{self, Outcome, Strictness};
use alertwire_cap::{Alert, Code, DateTime, Group, Info, Reading, Region};
use alertwire_same::{EventCode, Header, HeaderBuf, Lifetime, Location, Originator};
pub use places::Places;
#[cfg(feature = "eas-plus")]
pub use plus::plus;
#[cfg(feature = "transmitter")]
pub(crate) use plus::plus_for;
pub use to_cap::to_cap;

use super::groups::{self, Room};
use super::{Converted, Error};

const MAX_LOCATIONS: usize = 31;

/// What the station that airs an alert decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Up to eight characters. A hyphen is sent as `/`.
    pub call_sign: &'a str,
    /// The language that it broadcasts in.
    pub language: &'a str,
    /// Whether it insists on the IPAWS profile.
    pub strictness: Strictness,
    /// Whether to air every area of every group, in as many messages as that takes. The ECIG guide
    /// airs one block's first area.
    pub every_area: bool,
}

impl<'a> Options<'a> {
    /// A station that broadcasts in English and does not insist on the IPAWS profile.
    pub const fn new(call_sign: &'a str) -> Self {
        Self { call_sign, language: "en-US", strictness: Strictness::Lenient, every_area: false }
    }

    pub(crate) const fn room(&self) -> Room {
        if self.every_area { Room::ForAll } else { Room::ForOne }
    }
}

/// What a station airs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The header.
    pub header: HeaderBuf,
    /// Up to 1800 characters to show and speak. The first sentence is always in English.
    pub text: String,
    /// The language of the block that was used.
    pub language: String,
    /// Whether it overrides the station's filters on originator and event.
    pub must_carry: bool,
}

/// The header and text for the first area of an alert's gravest group. Any [`ecig::outcome`] but
/// `Accepted` is a refusal that names it.
pub fn message(alert: &Alert<'_>, options: &Options<'_>, places: &Places) -> Converted<Message> {
    Ok(messages(alert, &Options { every_area: false, ..*options }, places)?
        .map(|mut all| all.remove(0)))
}

/// Like [`message`], with as many as [`Options::every_area`] calls for, the gravest first.
pub fn messages(
    alert: &Alert<'_>,
    options: &Options<'_>,
    places: &Places,
) -> Converted<Vec<Message>> {
    each_group(&alert.reading(), options, groups::time_of(alert), |airing| airing.messages(places))
}

/// Converts the groups that a station airs at `now`.
pub(crate) fn each_group<T>(
    reading: &Reading<'_>,
    options: &Options<'_>,
    now: Timestamp,
    mut convert: impl FnMut(Airing<'_>) -> Converted<Vec<T>>,
) -> Converted<Vec<T>> {
    let alert = reading.alert();
    let Some(issued) = alert.sent.filter(|_| !alert.infos.is_empty()) else {
        return Err(Error::refused(ecig::outcome_for(alert, None, options.strictness).to_string()));
    };
    let mut findings = Vec::new();
    let unexpired = groups::unexpired(reading, now, &mut findings);
    let mut all = groups::convert_each(unexpired, options.room(), "eas.info-omitted", |group| {
        let mut converted = convert(Airing { alert, group, options: *options, issued })?;
        converted.findings.extend(groups::too_early(group, now));
        Ok(converted)
    })?;
    all.findings.splice(..0, findings);
    Ok(all)
}

/// One group, as a station is to air it.
#[derive(Clone, Copy)]
pub(crate) struct Airing<'a> {
    pub(crate) alert: &'a Alert<'a>,
    pub(crate) group: &'a Group<'a>,
    pub(crate) options: Options<'a>,
    /// The header's time of issue, from which its lifetime runs.
    pub(crate) issued: DateTime,
}

impl Airing<'_> {
    /// One message for each 31 locations.
    pub(crate) fn messages(&self, places: &Places) -> Converted<Vec<Message>> {
        let Self { alert, group, options, issued } = *self;
        let info = &*group.complete(group.info_for(&[options.language, "en-US"]));
        let event = self.event(info)?;
        let mut findings = Vec::new();
        let originator = originator(info, &mut findings)?;
        let locations = self.locations(&mut findings)?;
        let lifetime = self.lifetime(&mut findings);
        if group.is_all_clear() && !alert.is_test() {
            let text = format!("is an all-clear, but airs as a fresh {}", text::event_name(event));
            findings.push(groups::warning("eas.all-clear", group, text));
        }

        let (sender, mut messages) = (options.call_sign.replace('-', "/"), Vec::new());
        for locations in locations.chunks(MAX_LOCATIONS) {
            let time = issued.timestamp().into();
            let header =
                Header::builder(originator, event, locations, lifetime, time, &sender).build()?;
            let (text, is_cut) = text::compose(&header.as_header(), issued, info, places);
            if is_cut {
                let text = "the text is cut to 1800 characters";
                groups::add_new(
                    &mut findings,
                    [Finding::new(Level::Warning, "eas.text-cut", "info", text)],
                );
            }
            let (language, must_carry) = (info.language().into(), info.ipaws().must_carry());
            messages.push(Message { header, text, language, must_carry });
        }
        Ok(WithFindings { value: messages, findings })
    }

    fn event(&self, info: &Info<'_>) -> Result<EventCode, Error> {
        let outcome = ecig::outcome_for(self.alert, Some(info), self.options.strictness);
        let code = info.ipaws().same_event().unwrap_or_default();
        if outcome != Outcome::Accepted {
            Err(Error::refused(outcome.to_string()))
        } else if self.alert.is_test() && !is_test_event(code) {
            Err(Error::refused(format!(
                "it is a test, and its event code {code} would make it look real"
            )))
        } else {
            Ok(code.parse()?)
        }
    }

    fn locations(&self, findings: &mut Vec<Finding>) -> Result<Vec<Location>, Error> {
        let mut found = |level, code, at, text| findings.push(Finding::new(level, code, at, text));
        let (regions, every_area) = (self.group.regions(), self.options.every_area);
        let aired = if every_area { regions } else { &regions[..regions.len().min(1)] };
        let codes_of = |region: &Region<'_>| -> Vec<Location> {
            let codes = region.codes().iter().filter(|code| code.scheme() == Code::SAME);
            codes.filter_map(|code| code.location().or_else(|| code.value().parse().ok())).collect()
        };
        let mut locations: Vec<_> = aired.iter().flat_map(codes_of).collect();
        if every_area {
            let mut seen = std::collections::HashSet::new();
            locations.retain(|&location| seen.insert(location));
        } else if locations.len() > MAX_LOCATIONS {
            locations.truncate(MAX_LOCATIONS);
            found(
                Level::Warning,
                "eas.locations-cut",
                "geocode",
                "only the first 31 locations are sent",
            );
        }
        if aired.len() < regions.len() {
            found(Level::Warning, "eas.areas-omitted", "area", "only the first area is sent");
        } else if aired.iter().any(|region| codes_of(region).is_empty()) {
            found(
                Level::Warning,
                "eas.areas-omitted",
                "area",
                "an area with no SAME geocode is not sent",
            );
        }
        if regions.iter().any(Region::has_shapes) {
            found(Level::Note, "eas.shape-omitted", "area", "a header has no polygons or circles");
        }
        if aired.iter().any(Region::is_partly_called_off) {
            let text = "a header cannot leave out a part of an area, so that part is warned too";
            found(Level::Warning, "eas.area-widened", "area", text);
        }
        if locations.is_empty() {
            Err(Error::refused("no area that is left has a SAME geocode"))
        } else {
            Ok(locations)
        }
    }

    pub(crate) fn lifetime(&self, findings: &mut Vec<Finding>) -> Lifetime {
        let lasts =
            self.group.expires().map(|end| end.timestamp().duration_since(self.issued.timestamp()));
        let lifetime = Lifetime::at_least(lasts.unwrap_or(SignedDuration::from_hours(1)));
        let (level, code, text) = match lasts {
            None => {
                (Level::Note, "eas.lifetime-assumed", "there is no expires, so an hour is sent")
            }
            Some(lasts) if lasts > lifetime.duration() => {
                (Level::Warning, "eas.lifetime-cut", "the lifetime is cut to 99 hours and a half")
            }
            Some(lasts) if lasts < lifetime.duration() => {
                (Level::Note, "eas.lifetime-rounded", "the lifetime is rounded up")
            }
            Some(_) => return lifetime,
        };
        findings.push(Finding::new(level, code, "expires", text));
        lifetime
    }
}

fn originator(info: &Info<'_>, findings: &mut Vec<Finding>) -> Result<Originator, Error> {
    let Some(given) = info.ipaws().eas_org() else {
        let text = "there is no EAS-ORG, so CIV is sent";
        findings.push(Finding::new(Level::Note, "eas.originator-assumed", "parameter", text));
        return Ok(Originator::CIV);
    };
    Ok(given.as_str().parse()?)
}
