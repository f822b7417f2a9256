//! Rules on single values, which both the reader and the check apply.

use alertwire_base::Level;
use alertwire_xml::{excerpt, xsd};

use crate::{Polygon, Resource};

/// A broken rule, not yet given a place.
pub(crate) struct Fault {
    pub(crate) level: Level,
    pub(crate) code: &'static str,
    pub(crate) text: String,
}

#[cold]
fn error(code: &'static str, text: String) -> Option<Fault> {
    Some(Fault { level: Level::Error, code, text })
}

pub(crate) fn language(tag: &str) -> Option<Fault> {
    if xsd::is_language(tag) {
        return None;
    }
    error("cap.schema.language", format!("{} is not a language tag such as en-US", excerpt(tag)))
}

pub(crate) fn any_uri(uri: &str) -> Option<Fault> {
    if xsd::is_any_uri(uri) {
        None
    } else {
        error("cap.schema.uri", format!("{} is not a URI", excerpt(uri)))
    }
}

pub(crate) fn absolute_uri(uri: &str) -> Option<Fault> {
    any_uri(uri).or_else(|| match xsd::uri_scheme(uri) {
        None => error("cap.uri-relative", format!("{} is not an absolute URI", excerpt(uri))),
        Some(_) if uri.bytes().any(|byte| byte <= b' ') => {
            let text = format!("{} has white space in it", excerpt(uri));
            Some(Fault { level: Level::Warning, code: "cap.uri-space", text })
        }
        Some(_) => None,
    })
}

/// A resource's URI may be relative when it only names the embedded content.
pub(crate) fn resource_uri(resource: &Resource<'_>) -> Option<Fault> {
    let rule = if resource.deref_uri.is_some() { any_uri } else { absolute_uri };
    rule(resource.uri.as_deref()?)
}

pub(crate) fn polygon(polygon: &Polygon) -> Option<Fault> {
    let count = polygon.points().len();
    if !polygon.is_closed() && count >= 3 {
        error("cap.polygon-open", "the polygon's last point is not its first".to_owned())
    } else if count < 4 {
        error(
            "cap.polygon-short",
            format!("a polygon needs at least 4 points, and this has {count}"),
        )
    } else {
        None
    }
}
