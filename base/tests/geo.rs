//! Geometry against known distances and shapes worked out on paper.

use alertwire_base::geo::{
    Circle, Coverage, Point, Polygon, circle_outline, map_rings, polygon_contains,
};
use proptest::prelude::*;

fn at(latitude: f64, longitude: f64) -> Point {
    Point::wrapping(latitude, longitude).unwrap()
}

fn ring(points: &[(i32, i32)]) -> Vec<Point> {
    points.iter().map(|&(lat, lon)| at(lat.into(), lon.into())).collect()
}

fn holds(points: &[(i32, i32)], latitude: f64, longitude: f64) -> bool {
    let forward = polygon_contains(ring(points), at(latitude, longitude), 0.0);
    let backward = polygon_contains(ring(points).into_iter().rev(), at(latitude, longitude), 0.0);
    assert_eq!(forward, backward, "winding must not matter");
    let coverage = Polygon::closed(ring(points)).covers(at(latitude, longitude), 0.0);
    assert_eq!(coverage == Coverage::Inside, forward);
    forward
}

#[test]
fn distances_match_known_ones() {
    // A degree of arc is 60 nautical miles to within 0.1%, and a quarter meridian 10,002 km.
    assert!((at(0.0, 179.5).distance_km(at(0.0, -179.5)) - 111.12).abs() < 0.12);
    assert!((at(0.0, 30.0).distance_km(at(90.0, -70.0)) - 10_002.0).abs() < 10.0);
}

#[test]
fn points_off_the_globe_are_refused() {
    for text in ["91,0", "0,180.1", "NaN,0", "0,inf", "12", "1,2,3"] {
        assert!(text.parse::<Point>().is_err(), "{text}");
    }
    assert_eq!(" 1.5, -2 ".parse(), Ok(at(1.5, -2.0)));
    assert!(Circle::new(at(0.0, 0.0), -1.0).is_err());
}

#[test]
fn a_concave_ring_leaves_out_its_notch() {
    let u = [(0, 0), (0, 6), (6, 6), (6, 4), (2, 4), (2, 2), (6, 2), (6, 0), (0, 0)];
    assert!(holds(&u, 1.0, 3.0) && holds(&u, 5.0, 1.0));
    assert!(holds(&u, 1.0, 2.0), "under a vertex");
    assert!(holds(&u, 6.0, 6.0) && holds(&u, 3.0, 0.0), "on a corner and on an edge");
    assert!(!holds(&u, 4.0, 3.0) && !holds(&u, -1.0, 2.0) && !holds(&u, 1.0, -177.0));
}

#[test]
fn a_ring_across_the_antimeridian_takes_the_short_way() {
    let aleutians = [(50, 170), (50, -170), (55, -170), (55, 170)];
    for longitude in [171.0, 180.0, -180.0, -171.0] {
        assert!(holds(&aleutians, 52.0, longitude));
    }
    assert!(!holds(&aleutians, 52.0, 0.0) && !holds(&aleutians, 52.0, 169.0));
}

#[test]
fn a_ring_round_the_globe_holds_the_nearer_pole() {
    let arctic = [(80, 0), (80, 90), (80, 180), (80, -90)];
    assert!(holds(&arctic, 90.0, 0.0) && holds(&arctic, 85.0, -135.0) && holds(&arctic, 81.0, 0.0));
    assert!(!holds(&arctic, 79.0, 45.0) && !holds(&arctic, -85.0, 0.0));
    let antarctic = arctic.map(|(lat, lon)| (-lat, lon));
    assert!(holds(&antarctic, -90.0, 10.0) && !holds(&antarctic, 0.0, 10.0));
}

#[test]
fn a_box_drawn_round_the_whole_map_holds_everything() {
    assert!(holds(&[(-90, -180), (-90, 180), (90, 180), (90, -180)], 12.0, 34.0));
}

#[test]
fn tolerance_widens_the_edge() {
    // At 60 degrees north, 0.01 degrees of longitude are 556 m.
    let square = ring(&[(59, 9), (59, 10), (61, 10), (61, 9)]);
    assert!(!polygon_contains(square.clone(), at(60.0, 10.01), 0.55));
    assert!(polygon_contains(square, at(60.0, 10.01), 0.56));
    let circle = Circle::new(at(60.0, 10.0), 0.5).unwrap();
    assert!(!circle.contains(at(60.0, 10.01), 0.05) && circle.contains(at(60.0, 10.01), 0.06));
}

#[test]
fn map_rings_are_closed_anticlockwise_and_cut_at_the_antimeridian() {
    let clockwise = ring(&[(0, 0), (1, 0), (1, 1)]);
    assert_eq!(map_rings(&clockwise), [ring(&[(0, 0), (1, 1), (1, 0), (0, 0)])]);
    assert_eq!(
        map_rings(&ring(&[(50, 170), (50, -170), (55, -170), (55, 170)])),
        [
            ring(&[(50, 170), (50, 180), (55, 180), (55, 170), (50, 170)]),
            ring(&[(50, -180), (50, -170), (55, -170), (55, -180), (50, -180)]),
        ]
    );
    assert!(map_rings(&ring(&[(0, 0), (1, 1)])).is_empty());
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    /// Whole degrees put many points on corners, on edges and under vertices.
    #[test]
    fn a_polygon_in_memory_agrees_with_the_plain_walk(
        (north, east) in (-84..=84i32, prop_oneof![-180..=180i32, 170..=180, -180..=-170]),
        corners in proptest::collection::vec((-4..=4, -4..=4), 3..9),
        tolerance_km in prop_oneof![Just(0.0), 0.0..300.0, 0.0..20_000.0],
    ) {
        let place = |(lat, lon): (i32, i32)| at(f64::from(lat + north), f64::from(lon + east));
        let polygon = Polygon::closed(corners.into_iter().map(place));
        let offsets = (-6..=6).flat_map(|lat| (-7..=7).chain([-180, 90]).map(move |lon| (lat, lon)));
        for point in offsets.map(place) {
            let expected = polygon_contains(polygon.points().iter().copied(), point, tolerance_km);
            prop_assert_eq!(polygon.covers(point, tolerance_km) == Coverage::Inside, expected, "{}", point);
        }
    }

    #[test]
    fn a_circle_and_its_outline_agree_anywhere(
        lat in -90.0..=90.0, lon in -180.0..=180.0, north in -12.0..12.0f64, east in -60.0..60.0f64,
    ) {
        let circle = Circle::new(at(lat, lon), 900.0).unwrap();
        let point = at((lat + north).clamp(-90.0, 90.0), lon + east);
        prop_assume!((circle.center().distance_km(point) - 900.0).abs() > 30.0);
        let outline = circle_outline(circle, 360);
        prop_assert_eq!(polygon_contains(outline, point, 0.0), circle.contains(point, 0.0));
    }
}
