//! An alert's geometry, as GeoJSON or as well-known text. Both have longitude first.

use serde_json::Value;

use crate::{Finding, Level, WithFindings};

/// The outer rings, each as CAP writes a polygon. CAP has no holes, and without them more people
/// are warned, not fewer.
pub(super) fn outline(geometry: &Value) -> WithFindings<Vec<String>> {
    let mut polygons = Vec::new();
    let is_whole = match geometry {
        Value::Null => true,
        Value::String(text) => well_known_text(text, &mut polygons),
        _ => geojson(geometry, &mut polygons),
    };
    let text = "a hole, or a shape that is no polygon, was left out of the area";
    let findings = Vec::from_iter(
        (!is_whole).then(|| Finding::new(Level::Warning, "weather.geometry", "", text)),
    );
    WithFindings { value: polygons, findings }
}

/// Returns whether all of it was taken.
fn geojson(geometry: &Value, polygons: &mut Vec<String>) -> bool {
    fn list(value: &Value) -> &[Value] {
        value.as_array().map_or(&[], Vec::as_slice)
    }
    let mut polygon = |rings: &Value| {
        let points =
            list(&rings[0]).iter().map(|position| format!("{},{}", position[1], position[0]));
        polygons.push(points.collect::<Vec<_>>().join(" "));
        list(rings).len() == 1
    };
    let parts_lost = match geometry["type"].as_str() {
        Some("Polygon") => usize::from(!polygon(&geometry["coordinates"])),
        Some("MultiPolygon") => {
            list(&geometry["coordinates"]).iter().filter(|rings| !polygon(rings)).count()
        }
        Some("GeometryCollection") => {
            list(&geometry["geometries"]).iter().filter(|part| !geojson(part, polygons)).count()
        }
        _ => 1,
    };
    parts_lost == 0
}

/// An outer ring follows two brackets, and a hole only one.
fn well_known_text(text: &str, polygons: &mut Vec<String>) -> bool {
    let point = |pair: &str| pair.split_whitespace().rev().collect::<Vec<_>>().join(",");
    let mut parts = text.split('(').map(str::trim);
    let (mut before, mut is_whole) = (parts.next().unwrap_or_default(), text.contains("POLYGON"));
    for part in parts {
        match part.split_once(')') {
            Some((ring, _)) if before.is_empty() => {
                polygons.push(ring.split(',').map(point).collect::<Vec<_>>().join(" "))
            }
            Some(_) => is_whole = false,
            None => {}
        }
        before = part;
    }
    is_whole
}
