//! A history from a seed.

use fastrand::Rng;

use crate::history::*;

const SENDERS: usize = 3;
const FILLER_EVENT: &str = "ADR";
/// More than any receiver's store holds.
const CROWD: usize = 70;
const EVENTS: [&str; 30] = [
    "AVW", "BZW", "CDW", "CEM", "CFW", "DSW", "EQW", "EVI", "EWW", "FFW", "FLW", "FRW", "HMW",
    "HUW", "HWW", "LAE", "LEW", "NUW", "RHW", "SMW", "SPW", "SQW", "SSW", "SVR", "TOR", "TRW",
    "TSW", "VOW", "WSW", "TOE",
];

/// Which of its thread's messages a sender references. Real senders keep to one habit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    All,
    Latest,
    First,
}

struct Author {
    dice: Rng,
    habits: [Habit; SENDERS],
    messages: Vec<Message>,
    /// The threads that may be followed up.
    threads: Vec<Vec<usize>>,
    unused_events: Vec<&'static str>,
    block_count: usize,
    has_national: bool,
}

pub(crate) fn history(seed: u64) -> History {
    let mut dice = Rng::with_seed(seed);
    let habits = [(); SENDERS].map(|()| [Habit::All, Habit::Latest, Habit::First][dice.usize(..3)]);
    let mut unused_events = EVENTS.to_vec();
    dice.shuffle(&mut unused_events);
    let mut author = Author {
        dice,
        habits,
        messages: Vec::new(),
        threads: Vec::new(),
        unused_events,
        block_count: 0,
        has_national: false,
    };
    let people = Vec::from_iter(
        ["en", "es", "en"].map(|language| Person { language, wants_tests: author.chance(30) }),
    );
    let steps = author.steps(people.len());
    let (is_drawn, airs_every_area) = (author.chance(50), author.chance(60));
    History { is_drawn, airs_every_area, messages: author.messages, people, steps }
}

impl Author {
    fn chance(&mut self, percent: u8) -> bool {
        self.dice.u8(..100) < percent
    }

    fn steps(&mut self, people: usize) -> Vec<Step> {
        let (writing, quiet) = (self.dice.usize(2..=8), 2);
        let crowd_step = self.chance(2).then(|| self.dice.usize(..writing));
        let (mut steps, mut late, mut minute) = (Vec::<Step>::new(), Vec::new(), 0);
        for number in 0..writing + quiet {
            let mut arrivals = Vec::new();
            if crowd_step == Some(number) {
                arrivals.extend(self.crowd(minute));
            }
            if number < writing {
                let index = self.write(minute);
                match self.dice.u8(..100) {
                    0..5 => {}
                    5..17 => late.push(index),
                    _ => arrivals.push(index),
                }
            }
            arrivals.extend(late.extract_if(.., |&mut index| {
                self.messages[index].sent < minute && self.dice.bool()
            }));
            if number > 0 && self.chance(20) {
                let earlier = self.dice.usize(..number);
                arrivals.extend(steps[earlier].arrivals.last());
            }
            let situation =
                |person| self.situation(steps.last().map(|last| last.situations[person]));
            let situations = (0..people).map(situation).collect();
            steps.push(Step {
                minute,
                arrivals,
                restarts_transmitter: self.chance(10),
                situations,
            });
            minute +=
                if number + 1 < writing { self.dice.i64(1..=14) } else { self.dice.i64(10..=45) };
        }
        steps
    }

    fn situation(&mut self, before: Option<Situation>) -> Situation {
        let stays = before.filter(|_| !self.chance(10));
        let county = stays.map_or_else(|| INHABITED[self.dice.usize(..3)], |it| it.county);
        let reception = match self.dice.u8(..100) {
            0..12 => Reception::None,
            12..27 => Reception::Poor,
            _ => Reception::Clean,
        };
        Situation { county, reception, restarts: self.chance(6) }
    }

