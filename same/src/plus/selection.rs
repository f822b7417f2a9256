//! Whether a receiver plays a message.

use super::{Area, Category, Header, LatLon, Mode};
use crate::{Coverage, Point, Suppression};

/// What a receiver knows of itself. The default is a basic receiver, which plays everything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Listener<'a> {
    /// Its categories besides [`Category::EVERYONE`]. None means all.
    pub categories: &'a [Category],
    /// Its areas.
    pub areas: &'a [Area],
    /// Its position.
    pub position: Option<Point>,
    /// The mode that it was last switched to.
    pub mode: Mode,
}

impl Listener<'_> {
    /// Whether to play a message, or why not. Ask again after merging a repeat of the polygon.
    pub fn select(&self, header: &Header, polygon: Option<&LatLon<'_>>) -> Result<(), Suppression> {
        let takes_all = self.categories.is_empty() || header.category == Category::EVERYONE;
        if !takes_all && !self.categories.contains(&header.category) {
            return Err(Suppression::OptedOut);
        }
        let in_polygon = polygon.zip(self.position);
        let in_polygon = in_polygon.map_or(Coverage::Unknown, |(it, at)| it.covers(at, self.mode));
        let is_selected = |area: &Area| match in_polygon {
            Coverage::Inside => true,
            Coverage::Outside if area.sector.0 > 9 => false,
            _ => Coverage::union(self.areas.iter().map(|&own| area.covers(own))).should_present(),
        };
        if header.areas().iter().any(is_selected) { Ok(()) } else { Err(Suppression::OutsideArea) }
    }
}
