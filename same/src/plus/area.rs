//! PSSCCC with a country and wider sectors.

use super::{Country, Sector};
use crate::{Coverage, Location};

/// One area of a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Area {
    /// The country.
    pub country: Country,
    /// The part of the county.
    pub sector: Sector,
    /// SSCCC, which abroad may hold letters.
    #[cfg_attr(feature = "serde", serde(with = "as_letters"))]
    pub code: [u8; 5],
}

impl Area {
    pub(super) const fn from_bytes([first, code @ ..]: [u8; 6]) -> Self {
        Self { country: Country(first >> 4), sector: Sector(first & 0xF), code }
    }

    pub(super) const fn to_bytes(self) -> [u8; 6] {
        let [a, b, c, d, e] = self.code;
        [self.country.0 << 4 | self.sector.0, a, b, c, d, e]
    }

    /// The ordinary codes for the same ground. There are none if the code holds letters.
    pub fn locations(self) -> impl Iterator<Item = Location> {
        let [a, b, c, d, e] = self.code;
        self.sector.parts().filter_map(move |part| Location::read(&[b'0' + part, a, b, c, d, e]))
    }

    pub(super) fn covers(self, place: Self) -> Coverage {
        let by_number = self.locations().any(|it| place.locations().any(|own| own.overlaps(it)));
        let same_part = |part| place.sector.parts().any(|own| own == part || own == 0 || part == 0);
        let by_name = self.code == place.code && self.sector.parts().any(same_part);
        (self.country == place.country && (by_number || by_name)).into()
    }
}

impl From<Location> for Area {
    fn from(location: Location) -> Self {
        let number = u32::from(location.state()) * 1000 + u32::from(location.county());
        let code = [10_000, 1000, 100, 10, 1].map(|unit| b'0' + (number / unit % 10) as u8);
        Self { country: Country::USA, sector: Sector(location.part()), code }
    }
}

/// Serialises a code as text, with each byte as the character of that number.
#[cfg(feature = "serde")]
mod as_letters {
    use heapless::{String, Vec};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub(super) fn serialize<S: Serializer>(
        code: &[u8; 5],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        String::<10>::from_iter(code.map(char::from)).serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<[u8; 5], D::Error> {
        let text = String::<10>::deserialize(deserializer)?;
        let bytes: Option<Vec<u8, 10>> =
            text.chars().map(|letter| letter.try_into().ok()).collect();
        bytes
            .and_then(|it| it.into_array().ok())
            .ok_or_else(|| de::Error::custom("a code has five characters"))
    }
}
