//! A CAP alert for a person.

use crate::cap::{Alert, Area, DateTime, Document, Info, MsgType, Pair, Resource, Scope, Status};

use crate::show::{Page, count};

/// With no `languages`, all of them.
pub(super) fn chosen_infos<'s, 'a>(
    alert: &'s Alert<'a>,
    languages: &[String],
) -> Vec<&'s Info<'a>> {
    if languages.is_empty() {
        alert.infos.iter().collect()
    } else {
        alert.infos_for(languages).collect()
    }
}

pub(super) fn document(document: &Document<'_>, page: &mut Page<'_>) {
    let alert = document.alert();
    let banner = banner(alert);
    for info in chosen_infos(alert, page.languages) {
        self::info(&banner, info, page);
    }
    if alert.infos.is_empty() {
        let title = match alert.msg_type {
            MsgType::Cancel => "An earlier alert is called off",
            _ => "A message with no text",
        };
        page.title(format_args!("{banner}{title}"));
    } else {
        page.title(format_args!("CAP {} message", alert.version));
    }
    page.field("Identifier", &alert.identifier)
        .field("Sender", &alert.sender)
        .optional("Sent", alert.sent.map(time))
        .list(
            "Kind",
            [alert.status.as_str(), alert.msg_type.as_str(), alert.scope.as_str()]
                .iter()
                .filter(|it| !it.is_empty()),
        )
        .optional("Restriction", alert.restriction.as_ref())
        .list("Addresses", &alert.addresses)
        .optional("Source", alert.source.as_ref())
        .list("Codes", &alert.codes)
        .optional("Note", alert.note.as_ref())
        .list("Incidents", &alert.incidents);
    for earlier in &alert.references {
        let sent = earlier.sent.map(|sent| format!(", sent {}", time(sent))).unwrap_or_default();
        page.field("Refers to", format_args!("{}{sent}", earlier.identifier));
    }
    page.optional(
        "Signature",
        (document.signatures().len() > 0).then_some("present, not verified"),
    );
}

/// What must be known before the headline is believed.
fn banner(alert: &Alert<'_>) -> String {
    let status = match &alert.status {
        Status::Actual => alert.is_test().then_some("test"),
        Status::Unrecognized(_) => Some("unknown status"),
        other => Some(other.as_str()),
    };
    let scope = match &alert.scope {
        Scope::Public => None,
        Scope::Unrecognized(_) => Some("unknown scope"),
        other => Some(other.as_str()),
    };
    let kind = Some(alert.msg_type.as_str()).filter(|kind| !matches!(*kind, "Alert" | ""));
    [status, scope, kind]
        .into_iter()
        .flatten()
        .map(|word| format!("[{}] ", word.to_uppercase()))
        .collect()
}

fn info(banner: &str, info: &Info<'_>, page: &mut Page<'_>) {
    page.title(format_args!("{banner}{}", info.headline.as_ref().unwrap_or(&info.event)));
    for text in [&info.description, &info.instruction].into_iter().flatten() {
        page.paragraph(text);
    }
    let grades = format!(
        "{} severity, {} urgency, {} certainty",
        info.severity, info.urgency, info.certainty
    );
    page.field("Event", &info.event).field("Threat", grades).list("Response", &info.response_types);
    for area in &info.areas {
        page.field("Area", self::area(area));
    }
    page.optional("Effective", info.effective.map(time))
        .optional("Onset", info.onset.map(time))
        .optional("Expires", info.expires.map(time))
        .optional("Issued by", info.sender_name.as_ref())
        .optional("Audience", info.audience.as_ref())
        .optional("Web", info.web.as_ref())
        .optional("Contact", info.contact.as_ref())
        .field("Language", info.language())
        .list("Category", &info.categories)
        .field("Event codes", pairs(&info.event_codes));
    for parameter in &info.parameters {
        page.field("Parameter", format_args!("{} = {}", parameter.name, parameter.value));
    }
    for resource in &info.resources {
        page.field("Resource", self::resource(resource));
    }
}

fn area(area: &Area<'_>) -> String {
    const MOST_CODES: usize = 12;
    let points = area.polygons.iter().map(|polygon| polygon.corners().len()).sum();
    let polygons =
        format!("{} with {}", count(area.polygons.len(), "polygon"), count(points, "corner"));
    let circles =
        area.circles.iter().map(|it| format!("{} km around {}", it.radius_km(), it.center()));
    let codes = match area.geocodes.len() {
        0 => None,
        1..=MOST_CODES => Some(pairs(&area.geocodes)),
        many => Some(count(many, "geocode")),
    };
    let height = area.altitude.map(|floor| match area.ceiling {
        Some(ceiling) => format!("{floor} to {ceiling} ft"),
        None => format!("at {floor} ft"),
    });
    let details: Vec<_> = (points > 0)
        .then_some(polygons)
        .into_iter()
        .chain(circles)
        .chain(codes)
        .chain(height)
        .collect();
    if details.is_empty() {
        area.area_desc.to_string()
    } else {
        format!("{} ({})", area.area_desc, details.join("; "))
    }
}

fn resource(resource: &Resource<'_>) -> String {
    let embedded = resource.deref_uri.as_ref().map(|_| "embedded".to_owned());
    let size = resource.size.map(|size| format!("{size} bytes"));
    let details: Vec<_> =
        [Some(resource.mime_type.to_string()), size, embedded].into_iter().flatten().collect();
    format!(
        "{} ({}) {}",
        resource.resource_desc,
        details.join(", "),
        resource.uri.as_deref().unwrap_or_default()
    )
}

/// Values under their names, each name once in a run.
fn pairs(pairs: &[Pair<'_>]) -> String {
    let run = |run: &[Pair<'_>]| {
        format!("{} {}", run[0].name, run.iter().map(|it| &*it.value).collect::<Vec<_>>().join(" "))
    };
    pairs.chunk_by(|a, b| a.name == b.name).map(run).collect::<Vec<_>>().join(", ")
}

fn time(time: DateTime) -> String {
    time.to_string().replacen('T', " ", 1)
}
