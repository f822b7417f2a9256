//! GeoJSON, judged by the geo crate.

use alertwire::decoder::{Decoder, Item};
use alertwire::geo::{Circle, Coverage, Point, Polygon};
use geo::{Intersects, LineString, MultiPolygon, Validation, Winding};
use serde_json::Value;

/// The drawing of one shape, which must be valid and wound as RFC 7946 asks.
#[track_caller]
fn drawn(element: &str, shape: &str) -> MultiPolygon {
    let xml = format!("<alert><info><area><{element}>{shape}</{element}></area></info></alert>");
    let mut geometry = Value::Null;
    Decoder::new().push(xml.as_bytes(), |item| {
        if let Item::Message(message) = item {
            message.geojson(&[], |feature| {
                geometry = serde_json::to_value(feature).unwrap()["geometry"].take()
            });
        }
    });
    let coordinates = geometry["coordinates"].take();
    let pieces = if geometry["type"] == "Polygon" { vec![coordinates].into() } else { coordinates };
    let pieces: Vec<Vec<Vec<(f64, f64)>>> = serde_json::from_value(pieces).expect(shape);
    assert!(
        pieces.iter().flatten().flatten().all(|(x, y)| x.abs() <= 180.0 && y.abs() <= 90.0),
        "{shape}"
    );
    let piece = |rings: Vec<Vec<_>>| {
        let mut rings: Vec<_> = rings.into_iter().map(LineString::from).collect();
        let outline = rings.remove(0);
        assert!(
            outline.is_closed() && outline.is_ccw() && rings.iter().all(Winding::is_cw),
            "{shape}"
        );
        geo::Polygon::new(outline, rings)
    };
    let drawing: MultiPolygon = pieces.into_iter().map(piece).collect();
    assert_eq!(drawing.check_validation(), Ok(()), "{shape}");
    drawing
}

fn grid() -> impl Iterator<Item = Point> {
    (-6..=6).flat_map(|row| {
        (-12..12).map(move |column| {
            Point::new(f64::from(row) * 14.7, f64::from(column) * 15.0 + 1.3).unwrap()
        })
    })
}

fn shows(drawing: &MultiPolygon, point: Point) -> bool {
    drawing.intersects(&geo::Point::new(point.longitude(), point.latitude()))
}

#[test]
fn a_circle_of_any_size_covers_on_the_map_what_it_covers_on_the_globe() {
    for (latitude, longitude) in
        [(0.0, 0.0), (51.0, 179.9), (-70.0, -180.0), (89.9, 10.0), (90.0, 0.0), (-30.0, 100.0)]
    {
        for radius in [50.0, 2224.0, 9000.0, 10_007.6, 12_000.0, 20_000.0, 50_000.0] {
            let center = Point::new(latitude, longitude).unwrap();
            let drawing = drawn("circle", &format!("{latitude},{longitude} {radius}"));
            let is_within = |point, share: f64| {
                Circle::new(center, radius * share).unwrap().contains(point, 0.0)
            };
            for point in grid()
                .chain([center])
                .filter(|&point| is_within(point, 0.99) == is_within(point, 1.01))
            {
                assert_eq!(
                    shows(&drawing, point),
                    is_within(point, 1.0),
                    "{center} {radius}: {point}"
                );
            }
        }
    }
}

#[test]
fn a_polygon_is_cut_into_simple_pieces() {
    for (ring, pieces) in [
        // A U that opens across the antimeridian.
        ("40,160 40,-160 50,-160 50,170 60,170 60,-160 70,-160 70,160 40,160", 3),
        ("70,0 70,90 70,180 70,-90 70,0", 1),
        ("-60,10 -75,130 -65,-110 -60,10", 1),
        ("-20,-180 -20,180 20,180 20,-180 -20,-180", 1),
        // A bow tie, and a square with a keyhole.
        ("0,0 40,40 0,40 40,0 0,0", 2),
        ("1,0 1,60 60,60 60,0 1,0 10,10 50,10 50,50 10,50 10,10 1,0", 1),
    ] {
        let (drawing, polygon) = (drawn("polygon", ring), ring.parse::<Polygon>().unwrap());
        assert_eq!(drawing.0.len(), pieces, "{ring}");
        for point in grid() {
            assert_eq!(
                shows(&drawing, point),
                polygon.covers(point, 0.0) == Coverage::Inside,
                "{ring}: {point}"
            );
        }
    }
}
