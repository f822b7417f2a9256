//! One person with a receiver, and what it shows them.

use std::collections::HashSet;

use alertwire::cmas::sib::Kind;
use alertwire::geo::Point;
use alertwire::receiver::{Input, Receiver};
use alertwire::scte18::Band;
use alertwire::transmitter::Output;
use alertwire::{Timestamp, warning::Warning};
use fastrand::Rng;

use crate::cap;
use crate::history::{County, History, Person, Reception, Situation};

/// A block on a screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sight {
    pub(crate) block: usize,
    /// EAS has no words.
    pub(crate) language: Option<String>,
    pub(crate) is_marked_as_test: bool,
}

pub(crate) struct Listener {
    pub(crate) person: Person,
    pub(crate) situation: Situation,
    pub(crate) visited: HashSet<County>,
    /// The event code of each EAS header that has come, with where the person then was.
    pub(crate) headers_heard: HashSet<(String, County)>,
    /// The last minute at which the person moved, or had not been hearing well.
    pub(crate) last_gap: Option<i64>,
    receiver: Receiver,
    held_up: Vec<Vec<u8>>,
    /// Leftover pieces may since have been reported as lost.
    has_heard_badly: bool,
}

impl Listener {
    pub(crate) fn new(person: Person, situation: Situation) -> Self {
        let (visited, headers_heard) = Default::default();
        Self {
            person,
            situation,
            visited,
            headers_heard,
            last_gap: None,
            receiver: Receiver::default(),
            held_up: Vec::new(),
            has_heard_badly: false,
        }
    }

    pub(crate) fn enter(&mut self, situation: Situation, now: Timestamp) {
        if situation.restarts {
            self.receiver = Receiver::restore(&self.receiver.save().unwrap()).unwrap();
        }
        if self.visited.is_empty() || situation.county != self.situation.county {
            let (mut settings, (north, east)) =
                (self.receiver.settings().clone(), cap::centre(situation.county));
            settings.place.point = Point::new(north, east).ok();
            settings.place.codes = vec![cap::code(situation.county)];
            (settings.languages, settings.tests) =
                (vec![self.person.language.into()], self.person.wants_tests);
            self.receiver.set_settings(settings, now);
            self.held_up.clear();
        }
        if situation.county != self.situation.county || self.situation.reception != Reception::Clean
        {
            self.last_gap = Some(cap::minute(now));
        }
        self.visited.insert(situation.county);
        self.has_heard_badly |= situation.reception == Reception::Poor;
        self.situation = situation;
    }

    /// Passes units through the air. `output` is `None` for the feed itself.
    pub(crate) fn hear(
        &mut self,
        output: Option<Output>,
        units: &[&[u8]],
        now: Timestamp,
        dice: &mut Rng,
    ) {
        let mut heard = std::mem::take(&mut self.held_up);
        match self.situation.reception {
            Reception::None => return,
            Reception::Clean => heard.extend(units.iter().map(|unit| unit.to_vec())),
            Reception::Poor => {
                for unit in units {
                    match dice.u8(..10) {
                        0..3 => {}
                        3..5 if output.is_none_or(Output::is_table) => {
                            self.held_up.push(unit.to_vec())
                        }
                        _ => heard.push(unit.to_vec()),
                    }
                }
                dice.shuffle(&mut heard);
            }
        }
        for unit in heard {
            if let Some(Output::Same | Output::EasPlus) = output {
                self.headers_heard
                    .insert((String::from_utf8_lossy(&unit[9..12]).into(), self.situation.county));
            }
            let faults = self.receiver.feed(input(output, &unit), now);
            assert!(faults.is_empty() || self.has_heard_badly, "{faults:?}");
        }
    }

    pub(crate) fn sights(&mut self, history: &History, now: Timestamp) -> Vec<Sight> {
        while self.receiver.poll(now).is_some() {}
        // What is marked as incomplete may lack its area, and is shown to be safe.
        let whole = self.receiver.live().filter(|live| live.warning().is_complete);
        whole.flat_map(|live| self.read(live.warning(), history)).collect()
    }

    fn read(&self, warning: &Warning, history: &History) -> Vec<Sight> {
        let sight = |block, language| Sight { block, language, is_marked_as_test: warning.is_test };
        let languages = [self.person.language];
        let marked = warning.texts_for(&languages).filter_map(|text| {
            let mut fields = text.body.as_ref()?.split('#').skip(1);
            Some(sight(fields.next()?.parse().ok()?, Some(fields.next()?.to_owned())))
        });
        let by_event =
            history.blocks().find(|(_, block)| warning.event_code.as_deref() == Some(block.event));
        match Vec::from_iter(marked) {
            none if none.is_empty() => {
                vec![sight(by_event.expect("a known event").1.number, None)]
            }
            sights => sights,
        }
    }
}

fn input(output: Option<Output>, unit: &[u8]) -> Input<'_> {
    match output {
        None => Input::Cap(unit),
        Some(Output::EatMh)
            if unit.len() == 3 + usize::from(u16::from_be_bytes([unit[1] & 15, unit[2]]))
                && unit[0] == 0xEA =>
        {
            Input::EatSections(unit)
        }
        Some(Output::EatMh) => Input::EatDatagram(unit),
        Some(Output::Aeat) => Input::Aeat(unit),
        Some(Output::Lls) => Input::Lls(unit),
        Some(Output::Watermark) => Input::Watermark(unit),
        Some(Output::CbsGsm) => Input::GsmPage(unit),
        Some(Output::CbsUmts) => Input::Umts(unit),
        Some(Output::Sib12) => Input::Sib(Kind::Sib12, unit),
        Some(Output::Sib8) => Input::Sib(Kind::Sib8, unit),
        Some(Output::Cdma) => Input::Cdma(None, unit),
        Some(Output::Same) => Input::Same(unit),
        Some(Output::EasPlus) => Input::EasPlus(unit),
        Some(Output::Scte18) => Input::Scte18(Band::InBand, unit),
        Some(other) => panic!("{other} has no words to judge"),
    }
}
