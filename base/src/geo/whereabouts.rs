use alloc::string::String;
use alloc::vec::Vec;

use super::{Code, Coverage, Location, Point};

/// What a receiver knows of where it is. By default nothing, so that every alert is for it.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Whereabouts {
    /// Its position.
    pub point: Option<Point>,
    /// How far outside a shape the position still counts as inside.
    pub tolerance_km: f64,
    /// Its areas: US `PSSCCC` codes of 5 or 6 digits, and Canadian SGC codes of 2, 4 or 7. Any
    /// other scheme is named before a colon, as in `UGC:TXC453` or `WARNCELLID:105315000`.
    pub codes: Vec<String>,
    /// An alert may give one area both as codes and as a shape, and a receiver that is in either is
    /// warned. With this set, the shape alone decides for a receiver that has a position. False.
    pub shape_decides: bool,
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
        Code::parse(code).is_some()
    }

    /// Its US areas.
    pub fn locations(&self) -> impl Iterator<Item = Location> {
        self.areas().filter_map(Code::location)
    }

    /// Those of its [`codes`](Self::codes) that can be read.
    pub fn areas(&self) -> impl Iterator<Item = Code<'_>> {
        self.codes.iter().filter_map(|code| Code::parse(code))
    }

    /// Whether it is in an area; `None` if it has no code that can be compared with that one.
    pub fn is_in(&self, area: Code<'_>) -> Option<Coverage> {
        self.areas().filter_map(|own| area.overlaps(own)).max()
    }

    /// The verdict on an area that was judged by its codes, its shapes, both or neither.
    #[doc(hidden)]
    pub fn weigh(&self, by_code: Option<Coverage>, by_shape: Option<Coverage>) -> Coverage {
        match by_shape {
            Some(verdict) if self.shape_decides && verdict != Coverage::Unknown => verdict,
            _ => Coverage::union(by_code.into_iter().chain(by_shape)),
        }
    }
}
