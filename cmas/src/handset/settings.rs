use alertwire_base::{Error, SignedDuration, Suppression};

use super::Signal;
use crate::etws::WarningType;
use crate::proposal::{self, Menu, Mode};
use crate::{Class, Language, MessageId, Purpose};

/// What the user and the maker have chosen. An opt-out applies in every language, and National
/// alerts have none.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Extreme alerts. On.
    pub extreme: bool,
    /// Severe alerts. On.
    pub severe: bool,
    /// AMBER alerts. On.
    pub amber: bool,
    /// Public safety messages. On.
    pub public_safety: bool,
    /// State and local tests. Off.
    pub state_local_tests: bool,
    /// Monthly tests, exercises, operators' alerts and ETWS tests, for technicians. Off.
    pub hidden_classes: bool,
    /// Languages to present besides the main one, which is always presented. None.
    pub additional_languages: [Option<Language>; 4],
    /// How long a message counts as a duplicate. 24 hours; Japan uses 1.
    pub duplicate_window: SignedDuration,
    /// Whether the device can find its position on request. If not, and it has none, an alert with
    /// an area is presented at once. False.
    pub can_locate: bool,
    /// How long to wait for a position where the alert does not say. 30 seconds.
    pub default_wait: SignedDuration,
    /// How far outside an area still counts as inside. 0.16 km, the 0.1 mile of the US rule.
    pub tolerance_km: f64,
    /// The options of the 2019 proposal, which then replace the opt-outs above. Off.
    pub proposal: Option<Menu>,
    /// Further identifiers to present, such as 50 in Ukraine or 919 in Germany. None.
    pub channels: [Option<MessageId>; 16],
}

impl Settings {
    /// The defaults, for use in constants.
    pub const DEFAULT: Self = Self {
        extreme: true,
        severe: true,
        amber: true,
        public_safety: true,
        state_local_tests: false,
        hidden_classes: false,
        additional_languages: [None; 4],
        duplicate_window: SignedDuration::from_hours(24),
        can_locate: false,
        default_wait: SignedDuration::from_secs(30),
        tolerance_km: 0.16,
        proposal: None,
        channels: [None; 16],
    };

    /// Sets [`channels`](Self::channels), unless there are more than it holds.
    pub fn set_channels(&mut self, ids: &[MessageId]) -> Result<(), Error> {
        if ids.len() > self.channels.len() {
            return Err(Error::too_large("channels", ids.len(), self.channels.len()));
        }
        self.channels = core::array::from_fn(|index| ids.get(index).copied());
        Ok(())
    }

    /// How a message is to be presented, or why it is not.
    pub(super) fn mode(
        &self,
        id: MessageId,
        language: Option<Language>,
    ) -> Result<Mode, Suppression> {
        let mode = match id.purpose() {
            // One that names no language may be the user's, so it is presented.
            Purpose::Cmas { additional_language: true, .. }
                if language.is_some() && !self.additional_languages.contains(&language) =>
            {
                return Err(Suppression::OtherLanguage);
            }
            Purpose::Cmas { class, .. } => {
                self.proposal.map_or_else(|| switch(self.allows(class)), |menu| menu.mode(class))
            }
            Purpose::Etws(warning) => switch(warning != WarningType::TEST || self.hidden_classes),
            Purpose::FutureWarning => Mode::On,
            _ if self.channels.contains(&Some(id)) => Mode::On,
            Purpose::LocationService
            | Purpose::SimDownload { .. }
            | Purpose::GeofenceTrigger
            | Purpose::Epws { .. } => return Err(Suppression::NothingToShow),
            _ => return Err(Suppression::ChannelNotEnabled),
        };
        match mode {
            Mode::Off if id.is_test() => Err(Suppression::NotActual),
            Mode::Off => Err(Suppression::OptedOut),
            mode => Ok(mode),
        }
    }

    pub(super) fn signal(&self, id: MessageId) -> Signal {
        self.proposal
            .and(id.class())
            .map_or(Signal::Attention, |class| proposal::behavior(class).signal)
    }

    const fn allows(&self, class: Class) -> bool {
        match class {
            Class::National => true,
            Class::ImminentThreat(threat) if threat.is_extreme_alert() => self.extreme,
            Class::ImminentThreat(_) => self.severe,
            Class::Amber => self.amber,
            Class::PublicSafety => self.public_safety,
            Class::StateLocalTest => self.state_local_tests,
            Class::MonthlyTest | Class::Exercise | Class::Operator => self.hidden_classes,
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::DEFAULT
    }
}

const fn switch(is_on: bool) -> Mode {
    if is_on { Mode::On } else { Mode::Off }
}
