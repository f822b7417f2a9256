use core::fmt::{self, Write};

use alertwire_base::{Fingerprint, SignedDuration, Timestamp};
use heapless::Vec;

use super::alert::Identity;
use crate::Message;

/// The most characters that GSM, UMTS and CDMA carry of a US alert.
const SHORT_TEXT: usize = 90;

/// The messages that have been presented, which outlast their place in the history.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(super) struct Seen(Vec<Sighting, 64>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Sighting {
    pub(super) identity: Identity,
    pub(super) received: Timestamp,
    pub(super) was_complete: bool,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) wording: Option<Wording>,
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) expires: Option<Timestamp>,
    /// It gave up its room while it was in force.
    #[cfg_attr(feature = "serde", serde(default))]
    pub(super) was_crowded_out: bool,
}

/// A digest of a whole message's text, and of its expiry if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Wording {
    digest: u32,
    is_long: bool,
}

impl Wording {
    pub(super) fn of(message: &Message<'_>, expires: Option<Timestamp>) -> Option<Self> {
        struct Sum(Fingerprint, usize);
        impl Write for Sum {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                for letter in text.chars().filter(|letter| !letter.is_control()) {
                    *self = Self(self.0.and(u32::from(letter).to_be_bytes()), self.1 + 1);
                }
                Ok(())
            }
        }
        let mut sum =
            Sum(Fingerprint::of(expires.map_or(0, Timestamp::as_second).to_be_bytes()), 0);
        write!(sum, "{}", message.text()).ok().filter(|()| message.is_complete())?;
        let Sum(digest, len) = sum;
        Some(Self { digest: (digest.get() >> 32) as u32, is_long: len > SHORT_TEXT })
    }

    /// Whether one says what the other did not. An older network sends a shorter form of the same
    /// alert under the same serial number, and that is no news.
    pub(super) fn changes(new: Option<Self>, old: Option<Self>) -> bool {
        new.zip(old)
            .is_some_and(|(new, old)| new.digest != old.digest && new.is_long >= old.is_long)
    }
}

impl Seen {
    pub(super) const fn new() -> Self {
        Self(Vec::new())
    }

    /// The sighting that a message with this identity and wording repeats.
    pub(super) fn find(
        &self,
        identity: &Identity,
        is_complete: bool,
        wording: Option<Wording>,
    ) -> Option<&Sighting> {
        self.0.iter().find(|seen| {
            seen.identity == *identity
                && seen.was_complete >= is_complete
                && !Wording::changes(wording, seen.wording)
        })
    }

    pub(super) fn mark_crowded_out(&mut self, identity: &Identity, wording: Option<Wording>) {
        let own =
            self.0.iter_mut().filter(|seen| (&seen.identity, seen.wording) == (identity, wording));
        own.for_each(|seen| seen.was_crowded_out = true);
    }

    /// When full, it forgets the oldest of the least important.
    pub(super) fn add(&mut self, sighting: Sighting) {
        self.0.retain(|other| {
            other.identity != sighting.identity
                || other.was_complete && other.wording != sighting.wording
        });
        if let Err(sighting) = self.0.push(sighting)
            && let Some(least) =
                self.0.iter_mut().min_by_key(|it| (it.identity.id.priority(), it.received))
        {
            *least = sighting;
        }
    }

    pub(super) fn forget_older_than(&mut self, window: SignedDuration, now: Timestamp) {
        self.0.retain(|sighting| {
            sighting.expires > Some(now) || now.duration_since(sighting.received) < window
        });
    }
}
