use libm::cos;

use super::{EARTH_RADIUS_KM, Point, ROUNDING_KM};

const KM_PER_DEGREE: f64 = EARTH_RADIUS_KM * core::f64::consts::PI / 180.0;

/// Whether `point` is inside `ring`, on its edge, or within `tolerance_km` of it.
///
/// The ring may be open or closed and wind either way. One that goes right round the globe holds
/// the nearer pole. Where a ring overlaps itself, the overlap is inside.
pub fn polygon_contains(
    ring: impl IntoIterator<Item = Point>,
    point: Point,
    tolerance_km: f64,
) -> bool {
    let mut ring = ring.into_iter();
    let Some(first) = ring.next() else { return false };
    let reach_km = tolerance_km.max(0.0) + ROUNDING_KM;

    // A ray goes from the point to the north pole, and each edge that crosses it is counted.
    let mut crossings = 0i64;
    let mut survey = Survey::new(first);
    let mut from = first;
    for to in ring.chain([first]) {
        let edge = Edge::seen_from(point, from, to);
        if edge.is_within(reach_km, point) {
            return true;
        }
        crossings += edge.crossing_to_the_north();
        survey.add(from, to);
        from = to;
    }
    match survey.shape() {
        Shape::Plain | Shape::SouthCap => crossings != 0,
        Shape::NorthCap => crossings == 0,
        Shape::Band { south, north } => (south..=north).contains(&point.latitude()),
    }
}

/// Whether `point` is on the edge of `ring`, or within `tolerance_km` of it.
#[cfg(feature = "alloc")]
pub(super) fn is_near_edge(ring: &[Point], point: Point, tolerance_km: f64) -> bool {
    let reach_km = tolerance_km.max(0.0) + ROUNDING_KM;
    let mut edges = ring.iter().zip(ring.iter().cycle().skip(1));
    edges.any(|(&from, &to)| Edge::seen_from(point, from, to).is_within(reach_km, point))
}

/// An edge in degrees east and north of the point under test.
struct Edge {
    from: (f64, f64),
    to: (f64, f64),
}

impl Edge {
    fn seen_from(point: Point, from: Point, to: Point) -> Self {
        let (start, end) = (point.degrees_east_to(from), point.degrees_east_to(to));
        // Whole turns only, so that a vertex on the ray is exactly 0 for both of its edges.
        let turns = libm::round((start + from.degrees_east_to(to) - end) / 360.0);
        Self {
            from: (start, from.latitude() - point.latitude()),
            to: (end + 360.0 * turns, to.latitude() - point.latitude()),
        }
    }

    /// 1 if it crosses the ray eastward, -1 if westward, else 0.
    fn crossing_to_the_north(&self) -> i64 {
        let ((x1, y1), (x2, y2)) = (self.from, self.to);
        if (x1 > 0.0) == (x2 > 0.0) || y1 + (y2 - y1) * x1 / (x1 - x2) <= 0.0 {
            return 0;
        }
        if x2 > x1 { 1 } else { -1 }
    }

    fn is_within(&self, reach_km: f64, point: Point) -> bool {
        let ((x1, y1), (x2, y2)) = (self.from, self.to);
        let reach = reach_km / KM_PER_DEGREE;
        if y1.min(y2) > reach || y1.max(y2) < -reach {
            return false;
        }
        let narrowing = cos(point.latitude().to_radians());
        let (x, dx, dy) = (x1 * narrowing, (x2 - x1) * narrowing, y2 - y1);
        let length = dx * dx + dy * dy;
        let along = if length > 0.0 { (-(x * dx + y1 * dy) / length).clamp(0.0, 1.0) } else { 0.0 };
        libm::hypot(x + along * dx, y1 + along * dy) <= reach
    }
}

/// How a ring lies on the globe.
pub(super) enum Shape {
    Plain,
    NorthCap,
    SouthCap,
    /// A box drawn from -180 to 180, whose long edges would otherwise have no length.
    Band {
        south: f64,
        north: f64,
    },
}

/// Finds a ring's [`Shape`] from its edges.
pub(super) struct Survey {
    degrees_east: f64,
    /// Latitude integrated over longitude, whose sign tells the hemisphere of a cap.
    moment: f64,
    south: f64,
    north: f64,
    all_on_antimeridian: bool,
    changes_side: bool,
}

impl Survey {
    pub(super) fn new(first: Point) -> Self {
        Self {
            degrees_east: 0.0,
            moment: 0.0,
            south: first.latitude(),
            north: first.latitude(),
            all_on_antimeridian: true,
            changes_side: false,
        }
    }

    pub(super) fn add(&mut self, from: Point, to: Point) {
        let step = from.degrees_east_to(to);
        self.degrees_east += step;
        self.moment += step * (from.latitude() + to.latitude());
        self.south = self.south.min(to.latitude());
        self.north = self.north.max(to.latitude());
        self.all_on_antimeridian &= to.longitude().abs() == 180.0;
        self.changes_side |= from.longitude() != to.longitude();
    }

    pub(super) fn shape(&self) -> Shape {
        if self.all_on_antimeridian && self.changes_side {
            Shape::Band { south: self.south, north: self.north }
        } else if self.degrees_east.abs() < 180.0 {
            Shape::Plain
        } else if self.moment * self.degrees_east >= 0.0 {
            Shape::NorthCap
        } else {
            Shape::SouthCap
        }
    }
}
