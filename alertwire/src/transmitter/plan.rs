//! What one carrier is to send of each alert. These rules are the same for every carrier.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use alertwire_base::{Finding, Fingerprint, SignedDuration, Timestamp, WithFindings, Withdrawal};
use alertwire_cap::{Group, Key, MsgType, Reading};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::air::Ending;
use super::carrier::{Carrier, Composition, Context, Load, Subject};
use super::intake::Entry;
use super::{Broadcast, Event, Output, Refusal, Settings};
use crate::convert::groups::{self, Room};

/// Receivers need a cancellation before the alerts that it narrows.
const CANCEL_PRIORITY: u32 = u32::MAX;

/// What there is to say of one alert after planning.
pub(super) struct Report {
    pub(super) key: Key,
    identifier: String,
    pub(super) findings: Vec<Finding>,
    pub(super) refusal: Option<Refusal>,
}

impl Report {
    pub(super) fn into_events(self, output: Output) -> Vec<Event> {
        let alert = || Some(self.identifier.clone());
        let notes = self.findings.into_iter().map(|finding| Event::Note {
            output,
            alert: alert(),
            finding,
        });
        notes
            .chain(self.refusal.map(|refusal| Event::Refuse { output, alert: alert(), refusal }))
            .collect()
    }
}

/// A [`Plan`] for any carrier.
pub(super) trait Planner {
    /// Looks at each alert that has changed or is due, and at the one that has just been `fed`.
    fn update(&mut self, context: &mut Context<'_>, fed: Option<Key>) -> Vec<Report>;
    /// What is to be on the air and why the rest is not, unless nothing has changed.
    fn compose(&mut self, context: &mut Context<'_>) -> Option<(Composition, Vec<Ending>)>;
    fn next_deadline(&self) -> Option<Timestamp>;
    fn interval(&self, settings: &Settings, now: Timestamp) -> Option<SignedDuration>;
    fn stamp(&mut self, broadcast: &Arc<Broadcast>, settings: &Settings) -> Arc<Broadcast>;
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Part<C> {
    cargo: C,
    source: Fingerprint,
    priority: u32,
    since: Timestamp,
    /// When its group expires.
    expires: Option<Timestamp>,
    lapses: Option<Timestamp>,
}

impl<C> Part<C> {
    fn has_lapsed(&self, now: Timestamp) -> bool {
        self.lapses.is_some_and(|end| end <= now)
    }

    fn is_half_over(&self, now: Timestamp) -> bool {
        self.lapses.is_some_and(|end| end.duration_since(now) <= now.duration_since(self.since))
    }
}

/// One alert's parts.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Slot<C> {
    key: Key,
    edition: u64,
    review: Option<Timestamp>,
    parts: Vec<Part<C>>,
    /// The groups whose absence has been reported.
    reported: Vec<Fingerprint>,
}

/// A part that has gone since the air was last composed.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Retired<C> {
    key: Key,
    cargo: C,
    reason: Withdrawal,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound(serialize = "C: Serialize, C::Cargo: Serialize"))]
#[serde(bound(deserialize = "C: DeserializeOwned, C::Cargo: DeserializeOwned"))]
pub(super) struct Plan<C: Carrier> {
    carrier: C,
    slots: Vec<Slot<C::Cargo>>,
    retired: Vec<Retired<C::Cargo>>,
    #[serde(skip)]
    is_composed: bool,
}

impl<C: Carrier + Default> Default for Plan<C> {
    fn default() -> Self {
        Self { carrier: C::default(), slots: Vec::new(), retired: Vec::new(), is_composed: false }
    }
}

