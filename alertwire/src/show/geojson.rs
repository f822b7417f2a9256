//! Areas as GeoJSON.

use std::fmt;

use serde::Serialize;
use serde_json::{Map, Value};

use super::json::display_json;
use crate::format::Format;
use crate::geo::{Circle, Point, circle_outline, map_rings};

/// A GeoJSON feature (RFC 7946). Serialise it, or display it.
#[derive(Debug, Serialize)]
#[serde(tag = "type")]
pub struct Feature {
    geometry: Option<Geometry>,
    properties: Map<String, Value>,
}

/// Longitude, then latitude.
type Position = [f64; 2];
type Ring = Vec<Position>;

#[derive(Debug, Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point(Position),
    MultiPoint(Vec<Position>),
    Polygon(Vec<Ring>),
    MultiPolygon(Vec<Vec<Ring>>),
}

impl Feature {
    /// A polygon that encloses nothing is drawn as its points.
    pub(crate) fn polygon(ring: &[Point], properties: &Properties) -> Self {
        let positions = |ring: &[Point]| ring.iter().map(|&point| position(point)).collect();
        let mut pieces: Vec<_> =
            map_rings(ring).iter().map(|piece| vec![positions(piece)]).collect();
        let geometry = match pieces.len() {
            0 => Geometry::MultiPoint(positions(ring)),
            1 => Geometry::Polygon(pieces.remove(0)),
            _ => Geometry::MultiPolygon(pieces),
        };
        Self { geometry: Some(geometry), properties: properties.0.clone() }
    }

    /// GeoJSON has no circle, so it is drawn with 64 sides, or as a point if its radius is 0.
    pub(crate) fn circle(circle: Circle, properties: &Properties) -> Self {
        let mut feature = Self::polygon(&circle_outline(circle, 64), properties);
        if circle.radius_km() == 0.0 {
            feature.geometry = Some(Geometry::Point(position(circle.center())));
        }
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

const fn position(point: Point) -> Position {
    [point.longitude(), point.latitude()]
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
