mod key;
mod narrowing;
mod priority;
mod waiting;

use alertwire_base::geo::Whereabouts;
use alertwire_base::internal::after;
use alertwire_base::thread::{Action, Content, Event, Key, Live, Message, Threads};
use alertwire_base::{SignedDuration, Suppression, Timestamp, Withdrawal};
use alertwire_xml::DateTime;

use self::narrowing::LocalCancel;
use self::waiting::{Held, Waiting};
use crate::{Alert, Group, MsgType, Reading, Status};

/// What a [`Tracker`] takes in, and for how long.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Where the receiver is. An alert ranks and lasts by the groups that [apply](Reading::applying) there.
    pub place: Whereabouts,
    /// How many alerts can be live. Past that the least important goes. 64.
    pub capacity: usize,
    /// How long an alert without `expires` lasts from when it was last heard. 5 minutes.
    pub default_lifetime: SignedDuration,
    /// Whether to present messages of status Test and Exercise. The caller must then show them as
    /// such. Public tests of status Actual are always presented; see [`Alert::is_test`]. False.
    pub tests: bool,
    /// Whether to present Restricted and Private messages, as a control room would. False.
    pub non_public: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            place: Whereabouts::default(),
            capacity: 64,
            default_lifetime: SignedDuration::from_mins(5),
            tests: false,
            non_public: false,
        }
    }
}

/// Follows threads of alerts, updates and cancellations, as A/153 Part 10 §8.1 advises.
///
/// - An update to an unknown alert is a new alert, and a cancellation of one does nothing. Both
///   are remembered, so that the alert is not presented if it comes late.
/// - A message ends only its own sender's. A test never ends an actual alert, nor a restricted
///   message a public one.
/// - A changed copy is an update, and so is a later message under the same identifier.
/// - What takes effect later is held, and ends nothing until then.
/// - A dismissed alert stays live and can be recalled. Its update is presented anew.
///
/// ```
/// use alertwire_cap::{Document, Event, Tracker, Withdrawal};
///
/// # let xml = b"<alert><identifier>sample-1</identifier><status>Actual</status><scope>Public</scope><info/></alert>";
/// let alert = Document::parse(xml)?.into_alert();
/// let mut tracker = Tracker::default();
/// assert_eq!(tracker.receive(&alert, "2031-03-04T12:00:00Z".parse()?), [Event::Present(alert.key())]);
///
/// // With no expiry time, it lasts five minutes.
/// let deadline = tracker.next_deadline().unwrap();
/// assert_eq!(deadline.to_string(), "2031-03-04T12:05:00Z");
/// assert_eq!(tracker.advance(deadline), [Event::Withdraw(alert.key(), Withdrawal::Expired)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tracker {
    settings: Settings,
    threads: Threads<Alert<'static>>,
    #[cfg_attr(feature = "serde", serde(default))]
    waiting: Waiting,
    #[cfg_attr(feature = "serde", serde(default))]
    local_cancels: Vec<LocalCancel>,
}

/// What the caller says of one message.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Terms {
    verdict: Result<(), Suppression>,
    lifetime: SignedDuration,
}

/// How an alert ranks and lasts at the receiver's place.
struct Standing {
    priority: u32,
    expires: Timestamp,
    /// A bit for each block that applies.
    parts: u64,
}

impl Tracker {
    /// A tracker with nothing live.
    pub fn new(settings: Settings) -> Self {
        let threads = Threads::new(settings.capacity);
        Self { settings, threads, waiting: Waiting::default(), local_cancels: Vec::new() }
    }

    /// The settings.
    pub const fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings for the messages to come. The capacity stays as it was. A live alert
    /// with a block for the new place lasts at least as long as that block, and one that has
    /// expired elsewhere is presented for it when next heard.
    pub fn set_settings(&mut self, settings: Settings) {
        self.settings = Settings { capacity: self.settings.capacity, ..settings };
        let place = &self.settings.place;
        self.threads
            .rerank(|live| live.alert().priority_at(live.alert().reading().groups(), place));
        for key in Vec::from_iter(self.live().map(Live::key)) {
            let Some(reading) = self.reading(key) else { continue };
            let groups = reading.groups().iter();
            let here: Vec<_> =
                groups.filter(|it| it.covers_place(place).should_present()).collect();
            // A block that starts later is taken up when it does.
            let started = here.iter().filter(|group| !self.is_waiting_for(key, group));
            let expires =
                started.filter_map(|group| group.expires()).map(DateTime::timestamp).max();
            let parts = parts(&here);
            self.threads.raise(key, expires.unwrap_or(Timestamp::MIN), parts);
        }
    }

    /// Takes in a message that arrived at `now`.
    pub fn receive(&mut self, alert: &Alert<'_>, now: Timestamp) -> Vec<Event> {
        self.receive_filtered(alert, Ok(()), now)
    }

