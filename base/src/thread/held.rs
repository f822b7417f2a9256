//! The messages that a receiver holds: those in force, and those that it remembers.

use alloc::boxed::Box;

use super::{Action, Key, Message};
use crate::register::Entry;
use crate::{SignedDuration, Timestamp};

/// When memory is full, an update or cancellation counts as this much fresher than an alert:
/// forgetting it could bring back a warning that was called off.
const LINK_BONUS: SignedDuration = SignedDuration::from_hours(48);

/// An alert that is in force.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Live<T> {
    /// Boxed, so that it is cheap to move.
    pub(super) alert: Box<T>,
    pub(super) message: Message,
    pub(super) priority: u32,
    /// It grows with each message, so the latest comes first among equals.
    pub(super) number: u64,
    pub(super) expires: Timestamp,
    pub(super) parts: u64,
    pub(super) is_dismissed: bool,
}

impl<T> Live<T> {
    /// The alert.
    pub fn alert(&self) -> &T {
        &self.alert
    }

    /// The key by which events name it.
    pub const fn key(&self) -> Key {
        self.message.key
    }

    /// When it ends, unless something ends it sooner.
    pub const fn expires(&self) -> Timestamp {
        self.expires
    }

    /// Whether the user has put it away. It can still be recalled.
    pub const fn is_dismissed(&self) -> bool {
        self.is_dismissed
    }
}

#[doc(hidden)]
impl<T> Entry for Live<T> {
    type Key = Key;
    type Rank = (u32, u64);

    fn key(&self) -> Key {
        self.message.key
    }

    fn rank(&self) -> Self::Rank {
        (self.priority, self.number)
    }

    fn deadline(&self) -> Option<Timestamp> {
        Some(self.expires)
    }
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Ended {
    pub(super) message: Message,
    pub(super) last_heard: Timestamp,
    pub(super) number: u64,
    /// It ended for a reason of the receiver's own, so its next copy is presented.
    pub(super) may_return: bool,
    /// If it expired, the parts that had applied.
    pub(super) expired_parts: Option<u64>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) was_dismissed: bool,
}

impl Ended {
    /// Whether a further copy is judged anew. If it expired after the user had put it away, it
    /// needs a part that the user has not seen.
    pub(super) fn returns_with(&self, parts: u64) -> bool {
        let has_more_to_say = |shown: u64| !self.was_dismissed || parts & !shown != 0;
        self.may_return || self.expired_parts.is_some_and(has_more_to_say)
    }
}

impl Entry for Ended {
    type Key = Key;
    type Rank = (SignedDuration, u64);

    fn key(&self) -> Key {
        self.message.key
    }

    fn rank(&self) -> Self::Rank {
        let is_link = self.message.action != Action::Alert;
        let bonus = if is_link { LINK_BONUS } else { SignedDuration::ZERO };
        (self.last_heard.as_duration() + bonus, self.number)
    }
}
