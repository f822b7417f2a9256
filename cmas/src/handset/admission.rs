//! Whether a message is news to a handset, what it replaces, and whose room it takes.

use alertwire_base::{SignedDuration, Suppression, Timestamp};

use super::alert::{Alert, Identity, State};
use super::seen::Wording;
use super::{Decision, Handset, Signal, decision};
use crate::etws::Warning;
use crate::{Cell, Header, Message};

/// An edition that comes this soon after its own update is late. Any later, and its number may be
/// in use again for another warning.
const OVERTAKING: SignedDuration = SignedDuration::from_mins(5);

#[derive(Clone, Copy)]
pub(super) struct Arrival<'a> {
    pub(super) message: &'a Message<'a>,
    pub(super) primary: Option<Warning>,
    pub(super) expires: Option<Timestamp>,
    pub(super) cell: Cell,
    /// False on CDMA, whose numbers say nothing of updates.
    pub(super) has_editions: bool,
}

impl Arrival<'_> {
    fn identity(&self) -> Identity {
        let Header { id, serial, .. } = self.message.header();
        let (language, place) = (self.message.language(), self.cell.within(serial));
        Identity { id, serial, language, place, is_primary: self.primary.is_some() }
    }

    fn wording(&self) -> Option<Wording> {
        Wording::of(self.message, self.expires)
    }

    /// Whether it completes or changes a copy that came under the same serial number.
    fn adds_to(&self, alert: &Alert) -> bool {
        self.message.is_complete() && !alert.message().is_complete()
            || Wording::changes(self.wording(), alert.wording())
    }
}

impl<const N: usize> Handset<N> {
    pub(super) fn admit(&mut self, arrival: Arrival<'_>, now: Timestamp) -> Decision {
        self.forget(now);
        self.vet(arrival, now)
            .and_then(|()| self.take_in(arrival, now))
            .unwrap_or_else(Decision::Suppress)
    }

    /// Refuses what is unwanted or known, and drops a held copy that is to be judged anew.
    fn vet(&mut self, arrival: Arrival<'_>, now: Timestamp) -> Result<(), Suppression> {
        let (message, identity) = (arrival.message, arrival.identity());
        self.settings.mode(identity.id, identity.language)?;
        let is_blank =
            !message.is_complete() && message.pages().all(|page| page.bytes().is_empty());
        if arrival.expires.is_some_and(|end| end <= now) {
            return Err(Suppression::Expired);
        } else if is_blank && arrival.primary.is_none() {
            return Err(Suppression::NothingToShow);
        }

        let has_room = !self.alerts.is_full() || self.alerts.iter().any(|held| !held.matters(now));
        let seen = self.seen.find(&identity, message.is_complete(), arrival.wording());
        if seen.is_some_and(|seen| !(seen.was_crowded_out && has_room)) {
            return Err(Suppression::Duplicate);
        }
        let is_unseen_copy = |alert: &Alert| alert.identity == identity && !alert.was_presented();
        if let Some(index) = self.alerts.iter().position(is_unseen_copy) {
            let copy = &mut self.alerts[index];
            let may_apply_now =
                matches!(copy.state, State::Held(Suppression::OutsideArea | Suppression::Expired));
            if copy.is_replaced && !arrival.adds_to(copy) {
                return Err(Suppression::Superseded);
            } else if !may_apply_now && !arrival.adds_to(copy) {
                copy.last_heard = now;
                return Err(Suppression::Duplicate);
            }
            self.alerts.remove(index);
        }

        let has_overtaken = |later: &Alert| {
            arrival.has_editions
                && !later.is_replaced
                && later.identity.updates(&identity)
                && !identity.updates(&later.identity)
                && now.duration_since(later.received) < OVERTAKING
        };
        if self.alerts.iter().any(has_overtaken) { Err(Suppression::Superseded) } else { Ok(()) }
    }

    fn take_in(&mut self, arrival: Arrival<'_>, now: Timestamp) -> Result<Decision, Suppression> {
        let Arrival { message, primary, expires, .. } = arrival;
        let identity = arrival.identity();
        let is_earlier = |alert: &Alert| {
            arrival.has_editions && identity.updates(&alert.identity)
                || alert.identity == identity && arrival.adds_to(alert)
        };
        let on_screen = self.alerts.iter().rfind(|held| held.was_presented() && is_earlier(held));
        let is_silent = primary.is_some_and(|warning| !warning.user_alert);
        let mut alert = Alert {
            number: self.next_number,
            replaces: on_screen.map(Alert::number),
            identity,
            message: message.into_owned(),
            primary,
            received: now,
            last_heard: now,
            signal: if is_silent { Signal::Silent } else { self.settings.signal(identity.id) },
            state: State::Due,
            area_group: None,
            expires,
            is_replaced: false,
        };
        alert.state = self.judge(&alert, now);
        let decision = decision(&mut alert);
        for earlier in self.alerts.iter_mut().filter(|held| is_earlier(held)) {
            earlier.is_replaced = true;
            if earlier.is_pending() {
                earlier.state = State::Dropping(Suppression::Superseded);
            }
        }
        self.store(alert, now)?;
        Ok(decision)
    }

    fn store(&mut self, alert: Alert, now: Timestamp) -> Result<(), Suppression> {
        if self.alerts.is_full()
            && let Some((index, least)) =
                self.alerts.iter().enumerate().min_by_key(|(_, held)| held.worth(now))
            && least.worth(now) <= alert.worth(now)
        {
            if least.matters(now) {
                self.seen.mark_crowded_out(&least.identity, least.wording());
            }
            self.alerts.remove(index);
        }
        self.next_number = self.next_number.wrapping_add(1);
        match self.alerts.push(alert) {
            Err(alert) if alert.is_pending() => Err(Suppression::NoRoom),
            _ => Ok(()),
        }
    }
}