impl<C: Carrier> Planner for Plan<C> {
    fn update(&mut self, context: &mut Context<'_>, fed: Option<Key>) -> Vec<Report> {
        let (intake, now) = (context.intake, context.now);
        self.is_composed &= self.carrier.next_deadline().is_none_or(|deadline| deadline > now);
        let live: HashSet<_> = intake.entries().map(|entry| entry.key).collect();
        for slot in Vec::from_iter(self.slots.extract_if(.., |slot| !live.contains(&slot.key))) {
            self.retire(slot.key, slot.parts, intake.ending(slot.key), now);
        }
        let mut old: HashMap<_, _> = self.slots.drain(..).map(|slot| (slot.key, slot)).collect();
        let mut reports = Vec::new();
        for entry in intake.entries() {
            let (key, is_fed) = (entry.key, fed == Some(entry.key));
            let empty =
                || Slot { key, edition: 0, review: None, parts: Vec::new(), reported: Vec::new() };
            let mut slot = old.remove(&key).unwrap_or_else(empty);
            // An alert that was refused gets the same answer when it is fed again.
            if is_fed && slot.parts.is_empty() {
                slot.reported.clear();
            }
            let is_stale =
                is_fed || slot.edition != entry.edition || slot.review.is_some_and(|at| at <= now);
            if is_stale && let Some(reading) = intake.reading(entry) {
                reports.push(self.review(&mut slot, entry, &reading, context));
            }
            self.slots.push(slot);
        }
        reports
    }

    fn compose(&mut self, context: &mut Context<'_>) -> Option<(Composition, Vec<Ending>)> {
        if std::mem::replace(&mut self.is_composed, true) {
            return None;
        }
        let all = self.slots.iter().flat_map(|slot| &slot.parts);
        let (lapsed, mut parts): (Vec<_>, Vec<_>) =
            all.partition(|part| part.has_lapsed(context.now));
        parts.sort_by_key(|part| std::cmp::Reverse(part.priority));
        let cargo: Vec<_> = parts.into_iter().map(|part| &part.cargo).collect();
        let composition = self.carrier.compose(&cargo, context);
        let retired = self.retired.iter().map(|gone| (&gone.cargo, gone.reason));
        let gone = retired.chain(lapsed.into_iter().map(|part| (&part.cargo, Withdrawal::Expired)));
        let endings = gone.filter_map(|(gone, reason)| {
            let lingers = reason != Withdrawal::Expired && C::lingers(gone, &cargo);
            Some(Ending { id: C::broadcast(gone)?.id, reason, lingers })
        });
        let endings = endings.collect();
        self.retired.clear();
        let failed = |refusal| Composition { refusal: Some(refusal), ..Composition::default() };
        Some((composition.unwrap_or_else(failed), endings))
    }

    fn next_deadline(&self) -> Option<Timestamp> {
        let at_once = (!self.is_composed).then_some(Timestamp::UNIX_EPOCH);
        at_once.or_else(|| {
            self.slots
                .iter()
                .filter_map(|slot| slot.review)
                .chain(self.carrier.next_deadline())
                .min()
        })
    }

    fn interval(&self, settings: &Settings, now: Timestamp) -> Option<SignedDuration> {
        self.carrier.interval(settings, now)
    }

    fn stamp(&mut self, broadcast: &Arc<Broadcast>, settings: &Settings) -> Arc<Broadcast> {
        self.carrier.stamp(broadcast, settings)
    }
}

