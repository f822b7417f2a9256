//! The alerts that are in force or held, whichever carrier is to send them.

use std::collections::VecDeque;

use alertwire_base::internal::after;
use alertwire_base::{Finding, Level, SignedDuration, Suppression, Timestamp, Withdrawal};
use alertwire_cap::{self as cap, Alert, Document, Event, Key, MsgType, Reading, Scope, Tracker};
use serde::{Deserialize, Serialize};

use super::bytes::Bytes;
use super::{Refusal, Settings};
use crate::convert::groups;

const CAPACITY: usize = 1024;
const MOST_RESTING: usize = 64;

/// How long a cancellation is passed on if what it names is not known here.
const STRAY_CANCEL_LIFETIME: SignedDuration = SignedDuration::from_hours(1);

/// An alert, or a cancellation that receivers may still need.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub(super) key: Key,
    /// The message as it came, which Mobile DTV sends.
    pub(super) xml: Bytes,
    /// It changes whenever the outputs must look at the entry again.
    pub(super) edition: u64,
    pub(super) last_heard: Timestamp,
    /// Receivers may hold the alert, or what the cancellation ends, until then.
    pub(super) until: Timestamp,
    /// The alerts that it took the place of.
    pub(super) replaces: Vec<Key>,
    /// Why a group of it that has not expired is gone.
    pub(super) last_change: Withdrawal,
    /// The message, if it is a cancellation. The tracker has the others.
    cancel: Option<Box<Alert<'static>>>,
}

/// What became of an alert that was not refused.
#[derive(Default)]
pub(super) struct Admitted {
    pub(super) held_until: Option<Timestamp>,
    pub(super) findings: Vec<Finding>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Intake {
    tracker: Tracker,
    /// In their order of arrival.
    entries: Vec<Entry>,
    /// Why the latest alerts ended, for an output that has not yet seen them go.
    endings: VecDeque<(Key, Withdrawal)>,
    /// The latest partial cancellations that are off the air. An update may yet come late.
    #[serde(default)]
    resting: VecDeque<Entry>,
    last_edition: u64,
    /// What a complete feed has listed so far.
    #[serde(skip)]
    listed: Option<Vec<Key>>,
}

impl Default for Intake {
    fn default() -> Self {
        let mut settings = cap::Settings::default();
        (settings.capacity, settings.tests, settings.non_public) = (CAPACITY, true, true);
        let tracker = Tracker::new(settings);
        Self {
            tracker,
            entries: Vec::new(),
            endings: VecDeque::new(),
            resting: VecDeque::new(),
            last_edition: 0,
            listed: None,
        }
    }
}

impl Intake {
    /// The entries that have taken effect.
    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        let is_live =
            |entry: &&Entry| entry.cancel.is_some() || self.tracker.get(entry.key).is_some();
        self.entries.iter().filter(is_live)
    }

    pub(super) fn reading<'s>(&'s self, entry: &'s Entry) -> Option<Reading<'s>> {
        entry.cancel.as_deref().map(Alert::reading).or_else(|| self.tracker.reading(entry.key))
    }

