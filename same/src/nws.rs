//! The `LAT...LON` polygons in National Weather Service text products.
//!
//! ```
//! let product = "FICTITIOUS SAMPLE\n\nLAT...LON 4000 10000 4100 10000\n      4100 9900\n$$";
//! let polygon = alertwire_same::nws::polygons(product).next().unwrap()?;
//! assert_eq!(polygon.points().last().unwrap().to_string(), "41,-99");
//! # Ok::<(), alertwire_same::Error>(())
//! ```

mod builder;
mod check;

use core::fmt;

use alertwire_base::geo::polygon_contains;
use alertwire_base::internal::DebugList;
pub use builder::PolygonBuilder;
use nom::{IResult, Parser, bytes::complete::tag_no_case, character::complete::space0};

use crate::text::number;
use crate::{Coverage, Error, Point};

const KEYWORD: &str = "LAT...LON";
/// In the eight-digit form, a longitude under 60 degrees has lost its hundreds digit.
const LEAST_COMPACT_LONGITUDE: u32 = 6000;

/// Which signs a block's unsigned numbers have. Only the issuing office tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Region {
    /// North and west, counting on past 180.
    #[default]
    NorthWest,
    /// North and east, as from Guam.
    NorthEast,
    /// South and west, for American Samoa. Provisional: no such product has been seen.
    SouthWest,
}

impl Region {
    /// The region of the office in a product's WMO heading.
    pub fn of(product: impl AsRef<[u8]>) -> Self {
        let office = product.as_ref().split(|&byte| byte == b'\n').find_map(|line| {
            let heading = line.trim_ascii().get(..18)?;
            let is_heading = heading[6] == b' ' && heading[11] == b' ';
            number(&heading[12..]).filter(|_| is_heading).map(|_| &heading[7..11])
        });
        match office {
            Some(b"PGUM") => Self::NorthEast,
            Some(b"NSTU") => Self::SouthWest,
            _ => Self::NorthWest,
        }
    }
}

/// Every block in a product, in the region that its heading names. A broken block is an error in
/// its place, and those after it are still read.
pub fn polygons(
    product: &(impl AsRef<[u8]> + ?Sized),
) -> impl Iterator<Item = Result<Polygon<'_>, Error>> {
    polygons_in(product, Region::of(product))
}

/// Like [`polygons`], for text with no heading.
pub fn polygons_in(
    product: &(impl AsRef<[u8]> + ?Sized),
    region: Region,
) -> impl Iterator<Item = Result<Polygon<'_>, Error>> {
    let product = product.as_ref();
    (0..product.len()).filter_map(move |offset| {
        let rest = after_keyword(&product[offset..])?;
        Some(Polygon::read(Numbers { product, at: product.len() - rest.len() }, offset, region))
    })
}

/// The keyword comes in either case, and sometimes with a space in it.
fn after_keyword(text: &[u8]) -> Option<&[u8]> {
    let parsed: IResult<_, _> = (tag_no_case("LAT..."), space0, tag_no_case("LON")).parse(text);
    parsed.ok().map(|(rest, _)| rest)
}

/// One block, with at least three points. It may be open or closed, and wind either way.
#[derive(Clone, Copy)]
pub struct Polygon<'a> {
    numbers: Numbers<'a>,
    region: Region,
    offset: usize,
}

impl<'a> Polygon<'a> {
    fn read(numbers: Numbers<'a>, offset: usize, mut region: Region) -> Result<Self, Error> {
        let (mut rest, mut count) = (numbers, 0);
        while let Some((_, longitude)) = rest.pair()? {
            count += 1;
            // No east longitude is that large, so the office is counting west.
            if longitude > 18_000 && region == Region::NorthEast {
                region = Region::NorthWest;
            }
        }
        if count < 3 {
            return Err(Error::unexpected(KEYWORD, "at least 3 points", count).at(offset));
        }
        Ok(Self { numbers, region, offset })
    }

    /// The points as written.
    pub fn points(&self) -> impl Iterator<Item = Point> + Clone + use<'a> {
        let (mut numbers, region) = (self.numbers, self.region);
        core::iter::from_fn(move || {
            let (latitude, longitude) = numbers.pair().ok()??;
            let (latitude, longitude) = (latitude as i32, longitude as i32);
            let north = if region == Region::SouthWest { -latitude } else { latitude };
            let east = match region {
                Region::NorthEast => longitude,
                _ if longitude > 18_000 => 36_000 - longitude,
                _ => -longitude,
            };
            Point::new(f64::from(north) / 100.0, f64::from(east) / 100.0).ok()
        })
    }

    /// The region that its numbers were read in.
    pub const fn region(&self) -> Region {
        self.region
    }

    /// Whether `point` is inside, or within `tolerance_km` of the edge.
    pub fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        polygon_contains(self.points(), point, tolerance_km).into()
    }
}

impl fmt::Debug for Polygon<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Polygon").field(&DebugList(self.points())).finish()
    }
}

/// The unread part of a block.
#[derive(Clone, Copy)]
struct Numbers<'a> {
    product: &'a [u8],
    at: usize,
}

impl<'a> Numbers<'a> {
    /// The next word, if it starts with a digit and belongs to the block.
    fn word(&mut self) -> Option<&'a [u8]> {
        let rest = &self.product[self.at..];
        let (gap, rest) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
        let is_new_paragraph = gap.ends_with(b"\n") && gap[..gap.len() - 1].contains(&b'\n');
        if is_new_paragraph || !rest.first()?.is_ascii_digit() {
            return None;
        }
        let len = rest.iter().take_while(|it| it.is_ascii_graphic() && !b"$&".contains(it)).count();
        self.at += gap.len() + len;
        Some(&rest[..len])
    }

    /// The next latitude and longitude, in unsigned hundredths of a degree.
    fn pair(&mut self) -> Result<Option<(u32, u32)>, Error> {
        let Some(word) = self.word() else { return Ok(None) };
        let start = self.at - word.len();
        let broken = |problem| Error::invalid(KEYWORD, problem).at(start);
        let (latitude, longitude) = match word.len() {
            3 | 4 => (word, self.word().ok_or(broken("a latitude has no longitude"))?),
            8 | 9 => word.split_at(4),
            _ => return Err(broken("a latitude is not four digits")),
        };
        let latitude = number(latitude).filter(|&it| it <= 9000);
        let longitude = number(longitude).filter(|&it| longitude.len() >= 4 && it < 36_000);
        let (latitude, longitude) = latitude.zip(longitude).ok_or(broken("a point is garbled"))?;
        let has_lost_digit = word.len() == 8 && longitude < LEAST_COMPACT_LONGITUDE;
        Ok(Some((latitude, longitude + if has_lost_digit { 10_000 } else { 0 })))
    }
}

/// The products of a feed, which frames each with SOH and ETX. A text with neither is one product.
pub fn products(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\x01', '\x03']).filter(|product| product.contains(char::is_alphanumeric))
}
