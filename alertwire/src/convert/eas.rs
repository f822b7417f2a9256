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
mod text;
mod to_cap;

use alertwire_base::{Finding, Level, SignedDuration, WithFindings};
use alertwire_cap::Alert;
use alertwire_cap::ecig::{self, Outcome, Strictness};
use alertwire_same::{EventCode, Header, HeaderBuf, Lifetime, Location, Originator};
pub use places::Places;
pub use to_cap::to_cap;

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
}

impl<'a> Options<'a> {
    /// A station that broadcasts in English and does not insist on the IPAWS profile.
    pub const fn new(call_sign: &'a str) -> Self {
        Self { call_sign, language: "en-US", strictness: Strictness::Lenient }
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

/// The header and text for an alert. Any [`ecig::outcome`] but `Accepted` is a refusal that names it.
pub fn message(alert: &Alert<'_>, options: &Options<'_>, places: &Places) -> Converted<Message> {
    let outcome = ecig::outcome(alert, options.language, options.strictness);
    let (Outcome::Accepted, Some(info), Some(sent)) =
        (outcome, ecig::info(alert, options.language), alert.sent)
    else {
        return Err(Error::refused(outcome.to_string()));
    };
    let mut findings = Vec::new();
    let mut found = |level, code, at, text| findings.push(Finding::new(level, code, at, text));
    let ipaws = info.ipaws();

    let originator = ipaws.eas_org().map(|org| org.as_str().parse()).transpose()?;
    if originator.is_none() {
        found(
            Level::Note,
            "eas.originator-assumed",
            "parameter",
            "there is no EAS-ORG, so CIV is sent",
        );
    }
    let event: EventCode = ipaws.same_event().unwrap_or_default().parse()?;
    let codes = info.areas.iter().take(1).flat_map(|area| area.same_codes());
    let mut locations = codes.map(str::parse).collect::<Result<Vec<Location>, _>>()?;
    if locations.len() > MAX_LOCATIONS {
        locations.truncate(MAX_LOCATIONS);
        found(
            Level::Warning,
            "eas.locations-cut",
            "geocode",
            "only the first 31 locations are sent",
        );
    }
    if info.areas.len() > 1 {
        found(Level::Warning, "eas.areas-omitted", "area", "only the first area is sent");
    }
    if alert.infos_for(&[info.language()]).count() > 1 {
        found(
            Level::Warning,
            "eas.info-omitted",
            "info",
            "only the first info block in its language is sent, and not the areas of the others",
        );
    }
    if info.areas.iter().any(|area| !area.polygons.is_empty() || !area.circles.is_empty()) {
        found(Level::Note, "eas.shape-omitted", "area", "a header has no polygons or circles");
    }
    let lasts = info.expires.map(|expires| expires.timestamp().duration_since(sent.timestamp()));
    let lifetime = Lifetime::at_least(lasts.unwrap_or(SignedDuration::from_hours(1)));
    match lasts {
        None => found(
            Level::Note,
            "eas.lifetime-assumed",
            "expires",
            "there is no expires, so an hour is sent",
        ),
        Some(lasts) if lasts > lifetime.duration() => {
            found(
                Level::Warning,
                "eas.lifetime-cut",
                "expires",
                "the lifetime is cut to 99 hours and a half",
            );
        }
        Some(lasts) if lasts < lifetime.duration() => {
            found(Level::Note, "eas.lifetime-rounded", "expires", "the lifetime is rounded up");
        }
        Some(_) => {}
    }

    let (originator, sender) =
        (originator.unwrap_or(Originator::CIV), options.call_sign.replace('-', "/"));
    let header =
        Header::builder(originator, event, &locations, lifetime, sent.timestamp().into(), &sender)
            .build()?;
    let (text, is_cut) = text::compose(&header.as_header(), sent, info, places);
    if is_cut {
        found(Level::Warning, "eas.text-cut", "info", "the text is cut to 1800 characters");
    }
    let value =
        Message { header, text, language: info.language().into(), must_carry: ipaws.must_carry() };
    Ok(WithFindings { value, findings })
}