    /// The cancellations that have ended an alert in a part of its area, if they are still known.
    pub(super) fn narrowed_by(&self, key: Key) -> impl Iterator<Item = &Alert<'static>> {
        let keys = self.tracker.narrowed_by(key);
        self.entries
            .iter()
            .filter(move |it| keys.contains(&it.key))
            .filter_map(|it| it.cancel.as_deref())
    }

    pub(super) fn ending(&self, key: Key) -> Withdrawal {
        let known = self.endings.iter().rfind(|(ended, _)| *ended == key);
        known.map_or(Withdrawal::Expired, |&(_, reason)| reason)
    }

    pub(super) fn next_deadline(&self) -> Option<Timestamp> {
        let cancels = self.entries.iter().filter(|entry| entry.cancel.is_some());
        cancels.map(|entry| entry.until).chain(self.tracker.next_deadline()).min()
    }

    /// Returns whether anything fell due.
    pub(super) fn advance(&mut self, now: Timestamp) -> bool {
        let is_due = self.next_deadline().is_some_and(|deadline| deadline <= now);
        if is_due {
            let events = self.tracker.advance(now);
            self.apply(&events, now);
        }
        is_due
    }

    pub(super) fn start_listing(&mut self) {
        self.listed = Some(Vec::new());
    }

    pub(super) fn spoil_listing(&mut self) {
        self.listed = None;
    }

    pub(super) fn end_listing(&mut self, now: Timestamp) {
        if let Some(listed) = self.listed.take() {
            let events = self.tracker.retain_keys(now, |key| listed.contains(&key));
            self.apply(&events, now);
        }
    }

    pub(super) fn take_in(
        &mut self,
        document: &Document<'_>,
        settings: &Settings,
        now: Timestamp,
    ) -> Result<Admitted, Refusal> {
        let (alert, key) = (document.alert(), document.alert().key());
        let is_cancel = alert.msg_type == MsgType::Cancel;
        let is_open =
            alert.is_public() || is_cancel && matches!(alert.scope, Scope::Unrecognized(_));
        if !is_open && !settings.non_public {
            return Err(Refusal::new(
                Refusal::NOT_PUBLIC,
                "it is not Public, and anyone can read a broadcast",
            ));
        }
        let wider = if is_cancel { self.reaching_beyond(alert) } else { Vec::new() };
        let events = self.tracker.receive_for(alert, settings.default_lifetime, now);
        let suppression = events.iter().find_map(|event| match *event {
            Event::Suppress(reason) => Some(reason),
            _ => None,
        });
        let open_end = after(now, settings.default_lifetime);
        match suppression {
            _ if is_cancel => self.keep_cancel(document, &events, suppression, now),
            None | Some(Suppression::NotYet) => self.keep(document, last_end(alert, open_end), now),
            Some(Suppression::Duplicate) => self.renew(key, last_end(alert, open_end), now),
            Some(_) => {}
        }
        self.apply(&events, now);
        if let Some(listed) =
            self.listed.as_mut().filter(|it| self.tracker.holds(key) && !it.contains(&key))
        {
            listed.retain(|&key| self.tracker.holds(key));
            listed.push(key);
        }
        let mut admitted = self.verdict(alert, suppression, now)?;
        if events.iter().filter_map(withdrawn).any(|ended| wider.contains(&ended)) {
            let text = "it ends the whole of the alert that it names, also outside its own area";
            admitted.findings.push(Finding::new(
                Level::Warning,
                "transmit.cancel-widened",
                "area",
                text,
            ));
        }
        Ok(admitted)
    }

    /// The live alerts that a cancellation names, and whose ground its own area does not hold.
    fn reaching_beyond(&self, cancel: &Alert<'_>) -> Vec<Key> {
        let areas: Vec<_> = cancel.infos.iter().flat_map(|info| info.areas.clone()).collect();
        let has_area = has_area(cancel);
        let is_named =
            |alert: &Alert<'_>| cancel.own_references().any(|it| it.identifier == alert.identifier);
        let is_wider = |&key: &Key| {
            self.tracker.reading(key).is_some_and(|it| !it.without(&areas).groups().is_empty())
        };
        let named = self.tracker.live().filter(|live| has_area && is_named(live.alert()));
        named.map(|live| live.key()).filter(is_wider).collect()
    }

    fn verdict(
        &self,
        alert: &Alert<'_>,
        suppression: Option<Suppression>,
        now: Timestamp,
    ) -> Result<Admitted, Refusal> {
        let note = |code, text: String| vec![Finding::with_text(Level::Note, code, "", text)];
        let (reading, is_cancel) = (alert.reading(), alert.msg_type == MsgType::Cancel);
        let findings = match suppression {
            Some(Suppression::NotActual) => {
                let status = alertwire_xml::excerpt(alert.status.as_str());
                return Err(Refusal::new(Refusal::NOT_ACTUAL, format!("its status is {status}")));
            }
            Some(Suppression::NothingToShow) => {
                return Err(Refusal::new(Refusal::EMPTY, "it holds no warning"));
            }
            Some(Suppression::NoRoom) => {
                return Err(Refusal::new(
                    Refusal::NO_ROOM,
                    format!("{CAPACITY} alerts that matter more are held"),
                ));
            }
            _ if !is_cancel && reading.has_expired(now) => {
                return Err(Refusal::new(Refusal::EXPIRED, "it has expired"));
            }
            Some(Suppression::Superseded) => note(
                "transmit.superseded",
                "it is not sent, since it has been updated or cancelled".into(),
            ),
            Some(Suppression::UnknownReference) => {
                note("transmit.unknown-reference", "it cancels nothing that is on the air".into())
            }
            _ => Vec::from_iter(groups::mixed_test(&reading)),
        };
        let is_held = self.tracker.holds(alert.key()) && reading.in_force(now).next().is_none();
        Ok(match reading.next_start(now).filter(|_| is_held) {
            Some(start) => Admitted {
                held_until: Some(start),
                findings: note(
                    "transmit.held",
                    format!("it is held until it takes effect at {start}"),
                ),
            },
            None => Admitted { held_until: None, findings },
        })
    }

    fn keep(&mut self, document: &Document<'_>, until: Timestamp, now: Timestamp) {
        let key = document.alert().key();
        self.entries.retain(|entry| entry.key != key);
        self.resting.retain(|entry| entry.key != key);
        self.last_edition += 1;
        self.entries.push(Entry {
            key,
            xml: Bytes(document.standalone().into_owned()),
            edition: self.last_edition,
            last_heard: now,
            until,
            replaces: Vec::new(),
            last_change: Withdrawal::Replaced,
            cancel: None,
        });
    }

    fn renew(&mut self, key: Key, until: Timestamp, now: Timestamp) {
        if let Some(entry) = self.entries.iter_mut().find(|entry| entry.key == key) {
            (entry.last_heard, entry.until) = (now, entry.until.max(until));
        }
    }

    /// A cancellation stays for as long as what it ends would have, for receivers that were away.
    fn keep_cancel(
        &mut self,
        document: &Document<'_>,
        events: &[Event],
        suppression: Option<Suppression>,
        now: Timestamp,
    ) {
        let is_ended = |entry: &&Entry| {
            let ends = |event: &Event| matches!(*event, Event::Withdraw(key, _) | Event::Narrow(key) if key == entry.key);
            events.iter().any(ends)
        };
        let is_stray = suppression == Some(Suppression::UnknownReference);
        let until = self.entries.iter().filter(is_ended).map(|entry| entry.until).max();
        let until = until.or(is_stray.then(|| after(now, STRAY_CANCEL_LIFETIME)));
        let is_new = suppression != Some(Suppression::Duplicate);
        let Some(until) = until.or((is_new && has_area(document.alert())).then_some(now)) else {
            return;
        };
        let cancels = self.entries.iter().filter(|entry| entry.cancel.is_some());
        if cancels.clone().count() >= CAPACITY {
            let least_needed = cancels.min_by_key(|entry| entry.until).map(|entry| entry.key);
            self.entries.retain(|entry| Some(entry.key) != least_needed);
        }
        self.keep(document, until, now);
        if let Some(entry) = self.entries.last_mut() {
            entry.cancel = Some(Box::new(document.alert().clone().into_owned()));
            entry.replaces = events.iter().filter_map(withdrawn).collect();
        }
    }

    fn apply(&mut self, events: &[Event], now: Timestamp) {
        let mut latest = None;
        for event in events {
            match *event {
                Event::Present(key) => {
                    latest = self.change(key, Withdrawal::Replaced).then_some(key)
                }
                Event::Update { key, replaces } => {
                    latest = self.change(key, Withdrawal::Replaced).then_some(key);
                    self.end(replaces, Withdrawal::Replaced, latest);
                }
                Event::Narrow(key) => _ = self.change(key, Withdrawal::Cancelled),
                Event::Withdraw(key, reason) => {
                    self.end(key, reason, latest.filter(|_| reason == Withdrawal::Replaced));
                }
                _ => {}
            }
        }
        self.prolong_partial_cancels();
        let Self { entries, tracker, resting, .. } = self;
        let is_over = |entry: &mut Entry| {
            if entry.cancel.is_some() { entry.until <= now } else { !tracker.holds(entry.key) }
        };
        resting.extend(
            entries
                .extract_if(.., is_over)
                .filter(|entry| entry.cancel.as_deref().is_some_and(has_area)),
        );
        resting.drain(..resting.len().saturating_sub(MOST_RESTING));
    }

    /// A cancellation is needed for as long as any alert that it narrows, even one that came later
    /// or has yet to take effect.
    fn prolong_partial_cancels(&mut self) {
        let alerts = self.entries.iter().filter(|entry| self.tracker.holds(entry.key));
        let needs = alerts.flat_map(|entry| {
            self.tracker.narrowed_by(entry.key).into_iter().map(|key| (key, entry.until))
        });
        for (key, until) in Vec::from_iter(needs) {
            let rested = self.resting.iter().position(|entry| entry.key == key);
            self.entries.extend(rested.and_then(|index| self.resting.remove(index)));
            if let Some(cancel) = self.entries.iter_mut().find(|entry| entry.key == key) {
                cancel.until = cancel.until.max(until);
            }
        }
    }

    /// Returns false if there is no such entry.
    fn change(&mut self, key: Key, reason: Withdrawal) -> bool {
        let Some(entry) = self.entries.iter_mut().find(|entry| entry.key == key) else {
            return false;
        };
        self.last_edition += 1;
        (entry.edition, entry.last_change) = (self.last_edition, reason);
        // One that was held lasts from now.
        entry.until =
            self.tracker.get(key).map_or(entry.until, |live| entry.until.max(live.expires()));
        true
    }

    fn end(&mut self, key: Key, reason: Withdrawal, successor: Option<Key>) {
        if let Some(entry) = self.entries.iter_mut().find(|entry| Some(entry.key) == successor) {
            entry.replaces.push(key);
        }
        self.endings.push_back((key, reason));
        self.endings.drain(..self.endings.len().saturating_sub(CAPACITY));
    }
}

fn has_area(cancel: &Alert<'_>) -> bool {
    cancel.reading().groups().iter().any(|group| !group.regions().is_empty())
}

fn withdrawn(event: &Event) -> Option<Key> {
    if let Event::Withdraw(key, _) = *event { Some(key) } else { None }
}

/// When the last of an alert's groups ends.
fn last_end(alert: &Alert<'_>, open_end: Timestamp) -> Timestamp {
    let reading = alert.reading();
    let ends = reading
        .groups()
        .iter()
        .map(|group| group.expires().map_or(open_end, |end| end.timestamp()));
    ends.max().unwrap_or(open_end)
}
