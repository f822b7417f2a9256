//! What a handset does with the messages that it receives: ATIS-0700013 and 47 CFR 10.500.

mod admission;
mod alert;
#[cfg(all(feature = "alloc", feature = "serde"))]
mod boxed;
mod seen;
mod settings;
mod signal;

use alertwire_base::geo::{Coverage, Point};
use alertwire_base::{Error, SignedDuration, Suppression, Timestamp};
use heapless::Vec;

use self::admission::Arrival;
pub use self::alert::Alert;
use self::alert::State;
use self::seen::{Seen, Sighting};
pub use self::settings::Settings;
pub use self::signal::{CADENCE, Pulse, Signal, TONES_HZ};
use crate::cdma::{self, ServiceCategory};
use crate::etws::{Primary, WarningType};
use crate::proposal::{Mode, QUIET_PERIOD};
use crate::{Cell, Dcs, Header, Message, MessageBuf, Trigger};

/// How long an alert stays accessible (47 CFR 10.500).
pub const HISTORY: SignedDuration = SignedDuration::from_hours(24);

/// What became of a message. Call [`Handset::poll`] after each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// `poll` will present it.
    Present,
    /// Find the position and call [`Handset::set_position`]. With none by this time, `poll` will
    /// present it.
    Locate(Timestamp),
    /// It waits until the user comes back. Show only that something is waiting.
    Defer,
    /// It is not presented.
    Suppress(Suppression),
}

/// What a handset is to do now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Present this alert. It must not cut off a call or a data session.
    Present(&'a Alert),
    /// An alert that was waiting is not to be presented after all.
    Suppress(&'a Alert, Suppression),
}

/// A handset's state: its settings, `N` alerts of about 2.4 KiB each, and its duplicate list.
///
/// When it is full, an alert that is over or for another place gives way first, then one that has
/// been presented, then the least important, and a National alert only to another.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Handset<const N: usize> {
    settings: Settings,
    /// Oldest first.
    alerts: Vec<Alert, N>,
    seen: Seen,
    position: Option<Point>,
    is_quiet_time: bool,
    last_interaction: Option<Timestamp>,
    next_number: u32,
}

impl<const N: usize> Default for Handset<N> {
    fn default() -> Self {
        Self::new(Settings::DEFAULT)
    }
}

impl<const N: usize> Handset<N> {
    /// A handset with no alerts and no position.
    pub const fn new(settings: Settings) -> Self {
        Self {
            settings,
            alerts: Vec::new(),
            seen: Seen::new(),
            position: None,
            is_quiet_time: false,
            last_interaction: None,
            next_number: 0,
        }
    }

