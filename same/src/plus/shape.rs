//! The ground that a `LAT.LON` block stands for.

use alertwire_base::geo::polygon_contains;
use heapless::Vec;

use super::coordinate::{DEGREE, Span};
use super::lat_lon::MAX_POINTS;
use super::{Coordinate, LatLon, Mode};
use crate::{Coverage, Point};

const POLE: i32 = 90 * DEGREE;
const HALF_TURN: i32 = 180 * DEGREE;

#[derive(Clone, Copy)]
struct Vertex {
    latitude: Span,
    longitude: Span,
}

impl Vertex {
    fn read(pair: &[Coordinate<'_>]) -> Option<Self> {
        let (first, second) = (pair.first()?.span()?, pair.get(1)?.span()?);
        let (latitude, longitude) =
            if first.is_latitude { (first, second) } else { (second, first) };
        (first.is_latitude != second.is_latitude).then_some(Self { latitude, longitude })
    }

    fn is_exact(&self) -> bool {
        self.latitude.low == self.latitude.high && self.longitude.low == self.longitude.high
    }

    fn switch(&self) -> Option<Mode> {
        const ON: (i32, i32) = (99 * DEGREE, 199 * DEGREE);
        let (north, east) = (self.latitude.low, self.longitude.low);
        let mode = if north > 0 { Mode::Secure } else { Mode::Open };
        (self.is_exact() && [(north, east), (-north, -east)].contains(&ON)).then_some(mode)
    }

    /// The least that each value may be, without its sign.
    fn sizes(&self) -> (i32, i32) {
        let least = |span: Span| span.low.abs().min(span.high.abs());
        (least(self.latitude), least(self.longitude))
    }

    fn is_hidden(&self, mode: Mode) -> bool {
        mode == Mode::Secure && (self.sizes().0 >= POLE || self.sizes().1 >= HALF_TURN)
    }
}

impl LatLon<'_> {
    fn vertices(&self) -> impl Iterator<Item = Option<Vertex>> {
        self.coordinates().chunks(2).map(Vertex::read)
    }

    /// The mode that the block switches to, if it holds one of the two switching pairs.
    pub fn switch(&self) -> Option<Mode> {
        self.vertices().flatten().filter_map(|vertex| vertex.switch()).last()
    }

    fn corners(&self, mode: Mode) -> Option<Vec<Vertex, MAX_POINTS>> {
        let is_real = |it: &Vertex| it.switch().is_none() && !it.is_hidden(mode);
        let corners: Vec<_, MAX_POINTS> =
            self.vertices().filter(|it| it.as_ref().is_none_or(is_real)).collect::<Option<_>>()?;
        let is_on_globe = |it: &Vertex| it.sizes().0 <= POLE && it.sizes().1 <= HALF_TURN;
        (corners.len() >= 2 && corners.iter().all(is_on_globe)).then_some(corners)
    }

    pub(super) fn has_shape(&self, mode: Mode) -> bool {
        self.corners(mode).is_some()
    }

    /// The corners, if there is a shape and nothing in it is in doubt. Two make a rectangle.
    pub fn points(&self, mode: Mode) -> Option<impl Iterator<Item = Point> + use<>> {
        let corners = self.corners(mode).filter(|corners| corners.iter().all(Vertex::is_exact))?;
        let point =
            |it: Vertex| Point::new(degrees(it.latitude.low), degrees(it.longitude.low)).ok();
        Some(corners.into_iter().filter_map(point))
    }

    /// Whether `position`, rounded either way to the block's precision, is inside. Doubtful digits
    /// widen the shape to a rectangle round every choice.
    pub fn covers(&self, position: Point, mode: Mode) -> Coverage {
        let Some(corners) = self.corners(mode) else { return Coverage::Unknown };
        let finest =
            |span: fn(&Vertex) -> Span| corners.iter().map(|it| span(it).step).min().unwrap_or(1);
        let latitudes = roundings(position.latitude(), finest(|it| it.latitude));
        let longitudes = roundings(position.longitude(), finest(|it| it.longitude));
        let is_hit = |north, east| {
            if corners.len() == 2 || !corners.iter().all(Vertex::is_exact) {
                return rectangle_contains(&corners, north, east);
            }
            let ring = corners.iter().filter_map(|it| mercator(it.latitude.low, it.longitude.low));
            mercator(north, east).is_some_and(|point| polygon_contains(ring, point, 0.0))
        };
        if latitudes.iter().any(|&north| longitudes.iter().any(|&east| is_hit(north, east))) {
            Coverage::Inside
        } else if self.vertices().flatten().any(|it| it.is_hidden(mode) && it.switch().is_none()) {
            Coverage::Unknown
        } else {
            Coverage::Outside
        }
    }
}

fn degrees(units: i32) -> f64 {
    f64::from(units) / f64::from(DEGREE)
}

fn roundings(degrees: f64, step: i32) -> [i32; 2] {
    let steps = degrees * f64::from(DEGREE) / f64::from(step);
    // The margin keeps a value that is on the grid from being rounded off it.
    [libm::floor(steps + 1e-6), libm::ceil(steps - 1e-6)].map(|steps| steps as i32 * step)
}

/// Stretches latitude so that rhumb lines are straight, scaled to stay a latitude.
fn mercator(north: i32, east: i32) -> Option<Point> {
    let latitude = degrees(north.clamp(1 - POLE, POLE - 1)).to_radians();
    Point::new(5.0 * libm::asinh(libm::tan(latitude)), degrees(east)).ok()
}

fn rectangle_contains(corners: &[Vertex], north: i32, east: i32) -> bool {
    let short_way = |angle: i32| (angle + HALF_TURN).rem_euclid(2 * HALF_TURN) - HALF_TURN;
    let (mut south_edge, mut north_edge) = (i32::MAX, i32::MIN);
    let (mut west_edge, mut east_edge) = (i32::MAX, i32::MIN);
    let mut along = corners[0].longitude.low;
    for Vertex { latitude, longitude } in
        corners.iter().chain(&corners[..usize::from(corners.len() > 2)])
    {
        along += short_way(longitude.low - along);
        (south_edge, north_edge) = (south_edge.min(latitude.low), north_edge.max(latitude.high));
        west_edge = west_edge.min(along);
        east_edge = east_edge.max(along + (longitude.high - longitude.low));
    }
    // A ring that ends a turn from where it began holds a pole.
    if corners.len() > 2 && along != corners[0].longitude.low {
        return if north_edge > 0 { north >= south_edge } else { north <= north_edge };
    }
    (south_edge..=north_edge).contains(&north)
        && (east - west_edge).rem_euclid(2 * HALF_TURN) <= east_edge - west_edge
}
