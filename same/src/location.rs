//! PSSCCC codes.

use core::{fmt, str::FromStr};

use crate::Error;
use crate::text::as_text;

/// A county or a part of one, a state, a marine zone, or the nation. As text it is six digits.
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
    pub const NATION: Self = Self { state: 0, county: 0, part: 0 };

    /// A location, if each number fits its digits.
    pub const fn new(part: u8, state: u8, county: u16) -> Result<Self, Error> {
        if part > 9 || state > 99 || county > 999 {
            return Err(Error::invalid("PSSCCC", "a number has too many digits"));
        }
        Ok(Self { state, county, part })
    }

    #[inline]
    pub(crate) fn read(code: &[u8]) -> Option<Self> {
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

    /// P: 0 for the whole county, or 1 to 9 from north-west to south-east.
    pub const fn part(self) -> u8 {
        self.part
    }

    /// SS: the state or body of water, or 0 for the nation.
    pub const fn state(self) -> u8 {
        self.state
    }

    /// CCC: the county or marine zone, or 0 for the whole state.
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
        land_name(self.state).or_else(|| water_name(self.state))
    }

    /// Whether it is at sea or on the Great Lakes.
    pub fn is_marine(self) -> bool {
        water_name(self.state).is_some()
    }

    /// Whether the two have ground in common.
    pub fn overlaps(self, other: Self) -> bool {
        // A state of 0 with a county is damage, not the nation.
        let levels = |it: Self| {
            [
                if it.state == 0 && it.county != 0 { u32::MAX } else { it.state.into() },
                it.county.into(),
                it.part.into(),
            ]
        };
        alertwire_base::geo::same_areas_overlap(levels(self), levels(other))
    }
}

impl FromStr for Location {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let location = Self::read(text.as_bytes()).filter(|_| text.len() == 6);
        location.ok_or(Error::invalid("PSSCCC", "not six digits"))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:02}{:03}", self.part, self.state, self.county)
    }
}

as_text!(Location);

fn land_name(state: u8) -> Option<&'static str> {
    Some(match state {
        1 => "Alabama",
        2 => "Alaska",
        4 => "Arizona",
        5 => "Arkansas",
        6 => "California",
        8 => "Colorado",
        9 => "Connecticut",
        10 => "Delaware",
        11 => "District of Columbia",
        12 => "Florida",
        13 => "Georgia",
        15 => "Hawaii",
        16 => "Idaho",
        17 => "Illinois",
        18 => "Indiana",
        19 => "Iowa",
        20 => "Kansas",
        21 => "Kentucky",
        22 => "Louisiana",
        23 => "Maine",
        24 => "Maryland",
        25 => "Massachusetts",
        26 => "Michigan",
        27 => "Minnesota",
        28 => "Mississippi",
        29 => "Missouri",
        30 => "Montana",
        31 => "Nebraska",
        32 => "Nevada",
        33 => "New Hampshire",
        34 => "New Jersey",
        35 => "New Mexico",
        36 => "New York",
        37 => "North Carolina",
        38 => "North Dakota",
        39 => "Ohio",
        40 => "Oklahoma",
        41 => "Oregon",
        42 => "Pennsylvania",
        44 => "Rhode Island",
        45 => "South Carolina",
        46 => "South Dakota",
        47 => "Tennessee",
        48 => "Texas",
        49 => "Utah",
        50 => "Vermont",
        51 => "Virginia",
        53 => "Washington",
        54 => "West Virginia",
        55 => "Wisconsin",
        56 => "Wyoming",
        60 => "American Samoa",
        64 => "Federated States of Micronesia",
        66 => "Guam",
        68 => "Marshall Islands",
        69 => "Northern Mariana Islands",
        70 => "Palau",
        72 => "Puerto Rico",
        74 => "US Minor Outlying Islands",
        78 => "US Virgin Islands",
        _ => return None,
    })
}

fn water_name(state: u8) -> Option<&'static str> {
    Some(match state {
        57 => "Pacific waters off the West Coast",
        58 => "Alaskan waters",
        59 => "Hawaiian waters",
        61 => "American Samoa waters",
        65 => "Mariana waters",
        73 => "Atlantic waters north of Currituck Beach Light",
        75 => "Atlantic and Caribbean waters south of Currituck Beach Light",
        77 => "Gulf waters",
        91 => "Lake Superior",
        92 => "Lake Michigan",
        93 => "Lake Huron",
        94 => "Lake St. Clair",
        96 => "Lake Erie",
        97 => "Lake Ontario",
        98 => "St. Lawrence River",
        _ => return None,
    })
}
