//! What CAP 1.2 §3.2 and §3.3 require beyond the schema.

use alertwire_base::Finding;
use alertwire_xml::excerpt;

use super::report::{ALERT, Path, Report, areas, infos, resources};
use crate::{Alert, Area, Info, MsgType, Resource, ResponseType, Scope, Status, Version, rules};

/// Whether the reader makes this finding too.
pub(super) fn is_also_the_readers(finding: &Finding) -> bool {
    matches!(
        finding.code(),
        "cap.schema.uri"
            | "cap.uri-relative"
            | "cap.uri-space"
            | "cap.polygon-open"
            | "cap.polygon-short"
            | "cap.shape-unreadable"
    )
}

pub(super) fn check(alert: &Alert<'_>, report: &mut Report) {
    for (name, value) in [("identifier", &alert.identifier), ("sender", &alert.sender)] {
        if value.is_empty() {
            report.error(
                ALERT.child(name),
                "cap.name-empty",
                format_args!("the alert has no {name}"),
            );
        } else if let Some(letter) = forbidden_in_name(value) {
            report.error(
                ALERT.child(name),
                "cap.name-character",
                format_args!("the {name} must not hold {letter:?}"),
            );
        }
    }
    check_scope(alert, report);
    check_references(alert, report);
    if alert.note.is_none()
        && (alert.status == Status::Exercise || alert.msg_type == MsgType::Error)
    {
        report.note(
            ALERT,
            "cap.note-missing",
            "a note should name the exercise, or explain the error",
        );
    }
    if alert.infos.is_empty() && matches!(alert.msg_type, MsgType::Alert | MsgType::Update) {
        report.warning(ALERT, "cap.info-missing", "with no info there is nothing to show");
    }
    for (at, info) in infos(alert) {
        check_info(alert, at, info, report);
        resources(at, info)
            .for_each(|(at, resource)| check_resource(alert.version, at, resource, report));
        areas(at, info).for_each(|(at, area)| check_area(at, area, report));
    }
}

fn forbidden_in_name(name: &str) -> Option<char> {
    name.chars().find(|letter| letter.is_ascii_whitespace() || ",<&".contains(*letter))
}

fn check_scope(alert: &Alert<'_>, report: &mut Report) {
    let at = ALERT.child("scope");
    match (&alert.scope, &alert.restriction) {
        (Scope::Private, _) if alert.addresses.is_empty() => {
            report.error(at, "cap.addresses-missing", "a Private message needs addresses");
        }
        (Scope::Restricted, None) => {
            report.warning(
                at,
                "cap.restriction-missing",
                "a Restricted message should give its restriction",
            );
        }
        (Scope::Public | Scope::Private, Some(_)) => {
            report.warning(
                ALERT.child("restriction"),
                "cap.restriction-unused",
                "only a Restricted message has a restriction",
            );
        }
        _ => {}
    }
}

fn check_references(alert: &Alert<'_>, report: &mut Report) {
    let acts_on_others =
        matches!(alert.msg_type, MsgType::Update | MsgType::Cancel | MsgType::Ack | MsgType::Error);
    if acts_on_others && alert.references.is_empty() {
        let text =
            format_args!("a message of type {} must reference an earlier one", alert.msg_type);
        report.error(ALERT.child("msgType"), "cap.references-missing", text);
    }
    let (at, own) = (ALERT.child("references"), alert.reference());
    for reference in &alert.references {
        let parts = [&reference.sender, &reference.identifier];
        let is_whole = reference.sent.is_some()
            && parts.iter().all(|it| !it.is_empty() && forbidden_in_name(it).is_none());
        let quoted = || excerpt(&reference.to_string());
        if !is_whole && alert.version > Version::V1_0 {
            report.error(
                at,
                "cap.reference-form",
                format_args!("{} is not sender,identifier,sent", quoted()),
            );
        } else if *reference == own {
            report.warning(at, "cap.reference-self", "the message references itself");
        } else if alert.sent.is_some() && reference.sent > alert.sent {
            report.warning(
                at,
                "cap.reference-later",
                format_args!("{} was sent after this message", quoted()),
            );
        }
    }
}

fn check_info(alert: &Alert<'_>, at: Path, info: &Info<'_>, report: &mut Report) {
    const ADVISED_HEADLINE: usize = 160;
    if info.event.is_empty() {
        report.warning(at.child("event"), "cap.event-empty", "the event is not named");
    }
    if info.expires.is_some() && info.expires <= info.effective.or(alert.sent) {
        report.warning(
            at.child("expires"),
            "cap.expires-early",
            "the information expires before it takes effect",
        );
    }
    if alert.scope == Scope::Public && info.response_types.contains(&ResponseType::Assess) {
        report.warning(
            at.child("responseType"),
            "cap.assess-public",
            "Assess is not meant for the public",
        );
    }
    if info.headline.as_ref().is_some_and(|headline| headline.chars().count() > ADVISED_HEADLINE) {
        let text = format_args!("the headline is over the advised {ADVISED_HEADLINE} characters");
        report.note(at.child("headline"), "cap.headline-long", text);
    }
    report.fault(at.child("web"), info.web.as_deref().and_then(rules::absolute_uri));
}

fn check_resource(version: Version, at: Path, resource: &Resource<'_>, report: &mut Report) {
    let may_lack_type = version < Version::V1_2 && resource.mime_type.is_empty();
    if !may_lack_type && !resource.mime_type.contains('/') {
        let text = format_args!("{} is not of the form type/subtype", excerpt(&resource.mime_type));
        report.error(at.child("mimeType"), "cap.mime-type", text);
    }
    report.fault(at.child("uri"), rules::resource_uri(resource));
    if let Err(error) = resource.content() {
        report.error(at.child("derefUri"), "cap.deref-uri", error.text());
    }
}

fn check_area(at: Path, area: &Area<'_>, report: &mut Report) {
    for (at, polygon) in at.each("polygon", &area.polygons) {
        report.fault(at, rules::polygon(polygon));
        if polygon.points().len() >= 4 && !polygon.encloses_something() {
            report.warning(at, "cap.polygon-empty", "the polygon encloses nothing");
        }
        match polygon.crosses_itself() {
            Some(true) => report.warning(at, "cap.polygon-crossing", "the polygon crosses itself"),
            Some(false) => {}
            None => report.note(
                at,
                "cap.polygon-intricate",
                "the polygon is too intricate to test for crossings",
            ),
        }
    }
    for text in area.unreadable_polygons.iter().chain(&area.unreadable_circles) {
        report.error(at, "cap.shape-unreadable", format_args!("{} cannot be read", excerpt(text)));
    }
    match (area.altitude, area.ceiling) {
        (None, Some(_)) => {
            report.error(at.child("ceiling"), "cap.ceiling-alone", "a ceiling needs an altitude")
        }
        (Some(floor), Some(ceiling)) if ceiling < floor => {
            report.warning(
                at.child("ceiling"),
                "cap.ceiling-low",
                "the ceiling is below the altitude",
            );
        }
        _ => {}
    }
}