    /// Like [`receive`](Self::receive), with the verdict of the caller's own filter. A message that
    /// is filtered out still ends those that it references, as when a storm moves on.
    pub fn receive_filtered(
        &mut self,
        alert: &Alert<'_>,
        verdict: Result<(), Suppression>,
        now: Timestamp,
    ) -> Vec<Event> {
        self.receive_on(alert, Terms { verdict, lifetime: self.settings.default_lifetime }, now)
    }

    /// Like [`receive`](Self::receive), with a `lifetime` in the place of the default one.
    pub fn receive_for(
        &mut self,
        alert: &Alert<'_>,
        lifetime: SignedDuration,
        now: Timestamp,
    ) -> Vec<Event> {
        self.receive_on(alert, Terms { verdict: Ok(()), lifetime }, now)
    }

    /// Says that an alert is still being sent, without reading it again. If it has no expiry, it
    /// then lasts for `lifetime` more. Returns false if it is not live.
    #[doc(hidden)]
    pub fn renew(&mut self, key: Key, lifetime: SignedDuration, now: Timestamp) -> bool {
        let standing =
            |reading: Reading<'_>| self.standing(&reading, after(now, lifetime), now).ok();
        if let Some(standing) = self.reading(key).and_then(standing) {
            self.threads.raise(key, standing.expires, standing.parts);
        }
        self.get(key).is_some()
    }

    /// Withdraws the alerts that have expired by `now`, and presents those that take effect.
    pub fn advance(&mut self, now: Timestamp) -> Vec<Event> {
        let mut events = self.threads.advance(now);
        let mut due = self.waiting.take_if(|held| held.due <= now);
        due.sort_by_key(|held| held.due);
        for held in due {
            let taken_in = self.take_in(&held.alert, held.message, held.terms, now).into_iter();
            events
                .extend(taken_in.filter(|event| *event != Event::Suppress(Suppression::Duplicate)));
        }
        events
    }

