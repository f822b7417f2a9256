//! The user's filters by severity and event, which are the same on every carrier.

use alertwire_cap::{Group, Severity};

use super::Settings;
use crate::warning::{Original, Warning};

impl Settings {
    pub(super) fn admits(&self, warning: &Warning) -> bool {
        if self.min_severity.is_none() && self.blocked_events.is_empty() {
            return true;
        } else if let Original::Cap(alert) = &warning.original {
            return warning
                .groups_in(&alert.reading())
                .iter()
                .any(|group| self.admits_group(group));
        }
        let names = [&warning.event_code, &warning.event].into_iter().flatten().map(String::as_str);
        warning.importance.is_national || self.passes(warning.importance.severity.as_ref(), names)
    }

    pub(super) fn admits_group(&self, group: &Group<'_>) -> bool {
        let names = group.infos().iter().flat_map(|info| {
            info.event_codes.iter().map(|code| &*code.value).chain([&*info.event])
        });
        group.is_national() || self.passes(Some(&group.lead().severity), names)
    }

    fn passes<'n>(
        &self,
        severity: Option<&Severity>,
        mut names: impl Iterator<Item = &'n str>,
    ) -> bool {
        let levels = severity.and_then(level).zip(self.min_severity.as_ref().and_then(level));
        let is_blocked =
            |name: &str| self.blocked_events.iter().any(|it| it.eq_ignore_ascii_case(name));
        levels.is_none_or(|(own, least)| own >= least) && !names.any(is_blocked)
    }
}

fn level(severity: &Severity) -> Option<usize> {
    let levels = [Severity::Minor, Severity::Moderate, Severity::Severe, Severity::Extreme];
    levels.iter().position(|level| level == severity)
}
