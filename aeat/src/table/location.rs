use std::borrow::Cow;

use alertwire_base::geo::{Circle, Code, Coverage, Polygon, Whereabouts};
use alertwire_xml::enumeration;

enumeration! {
    /// How an area is given.
    LocationType {
        /// US `PSSCCC` codes.
        Fips = "FIPS",
        /// Canadian codes.
        Sgc = "SGC",
        /// `latitude,longitude` pairs.
        Polygon = "polygon",
        /// A pair, and a radius in km.
        Circle = "circle",
    }
}

/// An area. Its text is read when it is asked for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Location<'a> {
    /// How it is given.
    #[cfg_attr(feature = "serde", serde(rename = "type"))]
    pub kind: LocationType,
    /// The area as it was written.
    pub value: Cow<'a, str>,
}

impl<'a> Location<'a> {
    /// An area of a kind.
    pub fn new(kind: LocationType, value: impl Into<Cow<'a, str>>) -> Self {
        Self { kind, value: value.into() }
    }

    /// Its codes, if it is given by codes.
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        let list = if matches!(self.kind, LocationType::Fips | LocationType::Sgc) {
            &self.value
        } else {
            ""
        };
        list.split([',', ' ', '\t', '\n']).filter(|code| !code.is_empty())
    }

    /// Its polygon, if it is one that can be read.
    pub fn polygon(&self) -> Option<Polygon> {
        (self.kind == LocationType::Polygon).then(|| self.value.parse().ok())?
    }

    /// Its circle, if it is one that can be read.
    pub fn circle(&self) -> Option<Circle> {
        (self.kind == LocationType::Circle).then(|| self.value.parse().ok())?
    }

    /// Whether the receiver is inside; `None` if it has no means to judge an area of this kind.
    pub fn covers_place(&self, place: &Whereabouts) -> Option<Coverage> {
        let shape = match self.kind {
            LocationType::Fips | LocationType::Sgc if self.codes().next().is_some() => {
                let covers = |code| match (&self.kind, code) {
                    (_, "*")
                    | (LocationType::Fips, "000000" | "999999")
                    | (LocationType::Sgc, "00" | "9999") => Some(Coverage::Inside),
                    (LocationType::Fips, _) => place.is_in(Code::new(Code::SAME, code)),
                    _ => place.is_in(Code::new(Code::SGC, code)),
                };
                return self.codes().filter_map(covers).max();
            }
            LocationType::Polygon => place
                .point
                .map(|point| self.polygon().map(|it| it.covers(point, place.tolerance_km)))?,
            LocationType::Circle => place
                .point
                .map(|point| self.circle().map(|it| it.covers(point, place.tolerance_km)))?,
            _ => None,
        };
        Some(shape.unwrap_or(Coverage::Unknown))
    }
}
