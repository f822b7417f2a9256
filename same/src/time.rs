//! The lifetime and the time of issue.

use core::{fmt, str::FromStr};

use alertwire_base::as_text;
use jiff::{civil::Date, tz::Offset};

use crate::text::number;
use crate::{Error, SignedDuration, Timestamp};

/// TTTT: how long a message holds. As text it is `HHMM`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lifetime(u16);

impl Lifetime {
    /// 99 hours and a half.
    pub const MAX: Self = Self(99 * 60 + 30);

    /// The shortest lifetime that may be sent and lasts `duration`, or else [`MAX`](Self::MAX).
    pub fn at_least(duration: SignedDuration) -> Self {
        let nanos = duration.as_nanos().max(1).unsigned_abs();
        let minutes = nanos.div_ceil(60_000_000_000).min(Self::MAX.0.into()) as u16;
        Self(minutes.next_multiple_of(if minutes <= 60 { 15 } else { 30 }))
    }

    #[inline]
    pub(crate) fn read(digits: &[u8]) -> Option<Self> {
        let value = number(digits).filter(|_| digits.len() == 4)? as u16;
        (value % 100 < 60).then_some(Self(value / 100 * 60 + value % 100))
    }

    /// Its length in minutes.
    pub const fn minutes(self) -> u16 {
        self.0
    }

    /// Its length.
    pub const fn duration(self) -> SignedDuration {
        SignedDuration::from_mins(self.0 as i64)
    }

    /// Whether it may be sent: quarter hours up to an hour, then half hours.
    pub fn is_allowed(self) -> bool {
        self == Self::at_least(self.duration())
    }
}

impl FromStr for Lifetime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text.as_bytes()).ok_or(Error::invalid("TTTT", "not of the form HHMM"))
    }
}

impl fmt::Display for Lifetime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}{:02}", self.0 / 60, self.0 % 60)
    }
}

as_text!(Lifetime);

/// When a message was first released, in UTC and with no year. As text it is `JJJHHMM`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct IssueTime {
    day: u16,
    hour: u8,
    minute: u8,
}

impl IssueTime {
    #[inline]
    pub(crate) fn read(digits: &[u8]) -> Option<Self> {
        let value = number(digits).filter(|_| digits.len() == 7)?;
        let (day, hour, minute) = (value / 10_000, value / 100 % 100, value % 100);
        let time = Self { day: day as u16, hour: hour as u8, minute: minute as u8 };
        ((1..=366).contains(&day) && hour < 24 && minute < 60).then_some(time)
    }

    /// The day of the year, from 1.
    pub const fn day(self) -> u16 {
        self.day
    }

    /// The hour.
    pub const fn hour(self) -> u8 {
        self.hour
    }

    /// The minute.
    pub const fn minute(self) -> u8 {
        self.minute
    }

    /// The instant nearest to `reference`. Day 366 has none unless a leap year ends close by.
    pub fn near(self, reference: Timestamp) -> Option<Timestamp> {
        let in_year = |year| {
            let date =
                Date::new(year, 1, 1).ok()?.with().day_of_year(self.day as i16).build().ok()?;
            Offset::UTC.to_timestamp(date.at(self.hour as i8, self.minute as i8, 0, 0)).ok()
        };
        let distance = |time: &Timestamp| time.duration_since(reference).abs();
        let year = Offset::UTC.to_datetime(reference).year();
        let nearest = (year - 1..=year + 1).filter_map(in_year).min_by_key(distance);
        nearest.filter(|time| distance(time) <= SignedDuration::from_hours(183 * 24))
    }
}

impl From<Timestamp> for IssueTime {
    fn from(time: Timestamp) -> Self {
        let utc = Offset::UTC.to_datetime(time);
        Self { day: utc.day_of_year() as u16, hour: utc.hour() as u8, minute: utc.minute() as u8 }
    }
}

impl FromStr for IssueTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text.as_bytes()).ok_or(Error::invalid("JJJHHMM", "not a day, hour and minute"))
    }
}

impl fmt::Display for IssueTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:03}{:02}{:02}", self.day, self.hour, self.minute)
    }
}

as_text!(IssueTime);
