//! One history on one carrier, from the transmitter to each person.

use std::collections::BTreeMap;
use std::sync::Arc;

use alertwire::Timestamp;
use alertwire::transmitter::{Broadcast, Output};
use fastrand::Rng;

use crate::cap;
use crate::history::{Gravity, History, Reception, Step};
use crate::judge::{Difference, Judge};
use crate::listener::Listener;
use crate::model::World;
use crate::screen::{Screen, Turn};
use crate::station::Station;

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
    /// For each person, on cable.
    screens: Vec<Screen>,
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
    let screens = vec![Screen::default(); history.people.len()];
    let mut run = Run {
        history,
        xml,
        output,
        station,
        listeners,
        delivered: Vec::new(),
        dice,
        screens,
        tally,
    };
    history.steps.iter().try_for_each(|step| run.step(step))
}

impl Run<'_> {
    fn step(&mut self, step: &Step) -> Result<(), String> {
        let now = cap::time(step.minute);
        while let Some(deadline) = self.next_deadline().filter(|&deadline| deadline < now) {
            self.send_news(deadline)?;
        }
        for (person, &situation) in step.situations.iter().enumerate() {
            if situation.county != self.listeners[person].situation.county {
                self.screens[person].start_waiting_anew();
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

    /// Nothing is due before the first message.
    fn next_deadline(&self) -> Option<Timestamp> {
        self.station.as_ref().filter(|_| !self.delivered.is_empty())?.next_deadline()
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

    fn judge(&mut self, now: Timestamp) -> Result<(), String> {
        (0..self.listeners.len()).try_for_each(|person| {
            self.judge_person(person, now)
                .map_err(|fault| format!("person {person} at minute {}: {fault}", cap::minute(now)))
        })
    }

    /// One who hears badly cannot be up to date, and is judged on hearing well again.
    fn judge_person(&mut self, person: usize, now: Timestamp) -> Result<(), String> {
        let (history, is_cable) = (self.history, self.is_cable());
        let (listener, screen) = (&mut self.listeners[person], &mut self.screens[person]);
        let sights = listener.sights(history, now);
        screen.show(&sights, history);
        if listener.situation.reception != Reception::Clean {
            screen.start_waiting_anew();
            return Ok(());
        }
        let world = World { history, delivered: &self.delivered, minute: cap::minute(now) };
        let losses = self.station.as_ref().map_or(&[][..], |station| &station.losses);
        let judge = Judge { world, listener, output: self.output, losses };
        for (index, block) in history.blocks().filter(|(_, block)| block.gravity != Gravity::Filler)
        {
            let difference = judge.difference(index, block, &sights);
            let is_missing = difference == Some(Difference::Missing);
            let turn = is_cable.then(|| screen.turn_of(block, is_missing, &judge.world));
            let outcome = match (difference, turn) {
                (None, _) if judge.is_owed(index, block) => "shown as meant",
                (None, _) => "withheld as meant",
                (Some(Difference::Missing), Some(Turn::Had)) => "shown as meant",
                (Some(Difference::Missing), Some(Turn::ToCome)) => continue,
                (Some(difference), _) => {
                    let fault = || {
                        format!("{difference:?}: block {}\n{sights:?}\n{losses:?}", block.number)
                    };
                    judge.excuse(&difference, index, block).ok_or_else(fault)?
                }
            };
            *self.tally.entry(outcome).or_default() += 1;
        }
        Ok(())
    }

    fn is_cable(&self) -> bool {
        self.output == Some(Output::Scte18)
    }
}
