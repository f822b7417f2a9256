//! The values of fixed size.

use alertwire_base::internal::after;
use alertwire_base::{BitRead, LendBytes, SignedDuration, Writer, code_point};

use crate::items::Item;
use crate::{Encode, Error, Location, Timestamp};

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
    #[inline(always)]
    fn read(reader: &mut impl BitRead) -> Result<Self, Error> {
        reader.skip("reserved", 6)?;
        let major = reader.bits("major_channel_number", 10)? as u16;
        reader.skip("reserved", 6)?;
        Ok(Self { major, minor: reader.bits("minor_channel_number", 10)? as u16 })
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

impl<'a> Item<'a> for Location {
    #[inline(always)]
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        let state = reader.u8("state_code")?;
        let part = reader.bits("county_subdivision", 4)? as u8;
        reader.skip("reserved", 2)?;
        Ok(Self::as_sent(part, state, reader.bits("county_code", 10)? as u16))
    }
}

pub(crate) fn write_location(location: Location, writer: &mut Writer<'_>) -> Result<(), Error> {
    check_location(location).map_err(|error| error.at(writer.byte_len()))?;
    writer.u8(location.state());
    writer.u16(u16::from(location.part()) << 12 | 0x0C00 | location.county());
    Ok(())
}

pub(crate) fn check_location(location: Location) -> Result<(), Error> {
    location
        .number()
        .map(drop)
        .ok_or(Error::invalid("location_code", "a number has too many digits"))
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

impl<'a> Item<'a> for Exception {
    #[inline(always)]
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        let is_in_band = reader.flag("in_band_reference")?;
        reader.skip("reserved", 7)?;
        if is_in_band {
            return Channel::read(reader).map(Self::Channel);
        }
        reader.skip("reserved", 16)?;
        reader.u16("exception_OOB_source_ID").map(Self::SourceId)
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
    /// Seconds since 1980-01-06, or 0 for now. It is serialised as a time, or as none.
    #[cfg_attr(feature = "serde", serde(with = "as_time"))]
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

    /// Reads the numbers that lie between the two texts. The first two come from the header.
    #[inline(always)]
    pub(crate) fn read(
        reader: &mut impl BitRead,
        sequence_number: u8,
        event_id: u16,
    ) -> Result<Self, Error> {
        reader.require("alert_message_time_remaining", 17 * 8)?;
        let time_remaining = reader.u8("alert_message_time_remaining")?;
        let event_start_time = reader.u32("event_start_time")?;
        let event_duration = reader.u16("event_duration")?;
        reader.skip("reserved", 12)?;
        Ok(Self {
            sequence_number,
            event_id,
            time_remaining,
            event_start_time,
            event_duration,
            priority: Priority(reader.bits("alert_priority", 4)? as u8),
            details_source_id: reader.u16("details_OOB_source_ID")?,
            details_channel: Channel::read(reader)?,
            audio_source_id: reader.u16("audio_OOB_source_ID")?,
        })
    }

    /// When the event starts, unless that is now.
    pub fn start(&self) -> Option<Timestamp> {
        start_time(self.event_start_time)
    }

    /// When the event ends, for a section that is heard at `now`, if its duration is known.
    pub fn end(&self, now: Timestamp) -> Option<Timestamp> {
        let duration = SignedDuration::from_mins(self.event_duration.into());
        (!duration.is_zero()).then(|| after(self.start().unwrap_or(now), duration))
    }

    /// Sets when the event starts, to the second.
    pub fn set_start(&mut self, start: Timestamp) -> Result<(), Error> {
        self.event_start_time = start_seconds(start)?;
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

fn start_time(seconds: u32) -> Option<Timestamp> {
    Timestamp::from_second(EPOCH + i64::from(seconds)).ok().filter(|_| seconds != 0)
}

fn start_seconds(time: Timestamp) -> Result<u32, Error> {
    let seconds = u32::try_from(time.as_second() - EPOCH);
    seconds.map_err(|_| Error::invalid("event_start_time", "not between 1980 and 2116"))
}

#[cfg(feature = "serde")]
mod as_time {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub(super) fn serialize<S: Serializer>(
        seconds: &u32,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        super::start_time(*seconds).serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
        Option::deserialize(deserializer)?
            .map_or(Ok(0), super::start_seconds)
            .map_err(de::Error::custom)
    }
}
