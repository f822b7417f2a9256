//! The `receive` command.

mod print;
mod units;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};

use alertwire::geo::{Point, Whereabouts};
use alertwire::receiver::{Input, Receiver};
use alertwire::warning::Carrier;
use alertwire::{Finding, SignedDuration, Timestamp};
use anyhow::{Context, anyhow};
use clap::Args;

use self::units::{Arrival, Content, Feeder};
use crate::args::{InputArgs, language};
use crate::input;
use crate::output::Console;

#[derive(Debug, Args)]
#[command(
    after_help = "The clock is --now if that is given, or else a capture's own timestamps, or else the system's."
)]
pub(crate) struct ReceiveArgs {
    #[command(flatten)]
    input: InputArgs,
    /// The receiver's position
    #[arg(long, value_name = "LAT,LON", value_parser = point, allow_hyphen_values = true)]
    at: Option<Point>,
    /// The receiver's area as a SAME, FIPS or SGC code; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = area_code)]
    area: Vec<String>,
    /// The user's language; may be repeated, best first
    #[arg(long, value_name = "TAG", value_delimiter = ',', value_parser = language)]
    lang: Vec<String>,
    /// Present tests and exercises too, marked as tests
    #[arg(long)]
    tests: bool,
    /// Start in standby, so that an ATSC 3.0 wake-up message wakes the receiver
    #[arg(long)]
    standby: bool,
    /// After the last unit, let the clock run on to this time
    #[arg(long, value_name = "TIME")]
    until: Option<Timestamp>,
    /// Start from the state in this file if it exists, and keep the state there
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Print one line of JSON for each event
    #[arg(long)]
    json: bool,
}

fn point(text: &str) -> Result<Point, String> {
    let numbers = text
        .split_once(',')
        .and_then(|(lat, lon)| lat.trim().parse().ok().zip(lon.trim().parse().ok()));
    let (latitude, longitude) = numbers.ok_or("expected two numbers, such as 30.2,-140.1")?;
    Point::new(latitude, longitude).map_err(|error| error.to_string())
}

fn area_code(text: &str) -> Result<String, &'static str> {
    Whereabouts::is_code(text)
        .then(|| text.to_owned())
        .ok_or("expected 5 or 6 digits for the US, or 2, 4 or 7 for Canada")
}

pub(crate) fn receive(args: &ReceiveArgs, console: &mut Console) {
    match restore(args.state.as_deref()) {
        Ok(receiver) => {
            Run { args, console, receiver, captured: None, has_heard: false, is_unsaved: true }
                .run()
        }
        Err(error) => {
            console.refuse(args.state.as_deref().map(input::name).unwrap_or_default(), &error)
        }
    }
}

fn restore(path: Option<&Path>) -> anyhow::Result<Receiver> {
    Ok(match path.filter(|path| path.exists()) {
        Some(path) => Receiver::restore(&std::fs::read(path).context("cannot be read")?)?,
        None => Receiver::default(),
    })
}

struct Run<'a> {
    args: &'a ReceiveArgs,
    console: &'a mut Console,
    receiver: Receiver,
    /// The time of the last unit, if it came from a capture.
    captured: Option<Timestamp>,
    /// Until a unit has come, it is not known which clock counts.
    has_heard: bool,
    is_unsaved: bool,
}

impl Run<'_> {
    fn run(mut self) {
        self.configure();
        let (sender, arrivals) = mpsc::sync_channel(16);
        let (args, mut feeder) = (&self.args.input, Feeder::default());
        std::thread::scope(|scope| {
            // Reading has a thread of its own, so that a warning can expire while a pipe is silent.
            scope.spawn(move || units::read(args, sender));
            while let Some(arrival) = self.wait(&arrivals) {
                self.take(arrival, &mut feeder);
            }
        });
        self.receiver.feed(Input::NewSignal(Carrier::Cell), self.now());
        if self.has_heard {
            self.drain(self.now());
        }
        self.advance(self.now().max(self.args.until.unwrap_or(Timestamp::MIN)));
        self.is_unsaved = true;
        self.save();
    }

    /// What is not given stays as the state has it.
    fn configure(&mut self) {
        let (args, mut settings) = (self.args, self.receiver.settings().clone());
        if args.at.is_some() || !args.area.is_empty() {
            (settings.place.point, settings.place.codes) = (args.at, args.area.clone());
        }
        if !args.lang.is_empty() {
            settings.languages.clone_from(&args.lang);
        }
        settings.tests = args.tests;
        self.receiver.set_settings(settings, self.now());
        self.receiver.set_standby(args.standby);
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
            self.drain(deadline);
            last = Some(deadline);
        }
        self.drain(to);
    }

    fn drain(&mut self, now: Timestamp) {
        while let Some(event) = self.receiver.poll(now) {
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

    /// Writes beside the file and renames, so that a cut in power leaves the old state whole.
    fn save(&mut self) {
        let Some(path) = self.args.state.as_ref().filter(|_| std::mem::take(&mut self.is_unsaved))
        else {
            return;
        };
        let write = || {
            let mut beside = path.clone().into_os_string();
            beside.push(".new");
            let mut file = std::fs::File::create(&beside)?;
            std::io::Write::write_all(&mut file, &self.receiver.save()?)?;
            file.sync_all()?;
            Ok::<_, anyhow::Error>(std::fs::rename(beside, path)?)
        };
        if let Err(error) = write().context("cannot be written") {
            self.console.refuse(path.display(), &error);
        }
    }
}
