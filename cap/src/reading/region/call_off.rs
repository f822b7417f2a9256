//! Takes a cancellation's area out of a warning's. Whatever is in doubt stays warned.

use alertwire_base::geo::{Code, Coverage, Point, Polygon, Whereabouts};

use super::Region;

/// Each code and corner is held against each of the cancellation's. Past this many pairs, the
/// region stays whole.
const MOST_PAIRS: usize = 1 << 20;

impl<'r> Region<'r> {
    /// Takes `cancelled` out of this region, and returns whether anything is left.
    pub(in crate::reading) fn call_off(&mut self, cancelled: &[Self]) -> bool {
        if self.size().saturating_mul(cancelled.iter().map(Self::size).sum()) > MOST_PAIRS {
            return true;
        }
        cancelled.iter().all(|other| {
            // Codes come first, since some senders cancel a county under the polygon that remains.
            if self.shares_scheme_with(other) {
                self.call_off_codes(other)
            } else {
                self.call_off_shapes(other)
            }
        })
    }

    pub(super) fn is_called_off_at(&self, place: &Whereabouts) -> bool {
        self.called_off.iter().any(|other| {
            if other.codes.is_empty() {
                return place.point.is_some_and(|point| other.surrounds(point, place.tolerance_km));
            }
            let mut judged = place.areas().filter(|&own| other.can_judge(own)).peekable();
            judged.peek().is_some() && judged.all(|own| other.holds_code(own))
        })
    }

    fn call_off_codes(&mut self, other: &Self) -> bool {
        let removed: Vec<_> = self.codes.extract_if(.., |code| other.holds_code(*code)).collect();
        let is_last_of_scheme =
            |gone: &Code<'_>| !self.codes.iter().any(|code| code.scheme() == gone.scheme());
        if removed.iter().any(is_last_of_scheme) {
            return false;
        }
        let has_stale_shapes =
            self.has_shapes() && !removed.is_empty() && !self.drop_polygons(other);
        let overlaps = |&code: &Code<'_>| {
            other.codes.iter().any(|gone| gone.overlaps(code) == Some(Coverage::Inside))
        };
        if has_stale_shapes || self.codes.iter().any(overlaps) {
            self.called_off.push(Self { codes: other.codes.clone(), ..Self::default() });
        }
        true
    }

    fn call_off_shapes(&mut self, other: &Self) -> bool {
        let is_all_inside = self.has_sound_shapes()
            && self.polygons.iter().all(|polygon| other.holds_polygon(polygon))
            && self.circles.iter().all(|circle| other.circles.contains(circle));
        if is_all_inside {
            return false;
        }
        self.drop_polygons(other);
        let reaches_into = |one: &Self, other: &Self| {
            one.landmarks().any(|landmark| other.surrounds(landmark, 0.0))
        };
        if reaches_into(other, self) || reaches_into(self, other) {
            self.called_off.push(Self { codes: Vec::new(), ..other.clone() });
        }
        true
    }

    /// Drops the polygons that lie in `other`, unless that is every shape. Returns whether any went.
    fn drop_polygons(&mut self, other: &Self) -> bool {
        let mut rest = self.polygons.clone();
        rest.retain(|polygon| !other.holds_polygon(polygon));
        let is_some = rest.len() < self.polygons.len() && rest.len() + self.circles.len() > 0;
        if is_some {
            self.polygons = rest;
        }
        is_some
    }

    fn shares_scheme_with(&self, other: &Self) -> bool {
        self.codes.iter().any(|&code| other.can_judge(code))
    }

    fn can_judge(&self, code: Code<'_>) -> bool {
        self.codes.iter().any(|own| own.overlaps(code).is_some())
    }

    fn holds_code(&self, code: Code<'_>) -> bool {
        self.codes.iter().any(|own| own.contains(code))
    }

    /// It does if one of its shapes has all of the polygon's landmarks, and no corner of its own
    /// juts into the polygon.
    fn holds_polygon(&self, polygon: &Polygon) -> bool {
        let in_polygon = |own: &&Polygon| {
            landmarks(polygon).all(|point| own.covers(point, 0.0) == Coverage::Inside)
                && !own.corners().iter().any(|&corner| polygon.surrounds(corner, 0.0))
        };
        let in_circle = self
            .circles
            .iter()
            .any(|circle| polygon.corners().iter().all(|&corner| circle.contains(corner, 0.0)));
        self.holes.is_empty() && (in_circle || self.polygons.iter().any(in_polygon))
    }

    fn surrounds(&self, point: Point, tolerance_km: f64) -> bool {
        let is_well_inside = self.polygons.iter().any(|it| it.surrounds(point, tolerance_km))
            || self.circles.iter().any(|circle| {
                circle.center().distance_km(point) + tolerance_km < circle.radius_km()
            });
        is_well_inside && self.covers(point, 0.0) == Coverage::Inside
    }

    fn landmarks(&self) -> impl Iterator<Item = Point> {
        let centers = self.circles.iter().map(|circle| circle.center());
        self.polygons.iter().flat_map(|polygon| landmarks(polygon)).chain(centers)
    }

    fn size(&self) -> usize {
        let rings = self.polygons.iter().copied().chain(&self.holes);
        1 + self.codes.len() + self.circles.len() + rings.map(|it| it.points().len()).sum::<usize>()
    }
}

/// Points to sample a polygon by: its corners, and the middles of its edges and short diagonals
/// that lie in it.
fn landmarks(polygon: &Polygon) -> impl Iterator<Item = Point> {
    const MOST_MIDDLES: usize = 64;
    let corners = polygon.corners();
    let middles = [1, 2].into_iter().flat_map(move |step| {
        let pairs = corners.iter().zip(corners.iter().cycle().skip(step)).take(MOST_MIDDLES);
        pairs.filter_map(|(from, &to)| {
            let longitude = from.longitude() + from.degrees_east_to(to) / 2.0;
            Point::wrapping(from.latitude().midpoint(to.latitude()), longitude).ok()
        })
    });
    let is_inside = |middle: &Point| polygon.covers(*middle, 0.0) == Coverage::Inside;
    corners.iter().copied().chain(middles.filter(is_inside))
}
