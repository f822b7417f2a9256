//! The receiver of the implementation guide's sections 9 and 10.

mod hand_over;
mod ledger;
mod settings;
mod signalling;
mod waiting;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use alertwire_base::internal::after;
use alertwire_base::thread::{self, Action, Content, Key, Live, Message, Threads};
use alertwire_base::{Suppression, Timestamp, Withdrawal};

pub use self::hand_over::HandOver;
use self::ledger::{Fate, Ledger};
pub use self::settings::Settings;
use self::signalling::Scratch;
use self::waiting::{Waiting, effective};
use crate::osn::Screen;
use crate::wake_up::{self, Field, Monitor};
use crate::watermark::AeaMessage;
use crate::{Aea, AeaType, Aeat, Audience};

/// What a receiver is to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Present this new message.
    Present(Key),
    /// Present this message in the place of an earlier one.
    Update {
        /// The new message.
        key: Key,
        /// The one that it replaces.
        replaces: Key,
    },
    /// Take this message down.
    Withdraw(Key, Withdrawal),
    /// A message was not presented.
    Suppress(Suppression),
    /// Leave standby for this message, and tune to the service of its `live_media`. If it names
    /// none, any service of the station will do.
    Wake(Key),
    /// Give [`Receiver::hand_over`] to the broadcaster application.
    HandOver,
}

/// Decides which emergency messages reach the viewer, and when.
///
/// - An update of an unknown message is a new one, and a cancel of one does nothing.
/// - A cancel ends only the message that it names, and no update of that (§7.6.3).
/// - A message ends only its own issuer's, and one that is not public no public one.
/// - A message that changes under the same id is an update of itself. Two in one table are both
///   presented, the second as a [further part](Aea::part_id).
/// - A message lasts until it expires or is ended, even if the station stops sending it.
/// - One that takes effect later is held until then.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Receiver {
    settings: Settings,
    threads: Threads<Aea<'static>>,
    ledger: Ledger,
    waiting: Waiting,
    /// The latest table of each group, for an application.
    tables: Vec<(u8, Aeat<'static>)>,
    screen: Screen,
    monitor: Monitor,
    is_standby: bool,
    #[cfg_attr(feature = "serde", serde(skip))]
    is_subscribed: bool,
    #[cfg_attr(feature = "serde", serde(skip))]
    scratch: Scratch,
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}

impl Receiver {
    const MOST_GROUPS: usize = 8;

    /// A receiver that is switched on, with nothing live.
    pub fn new(settings: Settings) -> Self {
        Self {
            threads: Threads::new(settings.capacity),
            ledger: Ledger::new(settings.capacity),
            settings,
            waiting: Waiting::default(),
            tables: Vec::new(),
            screen: Screen::default(),
            monitor: Monitor::new(),
            is_standby: false,
            is_subscribed: false,
            scratch: Scratch::default(),
        }
    }

    /// The settings.
    pub const fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings. What they now let through is presented when it is next received. The
    /// capacity stays as it was.
    pub fn set_settings(&mut self, settings: Settings) {
        self.settings = Settings { capacity: self.settings.capacity, ..settings };
        self.threads.rerank(|live| self.settings.rank(live.alert()));
        self.scratch.forget_versions();
    }

    /// Completes a receiver that was read from version 1 of the saved state.
    #[doc(hidden)]
    pub fn upgrade(&mut self) {
        self.threads.describe(|aea, message| message.set_restricted(is_restricted(aea)));
        self.threads.rerank(|live| self.settings.rank(live.alert()));
    }

    /// Goes into standby or out of it. Going in dismisses the wake-up that is under way.
    pub const fn set_standby(&mut self, is_standby: bool) {
        if is_standby && !self.is_standby {
            self.monitor.dismiss();
        }
        self.is_standby = is_standby;
    }

    /// Takes in the wake-up field of a bootstrap.
    pub const fn receive_wake_up(&mut self, field: Field) -> wake_up::Action {
        self.monitor.push(field)
    }

    /// Whether the tuner must stay on in standby. It need not once a new wake-up message has
    /// proved to be for others, unless stations share the channel.
    pub const fn wake_up_action(&self) -> wake_up::Action {
        self.monitor.action()
    }

    /// Says whether a broadcaster application has subscribed to alerts. While one has, it presents
    /// them, and [`Event::HandOver`] takes the place of `Present` and `Update`.
    pub const fn set_subscribed(&mut self, is_subscribed: bool) {
        self.is_subscribed = is_subscribed;
    }

