//! The values that EAS+ adds.

use alertwire_base::code_point;
use alertwire_base::language::same_language;

use crate::{Error, EventCode};

code_point! {
    /// The language of the message: the high six bits of the first J.
    Language(u8) {
        /// The local language in 7-bit text.
        LOCAL = 0,
        /// The local language, with Unicode text after the polygon.
        LOCAL_UNICODE = 1,
        /// English, as in every ordinary header.
        ENGLISH = 12,
        /// Spanish.
        SPANISH = 13,
        /// French.
        FRENCH = 14,
    }
}

code_point! {
    /// The receivers addressed: the high six bits of the first H. Each state assigns 16 to 19 to
    /// telephone companies and 24 to 27 to mobile carriers.
    Category(u8) {
        /// All receivers, as in every ordinary header.
        EVERYONE = 12,
        /// Vehicles, those of responders included.
        VEHICLES = 13,
        /// Households.
        HOUSEHOLDS = 14,
        /// Responders' special receivers.
        RESPONDERS = 15,
        /// A cable company.
        CABLE = 23,
        /// A messaging company.
        MESSAGING = 31,
    }
}

code_point! {
    /// Bits 6 to 4 of the second M.
    Severity(u8) {
        /// Unknown, as in every ordinary header.
        UNKNOWN = 3,
        /// Severe or extreme.
        SEVERE = 4,
        /// Moderate or minor.
        MODERATE = 6,
    }
}

code_point! {
    /// The high four bits of P.
    Country(u8) {
        /// China.
        CHINA = 1,
        /// Australia.
        AUSTRALIA = 2,
        /// The USA, and every ordinary header from any country.
        USA = 3,
        /// Canada.
        CANADA = 4,
        /// Russia.
        RUSSIA = 5,
        /// Brazil.
        BRAZIL = 6,
        /// Argentina.
        ARGENTINA = 7,
    }
}

code_point! {
    /// The low four bits of P. 0 to 9 are the ordinary parts; with the others a polygon decides.
    Sector(u8) {
        /// Parts 1, 4 and 7. The filing says east twice and never west.
        WEST = 10,
        /// Parts 1, 2 and 3.
        NORTH = 11,
        /// Parts 3, 6 and 9.
        EAST = 12,
        /// Parts 7, 8 and 9.
        SOUTH = 13,
        /// The whole county.
        COUNTY = 14,
        /// The polygon alone, or without one the county.
        POLYGON = 15,
    }
}

impl Language {
    const TAGS: [(Self, &str); 3] =
        [(Self::ENGLISH, "en"), (Self::SPANISH, "es"), (Self::FRENCH, "fr")];

    /// The code for a language tag, if the filing gives it one.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let known = Self::TAGS.into_iter().find(|(_, own)| same_language(own, tag));
        known.map(|(language, _)| language)
    }

    /// Its language tag, unless it is only "the local one".
    pub fn tag(self) -> Option<&'static str> {
        Self::TAGS.into_iter().find(|&(language, _)| language == self).map(|(_, tag)| tag)
    }
}

impl Category {
    /// Whether it addresses members of the public, and not responders or a company.
    pub const fn is_public(self) -> bool {
        matches!(self, Self::EVERYONE | Self::VEHICLES | Self::HOUSEHOLDS)
    }
}

impl Sector {
    /// The ordinary parts that it stands for.
    pub(super) fn parts(self) -> impl Iterator<Item = u8> {
        let (parts, len) = match self {
            Self::WEST => ([1, 4, 7], 3),
            Self::NORTH => ([1, 2, 3], 3),
            Self::EAST => ([3, 6, 9], 3),
            Self::SOUTH => ([7, 8, 9], 3),
            Self(part @ 0..=9) => ([part; 3], 1),
            _ => ([0; 3], 1),
        };
        parts.into_iter().take(len)
    }
}

/// How soon to act.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// Now, or unknown.
    Immediate,
    /// Soon.
    Expected,
    /// Later or never.
    NotUrgent,
}

/// A priority: 1 first, on to 9, then 0. The lesser value sorts as the more urgent.
///
/// It is not sent. The table from event to priority was never filed, so the caller supplies it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority(u8);

impl Priority {
    /// The priority written as `digit`.
    pub const fn new(digit: u8) -> Result<Self, Error> {
        match digit {
            0 => Ok(Self(10)),
            1..=9 => Ok(Self(digit)),
            _ => Err(Error::too_large("priority", digit as usize, 9)),
        }
    }

    /// The base priority of the two events that the filing gives one: `CAP` and `ADV`.
    pub const fn of(event: EventCode) -> Option<Self> {
        match &event.0 {
            b"CAP" => Some(Self(2)),
            b"ADV" => Some(Self(10)),
            _ => None,
        }
    }

    /// Its digit.
    pub const fn digit(self) -> u8 {
        self.0 % 10
    }

    /// The urgency of a base priority.
    pub const fn urgency(self) -> Urgency {
        match self.0 {
            ..=3 => Urgency::Immediate,
            4..=7 => Urgency::Expected,
            _ => Urgency::NotUrgent,
        }
    }

    /// A base priority, moved up one step unless the severity is known to be moderate.
    #[must_use]
    pub fn with_severity(self, severity: Severity) -> Self {
        if severity == Severity::MODERATE { self } else { Self((self.0 - 1).max(1)) }
    }
}
