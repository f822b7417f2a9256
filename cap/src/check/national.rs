//! The Canadian and Australian profiles, as another validator and real alerts give them.

use std::collections::{BTreeSet, HashMap};

use alertwire_base::language::same_language;

use super::ipaws::first_other_event;
use super::report::{ALERT, Path, Report, areas, infos};
use crate::{Alert, Info, MsgType, Pair, Status};

const AUSTRALIAN_CODE: &str = "urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0";
const AUSTRALIAN_EVENT_LISTS: [&str; 2] = [
    "urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0:AUeventLIST:1.0",
    "https://govshare.gov.au/xmlui/handle/10772/6495",
];

/// The codes of the findings that both profiles make.
struct SharedCodes {
    info: &'static str,
    area: &'static str,
    advised: &'static str,
}

pub(super) fn check_canada(alert: &Alert<'_>, report: &mut Report) {
    if !alert.codes.iter().any(|code| code.starts_with("profile:CAP-CP:")) {
        report.error(ALERT, "cap-cp.code", "one code must start with profile:CAP-CP:");
    }
    check_shared(
        alert,
        &SharedCodes { info: "cap-cp.info", area: "cap-cp.area", advised: "cap-cp.advised" },
        report,
    );
    let has_language =
        |wanted| alert.infos.iter().any(|info| same_language(info.language(), wanted));
    if !alert.infos.is_empty() && !["en", "fr"].into_iter().all(has_language) {
        report.warning(ALERT, "cap-cp.bilingual", "both English and French are advised");
    }
    let has_name =
        |pairs: &[Pair<'_>], prefix| pairs.iter().any(|pair| pair.name.starts_with(prefix));
    let first_codes = alert.infos.first().map(|info| BTreeSet::from_iter(&info.event_codes));
    for (at, info) in infos(alert) {
        if info.language.is_none() {
            report.error(at, "cap-cp.language", "each info must state its language");
        }
        if !has_name(&info.event_codes, "profile:CAP-CP:Event:") {
            report.error(
                at,
                "cap-cp.event-code",
                "one eventCode must be named profile:CAP-CP:Event:<version>",
            );
        } else if first_codes != Some(BTreeSet::from_iter(&info.event_codes)) {
            report.error(at, "cap-cp.one-event", "every info must have the same event codes");
        }
        for (at, area) in areas(at, info) {
            if !has_name(&area.geocodes, "profile:CAP-CP:Location:") {
                report.error(
                    at,
                    "cap-cp.geocode",
                    "one geocode must be named profile:CAP-CP:Location:<version>",
                );
            }
            if area.polygons.is_empty() && area.circles.is_empty() {
                report.warning(at, "cap-cp.advised", "a polygon or circle is advised");
            }
        }
    }
}

pub(super) fn check_australia(alert: &Alert<'_>, report: &mut Report) {
    if !alert.codes.iter().any(|code| code == AUSTRALIAN_CODE) {
        report.error(ALERT, "cap-au.code", format_args!("one code must be {AUSTRALIAN_CODE}"));
    }
    check_shared(
        alert,
        &SharedCodes { info: "cap-au.info", area: "cap-au.area", advised: "cap-au.advised" },
        report,
    );
    if !alert.sender.contains('@') {
        report.warning(
            ALERT.child("sender"),
            "cap-au.advised",
            "a sender of the form name@domain is advised",
        );
    }
    if alert.status == Status::Test {
        report.note(ALERT.child("status"), "cap-au.test", "a Test is logged and not broadcast");
    }
    if let Some(at) = first_other_event(alert) {
        report.error(
            at,
            "cap-au.one-event",
            "every info must have the same categories and event codes",
        );
    }
    let mut event_by_language = HashMap::new();
    for (at, info) in infos(alert) {
        if info
            .event_codes
            .iter()
            .filter(|pair| AUSTRALIAN_EVENT_LISTS.contains(&&*pair.name))
            .count()
            != 1
        {
            report.error(
                at,
                "cap-au.event-code",
                "there must be exactly one eventCode from AUeventLIST",
            );
        }
        if *event_by_language.entry(info.language().to_ascii_lowercase()).or_insert(&info.event)
            != &info.event
        {
            report.error(
                at.child("event"),
                "cap-au.event",
                "the infos of one language must name the same event",
            );
        }
        if alert.msg_type == MsgType::Cancel && info.effective.is_some() {
            report.error(
                at.child("effective"),
                "cap-au.effective",
                "a Cancel must have no effective",
            );
        }
        for (at, _) in areas(at, info).filter(|(_, area)| area.geocodes.is_empty()) {
            report.warning(at, "cap-au.advised", "a geocode is advised");
        }
    }
}

fn check_shared(alert: &Alert<'_>, codes: &SharedCodes, report: &mut Report) {
    if alert.infos.is_empty() && !matches!(alert.msg_type, MsgType::Ack | MsgType::Error) {
        report.error(ALERT, codes.info, "every message but an Ack or Error needs an info");
    }
    for (at, info) in infos(alert) {
        if info.areas.is_empty() {
            report.error(at, codes.area, "each info needs an area");
        }
        check_advised(at, info, codes.advised, report);
    }
}

fn check_advised(at: Path, info: &Info<'_>, code: &'static str, report: &mut Report) {
    let advised = [
        ("expires", info.expires.is_some()),
        ("senderName", info.sender_name.is_some()),
        ("responseType", !info.response_types.is_empty()),
        ("instruction", info.instruction.is_some()),
    ];
    for (name, _) in advised.iter().filter(|(_, is_there)| !is_there) {
        report.warning(at, code, format_args!("<{name}> is advised"));
    }
}
