//! CMAS over CDMA: the bearer data of a broadcast SMS. The alert's class is not in it, but in the
//! SMS's [`ServiceCategory`].
//!
//! Provisional: the layout is Android's, checked against one message from a live network.

mod message;
mod read;
mod write;

use core::fmt::{self, Write};

use alertwire_base::{BitRead, Error, Finding, Level, Timestamp, code_point};

pub use self::write::AlertBuilder;
use crate::{Class, Octets};

const MESSAGE_IDENTIFIER: u8 = 0;
const USER_DATA: u8 = 1;
const TEXT_RECORD: u8 = 0;
const DETAILS_RECORD: u8 = 1;
const HANDLING_RECORD: u8 = 2;

code_point! {
    /// The service category of a broadcast SMS.
    ServiceCategory(u16) {
        /// A National alert.
        NATIONAL = 0x1000,
        /// An Extreme alert.
        EXTREME = 0x1001,
        /// A Severe alert.
        SEVERE = 0x1002,
        /// A child abduction.
        AMBER = 0x1003,
        /// A test.
        TEST = 0x1004,
    }
}

impl ServiceCategory {
    /// The category for a class, if CDMA has one.
    pub const fn of(class: Class) -> Option<Self> {
        Some(match class {
            Class::National => Self::NATIONAL,
            Class::ImminentThreat(threat) if threat.is_extreme_alert() => Self::EXTREME,
            Class::ImminentThreat(_) => Self::SEVERE,
            Class::Amber => Self::AMBER,
            Class::MonthlyTest | Class::StateLocalTest | Class::Exercise => Self::TEST,
            Class::Operator | Class::PublicSafety => return None,
        })
    }
}

code_point! {
    /// The character set of an alert's text.
    CharacterSet(u8) {
        /// ASCII in 7 bits.
        ASCII = 2,
        /// IA5, which is read as ASCII.
        IA5 = 3,
        /// 16-bit Unicode.
        UNICODE = 4,
        /// ISO 8859-1.
        LATIN = 8,
        /// The GSM 7-bit alphabet.
        GSM7 = 9,
    }
}

/// The CAP values of an alert. Each number is a place in the list of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Details {
    /// See [`CATEGORIES`](Self::CATEGORIES).
    pub category: u8,
    /// See [`RESPONSE_TYPES`](Self::RESPONSE_TYPES).
    pub response_type: u8,
    /// See [`SEVERITIES`](Self::SEVERITIES).
    pub severity: u8,
    /// See [`URGENCIES`](Self::URGENCIES).
    pub urgency: u8,
    /// See [`CERTAINTIES`](Self::CERTAINTIES).
    pub certainty: u8,
}

impl Details {
    /// CAP's categories, by number.
    pub const CATEGORIES: &[&str] = &[
        "Geo",
        "Met",
        "Safety",
        "Security",
        "Rescue",
        "Fire",
        "Health",
        "Env",
        "Transport",
        "Infra",
        "CBRNE",
        "Other",
    ];
    /// CAP's response types, by number.
    pub const RESPONSE_TYPES: &[&str] =
        &["Shelter", "Evacuate", "Prepare", "Execute", "Monitor", "Avoid", "Assess", "None"];
    /// CAP's severities, by number.
    pub const SEVERITIES: &[&str] = &["Extreme", "Severe"];
    /// CAP's urgencies, by number.
    pub const URGENCIES: &[&str] = &["Immediate", "Expected"];
    /// CAP's certainties, by number.
    pub const CERTAINTIES: &[&str] = &["Observed", "Likely"];
}

/// The third record of an alert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Handling {
    /// The alert's identifier.
    pub identifier: u16,
    /// 0 National, 1 Extreme, 2 Severe, 3 AMBER, 4 test.
    pub handling: u8,
    /// The year from 2000, then month to second. See [`expires`](Self::expires()).
    pub expires: [u8; 6],
    /// See [`LANGUAGES`](Self::LANGUAGES).
    pub language: u8,
}

impl Handling {
    /// The languages, by number.
    pub const LANGUAGES: &[&str] = &["und", "en", "fr", "es"];

    /// Whether it marks a test.
    pub const fn is_test(&self) -> bool {
        self.handling == 4
    }

