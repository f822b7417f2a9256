//! Which of two alerts matters more.

use alertwire_base::geo::Whereabouts;

use crate::{Alert, Certainty, Group, Info, Severity, Urgency};

const NATIONAL_SHIFT: u32 = 12;
const REAL_SHIFT: u32 = 16;

impl Alert<'_> {
    /// A rank for ordering, higher first: actual before test, and then by the
    /// [priority](Group::priority) of its gravest group. Only the order has a meaning.
    pub fn priority(&self) -> u32 {
        self.priority_at(self.reading().groups(), &Whereabouts::default())
    }

    /// Its rank by `groups` for a receiver at `place`. What is only for other places ranks
    /// lowest, unless it is National.
    pub(super) fn priority_at<'g>(
        &self,
        groups: impl IntoIterator<Item = &'g Group<'g>>,
        place: &Whereabouts,
    ) -> u32 {
        let counts =
            |group: &&Group<'_>| group.is_national() || group.covers_place(place).should_present();
        let gravest = groups.into_iter().filter(counts).map(Group::priority).max();
        gravest.map_or(0, |priority| u32::from(self.is_real()) << REAL_SHIFT | priority)
    }
}

impl Info<'_> {
    /// A rank for ordering, higher first: National before the rest, then by severity, urgency and
    /// certainty. What is unknown ranks in the middle, since it may be grave. Only the order has a
    /// meaning.
    pub fn priority(&self) -> u32 {
        let class = u32::from(self.ipaws().is_national());
        let severity = match self.severity {
            Severity::Extreme => 4,
            Severity::Severe => 3,
            Severity::Moderate => 2,
            Severity::Minor => 0,
            _ => 1,
        };
        let urgency = match self.urgency {
            Urgency::Immediate => 4,
            Urgency::Expected => 3,
            Urgency::Future => 1,
            Urgency::Past => 0,
            _ => 2,
        };
        let certainty = match self.certainty {
            Certainty::Observed => 4,
            Certainty::Likely => 3,
            Certainty::Possible => 2,
            Certainty::Unlikely => 0,
            _ => 1,
        };
        class << NATIONAL_SHIFT | severity << 8 | urgency << 4 | certainty
    }
}
