//! `PSSCCC` codes.

mod names;

use core::fmt;
use core::str::FromStr;

use crate::Error;

const TOO_LARGE: Error = Error::invalid("PSSCCC", "a number has too many digits");

/// A county or a part of one, a state, a marine zone, or the nation. As text it is six digits.
///
/// Cable has room for numbers that those digits cannot hold. Such a location is kept as it came,
/// has no [`number`](Self::number), and as text has dashes between its parts.
///
/// Names and matching follow US usage. Canada gives the same digits other meanings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    state: u8,
    county: u16,
    part: u8,
}

impl Location {
    /// The whole country.
    pub const NATION: Self = Self::as_sent(0, 0, 0);

    /// A location, if each number fits its digits.
    pub const fn new(part: u8, state: u8, county: u16) -> Result<Self, Error> {
        let location = Self::as_sent(part, state, county);
        if location.number().is_some() { Ok(location) } else { Err(TOO_LARGE) }
    }

    /// The location whose six digits make `number`.
    pub const fn from_number(number: u32) -> Result<Self, Error> {
        let (part, state, county) = (number / 100_000, number / 1000 % 100, number % 1000);
        if part > 9 { Err(TOO_LARGE) } else { Self::new(part as u8, state as u8, county as u16) }
    }

    #[doc(hidden)]
    #[inline]
    pub const fn as_sent(part: u8, state: u8, county: u16) -> Self {
        Self { state, county, part }
    }

    /// Reads the six digits that `code` starts with.
    #[doc(hidden)]
    #[inline]
    pub fn read(code: &[u8]) -> Option<Self> {
        // All six digits are tested at once: one over 9 has a high bit, or gets one when 6 is added.
        const EACH: u64 = 0x0101_0101_0101;
        let &[a, b, c, d, e, f] = code.first_chunk()?;
        let digits = u64::from_le_bytes([a, b, c, d, e, f, 0, 0]) ^ (u64::from(b'0') * EACH);
        let [part, tens, units, county @ .., _, _] = digits.to_le_bytes();
        ((digits | (digits + 6 * EACH)) & (0xF0 * EACH) == 0).then(|| Self {
            state: tens * 10 + units,
            county: county.iter().fold(0, |sum, &digit| sum * 10 + u16::from(digit)),
            part,
        })
    }

    /// Its six digits as a number, if its parts fit them.
    pub const fn number(self) -> Option<u32> {
        if self.part > 9 || self.state > 99 || self.county > 999 {
            return None;
        }
        Some(self.part as u32 * 100_000 + self.state as u32 * 1000 + self.county as u32)
    }

    /// P: 0 for the whole county, or 1 to 9 from north-west to south-east.
    #[inline]
    pub const fn part(self) -> u8 {
        self.part
    }

    /// SS: the state or body of water, or 0 for the nation.
    #[inline]
    pub const fn state(self) -> u8 {
        self.state
    }

    /// CCC: the county or marine zone, or 0 for the whole state.
    #[inline]
    pub const fn county(self) -> u16 {
        self.county
    }

    /// The compass name of the part, unless it is the whole.
    pub fn part_name(self) -> Option<&'static str> {
        const NAMES: [&str; 9] = [
            "Northwest",
            "North",
            "Northeast",
            "West",
            "Central",
            "East",
            "Southwest",
            "South",
            "Southeast",
        ];
        NAMES.get(usize::from(self.part).checked_sub(1)?).copied()
    }

    /// The name of the state, territory or body of water.
    pub fn state_name(self) -> Option<&'static str> {
        names::land(self.state).or_else(|| names::water(self.state))
    }

    /// Whether it is at sea or on the Great Lakes.
    pub fn is_marine(self) -> bool {
        names::water(self.state).is_some()
    }

    /// Whether it names no ground: a part is too large, or it has a county but no state.
    pub const fn is_damaged(self) -> bool {
        self.number().is_none() || self.state == 0 && self.county != 0
    }

    /// Whether the two have ground in common. A county with no state is not taken for the nation.
    pub fn overlaps(self, other: Self) -> bool {
        let levels = |it: Self| {
            let state = if it.is_damaged() { u16::MAX } else { it.state.into() };
            [state, it.county, it.part.into()]
        };
        let pairs = levels(self).into_iter().zip(levels(other));
        pairs.take_while(|&(a, b)| a != 0 && b != 0).all(|(a, b)| a == b)
    }
}

impl FromStr for Location {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let too_large = || {
            let (part, rest) = text.split_once('-')?;
            let (state, county) = rest.split_once('-')?;
            let read = Self::as_sent(part.parse().ok()?, state.parse().ok()?, county.parse().ok()?);
            read.number().is_none().then_some(read)
        };
        let plain = Self::read(text.as_bytes()).filter(|_| text.len() == 6);
        plain.or_else(too_large).ok_or(Error::invalid("PSSCCC", "not six digits"))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dash = if self.number().is_some() { "" } else { "-" };
        write!(f, "{}{dash}{:02}{dash}{:03}", self.part, self.state, self.county)
    }
}

crate::as_text!(Location);
