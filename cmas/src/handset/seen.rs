use alertwire_base::{SignedDuration, Timestamp};
use heapless::Vec;

use super::alert::Identity;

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
}

impl Seen {
    pub(super) const fn new() -> Self {
        Self(Vec::new())
    }

    pub(super) fn find(&self, identity: &Identity) -> Option<&Sighting> {
        self.0.iter().find(|sighting| sighting.identity == *identity)
    }

    /// When full, it forgets the oldest of the least important.
    pub(super) fn add(&mut self, sighting: Sighting) {
        self.0.retain(|other| other.identity != sighting.identity);
        if let Err(sighting) = self.0.push(sighting)
            && let Some(least) =
                self.0.iter_mut().min_by_key(|it| (it.identity.id.priority(), it.received))
        {
            *least = sighting;
        }
    }

    pub(super) fn forget_older_than(&mut self, window: SignedDuration, now: Timestamp) {
        self.0.retain(|sighting| now.duration_since(sighting.received) < window);
    }
}
