//! Points, circles and polygons on WGS 84 coordinates, and the codes of places.
//!
//! A polygon's edges are straight on a latitude and longitude grid, as the tools that draw alert
//! areas show them, and each takes the short way round the globe. Distances are on a sphere,
//! which is within 0.6% of the ellipsoid.
//!
//! ```
//! use alertwire_base::geo::{Point, polygon_contains};
//!
//! // A box across the antimeridian.
//! let ring = [(50.0, 170.0), (50.0, -170.0), (55.0, -170.0), (55.0, 170.0)];
//! let ring = ring.map(|(lat, lon)| Point::new(lat, lon).unwrap());
//! assert!(polygon_contains(ring, Point::new(52.0, 179.5)?, 0.0));
//! assert!(!polygon_contains(ring, Point::new(52.0, 0.0)?, 0.0));
//! # Ok::<(), alertwire_base::Error>(())
//! ```

mod circle;
pub(crate) mod code;
mod contains;
#[cfg(feature = "alloc")]
mod crossing;
mod location;
#[cfg(feature = "alloc")]
pub(crate) mod outline;
mod point;
#[cfg(feature = "alloc")]
mod polygon;
pub(crate) mod text;
#[cfg(feature = "alloc")]
mod whereabouts;

pub use circle::Circle;
pub use code::Code;
pub use contains::polygon_contains;
pub use location::Location;
#[cfg(feature = "alloc")]
pub use outline::{circle_outline, map_rings};
pub use point::Point;
#[cfg(feature = "alloc")]
pub use polygon::Polygon;
use text::{Departures, PointList};
#[cfg(feature = "alloc")]
pub use whereabouts::Whereabouts;

/// The mean radius of the Earth.
pub const EARTH_RADIUS_KM: f64 = 6371.0088;

/// A millimetre, added to every tolerance so that rounding cannot put a point on an edge outside.
const ROUNDING_KM: f64 = 1e-6;

/// Whether a receiver is in an alert's area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coverage {
    /// It is known to be outside.
    Outside,
    /// Nothing tells: there is no position, or the area cannot be read.
    Unknown,
    /// It is known to be inside.
    Inside,
}

impl Coverage {
    /// Whether to present the alert. When in doubt, warn.
    pub fn should_present(self) -> bool {
        self != Self::Outside
    }

    /// The coverage of the union of areas. No area at all restricts nothing, so is `Unknown`.
    pub fn union(areas: impl IntoIterator<Item = Self>) -> Self {
        areas.into_iter().max().unwrap_or(Self::Unknown)
    }
}

impl From<bool> for Coverage {
    fn from(inside: bool) -> Self {
        if inside { Self::Inside } else { Self::Outside }
    }
}
