//! The children of each element, in the order and number that each version's schema allows.
//!
//! An element that only another version has is still read; `AlertReader` reports it.

use alertwire_xml::Child;
use alertwire_xml::Occurs::{self, Any, Once, OneOrMore, Optional};

use crate::Version;

pub(super) const fn alert(version: Version) -> &'static [Child] {
    const fn with_scope(scope: Occurs) -> [Child; 15] {
        [
            ("identifier", Once),
            ("sender", Once),
            ("sent", Once),
            ("status", Once),
            ("msgType", Once),
            ("password", Optional),
            ("source", Optional),
            ("scope", scope),
            ("restriction", Optional),
            ("addresses", Optional),
            ("code", Any),
            ("note", Optional),
            ("references", Optional),
            ("incidents", Optional),
            ("info", Any),
        ]
    }
    match version {
        Version::V1_0 => &const { with_scope(Optional) },
        Version::V1_1 | Version::V1_2 => &const { with_scope(Once) },
    }
}

pub(super) const fn info(version: Version) -> &'static [Child] {
    const fn with_category(category: Occurs) -> [Child; 21] {
        [
            ("language", Optional),
            ("category", category),
            ("event", Once),
            ("responseType", Any),
            ("urgency", Once),
            ("severity", Once),
            ("certainty", Once),
            ("audience", Optional),
            ("eventCode", Any),
            ("effective", Optional),
            ("onset", Optional),
            ("expires", Optional),
            ("senderName", Optional),
            ("headline", Optional),
            ("description", Optional),
            ("instruction", Optional),
            ("web", Optional),
            ("contact", Optional),
            ("parameter", Any),
            ("resource", Any),
            ("area", Any),
        ]
    }
    match version {
        Version::V1_0 => &const { with_category(Any) },
        Version::V1_1 | Version::V1_2 => &const { with_category(OneOrMore) },
    }
}

pub(super) const fn resource(version: Version) -> &'static [Child] {
    const fn with_mime_type(mime_type: Occurs) -> [Child; 6] {
        [
            ("resourceDesc", Once),
            ("mimeType", mime_type),
            ("size", Optional),
            ("uri", Optional),
            ("derefUri", Optional),
            ("digest", Optional),
        ]
    }
    match version {
        Version::V1_0 | Version::V1_1 => &const { with_mime_type(Optional) },
        Version::V1_2 => &const { with_mime_type(Once) },
    }
}

pub(super) const AREA: &[Child] = &[
    ("areaDesc", Once),
    ("polygon", Any),
    ("circle", Any),
    ("geocode", Any),
    ("altitude", Optional),
    ("ceiling", Optional),
];

pub(super) const PAIR: &[Child] = &[("valueName", Once), ("value", Once)];

/// Whether `version` has an element or enumerated word that some version has.
#[inline]
pub(super) fn has(version: Version, word: &str) -> bool {
    match word {
        "password" | "Very Likely" => version == Version::V1_0,
        _ if version == Version::V1_2 => true,
        "responseType" | "derefUri" | "Draft" | "CBRNE" | "Observed" => version == Version::V1_1,
        "Avoid" | "AllClear" => false,
        _ => true,
    }
}
