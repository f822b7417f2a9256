//! What one output has on the air, and the events that bring the station's equipment in line.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use alertwire_base::internal::after;
use alertwire_base::{Finding, Level, Timestamp, Withdrawal};
use serde::{Deserialize, Serialize};

use super::carrier::Composition;
use super::plan::Planner;
use super::{Broadcast, Event, Settings};

/// Why a broadcast is no longer wanted.
pub(super) struct Ending {
    pub(super) id: u64,
    pub(super) reason: Withdrawal,
    /// Nothing tells the receivers that have it.
    pub(super) lingers: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Running {
    broadcast: Arc<Broadcast>,
    next_repeat: Option<Timestamp>,
    /// Its place in the order in which to send what falls due together.
    turn: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Air {
    running: Vec<Running>,
    to_stop: VecDeque<(Arc<Broadcast>, Withdrawal)>,
    to_send_once: VecDeque<Arc<Broadcast>>,
    to_start: VecDeque<(usize, Arc<Broadcast>)>,
}

impl Air {
    /// Makes `wanted` what is on the air, and gives notes on what cannot be called back.
    pub(super) fn set(&mut self, wanted: &mut Composition, endings: &[Ending]) -> Vec<Event> {
        let endings: HashMap<_, _> = endings.iter().map(|ending| (ending.id, ending)).collect();
        let turns: HashMap<_, _> = wanted.broadcasts.iter().map(|it| it.id).zip(0..).collect();
        let mut notes = Vec::new();
        for Running { broadcast, .. } in
            self.running.extract_if(.., |it| !turns.contains_key(&it.broadcast.id))
        {
            let ending = endings.get(&broadcast.id);
            notes.extend(ending.filter(|ending| ending.lingers).map(|_| lingering(&broadcast)));
            self.to_stop
                .push_back((broadcast, ending.map_or(Withdrawal::Replaced, |it| it.reason)));
        }
        let running: HashSet<_> = self.running.iter().map(|it| it.broadcast.id).collect();
        self.running.iter_mut().for_each(|it| it.turn = turns[&it.broadcast.id]);
        let all = wanted.broadcasts.drain(..).enumerate();
        self.to_start = all.filter(|(_, it)| !running.contains(&it.id)).collect();
        self.to_send_once.extend(wanted.once.drain(..));
        notes.dedup();
        notes
    }

    pub(super) fn next_event(
        &mut self,
        planner: &mut dyn Planner,
        settings: &Settings,
        now: Timestamp,
    ) -> Option<Event> {
        if let Some((broadcast, reason)) = self.to_stop.pop_front() {
            return Some(Event::Stop { broadcast, reason });
        } else if let Some(broadcast) = self.to_send_once.pop_front() {
            return Some(Event::Start { broadcast: planner.stamp(&broadcast, settings) });
        }
        let next_repeat = planner.interval(settings, now).map(|interval| after(now, interval));
        if let Some((turn, broadcast)) = self.to_start.pop_front() {
            let broadcast = planner.stamp(&broadcast, settings);
            self.running.push(Running { broadcast: broadcast.clone(), next_repeat, turn });
            return Some(Event::Start { broadcast });
        }
        let is_due =
            |it: &&mut Running| settings.repeats && it.next_repeat.is_some_and(|at| at <= now);
        let due = self.running.iter_mut().filter(is_due).min_by_key(|it| it.turn)?;
        *due = Running {
            broadcast: planner.stamp(&due.broadcast, settings),
            next_repeat,
            turn: due.turn,
        };
        Some(Event::Repeat { broadcast: due.broadcast.clone() })
    }

    pub(super) fn next_deadline(&self, settings: &Settings) -> Option<Timestamp> {
        if self.to_stop.len() + self.to_send_once.len() + self.to_start.len() > 0 {
            return Some(Timestamp::UNIX_EPOCH);
        }
        self.running.iter().filter_map(|it| it.next_repeat).min().filter(|_| settings.repeats)
    }

    pub(super) fn running(&self) -> impl Iterator<Item = &Arc<Broadcast>> {
        self.running.iter().map(|running| &running.broadcast)
    }
}

fn lingering(broadcast: &Broadcast) -> Event {
    let Broadcast { output, alert, .. } = broadcast.clone();
    let text = format!(
        "it has ended, but {output} cannot call it back, so receivers that have it may go on showing it"
    );
    Event::Note {
        output,
        alert,
        finding: Finding::with_text(Level::Warning, "transmit.not-recalled", "", text),
    }
}
