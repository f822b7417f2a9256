//! The IPAWS gateway's rules for wireless alerts, as another validator gives them. Those that real
//! alerts or the regulation bear out are errors.

use alertwire_base::{SignedDuration, language};
use alertwire_xml::excerpt;

use super::ipaws::lifetime;
use super::report::{ALERT, Path, Report, infos};
use crate::ipaws::{Channel, WeaHandling};
use crate::{Alert, Info, MsgType, Point, ResponseType};

const THREAT_EVENTS: &str = "AVW BLU CDW CEM EQW EVI FRW HMW LEW NUW RHW SPW VOW";

pub(super) fn check(alert: &Alert<'_>, report: &mut Report) {
    if alert.blocks(Channel::Cmas) {
        return report.warning(
            ALERT,
            "wea.blocked",
            "BLOCKCHANNEL closes CMAS, so no handset gets this alert",
        );
    }
    if alert.msg_type == MsgType::Cancel {
        return;
    }
    if !alert.infos.iter().any(|info| language::same_language(info.language(), "en")) {
        report.warning(ALERT, "wea.english", "there should be an info in English");
    }
    let mut seen = [("en-US", false), ("es-US", false)];
    for (at, info) in infos(alert) {
        let slot = seen.iter_mut().find(|(tag, _)| tag.eq_ignore_ascii_case(info.language()));
        if slot.is_none_or(|(_, seen)| std::mem::replace(seen, true)) {
            report.warning(
                at.child("language"),
                "wea.language",
                "WEA takes one info in en-US and one in es-US",
            );
        }
        check_texts(at, info, report);
        check_class(at, info, report);
        check_lifetime(lifetime(alert, info), at.child("expires"), report);
        check_areas(at, info, report);
    }
}

fn check_texts(at: Path, info: &Info<'_>, report: &mut Report) {
    if info.ipaws().cmam_text().is_none() {
        report.error(at, "wea.text-missing", "WEA needs the parameter CMAMtext");
    }
    for (name, most) in [("CMAMtext", 90), ("CMAMlongtext", 360)] {
        let (text, at) = (info.ipaws().first(name).unwrap_or_default(), at.parameter(info, name));
        let length = text.chars().count();
        if length > most {
            report.error(
                at,
                "wea.text-long",
                format_args!("{name} has {length} characters, and the most is {most}"),
            );
        }
        if let Some(letter) = text.chars().find(|letter| r"{}|\^~[]".contains(*letter)) {
            report.warning(
                at,
                "wea.text-character",
                format_args!("the gateway refuses {letter:?} in {name}"),
            );
        }
    }
}

fn check_class(at: Path, info: &Info<'_>, report: &mut Report) {
    let ipaws = info.ipaws();
    let (handling, event) = (ipaws.wea_handling(), ipaws.same_event().unwrap_or_default());
    let at_handling = at.parameter(info, "WEAHandling");
    match (info.parameter_values("WEAHandling").count(), handling) {
        (0, _) => report.warning(
            at,
            "wea.handling-missing",
            "the gateway now asks for the parameter WEAHandling",
        ),
        (1, Some(handling)) if takes_event(handling, event) => {}
        (1, Some(handling)) => {
            let text = format_args!(
                "{} does not usually go with the event {}",
                handling.as_str(),
                excerpt(event)
            );
            report.warning(at_handling, "wea.handling-event", text);
        }
        _ => report.error(
            at_handling,
            "wea.handling",
            "there must be exactly one WEAHandling, with a known value",
        ),
    }
    if !ipaws.is_imminent_threat() {
        let text = "WEA needs urgency Immediate or Expected, severity Extreme or Severe, and certainty Observed or Likely";
        let is_other_class = ipaws.is_national() || ipaws.is_test() || event == "CAE";
        match handling {
            Some(WeaHandling::ImminentThreat) => report.error(at, "wea.threshold", text),
            None if !is_other_class => report.error(at, "wea.threshold", text),
            _ => report.warning(at, "wea.threshold", text),
        }
    }
    for (at, response) in at.each("responseType", &info.response_types) {
        if matches!(response, ResponseType::Assess | ResponseType::AllClear | ResponseType::None) {
            report.warning(
                at,
                "wea.response",
                format_args!("the gateway does not take {response}"),
            );
        }
    }
    let bypass = ipaws.first("DBGFBYPASS");
    if bypass.is_some_and(|value| {
        !value.eq_ignore_ascii_case("true") && !value.eq_ignore_ascii_case("false")
    }) {
        report.warning(
            at.parameter(info, "DBGFBYPASS"),
            "wea.bypass",
            "DBGFBYPASS should be TRUE or FALSE",
        );
    }
}

fn takes_event(handling: WeaHandling, event: &str) -> bool {
    let lists: &[&str] = match handling {
        WeaHandling::Presidential => &["EAN"],
        WeaHandling::Amber => &["CAE"],
        WeaHandling::ImminentThreat => &[THREAT_EVENTS],
        WeaHandling::PublicSafety => &[THREAT_EVENTS, "LAE MEP TOE"],
        WeaHandling::WeaTest => &["DMO NPT RMT RWT"],
        WeaHandling::Earthquake => &["EQW"],
    };
    lists.iter().flat_map(|list| list.split(' ')).any(|listed| listed == event)
}

fn check_lifetime(lifetime: Option<SignedDuration>, at: Path, report: &mut Report) {
    let Some(lifetime) = lifetime else { return };
    if !lifetime.is_positive() || lifetime > SignedDuration::from_hours(24) {
        report.error(
            at,
            "wea.lifetime",
            "a wireless alert must expire after it is sent, and within 24 hours",
        );
    } else if lifetime < SignedDuration::from_mins(5) {
        report.warning(
            at,
            "wea.lifetime-short",
            "under 5 minutes may be too short to reach handsets",
        );
    }
}

fn check_areas(at: Path, info: &Info<'_>, report: &mut Report) {
    let at = at.child("area");
    if info.areas.iter().all(|area| area.geocode_values("SAME").next().is_none()) {
        report.error(at, "wea.same-geocode", "WEA needs a geocode named SAME");
    }
    let polygons = || info.areas.iter().flat_map(|area| &area.polygons);
    let centers = || info.areas.iter().flat_map(|area| &area.circles).map(|circle| circle.center());
    let points =
        || polygons().flat_map(|polygon| polygon.points().iter().copied()).chain(centers());
    let (shapes, count) = (polygons().count() + centers().count(), points().count());
    if shapes > 10 || count > 100 {
        let text =
            format_args!("WEA takes 10 shapes and 100 points, and this has {shapes} and {count}");
        report.error(at, "wea.shapes", text);
    }
    let is_fine = |degrees: f64| ((degrees * 1e4).round() - degrees * 1e4).abs() > 1e-6;
    if points().any(|point: Point| is_fine(point.latitude()) || is_fine(point.longitude())) {
        report.warning(at, "wea.decimals", "coordinates should have at most 4 decimals");
    }
    if polygons().any(|polygon| polygon.points().windows(2).any(|pair| pair[0] == pair[1])) {
        report.warning(
            at,
            "wea.repeated-vertex",
            "the gateway refuses a polygon with a repeated vertex",
        );
    }
}
