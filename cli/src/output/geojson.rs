use alertwire::geo::{Circle, Point, circle_outline, map_rings};
use serde::Serialize;
use serde_json::{Value, json};

/// A GeoJSON feature (RFC 7946), whose positions have longitude first.
#[derive(Debug, Serialize)]
#[serde(tag = "type")]
pub(crate) struct Feature {
    geometry: Value,
    properties: Value,
}

impl Feature {
    /// A polygon that encloses nothing is drawn as its points.
    pub(crate) fn polygon(ring: &[Point], properties: &Value) -> Self {
        let positions =
            |ring: &[Point]| ring.iter().map(|&point| position(point)).collect::<Vec<_>>();
        let pieces: Vec<_> = map_rings(ring).iter().map(|piece| [positions(piece)]).collect();
        let geometry = match &pieces[..] {
            [] => json!({"type": "MultiPoint", "coordinates": positions(ring)}),
            [whole] => json!({"type": "Polygon", "coordinates": whole}),
            _ => json!({"type": "MultiPolygon", "coordinates": pieces}),
        };
        Self { geometry, properties: clipped(properties) }
    }

    /// GeoJSON has no circle, so it is drawn with 64 sides, or as a point if its radius is 0.
    pub(crate) fn circle(circle: Circle, properties: &Value) -> Self {
        let mut feature = Self::polygon(&circle_outline(circle, 64), properties);
        if circle.radius_km() == 0.0 {
            feature.geometry = json!({"type": "Point", "coordinates": position(circle.center())});
        }
        feature.properties["radius_km"] = circle.radius_km().into();
        feature
    }

    /// An area that is given only by codes.
    pub(crate) fn unlocated(properties: &Value) -> Self {
        Self { geometry: Value::Null, properties: clipped(properties) }
    }
}

const fn position(point: Point) -> [f64; 2] {
    [point.longitude(), point.latitude()]
}

/// Properties are repeated for each shape, so a long text is cut, and marked as cut.
fn clipped(properties: &Value) -> Value {
    const LONGEST: usize = 2000;
    let clip = |value: &Value| match value
        .as_str()
        .and_then(|text| Some(&text[..text.char_indices().nth(LONGEST)?.0]))
    {
        Some(start) => format!("{start}…").into(),
        None => value.clone(),
    };
    properties
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, value)| (key.clone(), clip(value)))
        .collect()
}