    /// The expiry, taken as UTC, if its octets make a time.
    pub fn expires(&self) -> Option<Timestamp> {
        let [month, day, hour, minute, second] =
            core::array::from_fn(|index| self.expires[index + 1] as i8);
        let time = jiff::civil::DateTime::new(
            2000 + i16::from(self.expires[0]),
            month,
            day,
            hour,
            minute,
            second,
            0,
        );
        jiff::tz::Offset::UTC.to_timestamp(time.ok()?).ok()
    }

    /// The octets for an expiry, if it is in the years 2000 to 2095.
    pub fn expiry_octets(time: Timestamp) -> Option<[u8; 6]> {
        let time = jiff::tz::Offset::UTC.to_datetime(time);
        let year = i8::try_from(time.year() - 2000).ok().filter(|year| (0..96).contains(year))?;
        Some(
            [year, time.month(), time.day(), time.hour(), time.minute(), time.second()]
                .map(i8::cast_unsigned),
        )
    }
}

/// A view of an alert's bearer data.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Alert<'a> {
    /// The SMS's message number, by which repeats are known.
    pub message_number: Option<u16>,
    /// The text.
    pub text: Option<Text<'a>>,
    /// Its CAP values.
    pub details: Option<Details>,
    /// Its identifier, expiry and language.
    pub handling: Option<Handling>,
    /// The length that lied, if one did after the text had been read.
    pub damage: Option<Error>,
}

impl Alert<'_> {
    /// The length of the bearer data that `bytes` start with. It has none of its own, so it ends
    /// where the message identifier of the next starts. `None` if more bytes could tell.
    pub fn unit_len(bytes: &[u8]) -> Option<usize> {
        const MESSAGE_IDENTIFIER: u8 = 0;
        let mut len = 0;
        while len == 0 || *bytes.get(len)? != MESSAGE_IDENTIFIER {
            len += 2 + usize::from(*bytes.get(len + 1)?);
        }
        Some(len)
    }

    /// Reports damage, and a text that cannot be shown.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        self.damage
            .inspect(|&error| report(Finding::from_error(Level::Error, "cdma.damaged", error)));
        if self.text.is_none_or(|text| text.character_set().name().is_none()) {
            report(Finding::new(
                Level::Warning,
                "cdma.no-text",
                "CMAE_char_set",
                "there is no text in a character set that is read here",
            ));
        }
    }
}

/// An alert's text. It displays as nothing if its character set is not one of those named.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a>(Octets<'a>);

impl<'a> Text<'a> {
    /// Its character set.
    pub fn character_set(&self) -> CharacterSet {
        CharacterSet(self.octets().next().unwrap_or(0) >> 3)
    }

    /// The record as it came: five bits of character set, then the characters.
    pub const fn octets(&self) -> Octets<'a> {
        self.0
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(Octets(mut reader)) = *self;
        reader.skip("CMAE_char_set", 5).map_err(|_| fmt::Error)?;
        let mut units = |width| {
            core::iter::repeat_n(width, 300)
                .map_while(|width| reader.bits("text", width).ok().map(|it| it as u16))
                .collect::<heapless::Vec<u16, 300>>()
        };
        let units = match self.character_set() {
            CharacterSet::ASCII | CharacterSet::IA5 => units(7),
            CharacterSet::LATIN => units(8),
            CharacterSet::UNICODE => units(16),
            CharacterSet::GSM7 => return write_packed(&units(8), f),
            _ => return Ok(()),
        };
        // Seven spare bits at the end read as NUL.
        let mut letters =
            char::decode_utf16(units.strip_suffix(&[0]).unwrap_or(&units).iter().copied());
        letters.try_for_each(|letter| f.write_char(letter.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }
}

/// Septets packed as on a page, but running on past a page's length.
fn write_packed(octets: &[u16], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let septet = |index: usize| {
        let pair = octets.get(index * 7 / 8).unwrap_or(&0)
            | octets.get(index * 7 / 8 + 1).unwrap_or(&0) << 8;
        (pair >> (index * 7 % 8) & 0x7F) as u8
    };
    // A record has room for 290.
    crate::text::gsm7::decode::<304>(&(0..octets.len() * 8 / 7).map(septet).collect(), 0, f)
}