    /// The settings.
    pub const fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings for the messages to come.
    pub const fn set_settings(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// Takes in a message that was heard in `cell`, each time that it is broadcast. An incomplete
    /// one is presented, and then again when it is whole.
    pub fn receive(&mut self, message: &Message<'_>, cell: Cell, now: Timestamp) -> Decision {
        match message.trigger() {
            Some(Ok(trigger)) => self.retrigger(&trigger, now),
            Some(Err(_)) => Decision::Suppress(Suppression::NothingToShow),
            None => self.admit(
                Arrival { message, primary: None, expires: None, cell, has_editions: true },
                now,
            ),
        }
    }

    /// Takes in a CDMA alert, with its service category if that is known. Unlike the message that
    /// stands for it, this has its expiry time.
    pub fn receive_cdma(
        &mut self,
        alert: &cdma::Alert<'_>,
        category: Option<ServiceCategory>,
        cell: Cell,
        now: Timestamp,
    ) -> Result<Decision, Error> {
        let (message, expires) =
            (alert.to_message(category)?, alert.handling.and_then(|it| it.expires()));
        Ok(self.admit(
            Arrival {
                message: &message.as_message(),
                primary: None,
                expires,
                cell,
                has_editions: false,
            },
            now,
        ))
    }

    /// Takes in an ETWS primary notification. It is never a duplicate of its secondary one.
    pub fn receive_primary(
        &mut self,
        primary: &Primary<'_>,
        cell: Cell,
        now: Timestamp,
    ) -> Decision {
        let Primary { id, serial, warning, .. } = *primary;
        // A test is one if either its identifier or its type says so.
        let id = warning
            .warning_type
            .id()
            .filter(|_| warning.warning_type == WarningType::TEST)
            .unwrap_or(id);
        let message = MessageBuf::empty(Header { id, serial, dcs: Dcs::GSM7 });
        let message = &message.as_message();
        self.admit(
            Arrival { message, primary: Some(warning), expires: None, cell, has_editions: true },
            now,
        )
    }

    /// Sets the position, or clears one that is too old to trust.
    pub fn set_position(&mut self, position: Option<Point>, now: Timestamp) {
        self.position = position;
        self.settle(now, |alert| position.is_some() && matches!(alert.state, State::Locating(_)));
    }

    /// Under the 2019 proposal: sets whether it is the user's do-not-disturb hours.
    pub fn set_quiet_time(&mut self, is_quiet_time: bool, now: Timestamp) {
        if core::mem::replace(&mut self.is_quiet_time, is_quiet_time) && !is_quiet_time {
            self.release_deferred(now);
        }
    }

    /// Under the 2019 proposal: records that the user has just used the device.
    pub fn interact(&mut self, now: Timestamp) {
        self.last_interaction = Some(now);
        self.release_deferred(now);
    }

    /// The next thing to do. National alerts come first, and the rest in their order of arrival.
    pub fn poll(&mut self, now: Timestamp) -> Option<Event<'_>> {
        for index in 0..self.alerts.len() {
            if matches!(self.alerts[index].state, State::Locating(until) if until <= now) {
                self.alerts[index].state = self.due_or_deferred(&self.alerts[index], now);
            }
            if self.alerts[index].is_pending() && self.alerts[index].has_expired(now) {
                self.alerts[index].state = State::Dropping(Suppression::Expired);
            }
        }
        self.forget(now);
        let waiting = self
            .alerts
            .iter_mut()
            .filter(|alert| matches!(alert.state, State::Due | State::Dropping(_)));
        let alert = waiting.min_by_key(|alert| !alert.is_national())?;
        if let State::Dropping(reason) = alert.state {
            alert.state = State::Held(reason);
            return Some(Event::Suppress(alert, reason));
        }
        alert.state = State::Presented;
        let was_complete = alert.message().is_complete();
        self.seen.add(Sighting {
            identity: alert.identity,
            received: alert.received,
            was_complete,
            wording: alert.wording(),
            expires: alert.expires,
            was_crowded_out: false,
        });
        Some(Event::Present(alert))
    }

