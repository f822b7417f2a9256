use core::fmt;
use core::str::FromStr;

use super::{Coverage, Departures, Point, PointList, ROUNDING_KM};
use crate::Error;

/// A centre and a radius. As text it is `latitude,longitude radius`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Unchecked"))]
pub struct Circle {
    center: Point,
    radius_km: f64,
}

impl Circle {
    /// A circle, unless the radius is negative or not a number. A radius of 0 marks a point.
    pub const fn new(center: Point, radius_km: f64) -> Result<Self, Error> {
        if !(radius_km >= 0.0 && radius_km.is_finite()) {
            return Err(Error::invalid("radius", "not a distance of 0 km or more"));
        }
        Ok(Self { center, radius_km })
    }

    /// The centre.
    pub const fn center(self) -> Point {
        self.center
    }

    /// The radius.
    pub const fn radius_km(self) -> f64 {
        self.radius_km
    }

    /// Whether `point` is inside, on the edge, or within `tolerance_km` of it.
    pub fn contains(self, point: Point, tolerance_km: f64) -> bool {
        self.center.distance_km(point) <= self.radius_km + tolerance_km.max(0.0) + ROUNDING_KM
    }

    /// Like [`contains`](Self::contains), except that a radius of 0 rules no point out: senders
    /// use it to mark an epicentre, not the extent of the danger.
    pub fn covers(self, point: Point, tolerance_km: f64) -> Coverage {
        match self.contains(point, tolerance_km) {
            false if self.radius_km == 0.0 => Coverage::Unknown,
            inside => inside.into(),
        }
    }

    /// Reads `latitude,longitude radius`, and says how the text departed from that form.
    #[doc(hidden)]
    pub fn parse_lenient(text: &str) -> Result<(Self, Departures), Error> {
        const MALFORMED: Error =
            Error::invalid("circle", "not of the form latitude,longitude radius");
        let mut points = PointList::new(text);
        let center = points.next().ok_or(MALFORMED)??;
        let radius_km = points.rest().trim_ascii().parse().map_err(|_| MALFORMED)?;
        Ok((Self::new(center, radius_km)?, points.departures()))
    }
}

impl FromStr for Circle {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_lenient(text).map(|(circle, _)| circle)
    }
}

impl fmt::Display for Circle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.center, self.radius_km)
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    center: Point,
    radius_km: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Circle {
    type Error = Error;

    fn try_from(circle: Unchecked) -> Result<Self, Error> {
        Self::new(circle.center, circle.radius_km)
    }
}