impl<C: Carrier> Plan<C> {
    /// Keeps the parts that still say what is in force, and makes those that are missing.
    fn review(
        &mut self,
        slot: &mut Slot<C::Cargo>,
        entry: &Entry,
        reading: &Reading<'_>,
        context: &mut Context<'_>,
    ) -> Report {
        let (alert, now) = (reading.alert(), context.now);
        let is_cancel = alert.msg_type == MsgType::Cancel;
        let is_first = slot.edition == 0;
        let mut in_force: Vec<_> = reading.in_force(now).take(C::MOST_GROUPS).collect();
        let excess =
            groups::keep_gravest(&mut in_force).filter(|_| is_first && !C::SENDS_WHOLE_ALERT);
        let groups: Vec<_> =
            in_force.into_iter().map(|it| (it, C::source(context.output, alert, it))).collect();
        let wanted: HashSet<_> = groups.iter().map(|&(_, source)| source).collect();
        // What has run out by its own fields is renewed only if the alert is still being delivered.
        let is_renewed = |part: &Part<_>| {
            (part.has_lapsed(now) || C::RENEWS_EARLY && part.is_half_over(now))
                && entry.last_heard > part.since
        };
        let is_gone =
            |part: &mut Part<_>| !is_cancel && (!wanted.contains(&part.source) || is_renewed(part));
        let gone = slot.parts.extract_if(.., is_gone).collect();
        self.retire(entry.key, gone, entry.last_change, now);

        let is_replaced =
            |gone: &&Retired<_>| gone.key == entry.key || entry.replaces.contains(&gone.key);
        let replaced = self.retired.iter().filter(is_replaced).map(|gone| &gone.cargo).collect();
        let mut subject = Subject { entry, reading, replaced };
        let identifier = alert.identifier.to_string();
        let mut report =
            Report { key: entry.key, identifier, findings: Vec::from_iter(excess), refusal: None };
        if !is_cancel {
            slot.fill(&mut self.carrier, &mut subject, &groups, context, &mut report);
        } else if is_first {
            match self.carrier.carry_cancel(&mut subject, context) {
                Ok(loads) => {
                    report.findings =
                        slot.add(loads, Fingerprint::of(""), CANCEL_PRIORITY, None, now)
                }
                Err(refusal) => report.refusal = Some(refusal),
            }
        }
        if is_first && !is_cancel && !C::SENDS_WHOLE_ALERT {
            let expired = reading.groups().iter().filter(|group| group.has_expired(now));
            report.findings.extend(expired.map(groups::expired_finding));
        }
        let lapses = slot.parts.iter().filter_map(|part| part.lapses).filter(|&end| end > now);
        (slot.edition, slot.review) = (entry.edition, lapses.chain(reading.next_change(now)).min());
        self.is_composed = false;
        report
    }

    fn retire(&mut self, key: Key, parts: Vec<Part<C::Cargo>>, reason: Withdrawal, now: Timestamp) {
        self.is_composed &= parts.is_empty();
        self.retired.extend(parts.into_iter().map(|part| {
            let has_expired = part.has_lapsed(now) || part.expires.is_some_and(|end| end <= now);
            Retired {
                key,
                cargo: part.cargo,
                reason: if has_expired { Withdrawal::Expired } else { reason },
            }
        }));
    }
}

impl<Cargo> Slot<Cargo> {
    /// Makes parts for each group that has none, the gravest first, as far as the carrier has room.
    fn fill<C: Carrier<Cargo = Cargo>>(
        &mut self,
        carrier: &mut C,
        subject: &mut Subject<'_, Cargo>,
        groups: &[(&Group<'_>, Fingerprint)],
        context: &mut Context<'_>,
        report: &mut Report,
    ) {
        let (mut is_any_taken, mut refusal, mut omissions) = (false, None, Vec::new());
        let mut carried: HashSet<_> = self.parts.iter().map(|part| part.source).collect();
        let mut reported: HashSet<_> = self.reported.drain(..).collect();
        for &(group, source) in groups {
            let priority = u32::from(subject.alert().is_real()) << 16 | group.priority();
            let cause = if carried.contains(&source) {
                is_any_taken = true;
                continue;
            } else if is_any_taken && C::room(context) == Room::ForOne {
                "there is room for only the gravest".to_owned()
            } else {
                match carrier.carry(subject, group, context) {
                    Ok(loads) => {
                        let expires = group.expires().map(|end| end.timestamp());
                        groups::add_new(
                            &mut report.findings,
                            self.add(loads, source, priority, expires, context.now),
                        );
                        is_any_taken = carried.insert(source);
                        continue;
                    }
                    Err(error) => {
                        refusal.get_or_insert_with(|| error.clone());
                        error.to_string()
                    }
                }
            };
            self.reported.push(source);
            if reported.insert(source) {
                omissions.push(groups::warning(
                    C::OMITTED,
                    group,
                    format!("was left out: {cause}"),
                ));
            }
        }
        if is_any_taken || !self.parts.is_empty() {
            report.findings.extend(omissions);
        } else if !omissions.is_empty() {
            report.refusal = refusal;
        }
    }

    fn add(
        &mut self,
        loads: WithFindings<Vec<Load<Cargo>>>,
        source: Fingerprint,
        priority: u32,
        expires: Option<Timestamp>,
        since: Timestamp,
    ) -> Vec<Finding> {
        let part =
            |Load { cargo, lapses }| Part { cargo, source, priority, since, expires, lapses };
        self.parts.extend(loads.value.into_iter().map(part));
        loads.findings
    }
}
