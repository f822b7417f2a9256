//! The `receive` command.

mod options;
mod print;
mod units;

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};

use alertwire::receiver::{Input, Receiver};
use alertwire::warning::Carrier;
use alertwire::{Finding, SignedDuration, Timestamp};
use anyhow::anyhow;

pub(crate) use self::options::ReceiveArgs;
use self::units::{Arrival, Content, Feeder};
use crate::input;
use crate::output::Console;
use crate::state_file::StateFile;

pub(crate) fn receive(args: &ReceiveArgs, console: &mut Console) {
    let (state, receiver) = match args.state.as_deref().map(restore) {
        Some(Ok((state, receiver))) => (Some(state), receiver),
        Some(Err(error)) => return console.refuse(state_name(args), &error),
        None => (None, Receiver::default()),
    };
    let mut run =
        Run { args, console, receiver, state, captured: None, has_heard: false, is_unsaved: true };
    match run.configure() {
        Ok(()) => run.run(),
        Err(error) => console.refuse("receive", &error),
    }
}

fn restore(path: &Path) -> anyhow::Result<(StateFile, Receiver)> {
    let (file, saved) = StateFile::open(path, &Receiver::default().save()?)?;
    Ok((file, Receiver::restore(&saved)?))
}

fn state_name(args: &ReceiveArgs) -> String {
    args.state.as_deref().map(input::name).unwrap_or_default()
}

struct Run<'a> {
    args: &'a ReceiveArgs,
    console: &'a mut Console,
    receiver: Receiver,
    state: Option<StateFile>,
    /// The time of the last unit, if it came from a capture.
    captured: Option<Timestamp>,
    /// Until a unit has come, it is not known which clock counts.
    has_heard: bool,
    is_unsaved: bool,
}

impl Run<'_> {
    fn run(mut self) {
        if self.args.complete {
            self.receiver.feed(Input::StartOfFeed, self.now());
        }
        let (sender, arrivals) = mpsc::sync_channel(16);
        let (args, mut feeder) = (&self.args.input, Feeder::default());
        std::thread::scope(|scope| {
            // Reading has a thread of its own, so that a warning can expire while a pipe is silent.
            scope.spawn(move || units::read(args, sender));
            while let Some(arrival) = self.wait(&arrivals) {
                self.take(arrival, &mut feeder);
            }
        });
        // What could not be read may be an alert that is still in force.
        if self.args.complete && !self.console.has_failed() && feeder.is_whole_feed() {
            self.receiver.feed(Input::EndOfFeed, self.now());
        }
        self.receiver.feed(Input::NewSignal(Carrier::Cell), self.now());
        if self.has_heard {
            self.drain(self.now());
        }
        self.advance(self.now().max(self.args.until.unwrap_or(Timestamp::MIN)));
        self.is_unsaved = true;
        self.save();
    }

    fn configure(&mut self) -> anyhow::Result<()> {
        let mut settings = self.receiver.settings().clone();
        self.args.apply(&mut settings)?;
        self.receiver.set_settings(settings, self.now());
        self.receiver.set_standby(self.args.standby);
        Ok(())
    }

    fn now(&self) -> Timestamp {
        self.args.input.now.or(self.captured).unwrap_or_else(Timestamp::now)
    }

    fn wait(&mut self, arrivals: &mpsc::Receiver<Arrival>) -> Option<Arrival> {
        let is_live = self.has_heard && self.args.input.now.or(self.captured).is_none();
        while let Some(deadline) = self.receiver.next_deadline().filter(|_| is_live) {
            let wait = deadline.duration_since(self.now()).max(SignedDuration::ZERO);
            match arrivals.recv_timeout(wait.unsigned_abs()) {
                Err(RecvTimeoutError::Timeout) => self.advance(self.now()),
                other => return other.ok(),
            }
        }
        arrivals.recv().ok()
    }

    fn take(&mut self, arrival: Arrival, feeder: &mut Feeder) {
        let Arrival { place, time, content } = arrival;
        if let Content::Unit(..) = content {
            (self.captured, self.has_heard) = (time, true);
        }
        let now = self.now();
        if self.has_heard {
            self.advance(now);
        }
        let mut faults: Vec<Finding> = Vec::new();
        let outcome = feeder.inputs(content, |input| faults.extend(self.receiver.feed(input, now)));
        let faults =
            faults.iter().map(|it| match (it.place().line_column(), it.place().offset()) {
                (Some(_), _) => anyhow!("{}: {}", it.place(), it.text()),
                (None, Some(offset)) => anyhow!("byte {offset}: {}", it.text()),
                (None, None) => anyhow!("{}", it.text()),
            });
        match outcome {
            Ok(note) => note.iter().for_each(|note| self.console.note(&place, note)),
            Err(error) => self.console.refuse(&place, &error),
        }
        faults.for_each(|error| self.console.refuse(&place, &error));
        self.drain(now);
    }

    /// Stops at each deadline on the way, so that events have their true times.
    fn advance(&mut self, to: Timestamp) {
        let mut last = None;
        while let Some(deadline) =
            self.receiver.next_deadline().filter(|&it| it <= to && Some(it) > last)
        {
            // Events that were already waiting have no time of their own.
            self.drain_as_of(
                deadline,
                if deadline == Timestamp::UNIX_EPOCH { self.now() } else { deadline },
            );
            last = Some(deadline);
        }
        self.drain(to);
    }

    fn drain(&mut self, now: Timestamp) {
        self.drain_as_of(now, now);
    }

    fn drain_as_of(&mut self, clock: Timestamp, now: Timestamp) {
        while let Some(event) = self.receiver.poll(clock) {
            self.is_unsaved |= !print::is_repeat(&event);
            print::event(
                &event,
                now,
                &self.receiver.settings().languages,
                self.args.json,
                self.console,
            );
        }
        self.save();
    }

    fn save(&mut self) {
        let Some(state) = self.state.as_mut().filter(|_| std::mem::take(&mut self.is_unsaved))
        else {
            return;
        };
        let saved = self.receiver.save().map_err(anyhow::Error::from);
        if let Err(error) = saved.and_then(|saved| state.replace(&saved)) {
            self.console.refuse(state_name(self.args), &error);
        }
    }
}
