//! What can be wrong with a block that was read.

use alertwire_base::Place;

use super::{KEYWORD, Polygon};
use crate::{Finding, Level, Point};

/// The search for crossings is quadratic, so it stops here.
const MOST_EDGES: usize = 256;

impl Polygon<'_> {
    /// Reports a ring that crosses itself or has over 20 corners. Both rules are provisional.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        let place = || Place::field(KEYWORD).at_byte(self.offset);
        let is_closed = self.points().next() == self.points().last();
        if self.points().count() - usize::from(is_closed) > 20 {
            let text = "a warning has at most 20 points";
            report(Finding::new(Level::Note, "nws.many-points", place(), text));
        }
        let mut edges = self.points().zip(self.points().cycle().skip(1)).take(MOST_EDGES);
        while let Some(edge) = edges.next() {
            if edges.clone().any(|other| straddles(edge, other) && straddles(other, edge)) {
                let text = "the polygon crosses itself";
                return report(Finding::new(Level::Warning, "nws.self-crossing", place(), text));
            }
        }
    }
}

/// Whether the ends of the second edge lie on opposite sides of the first.
fn straddles((from, to): (Point, Point), (a, b): (Point, Point)) -> bool {
    let step = |point: Point| {
        let degrees = [from.degrees_east_to(point), point.latitude() - from.latitude()];
        degrees.map(|it| libm::round(it * 100.0) as i64)
    };
    let [east, north] = step(to);
    let side = |[x, y]: [i64; 2]| (east * y - north * x).signum();
    side(step(a)) * side(step(b)) < 0
}
