//! Shapes on the globe as valid geometries on a flat map (RFC 7946 §3.1.6 and §3.1.9).

use alertwire_base::internal::flatten;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;
use serde::Serialize;

use crate::geo::{Circle, EARTH_RADIUS_KM, Point, Polygon, circle_outline, map_rings};

/// Longitude, then latitude.
type Position = [f64; 2];
type Ring = Vec<Position>;
/// A ring whose longitudes may run on past the antimeridian.
type Flat = [(f64, f64)];

/// The grid that shapes are cut on: about 11 cm.
const STEPS_A_DEGREE: f64 = 1e6;
const WORLD: [(f64, f64); 4] = [(-180.0, -90.0), (180.0, -90.0), (180.0, 90.0), (-180.0, 90.0)];

#[derive(Debug, Serialize)]
#[serde(tag = "type", content = "coordinates")]
pub(super) enum Geometry {
    Point(Position),
    MultiPoint(Vec<Position>),
    /// Its outline, then its holes.
    Polygon(Vec<Ring>),
    MultiPolygon(Vec<Vec<Ring>>),
}

impl Geometry {
    /// A polygon that encloses nothing is drawn as its points.
    pub(super) fn polygon(ring: &[Point]) -> Self {
        let pieces = match needing_repair(ring) {
            Some(flat) => cut_to_the_map(&flat, OverlayRule::Intersect),
            None => map_rings(ring).iter().map(|piece| vec![positions(piece)]).collect(),
        };
        Self::of_pieces(pieces).unwrap_or_else(|| Self::MultiPoint(positions(ring)))
    }

    /// GeoJSON has no circle, so it is drawn with straight sides, or as a point if its radius is 0.
    pub(super) fn circle(circle: Circle) -> Self {
        let (center, arc) = (circle.center(), (circle.radius_km() / EARTH_RADIUS_KM).to_degrees());
        let to_near_pole = 90.0 - center.latitude().abs();
        if arc == 0.0 {
            return Self::Point(position(center));
        } else if arc < 10.0 && 2.0 * arc < to_near_pole {
            return Self::polygon(&circle_outline(circle, 64));
        }
        // On the map, a large circle or one near a pole bends sharply.
        let outline = if arc < 180.0 { circle_outline(circle, 720) } else { Vec::new() };
        let flat = flatten(&outline, Some(90f64.copysign(center.latitude())));
        let goes_round = flat.len() > outline.len() + 1;
        // With both poles inside it, its outline encloses what is outside.
        let is_inverted = arc >= 180.0 || !goes_round && arc > 90.0;
        let rule =
            if is_inverted { OverlayRule::InverseDifference } else { OverlayRule::Intersect };
        Self::of_pieces(cut_to_the_map(&flat, rule)).unwrap_or(Self::Point(position(center)))
    }

    fn of_pieces(mut pieces: Vec<Vec<Ring>>) -> Option<Self> {
        if pieces.len() > 1 {
            Some(Self::MultiPolygon(pieces))
        } else {
            pieces.pop().map(Self::Polygon)
        }
    }
}

/// The ring on the map, unless it is valid there as it is, or would take too much memory to repair.
fn needing_repair(ring: &[Point]) -> Option<Vec<(f64, f64)>> {
    const MOST_CORNERS: usize = 20_000;
    // Every pair of edges may cross, and each crossing takes memory.
    const MOST_TANGLED_CORNERS: usize = 256;
    if ring.len() > MOST_CORNERS {
        return None;
    }
    let (flat, polygon) = (flatten(ring, None), Polygon::closed(ring.iter().copied()));
    let is_simple = polygon.crosses_itself() == Some(false);
    let is_valid = is_simple
        && polygon.encloses_something()
        && !is_past_an_edge(&flat)
        && !has_repeated_corner(&flat);
    let is_on_the_grid = flat.iter().all(|&(x, _)| x.abs() <= 540.0);
    (!is_valid && is_on_the_grid && (is_simple || ring.len() <= MOST_TANGLED_CORNERS))
        .then_some(flat)
}

fn is_past_an_edge(flat: &Flat) -> bool {
    flat.iter().any(|&(x, y)| x.abs() > 180.0 || y.abs() == 90.0)
}

/// A ring that comes back to a corner touches itself there, as one with a keyhole does.
fn has_repeated_corner(flat: &Flat) -> bool {
    let mut corners = flat.to_vec();
    corners.dedup();
    corners.pop();
    corners.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    corners.windows(2).any(|pair| pair[0] == pair[1])
}

/// Lays the ring over the map, and a copy of it a turn to each side. `rule` says what to keep.
fn cut_to_the_map(flat: &Flat, rule: OverlayRule) -> Vec<Vec<Ring>> {
    let steps = |degrees: f64| (degrees * STEPS_A_DEGREE).round() as i32;
    let on_grid =
        |&(x, y): &(f64, f64), turns: i32| IntPoint::new(steps(x) + turns * steps(360.0), steps(y));
    let mut overlay = Overlay::new_custom(flat.len(), IntOverlayOptions::ogc(), Solver::default());
    for turns in -1..=1 {
        overlay.add_path_iter(flat.iter().map(|corner| on_grid(corner, turns)), ShapeType::Subject);
    }
    overlay.add_path_iter(WORLD.iter().map(|corner| on_grid(corner, 0)), ShapeType::Clip);
    let closed = |ring: &Vec<IntPoint<i32>>| {
        let position = |point: &IntPoint<i32>| {
            [point.x, point.y].map(|steps| f64::from(steps) / STEPS_A_DEGREE)
        };
        ring.iter().chain(ring.first()).map(position).collect()
    };
    overlay
        .overlay(rule, FillRule::NonZero)
        .iter()
        .map(|piece| piece.iter().map(closed).collect())
        .collect()
}

fn positions(ring: &[Point]) -> Ring {
    ring.iter().copied().map(position).collect()
}

const fn position(point: Point) -> Position {
    [point.longitude(), point.latitude()]
}