    /// Takes in a group's table, from the air or from broadband.
    pub fn receive(&mut self, group_id: u8, aeat: &Aeat<'_>, now: Timestamp) -> Vec<Event> {
        let mut events = self.advance(now);
        // What another message of the table ends comes last, so that it does not flash up.
        let named: HashSet<_> =
            aeat.messages.iter().filter_map(|aea| aea.ref_id.as_ref()).collect();
        let mut messages = told_apart(&aeat.messages);
        messages.sort_by_key(|aea| named.contains(&aea.id));
        let mut is_for_others = false;
        for aea in &messages {
            let is_new = self.take_in(aea, now, &mut events);
            is_for_others |= is_new && aea.wakeup;
        }
        let open_ended = messages.iter().filter(|aea| aea.expires().is_none());
        let keys = open_ended.map(|aea| self.ledger.key_of(&aea.id, &aea.issuer));
        let live: Vec<_> = keys.filter(|&key| self.get(key).is_some()).collect();
        self.scratch.set_open_ended(group_id, live);
        if is_for_others && self.is_standby && !self.scratch.is_shared_channel {
            self.monitor.dismiss();
        }

        let is_changed =
            !self.tables.iter().any(|(group, held)| *group == group_id && held == aeat);
        let is_unwanted = self.is_standby
            && aeat.messages.iter().all(|aea| self.ledger.fate(aea) == Some(Fate::Filtered));
        if is_changed && !is_unwanted {
            self.tables.retain(|it| it.0 != group_id);
            self.tables.truncate(Self::MOST_GROUPS - 1);
            self.tables.insert(0, (group_id, aeat.clone().into_owned()));
            events.extend((self.is_subscribed && !self.is_standby).then_some(Event::HandOver));
        }
        events
    }

    /// Takes in a watermark's message. It is the short form of a table's, so it never takes the
    /// place of one that has come in full.
    pub fn receive_watermark(&mut self, message: &AeaMessage<'_>, now: Timestamp) -> Vec<Event> {
        let (mut events, aea) =
            (self.advance(now), Aea::from_watermark(message, AeaMessage::TAI_OFFSET));
        if self.ledger.is_full(&aea, now) || self.waiting.get(&aea.id, &aea.issuer).is_some() {
            events.push(Event::Suppress(Suppression::Duplicate));
        } else if aea.aea_type != AeaType::Cancel && now < effective(&aea) {
            // It is repeated until then, so it need not be held.
            events.push(Event::Suppress(Suppression::NotYet));
        } else {
            self.take_in(&aea, now, &mut events);
            self.ledger.set_full_until(&aea, None);
        }
        events
    }

    /// Withdraws the messages that have expired by `now`, and presents those that take effect.
    #[inline]
    pub fn advance(&mut self, now: Timestamp) -> Vec<Event> {
        let mut events = Vec::new();
        if self.next_deadline().is_some_and(|deadline| deadline <= now) {
            self.translate(|threads| threads.advance(now), &mut events);
            for aea in &self.waiting.take_due(now) {
                self.take_in(aea, now, &mut events);
            }
        }
        events
    }

