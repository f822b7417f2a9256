use alloc::string::String;
use alloc::vec::Vec;

use super::code::{is_digits, is_sgc_code};
use super::{Coverage, Location, Point};

/// What a receiver knows of where it is. By default nothing, so that every alert is for it.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Whereabouts {
    /// Its position.
    pub point: Option<Point>,
    /// How far outside a shape the position still counts as inside.
    pub tolerance_km: f64,
    /// Its areas: US `PSSCCC` codes of 5 or 6 digits, and Canadian SGC codes of 2, 4 or 7.
    pub codes: Vec<String>,
}

impl Whereabouts {
    /// A receiver at `point`.
    pub fn at(point: Point) -> Self {
        Self { point: Some(point), ..Self::default() }
    }

    /// A receiver in the areas with these codes.
    pub fn within(codes: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { codes: codes.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Whether `code` is one that [`codes`](Self::codes) takes.
    pub fn is_code(code: &str) -> bool {
        us_location(code).is_some() || is_sgc_code(code)
    }

    /// Its US areas.
    pub fn locations(&self) -> impl Iterator<Item = Location> {
        self.codes.iter().filter_map(|code| us_location(code))
    }

    /// Whether it is in a US area; `None` if it has no such code.
    #[doc(hidden)]
    pub fn in_same_area(&self, area: &str) -> Option<Coverage> {
        let area = us_location(area).filter(|area| !area.is_damaged());
        let covers = |own| area.map_or(Coverage::Unknown, |area| area.overlaps(own).into());
        self.locations().map(covers).max()
    }

    /// Whether it is in a Canadian area, where one code is the start of the other; `None` if it has
    /// no such code.
    #[doc(hidden)]
    pub fn in_sgc_area(&self, area: &str) -> Option<Coverage> {
        let covers = |own: &String| match is_sgc_code(area) {
            true => (area == "00" || area.starts_with(own) || own.starts_with(area)).into(),
            false => Coverage::Unknown,
        };
        self.codes.iter().filter(|code| is_sgc_code(code)).map(covers).max()
    }
}

/// A five-digit code is that of a whole county.
fn us_location(code: &str) -> Option<Location> {
    let number = code.parse().ok().filter(|_| is_digits(code, &[5, 6]))?;
    Location::from_number(number).ok().filter(|location| !location.is_damaged())
}
