use std::borrow::Cow;

use alertwire_base::geo::{Circle, Coverage, Point, Whereabouts};

use super::{Pair, own, own_all};
use crate::Region;
pub use alertwire_base::geo::Polygon;

/// A place that a warning applies to: the union of its shapes and geocodes.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Area<'a> {
    /// The place in words.
    pub area_desc: Cow<'a, str>,
    /// Its polygons.
    #[cfg_attr(feature = "serde", serde(rename = "polygon"))]
    pub polygons: Vec<Polygon>,
    /// Its circles.
    #[cfg_attr(feature = "serde", serde(rename = "circle"))]
    pub circles: Vec<Circle>,
    /// The place in the codes of other systems.
    #[cfg_attr(feature = "serde", serde(rename = "geocode"))]
    pub geocodes: Vec<Pair<'a>>,
    /// Feet above mean sea level: one level, or the floor if there is a ceiling.
    pub altitude: Option<f64>,
    /// The top, in feet above mean sea level.
    pub ceiling: Option<f64>,
    /// The text of polygons that could not be read.
    #[cfg_attr(
        feature = "serde",
        serde(rename = "unreadablePolygon", skip_serializing_if = "Vec::is_empty")
    )]
    pub unreadable_polygons: Vec<Cow<'a, str>>,
    /// The text of circles that could not be read.
    #[cfg_attr(
        feature = "serde",
        serde(rename = "unreadableCircle", skip_serializing_if = "Vec::is_empty")
    )]
    pub unreadable_circles: Vec<Cow<'a, str>>,
}

impl Area<'_> {
    /// The values of the geocodes with that name, in any letter case.
    pub fn geocode_values<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s str> {
        Pair::values(&self.geocodes, name)
    }

    /// Whether `point` is in one of the shapes, or within `tolerance_km` of one.
    ///
    /// Geocodes are not consulted, since they are a coarser form of the shapes where both are
    /// given. A shape that is unreadable or encloses nothing rules no point out.
    pub fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        let regions = Region::all_of(std::slice::from_ref(self));
        Coverage::union(regions.iter().map(|region| region.covers(point, tolerance_km)))
    }

    /// Like [`covers`](Self::covers), by shapes and by codes. A kind that the receiver has no
    /// means to judge yields to one that it has.
    pub fn covers_place(&self, place: &Whereabouts) -> Coverage {
        let regions = Region::all_of(std::slice::from_ref(self));
        Coverage::union(regions.iter().map(|region| region.covers_place(place)))
    }

    /// The Canadian location codes, as CAP-CP gives them.
    pub fn sgc_codes(&self) -> impl Iterator<Item = &str> {
        self.geocodes
            .iter()
            .filter(|pair| pair.name.starts_with("profile:CAP-CP:Location"))
            .map(|pair| &*pair.value)
    }

    /// Detaches the area from the input.
    pub fn into_owned(self) -> Area<'static> {
        Area {
            area_desc: own(self.area_desc),
            polygons: self.polygons,
            circles: self.circles,
            geocodes: own_all(self.geocodes, Pair::into_owned),
            altitude: self.altitude,
            ceiling: self.ceiling,
            unreadable_polygons: own_all(self.unreadable_polygons, own),
            unreadable_circles: own_all(self.unreadable_circles, own),
        }
    }
}
