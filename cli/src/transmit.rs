//! The `transmit` command.

mod inbox;

use std::path::PathBuf;

use alertwire::transmitter::{Broadcast, Event, Output, Settings, Transmitter};
use alertwire::{Finding, Level, SignedDuration, Timestamp, Withdrawal};
use anyhow::{Context, ensure};
use clap::Args;

use self::inbox::Arrival;
use crate::args::{WriteArgs, duration};
use crate::formats::{Format, station};
use crate::input;
use crate::output::{Console, Writer};
use crate::state_file::StateFile;

#[derive(Debug, Args)]
#[command(
    after_help = "For eat-mh, fic, aeat and lls it prints the whole table, even an empty one. For the others it prints each message to start, and names each to stop. A version, serial or sequence number that is given is the first; the state has the later ones."
)]
pub(crate) struct TransmitArgs {
    /// CAP files or feeds; - is standard input. With none, only time passes
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Start from the state in this file if it exists, and keep the state there
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Let the clock run on to this time; with --pcap, write every repeat on the way
    #[arg(long, value_name = "TIME")]
    until: Option<Timestamp>,
    /// Print each message again when it is due, as cable needs if nothing after this repeats it
    #[arg(long)]
    repeats: bool,
    /// Send restricted and private messages too, although anyone can read a broadcast
    #[arg(long)]
    non_public: bool,
    /// The files are all that the feed has, so end the alerts that they do not list
    #[arg(long, requires = "files")]
    complete: bool,
    /// How long an alert without an expiry stays from when it was last given [default: 24h]
    #[arg(long, value_name = "DURATION", value_parser = duration)]
    feed_lifetime: Option<SignedDuration>,
    #[command(flatten)]
    write: WriteArgs,
}

pub(crate) fn transmit(args: &TransmitArgs, console: &mut Console) {
    if let Err(error) = run(args, console) {
        console.refuse("transmit", &error);
    }
}

fn run(args: &TransmitArgs, console: &mut Console) -> anyhow::Result<()> {
    let (output, settings) = settings(args)?;
    let writer = Writer::new(&args.write)?;
    station::advice(&settings).iter().for_each(|finding| console.note(output, finding));
    let (mut transmitter, mut state) = (Transmitter::new(settings.clone()), None);
    if let Some(path) = &args.state {
        let (file, saved) =
            StateFile::open(path, &transmitter.save()?).with_context(|| input::name(path))?;
        transmitter = Transmitter::restore(&saved, settings).with_context(|| input::name(path))?;
        state = Some(file);
    }
    let mut save = |transmitter: &Transmitter| match state.as_mut().zip(args.state.as_ref()) {
        Some((file, path)) => file.replace(&transmitter.save()?).with_context(|| input::name(path)),
        None => Ok(()),
    };

    let arrivals = inbox::read(&args.files, &args.write, console);
    let now = args.write.now();
    let end = args.until.unwrap_or(now);
    ensure!(end >= now, "--until is before the present time, {now}");
    let (mut later, present): (Vec<_>, Vec<_>) =
        arrivals.into_iter().partition(|it| it.sent.is_some_and(|sent| now < sent && sent <= end));
    later.sort_by_key(|arrival| arrival.sent);

    let mut run = Run { args: &args.write, output, transmitter, writer, console };
    run.feed_all(&present, args.complete, now);
    // If the output is cut short, the next run knows the alerts, and has yet to start them.
    save(&run.transmitter)?;
    run.begin(now)?;
    run.play(&later, now, end)?;
    run.writer.finish(&output.to_string(), run.console)?;
    save(&run.transmitter)
}

fn settings(args: &TransmitArgs) -> anyhow::Result<(Output, Settings)> {
    let output = args.write.to.output().with_context(|| {
        let carriers: Vec<_> =
            Format::all().filter(|it| it.output().is_some()).map(|it| it.to_string()).collect();
        format!(
            "{} does not go on the air by itself; --to takes {}",
            args.write.to,
            carriers.join(", ")
        )
    })?;
    let mut settings = station::settings(&args.write, output)?;
    settings.non_public = args.non_public;
    settings.repeats = args.repeats || args.write.pcap && args.until.is_some();
    settings.default_lifetime = args.feed_lifetime.unwrap_or(settings.default_lifetime);
    Ok((output, settings))
}

