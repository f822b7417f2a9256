//! A SAME header as a minimal CAP alert.

use alertwire_base::{Finding, Level, Timestamp, WithFindings};
use alertwire_cap::{
    Alert, Area, Audience, Category, Certainty, Info, Purpose, Severity, Status, Urgency,
};
use alertwire_same::{EventCode, Header, Originator, Significance};

use super::Places;
use super::text::event_name;
use crate::convert::{Converted, Error};

/// The alert that a header heard at `now` stands for. Relayed copies get the same sender and
/// identifier. A test has status `Test`, and a transmitter's control code `System`.
///
/// Its gravity decides how other carriers send it, and this mapping is ours:
///
/// | Event | Severity, urgency, certainty |
/// |---|---|
/// | A National alert, or a warning that leaves only minutes, such as `TOR`, `EQW` or `EVI` | Extreme, Immediate, Likely |
/// | Any other warning | Severe, Expected, Likely |
/// | The rest | Unknown |
pub fn to_cap(header: &Header<'_>, now: Timestamp, places: &Places) -> Converted<Alert<'static>> {
    let mut findings = Vec::new();
    header.check(|finding| findings.push(finding));
    let sent = match header.issued(now) {
        Some(issued) => issued,
        None => {
            let text = "the time of issue is unusable, so the time of arrival stands in";
            findings.push(Finding::new(Level::Warning, "eas.sent-assumed", "JJJHHMM", text));
            Timestamp::from_second(now.as_second()).unwrap_or(now)
        }
    };
    let expires = sent.checked_add(header.effective_lifetime());
    let expires = expires.map_err(|_| Error::refused("the alert ends after the year 9999"))?;

    let (originator, event) = (header.originator(), header.event());
    let status = match event.significance() {
        Significance::Test => Status::Test,
        Significance::Control => Status::System,
        _ => Status::Actual,
    };
    let names = Some(places.list(header.locations())).filter(|names| !names.is_empty());
    let area = Area::builder(names.unwrap_or_else(|| "an unreadable area".into()));
    let area =
        header.locations().fold(area, |area, location| area.geocode("SAME", location.to_string()));
    let category = if originator == Originator::WXR { Category::Met } else { Category::Other };
    let (urgency, severity, certainty) = gravity(event);
    if severity != Severity::Unknown {
        let text =
            "a header has no severity, urgency or certainty, so they are taken from its event code";
        findings.push(Finding::new(Level::Note, "eas.gravity-assumed", "EEE", text));
    }
    let mut info = Info::builder(category, event_name(event), urgency, severity, certainty)
        .event_code("SAME", event.to_string())
        .expires(expires.into())
        .area(area);
    if originator.is_assigned() {
        info = info.parameter("EAS-ORG", originator.to_string());
    }
    if !header.sender().is_empty() {
        info = info.parameter("EAS-STN-ID", header.sender().to_owned());
    }
    let identifier = format!("SAME-{}-{:016X}", sent.as_second(), header.fingerprint().get());
    let alert = Alert::builder(
        "same.invalid",
        identifier,
        sent.into(),
        status,
        Purpose::Alert,
        Audience::Public,
    );
    Ok(WithFindings { value: alert.info(info).build()?, findings })
}

fn gravity(event: EventCode) -> (Urgency, Severity, Certainty) {
    const TIME_CRITICAL: [&str; 12] =
        ["CDW", "DBW", "EAN", "EQW", "EVI", "EWW", "HMW", "NUW", "RHW", "SPW", "TOR", "TSW"];
    if TIME_CRITICAL.contains(&event.as_str()) {
        (Urgency::Immediate, Severity::Extreme, Certainty::Likely)
    } else if event.significance() == Significance::Warning {
        (Urgency::Expected, Severity::Severe, Certainty::Likely)
    } else {
        (Urgency::Unknown, Severity::Unknown, Certainty::Unknown)
    }
}
