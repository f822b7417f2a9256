//! Threads of alerts, updates and cancellations, for the formats that have them. The rules are
//! those of A/153 Part 10 §8.1, and hold in any order of arrival.

mod message;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use self::message::{Action, Key, Message};
use crate::{SignedDuration, Suppression, Timestamp, Withdrawal};

/// Ended messages that are remembered for each live alert that there is room for.
const MEMORY_PER_ALERT: usize = 16;

/// When memory is full, an update or cancellation counts as this much fresher than an alert:
/// forgetting it could bring back a warning that was called off.
const LINK_BONUS: SignedDuration = SignedDuration::from_hours(48);

/// What a receiver is to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Present this new alert.
    Present(Key),
    /// Present this alert in the place of an earlier one.
    Update {
        /// The new alert.
        key: Key,
        /// The one that it replaces.
        replaces: Key,
    },
    /// Take this alert down.
    Withdraw(Key, Withdrawal),
    /// The message was not presented.
    Suppress(Suppression),
}

/// An alert that is in force.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Live<T> {
    /// Boxed, so that the list is quick to search and to keep in order.
    alert: Box<T>,
    message: Message,
    priority: u32,
    expires: Timestamp,
    dismissed: bool,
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
        self.dismissed
    }
}

/// What a message would put before the user.
#[derive(Clone, Debug)]
pub struct Content<T> {
    /// The alert.
    pub alert: T,
    /// Higher comes first, and is the last to go when room runs out.
    pub priority: u32,
    /// When it ends.
    pub expires: Timestamp,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Ended {
    message: Message,
    last_heard: Timestamp,
    /// It ended for a reason of the receiver's own, so its next copy is presented.
    may_return: bool,
}

/// The live alerts, and a bounded memory of ended messages.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Threads<T> {
    capacity: usize,
    /// Most important first, and the latest first among equals.
    live: Vec<Live<T>>,
    ended: Vec<Ended>,
}

impl<T> Threads<T> {
    /// Room for `capacity` live alerts, at least one.
    pub fn new(capacity: usize) -> Self {
        Self { capacity: capacity.max(1), live: Vec::new(), ended: Vec::new() }
    }

    /// Takes in a message. `content` is what it would present, or why it presents nothing; either
    /// way it ends the messages that it names. Alerts that have expired by `now` are withdrawn first.
    pub fn receive(
        &mut self,
        mut message: Message,
        content: Result<Content<T>, Suppression>,
        now: Timestamp,
    ) -> Vec<Event> {
        let mut events = self.advance(now);
        let is_returning = self.ended.iter().any(|ended| ended.message.key == message.key);
        if self.is_repeat(message.key, now) {
            events.push(Event::Suppress(Suppression::Duplicate));
            return events;
        }
        message.resolve(|key| self.known().any(|known| known.key == key));
        let replaced: Vec<_> = if message.action == Action::Alert {
            Vec::new()
        } else {
            self.live.extract_if(.., |live| message.ends(&live.message)).collect()
        };
        replaced.iter().for_each(|live| message.inherit(&live.message));
        let mut replaced_keys = replaced.iter().map(Live::key).collect::<Vec<_>>().into_iter();
        replaced.into_iter().for_each(|live| self.remember(live.message, now, false));

        let (key, action) = (message.key, message.action);
        let content = self.vet(&message, content, is_returning, now);
        let admitted = self.admit(message, content, now, &mut events);
        match (admitted, replaced_keys.len()) {
            (Ok(()), _) => events.push(match replaced_keys.next() {
                Some(replaces) => Event::Update { key, replaces },
                None => Event::Present(key),
            }),
            (Err(_), 1..) if action == Action::Cancel => {}
            (Err(reason), _) => events.push(Event::Suppress(reason)),
        }
        let reason =
            if action == Action::Cancel { Withdrawal::Cancelled } else { Withdrawal::Replaced };
        events.extend(replaced_keys.map(|key| Event::Withdraw(key, reason)));
        events
    }

    /// Withdraws the alerts that have expired by `now`.
    pub fn advance(&mut self, now: Timestamp) -> Vec<Event> {
        self.withdraw(Withdrawal::Expired, now, |live| live.expires <= now)
    }

    /// Withdraws the alerts that `still_sent` denies. One that is sent again is presented again,
    /// unless it had been dismissed.
    pub fn retain(
        &mut self,
        now: Timestamp,
        mut still_sent: impl FnMut(&Live<T>) -> bool,
    ) -> Vec<Event> {
        self.withdraw(Withdrawal::NoLongerSent, now, |live| !still_sent(live))
    }

