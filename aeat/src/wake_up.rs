//! The two wake-up bits of the bootstrap (A/331 Annex G.2), at the receiver and at the station.
//!
//! ```
//! use alertwire_aeat::wake_up::{Action, Field, Monitor};
//!
//! let mut monitor = Monitor::new();
//! assert_eq!(monitor.push(Field::from_bits(true, false)), Action::Acquire);
//! monitor.dismiss();
//! assert_eq!(monitor.push(Field::from_bits(true, false)), Action::Sleep);
//! assert_eq!(monitor.push(Field::from_bits(false, true)), Action::Acquire);
//! ```

use alertwire_base::SignedDuration;
pub use alertwire_base::{Error, ErrorKind};

/// The Wake-up Field. 1, 2 and 3 all mean wake up; only a change among them matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Field(u8);

impl Field {
    /// No wake-up.
    pub const IDLE: Self = Self(0);

    /// The field with a value from 0 to 3.
    pub const fn new(value: u8) -> Result<Self, Error> {
        if value > 3 {
            Err(Error::too_large("Wake-up Field", value as usize, 3))
        } else {
            Ok(Self(value))
        }
    }

    /// The field from its bits. The first is the low one.
    pub const fn from_bits(ea_wake_up_1: bool, ea_wake_up_2: bool) -> Self {
        Self((ea_wake_up_2 as u8) << 1 | ea_wake_up_1 as u8)
    }

    /// The field from the 8 bits of bootstrap symbols 1 and 2. Provisional: that each bit comes
    /// first in its symbol is known only from other receivers.
    pub const fn from_symbols(first: u8, second: u8) -> Self {
        Self::from_bits(first >> 7 == 1, second >> 7 == 1)
    }

    /// Its value.
    pub const fn get(self) -> u8 {
        self.0
    }

    /// `ea_wake_up_1` and `ea_wake_up_2`.
    pub const fn bits(self) -> (bool, bool) {
        (self.0 & 1 != 0, self.0 & 2 != 0)
    }

    /// What a station's scheduler sends next: the three non-zero values take turns. With several
    /// sources on one channel, `flags` are those of them all, joined by [`Flags::or`].
    #[must_use]
    pub const fn next(self, flags: Flags) -> Self {
        match flags {
            Flags { active: false, .. } => Self::IDLE,
            Flags { alert: false, .. } if self.0 != 0 => self,
            _ => Self(self.0 % 3 + 1),
        }
    }
}

/// What a signalling source tells the gateway with each LLS packet. Provisional: these are from a
/// candidate revision of A/324.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flags {
    /// `wakeup_active`: the source has a wake-up message.
    pub active: bool,
    /// `AEAT_wakeup_alert`: this packet is the first with a new or updated one.
    pub alert: bool,
}

impl Flags {
    /// The two flags.
    pub const fn new(active: bool, alert: bool) -> Self {
        Self { active, alert }
    }

    /// The flags in the RTP payload type of a DSTP or ALPTP packet that holds LLS.
    pub const fn from_payload_type(payload_type: u8) -> Self {
        Self { active: payload_type & 2 != 0, alert: payload_type & 1 != 0 }
    }

    /// The RTP payload type from a source to the gateway.
    pub const fn dstp_payload_type(self, is_random_access_point: bool) -> u8 {
        0x50 | (is_random_access_point as u8) << 2 | (self.active as u8) << 1 | self.alert as u8
    }

    /// The RTP payload type of an ALP packet that holds LLS.
    pub const fn alptp_payload_type(self) -> u8 {
        self.dstp_payload_type(true) | 0x08
    }

    /// The flags of two sources that share a channel.
    #[must_use]
    pub const fn or(self, other: Self) -> Self {
        Self { active: self.active || other.active, alert: self.alert || other.alert }
    }
}

/// What a receiver in standby is to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Turn the tuner off until the next look.
    Sleep,
    /// Keep the tuner on and read the LLS, to find the message.
    Acquire,
}

/// Watches the field in standby.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Monitor {
    latest: Field,
    is_dismissed: bool,
}

impl Monitor {
    /// The longest that a receiver should go without a look at the field (the guide, §9.2.2).
    pub const POLL_INTERVAL: SignedDuration = SignedDuration::from_mins(2);

    /// Has seen no field.
    pub const fn new() -> Self {
        Self { latest: Field::IDLE, is_dismissed: false }
    }

    /// Takes in the field. A dismissal lasts until it changes, even if only by way of 0.
    pub const fn push(&mut self, field: Field) -> Action {
        self.is_dismissed &= field.0 == self.latest.0;
        self.latest = field;
        self.action()
    }

    /// What the latest field calls for.
    pub const fn action(&self) -> Action {
        if self.latest.0 == 0 || self.is_dismissed { Action::Sleep } else { Action::Acquire }
    }

    /// Ignores the present value: the viewer switched off, or the message is not for this receiver.
    pub const fn dismiss(&mut self) {
        self.is_dismissed = true;
    }
}
