use alertwire::geo::{Circle, Point, circle_outline, map_rings};
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::formats::Format;

/// A GeoJSON feature (RFC 7946), whose positions have longitude first.
#[derive(Debug, Serialize)]
#[serde(tag = "type")]
pub(crate) struct Feature {
    geometry: Value,
    properties: Map<String, Value>,
}

impl Feature {
    /// A polygon that encloses nothing is drawn as its points.
    pub(crate) fn polygon(ring: &[Point], properties: &Properties) -> Self {
        let positions =
            |ring: &[Point]| ring.iter().map(|&point| position(point)).collect::<Vec<_>>();
        let pieces: Vec<_> = map_rings(ring).iter().map(|piece| [positions(piece)]).collect();
        let geometry = match &pieces[..] {
            [] => json!({"type": "MultiPoint", "coordinates": positions(ring)}),
            [whole] => json!({"type": "Polygon", "coordinates": whole}),
            _ => json!({"type": "MultiPolygon", "coordinates": pieces}),
        };
        Self { geometry, properties: properties.0.clone() }
    }

    /// GeoJSON has no circle, so it is drawn with 64 sides, or as a point if its radius is 0.
    pub(crate) fn circle(circle: Circle, properties: &Properties) -> Self {
        let mut feature = Self::polygon(&circle_outline(circle, 64), properties);
        if circle.radius_km() == 0.0 {
            feature.geometry = json!({"type": "Point", "coordinates": position(circle.center())});
        }
        feature.properties.insert("radius_km".to_owned(), circle.radius_km().into());
        feature
    }

    pub(super) fn in_format(mut self, format: Format) -> Self {
        self.properties.insert("format".to_owned(), format.to_string().into());
        self
    }

    /// An area that is given only by codes.
    pub(crate) fn unlocated(properties: &Properties) -> Self {
        Self { geometry: Value::Null, properties: properties.0.clone() }
    }
}

const fn position(point: Point) -> [f64; 2] {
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
