//! Message identifiers.

use core::fmt;

use alertwire_base::code_point;

use crate::etws::WarningType;

/// A message identifier, which says what kind of message it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct MessageId(pub u16);

/// What an identifier is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Purpose {
    /// 0 to 999: allocated by the GSM Association.
    Gsma,
    /// 1000 to 1003: assistance for location services.
    LocationService,
    /// 4096 to 4351: a download to the SIM, not for display.
    SimDownload {
        /// Whether it is secured.
        secured: bool,
    },
    /// 4352 to 4359: an earthquake or tsunami warning.
    Etws(WarningType),
    /// 4370 to 4399: a public warning.
    Cmas {
        /// Its class.
        class: Class,
        /// Whether it is in an additional language, and not the country's main one.
        additional_language: bool,
    },
    /// 4400: asks handsets to check their position again. See [`Trigger`](crate::Trigger).
    GeofenceTrigger,
    /// 4401 to 4422: a warning for devices with no user interface.
    Epws {
        /// What it warns of.
        subject: EpwsSubject,
        /// Whether it is sent by the ETWS procedure.
        etws: bool,
    },
    /// The rest of 4352 to 6399: kept for public warnings.
    FutureWarning,
    /// 6400: EU-Info in the local language.
    EuInfo,
    /// 40960 to 45055: the operator's own, valid only on the home network.
    Operator,
    /// 45056 to 65534: kept for operators.
    FutureOperator,
    /// Not allocated.
    Future,
    /// 65535.
    Reserved,
}

impl MessageId {
    /// The geo-fencing trigger.
    pub const GEOFENCE_TRIGGER: Self = Self(4400);

    /// What it is used for.
    pub fn purpose(self) -> Purpose {
        let Self(number) = self;
        if let Some(class) = self.class() {
            return Purpose::Cmas { class, additional_language: class.id() != self };
        }
        match number {
            0..=999 => Purpose::Gsma,
            1000..=1003 => Purpose::LocationService,
            4096..=4351 => Purpose::SimDownload { secured: number >= 4224 },
            4352..=4359 => Purpose::Etws(WarningType((number - 4352) as u8)),
            4400 => Purpose::GeofenceTrigger,
            4401..=4422 => Purpose::Epws {
                subject: EpwsSubject(((number - 4401) % 11) as u8),
                etws: number >= 4412,
            },
            4360..=6399 => Purpose::FutureWarning,
            6400 => Purpose::EuInfo,
            40960..=45055 => Purpose::Operator,
            45056..=65534 => Purpose::FutureOperator,
            65535 => Purpose::Reserved,
            _ => Purpose::Future,
        }
    }

    /// Its CMAS class, in either language.
    pub fn class(self) -> Option<Class> {
        let index = match self.0 {
            number @ 4370..=4395 => (number - 4370) % 13,
            number @ 4396..=4399 => 13 + (number - 4396) / 2,
            _ => return None,
        };
        Class::ALL.get(usize::from(index)).copied()
    }

    /// Whether it is in the range that is kept for public warnings, allocated yet or not.
    pub fn is_warning(self) -> bool {
        matches!(
            self.purpose(),
            Purpose::Etws(_)
                | Purpose::Cmas { .. }
                | Purpose::GeofenceTrigger
                | Purpose::Epws { .. }
                | Purpose::FutureWarning
        )
    }

    /// Whether it marks a test or an exercise, in any system.
    pub fn is_test(self) -> bool {
        match self.purpose() {
            Purpose::Cmas { class, .. } => {
                matches!(class, Class::MonthlyTest | Class::Exercise | Class::StateLocalTest)
            }
            Purpose::Etws(warning) => warning == WarningType::TEST,
            Purpose::Epws { subject, .. } => subject == EpwsSubject::TEST,
            _ => false,
        }
    }

    /// A rank for ordering, higher first. Only the order has a meaning.
    pub fn priority(self) -> u8 {
        match self.purpose() {
            _ if self.is_test() => 1,
            Purpose::Cmas { class: Class::National, .. } => NATIONAL_PRIORITY,
            Purpose::Cmas { class: Class::ImminentThreat(threat), .. } => {
                4 + u8::from(threat.is_extreme_alert())
            }
            Purpose::Etws(_) | Purpose::GeofenceTrigger => 5,
            Purpose::Cmas { class: Class::Operator, .. } => 1,
            Purpose::Cmas { .. } | Purpose::FutureWarning => 3,
            _ => 0,
        }
    }
}

pub(crate) const NATIONAL_PRIORITY: u8 = 6;

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cmas { class, .. } => class.name(),
            Self::Etws(warning) => warning.description(),
            Self::Gsma => "General cell broadcast",
            Self::LocationService => "Location assistance",
            Self::SimDownload { .. } => "SIM data download",
            Self::GeofenceTrigger => "Geo-fencing trigger",
            Self::Epws { .. } => "Warning for devices",
            Self::FutureWarning => "Public warning",
            Self::EuInfo => "EU-Info",
            Self::Operator | Self::FutureOperator => "Operator's cell broadcast",
            Self::Future | Self::Reserved => "Unallocated cell broadcast",
        })
    }
}

/// A CMAS alert class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Formerly Presidential. It cannot be turned off.
    National,
    /// An Extreme or Severe alert.
    ImminentThreat(Threat),
    /// A child abduction.
    Amber,
    /// The required monthly test.
    MonthlyTest,
    /// An exercise.
    Exercise,
    /// For the operator's own use.
    Operator,
    /// A public safety message.
    PublicSafety,
    /// A state or local test.
    StateLocalTest,
}

