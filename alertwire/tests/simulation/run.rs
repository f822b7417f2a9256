//! One history on one carrier, from the transmitter to each person.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use alertwire::Timestamp;
use alertwire::transmitter::{Broadcast, Output};
use fastrand::Rng;

use crate::cap;
use crate::history::{Block, Gravity, History, Reception, Step};
use crate::judge::{Difference, Judge};
use crate::listener::Listener;
use crate::model::World;
use crate::station::Station;

/// Cable repeats this often, and gives the screen to one more warning each time.
const CABLE_ROUND_MINUTES: f64 = 2.5;

/// How often each outcome was seen.
pub(crate) type Tally = BTreeMap<&'static str, u64>;

struct Run<'h> {
    history: &'h History,
    xml: &'h [String],
    output: Option<Output>,
    station: Option<Station>,
    listeners: Vec<Listener>,
    delivered: Vec<usize>,
    dice: Rng,
    /// On cable: for each person and block, that it has had the screen.
    has_had_screen: HashSet<(usize, usize)>,
    /// On cable: since when a person who hears well has been owed a block.
    owed_since: HashMap<(usize, usize), i64>,
    tally: &'h mut Tally,
}

/// `output` is `None` for a person who reads the feed itself. Gives the first fault.
pub(crate) fn run(
    history: &History,
    xml: &[String],
    output: Option<Output>,
    seed: u64,
    tally: &mut Tally,
) -> Result<(), String> {
    let mut dice = Rng::with_seed(seed);
    let station = output.map(|output| Station::new(output, history, dice.u8(..4) == 0));
    let people = history.people.iter().zip(&history.steps[0].situations);
    let listeners = people.map(|(&person, &situation)| Listener::new(person, situation)).collect();
    let (delivered, has_had_screen, owed_since) = Default::default();
    let mut run = Run {
        history,
        xml,
        output,
        station,
        listeners,
        delivered,
        dice,
        has_had_screen,
        owed_since,
        tally,
    };
    history.steps.iter().try_for_each(|step| run.step(step))
}

impl Run<'_> {
    fn step(&mut self, step: &Step) -> Result<(), String> {
        let now = cap::time(step.minute);
        while let Some(deadline) = self
            .station
            .as_ref()
            .and_then(Station::next_deadline)
            .filter(|&it| it < now && !self.delivered.is_empty())
        {
            self.send_news(deadline)?;
        }
        for (person, &situation) in step.situations.iter().enumerate() {
            if situation.county != self.listeners[person].situation.county {
                self.owed_since.retain(|&(other, _), _| other != person);
            }
            self.listeners[person].enter(situation, now);
        }
        for &index in &step.arrivals {
            if !self.delivered.contains(&index) {
                self.delivered.push(index);
            }
            let identifier = self.history.messages[index].identifier();
            self.station
                .iter_mut()
                .for_each(|station| station.feed(&self.xml[index], identifier.clone(), now));
        }
        // Notes are not saved, so only a carrier that needs none restarts with events waiting.
        let is_table = self.output.is_some_and(Output::is_table);
        self.restart_if(step.restarts_transmitter && is_table);
        self.send_news(now)?;
        self.restart_if(step.restarts_transmitter);
        self.send_round(now);
        self.judge(now)
    }

    fn restart_if(&mut self, restarts: bool) {
        self.station.iter_mut().filter(|_| restarts).for_each(Station::restart);
    }

    fn send_news(&mut self, now: Timestamp) -> Result<(), String> {
        let Some(station) = &mut self.station else { return Ok(()) };
        let news = station.poll(now);
        self.send(&news, now);
        if self.is_cable() { self.judge(now) } else { Ok(()) }
    }

    /// All that is on the air, once more. A feed lists every message so far.
    fn send_round(&mut self, now: Timestamp) {
        match (&self.station, self.output) {
            (_, Some(Output::Same | Output::EasPlus | Output::Scte18)) => {}
            // Fragments left from poor reception can spoil the first round.
            (Some(station), Some(Output::Watermark)) => {
                self.send(&[station.on_air(), station.on_air()].concat(), now)
            }
            (Some(station), _) => self.send(&station.on_air(), now),
            (None, _) => {
                let units =
                    Vec::from_iter(self.delivered.iter().map(|&index| self.xml[index].as_bytes()));
                self.listeners
                    .iter_mut()
                    .for_each(|listener| listener.hear(None, &units, now, &mut self.dice));
            }
        }
    }

    /// A mobile network sends a message to the cells of its counties, or with coordinates to all.
    fn send(&mut self, broadcasts: &[Arc<Broadcast>], now: Timestamp) {
        let has_coordinates = self.history.is_drawn
            && matches!(self.output, Some(Output::CbsUmts | Output::Sib12 | Output::Sib8));
        for listener in &mut self.listeners {
            let own_code = format!("SAME:{}", cap::code(listener.situation.county));
            let reaches = |it: &&Arc<Broadcast>| {
                has_coordinates || it.area_codes.is_empty() || it.area_codes.contains(&own_code)
            };
            let units = broadcasts
                .iter()
                .filter(reaches)
                .flat_map(|it| it.units.iter().chain(&it.datagrams));
            listener.hear(
                self.output,
                &Vec::from_iter(units.map(Vec::as_slice)),
                now,
                &mut self.dice,
            );
        }
    }

    /// Those who hear badly cannot be up to date, and are judged once they hear well again.
    fn judge(&mut self, now: Timestamp) -> Result<(), String> {
        let (history, minute, is_cable) = (self.history, cap::minute(now), self.is_cable());
        for (person, listener) in self.listeners.iter_mut().enumerate() {
            let sights = listener.sights(history, now);
            self.has_had_screen.extend(sights.iter().map(|sight| (person, sight.block)));
            if listener.situation.reception != Reception::Clean {
                self.owed_since.retain(|&(other, _), _| other != person);
                continue;
            }
            let world = World { history, delivered: &self.delivered, minute };
            let losses = self.station.as_ref().map_or(&[][..], |station| &station.losses);
            let judge = Judge { world, listener, output: self.output, losses };
            let is_national = |block: &Block| block.gravity == Gravity::National;
            let has_national = history.blocks().any(|(_, it)| {
                is_national(it) && sights.iter().any(|sight| sight.block == it.number)
            });
            let rivals = history
                .blocks()
                .filter(|&(index, it)| {
                    self.delivered.contains(&index) && it.gravity != Gravity::Filler
                })
                .count();
            for (index, block) in
                history.blocks().filter(|(_, block)| block.gravity != Gravity::Filler)
            {
                let (key, difference) =
                    ((person, block.number), judge.difference(index, block, &sights));
                // A National alert keeps the cable screen.
                if difference != Some(Difference::Missing) || has_national {
                    self.owed_since.remove(&key);
                }
                let outcome = match difference {
                    None if judge.is_owed(index, block) => "shown as meant",
                    None => "withheld as meant",
                    Some(Difference::Missing) if is_cable && self.has_had_screen.contains(&key) => "shown as meant",
                    Some(Difference::Missing) if is_cable && (minute - *self.owed_since.entry(key).or_insert(minute)) as f64 <= CABLE_ROUND_MINUTES * (rivals + 1) as f64 => continue,
                    Some(difference) => judge.excuse(&difference, index, block).ok_or_else(|| {
                        format!("{difference:?}: block {} for person {person} at minute {minute}\n{sights:?}\n{losses:?}", block.number)
                    })?,
                };
                *self.tally.entry(outcome).or_default() += 1;
            }
        }
        Ok(())
    }

    fn is_cable(&self) -> bool {
        self.output == Some(Output::Scte18)
    }
}
