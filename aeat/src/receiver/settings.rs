use alertwire_base::geo::Whereabouts;
use alertwire_base::{Limits, SignedDuration, Suppression};

use crate::{Aea, Audience};

/// What a [`Receiver`](crate::Receiver) lets through (the guide, §9.3). A message of priority 4
/// or a National one passes whatever the priority and event filters say. Language is chosen when a message is
/// shown, by [`Aea::text_for`], and never hides one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Where the receiver is.
    pub place: Whereabouts,
    /// The lowest priority that is presented. 1, which is all but tests.
    pub min_priority: u8,
    /// Event codes that are not presented. None.
    pub blocked_events: Vec<String>,
    /// Event codes that wake no receiver, whatever their priority, unless they are National. None.
    pub muted_events: Vec<String>,
    /// Whether to present restricted and private messages, as a responder's device would. False.
    pub non_public: bool,
    /// How long a message without an expiry time lasts from when it was last heard. 1 hour.
    pub default_lifetime: SignedDuration,
    /// How many messages can be live. Past that the least important goes. 64.
    pub capacity: usize,
    /// What one table may cost.
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            place: Whereabouts::default(),
            min_priority: 1,
            blocked_events: Vec::new(),
            muted_events: Vec::new(),
            non_public: false,
            default_lifetime: SignedDuration::from_hours(1),
            capacity: 64,
            limits: Limits::DEFAULT,
        }
    }
}

impl Settings {
    pub(super) fn may_see(&self, aea: &Aea<'_>) -> bool {
        self.non_public || aea.audience == Audience::Public
    }

    pub(super) fn wakes_for(&self, aea: &Aea<'_>) -> bool {
        aea.wakeup && (aea.is_national() || !has_event_in(&self.muted_events, aea))
    }

    /// The lowest is the first to give up its room.
    pub(super) fn rank(&self, aea: &Aea<'_>) -> u32 {
        match aea.priority {
            _ if aea.is_national() => 5,
            _ if aea.is_test() || !aea.covers_place(&self.place).should_present() => 0,
            // A message without a priority may be grave.
            priority => priority.unwrap_or(2).min(4).into(),
        }
    }

    pub(super) fn verdict(&self, aea: &Aea<'_>) -> Result<(), Suppression> {
        let is_blocked = has_event_in(&self.blocked_events, aea);
        let is_unwanted =
            is_blocked || aea.priority.is_some_and(|priority| priority < self.min_priority);
        let is_empty = aea.texts.iter().chain(&aea.header.event_descs).all(|it| it.text.is_empty())
            && aea.header.event_code.is_none()
            && aea.live_media.is_none()
            && aea.media.is_empty();
        Err(match () {
            () if !self.may_see(aea) => Suppression::NotPublic,
            () if is_unwanted && aea.priority < Some(4) && !aea.is_national() => {
                Suppression::OptedOut
            }
            () if !aea.covers_place(&self.place).should_present() => Suppression::OutsideArea,
            () if is_empty => Suppression::NothingToShow,
            () => return Ok(()),
        })
    }
}

fn has_event_in(codes: &[String], aea: &Aea<'_>) -> bool {
    let event = aea.header.event_code.as_ref();
    event.is_some_and(|event| codes.iter().any(|code| code.eq_ignore_ascii_case(&event.code)))
}
