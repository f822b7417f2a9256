//! Warning area coordinates (ATIS-0700041), by which a handset decides whether an alert is for it.
//!
//! Provisional: the layout is Android's, and nothing else confirms the circle or the wait time.

#[cfg(feature = "bitvec")]
mod bit_area;
mod element;

use core::fmt;

use alertwire_base::geo::{Circle, Coverage, Point};
use alertwire_base::internal::DebugList;
use alertwire_base::{Encode, Error, Finding, SliceReader, Writer};

#[cfg(feature = "bitvec")]
pub use self::bit_area::BitArea;
use self::element::Elements;
pub use self::element::{Element, Points};
use crate::octets::Unit;

const WAIT_TIME: u8 = 1;
const POLYGON: u8 = 2;
const CIRCLE: u8 = 3;
const HEADER_LEN: usize = 2;
const POINT_BITS: usize = 44;
const STEPS: f64 = (1 << 22) as f64;
const RADIUS_STEPS_PER_KM: f64 = 64.0;
const LENGTH: &str = "area element length";

/// A view of a message's warning area: elements back to back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Area<'a>(&'a [u8]);

impl<'a> Area<'a> {
    /// The most octets that the network carries.
    pub const MAX_LEN: usize = 1024;
    /// The most shapes in a US alert. Provisional: recalled.
    pub const MAX_SHAPES: usize = 10;
    /// The most points in a US alert, a circle counting as one. Provisional: recalled.
    pub const MAX_POINTS: usize = 100;

    /// Views an area. It has no header, so damage shows only in [`elements`](Self::elements).
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// Starts an area of these shapes.
    pub const fn builder(shapes: &'a [Shape<'a>]) -> AreaBuilder<'a> {
        AreaBuilder { shapes, wait_time: None }
    }

    /// Its bytes.
    pub const fn bytes(&self) -> &'a [u8] {
        self.0
    }

    /// The elements, and then one error if the area is damaged.
    pub fn elements(&self) -> impl Iterator<Item = Result<Element<'a>, Error>> + Clone + use<'a> {
        self.read()
    }

    /// The seconds that the sender lets a handset wait for a position, unless it leaves that open.
    pub fn wait_time(&self) -> Option<u8> {
        self.read().wait_time()
    }

    /// Whether it has shapes and all of it is understood, so that a position could rule it out.
    pub fn can_exclude(&self) -> bool {
        self.read().can_exclude()
    }

    /// Whether `point` is in a shape, or within `tolerance_km` of one.
    pub fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        self.read().covers(point, tolerance_km)
    }

    /// Reports each way in which the area departs from the layout and the US limits.
    pub fn check(&self, report: impl FnMut(Finding)) {
        self.read().check(report);
    }

    const fn read(&self) -> Elements<'a, SliceReader<'a>> {
        Elements::new(SliceReader::new(self.0), Unit::Bytes(self.0))
    }

    pub(crate) const fn too_long(len: usize) -> Error {
        Error::too_large("Warning Area Coordinates", len, Self::MAX_LEN)
    }

    pub(crate) const fn checked_len(&self) -> Result<u16, Error> {
        if self.0.len() > Self::MAX_LEN {
            Err(Self::too_long(self.0.len()))
        } else {
            Ok(self.0.len() as u16)
        }
    }
}

impl fmt::Debug for Area<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DebugList(self.elements()).fmt(f)
    }
}

/// A shape to write.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// A polygon with these points.
    Polygon(&'a [Point]),
    /// A circle.
    Circle(Circle),
}

/// The fields of an area to [`Encode`].
///
/// Points move south and west onto a grid of under 5 m by 10 m, and a radius grows to the next
/// 1/64 km.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct AreaBuilder<'a> {
    shapes: &'a [Shape<'a>],
    wait_time: Option<u8>,
}

impl AreaBuilder<'_> {
    /// Sets the most seconds that a handset may wait for a position.
    pub const fn wait_time(self, wait_time: Option<u8>) -> Self {
        Self { wait_time, ..self }
    }
}

impl Encode for AreaBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let start = writer.byte_len();
        for shape in self.shapes {
            match *shape {
                Shape::Polygon(points @ [_, _, _, ..]) => {
                    write_header(writer, POLYGON, (points.len() * POINT_BITS).div_ceil(8))?;
                    points.iter().try_for_each(|&point| write_point(writer, point))?;
                    writer.zeros(points.len() * POINT_BITS % 8);
                }
                Shape::Polygon(points) => {
                    return Err(Error::unexpected(
                        "polygon",
                        "at least 3 points",
                        points.len() as u64,
                    ));
                }
                Shape::Circle(circle) => {
                    write_header(writer, CIRCLE, 8)?;
                    write_point(writer, circle.center())?;
                    writer.bits(
                        "radius",
                        20,
                        libm::ceil(circle.radius_km() * RADIUS_STEPS_PER_KM) as u64,
                    )?;
                }
            }
        }
        if let Some(seconds) = self.wait_time {
            write_header(writer, WAIT_TIME, 1)?;
            writer.u8(seconds);
        }
        match writer.byte_len() - start {
            ..=Area::MAX_LEN => Ok(()),
            len => Err(Area::too_long(len)),
        }
    }
}

fn write_header(writer: &mut Writer<'_>, tag: u8, body_len: usize) -> Result<(), Error> {
    writer.bits("area element tag", 4, tag)?;
    writer.count(LENGTH, 10, HEADER_LEN + body_len)?;
    writer.zeros(2);
    Ok(())
}

/// The north pole and 180 east would each need a 23rd bit, so they take the last step before.
fn write_point(writer: &mut Writer<'_>, point: Point) -> Result<(), Error> {
    let code =
        |degrees: f64, span: f64| ((degrees + span / 2.0) / span * STEPS).min(STEPS - 1.0) as u32;
    writer.bits("latitude", 22, code(point.latitude(), 180.0))?;
    writer.bits("longitude", 22, code(point.longitude(), 360.0))
}