    /// When [`poll`](Self::poll) is next needed, if nothing else happens.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        let deadline = |alert: &Alert| match alert.state {
            State::Locating(until) => Some(until),
            State::Due | State::Dropping(_) => Some(alert.last_heard),
            _ => None,
        };
        self.alerts.iter().filter_map(deadline).min()
    }

    /// The alerts of the last 24 hours that the user can look at, oldest first. That includes
    /// deferred ones that went stale, and not those for other places.
    pub fn history(&self) -> impl Iterator<Item = &Alert> {
        let is_for_here = |alert: &&Alert| {
            !matches!(
                alert.state,
                State::Locating(_)
                    | State::Held(Suppression::OutsideArea)
                    | State::Dropping(Suppression::OutsideArea)
            )
        };
        self.alerts.iter().filter(is_for_here)
    }

    /// Deletes an alert from the history. It still counts as received. Returns false if it is not there.
    pub fn delete(&mut self, number: u32) -> bool {
        self.alerts
            .iter()
            .position(|alert| alert.number == number)
            .map(|index| self.alerts.remove(index))
            .is_some()
    }

    fn retrigger(&mut self, trigger: &Trigger<'_>, now: Timestamp) -> Decision {
        self.forget(now);
        let is_named = |alert: &Alert| {
            trigger.references().any(|it| it == (alert.identity.id, alert.identity.serial))
        };
        let group = self
            .alerts
            .iter()
            .find(|alert| trigger.shares_area() && is_named(alert))
            .map(Alert::number);
        self.alerts
            .iter_mut()
            .filter(|alert| is_named(alert))
            .for_each(|alert| alert.area_group = group);
        let mut outcome = Decision::Suppress(Suppression::NothingToShow);
        for index in 0..self.alerts.len() {
            if is_named(&self.alerts[index])
                && !self.alerts[index].is_replaced
                && self.alerts[index].state == State::Held(Suppression::OutsideArea)
            {
                self.alerts[index].state = self.judge(&self.alerts[index], now);
                self.alerts[index].last_heard = now;
                outcome = match (outcome, decision(&mut self.alerts[index])) {
                    (Decision::Locate(a), Decision::Locate(b)) => Decision::Locate(a.max(b)),
                    (Decision::Present, _)
                    | (Decision::Locate(_) | Decision::Defer, Decision::Suppress(_)) => outcome,
                    (_, other) => other,
                };
            }
        }
        outcome
    }

    fn settle(&mut self, now: Timestamp, is_open: impl Fn(&Alert) -> bool) {
        for index in 0..self.alerts.len() {
            if is_open(&self.alerts[index]) {
                self.alerts[index].state = self.judge(&self.alerts[index], now);
            }
        }
    }

    /// What an alert's area and the user's presence make of it.
    fn judge(&self, alert: &Alert, now: Timestamp) -> State {
        let Some(area) = alert.message().area().filter(|area| area.can_exclude()) else {
            return self.due_or_deferred(alert, now);
        };
        let Some(position) = self.position else {
            let wait = area.wait_time().map_or(self.settings.default_wait, |seconds| {
                SignedDuration::from_secs(seconds.into())
            });
            return match now.checked_add(wait) {
                Ok(until) if self.settings.can_locate && until > now => State::Locating(until),
                _ => self.due_or_deferred(alert, now),
            };
        };
        let group = self
            .alerts
            .iter()
            .filter(|other| other.area_group.is_some() && other.area_group == alert.area_group);
        let areas = group.filter_map(|other| other.message().area()).chain([area]);
        if Coverage::union(areas.map(|area| area.covers(position, self.settings.tolerance_km)))
            .should_present()
        {
            self.due_or_deferred(alert, now)
        } else {
            State::Dropping(Suppression::OutsideArea)
        }
    }

    fn due_or_deferred(&self, alert: &Alert, now: Timestamp) -> State {
        // During quiet hours, a user who has just picked up the device is awake all the same.
        const STILL_IN_USE: SignedDuration = SignedDuration::from_mins(1);
        let idle = self.last_interaction.map(|time| now.duration_since(time));
        let is_away = if self.is_quiet_time {
            idle.is_none_or(|idle| idle > STILL_IN_USE)
        } else {
            idle > Some(QUIET_PERIOD)
        };
        let may_wait = self.settings.mode(alert.identity.id, alert.identity.language)
            == Ok(Mode::DoNotDisturb);
        if may_wait && is_away { State::Deferred } else { State::Due }
    }

    fn release_deferred(&mut self, now: Timestamp) {
        for alert in self.alerts.iter_mut().filter(|alert| alert.state == State::Deferred) {
            let is_stale = now.duration_since(alert.last_heard) > QUIET_PERIOD;
            alert.state = if is_stale { State::Dropping(Suppression::Expired) } else { State::Due };
        }
    }

    fn forget(&mut self, now: Timestamp) {
        self.seen.forget_older_than(self.settings.duplicate_window, now);
        self.alerts.retain(|alert| {
            alert.state == State::Due
                || alert.expires > Some(now)
                || now.duration_since(alert.last_heard) < HISTORY
        });
    }
}

/// What to tell the caller now. A suppression that is told this way is not told again by `poll`.
fn decision(alert: &mut Alert) -> Decision {
    match alert.state {
        State::Due | State::Presented => Decision::Present,
        State::Locating(until) => Decision::Locate(until),
        State::Deferred => Decision::Defer,
        State::Dropping(reason) | State::Held(reason) => {
            alert.state = State::Held(reason);
            Decision::Suppress(reason)
        }
    }
}
