//! A 2019 filing to the FCC on WEA classes. **It never became a rule**, and applies only where
//! [`Settings::proposal`](crate::handset::Settings::proposal) is set.
//!
//! It reuses the identifiers' certainty bit to tell emergencies from natural hazards, widens AMBER
//! to missing and wanted persons, and lets lesser alerts wait while the user is not to be disturbed.

use alertwire_base::SignedDuration;

use crate::handset::Signal;
use crate::{Certainty, Class, Language, Severity, Threat, Urgency};

/// A deferred alert that the network has not repeated for this long is stale, and a handset that
/// has been idle this long defers (§3.1).
pub const QUIET_PERIOD: SignedDuration = SignedDuration::from_hours(1);

/// The two kinds of imminent threat (§1.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hazard {
    /// Technological or caused by people.
    Emergency,
    /// Weather or another natural hazard.
    Natural,
}

impl Hazard {
    /// The kind for an alert's CAP categories. It is natural only if every one of them is.
    pub fn of_categories<'a>(categories: impl IntoIterator<Item = &'a str>) -> Self {
        let is_natural = |category| matches!(category, "Env" | "Fire" | "Geo" | "Health" | "Met");
        let all_natural = categories.into_iter().map(is_natural).reduce(|a, b| a && b);
        if all_natural == Some(true) { Self::Natural } else { Self::Emergency }
    }

    /// The kind that a threat's identifier stands for under the proposal.
    pub const fn of(threat: Threat) -> Self {
        match threat.certainty {
            Certainty::Observed => Self::Emergency,
            Certainty::Likely => Self::Natural,
        }
    }

    /// The threat whose identifier stands for this kind (table 4).
    pub const fn threat(self, severity: Severity, urgency: Urgency) -> Threat {
        let certainty =
            if matches!(self, Self::Natural) { Certainty::Likely } else { Certainty::Observed };
        Threat { severity, urgency, certainty }
    }
}

/// Whether an EAS event code belongs to the missing or wanted person class, which takes AMBER's
/// identifiers (§2.1). `MEP` came after the filing.
pub fn is_missing_or_wanted(event_code: &str) -> bool {
    matches!(event_code, "CAE" | "BLU" | "MEP")
}

/// One setting of the menu. A lower one overrules a higher one that is nested with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum Mode {
    /// Never presented.
    Off,
    /// Presented at once to an active user, and otherwise when the user comes back.
    DoNotDisturb,
    /// Presented at once.
    On,
}

/// The nested options menu of §4.1. National alerts have no option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Menu {
    /// Both Extreme and Severe alerts. The next three are nested in it.
    pub threats: Mode,
    /// Severe alerts for emergencies.
    pub severe_emergencies: Mode,
    /// Severe alerts for natural hazards.
    pub severe_natural_hazards: Mode,
    /// The least severe of both: severity Severe and urgency Expected.
    pub expected_severe: Mode,
    /// Missing or wanted persons.
    pub missing_persons: Mode,
    /// Public safety information.
    pub public_safety: Mode,
    /// Test alerts.
    pub tests: bool,
    /// Exercises, a hidden option.
    pub exercises: bool,
    /// Monthly tests, a hidden option.
    pub monthly_tests: bool,
    /// Operators' messages, a hidden option.
    pub reserved: bool,
}

impl Default for Menu {
    fn default() -> Self {
        Self {
            threats: Mode::On,
            severe_emergencies: Mode::On,
            severe_natural_hazards: Mode::On,
            expected_severe: Mode::DoNotDisturb,
            missing_persons: Mode::DoNotDisturb,
            public_safety: Mode::DoNotDisturb,
            tests: false,
            exercises: false,
            monthly_tests: false,
            reserved: false,
        }
    }
}

