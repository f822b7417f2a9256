mod key;
mod priority;

use alertwire_base::geo::Whereabouts;
use alertwire_base::internal::after;
use alertwire_base::thread::{Action, Content, Event, Key, Live, Message, Threads};
use alertwire_base::{SignedDuration, Suppression, Timestamp};
use alertwire_xml::DateTime;

use crate::{Alert, Info, MsgType, Scope, Status};

/// What a [`Tracker`] takes in, and for how long.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Settings {
    /// Where the receiver is. An alert ranks and lasts by the blocks that [apply](crate::Info::applies) there.
    pub place: Whereabouts,
    /// How many alerts can be live. Past that the least important goes. 64.
    pub capacity: usize,
    /// How long an alert without `expires` lasts from its arrival. 5 minutes.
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
/// - A test never updates or cancels an actual alert.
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
}

impl Tracker {
    /// A tracker with nothing live.
    pub fn new(settings: Settings) -> Self {
        Self { threads: Threads::new(settings.capacity), settings }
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
        let needs = |live: &Live<Alert<'_>>| {
            let (infos, parts) = self.blocks(live.alert(), Timestamp::MIN);
            let expires = infos.iter().filter_map(|info| info.expires).max();
            let expires = expires.map_or(Timestamp::MIN, DateTime::timestamp);
            (live.key(), live.alert().priority_by(infos), expires, parts)
        };
        for (key, priority, expires, parts) in Vec::from_iter(self.threads.live().map(needs)) {
            self.threads.raise(key, priority, expires, parts);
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
        let action = match self.action(alert) {
            Ok(action) => action,
            Err(reason) => {
                return self.advance(now).into_iter().chain([Event::Suppress(reason)]).collect();
            }
        };
        let message = Message::new(alert.key(), action, alert.is_real(), alert.reference_keys());
        let content = verdict.and_then(|()| self.content(alert, now));
        self.threads.receive(message, content, now)
    }

    /// Withdraws the alerts that have expired by `now`.
    pub fn advance(&mut self, now: Timestamp) -> Vec<Event> {
        self.threads.advance(now)
    }

    /// When [`advance`](Self::advance) will next have something to do.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.threads.next_deadline()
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
            // A cancellation is never shown, so its scope hides nothing.
            MsgType::Cancel => Ok(Action::Cancel),
            _ if alert.scope != Scope::Public && !self.settings.non_public => {
                Err(Suppression::NotPublic)
            }
            MsgType::Ack | MsgType::Error => Err(Suppression::NothingToShow),
            _ if alert.infos.is_empty() => Err(Suppression::NothingToShow),
            MsgType::Update => Ok(Action::Update),
            MsgType::Alert | MsgType::Unrecognized(_) => Ok(Action::Alert),
        }
    }

    /// The blocks that apply, and a bit for each.
    fn blocks<'s, 'a>(&self, alert: &'s Alert<'a>, now: Timestamp) -> (Vec<&'s Info<'a>>, u64) {
        let applying =
            alert.infos.iter().enumerate().filter(|it| it.1.applies(&self.settings.place, now));
        let mut parts = 0;
        let infos = applying.inspect(|it| parts |= 1 << (it.0 % 64)).map(|it| it.1).collect();
        (infos, parts)
    }

    /// An alert lasts as long as any of the blocks that apply.
    fn content(
        &self,
        alert: &Alert<'_>,
        now: Timestamp,
    ) -> Result<Content<Alert<'static>>, Suppression> {
        let place = &self.settings.place;
        let (infos, parts) = self.blocks(alert, now);
        let default = after(now, self.settings.default_lifetime);
        match infos.iter().map(|info| info.expires.map_or(default, DateTime::timestamp)).max() {
            Some(expires) => {
                let priority = alert.priority_by(infos);
                Ok(Content { alert: alert.clone().into_owned(), priority, expires, parts })
            }
            None if alert.covers_place(place).should_present() => Err(Suppression::Expired),
            None => Err(Suppression::OutsideArea),
        }
    }
}

impl Default for Tracker {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}