struct Run<'a> {
    args: &'a WriteArgs,
    output: Output,
    transmitter: Transmitter,
    writer: Writer<'a>,
    console: &'a mut Console,
}

impl Run<'_> {
    fn feed_all(&mut self, arrivals: &[Arrival], is_complete: bool, now: Timestamp) {
        // What could not be read may be an alert that is still in force.
        let is_complete = is_complete && !self.console.has_failed();
        if is_complete {
            self.transmitter.start_feed();
        }
        arrivals.iter().for_each(|arrival| self.feed(arrival, now));
        if is_complete {
            self.transmitter.end_feed(now);
        }
    }

    fn feed(&mut self, arrival: &Arrival, now: Timestamp) {
        match self.transmitter.feed(&arrival.xml, now) {
            Ok(findings) => {
                findings.iter().for_each(|finding| self.console.note(&arrival.file, finding))
            }
            Err(refusal) => {
                let place = format_args!("{}: error[{}]", arrival.file, refusal.code());
                self.console.refuse(place, &arrival.explain(&refusal, self.output));
            }
        }
    }

    /// A table is printed whether or not it has changed.
    fn begin(&mut self, now: Timestamp) -> anyhow::Result<()> {
        if !self.drain(now)? && self.output.is_table() {
            for table in Vec::from_iter(self.transmitter.on_air().cloned()) {
                self.send(&table, now)?;
            }
        }
        Ok(())
    }

    /// Stops at each deadline up to `end`, and takes in each alert at the time that it was sent.
    fn play(
        &mut self,
        mut arrivals: &[Arrival],
        mut now: Timestamp,
        end: Timestamp,
    ) -> anyhow::Result<()> {
        loop {
            let times = [self.transmitter.next_deadline(), arrivals.first().and_then(|it| it.sent)];
            match times.into_iter().flatten().filter(|&time| now < time && time <= end).min() {
                Some(next) => now = next,
                None => return Ok(()),
            }
            let (due, rest) =
                arrivals.split_at(arrivals.partition_point(|it| it.sent <= Some(now)));
            due.iter().for_each(|arrival| self.feed(arrival, now));
            arrivals = rest;
            self.drain(now)?;
        }
    }

    /// Returns whether anything was sent.
    fn drain(&mut self, now: Timestamp) -> anyhow::Result<bool> {
        let mut has_sent = false;
        while let Some(event) = self.transmitter.poll(now) {
            match event {
                Event::Start { broadcast, .. } | Event::Repeat { broadcast, .. } => {
                    self.send(&broadcast, now)?;
                    has_sent = true;
                }
                Event::Stop { broadcast, reason, .. } if !self.output.is_table() => {
                    self.stop(&broadcast, reason, now)
                }
                Event::Note { alert, finding, .. } => self.note(alert.as_deref(), &finding),
                Event::Refuse { alert, refusal, .. } => {
                    self.note(alert.as_deref(), &refusal.to_finding());
                    self.console.fail();
                }
                _ => {}
            }
        }
        Ok(has_sent)
    }

    fn send(&mut self, broadcast: &Broadcast, now: Timestamp) -> anyhow::Result<()> {
        self.writer.write(&station::units(self.args, broadcast), now, self.console)
    }

    fn note(&mut self, alert: Option<&str>, finding: &Finding) {
        match alert {
            Some(alert) => {
                self.console.note(format_args!("alert {}", alertwire_xml::excerpt(alert)), finding)
            }
            None => self.console.note(self.output, finding),
        }
    }

    fn stop(&mut self, broadcast: &Broadcast, reason: Withdrawal, now: Timestamp) {
        let alert = alertwire_xml::excerpt(broadcast.alert.as_deref().unwrap_or_default());
        let numbers = broadcast.message_id.zip(broadcast.number);
        let numbers =
            numbers.map(|(id, serial)| format!(" (identifier {id}, serial {serial:#06X})"));
        let text =
            format!("stop alert {alert}{} at {now:.0}: {reason}", numbers.unwrap_or_default());
        self.writer.comment(&text);
        self.console.note(self.output, &Finding::with_text(Level::Note, "transmit.stop", "", text));
    }
}