    /// When [`advance`](Self::advance) will next have something to do.
    #[inline]
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.waiting.next_deadline().into_iter().chain(self.threads.next_deadline()).min()
    }

    /// The live messages, dismissed or not, by priority and then the latest first.
    pub fn live(&self) -> impl ExactSizeIterator<Item = &Live<Aea<'static>>> + Clone {
        self.threads.live()
    }

    /// The live message with that key.
    pub fn get(&self, key: Key) -> Option<&Live<Aea<'static>>> {
        self.threads.get(key)
    }

    /// Marks a message as put away by the viewer. Returns false if it is not live.
    pub fn dismiss(&mut self, key: Key) -> bool {
        self.threads.set_dismissed(key, true)
    }

    /// Brings a dismissed message back. Returns false if it is not live.
    pub fn recall(&mut self, key: Key) -> bool {
        self.threads.set_dismissed(key, false)
    }

    /// Until when nothing is to be drawn over that service, alerts included.
    pub fn clear_until(&self, bsid: u16, service_id: u16, now: Timestamp) -> Option<Timestamp> {
        self.screen.clear_until(bsid, service_id, now)
    }

    /// Returns whether the message is new to this receiver.
    fn take_in(&mut self, aea: &Aea<'_>, now: Timestamp, events: &mut Vec<Event>) -> bool {
        let aea = &*self.kept_apart(aea);
        let verdict = self.settings.verdict(aea);
        let expires = aea.expires().unwrap_or_else(|| after(now, self.settings.default_lifetime));
        self.waiting.remove(aea);
        if verdict.is_ok()
            && aea.aea_type != AeaType::Cancel
            && now < effective(aea)
            && aea.expires().is_none_or(|end| effective(aea) < end)
        {
            events.push(Event::Suppress(self.waiting.hold(aea, self.settings.capacity)));
            return false;
        }

        let entry = self.ledger.enter(aea, |key| self.threads.is_named(key));
        self.ledger.set_full_until(aea, Some(expires));
        let mut references = self.references(aea);
        references.extend(entry.earlier);
        let action = match aea.aea_type {
            AeaType::Cancel => Action::Cancel,
            _ if references.is_empty() => Action::Alert,
            _ => Action::Update,
        };
        let priority = self.settings.rank(aea);
        let content = verdict.map(|()| Content {
            alert: aea.clone().into_owned(),
            priority,
            expires,
            parts: 0,
        });
        let mut message = Message::new(entry.key, action, !aea.is_test(), references);
        message.set_restricted(is_restricted(aea));
        let was_live = self.get(entry.key).is_some();
        let may_wake = self.is_standby && self.settings.wakes_for(aea);
        let first_event = events.len();
        self.translate(|threads| threads.receive(message, content, now), events);

        if !was_live && self.get(entry.key).is_some() {
            self.ledger
                .set_fate(aea, if self.is_subscribed { Fate::Passed } else { Fate::Presented });
            if may_wake {
                self.is_standby = false;
                events.insert(first_event, Event::Wake(entry.key));
            }
        } else if !was_live && verdict.is_err() && action != Action::Cancel {
            self.ledger.set_fate(aea, Fate::Filtered);
        }
        entry.is_new
    }

    /// A test or a restricted message under the id of a live, public warning gets an id of its own,
    /// so that the station's next update or cancel still finds the warning.
    fn kept_apart<'s, 'a>(&self, aea: &'s Aea<'a>) -> Cow<'s, Aea<'a>> {
        let is_public_warning = |aea: &Aea<'_>| !aea.is_test() && !is_restricted(aea);
        let holder = || self.get(self.ledger.key_of(&aea.id, &aea.issuer));
        if is_public_warning(aea) || !holder().is_some_and(|live| is_public_warning(live.alert())) {
            return Cow::Borrowed(aea);
        }
        Cow::Owned(Aea { id: format!("{}.apart", aea.id).into(), ..aea.clone() })
    }

    /// The keys of the messages that `aea` ends.
    fn references(&self, aea: &Aea<'_>) -> Vec<Key> {
        let named =
            aea.ref_id.as_deref().filter(|id| *id != aea.id && aea.aea_type != AeaType::Alert);
        // A message that is still waiting has not ended the one that it names, so this one must.
        let thread = self.waiting.thread(named, &aea.issuer).filter(|id| *id != aea.id);
        let with_parts = |id| {
            let parts = self.ledger.further_parts(id, &aea.issuer);
            parts.chain([self.ledger.key_of(id, &aea.issuer)])
        };
        thread.flat_map(with_parts).collect()
    }

    fn translate(
        &mut self,
        step: impl FnOnce(&mut Threads<Aea<'static>>) -> Vec<thread::Event>,
        events: &mut Vec<Event>,
    ) {
        events.extend(step(&mut self.threads).into_iter().filter_map(|event| match event {
            thread::Event::Withdraw(key, reason) => Some(Event::Withdraw(key, reason)),
            thread::Event::Suppress(reason) => Some(Event::Suppress(reason)),
            thread::Event::Update { replaces, .. } if self.is_subscribed => {
                Some(Event::Withdraw(replaces, Withdrawal::Replaced))
            }
            thread::Event::Update { key, replaces } => Some(Event::Update { key, replaces }),
            thread::Event::Present(key) if !self.is_subscribed => Some(Event::Present(key)),
            _ => None,
        }));
    }
}

/// A cancel is never shown, so it need not prove that it is public.
fn is_restricted(aea: &Aea<'_>) -> bool {
    match aea.audience {
        Audience::Unrecognized(_) => aea.aea_type != AeaType::Cancel,
        _ => aea.audience != Audience::Public,
    }
}

/// A table must not have two messages under one id. If it does, they would replace each other on
/// every repeat, so each further one gets an id of its own.
fn told_apart<'s, 'a>(messages: &'s [Aea<'a>]) -> Vec<Cow<'s, Aea<'a>>> {
    let (mut counts, mut seen) = (HashMap::new(), HashMap::new());
    let rename = |aea: &'s Aea<'a>| {
        if messages.len() == 1 || aea.id.is_empty() {
            return Cow::Borrowed(aea);
        }
        let name = (&aea.id, &aea.issuer);
        let next_number = || *counts.entry(name).and_modify(|count| *count += 1).or_insert(1);
        match *seen.entry((name, ledger::content(aea))).or_insert_with(next_number) {
            1 => Cow::Borrowed(aea),
            number => Cow::Owned(Aea { id: Aea::part_id(&aea.id, number).into(), ..aea.clone() }),
        }
    };
    messages.iter().map(rename).collect()
}
