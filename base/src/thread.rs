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
use crate::{Fingerprint, Suppression, Timestamp, Withdrawal};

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
    /// A cancellation has taken some of this alert's area away, and the rest stands.
    Narrow(Key),
}

/// What a message would put before the user.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Content<T> {
    pub alert: T,
    /// Higher comes first, and is the last to go when room runs out.
    pub priority: u32,
    pub expires: Timestamp,
    /// A bit for each of its parts that applies.
    pub parts: u64,
}

/// How a message stands to what is known under its key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Novelty {
    New,
    Repeat,
    /// It ended or was held back for a reason that may have passed.
    Returning,
    /// It says something else, and so is an update of itself.
    Changed,
    /// It says something else, but was overtaken or may not end what is known.
    Stale,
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
        let novelty = self.novelty(&message, content.as_ref().ok());
        let mut replaced = Vec::new();
        match novelty {
            Novelty::New => {}
            Novelty::Repeat | Novelty::Stale => {
                self.ended.update(key, |ended| ended.last_heard = now);
                if let (Novelty::Repeat, Ok(content)) = (novelty, content) {
                    self.raise(key, content.expires, content.parts);
                    self.live.update(key, |live| live.priority = content.priority);
                }
                events.push(Event::Suppress(Suppression::Duplicate));
                return events;
            }
            Novelty::Returning | Novelty::Changed => {
                replaced.extend(self.live.get(key).map(Live::key));
                self.end(key, now, false);
                if let Some(earlier) = self.forget(key) {
                    message.succeed(&earlier.message);
                    let shown = earlier.expired_parts.unwrap_or(0);
                    content.iter_mut().for_each(|content| content.parts |= shown);
                }
            }
        }
        self.link(&mut message);
        for earlier in self.ended_by(&message) {
            self.end(earlier, now, false);
            replaced.push(earlier);
        }

        let content = self.vet(&message, content, novelty == Novelty::Returning, now);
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
        events.extend(self.pass_on_ancestors(key, now));
        events
    }

    /// Ties a message to the known ones that it follows, and so to what those followed.
    pub fn link(&self, message: &mut Message) {
        message.resolve(|key| self.message(key).is_some());
        let names = Vec::from_iter(message.names().chain([message.name()]));
        for earlier in names.into_iter().flat_map(|name| self.named(name)) {
            if earlier.key == message.key || message.follows(earlier) {
                message.inherit(earlier);
            }
        }
    }

    /// Whether a known message ends this one, which has been [linked](Self::link).
    pub fn is_superseded(&self, message: &Message) -> bool {
        let followers = self.links.holders(Link::Follows(message.name()));
        let followers = followers.filter_map(|key| self.message(key));
        let mut candidates =
            followers.chain(self.named(message.name())).chain(self.cancels_in_thread(message));
        candidates.any(|other| other.key != message.key && other.ends(message))
    }

    /// The known cancellations that end a [linked](Self::link) message only in their own areas.
    pub fn narrowing(&self, message: &Message) -> Vec<Key> {
        let cancels = self.cancels_in_thread(message);
        cancels.filter(|cancel| cancel.narrows(message)).map(|cancel| cancel.key).collect()
    }

    /// Whether any known message names one with this key's identifier.
    pub fn is_named(&self, key: Key) -> bool {
        self.links.holders(Link::Follows(key.name())).next().is_some()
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

    /// Makes a live alert last at least this long, with these parts too.
    pub fn raise(&mut self, key: Key, expires: Timestamp, parts: u64) {
        self.live.update(key, |live| {
            live.expires = live.expires.max(expires);
            live.parts |= parts;
        });
    }

    /// Makes a live alert last at most this long.
    pub fn shorten(&mut self, key: Key, expires: Timestamp) {
        self.live.update(key, |live| live.expires = live.expires.min(expires));
    }

    /// Ranks each live alert anew.
    pub fn rerank(&mut self, priority: impl Fn(&Live<T>) -> u32) {
        for key in Vec::from_iter(self.live.iter().map(Live::key)) {
            self.live.update(key, |live| live.priority = priority(live));
        }
    }

    /// Fills in what an earlier version of the saved state did not keep of the live messages.
    pub fn describe(&mut self, describe: impl Fn(&T, &mut Message)) {
        for key in Vec::from_iter(self.live.iter().map(Live::key)) {
            self.live.update(key, |live| describe(&live.alert, &mut live.message));
        }
    }

    /// The message with that key, live or remembered.
    pub fn message(&self, key: Key) -> Option<&Message> {
        let ended = || self.ended.get(key).map(|ended| &ended.message);
        self.live.get(key).map(|live| &live.message).or_else(ended)
    }

    /// The known messages with one identifier.
    fn named(&self, name: Fingerprint) -> impl Iterator<Item = &Message> {
        let live = self.live.range(Key::all_named(name)).map(|live| &live.message);
        live.chain(self.ended.range(Key::all_named(name)).map(|ended| &ended.message))
    }

    fn cancels_in_thread(&self, message: &Message) -> impl Iterator<Item = &Message> {
        let keys = message.ancestors().flat_map(|name| self.links.holders(Link::Cancels(name)));
        keys.filter_map(|key| self.message(key))
    }

    fn novelty(&self, message: &Message, content: Option<&Content<T>>) -> Novelty {
        let parts = content.map_or(0, |content| content.parts);
        match (self.message(message.key), self.ended.get(message.key)) {
            (None, _) => Novelty::New,
            (Some(known), _) if message.is_new_edition_of(known) => Novelty::Changed,
            (Some(known), _) if message.differs_from(known) => Novelty::Stale,
            (_, Some(ended)) if ended.returns_with(parts) => Novelty::Returning,
            _ => Novelty::Repeat,
        }
    }

    /// A message that comes late may be the link between a live alert and its cancellation.
    fn pass_on_ancestors(&mut self, key: Key, now: Timestamp) -> Vec<Event> {
        let heirs = self.links.holders(Link::Follows(key.name()));
        let heirs = self.live.by_rank(heirs.filter(|&heir| heir != key));
        let Some(parent) = self.message(key).filter(|_| !heirs.is_empty()).cloned() else {
            return Vec::new();
        };
        let mut events = Vec::new();
        for heir in heirs {
            self.live.update(heir, |live| {
                live.message.inherit(&parent);
                self.links.add(&live.message);
            });
            if self.message(heir).is_some_and(|message| self.is_superseded(message)) {
                self.end(heir, now, false);
                events.push(Event::Withdraw(heir, Withdrawal::Cancelled));
            }
        }
        events
    }

    /// The live alerts that `message` ends, most important first.
    fn ended_by(&self, message: &Message) -> Vec<Key> {
        let names = message.names().chain([message.name()]);
        let named = names.flat_map(|name| self.live.range(Key::all_named(name)));
        let followers = message.cancelled_name().map(Link::Follows);
        let followers = followers.into_iter().flat_map(|link| self.links.holders(link));
        let candidates = named.chain(followers.filter_map(|key| self.live.get(key)));
        self.live.by_rank(candidates.filter(|live| message.ends(&live.message)).map(Live::key))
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

    /// Withdraws live alerts for a reason that may pass, so that a further copy is judged anew.
    pub fn withdraw(&mut self, keys: Vec<Key>, reason: Withdrawal, now: Timestamp) -> Vec<Event> {
        for &key in &keys {
            let parts =
                self.live.get(key).map(|live| live.parts).filter(|_| reason == Withdrawal::Expired);
            self.end(key, now, true);
            self.ended.update(key, |ended| ended.expired_parts = parts);
        }
        keys.into_iter().map(|key| Event::Withdraw(key, reason)).collect()
    }

    /// A dismissed alert returns only with something new to say.
    fn end(&mut self, key: Key, now: Timestamp, may_return: bool) {
        if let Some(live) = self.live.remove(key) {
            self.remember(live.message, now, may_return && !live.is_dismissed);
            self.ended.update(key, |ended| ended.was_dismissed = live.is_dismissed);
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
            was_dismissed: false,
        });
    }

    fn forget(&mut self, key: Key) -> Option<Ended> {
        self.ended.remove(key).inspect(|ended| self.links.remove(&ended.message))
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