impl Class {
    /// Every class, in the order of its identifier.
    pub const ALL: &[Self] = &{
        use {Certainty::*, Severity::*, Urgency::*};
        const fn threat(severity: Severity, urgency: Urgency, certainty: Certainty) -> Class {
            Class::ImminentThreat(Threat { severity, urgency, certainty })
        }
        [
            Self::National,
            threat(Extreme, Immediate, Observed),
            threat(Extreme, Immediate, Likely),
            threat(Extreme, Expected, Observed),
            threat(Extreme, Expected, Likely),
            threat(Severe, Immediate, Observed),
            threat(Severe, Immediate, Likely),
            threat(Severe, Expected, Observed),
            threat(Severe, Expected, Likely),
            Self::Amber,
            Self::MonthlyTest,
            Self::Exercise,
            Self::Operator,
            Self::PublicSafety,
            Self::StateLocalTest,
        ]
    };

    /// Its identifier in the country's main language.
    pub const fn id(self) -> MessageId {
        MessageId(match self {
            Self::National => 4370,
            Self::ImminentThreat(it) => {
                4371 + 4 * it.severity as u16 + 2 * it.urgency as u16 + it.certainty as u16
            }
            Self::Amber => 4379,
            Self::MonthlyTest => 4380,
            Self::Exercise => 4381,
            Self::Operator => 4382,
            Self::PublicSafety => 4396,
            Self::StateLocalTest => 4398,
        })
    }

    /// Its identifier in any additional language.
    pub const fn additional_language_id(self) -> MessageId {
        MessageId(
            self.id().0
                + if matches!(self, Self::PublicSafety | Self::StateLocalTest) { 1 } else { 13 },
        )
    }

    /// Its name in the United States.
    pub const fn name(self) -> &'static str {
        match self {
            Self::National => "National Alert",
            Self::ImminentThreat(threat) if threat.is_extreme_alert() => "Extreme Alert",
            Self::ImminentThreat(_) => "Severe Alert",
            Self::Amber => "AMBER Alert",
            Self::MonthlyTest => "Required Monthly Test",
            Self::Exercise => "Exercise",
            Self::Operator => "Operator-defined Alert",
            Self::PublicSafety => "Public Safety Message",
            Self::StateLocalTest => "State/Local Test",
        }
    }

    /// What EU-Alert calls it.
    pub const fn eu_level(self) -> EuLevel {
        match self {
            Self::National => EuLevel::Level1,
            Self::ImminentThreat(threat) if threat.is_extreme_alert() => EuLevel::Level2,
            Self::ImminentThreat(_) => EuLevel::Level3,
            Self::PublicSafety => EuLevel::Level4,
            Self::Amber => EuLevel::Amber,
            Self::MonthlyTest => EuLevel::MonthlyTest,
            Self::Exercise => EuLevel::Exercise,
            Self::Operator => EuLevel::Reserved,
            Self::StateLocalTest => EuLevel::Test,
        }
    }
}

/// An EU-Alert level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EuLevel {
    /// The highest, which cannot be turned off.
    Level1,
    /// Extreme danger.
    Level2,
    /// Severe danger.
    Level3,
    /// Advice.
    Level4,
    /// A child abduction.
    Amber,
    /// The monthly test.
    MonthlyTest,
    /// An exercise.
    Exercise,
    /// For the operator.
    Reserved,
    /// A test.
    Test,
}

/// The CAP values that an imminent threat's identifier stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Threat {
    /// How great the threat is.
    pub severity: Severity,
    /// How soon to act.
    pub urgency: Urgency,
    /// How sure the sender is.
    pub certainty: Certainty,
}

impl Threat {
    /// Whether handsets file it under Extreme. Every other threat is under Severe.
    pub const fn is_extreme_alert(self) -> bool {
        matches!((self.severity, self.urgency), (Severity::Extreme, Urgency::Immediate))
    }
}

/// The CAP severities that make an imminent threat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// Extraordinary.
    Extreme = 0,
    /// Significant.
    Severe = 1,
}

/// The CAP urgencies that make an imminent threat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Urgency {
    /// Now.
    Immediate = 0,
    /// Within the hour.
    Expected = 1,
}

/// The CAP certainties that make an imminent threat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Certainty {
    /// It has happened or is happening.
    Observed = 0,
    /// More likely than not.
    Likely = 1,
}

code_point! {
    /// What an ePWS message warns of, 0 to 10.
    EpwsSubject(u8) {
        /// Anything.
        GENERAL = 0,
        /// An earthquake.
        EARTHQUAKE = 1,
        /// A volcanic eruption.
        VOLCANO = 2,
        /// A flood, typhoon, hurricane or tsunami.
        WATER = 3,
        /// A fire.
        FIRE = 4,
        /// A landslide or avalanche.
        PRESSURE = 5,
        /// A tornado or gale.
        WIND = 6,
        /// A dust storm.
        DUST = 7,
        /// Radiation or a toxic leak.
        CHEMICAL = 8,
        /// An epidemic.
        EPIDEMIC = 9,
        /// A test.
        TEST = 10,
    }
}

impl EpwsSubject {
    /// Its identifier, if it has one.
    pub fn id(self, etws: bool) -> Option<MessageId> {
        (self <= Self::TEST).then(|| MessageId(if etws { 4412 } else { 4401 } + u16::from(self.0)))
    }
}
