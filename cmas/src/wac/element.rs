//! The layout of an area's elements, and what they say together.

use core::fmt;

use alertwire_base::geo::{Circle, Coverage, Point, polygon_contains};
use alertwire_base::internal::DebugList;
use alertwire_base::{BitRead, Error, Finding, Level};

use super::{
    Area, CIRCLE, HEADER_LEN, LENGTH, POINT_BITS, POLYGON, RADIUS_STEPS_PER_KM, STEPS, WAIT_TIME,
};
#[cfg(feature = "bitvec")]
use crate::Octets;
use crate::octets::{Stretch, Unit};

/// One element of an area.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Element<'a> {
    /// The most seconds to wait for a position; 255 means the device's default.
    WaitTime(u8),
    /// A polygon, closed or open.
    Polygon(Points<'a>),
    /// A circle.
    Circle(Circle),
    /// An element with this unassigned tag and body.
    Unknown(u8, &'a [u8]),
    /// The same, in a [`BitArea`](super::BitArea).
    #[cfg(feature = "bitvec")]
    UnknownUnaligned(u8, Octets<'a>),
}

/// The corners of a polygon.
#[derive(Clone)]
pub struct Points<'a>(Stretch<'a>);

impl Iterator for Points<'_> {
    type Item = Point;

    #[inline]
    fn next(&mut self) -> Option<Point> {
        read_point(&mut self.0).ok()
    }
}

impl fmt::Debug for Points<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DebugList(self.clone()).fmt(f)
    }
}

#[inline(always)]
fn read_point(reader: &mut impl BitRead) -> Result<Point, Error> {
    let degrees = |steps: u32, span: f64| f64::from(steps) * span / STEPS - span / 2.0;
    let latitude = degrees(reader.bits("latitude", 22)?, 180.0);
    let longitude = degrees(reader.bits("longitude", 22)?, 360.0);
    Point::new(latitude, longitude)
}

fn read_circle(reader: &mut impl BitRead) -> Result<Circle, Error> {
    let center = read_point(reader)?;
    Circle::new(center, f64::from(reader.bits("radius", 20)?) / RADIUS_STEPS_PER_KM)
}

/// The elements, and then one error if the area is damaged.
#[derive(Clone)]
pub(super) struct Elements<'a, R> {
    /// `None` after an error.
    reader: Option<R>,
    /// What `reader` reads.
    unit: Unit<'a>,
}

impl<'a, R: BitRead> Iterator for Elements<'a, R> {
    type Item = Result<Element<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let reader = self.reader.as_mut().filter(|reader| reader.bytes_left() > 0)?;
        Some(read_element(reader, self.unit).inspect_err(|_| self.reader = None))
    }
}

fn read_element<'a>(reader: &mut impl BitRead, unit: Unit<'a>) -> Result<Element<'a>, Error> {
    let offset = reader.byte_position();
    let tag = reader.bits("area element tag", 4)? as u8;
    let len = reader.bits(LENGTH, 10)? as usize;
    reader.skip("reserved", 2)?;
    let wrong_length = |expected| Error::unexpected(LENGTH, expected, len as u64).at(offset);
    let body_len = len.checked_sub(HEADER_LEN).ok_or(wrong_length("at least 2"))?;
    let mut body = Stretch::read(reader, unit, body_len, LENGTH, offset)?;
    match tag {
        WAIT_TIME if body_len == 1 => body.u8("wait time").map(Element::WaitTime),
        WAIT_TIME => Err(wrong_length("3 for a wait time")),
        POLYGON if body_len * 8 % POINT_BITS < 8 => Ok(Element::Polygon(Points(body))),
        POLYGON => Err(wrong_length("a whole number of points")),
        CIRCLE if body_len == 8 => read_circle(&mut body).map(Element::Circle),
        CIRCLE => Err(wrong_length("10 for a circle")),
        _ => Ok(match unit {
            Unit::Bytes(bytes) => Element::Unknown(
                tag,
                bytes.get(offset + HEADER_LEN..offset + len).unwrap_or_default(),
            ),
            #[cfg(feature = "bitvec")]
            Unit::Bits(_) => Element::UnknownUnaligned(tag, Octets(body)),
        }),
    }
}

impl<'a, R: BitRead + Clone> Elements<'a, R> {
    pub(super) const fn new(reader: R, unit: Unit<'a>) -> Self {
        Self { reader: Some(reader), unit }
    }

    pub(super) fn wait_time(&self) -> Option<u8> {
        self.clone().find_map(|element| match element {
            Ok(Element::WaitTime(seconds @ ..=254)) => Some(seconds),
            _ => None,
        })
    }

    pub(super) fn can_exclude(&self) -> bool {
        let is_understood = |element| match element {
            Ok(Element::Polygon(points)) => points.count() >= 3,
            Ok(Element::Circle(circle)) => circle.radius_km() > 0.0,
            Ok(Element::WaitTime(_)) => true,
            _ => false,
        };
        self.clone().all(is_understood) && self.size().0 > 0
    }

    pub(super) fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        let contains = |element| match element {
            Element::Polygon(points) => polygon_contains(points, point, tolerance_km),
            Element::Circle(circle) => circle.contains(point, tolerance_km),
            _ => false,
        };
        match self.clone().flatten().any(contains) {
            false if !self.can_exclude() => Coverage::Unknown,
            inside => inside.into(),
        }
    }

    pub(super) fn check(&self, mut report: impl FnMut(Finding)) {
        let warning =
            |code, text| Finding::new(Level::Warning, code, "Warning Area Coordinates", text);
        for element in self.clone() {
            match element {
                Err(error) => report(Finding::from_error(Level::Error, "wac.damaged", error)),
                Ok(Element::Polygon(points)) if points.clone().count() < 3 => {
                    report(warning(
                        "wac.polygon-short",
                        "a polygon encloses nothing, so the area excludes nobody",
                    ));
                }
                Ok(Element::Polygon(_) | Element::Circle(_) | Element::WaitTime(_)) => {}
                Ok(_) => report(warning(
                    "wac.unknown-tag",
                    "an element is of no known kind, so the area excludes nobody",
                )),
            }
        }
        let (shapes, points) = self.size();
        if shapes > Area::MAX_SHAPES || points > Area::MAX_POINTS {
            report(warning("wac.too-many", "US handsets need take only 10 shapes and 100 points"));
        }
    }

    /// The number of shapes, and of points in them.
    fn size(&self) -> (usize, usize) {
        self.clone().flatten().fold((0, 0), |(shapes, points), element| match element {
            Element::Polygon(corners) => (shapes + 1, points + corners.count()),
            Element::Circle(_) => (shapes + 1, points + 1),
            _ => (shapes, points),
        })
    }
}
