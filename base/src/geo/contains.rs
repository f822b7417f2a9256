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
    let reach = Reach::new(point, tolerance_km);

    // A ray goes from the point to the north pole, and each edge that crosses it is counted.
    let mut crossings = 0i64;
    let mut survey = Survey::new(first);
    let mut from = first;
    for to in ring.chain([first]) {
        let edge = Edge::seen_from(point, from, to);
        if edge.is_within(&reach) {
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

/// The box around a ring that spans less than half a turn, as nearly all do. Such a ring holds no
/// pole, so a point outside the box is outside the ring.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Extent {
    south: f64,
    north: f64,
    west: f64,
    east: f64,
    /// Within a degree of the box, one of latitude is at most this many of longitude.
    widening: f64,
}

#[cfg(feature = "alloc")]
impl Extent {
    pub(super) fn of(ring: &[Point]) -> Option<Self> {
        let range = |coordinate: fn(Point) -> f64| {
            ring.iter().copied().map(coordinate).fold((180.0, -180.0), |(low, high), degrees| {
                (
                    if degrees < low { degrees } else { low },
                    if degrees > high { degrees } else { high },
                )
            })
        };
        let ((south, north), (west, east)) = (range(Point::latitude), range(Point::longitude));
        let widening = 90.0 / (89.0 - north.max(-south)).max(0.0);
        (0.0..180.0).contains(&(east - west)).then_some(Self { south, north, west, east, widening })
    }

    /// [`polygon_contains`] for the ring that it was made from. It looks only at the edges that come
    /// near the point's meridian, and gives `None` if the tolerance reaches too far round for that.
    #[inline]
    pub(super) fn ring_contains(
        &self,
        ring: &[Point],
        point: Point,
        tolerance_km: f64,
    ) -> Option<bool> {
        let reach = Reach::new(point, tolerance_km);
        if point.latitude() < self.south - reach.degrees
            || point.latitude() > self.north + reach.degrees
        {
            return Some(false);
        }
        let margin = Some(reach.degrees * self.widening)
            .filter(|&margin| margin <= 1.0)
            .or_else(|| reach.degrees_of_longitude())?;
        // Where the point's meridian is, on the ring's side of the antimeridian.
        let meridian = match point.longitude() - (self.west + self.east) * 0.5 {
            ..-180.0 => point.longitude() + 360.0,
            180.0.. => point.longitude() - 360.0,
            _ => point.longitude(),
        };
        let (west, east) = (meridian - margin, meridian + margin);
        if east < self.west || west > self.east {
            return Some(false);
        }
        let offset =
            |corner: &Point| (corner.longitude() - meridian, corner.latitude() - point.latitude());
        let (mut from, mut corners, mut crossings) = (ring.last()?, ring.iter(), 0);
        loop {
            let next = if from.longitude() < west {
                first_not(&mut corners, &mut from, |longitude| longitude < west)
            } else if from.longitude() > east {
                first_not(&mut corners, &mut from, |longitude| longitude > east)
            } else {
                corners.next()
            };
            let Some(to) = next else { return Some(crossings != 0) };
            let edge = Edge { from: offset(from), to: offset(to) };
            if edge.is_within(&reach) {
                return Some(true);
            }
            crossings += edge.crossing_to_the_north();
            from = to;
        }
    }
}

/// The next corner whose longitude is not aside. `latest` becomes the one before it.
#[cfg(feature = "alloc")]
#[inline]
fn first_not<'r>(
    corners: &mut impl Iterator<Item = &'r Point>,
    latest: &mut &'r Point,
    is_aside: impl Fn(f64) -> bool,
) -> Option<&'r Point> {
    for corner in corners {
        if !is_aside(corner.longitude()) {
            return Some(corner);
        }
        *latest = corner;
    }
    None
}

/// Whether `point` is on the edge of `ring`, or within `tolerance_km` of it.
#[cfg(feature = "alloc")]
pub(super) fn is_near_edge(ring: &[Point], point: Point, tolerance_km: f64) -> bool {
    let reach = Reach::new(point, tolerance_km);
    let mut edges = ring.iter().zip(ring.iter().cycle().skip(1));
    edges.any(|(&from, &to)| Edge::seen_from(point, from, to).is_within(&reach))
}

/// How near an edge must come to the point under test.
struct Reach {
    /// In degrees of latitude.
    degrees: f64,
    latitude: f64,
    /// A degree of longitude is at least this much of one of latitude. It saves taking the cosine.
    least_narrowing: f64,
}

impl Reach {
    #[inline]
    fn new(point: Point, tolerance_km: f64) -> Self {
        Self {
            degrees: (tolerance_km.max(0.0) + ROUNDING_KM) * (1.0 / KM_PER_DEGREE),
            latitude: point.latitude(),
            least_narrowing: (90.0 - point.latitude().abs()) * (1.0 / 90.0),
        }
    }

    /// How far it goes to the east and west at most, unless that is a quarter turn or more.
    #[cfg(feature = "alloc")]
    #[cold]
    fn degrees_of_longitude(&self) -> Option<f64> {
        Some(self.degrees / self.least_narrowing).filter(|&degrees| degrees < 90.0)
    }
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
        let gap = start + from.degrees_east_to(to) - end;
        let turns = f64::from(i8::from(gap > 180.0) - i8::from(gap < -180.0));
        Self {
            from: (start, from.latitude() - point.latitude()),
            to: (end + 360.0 * turns, to.latitude() - point.latitude()),
        }
    }

    /// Twice the area of the triangle that it makes with the point, positive if it runs anticlockwise.
    #[inline]
    fn sweep(&self) -> f64 {
        let ((x1, y1), (x2, y2)) = (self.from, self.to);
        x1 * y2 - x2 * y1
    }

    /// 1 if it crosses the ray eastward, -1 if westward, else 0.
    #[inline]
    fn crossing_to_the_north(&self) -> i64 {
        let (starts_east, ends_east) = (self.from.0 > 0.0, self.to.0 > 0.0);
        i64::from(!starts_east & ends_east & (self.sweep() < 0.0))
            - i64::from(starts_east & !ends_east & (self.sweep() > 0.0))
    }

    #[inline]
    fn is_within(&self, reach: &Reach) -> bool {
        let ((x1, y1), (x2, y2)) = (self.from, self.to);
        // The triangle's height is the distance to the edge's line, and its base is at most this.
        let longest_base = (x2 - x1).abs() + (y2 - y1).abs();
        let is_line_near =
            self.sweep().abs() * reach.least_narrowing <= reach.degrees * longest_base;
        is_line_near && self.distance(reach.latitude) <= reach.degrees
    }

    /// The distance in degrees of latitude.
    #[cold]
    fn distance(&self, latitude: f64) -> f64 {
        let ((x1, y1), (x2, y2)) = (self.from, self.to);
        let narrowing = cos(latitude.to_radians());
        let (x, dx, dy) = (x1 * narrowing, (x2 - x1) * narrowing, y2 - y1);
        let length = dx * dx + dy * dy;
        let along = if length > 0.0 { (-(x * dx + y1 * dy) / length).clamp(0.0, 1.0) } else { 0.0 };
        libm::hypot(x + along * dx, y1 + along * dy)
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
