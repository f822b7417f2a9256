use alertwire_base::thread::{Action, Content, Event, Key, Live, Message, Threads};
use alertwire_base::{Fingerprint, SignedDuration, Suppression, Timestamp, after};
use alertwire_xml::DateTime;

use crate::{Alert, Certainty, Info, MsgType, Scope, Severity, Status, Urgency};

/// What a [`Tracker`] takes in, and for how long.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct TrackerSettings {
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

impl Default for TrackerSettings {
    fn default() -> Self {
        Self {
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
    settings: TrackerSettings,
    threads: Threads<Alert<'static>>,
}

impl Tracker {
    /// A tracker with nothing live.
    pub fn new(settings: TrackerSettings) -> Self {
        Self { threads: Threads::new(settings.capacity), settings }
    }

    /// Changes the settings for the messages to come. The capacity stays as it was.
    pub fn set_settings(&mut self, settings: TrackerSettings) {
        self.settings = TrackerSettings { capacity: self.settings.capacity, ..settings };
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
        let references = alert.references.iter().map(|earlier| {
            let sender = if earlier.sender.is_empty() { &alert.sender } else { &earlier.sender };
            key(sender, &earlier.identifier, earlier.sent)
        });
        let message = Message::new(
            alert.key(),
            action,
            alert.status == Status::Actual && !alert.is_test(),
            references,
        );
        let content = verdict.map(|()| Content {
            alert: alert.clone().into_owned(),
            priority: alert.priority(),
            expires: self.expiry(alert, now),
        });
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
    pub fn live(&self) -> &[Live<Alert<'static>>] {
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

    /// An alert lasts as long as any of its blocks.
    fn expiry(&self, alert: &Alert<'_>, now: Timestamp) -> Timestamp {
        let default = after(now, self.settings.default_lifetime);
        let expiries =
            alert.infos.iter().map(|info| info.expires.map_or(default, DateTime::timestamp));
        expiries.max().unwrap_or(default)
    }
}

impl Default for Tracker {
    fn default() -> Self {
        Self::new(TrackerSettings::default())
    }
}

impl Alert<'_> {
    /// What tells this message from others: its sender, identifier and time.
    pub fn key(&self) -> Key {
        if self.identifier.is_empty() {
            // Without an identifier, only the content can tell two warnings apart.
            let texts = self.infos.iter().flat_map(|info| {
                let areas = info.areas.iter().map(|area| &area.area_desc);
                [&info.event]
                    .into_iter()
                    .chain(&info.headline)
                    .chain(&info.description)
                    .chain(areas)
            });
            let content = texts.fold(Fingerprint::of(&*self.sender), |sum, text| sum.and(&**text));
            return Key::new(content, self.sent.map(DateTime::timestamp));
        }
        key(&self.sender, &self.identifier, self.sent)
    }

    /// A rank for ordering, higher first: actual before test, National before the rest, then by
    /// the severity, urgency and certainty of the gravest block. Only the order has a meaning.
    pub fn priority(&self) -> u32 {
        u32::from(self.status == Status::Actual && !self.is_test()) << 16
            | self.gravest_info().map_or(0, gravity)
    }

    /// The block that gives it its [`priority`](Self::priority): the first of the gravest.
    pub fn gravest_info(&self) -> Option<&Info<'_>> {
        self.infos.iter().rev().max_by_key(|info| gravity(info))
    }
}

fn key(sender: &str, identifier: &str, sent: Option<DateTime>) -> Key {
    Key::new(Fingerprint::of(sender).and(identifier), sent.map(DateTime::timestamp))
}

/// What is unknown ranks in the middle: it may be grave.
fn gravity(info: &Info<'_>) -> u32 {
    let class = u32::from(info.ipaws().is_national());
    let severity = match info.severity {
        Severity::Extreme => 4,
        Severity::Severe => 3,
        Severity::Moderate => 2,
        Severity::Minor => 0,
        _ => 1,
    };
    let urgency = match info.urgency {
        Urgency::Immediate => 4,
        Urgency::Expected => 3,
        Urgency::Future => 1,
        Urgency::Past => 0,
        _ => 2,
    };
    let certainty = match info.certainty {
        Certainty::Observed => 4,
        Certainty::Likely => 3,
        Certainty::Possible => 2,
        Certainty::Unlikely => 0,
        _ => 1,
    };
    class << 12 | severity << 8 | urgency << 4 | certainty
}
