//! Threads of alerts, updates and cancellations, for the formats that have them. The rules are
//! those of A/153 Part 10 §8.1, and hold in any order of arrival.

mod held;
mod links;
mod message;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::held::Ended;
pub use self::held::Live;
use self::links::{Link, Links};
pub use self::message::Key;
#[doc(hidden)]
pub use self::message::{Action, Message, SENT_TOGETHER};
use crate::register::Register;
use crate::{Suppression, Timestamp, Withdrawal};

/// Ended messages that are remembered for each live alert that there is room for.
#[doc(hidden)]
pub const MEMORY_PER_ALERT: usize = 16;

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

/// What a message would put before the user.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Content<T> {
    pub alert: T,
    /// Higher comes first, and is the last to go when room runs out.
    pub priority: u32,
    pub expires: Timestamp,
    /// A bit for each of its parts that applies. An alert that has expired returns for another part.
    pub parts: u64,
}

/// The live alerts, and a bounded memory of ended messages.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(remote = "Self"))]
pub struct Threads<T> {
    capacity: usize,
    last_number: u64,
    live: Register<Live<T>>,
    ended: Register<Ended>,
    #[cfg_attr(feature = "serde", serde(skip))]
    links: Links,
}

impl<T> Threads<T> {
    /// Room for `capacity` live alerts, at least one.
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity: capacity.max(1),
            last_number: 0,
            live: Register::default(),
            ended: Register::default(),
            links: Links::default(),
        }
    }

    /// Takes in a message. `content` is what it would present, or why it presents nothing; either
    /// way it ends the messages that it names. Alerts that have expired by `now` are withdrawn first.
    pub fn receive(
        &mut self,
        mut message: Message,
        mut content: Result<Content<T>, Suppression>,
        now: Timestamp,
    ) -> Vec<Event> {
        let (key, action, mut events) = (message.key, message.action, self.advance(now));
        let is_returning = self.ended.get(key).is_some();
        if self.is_repeat(&mut message, content.as_mut().ok(), now) {
            events.push(Event::Suppress(Suppression::Duplicate));
            return events;
        }
        message.resolve(|key| self.message(key).is_some());
        let replaced = self.ended_by(&message);
        for &earlier in &replaced {
            self.live.get(earlier).inspect(|live| message.inherit(&live.message));
            self.end(earlier, now, false);
        }

        let content = self.vet(&message, content, is_returning, now);
        let mut replaced = replaced.into_iter();
        match (self.admit(message, content, now, &mut events), replaced.len()) {
            (Ok(()), _) => events.push(match replaced.next() {
                Some(replaces) => Event::Update { key, replaces },
                None => Event::Present(key),
            }),
            (Err(_), 1..) if action == Action::Cancel => {}
            (Err(reason), _) => events.push(Event::Suppress(reason)),
        }
        let reason =
            if action == Action::Cancel { Withdrawal::Cancelled } else { Withdrawal::Replaced };
        events.extend(replaced.map(|key| Event::Withdraw(key, reason)));
        events
    }

    /// Withdraws the alerts that have expired by `now`.
    pub fn advance(&mut self, now: Timestamp) -> Vec<Event> {
        self.withdraw(self.live.due(now), Withdrawal::Expired, now)
    }

    /// Withdraws the alerts that `still_sent` denies. One that is sent again is presented again,
    /// unless it had been dismissed.
    pub fn retain(
        &mut self,
        now: Timestamp,
        mut still_sent: impl FnMut(&Live<T>) -> bool,
    ) -> Vec<Event> {
        let gone = self.live.iter().filter(|live| !still_sent(live)).map(Live::key).collect();
        self.withdraw(gone, Withdrawal::NoLongerSent, now)
    }

    /// When [`advance`](Self::advance) will next have something to do.
    #[inline]
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.live.next_deadline()
    }

    /// The live alerts, dismissed or not, most important first.
    pub fn live(&self) -> impl ExactSizeIterator<Item = &Live<T>> + Clone {
        self.live.iter()
    }

    /// The live alert with that key.
    pub fn get(&self, key: Key) -> Option<&Live<T>> {
        self.live.get(key)
    }

    /// Dismisses or recalls an alert. Returns false if it is not live.
    pub fn set_dismissed(&mut self, key: Key, is_dismissed: bool) -> bool {
        self.live.update(key, |live| live.is_dismissed = is_dismissed)
    }

    /// Makes a live alert at least this important and long lasting, with these parts too.
    pub fn raise(&mut self, key: Key, priority: u32, expires: Timestamp, parts: u64) {
        self.live.update(key, |live| {
            (live.priority, live.expires) =
                (live.priority.max(priority), live.expires.max(expires));
            live.parts |= parts;
        });
    }

    fn message(&self, key: Key) -> Option<&Message> {
        let ended = || self.ended.get(key).map(|ended| &ended.message);
        self.live.get(key).map(|live| &live.message).or_else(ended)
    }

    /// A message that may return takes over what was remembered of it.
    fn is_repeat(
        &mut self,
        message: &mut Message,
        content: Option<&mut Content<T>>,
        now: Timestamp,
    ) -> bool {
        let key = message.key;
        if let Some(ended) = self.ended.get(key) {
            let has_new_part = content.zip(ended.expired_parts).is_some_and(|(content, old)| {
                content.parts |= old;
                content.parts != old
            });
            if ended.may_return || has_new_part {
                message.inherit(&ended.message);
                self.forget(key);
            }
        }
        self.ended.update(key, |ended| ended.last_heard = now) || self.live.get(key).is_some()
    }

    /// The live alerts that `message` ends, most important first.
    fn ended_by(&self, message: &Message) -> Vec<Key> {
        let named = message.names().flat_map(|name| self.live.range(Key::all_named(name)));
        let followers = message.cancelled_name().map(Link::Follows);
        let followers = followers.into_iter().flat_map(|link| self.links.holders(link));
        let candidates = named.chain(followers.filter_map(|key| self.live.get(key)));
        self.live.by_rank(candidates.filter(|live| message.ends(&live.message)).map(Live::key))
    }

    fn is_superseded(&self, message: &Message) -> bool {
        let links = message.ancestors().map(Link::Cancels).chain([Link::Follows(message.name())]);
        let mut candidates = links.flat_map(|link| self.links.holders(link));
        candidates.any(|key| self.message(key).is_some_and(|other| other.ends(message)))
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
        } else if self.is_superseded(message) {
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
        if self.next_to_go().is_some_and(yields_to) {
            return Err(Suppression::NoRoom);
        }
        Ok(content)
    }

    /// The alert that a new one would push out.
    fn next_to_go(&self) -> Option<&Live<T>> {
        self.live.least().filter(|_| self.live.count() >= self.capacity)
    }

    fn admit(
        &mut self,
        message: Message,
        content: Result<Content<T>, Suppression>,
        now: Timestamp,
        events: &mut Vec<Event>,
    ) -> Result<(), Suppression> {
        self.links.add(&message);
        let Content { alert, priority, expires, parts } = match content {
            Ok(content) => content,
            Err(reason) => {
                // The rest depend on room, settings and the clock, which may differ when the next
                // copy comes.
                let is_final =
                    matches!(reason, Suppression::UnknownReference | Suppression::Superseded);
                self.remember(message, now, !is_final);
                return Err(reason);
            }
        };
        let least = Vec::from_iter(self.next_to_go().map(Live::key));
        events.extend(self.withdraw(least, Withdrawal::NoRoom, now));
        let (alert, number) = (Box::new(alert), self.next_number());
        self.live.insert(Live {
            alert,
            message,
            priority,
            number,
            expires,
            parts,
            is_dismissed: false,
        });
        Ok(())
    }

    fn withdraw(&mut self, keys: Vec<Key>, reason: Withdrawal, now: Timestamp) -> Vec<Event> {
        for &key in &keys {
            let parts =
                self.live.get(key).map(|live| live.parts).filter(|_| reason == Withdrawal::Expired);
            self.end(key, now, reason != Withdrawal::Expired);
            self.ended.update(key, |ended| ended.expired_parts = parts);
        }
        keys.into_iter().map(|key| Event::Withdraw(key, reason)).collect()
    }

    /// A dismissed alert never returns.
    fn end(&mut self, key: Key, now: Timestamp, may_return: bool) {
        if let Some(live) = self.live.remove(key) {
            self.remember(live.message, now, may_return && !live.is_dismissed);
        }
    }

    fn remember(&mut self, message: Message, now: Timestamp, may_return: bool) {
        if self.ended.count() >= self.capacity.saturating_mul(MEMORY_PER_ALERT)
            && let Some(stalest) = self.ended.least()
        {
            self.forget(stalest.message.key);
        }
        let number = self.next_number();
        self.ended.insert(Ended {
            message,
            last_heard: now,
            number,
            may_return,
            expired_parts: None,
        });
    }

    fn forget(&mut self, key: Key) {
        self.ended.remove(key).inspect(|ended| self.links.remove(&ended.message));
    }

    const fn next_number(&mut self) -> u64 {
        self.last_number = self.last_number.saturating_add(1);
        self.last_number
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Threads<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// The links are not saved, since the messages give them.
#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Threads<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut threads = Self::deserialize(deserializer)?;
        threads.live.iter().for_each(|live| threads.links.add(&live.message));
        threads.ended.iter().for_each(|ended| threads.links.add(&ended.message));
        Ok(threads)
    }
}