    fn write(&mut self, minute: i64) -> usize {
        if self.threads.is_empty() || self.chance(30) {
            return self.new_alert(minute);
        }
        let place = self.dice.usize(..self.threads.len());
        let thread = self.threads[place].clone();
        let latest = self.messages[thread[thread.len() - 1]].clone();
        let names = match self.habits[latest.sender] {
            Habit::All => thread.clone(),
            Habit::Latest => vec![thread[thread.len() - 1]],
            Habit::First => vec![thread[0]],
        };
        let next = Message { sent: minute, names, blocks: Vec::new(), ..latest.clone() };
        match self.dice.u8(..100) {
            0..45 => {
                // What it means to hold an update of an alert that is itself held is anyone's guess.
                let is_under_way = |index: &usize| {
                    self.messages[*index].blocks.iter().all(|it| it.effective <= Some(minute))
                };
                let blocks = self.blocks(minute, next.nature, thread.iter().all(is_under_way));
                let index = self.push(Message { kind: Kind::Update, blocks, ..next });
                self.threads[place].push(index);
                index
            }
            45..62 if thread.len() > 1 && self.habits[latest.sender] != Habit::Latest => {
                self.threads.remove(place);
                let counties = self.counties();
                self.push(Message { kind: Kind::Cancel(counties), names: vec![thread[0]], ..next })
            }
            45..55 => {
                self.threads.remove(place);
                let (blocks, names) =
                    (self.blocks(minute, next.nature, false), vec![thread[thread.len() - 1]]);
                self.messages.push(Message { kind: Kind::Reissue, names, blocks, ..next });
                self.messages.len() - 1
            }
            55..82 => {
                self.threads.remove(place);
                self.push(Message { kind: Kind::Cancel(Vec::new()), ..next })
            }
            _ => self.intruder(next),
        }
    }

    fn new_alert(&mut self, minute: i64) -> usize {
        let nature = match self.dice.u8(..100) {
            0..8 => Nature::Test,
            8..14 => Nature::PublicTest,
            14..20 => Nature::Private,
            20..23 => Nature::Draft,
            _ => Nature::Real,
        };
        let (sender, blocks) = (self.dice.usize(..SENDERS), self.blocks(minute, nature, true));
        let index = self.push(Message {
            sender,
            number: 0,
            sent: minute,
            kind: Kind::Alert,
            nature,
            names: Vec::new(),
            blocks,
        });
        self.threads.push(vec![index]);
        index
    }

    /// A message that names a thread which it has no right to end.
    fn intruder(&mut self, mut message: Message) -> usize {
        match self.dice.u8(..4) {
            0 if message.nature == Nature::Real => message.nature = Nature::Test,
            1 => message.nature = Nature::Private,
            2 => message.nature = Nature::Draft,
            _ => message.sender = (message.sender + 1) % SENDERS,
        }
        message.kind = Kind::Cancel(Vec::new());
        if self.dice.bool() {
            (message.kind, message.blocks) =
                (Kind::Update, self.blocks(message.sent, message.nature, false));
        }
        self.push(message)
    }

    fn crowd(&mut self, minute: i64) -> Vec<usize> {
        let counties = if self.dice.bool() { vec![FAR_AWAY] } else { INHABITED.to_vec() };
        let filler = |_| {
            self.block_count += 1;
            let block = Block {
                number: self.block_count,
                event: FILLER_EVENT,
                gravity: Gravity::Filler,
                counties: counties.clone(),
                languages: &["en"],
                effective: None,
                expires: Some(minute + 30),
            };
            self.push(Message {
                sender: 0,
                number: 0,
                sent: minute,
                kind: Kind::Alert,
                nature: Nature::Real,
                names: Vec::new(),
                blocks: vec![block],
            })
        };
        (0..CROWD).map(filler).collect()
    }

    fn blocks(&mut self, minute: i64, nature: Nature, may_wait: bool) -> Vec<Block> {
        let (count, all_wait) = ([1, 1, 2, 3][self.dice.usize(..4)], may_wait && self.chance(10));
        let block = |index| {
            let waits = all_wait || index > 0 && self.chance(15);
            let effective = waits.then(|| minute + self.dice.i64(2..25));
            let expires =
                self.chance(92).then(|| effective.unwrap_or(minute) + self.dice.i64(8..90));
            let is_national = nature == Nature::Real && !self.has_national && self.chance(3);
            self.has_national |= is_national;
            let (event, gravity) = match self.dice.bool() {
                _ if is_national => ("EAN", Gravity::National),
                true => (self.unused_events.pop().unwrap(), Gravity::Extreme),
                false => (self.unused_events.pop().unwrap(), Gravity::Severe),
            };
            let languages =
                [&["en"][..], &["en"], &["en", "es"], &["es", "en"], &["es"]][self.dice.usize(..5)];
            self.block_count += 1;
            Block {
                number: self.block_count,
                event,
                gravity,
                counties: self.counties(),
                languages,
                effective,
                expires,
            }
        };
        (0..count).map(block).collect()
    }

    fn counties(&mut self) -> Vec<County> {
        let mut counties = INHABITED.to_vec();
        self.dice.shuffle(&mut counties);
        counties.truncate(self.dice.usize(1..=3));
        counties
    }

    /// Gives a message its sender's next identifier.
    fn push(&mut self, message: Message) -> usize {
        let number =
            self.messages.iter().filter(|earlier| earlier.sender == message.sender).count();
        self.messages.push(Message { number, ..message });
        self.messages.len() - 1
    }
}
