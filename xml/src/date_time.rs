use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use jiff::fmt::temporal::{Pieces, PiecesOffset};
use jiff::tz::Offset;
use jiff::{Timestamp, civil};

use crate::{Error, ErrorKind, excerpt};

/// An instant, and the UTC offset that it was given in. Two are equal when their instants are.
///
/// It displays as RFC 3339 with UTC written `-00:00`, the form that CAP and the AEAT ask for.
///
/// ```
/// let time: alertwire_xml::DateTime = "2031-03-04T05:06:07Z".parse()?;
/// assert_eq!(time.to_string(), "2031-03-04T05:06:07-00:00");
/// assert_eq!(time, "2031-03-03T23:06:07-06:00".parse()?);
/// # Ok::<(), alertwire_xml::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct DateTime {
    timestamp: Timestamp,
    offset: Offset,
}

/// How a date and time was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateTimeForm {
    /// `YYYY-MM-DDThh:mm:ss±hh:mm`.
    Plain,
    /// As `Plain`, with a fraction of a second.
    Fraction,
    /// With `Z` for its offset.
    Zulu,
    /// With no offset, which XML Schema allows. It was taken as UTC.
    NoOffset,
    /// In another ISO 8601 form, which XML Schema refuses.
    Loose,
}

/// XML Schema's bound on an offset.
const LARGEST_OFFSET_MINUTES: i32 = 14 * 60;

impl DateTime {
    /// The instant, shown at `minutes` east of UTC, unless that is over 14 hours.
    pub fn with_offset(timestamp: Timestamp, minutes: i32) -> Option<Self> {
        let allowed = (-LARGEST_OFFSET_MINUTES..=LARGEST_OFFSET_MINUTES).contains(&minutes);
        let offset = Offset::from_seconds(allowed.then(|| minutes * 60)?).ok()?;
        Some(Self { timestamp, offset })
    }

    /// Reads any date and time that can be understood, and says how it was written.
    #[inline]
    #[doc(hidden)]
    pub fn parse_lenient(text: &str) -> Option<(Self, DateTimeForm)> {
        parse_schema_form(text).or_else(|| parse_loose(text))
    }

    /// The instant.
    pub const fn timestamp(self) -> Timestamp {
        self.timestamp
    }

    /// Minutes east of UTC.
    pub fn offset_minutes(self) -> i32 {
        self.offset.seconds() / 60
    }

    /// The date and time on a clock at that offset.
    pub fn local(self) -> civil::DateTime {
        self.offset.to_datetime(self.timestamp)
    }

    /// The same reading on a clock at the offset of `other`, for a time that was given with none.
    #[doc(hidden)]
    #[must_use]
    pub fn in_zone_of(self, other: Self) -> Self {
        Self::at(self.local(), other.offset_minutes()).unwrap_or(self)
    }

    /// The start of the same second.
    #[must_use]
    pub fn whole_seconds(self) -> Self {
        let fraction = jiff::SignedDuration::from_nanos(self.local().subsec_nanosecond().into());
        Self { timestamp: self.timestamp.checked_sub(fraction).unwrap_or(self.timestamp), ..self }
    }

    /// Whether `text`, which it was read from, is past the last instant there is, and was moved back.
    #[doc(hidden)]
    #[inline]
    pub fn was_moved_from(self, text: &str) -> bool {
        self.timestamp.as_second() == Timestamp::MAX.as_second()
            && !text.starts_with(&self.local().to_string())
    }

    fn at(local: civil::DateTime, minutes: i32) -> Option<Self> {
        let Self { offset, .. } = Self::with_offset(Timestamp::UNIX_EPOCH, minutes)?;
        // The last day of 9999, which senders use for "never", is past the last instant there is.
        let last = || Timestamp::from_second(Timestamp::MAX.as_second());
        Some(Self { timestamp: offset.to_timestamp(local).or_else(|_| last()).ok()?, offset })
    }
}

