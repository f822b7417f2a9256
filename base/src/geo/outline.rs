//! Shapes as flat maps need them.

use alloc::vec;
use alloc::vec::Vec;

use libm::{asin, atan2, cos, sin};

use super::contains::{Shape, Survey};
use super::{Circle, EARTH_RADIUS_KM, Point};

/// Longitude and latitude, with longitude running on past the antimeridian.
type Flat = (f64, f64);

/// A closed ring of `sides` edges whose corners lie on `circle`.
pub fn circle_outline(circle: Circle, sides: usize) -> Vec<Point> {
    let center = circle.center();
    let (latitude, arc) = (center.latitude().to_radians(), circle.radius_km() / EARTH_RADIUS_KM);
    let corner = |side: usize| {
        let bearing = core::f64::consts::TAU * side as f64 / sides as f64;
        let height = sin(latitude) * cos(arc) + cos(latitude) * sin(arc) * cos(bearing);
        let across = cos(latitude) * cos(arc) - sin(latitude) * sin(arc) * cos(bearing);
        let east = atan2(sin(bearing) * sin(arc), across).to_degrees();
        Point::wrapping(asin(height.clamp(-1.0, 1.0)).to_degrees(), center.longitude() + east).ok()
    };
    (0..sides).chain([0]).filter_map(corner).collect()
}

/// `ring` as RFC 7946 asks: closed, anticlockwise, and cut in pieces at the antimeridian. A ring
/// that encloses nothing gives no piece.
///
/// Each side gets one ring, so parts that the cut separates stay joined along it by a line of no
/// width. The GeoJSON of the `alertwire` crate has no such lines.
pub fn map_rings(ring: &[Point]) -> Vec<Vec<Point>> {
    let flat = flatten(ring, None);
    let reaches = |west: f64| {
        flat.iter().any(|&(x, _)| x > west) && flat.iter().any(|&(x, _)| x < west + 360.0)
    };
    let piece = |shift: f64| {
        let shifted: Vec<Flat> = flat.iter().map(|&(x, y)| (x - shift, y)).collect();
        close(clip(&clip(&shifted, 1.0), -1.0))
    };
    [0.0, -360.0, 360.0]
        .into_iter()
        .filter(|shift| reaches(shift - 180.0))
        .filter_map(piece)
        .collect()
}

/// `ring` on a map that goes on past the antimeridian. One that goes round the globe is closed along
/// the latitude `pole`, or by default along the nearer pole.
pub fn flatten(ring: &[Point], pole: Option<f64>) -> Vec<Flat> {
    let Some(&first) = ring.first() else { return Vec::new() };
    let mut survey = Survey::new(first);
    let mut flat = vec![(first.longitude(), first.latitude())];
    let (mut from, mut x) = (first, first.longitude());
    for &to in ring[1..].iter().chain([&first]) {
        survey.add(from, to);
        let turns = libm::round((x + from.degrees_east_to(to) - to.longitude()) / 360.0);
        (from, x) = (to, to.longitude() + 360.0 * turns);
        flat.push((x, to.latitude()));
    }
    match survey.shape() {
        Shape::Plain => {}
        cap @ (Shape::NorthCap | Shape::SouthCap) => {
            let pole = pole.unwrap_or(if matches!(cap, Shape::NorthCap) { 90.0 } else { -90.0 });
            flat.extend([(x, pole), (first.longitude(), pole)]);
        }
        Shape::Band { south, north } => {
            flat = vec![(-180.0, south), (180.0, south), (180.0, north), (-180.0, north)];
        }
    }
    flat
}

/// Keeps what lies west of 180 (`side` 1) or east of -180 (`side` -1).
fn clip(ring: &[Flat], side: f64) -> Vec<Flat> {
    let inside = |x: f64| x * side <= 180.0;
    let mut kept = Vec::with_capacity(ring.len());
    for (&(x1, y1), &(x2, y2)) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        if inside(x1) {
            kept.push((x1, y1));
        }
        if inside(x1) != inside(x2) {
            let x = 180.0 * side;
            kept.push((x, y1 + (y2 - y1) * (x - x1) / (x2 - x1)));
        }
    }
    kept
}

fn close(mut ring: Vec<Flat>) -> Option<Vec<Point>> {
    ring.push(*ring.first()?);
    ring.dedup();
    if ring.len() < 4 {
        return None;
    }
    let clockwise_area = |pair: &[Flat]| (pair[1].0 - pair[0].0) * (pair[1].1 + pair[0].1);
    if ring.windows(2).map(clockwise_area).sum::<f64>() > 0.0 {
        ring.reverse();
    }
    ring.into_iter().map(|(x, y)| Point::new(y.clamp(-90.0, 90.0), x).ok()).collect()
}
