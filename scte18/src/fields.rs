//! The values of fixed size.

use core::{fmt, str::FromStr};

use alertwire_base::{Writer, code_point};

use crate::{Encode, Error, Timestamp};

/// 1980-01-06 in Unix time. Senders apply no leap seconds.
const EPOCH: i64 = 315_964_800;

/// The path that a section comes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Band {
    /// In the tuned multiplex.
    InBand,
    /// Through the security card.
    OutOfBand,
}

impl Band {
    /// The transport PID that carries alerts.
    pub const fn pid(self) -> u16 {
        match self {
            Self::InBand => 0x1FFB,
            Self::OutOfBand => 0x1FFC,
        }
    }
}

code_point! {
    /// `alert_priority`.
    Priority(u8) {
        /// Never shown; it only sets the sequence number.
        TEST = 0,
        /// May be ignored on an access-controlled service.
        LOW = 3,
        /// May be ignored during pay-per-view or video on demand.
        MEDIUM = 7,
        /// Always shown; text is enough.
        HIGH = 11,
        /// Always shown, with audio.
        MAXIMUM = 15,
    }
}

impl Priority {
    /// The named priority that it acts as: itself or the next above.
    #[must_use]
    pub const fn effective(self) -> Self {
        match self.0 {
            0 => Self::TEST,
            1..=15 => Self(self.0 | 3),
            _ => Self::MAXIMUM,
        }
    }
}

/// A virtual channel. 0.0 means none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Channel {
    /// The major number, of 10 bits.
    pub major: u16,
    /// The minor number, of 10 bits.
    pub minor: u16,
}

impl Channel {
    #[inline]
    pub(crate) const fn from_bytes([a, b, c, d]: [u8; 4]) -> Self {
        Self { major: u16::from_be_bytes([a & 3, b]), minor: u16::from_be_bytes([c & 3, d]) }
    }
}

impl Encode for Channel {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.ones(6);
        writer.bits("major_channel_number", 10, self.major)?;
        writer.ones(6);
        writer.bits("minor_channel_number", 10, self.minor)
    }
}

/// A place. As text and in serde it is six digits, as in SAME; numbers out of range take more,
/// and are not read back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The state, or 0 for all.
    pub state: u8,
    /// The part of the county, from 1 in the north-west to 9 in the south-east, or 0 for all.
    pub subdivision: u8,
    /// The county, or 0 for all.
    pub county: u16,
}

impl Location {
    #[inline]
    pub(crate) const fn from_bytes([state, high, low]: [u8; 3]) -> Self {
        Self { state, subdivision: high >> 4, county: u16::from_be_bytes([high & 3, low]) }
    }

    pub(crate) const fn is_in_range(self) -> bool {
        self.state <= 99 && self.subdivision <= 9 && self.county <= 999
    }

    /// Whether the two have ground in common.
    pub fn overlaps(self, other: Self) -> bool {
        let levels = |it: Self| [it.state.into(), it.county.into(), it.subdivision.into()];
        alertwire_base::geo::same_areas_overlap(levels(self), levels(other))
    }
}

impl Encode for Location {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        if !self.is_in_range() {
            return Err(Error::invalid("location_code", "a number has too many digits")
                .at(writer.byte_len()));
        }
        writer.u8(self.state);
        writer.u16(u16::from(self.subdivision) << 12 | 0x0C00 | self.county);
        Ok(())
    }
}

/// `PSSCCC`, with dashes between its parts if one has too many digits.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dash =
            if self.subdivision > 9 || self.state > 99 || self.county > 999 { "-" } else { "" };
        write!(f, "{}{dash}{:02}{dash}{:03}", self.subdivision, self.state, self.county)
    }
}

impl FromStr for Location {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let read = || {
            let (subdivision, (state, county)) = match text.split_once('-') {
                Some((subdivision, rest)) => (subdivision, rest.split_once('-')?),
                None if text.len() == 6 && text.bytes().all(|byte| byte.is_ascii_digit()) => {
                    (&text[..1], text[1..].split_at(2))
                }
                None => return None,
            };
            Some(Self {
                subdivision: subdivision.parse().ok()?,
                state: state.parse().ok()?,
                county: county.parse().ok()?,
            })
        };
        read().ok_or(Error::invalid("location_code", "not six digits"))
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Location {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Location {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        heapless::String::<16>::deserialize(from)?.parse().map_err(serde::de::Error::custom)
    }
}

/// A service that carries the alert itself, and so is not interrupted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Exception {
    /// By its channel number.
    Channel(Channel),
    /// By its out-of-band source id.
    SourceId(u16),
}

impl Exception {
    #[inline]
    pub(crate) const fn from_bytes([flags, body @ ..]: [u8; 5]) -> Self {
        if flags >= 0x80 {
            Self::Channel(Channel::from_bytes(body))
        } else {
            Self::SourceId(u16::from_be_bytes([body[2], body[3]]))
        }
    }
}

impl Encode for Exception {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.flag(matches!(self, Self::Channel(_)));
        writer.ones(7);
        match *self {
            Self::Channel(channel) => channel.write(writer)?,
            Self::SourceId(id) => writer.u32(0xFFFF_0000 | u32::from(id)),
        }
        Ok(())
    }
}

/// A section's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fields {
    /// Steps modulo 32 on any change.
    pub sequence_number: u8,
    /// Changes with anything but the time remaining.
    pub event_id: u16,
    /// Seconds to stay on screen, up to 120, or 0 for no end.
    pub time_remaining: u8,
    /// Seconds since 1980-01-06, or 0 for now.
    pub event_start_time: u32,
    /// Minutes, from 15 to 6000, or 0 if unknown.
    pub event_duration: u16,
    /// How firmly it interrupts.
    pub priority: Priority,
    /// The out-of-band source with the details, or 0.
    pub details_source_id: u16,
    /// The in-band channel with the details, or 0.0.
    pub details_channel: Channel,
    /// The out-of-band source with the audio, or 0.
    pub audio_source_id: u16,
}

impl Fields {
    /// Every other field is 0.
    pub const fn new(event_id: u16, priority: Priority) -> Self {
        Self {
            sequence_number: 0,
            event_id,
            time_remaining: 0,
            event_start_time: 0,
            event_duration: 0,
            priority,
            details_source_id: 0,
            details_channel: Channel { major: 0, minor: 0 },
            audio_source_id: 0,
        }
    }

    /// When the event starts, unless that is now.
    pub fn start(&self) -> Option<Timestamp> {
        let seconds = Some(self.event_start_time).filter(|&seconds| seconds != 0)?;
        Timestamp::from_second(EPOCH + i64::from(seconds)).ok()
    }

    /// Sets when the event starts, to the second.
    pub fn set_start(&mut self, start: Timestamp) -> Result<(), Error> {
        let seconds = u32::try_from(start.as_second() - EPOCH);
        self.event_start_time =
            seconds.map_err(|_| Error::invalid("event_start_time", "not between 1980 and 2116"))?;
        Ok(())
    }

    /// The times that are out of range.
    pub(crate) fn time_faults(&self) -> impl Iterator<Item = Error> {
        let (remaining, duration) = (self.time_remaining, self.event_duration);
        let too_long = Error::too_large("alert_message_time_remaining", remaining.into(), 120);
        let odd = Error::unexpected("event_duration", "0, or 15 to 6000", duration.into());
        let is_odd = !matches!(duration, 0 | 15..=6000);
        (remaining > 120).then_some(too_long).into_iter().chain(is_odd.then_some(odd))
    }
}
