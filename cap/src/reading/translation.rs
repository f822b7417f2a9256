//! Which blocks translate one another. CAP does not say, so it is told from what they share.

use alertwire_base::geo::Code;
use alertwire_base::language::same_language;
use alertwire_base::{Fingerprint, Timestamp};

use super::{Region, starts};
use crate::{Alert, Info};

/// Each block is compared with every other. In an alert with more, each stands alone.
const MOST_COMPARED: usize = 256;

/// The indices of each group's blocks.
pub(super) fn groups(alert: &Alert<'_>) -> Vec<Vec<usize>> {
    let infos = &alert.infos;
    let share_language =
        |one: usize, other: usize| same_language(infos[one].language(), infos[other].language());
    if infos.len() > MOST_COMPARED || (0..infos.len()).all(|index| share_language(0, index)) {
        return (0..infos.len()).map(|index| vec![index]).collect();
    }
    let traits: Vec<_> = infos.iter().map(|info| Traits::of(alert, info)).collect();
    let (mut groups, mut ungrouped) = (Vec::<Vec<usize>>::new(), Vec::from_iter(0..infos.len()));
    while let Some(&first) = ungrouped.first() {
        let blocks: Vec<_> =
            ungrouped.extract_if(.., |index| share_language(first, *index)).collect();
        let candidates_for = |&block: &usize| -> Vec<usize> {
            let fits = |group: &Vec<usize>| {
                group.iter().all(|&member| traits[block].may_translate(&traits[member]))
            };
            (0..groups.len()).filter(|&group| fits(&groups[group])).collect()
        };
        let all_candidates: Vec<_> = blocks.iter().map(candidates_for).collect();
        for (&block, candidates) in blocks.iter().zip(&all_candidates) {
            // Alike blocks pair off in their order, but only if none of the originals is left over.
            let alike = all_candidates.iter().filter(|other| *other == candidates).count();
            let lacks_language =
                |&&group: &&usize| !groups[group].iter().any(|member| blocks.contains(member));
            match candidates.iter().find(lacks_language).filter(|_| alike >= candidates.len()) {
                Some(&group) => groups[group].push(block),
                None => groups.push(vec![block]),
            }
        }
    }
    groups
}

/// What a translation does not change. `None` is what a block leaves out.
struct Traits {
    gravity: Fingerprint,
    same_event: Option<Fingerprint>,
    canadian_event: Option<Fingerprint>,
    is_all_clear: bool,
    has_effective: bool,
    starts: Option<Timestamp>,
    expires: Option<Timestamp>,
    area: Outline,
}

impl Traits {
    fn of(alert: &Alert<'_>, info: &Info<'_>) -> Self {
        let categories = digest(info.categories.iter().map(|it| Fingerprint::of(it.as_str())));
        let grades = [info.severity.as_str(), info.urgency.as_str(), info.certainty.as_str()];
        Self {
            gravity: grades
                .iter()
                .fold(categories.unwrap_or(Fingerprint::of("")), |sum, grade| sum.and(grade)),
            same_event: info.ipaws().same_event().map(Fingerprint::of),
            canadian_event: info.canadian_event().map(Fingerprint::of),
            is_all_clear: info.is_all_clear(),
            has_effective: info.effective.is_some(),
            starts: starts(alert, info),
            expires: info.expires.map(|time| time.timestamp()),
            area: Outline::of(&Region::all_of(&info.areas)),
        }
    }

    fn may_translate(&self, original: &Self) -> bool {
        self.gravity == original.gravity
            && self.is_all_clear == original.is_all_clear
            && agree(self.same_event, original.same_event) != Some(false)
            && agree(self.canadian_event, original.canadian_event) != Some(false)
            && agree(self.expires, original.expires) != Some(false)
            && (self.starts == original.starts || !self.has_effective)
            && self.area.may_be(&original.area)
    }
}

/// A block's area, as a digest of each way in which it is given.
struct Outline {
    shapes: Option<Fingerprint>,
    same: Option<Fingerprint>,
    sgc: Option<Fingerprint>,
    /// Some senders translate these too, so they count only if nothing else can be compared.
    other_codes: Option<Fingerprint>,
}

impl Outline {
    fn of(regions: &[Region<'_>]) -> Self {
        let codes = |is_wanted: fn(&str) -> bool| {
            let codes = regions.iter().flat_map(Region::codes);
            digest(codes.filter(|it| is_wanted(it.scheme())).map(|it| Fingerprint::of(it.value())))
        };
        let shaped = regions.iter().filter(|region| region.has_shapes());
        Self {
            shapes: digest(shaped.map(|region| region.add_shapes_to(Fingerprint::of("")))),
            same: codes(|scheme| scheme == Code::SAME),
            sgc: codes(|scheme| scheme == Code::SGC),
            other_codes: codes(|scheme| scheme != Code::SAME && scheme != Code::SGC),
        }
    }

    fn is_absent(&self) -> bool {
        [self.shapes, self.same, self.sgc, self.other_codes] == [None; 4]
    }

    fn may_be(&self, other: &Self) -> bool {
        let verdicts = [
            agree(self.shapes, other.shapes),
            agree(self.same, other.same),
            agree(self.sgc, other.sgc),
        ];
        let verdict = verdicts.into_iter().flatten().min();
        self.is_absent()
            || other.is_absent()
            || verdict.or(agree(self.other_codes, other.other_codes)) == Some(true)
    }
}

/// `None` if either is absent.
fn agree<T: PartialEq>(one: Option<T>, other: Option<T>) -> Option<bool> {
    Some(one? == other?)
}

/// A digest of a set, in which order does not count. `None` if it is empty.
fn digest(items: impl Iterator<Item = Fingerprint>) -> Option<Fingerprint> {
    let mut items: Vec<_> = items.collect();
    items.sort_unstable();
    items.dedup();
    items.into_iter().reduce(|sum, item| sum.and(item.get().to_be_bytes()))
}
