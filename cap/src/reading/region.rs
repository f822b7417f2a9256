//! Where a block applies, with the habits of real senders taken into account.

mod call_off;

use alertwire_base::Fingerprint;
use alertwire_base::geo::{Circle, Code, Coverage, Point, Polygon, Whereabouts};

use crate::Area;

/// The geocode in which the German weather service gives a hole in a polygon.
const HOLE: &str = "EXCLUDE_POLYGON";

/// The schemes in which that service names the places that lie under a block's polygons.
const CELL_SCHEMES: [&str; 2] = ["WARNCELLID", "STATE"];

/// Each marker is held against every shape of its block. Any more stay circles.
const MOST_MARKERS: usize = 64;

/// One stretch of ground, given by shapes, by codes, or by both.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region<'r> {
    polygons: Vec<&'r Polygon>,
    holes: Vec<Polygon>,
    circles: Vec<Circle>,
    has_unreadable_shape: bool,
    codes: Vec<Code<'r>>,
    /// Ground that was called off, and that could not be taken out of the shapes and codes.
    called_off: Vec<Region<'r>>,
}

impl<'r> Region<'r> {
    /// The regions of a block's areas.
    pub fn all_of(areas: &'r [Area<'r>]) -> Vec<Self> {
        let mut regions: Vec<_> = areas.iter().map(Self::of).collect();
        drop_markers(&mut regions);
        join_named_cells(&mut regions);
        regions
    }

    pub(crate) fn of(area: &'r Area<'r>) -> Self {
        let mut region = Self {
            polygons: area.polygons.iter().collect(),
            circles: area.circles.clone(),
            has_unreadable_shape: area.unreadable_polygons.len() + area.unreadable_circles.len()
                > 0,
            ..Self::default()
        };
        for pair in area.geocodes.iter().filter(|pair| !pair.value.is_empty()) {
            let code = Code::new(&pair.name, &pair.value);
            if pair.name.eq_ignore_ascii_case(HOLE) {
                region.holes.extend(pair.value.parse().ok().filter(Polygon::encloses_something));
            } else if code.scheme() == Code::SAME || pair.name.eq_ignore_ascii_case("UGC") {
                // The US weather service's older feeds list these in one value.
                let values = pair.value.split_ascii_whitespace();
                region.codes.extend(values.map(|value| Code::new(code.scheme(), value)));
            } else {
                region.codes.push(code);
            }
        }
        region
    }

    /// Its polygons.
    pub fn polygons(&self) -> &[&'r Polygon] {
        &self.polygons
    }

    /// The parts of its polygons that are left out.
    pub fn holes(&self) -> &[Polygon] {
        &self.holes
    }

    /// Its circles, without those that only mark a point inside another shape.
    pub fn circles(&self) -> &[Circle] {
        &self.circles
    }

    /// Its codes, of every scheme.
    pub fn codes(&self) -> &[Code<'r>] {
        &self.codes
    }

    /// Whether it has any polygon or circle, readable or not.
    pub fn has_shapes(&self) -> bool {
        !self.polygons.is_empty() || !self.circles.is_empty() || self.has_unreadable_shape
    }

    /// Whether it has a polygon or circle that could not be read.
    pub const fn has_unreadable_shape(&self) -> bool {
        self.has_unreadable_shape
    }

    /// Whether it has shapes, and each can be read and encloses something.
    pub fn has_sound_shapes(&self) -> bool {
        self.has_shapes()
            && !self.has_unreadable_shape
            && self.polygons.iter().all(|polygon| polygon.encloses_something())
            && self.circles.iter().all(|circle| circle.radius_km() > 0.0)
    }

    /// Whether its shapes or codes hold ground that a cancellation has called off.
    pub fn is_partly_called_off(&self) -> bool {
        !self.called_off.is_empty()
    }

    /// Whether `point` is in its shapes, or within `tolerance_km` of one. A shape that is
    /// unreadable or encloses nothing rules no point out.
    pub fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        // An island in a hole is a polygon again, so each hole cancels only one of them.
        let mut holes = self.holes.iter().filter(|hole| hole.surrounds(point, tolerance_km));
        let polygons =
            self.polygons.iter().map(|polygon| match polygon.covers(point, tolerance_km) {
                Coverage::Inside if holes.next().is_some() => Coverage::Outside,
                coverage => coverage,
            });
        let circles = self.circles.iter().map(|circle| circle.covers(point, tolerance_km));
        let unreadable = self.has_unreadable_shape.then_some(Coverage::Unknown);
        Coverage::union(polygons.chain(circles).chain(unreadable))
    }

    /// Whether the receiver is in it, by whichever of its shapes and codes the receiver can judge.
    pub fn covers_place(&self, place: &Whereabouts) -> Coverage {
        if self.is_called_off_at(place) {
            return Coverage::Outside;
        }
        let point = place.point.filter(|_| self.has_shapes());
        let by_code = self.codes.iter().filter_map(|&code| place.is_in(code)).max();
        place.weigh(by_code, point.map(|point| self.covers(point, place.tolerance_km)))
    }

    /// Whether it is more than a description in words.
    pub(crate) fn is_given(&self) -> bool {
        self.has_shapes() || !self.codes.is_empty()
    }

    pub(super) fn add_to(&self, sum: Fingerprint) -> Fingerprint {
        let codes = self.codes.iter().map(|code| code.value());
        let sum = codes.fold(self.add_shapes_to(sum), |sum, value| sum.and(value));
        self.called_off.iter().fold(sum, |sum, gone| gone.add_to(sum.and("less")))
    }

    pub(super) fn add_shapes_to(&self, sum: Fingerprint) -> Fingerprint {
        let rings = self.polygons.iter().copied().chain(&self.holes);
        let corners = rings.flat_map(Polygon::corners).map(|&corner| (corner, 0.0));
        let circles = self.circles.iter().map(|circle| (circle.center(), circle.radius_km()));
        corners
            .chain(circles)
            .flat_map(|(point, radius)| [point.latitude(), point.longitude(), radius])
            .fold(sum, |sum, number| sum.and(number.to_be_bytes()))
    }

    fn names_only_cells(&self) -> bool {
        let is_of = |code: &Code<'_>, scheme: &str| code.scheme().eq_ignore_ascii_case(scheme);
        !self.has_shapes()
            && self.codes.iter().any(|code| is_of(code, CELL_SCHEMES[0]))
            && self.codes.iter().all(|code| CELL_SCHEMES.iter().any(|scheme| is_of(code, scheme)))
    }
}

