//! Which of an alert's groups a conversion takes, and what it says of the rest.

#![allow(dead_code, reason = "each carrier's feature uses its own share")]

use alertwire_base::{Finding, Level, Place, Timestamp, WithFindings};
use alertwire_cap::{Alert, Group, Reading, Status};
use alertwire_xml::excerpt;

use super::{Converted, Error};

/// The time that a conversion with no clock goes by.
pub(crate) fn time_of(alert: &Alert<'_>) -> Timestamp {
    alert.sent.map_or(Timestamp::MIN, |sent| sent.timestamp())
}

/// A warning about one group, which it names.
pub(crate) fn warning(code: &'static str, group: &Group<'_>, text: impl AsRef<str>) -> Finding {
    let lead = group.lead();
    let name = excerpt(lead.headline.as_deref().unwrap_or(&lead.event));
    let place = Place::element(format!("/alert/info[{}]", group.indices()[0] + 1));
    Finding::with_text(Level::Warning, code, place, format!("the block {name} {}", text.as_ref()))
}

/// The groups that have not expired: those in force first, and the gravest first. If all have
/// expired they are all given, so that an old alert can be replayed.
pub(crate) fn unexpired<'s, 'r>(
    reading: &'s Reading<'r>,
    now: Timestamp,
    findings: &mut Vec<Finding>,
) -> Vec<&'s Group<'r>> {
    let is_replay = reading.has_expired(now);
    let (expired, mut rest): (Vec<_>, Vec<_>) =
        reading.groups().iter().partition(|group| group.has_expired(now) && !is_replay);
    findings.extend(expired.into_iter().map(expired_finding));
    rest.sort_by_key(|group| group.is_pending(now));
    findings.extend(keep_gravest(&mut rest));
    findings.extend(mixed_test(reading));
    rest
}

/// Bounds the work that one alert can cause. No carrier's receivers hold as many as are kept.
pub(crate) fn keep_gravest(groups: &mut Vec<&Group<'_>>) -> Option<Finding> {
    const MOST_GROUPS: usize = 256;
    let excess = groups.len().checked_sub(MOST_GROUPS).filter(|&excess| excess > 0)?;
    groups.truncate(MOST_GROUPS);
    let text =
        format!("only the {MOST_GROUPS} gravest blocks are sent, and {excess} were left out");
    Some(Finding::with_text(Level::Warning, "convert.too-many-blocks", "info", text))
}

pub(crate) fn expired_finding(group: &Group<'_>) -> Finding {
    warning("convert.info-expired", group, "has expired, and was left out")
}

/// One test among an alert's blocks makes all of it a test, so that no test can look real.
pub(crate) fn mixed_test(reading: &Reading<'_>) -> Option<Finding> {
    let is_real = |group: &&Group<'_>| !group.infos().iter().any(|info| info.is_test());
    let is_mixed = reading.alert().status == Status::Actual && reading.alert().is_test();
    let group = reading.groups().iter().find(is_real).filter(|_| is_mixed)?;
    Some(warning("convert.mixed-test", group, "is treated as a test, since another block is one"))
}

/// For a carrier that cannot say "not yet".
pub(crate) fn too_early(group: &Group<'_>, now: Timestamp) -> Option<Finding> {
    let start = group.starts().filter(|&start| start > now)?;
    let text = format!("takes effect at {start}, but this carrier will present it at once");
    Some(warning("convert.not-yet", group, text))
}

/// How many groups a carrier sends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Room {
    ForOne,
    ForAll,
}

/// Converts each of `groups` that the carrier can take and has room for. Those left out get a
/// finding of the code `omitted`. If it can take none, that is the refusal.
pub(crate) fn convert_each<'s, 'r, T>(
    groups: impl IntoIterator<Item = &'s Group<'r>>,
    room: Room,
    omitted: &'static str,
    mut convert: impl FnMut(&'s Group<'r>) -> Converted<Vec<T>>,
) -> Converted<Vec<T>>
where
    'r: 's,
{
    let (mut all, mut is_any_taken, mut refusal) = (WithFindings::from(Vec::new()), false, None);
    for group in groups {
        if room == Room::ForOne && is_any_taken {
            let text = "was left out, since there is room for only the gravest";
            all.findings.push(warning(omitted, group, text));
            continue;
        }
        match convert(group) {
            Ok(WithFindings { value, findings }) => {
                is_any_taken = true;
                all.value.extend(value);
                add_new(&mut all.findings, findings);
            }
            Err(error) => {
                all.findings.push(warning(omitted, group, format!("was left out: {error}")));
                refusal = refusal.or(Some(error));
            }
        }
    }
    if is_any_taken {
        Ok(all)
    } else {
        Err(refusal.unwrap_or(Error::refused("it holds no warning")))
    }
}

/// Groups and translations often give the same finding, which is told once.
pub(crate) fn add_new(findings: &mut Vec<Finding>, more: impl IntoIterator<Item = Finding>) {
    const MOST_COMPARED: usize = 64;
    for finding in more {
        if !findings.iter().take(MOST_COMPARED).any(|earlier| *earlier == finding) {
            findings.push(finding);
        }
    }
}
