use alertwire_base::{Suppression, Timestamp};

use super::Signal;
use super::seen::Wording;
use crate::etws::Warning;
use crate::id::NATIONAL_PRIORITY;
use crate::{Cell, Language, Message, MessageBuf, MessageId, Serial};

/// What makes two messages the same one. Languages are kept apart (principle 6).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Identity {
    pub(super) id: MessageId,
    pub(super) serial: Serial,
    pub(super) language: Option<Language>,
    pub(super) place: Cell,
    pub(super) is_primary: bool,
}

impl Identity {
    pub(super) fn updates(&self, earlier: &Self) -> bool {
        self.serial.updates(earlier.serial) && Self { serial: earlier.serial, ..*self } == *earlier
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub(super) enum State {
    /// It waits for a position until then.
    Locating(Timestamp),
    /// It waits for the user.
    Deferred,
    /// `poll` is to present it.
    Due,
    Presented,
    /// `poll` is to say that it was held back after all.
    Dropping(Suppression),
    Held(Suppression),
}

/// An alert that a handset holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Alert {
    pub(super) number: u32,
    pub(super) replaces: Option<u32>,
    pub(super) identity: Identity,
    pub(super) message: MessageBuf,
    pub(super) primary: Option<Warning>,
    pub(super) received: Timestamp,
    pub(super) last_heard: Timestamp,
    pub(super) signal: Signal,
    pub(super) state: State,
    /// A trigger has tied its area to those of the other alerts with this mark.
    pub(super) area_group: Option<u32>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) expires: Option<Timestamp>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) is_replaced: bool,
}

impl Alert {
    /// Tells it from the handset's other alerts.
    pub const fn number(&self) -> u32 {
        self.number
    }

    /// The presented alert that it is a later edition of, or completes.
    pub const fn replaces(&self) -> Option<u32> {
        self.replaces
    }

    /// The message. That of an ETWS primary notification has no page.
    pub fn message(&self) -> Message<'_> {
        self.message.as_message()
    }

    /// The warning, if it is an ETWS primary notification.
    pub const fn primary(&self) -> Option<Warning> {
        self.primary
    }

    /// When it first came, which is the time to show with it.
    pub const fn received(&self) -> Timestamp {
        self.received
    }

    /// How to call the user's attention.
    pub const fn signal(&self) -> Signal {
        self.signal
    }

    /// Whether it has been presented.
    pub fn was_presented(&self) -> bool {
        self.state == State::Presented
    }

    /// When its sender says that it ends. Only CDMA can say so.
    pub const fn expires(&self) -> Option<Timestamp> {
        self.expires
    }

    /// Whether a later edition has come, even one for another place.
    pub const fn is_replaced(&self) -> bool {
        self.is_replaced
    }

    pub(super) fn wording(&self) -> Option<Wording> {
        Wording::of(&self.message(), self.expires)
    }

    pub(super) fn has_expired(&self, now: Timestamp) -> bool {
        self.expires.is_some_and(|end| end <= now)
    }

    /// Whether it is in force and, as far as is known, for this place.
    pub(super) fn matters(&self, now: Timestamp) -> bool {
        !self.is_replaced
            && !self.has_expired(now)
            && !matches!(self.state, State::Held(_) | State::Dropping(_))
    }

    pub(super) fn is_national(&self) -> bool {
        self.identity.id.priority() == NATIONAL_PRIORITY
    }

    pub(super) const fn is_pending(&self) -> bool {
        matches!(self.state, State::Locating(_) | State::Deferred | State::Due)
    }

    pub(super) fn worth(&self, now: Timestamp) -> Worth {
        Worth {
            matters: self.matters(now),
            is_national: self.is_national(),
            is_pending: self.is_pending(),
            priority: self.identity.id.priority(),
        }
    }
}

/// The least is the first to give up its room. The fields count in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Worth {
    matters: bool,
    is_national: bool,
    is_pending: bool,
    priority: u8,
}
