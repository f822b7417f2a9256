use core::fmt;
use core::str::FromStr;

use libm::{asin, cos, sin, sqrt};

use super::EARTH_RADIUS_KM;
use crate::Error;

/// A position in degrees. As text it is `latitude,longitude`, and serialised, that pair.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "[f64; 2]", into = "[f64; 2]"))]
pub struct Point {
    latitude: f64,
    longitude: f64,
}

impl Point {
    /// A point, if it is on the globe. South and west are negative.
    #[inline]
    pub const fn new(latitude: f64, longitude: f64) -> Result<Self, Error> {
        if !(latitude >= -90.0 && latitude <= 90.0) {
            return Err(Error::invalid("latitude", "not between -90 and 90"));
        }
        if !(longitude >= -180.0 && longitude <= 180.0) {
            return Err(Error::invalid("longitude", "not between -180 and 180"));
        }
        Ok(Self { latitude, longitude })
    }

    /// Like [`new`](Self::new), for sources whose longitudes run on past the antimeridian.
    pub fn wrapping(latitude: f64, longitude: f64) -> Result<Self, Error> {
        Self::new(latitude, short_way(longitude))
    }

    /// Degrees north.
    pub const fn latitude(self) -> f64 {
        self.latitude
    }

    /// Degrees east.
    pub const fn longitude(self) -> f64 {
        self.longitude
    }

    /// The great-circle distance to `other`.
    pub fn distance_km(self, other: Self) -> f64 {
        let haversine = |degrees: f64| {
            let half = sin(degrees.to_radians() / 2.0);
            half * half
        };
        let narrowing = cos(self.latitude.to_radians()) * cos(other.latitude.to_radians());
        let angle = haversine(other.latitude - self.latitude)
            + narrowing * haversine(other.longitude - self.longitude);
        2.0 * EARTH_RADIUS_KM * asin(sqrt(angle.clamp(0.0, 1.0)))
    }

    /// Degrees east from here to `other`, the short way round: -180 to 180.
    pub fn degrees_east_to(self, other: Self) -> f64 {
        short_way(other.longitude - self.longitude)
    }
}

/// Takes at most one turn off an angle.
fn short_way(degrees: f64) -> f64 {
    if degrees > 180.0 {
        degrees - 360.0
    } else if degrees < -180.0 {
        degrees + 360.0
    } else {
        degrees
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.latitude, self.longitude)
    }
}

impl FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        const MALFORMED: Error = Error::invalid("point", "not of the form latitude,longitude");
        let number = |text: &str| text.trim().parse().map_err(|_| MALFORMED);
        let (latitude, longitude) = text.split_once(',').ok_or(MALFORMED)?;
        Self::new(number(latitude)?, number(longitude)?)
    }
}

impl TryFrom<[f64; 2]> for Point {
    type Error = Error;

    fn try_from([latitude, longitude]: [f64; 2]) -> Result<Self, Error> {
        Self::new(latitude, longitude)
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.latitude, point.longitude]
    }
}