impl Menu {
    /// What the options together mean for a class.
    pub fn mode(&self, class: Class) -> Mode {
        let switch = |on| if on { Mode::On } else { Mode::Off };
        match class {
            Class::National => Mode::On,
            Class::ImminentThreat(threat) if threat.is_extreme_alert() => self.threats,
            Class::ImminentThreat(threat) => {
                let own = match Hazard::of(threat) {
                    Hazard::Emergency => self.severe_emergencies,
                    Hazard::Natural => self.severe_natural_hazards,
                };
                self.threats.min(own).min(if is_least_severe(threat) {
                    self.expected_severe
                } else {
                    Mode::On
                })
            }
            Class::Amber => self.missing_persons,
            Class::PublicSafety => self.public_safety,
            Class::StateLocalTest => switch(self.tests),
            Class::Exercise => switch(self.exercises),
            Class::MonthlyTest => switch(self.monthly_tests),
            Class::Operator => switch(self.reserved),
        }
    }
}

const fn is_least_severe(threat: Threat) -> bool {
    matches!((threat.severity, threat.urgency), (Severity::Severe, Urgency::Expected))
}

/// The colour of a class's theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "they are colours")]
pub enum Theme {
    Black,
    Purple,
    Orange,
    Red,
    Yellow,
    Blue,
    Green,
    Grey,
}

/// A class's row in appendix A. Its default is in [`Menu::default`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behavior {
    /// Its name in the standards.
    pub standard_name: &'static str,
    /// How the user's attention is called.
    pub signal: Signal,
    /// Its colour.
    pub theme: Theme,
    /// Whether its option is kept from ordinary users.
    pub is_hidden: bool,
}

/// How a handset treats a class.
pub const fn behavior(class: Class) -> Behavior {
    let (standard_name, signal, theme) = match class {
        Class::National => ("Critical Alert", Signal::Attention, Theme::Black),
        Class::ImminentThreat(threat) => match (threat.severity, threat.urgency) {
            (Severity::Extreme, Urgency::Immediate) => {
                ("Extreme Alert", Signal::Attention, Theme::Purple)
            }
            (Severity::Extreme, Urgency::Expected) => {
                ("Severe Alert", Signal::Attention, Theme::Orange)
            }
            (Severity::Severe, Urgency::Immediate) => {
                ("Severe Alert", Signal::Attention, Theme::Red)
            }
            (Severity::Severe, Urgency::Expected) => {
                ("Severe Alert", Signal::Notification, Theme::Yellow)
            }
        },
        Class::Amber => ("Missing/Wanted Person Message", Signal::Notification, Theme::Blue),
        Class::PublicSafety => ("Public Safety Message", Signal::Notification, Theme::Blue),
        Class::MonthlyTest => ("Monthly Test", Signal::Attention, Theme::Green),
        Class::Exercise => ("Exercise Message", Signal::Attention, Theme::Grey),
        Class::Operator => ("Operator defined", Signal::Attention, Theme::Grey),
        Class::StateLocalTest => ("Test Alert", Signal::Attention, Theme::Green),
    };
    Behavior {
        standard_name,
        signal,
        theme,
        is_hidden: matches!(class, Class::MonthlyTest | Class::Exercise | Class::Operator),
    }
}

/// The name to show for a class (tables 13 and 14): in Spanish, or else in English.
pub fn display_name(class: Class, language: Language) -> &'static str {
    let (english, spanish) = match class {
        Class::National => ("National Emergency Alert", "Advertencia nacional de emergencia"),
        Class::ImminentThreat(threat) => match Hazard::of(threat) {
            Hazard::Emergency => ("Emergency Alert", "Advertencia de emergencia"),
            Hazard::Natural => {
                ("Weather or Natural Hazard Alert", "Advertencia de clima o peligro natural")
            }
        },
        Class::Amber => (
            "Missing or Wanted Person Information",
            "Información sobre personas desaparecidas o buscadas",
        ),
        Class::PublicSafety => ("Public Safety Information", "Información de seguridad pública"),
        Class::StateLocalTest => ("Test Alert", "Alerta de prueba"),
        Class::MonthlyTest => ("Monthly Test Alert", "Alerta de prueba mensual"),
        Class::Operator => ("Reserved Message", "Mensaje reservado"),
        Class::Exercise => ("Exercise Message", "Mensaje de ejercicio"),
    };
    if language == Language::SPANISH { spanish } else { english }
}
