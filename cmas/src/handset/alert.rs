use alertwire_base::{Suppression, Timestamp};

use super::Signal;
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

    pub(super) fn is_national(&self) -> bool {
        self.identity.id.priority() == NATIONAL_PRIORITY
    }

    pub(super) const fn is_pending(&self) -> bool {
        matches!(self.state, State::Locating(_) | State::Deferred | State::Due)
    }

    /// The least of these is the first to give up its room.
    pub(super) fn worth(&self) -> (bool, bool, u8) {
        (self.is_national(), self.is_pending(), self.identity.id.priority())
    }
}
