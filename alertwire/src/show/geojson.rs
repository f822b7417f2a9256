//! Areas as GeoJSON.

mod geometry;

use std::fmt;

use serde::Serialize;
use serde_json::{Map, Value};

use self::geometry::Geometry;
use super::json::display_json;
use crate::format::Format;
use crate::geo::{Circle, Point};

/// A GeoJSON feature (RFC 7946). Serialise it, or display it.
#[derive(Debug, Serialize)]
#[serde(tag = "type")]
pub struct Feature {
    geometry: Option<Geometry>,
    properties: Map<String, Value>,
}

impl Feature {
    pub(crate) fn polygon(ring: &[Point], properties: &Properties) -> Self {
        Self { geometry: Some(Geometry::polygon(ring)), properties: properties.0.clone() }
    }

    pub(crate) fn circle(circle: Circle, properties: &Properties) -> Self {
        let mut feature =
            Self { geometry: Some(Geometry::circle(circle)), properties: properties.0.clone() };
        feature.properties.insert("radius_km".to_owned(), circle.radius_km().into());
        feature
    }

    pub(crate) fn in_format(mut self, format: Format) -> Self {
        self.properties.insert("format".to_owned(), format.to_string().into());
        self
    }

    /// An area that is given only by codes.
    pub(crate) fn unlocated(properties: &Properties) -> Self {
        Self { geometry: None, properties: properties.0.clone() }
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display_json(self, f)
    }
}

/// Properties are repeated for each shape, so a long text is cut, and marked as cut.
#[derive(Default)]
pub(crate) struct Properties(Map<String, Value>);

impl Properties {
    pub(crate) fn new(object: Value) -> Self {
        Self::default().with(object)
    }

    pub(crate) fn with(&self, object: Value) -> Self {
        const LONGEST: usize = 2000;
        let mut all = self.0.clone();
        let Value::Object(more) = object else { return Self(all) };
        for (key, value) in more {
            let start =
                value.as_str().and_then(|it| Some(&it[..it.char_indices().nth(LONGEST)?.0]));
            all.insert(key, start.map(|start| format!("{start}…").into()).unwrap_or(value));
        }
        Self(all)
    }
}
