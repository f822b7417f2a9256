//! A week of traffic over a bad channel.

use std::collections::HashSet;

use alertwire::Withdrawal;
use alertwire::geo::{Point, Whereabouts};
use alertwire::receiver::{Event, Receiver, Settings};
use alertwire::warning::Warning;
use alertwire_testkit::noise;

use crate::air::{Air, Way};
use crate::{alert, at, events, following};

const STEP: i64 = 10;

struct Dice(std::vec::IntoIter<u8>);

impl Dice {
    fn roll(&mut self) -> usize {
        self.0.next().unwrap().into()
    }

    fn percent(&mut self, chance: usize) -> bool {
        self.roll() * 100 < chance * 256
    }
}

struct Sent {
    xml: String,
    units: Vec<Vec<u8>>,
    minute: i64,
    thread: usize,
    is_cancel: bool,
    is_for_here: bool,
    is_ended: bool,
}

struct Week {
    way: Way,
    dice: Dice,
    air: Air,
    receiver: Receiver,
    sent: Vec<Sent>,
    /// Units that were held up, and come a step late.
    late: Vec<Vec<u8>>,
    presented: HashSet<usize>,
    cancelled_threads: HashSet<usize>,
    last_presented: usize,
    /// On cable, those that lost the screen to another, and may come back.
    displaced: HashSet<usize>,
}

impl Week {
    /// Perhaps issues a message: a new alert, or an update or cancel of the latest.
    fn issue(&mut self, minute: i64) {
        let (number, roll) = (self.sent.len(), self.dice.roll());
        let latest = self.sent.last_mut().filter(|it| !it.is_cancel && minute - it.minute < 60);
        let (xml, thread, is_cancel, is_for_here) = match (roll, latest) {
            (0..40, _) => (alert(number, minute), number, false, true),
            (40..60, _) => (alert(number, minute), number, false, false),
            (60..100, Some(latest)) => {
                latest.is_ended = true;
                let msg_type = if roll < 80 { "Update" } else { "Cancel" };
                (
                    following(&latest.xml, msg_type, &alert(number, minute)),
                    latest.thread,
                    roll >= 80,
                    latest.is_for_here,
                )
            }
            _ => return,
        };
        let xml =
            if is_for_here { xml } else { xml.replace("032999", "032001").replace("30.", "40.") };
        let units = self.air.send(&xml, at(minute));
        self.sent.push(Sent {
            xml,
            units,
            minute,
            thread,
            is_cancel,
            is_for_here,
            is_ended: false,
        });
    }

    /// What is on the air goes through the channel. Gives the messages that came whole.
    fn broadcast(&mut self, minute: i64) -> Vec<usize> {
        let (mut heard, mut whole) = (std::mem::take(&mut self.late), Vec::new());
        let latest = self.sent.len().saturating_sub(1);
        for (number, sent) in
            self.sent.iter().enumerate().filter(|(_, it)| !it.is_ended && minute - it.minute < 100)
        {
            // Mobile DTV has one table, and the latest lists them all.
            if self.way == Way::Eat && number != latest {
                continue;
            }
            let mut is_whole = true;
            for unit in &sent.units {
                match self.dice.roll() {
                    0..25 => {}
                    25..40 => self.late.push(unit.clone()),
                    40..55 => heard.extend(corrupt(self.way, unit, &mut self.dice)),
                    roll => {
                        heard.extend(std::iter::repeat_n(unit.clone(), 1 + usize::from(roll < 80)));
                        continue;
                    }
                }
                is_whole = false;
            }
            whole.extend(is_whole.then_some(number));
        }
        heard.sort_by_cached_key(|_| self.dice.roll());
        for unit in heard {
            self.receiver.feed(self.way.input(&unit), at(minute));
        }
        whole
    }

    fn number_of(&self, warning: &Warning) -> usize {
        match warning.texts.first() {
            Some(text) => text.body.as_ref().unwrap().split('#').nth(1).unwrap().parse().unwrap(),
            None => self.sent.iter().position(|it| Some(at(it.minute)) == warning.sent).unwrap(),
        }
    }

    fn step(&mut self, minute: i64) {
        let way = self.way;
        self.issue(minute);
        let whole = self.broadcast(minute);
        if self.dice.percent(3) {
            self.receiver = Receiver::restore(&self.receiver.save().unwrap()).unwrap();
        }
        for event in events(&mut self.receiver, at(minute)) {
            if let (Way::Cable, Event::Withdraw { reason: Withdrawal::Replaced, .. }) =
                (way, &event)
            {
                self.displaced.insert(self.last_presented);
            }
            if let Event::Present { warning, .. } | Event::Update { warning, .. } = event
                && warning.is_complete
            {
                let number = self.number_of(&warning);
                let is_due = self.presented.insert(number) || self.displaced.remove(&number);
                assert!(is_due, "{way:?}: {number} twice");
                self.last_presented = number;
                assert!(
                    !self.cancelled_threads.contains(&self.sent[number].thread),
                    "{way:?}: {number} after its cancel"
                );
                assert!(
                    self.sent[number].is_for_here || way == Way::Gsm,
                    "{way:?}: {number} is for elsewhere"
                );
            }
        }
        for (number, sent) in whole.into_iter().map(|number| (number, &self.sent[number])) {
            // A cancel names the latest message, so it can end only a thread that was followed that far.
            if sent.is_cancel
                && way.can_cancel()
                && (sent.thread == number - 1 || self.presented.contains(&(number - 1)))
            {
                self.cancelled_threads.insert(sent.thread);
            }
            assert!(
                sent.is_cancel || !sent.is_for_here || self.presented.contains(&number),
                "{way:?}: {number} was lost"
            );
        }
    }
}

/// A wrong bit where a CRC would catch it, and a cut where a length would. A GSM page has neither,
/// and the radio's own check drops it.
fn corrupt(way: Way, unit: &[u8], dice: &mut Dice) -> Option<Vec<u8>> {
    let (mut unit, at) = (unit.to_vec(), dice.roll() * unit.len() / 256);
    match way {
        Way::Gsm => return None,
        Way::Lls | Way::Cable => unit[at] ^= 0x10,
        Way::Same => unit.truncate(at.min(20)),
        Way::Sib12 => unit.truncate(at / 2),
        _ => unit.truncate(at),
    }
    Some(unit)
}

#[test]
fn nothing_is_lost_repeated_or_presented_after_its_cancel() {
    for way in [Way::Cap, Way::Eat, Way::Lls, Way::Gsm, Way::Sib12, Way::Same, Way::Cable] {
        let mut settings = Settings::default();
        settings.place = Whereabouts::within(["032999"]);
        settings.place.point = Point::new(30.2, -140.1).ok();
        let mut week = Week {
            way,
            dice: Dice(noise(way as u64, 1 << 18).into_iter()),
            air: Air::new(way),
            receiver: Receiver::new(settings),
            sent: Vec::new(),
            late: Vec::new(),
            presented: HashSet::new(),
            cancelled_threads: HashSet::new(),
            last_presented: 0,
            displaced: HashSet::new(),
        };
        (0..7 * 24 * 60).step_by(STEP as usize).for_each(|minute| week.step(minute));
        assert!(
            week.presented.len() > 150 && (week.cancelled_threads.len() > 15) == way.can_cancel(),
            "{way:?}"
        );
    }
}