    /// When [`advance`](Self::advance) will next have something to do.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.threads.next_deadline().into_iter().chain(self.waiting.next_deadline()).min()
    }

    /// Whether the alert with that key is live, or is held until it takes effect.
    pub fn holds(&self, key: Key) -> bool {
        self.get(key).is_some() || self.waiting.get(key).is_some()
    }

    /// Like [`retain`](Self::retain), by key, and for the alerts that are held too.
    pub fn retain_keys(&mut self, now: Timestamp, still_sent: impl Fn(Key) -> bool) -> Vec<Event> {
        self.waiting.take_if(|held| !still_sent(held.message.key()));
        self.threads.retain(now, |live| still_sent(live.key()))
    }

    /// Completes a tracker that was read from version 1 of the receiver's state.
    #[doc(hidden)]
    pub fn upgrade(&mut self) {
        self.threads.describe(Alert::describe);
    }

    /// Withdraws the alerts that `still_sent` denies: those that a newly acquired signal does not
    /// list, or all of them on an empty table.
    pub fn retain(
        &mut self,
        now: Timestamp,
        still_sent: impl FnMut(&Live<Alert<'static>>) -> bool,
    ) -> Vec<Event> {
        self.threads.retain(now, still_sent)
    }

    /// The live alerts, dismissed or not, by [`Alert::priority`] and then the latest first.
    pub fn live(&self) -> impl ExactSizeIterator<Item = &Live<Alert<'static>>> + Clone {
        self.threads.live()
    }

    /// The live alert with that key.
    pub fn get(&self, key: Key) -> Option<&Live<Alert<'static>>> {
        self.threads.get(key)
    }

    /// Marks an alert as put away by the user. Returns false if it is not live.
    pub fn dismiss(&mut self, key: Key) -> bool {
        self.threads.set_dismissed(key, true)
    }

    /// Brings a dismissed alert back. Returns false if it is not live.
    pub fn recall(&mut self, key: Key) -> bool {
        self.threads.set_dismissed(key, false)
    }

    fn action(&self, alert: &Alert<'_>) -> Result<Action, Suppression> {
        match alert.status {
            Status::Actual => {}
            Status::Test | Status::Exercise if self.settings.tests => {}
            _ => return Err(Suppression::NotActual),
        }
        match alert.msg_type {
            MsgType::Cancel => Ok(Action::Cancel),
            _ if !alert.is_public() && !self.settings.non_public => Err(Suppression::NotPublic),
            MsgType::Ack | MsgType::Error => Err(Suppression::NothingToShow),
            _ if alert.infos.is_empty() => Err(Suppression::NothingToShow),
            MsgType::Update => Ok(Action::Update),
            MsgType::Alert | MsgType::Unrecognized(_) => Ok(Action::Alert),
        }
    }

    fn receive_on(&mut self, alert: &Alert<'_>, terms: Terms, now: Timestamp) -> Vec<Event> {
        let mut events = self.advance(now);
        match self.action(alert) {
            Ok(Action::Cancel) => events.extend(self.cancel(alert, now)),
            Ok(action) => events.extend(self.take_in(alert, alert.message(action), terms, now)),
            Err(reason) => events.push(Event::Suppress(reason)),
        }
        events
    }

    fn cancel(&mut self, cancel: &Alert<'_>, now: Timestamp) -> Vec<Event> {
        let mut message = cancel.message(Action::Cancel);
        if let Some(local) = LocalCancel::of(cancel) {
            message.set_local(true);
            self.keep_local_cancel(local);
        }
        let held_before = self.waiting.iter().count();
        let mut events = self.follow(message, Err(Suppression::UnknownReference), now);
        if events.len() > 1 || self.waiting.iter().count() < held_before {
            events.retain(|event| *event != Event::Suppress(Suppression::UnknownReference));
        }
        // It may have ended an alert by way of an update that was held.
        for event in &mut events {
            if let Event::Withdraw(_, reason @ Withdrawal::Replaced) = event {
                *reason = Withdrawal::Cancelled;
            }
        }
        events
    }

    fn take_in(
        &mut self,
        alert: &Alert<'_>,
        mut message: Message,
        terms: Terms,
        now: Timestamp,
    ) -> Vec<Event> {
        self.threads.link(&mut message);
        let (key, whole) = (message.key(), alert.reading());
        let is_superseded = self.threads.is_superseded(&message);
        let held = whole.next_start(now).filter(|_| !is_superseded).map(|due| Held {
            alert: alert.clone().into_owned(),
            message: message.clone(),
            terms,
            due,
            priority: alert.priority_at(whole.groups(), &self.settings.place),
            is_wholly_pending: whole.is_pending(now),
        });
        let held = match held {
            Some(held) if held.is_wholly_pending => {
                return vec![Event::Suppress(self.waiting.hold(held, self.settings.capacity))];
            }
            partly_pending => partly_pending,
        };

        let reading = self.read_without(alert, &self.threads.narrowing(&message));
        let standing = self.standing(&reading, after(now, terms.lifetime), now);
        let content = terms.verdict.and(standing).map(|Standing { priority, expires, parts }| {
            Content { alert: alert.clone().into_owned(), priority, expires, parts }
        });
        let said = message.content();
        let events = self.follow(message, content, now);
        // A stale copy must not disturb what waits of the present one.
        if self.threads.message(key).is_some_and(|known| known.content() == said) {
            self.waiting.take_if(|earlier| earlier.message.key() == key);
            held.map(|held| self.waiting.hold(held, self.settings.capacity));
        }
        events
    }

    /// Gives a message to the threads, and acts on what it does to held and narrowed alerts.
    fn follow(
        &mut self,
        message: Message,
        content: Result<Content<Alert<'static>>, Suppression>,
        now: Timestamp,
    ) -> Vec<Event> {
        let before = self.narrowing();
        let mut events = self.threads.receive(message, content, now);
        // An update that will never take effect still ends what it names.
        while let ended @ [_, ..] = &self.take_superseded()[..] {
            for held in ended {
                let all = self.threads.receive(held.message.clone(), Err(Suppression::NotYet), now);
                events.extend(all.into_iter().filter(|event| matches!(event, Event::Withdraw(..))));
            }
        }
        events.extend(self.settle_narrowing(before, now));
        events
    }

    fn take_superseded(&mut self) -> Vec<Held> {
        self.waiting.take_if(|held| {
            let mut message = held.message.clone();
            self.threads.link(&mut message);
            self.threads.is_superseded(&message)
        })
    }

    fn is_waiting_for(&self, key: Key, group: &Group<'_>) -> bool {
        self.waiting.get(key).zip(group.starts()).is_some_and(|(held, start)| start >= held.due)
    }

    /// An alert lasts as long as any of the groups that apply, and one with no expiry until `open_end`.
    fn standing(
        &self,
        reading: &Reading<'_>,
        open_end: Timestamp,
        now: Timestamp,
    ) -> Result<Standing, Suppression> {
        let place = &self.settings.place;
        let groups = reading.applying(place, now);
        let ends = groups.iter().map(|group| group.expires().map_or(open_end, DateTime::timestamp));
        if let Some(expires) = ends.max() {
            let priority = reading.alert().priority_at(groups.iter().copied(), place);
            return Ok(Standing { priority, expires, parts: parts(&groups) });
        }
        let here = reading.groups().iter().filter(|it| it.covers_place(place).should_present());
        Err(match here.map(|group| group.is_pending(now)).max() {
            Some(true) => Suppression::NotYet,
            Some(false) => Suppression::Expired,
            None if reading.groups().is_empty() => Suppression::Superseded,
            None => Suppression::OutsideArea,
        })
    }
}

fn parts(groups: &[&Group<'_>]) -> u64 {
    let indices = groups.iter().flat_map(|group| group.indices());
    indices.fold(0, |parts, index| parts | 1 << (index % 64))
}

impl Default for Tracker {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}
