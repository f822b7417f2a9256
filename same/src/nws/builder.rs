//! Writing a block.

use alertwire_base::Writer;

use super::{KEYWORD, LEAST_COMPACT_LONGITUDE, Polygon, Region};
use crate::text::put;
use crate::{Encode, Error, Point};

/// A block to write. Encoding refuses points outside the region or finer than 0.01 degree.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct PolygonBuilder<'a> {
    points: &'a [Point],
    region: Region,
    is_compact: bool,
}

impl<'a> Polygon<'a> {
    /// Starts a block in the form of the local offices.
    pub const fn builder(points: &'a [Point], region: Region) -> PolygonBuilder<'a> {
        PolygonBuilder { points, region, is_compact: false }
    }
}

impl PolygonBuilder<'_> {
    /// The form of the national centres: eight digits a point, from 60 to 159.99 degrees.
    pub const fn compact(self) -> Self {
        Self { is_compact: true, ..self }
    }

    fn numbers(&self, point: Point) -> Result<(u32, u32), Error> {
        let (north, east) = (hundredths(point.latitude())?, hundredths(point.longitude())?);
        let (latitude, longitude) = match self.region {
            Region::NorthWest => (north, (-east).rem_euclid(36_000)),
            Region::NorthEast => (north, east),
            Region::SouthWest => (-north, (-east).rem_euclid(36_000)),
        };
        let unsigned = u32::try_from(latitude).ok().zip(u32::try_from(longitude).ok());
        unsigned.ok_or(Error::invalid(KEYWORD, "a point is outside the region"))
    }
}

impl Encode for PolygonBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        if self.points.len() < 3 {
            return Err(Error::unexpected(KEYWORD, "at least 3 points", self.points.len() as u64));
        }
        writer.bytes(KEYWORD.as_bytes());
        for (index, &point) in self.points.iter().enumerate() {
            if index > 0 && index % 4 == 0 {
                writer.bytes(b"\n     ");
            }
            let (latitude, longitude) = self.numbers(point)?;
            if !self.is_compact {
                put(writer, format_args!(" {latitude:04} {longitude:04}"));
            } else if longitude.wrapping_sub(LEAST_COMPACT_LONGITUDE) < 10_000 {
                put(writer, format_args!(" {latitude:04}{:04}", longitude % 10_000));
            } else {
                return Err(Error::invalid(KEYWORD, "a longitude has no eight-digit form"));
            }
        }
        writer.u8(b'\n');
        Ok(())
    }
}

fn hundredths(degrees: f64) -> Result<i32, Error> {
    let rounded = libm::round(degrees * 100.0);
    let is_exact = (degrees * 100.0 - rounded).abs() < 1e-6;
    is_exact
        .then_some(rounded as i32)
        .ok_or(Error::invalid(KEYWORD, "a point is finer than 0.01 degree"))
}