    /// When [`advance`](Self::advance) will next have something to do.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.live.iter().map(Live::expires).min()
    }

    /// The live alerts, dismissed or not, most important first.
    pub fn live(&self) -> &[Live<T>] {
        &self.live
    }

    /// The live alert with that key.
    pub fn get(&self, key: Key) -> Option<&Live<T>> {
        self.live.iter().find(|live| live.key() == key)
    }

    /// Dismisses or recalls an alert. Returns false if it is not live.
    pub fn set_dismissed(&mut self, key: Key, dismissed: bool) -> bool {
        let live = self.live.iter_mut().find(|live| live.key() == key);
        live.map(|live| live.dismissed = dismissed).is_some()
    }

    fn known(&self) -> impl Iterator<Item = &Message> {
        self.ended
            .iter()
            .map(|ended| &ended.message)
            .chain(self.live.iter().map(|live| &live.message))
    }

    fn is_repeat(&mut self, key: Key, now: Timestamp) -> bool {
        match self.ended.iter().position(|ended| ended.message.key == key) {
            Some(index) if self.ended[index].may_return => {
                self.ended.remove(index);
                false
            }
            Some(index) => {
                self.ended[index].last_heard = now;
                true
            }
            None => self.get(key).is_some(),
        }
    }

    fn admit(
        &mut self,
        message: Message,
        content: Result<Content<T>, Suppression>,
        now: Timestamp,
        events: &mut Vec<Event>,
    ) -> Result<(), Suppression> {
        let Content { alert, priority, expires } = match content {
            Ok(content) => content,
            Err(reason) => {
                // The rest depend on room, settings and the clock, which may differ when the next copy comes.
                let may_return =
                    !matches!(reason, Suppression::UnknownReference | Suppression::Superseded);
                self.remember(message, now, may_return);
                return Err(reason);
            }
        };
        if self.live.len() >= self.capacity
            && let Some(least) = self.live.pop()
        {
            events.push(Event::Withdraw(least.key(), Withdrawal::NoRoom));
            self.remember(least.message, now, !least.dismissed);
        }
        let index = self.live.partition_point(|live| live.priority > priority);
        self.live.insert(
            index,
            Live { alert: Box::new(alert), message, priority, expires, dismissed: false },
        );
        Ok(())
    }

    fn vet(
        &self,
        message: &Message,
        content: Result<Content<T>, Suppression>,
        is_returning: bool,
        now: Timestamp,
    ) -> Result<Content<T>, Suppression> {
        if message.action == Action::Cancel {
            return Err(Suppression::UnknownReference);
        }

        if self.known().any(|other| other.ends(message)) {
            return Err(Suppression::Superseded);
        }
        let content = content?;
        if content.expires <= now {
            return Err(Suppression::Expired);
        }
        // Among equals the newer wins, except one that comes back: those would take turns for ever.
        let yields_to = |least: &Live<T>| {
            least.priority > content.priority || is_returning && least.priority == content.priority
        };
        if self.live.len() >= self.capacity && self.live.last().is_some_and(yields_to) {
            return Err(Suppression::NoRoom);
        }
        Ok(content)
    }

    fn withdraw(
        &mut self,
        reason: Withdrawal,
        now: Timestamp,
        mut ends: impl FnMut(&Live<T>) -> bool,
    ) -> Vec<Event> {
        let ended: Vec<_> = self.live.extract_if(.., |live| ends(live)).collect();
        let events = ended.iter().map(|live| Event::Withdraw(live.key(), reason)).collect();
        for live in ended {
            self.remember(live.message, now, reason == Withdrawal::NoLongerSent && !live.dismissed);
        }
        events
    }

    fn remember(&mut self, message: Message, now: Timestamp, may_return: bool) {
        if self.ended.len() >= self.capacity.saturating_mul(MEMORY_PER_ALERT) {
            let freshness = |ended: &Ended| match ended.message.action {
                Action::Alert => ended.last_heard.as_duration(),
                Action::Update | Action::Cancel => ended.last_heard.as_duration() + LINK_BONUS,
            };
            let stalest = (0..self.ended.len()).min_by_key(|&index| freshness(&self.ended[index]));
            stalest.map(|index| self.ended.remove(index));
        }
        self.ended.push(Ended { message, last_heard: now, may_return });
    }
}
