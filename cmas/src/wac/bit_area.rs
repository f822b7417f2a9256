use alertwire_base::geo::{Coverage, Point};
use alertwire_base::{BitSliceReader, Bits, Error, Finding};

use super::Element;
use super::element::Elements;
use crate::octets::Unit;

/// An [`Area`](super::Area) that starts at any bit, as it does in a block of unaligned PER. A whole
/// byte after its last element counts as damage, so cut the slice to its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitArea<'a>(&'a Bits);

impl<'a> BitArea<'a> {
    /// Views an area. It has no header, so damage shows only in [`elements`](Self::elements).
    pub const fn new(bits: &'a Bits) -> Self {
        Self(bits)
    }

    /// The elements, and then one error if the area is damaged.
    pub fn elements(&self) -> impl Iterator<Item = Result<Element<'a>, Error>> + Clone + use<'a> {
        self.read()
    }

    /// As [`Area::wait_time`](super::Area::wait_time).
    pub fn wait_time(&self) -> Option<u8> {
        self.read().wait_time()
    }

    /// As [`Area::can_exclude`](super::Area::can_exclude).
    pub fn can_exclude(&self) -> bool {
        self.read().can_exclude()
    }

    /// As [`Area::covers`](super::Area::covers).
    pub fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        self.read().covers(point, tolerance_km)
    }

    /// As [`Area::check`](super::Area::check).
    pub fn check(&self, report: impl FnMut(Finding)) {
        self.read().check(report);
    }

    fn read(&self) -> Elements<'a, BitSliceReader<'a>> {
        Elements::new(BitSliceReader::new(self.0), Unit::Bits(self.0))
    }
}
