//! A group's regions as the locations of AEAs.

use std::collections::{BTreeMap, HashSet};

use alertwire_aeat::{Location, LocationType};
use alertwire_base::Finding;
use alertwire_base::geo::{Code, Coverage, Polygon};
use alertwire_base::internal::is_sgc_code;
use alertwire_cap::{Group, Region};

use crate::convert::groups::{add_new, warning};

/// Each hole is tried against each polygon, so a region with more keeps its outlines.
const MOST_HOLES: usize = 64;

type Locations = Vec<Location<'static>>;

/// The locations of each message that it takes to say the group's area.
///
/// A receiver goes by the kinds of location that it can judge, and would miss a region that lacks
/// its kind. So regions share a message only if they are given in the same kinds.
pub(super) fn of(group: &Group<'_>, findings: &mut Vec<Finding>) -> Vec<Locations> {
    let (mut by_kinds, mut seen) = (BTreeMap::<_, Locations>::new(), HashSet::new());
    let mut is_wider = false;
    for region in group.regions() {
        let forms = [same_codes(region), sgc_codes(region), shapes(region, &mut is_wider)];
        let kinds = forms.each_ref().map(|form| !form.is_empty());
        if !kinds.contains(&true) {
            let text =
                "has an area in no form that an AEA has, so it is for the station's whole coverage";
            findings.push(warning("atsc3.area-widened", group, text));
            return vec![Vec::new()];
        }
        if !region.codes().is_empty() && forms[..2].iter().all(Vec::is_empty) {
            let text = "has area codes of a kind that an AEA lacks, so a receiver with no position is shown it anywhere";
            add_new(findings, [warning("atsc3.codes-omitted", group, text)]);
        }
        is_wider |= region.is_partly_called_off();
        let new = forms.into_iter().flatten().filter(|it| seen.insert((kinds, it.value.clone())));
        by_kinds.entry(kinds).or_default().extend(new);
    }
    if is_wider {
        let text = "leaves out a part of its area in a way that an AEA cannot say, so that part is warned too";
        findings.push(warning("atsc3.area-widened", group, text));
    }
    if by_kinds.is_empty() { vec![Vec::new()] } else { by_kinds.into_values().rev().collect() }
}

fn same_codes(region: &Region<'_>) -> Locations {
    codes(region, Code::SAME, LocationType::Fips, |code| Some(code.location()?.to_string()))
}

fn sgc_codes(region: &Region<'_>) -> Locations {
    codes(region, Code::SGC, LocationType::Sgc, |code| {
        is_sgc_code(code.value()).then(|| code.value().to_owned())
    })
}

/// All of the region's codes of one scheme, or none if one of them is unsound.
fn codes(
    region: &Region<'_>,
    scheme: &str,
    kind: LocationType,
    spell: fn(Code<'_>) -> Option<String>,
) -> Locations {
    let codes = region.codes().iter().filter(|code| code.scheme() == scheme);
    let codes = codes.map(|&code| spell(code)).collect::<Option<Vec<_>>>().unwrap_or_default();
    Vec::from_iter((!codes.is_empty()).then(|| Location::new(kind, codes.join(","))))
}

/// All of the region's shapes, or none if one of them is unsound.
fn shapes(region: &Region<'_>, is_wider: &mut bool) -> Locations {
    let is_tangled = |polygon: &Polygon| polygon.crosses_itself() == Some(true);
    let is_unsound = |polygon: &&Polygon| !polygon.encloses_something() || is_tangled(polygon);
    if region.has_unreadable_shape() || region.polygons().iter().any(is_unsound) {
        return Vec::new();
    }
    let mut holes = Vec::from_iter(region.holes());
    let is_cut_out = holes.len() <= MOST_HOLES;
    let mut locations = Vec::new();
    for polygon in region.polygons() {
        let is_inside = |hole: &mut &Polygon| {
            is_cut_out
                && hole.corners().iter().all(|&it| polygon.covers(it, 0.0) == Coverage::Inside)
        };
        let mut ring = polygon.without(holes.extract_if(.., is_inside));
        if is_tangled(&ring) {
            (ring, *is_wider) = (polygon.without([]), true);
        }
        locations.push(Location::new(LocationType::Polygon, ring.to_string()));
    }
    *is_wider |= !holes.is_empty();
    let circles = region.circles().iter();
    locations.extend(circles.map(|circle| Location::new(LocationType::Circle, circle.to_string())));
    locations
}
