//! The IPAWS profile 1.0. Its text was not at hand, so a rule is an error only where the ECIG
//! guide's account of the profile confirms it.

use std::collections::BTreeSet;

use alertwire_base::SignedDuration;
use alertwire_base::internal::{is_event_code, is_same_code};
use alertwire_xml::excerpt;

use super::report::{ALERT, Path, Report, areas, infos, resources};
use crate::ipaws::Channel;
use crate::{Alert, Info, MsgType, Status, Version};

const BROADCAST_TYPES: [&str; 4] = [
    "audio/x-ipaws-audio",
    "audio/x-ipaws-streaming-audio",
    "video/x-ipaws-video",
    "video/x-ipaws-streaming-video",
];

pub(super) fn check(alert: &Alert<'_>, report: &mut Report) {
    if alert.version != Version::V1_2 {
        report.error(
            ALERT,
            "ipaws.version",
            format_args!("IPAWS takes CAP 1.2, and this is {}", alert.version),
        );
    }
    if !alert.is_ipaws() {
        report.error(ALERT, "ipaws.code", "one code must be IPAWSv1.0");
    }
    if alert.status != Status::Actual {
        report.warning(
            ALERT.child("status"),
            "ipaws.status",
            "only status Actual reaches the public, even for a test",
        );
    }
    if let Some(letter) = alert.identifier.chars().find(|letter| r"'>{}|\/^~[]()".contains(*letter))
    {
        let text = format_args!("the gateway refuses {letter:?} in an identifier");
        report.warning(ALERT.child("identifier"), "ipaws.identifier", text);
    }
    if let Some(at) = first_other_event(alert) {
        report.warning(
            at,
            "ipaws.one-event",
            "every info should have the same categories and event codes",
        );
    }
    if alert.msg_type == MsgType::Cancel {
        return;
    }
    let is_open = |channel| !alert.blocks(channel);
    let for_eas = is_open(Channel::Eas) || is_open(Channel::Nwem);
    let needs_same = for_eas || is_open(Channel::Cmas);
    for (at, info) in infos(alert) {
        check_codes(at, info, needs_same, report);
        check_times(alert, at, info, report);
        check_areas(at, info, report);
        check_content(at, info, for_eas, report);
    }
}

/// The first block whose categories or event codes are not those of the first.
pub(super) fn first_other_event(alert: &Alert<'_>) -> Option<Path> {
    let mut events = infos(alert).map(|(at, info)| {
        let categories: BTreeSet<_> = info.categories.iter().map(|it| it.as_str()).collect();
        (at, (categories, BTreeSet::from_iter(&info.event_codes)))
    });
    let (_, first) = events.next()?;
    events.find(|(_, event)| *event != first).map(|(at, _)| at)
}

fn check_codes(at: Path, info: &Info<'_>, needs_same: bool, report: &mut Report) {
    let same: Vec<_> = info.event_code_values("SAME").collect();
    if info.event_codes.is_empty() {
        report.error(at, "ipaws.event-code", "each info needs an eventCode");
    } else if needs_same && !matches!(same[..], [code] if is_event_code(code)) {
        let text = "EAS, WEA and NWEM need exactly one eventCode named SAME, of three capitals";
        report.error(at.child("eventCode"), "ipaws.same-event", text);
    }
    for (at, pair) in at.each("parameter", &info.parameters) {
        if pair.name == "BLOCKCHANNEL" && Channel::from_value(&pair.value).is_none() {
            report.warning(
                at,
                "ipaws.block-channel",
                format_args!("{} is no known channel", excerpt(&pair.value)),
            );
        }
    }
}

fn check_times(alert: &Alert<'_>, at: Path, info: &Info<'_>, report: &mut Report) {
    for (name, time) in [("effective", info.effective), ("onset", info.onset)] {
        if time.is_some() && time != alert.sent {
            report.note(at.child(name), "ipaws.time-ignored", format_args!("IPAWS ignores {name}"));
        }
    }
    if info.expires.is_none() {
        report.error(at, "ipaws.expires", "each info needs expires");
    }
    if lifetime(alert, info)
        .is_some_and(|lifetime| lifetime > SignedDuration::from_mins(99 * 60 + 30))
    {
        report.warning(
            at.child("expires"),
            "ipaws.lifetime",
            "EAS and NWEM alerts last at most 99 h 30 min",
        );
    }
}

pub(super) fn lifetime(alert: &Alert<'_>, info: &Info<'_>) -> Option<SignedDuration> {
    Some(info.expires?.timestamp().duration_since(alert.sent?.timestamp()))
}

fn check_areas(at: Path, info: &Info<'_>, report: &mut Report) {
    const MOST_VERTICES: usize = 200;
    if info.areas.is_empty() {
        report.error(at, "ipaws.area", "each info needs an area");
    } else if info.areas.iter().all(|area| area.geocode_values("SAME").next().is_none()) {
        report.warning(
            at.child("area"),
            "ipaws.same-geocode",
            "there should be a geocode named SAME",
        );
    }
    for (at, area) in areas(at, info) {
        for (at, pair) in at.each("geocode", &area.geocodes) {
            if pair.name == "SAME" && !is_same_code(&pair.value) {
                report.error(
                    at,
                    "ipaws.same-digits",
                    format_args!("{} is not six digits", excerpt(&pair.value)),
                );
            }
        }
        for (at, polygon) in at.each("polygon", &area.polygons) {
            if polygon.points().len() > MOST_VERTICES {
                report.warning(
                    at,
                    "ipaws.vertices",
                    format_args!("the gateway takes at most {MOST_VERTICES} vertices"),
                );
            }
        }
    }
}

fn check_content(at: Path, info: &Info<'_>, for_eas: bool, report: &mut Report) {
    for (name, text) in [("description", &info.description), ("instruction", &info.instruction)] {
        if text.is_none() {
            report.warning(
                at,
                "ipaws.text-missing",
                format_args!("there should be a meaningful {name}"),
            );
        }
    }
    if for_eas && info.ipaws().eas_org().is_none() {
        let text = "EAS and NWEM need the parameter EAS-ORG: PEP, EAS, WXR or CIV";
        report.error(at.parameter(info, "EAS-ORG"), "ipaws.eas-org", text);
    }
    for (at, resource) in resources(at, info) {
        let is_broadcast_type =
            BROADCAST_TYPES.iter().any(|name| resource.mime_type.starts_with(name));
        match (resource.is_eas_content(), is_broadcast_type) {
            (true, false) => {
                let text =
                    format_args!("broadcast content must have a type like {}", BROADCAST_TYPES[0]);
                report.error(at.child("mimeType"), "ipaws.broadcast-type", text);
            }
            (false, true) => {
                let text = "this airs only if it is described as \"EAS Broadcast Content\"";
                report.warning(at.child("resourceDesc"), "ipaws.broadcast-description", text);
            }
            _ => {}
        }
    }
}
