use alloc::string::String;
use alloc::vec::Vec;

use super::{Coverage, Point, same_code_covers, sgc_code_covers};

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

    /// Its US codes.
    pub fn same_codes(&self) -> impl Iterator<Item = &str> {
        self.codes.iter().map(String::as_str).filter(|code| matches!(code.len(), 5 | 6))
    }

    /// Whether it is in a US area; `None` if it has no such code.
    pub fn in_same_area(&self, area: &str) -> Option<Coverage> {
        self.same_codes().map(|own| same_code_covers(area, own)).max()
    }

    /// Whether it is in a Canadian area; `None` if it has no such code.
    pub fn in_sgc_area(&self, area: &str) -> Option<Coverage> {
        let own = self.codes.iter().filter(|code| matches!(code.len(), 2 | 4 | 7));
        own.map(|own| sgc_code_covers(area, own)).max()
    }
}