/// Australia marks the seat of a fire with a circle of radius 0, which adds nothing to the shape
/// around it.
fn drop_markers(regions: &mut Vec<Region<'_>>) {
    let is_marker = |circle: &Circle| circle.radius_km() == 0.0;
    let is_enclosed = |marker: &Circle| {
        let (mut polygons, mut circles) = (
            regions.iter().flat_map(|region| &region.polygons),
            regions.iter().flat_map(|region| &region.circles),
        );
        polygons.any(|it| {
            it.encloses_something() && it.covers(marker.center(), 0.0) == Coverage::Inside
        }) || circles.any(|circle| !is_marker(circle) && circle.contains(marker.center(), 0.0))
    };
    let markers = regions.iter().flat_map(|region| &region.circles).copied().filter(is_marker);
    let enclosed: Vec<_> = markers.take(MOST_MARKERS).filter(is_enclosed).collect();
    regions.retain_mut(|region| {
        let was_given = region.is_given();
        region.circles.retain(|circle| !enclosed.contains(circle));
        region.is_given() || !was_given
    });
}

/// Germany draws a warning in areas without codes, and names the same ground in areas without
/// shapes. Taken one by one, they would rule no receiver out.
fn join_named_cells(regions: &mut Vec<Region<'_>>) {
    let is_drawn = |region: &Region<'_>| region.has_shapes() && region.codes.is_empty();
    if !regions.iter().any(is_drawn) || !regions.iter().any(Region::names_only_cells) {
        return;
    }
    let mut joined = Region::default();
    for part in regions.extract_if(.., |region| is_drawn(region) || region.names_only_cells()) {
        joined.polygons.extend(part.polygons);
        joined.holes.extend(part.holes);
        joined.circles.extend(part.circles);
        joined.codes.extend(part.codes);
        joined.has_unreadable_shape |= part.has_unreadable_shape;
    }
    regions.insert(0, joined);
}
