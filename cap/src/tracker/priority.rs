//! Which of two alerts matters more.

use crate::{Alert, Certainty, Info, Severity, Status, Urgency};

impl Alert<'_> {
    /// A rank for ordering, higher first: actual before test, and then by the
    /// [priority](Info::priority) of its gravest block. Only the order has a meaning.
    pub fn priority(&self) -> u32 {
        self.priority_by(&self.infos)
    }

    pub(super) fn priority_by<'i>(&self, infos: impl IntoIterator<Item = &'i Info<'i>>) -> u32 {
        u32::from(self.is_real()) << 16 | infos.into_iter().map(Info::priority).max().unwrap_or(0)
    }

    pub(super) fn is_real(&self) -> bool {
        self.status == Status::Actual && !self.is_test()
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
        class << 12 | severity << 8 | urgency << 4 | certainty
    }
}
