use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use super::contains::{Extent, is_near_edge};
use super::{Coverage, Departures, Point, PointList, crossing, polygon_contains};
use crate::Error;

/// A ring of points, as the sender gave them. As text, white space separates them.
#[derive(Clone, Default, PartialEq)]
pub struct Polygon {
    points: Vec<Point>,
    extent: Option<Extent>,
    encloses_something: bool,
}

impl Polygon {
    fn new(points: Vec<Point>) -> Self {
        Self { extent: Extent::of(&points), encloses_something: !is_one_line(&points), points }
    }

    /// The polygon with these corners. The first is repeated at the end if it is not there yet.
    pub fn closed(corners: impl IntoIterator<Item = Point>) -> Self {
        let mut polygon = Self::new(corners.into_iter().collect());
        if !polygon.is_closed() {
            polygon.points.extend(polygon.points.first().copied());
        }
        polygon
    }

    /// Reads a list of points, and says how the text departed from the standard form.
    #[inline]
    #[doc(hidden)]
    pub fn parse_lenient(text: &str) -> Result<(Self, Departures), Error> {
        const TYPICAL_POINT_BYTES: usize = 14;
        let mut points = Vec::with_capacity(text.len() / TYPICAL_POINT_BYTES + 1);
        let mut list = PointList::new(text);
        for point in &mut list {
            points.push(point?);
        }
        Ok((Self::new(points), list.departures()))
    }

    /// The points, with the closing one if it was given.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The points without the closing one.
    pub fn corners(&self) -> &[Point] {
        &self.points[..self.points.len() - usize::from(self.is_closed())]
    }

    /// Whether the last point repeats the first.
    pub fn is_closed(&self) -> bool {
        matches!(&self.points[..], [first, .., last] if first == last)
    }

    /// Whether it has three corners that are not on one line.
    #[inline]
    pub fn encloses_something(&self) -> bool {
        self.encloses_something
    }

    /// Whether two of its edges cross. `None` if it is too tangled to tell in about linear time.
    pub fn crosses_itself(&self) -> Option<bool> {
        crossing::crosses_itself(self.corners())
    }

    /// Whether `point` is inside, or within `tolerance_km` of the edge. A polygon that encloses
    /// nothing is a mistake, so it rules no point out.
    #[inline]
    pub fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        match self.contains(point, tolerance_km) {
            false if !self.encloses_something() => Coverage::Unknown,
            inside => inside.into(),
        }
    }

    /// Whether `point` is inside, and more than `tolerance_km` from the edge.
    pub fn surrounds(&self, point: Point, tolerance_km: f64) -> bool {
        self.contains(point, 0.0) && !is_near_edge(&self.points, point, tolerance_km)
    }

    #[inline(always)]
    fn contains(&self, point: Point, tolerance_km: f64) -> bool {
        self.extent
            .and_then(|extent| extent.ring_contains(&self.points, point, tolerance_km))
            .unwrap_or_else(|| self.contains_anywhere(point, tolerance_km))
    }

    /// For a ring or a tolerance that reaches far round the globe.
    #[cold]
    fn contains_anywhere(&self, point: Point, tolerance_km: f64) -> bool {
        polygon_contains(self.points.iter().copied(), point, tolerance_km)
    }

    /// One ring for this polygon less `holes`, for a format that has no holes. The holes must lie
    /// inside it. A cut of no width leads to each.
    #[must_use]
    #[doc(hidden)]
    pub fn without<'h>(&self, holes: impl IntoIterator<Item = &'h Self>) -> Self {
        let mut ring = Self::closed(self.points.iter().copied()).points;
        for hole in holes {
            let mut way_round = hole.corners().to_vec();
            if hole.is_clockwise() == self.is_clockwise() {
                way_round.reverse();
            }
            // A short cut is the least likely to cross an edge.
            let Some(from) = way_round.first().and_then(|&any| nearest(&ring, any)) else {
                continue;
            };
            let to = nearest(&way_round, ring[from]).unwrap_or(0);
            way_round.rotate_left(to);
            let from = nearest(&ring, way_round[0]).unwrap_or(from);
            way_round.extend([way_round[0], ring[from]]);
            ring.splice(from + 1..from + 1, way_round);
        }
        Self::new(ring)
    }

    fn is_clockwise(&self) -> bool {
        let edges = self.points.iter().zip(self.points.iter().cycle().skip(1));
        let area_below =
            edges.map(|(from, &to)| from.degrees_east_to(to) * (from.latitude() + to.latitude()));
        area_below.sum::<f64>() > 0.0
    }
}

fn is_one_line(points: &[Point]) -> bool {
    let Some(&first) = points.first() else { return true };
    let offset = |point: &Point| {
        (point.longitude() - first.longitude(), point.latitude() - first.latitude())
    };
    let mut offsets = points.iter().map(offset).filter(|&offset| offset != (0.0, 0.0));
    offsets
        .next()
        .is_none_or(|(x, y)| offsets.all(|(east, north)| (x * north - y * east).abs() <= 1e-14))
}

fn nearest(points: &[Point], target: Point) -> Option<usize> {
    let distances = points.iter().map(|point| point.distance_km(target)).enumerate();
    distances.min_by(|(_, one), (_, other)| one.total_cmp(other)).map(|(index, _)| index)
}

impl FromStr for Polygon {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_lenient(text).map(|(polygon, _)| polygon)
    }
}

impl fmt::Display for Polygon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        self.points
            .iter()
            .try_for_each(|point| write!(f, "{}{point}", core::mem::replace(&mut separator, " ")))
    }
}

impl fmt::Debug for Polygon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Polygon").field(&self.points).finish()
    }
}

/// As the list of its points.
#[cfg(feature = "serde")]
impl serde::Serialize for Polygon {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.points.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Polygon {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::new)
    }
}
