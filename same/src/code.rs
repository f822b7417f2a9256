//! The two three-letter fields.

use core::{fmt, str::FromStr};

use alertwire_base::as_text;

use crate::Error;

macro_rules! three_letters {
    ($(#[$doc:meta])* $name:ident, $field:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) [u8; 3]);

        impl $name {
            #[inline]
            pub(crate) fn read(letters: [u8; 3]) -> Self {
                Self(letters.map(|letter| letter.to_ascii_uppercase()))
            }

            /// The three characters, in upper case.
            pub fn as_str(&self) -> &str {
                str::from_utf8(&self.0).unwrap_or("???")
            }

            /// The three characters as bytes.
            pub const fn to_bytes(self) -> [u8; 3] {
                self.0
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                let letters = text.as_bytes().try_into().ok().filter(|_| text.is_ascii());
                letters.map(Self::read).ok_or(Error::invalid($field, "not three ASCII characters"))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        as_text!($name);
    };
}

three_letters! {
    /// Who first raised an alert. Unassigned codes are kept.
    Originator, "ORG"
}

three_letters! {
    /// What an alert is about. Unassigned codes are kept.
    EventCode, "EEE"
}

impl Originator {
    /// A broadcaster or cable system.
    pub const EAS: Self = Self(*b"EAS");
    /// Civil authorities.
    pub const CIV: Self = Self(*b"CIV");
    /// The weather service.
    pub const WXR: Self = Self(*b"WXR");
    /// The United States Government.
    pub const PEP: Self = Self(*b"PEP");

    /// Its name, if it is or once was assigned.
    pub const fn name(self) -> Option<&'static str> {
        Some(match &self.0 {
            b"EAS" => "EAS Participant",
            b"CIV" => "Civil authorities",
            b"WXR" => "National Weather Service",
            b"PEP" => "United States Government",
            b"EAN" => "Emergency Action Notification Network",
            _ => return None,
        })
    }

    /// Whether 47 CFR 11.31(d) lists it.
    pub const fn is_assigned(self) -> bool {
        matches!(self, Self::EAS | Self::CIV | Self::WXR | Self::PEP)
    }
}
