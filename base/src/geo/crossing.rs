//! Finds edges that cross, by a sweep from west to east.

use alloc::vec::Vec;

use super::Point;

/// Comparisons allowed for each edge. A real outline needs a few; a comb could need them all.
const WORK_PER_EDGE: usize = 256;

type Flat = (f64, f64);

pub(super) fn crosses_itself(corners: &[Point]) -> Option<bool> {
    let Some(&first) = corners.first() else { return Some(false) };
    let mut edges = Vec::with_capacity(corners.len());
    let (mut previous, mut start) = (first, (0.0, first.latitude()));
    for &corner in corners[1..].iter().chain([&first]) {
        let direct = corner.longitude() - first.longitude();
        let turns = libm::round((start.0 + previous.degrees_east_to(corner) - direct) / 360.0);
        let end = (direct + 360.0 * turns, corner.latitude());
        edges.push(if start.0 <= end.0 { (start, end) } else { (end, start) });
        (previous, start) = (corner, end);
    }
    edges.sort_unstable_by(|a, b| a.0.0.total_cmp(&b.0.0));

    let mut work_left = edges.len().saturating_mul(WORK_PER_EDGE);
    for (index, &(west, east)) in edges.iter().enumerate() {
        for &(from, to) in edges[index + 1..].iter().take_while(|(from, _)| from.0 < east.0) {
            work_left = work_left.checked_sub(1)?;
            if separates(west, east, from, to) && separates(from, to, west, east) {
                return Some(true);
            }
        }
    }
    Some(false)
}

/// Whether `c` and `d` lie strictly on opposite sides of the line through `a` and `b`.
fn separates(a: Flat, b: Flat, c: Flat, d: Flat) -> bool {
    let side = |p: Flat| (b.0 - a.0) * (p.1 - a.1) - (b.1 - a.1) * (p.0 - a.0);
    side(c) * side(d) < 0.0
}