/// XML Schema's `dateTime`, for years 1 to 9999.
#[inline]
fn parse_schema_form(text: &str) -> Option<(DateTime, DateTimeForm)> {
    let (head, tail) = text.as_bytes().split_first_chunk::<19>()?;
    if [head[4], head[7], head[10], head[13], head[16]] != *b"--T::" {
        return None;
    }
    let field = |at: usize| number(&head[at..at + 2]).map(|value| value as i8);
    let (nanosecond, zone) = match tail {
        [b'.', rest @ ..] => {
            let (digits, zone) =
                rest.split_at(rest.iter().take_while(|b| b.is_ascii_digit()).count());
            let kept = digits.get(..digits.len().clamp(1, 9))?;
            (Some(number(kept)? * 10i32.pow(9 - kept.len() as u32)), zone)
        }
        _ => (None, tail),
    };
    let (minutes, form) = match *zone {
        [] => (0, DateTimeForm::NoOffset),
        [b'Z'] => (0, DateTimeForm::Zulu),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1 @ b'0'..=b'5', m2] => {
            let minutes = number(&[h1, h2])? * 60 + number(&[m1, m2])?;
            let form =
                if nanosecond.is_some() { DateTimeForm::Fraction } else { DateTimeForm::Plain };
            (if sign == b'-' { -minutes } else { minutes }, form)
        }
        _ => return None,
    };
    let year = number(&head[..4]).filter(|&year| year > 0)?;
    let date = civil::Date::new(year as i16, field(5)?, field(8)?).ok()?;
    let local = match (field(11)?, field(14)?, field(17)?, nanosecond.unwrap_or(0)) {
        (24, 0, 0, 0) => date.tomorrow().ok()?.into(),
        (h, m, s, ns) => date.to_datetime(civil::Time::new(h, m, s, ns).ok()?),
    };
    Some((DateTime::at(local, minutes)?, form))
}

#[cold]
fn parse_loose(text: &str) -> Option<(DateTime, DateTimeForm)> {
    // The ECIG guide's own examples write an offset as -6:00.
    let padded = match text.as_bytes() {
        [.., b'+' | b'-', b'0'..=b'9', b':', b'0'..=b'9', b'0'..=b'9'] => {
            let (head, hours) = text.split_at(text.len() - 4);
            &format!("{head}0{hours}")
        }
        _ => text,
    };
    let pieces = Pieces::parse(padded).ok()?;
    let seconds = match pieces.offset()? {
        PiecesOffset::Zulu => 0,
        offset => offset.to_numeric_offset().seconds(),
    };
    let local = pieces.date().to_datetime(pieces.time()?);
    let usable = seconds % 60 == 0 && local.year() > 0;
    Some((DateTime::at(local, seconds / 60).filter(|_| usable)?, DateTimeForm::Loose))
}

#[inline]
fn number(digits: &[u8]) -> Option<i32> {
    let step = |value: i32, digit: &u8| {
        digit.is_ascii_digit().then(|| value * 10 + i32::from(digit - b'0'))
    };
    digits.iter().try_fold(0, step)
}

impl From<Timestamp> for DateTime {
    fn from(timestamp: Timestamp) -> Self {
        Self { timestamp, offset: Offset::UTC }
    }
}

impl FromStr for DateTime {
    type Err = Error;

    /// Reads a date and time that has a UTC offset.
    fn from_str(text: &str) -> Result<Self, Error> {
        match Self::parse_lenient(text) {
            Some((time, form)) if form != DateTimeForm::NoOffset => Ok(time),
            _ => {
                let found = excerpt(text);
                let text = format!("expected a time like 2031-03-04T05:06:07-08:00, found {found}");
                Err(Error::new(ErrorKind::Invalid, "", text))
            }
        }
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let minutes = self.offset_minutes();
        let (sign, minutes) = (if minutes > 0 { '+' } else { '-' }, minutes.abs());
        f.write_fmt(format_args!("{}{sign}{:02}:{:02}", self.local(), minutes / 60, minutes % 60))
    }
}

alertwire_base::as_text!(DateTime);

impl PartialEq for DateTime {
    fn eq(&self, other: &Self) -> bool {
        self.timestamp == other.timestamp
    }
}

impl Eq for DateTime {}

impl PartialOrd for DateTime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for DateTime {
    fn cmp(&self, other: &Self) -> Ordering {
        self.timestamp.cmp(&other.timestamp)
    }
}

impl Hash for DateTime {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.timestamp.hash(state);
    }
}
