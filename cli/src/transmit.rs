//! The `transmit` command.

use std::path::PathBuf;

use alertwire::encoder::{self, GivenAlert, GivenFeed, Options, Remark};
use alertwire::show::excerpt;
use alertwire::transmitter::{Broadcast, Event, Output, Refusal, Transmitter};
use alertwire::{Finding, Format, Level, Timestamp, Withdrawal};
use anyhow::{Context, ensure};

use crate::advice::{advised, names};
use crate::args::TransmitArgs;
use crate::console::Console;
use crate::input;
use crate::state_file::StateFile;
use crate::writer::Writer;

pub(crate) fn transmit(args: &TransmitArgs, console: &mut Console) {
    if let Err(error) = run(args, console) {
        console.refuse("transmit", &error);
    }
}

fn run(args: &TransmitArgs, console: &mut Console) -> anyhow::Result<()> {
    let (output, options) = options(args)?;
    let (writer, settings) = (Writer::new(&args.write, &options)?, options.station.clone());
    options.advice().iter().for_each(|finding| console.note(output, finding));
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

    let (arrivals, is_whole) = read_alerts(&args.files, &options, console);
    // Reading a pipe may have taken long.
    let now = args.write.now.unwrap_or_else(Timestamp::now);
    let end = args.until.unwrap_or(now);
    ensure!(end >= now, "--until is before the present time, {now}");
    let (mut later, present): (Vec<_>, Vec<_>) = arrivals
        .into_iter()
        .partition(|it| it.alert.sent.is_some_and(|sent| now < sent && sent <= end));
    later.sort_by_key(|arrival| arrival.alert.sent);

    let mut run = Run { options: &options, output, transmitter, writer, console };
    run.feed_all(&present, args.complete && is_whole, now);
    // If the output is cut short, the next run knows the alerts, and has yet to start them.
    save(&run.transmitter)?;
    run.begin(now)?;
    run.play(&later, now, end)?;
    run.writer.finish(&output.to_string(), run.console)?;
    save(&run.transmitter)
}

fn options(args: &TransmitArgs) -> anyhow::Result<(Output, Options)> {
    let output = args.write.to.output().with_context(|| {
        let carriers =
            names(Format::ALL.iter().copied().filter(|format| format.output().is_some()));
        format!("{} does not go on the air by itself; --to takes {carriers}", args.write.to)
    })?;
    let mut options = args.write.options()?;
    let station = &mut options.station;
    station.non_public = args.non_public;
    station.repeats = args.repeats || args.write.pcap && args.until.is_some();
    station.default_lifetime = args.feed_lifetime.unwrap_or(station.default_lifetime);
    Ok((output, options))
}

struct Arrival {
    file: String,
    alert: GivenAlert,
}

/// The alerts, and whether they are all that the files have. Each refusal has a code, as a
/// transmitter's own have.
fn read_alerts(
    files: &[PathBuf],
    options: &Options,
    console: &mut Console,
) -> (Vec<Arrival>, bool) {
    let (mut arrivals, mut is_whole) = (Vec::new(), true);
    for path in files {
        let file = input::name(path);
        let mut report = |remark| match remark {
            Remark::Note(finding) => console.note(&file, &finding),
            Remark::Refusal(refusal) => console
                .refuse(format_args!("{file}: error[{}]", Refusal::UNREADABLE), advised(refusal)),
            _ => {}
        };
        let feed = match input::open(path) {
            Ok(opened) => encoder::alerts(opened, options, report),
            Err(error) => {
                report(Remark::Refusal(error.into()));
                GivenFeed::default()
            }
        };
        is_whole &= feed.is_whole;
        arrivals.extend(feed.alerts.into_iter().map(|alert| Arrival { file: file.clone(), alert }));
    }
    (arrivals, is_whole)
}

struct Run<'a> {
    options: &'a Options,
    output: Output,
    transmitter: Transmitter,
    writer: Writer<'a>,
    console: &'a mut Console,
}

impl Run<'_> {
    fn feed_all(&mut self, arrivals: &[Arrival], is_complete: bool, now: Timestamp) {
        if is_complete {
            self.transmitter.start_feed();
        }
        arrivals.iter().for_each(|arrival| self.feed(arrival, now));
        if is_complete {
            self.transmitter.end_feed(now);
        }
    }

    fn feed(&mut self, arrival: &Arrival, now: Timestamp) {
        match self.transmitter.feed(&arrival.alert.xml, now) {
            Ok(findings) => {
                findings.iter().for_each(|finding| self.console.note(&arrival.file, finding))
            }
            Err(refusal) => {
                let place = format_args!("{}: error[{}]", arrival.file, refusal.code());
                self.console.refuse(place, advised(arrival.alert.explain(&refusal, self.output)));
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
            let times =
                [self.transmitter.next_deadline(), arrivals.first().and_then(|it| it.alert.sent)];
            match times.into_iter().flatten().filter(|&time| now < time && time <= end).min() {
                Some(next) => now = next,
                None => return Ok(()),
            }
            let (due, rest) =
                arrivals.split_at(arrivals.partition_point(|it| it.alert.sent <= Some(now)));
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
        self.writer.write(&self.options.units(broadcast), now, self.console)
    }

    fn note(&mut self, alert: Option<&str>, finding: &Finding) {
        match alert {
            Some(alert) => self.console.note(format_args!("alert {}", excerpt(alert)), finding),
            None => self.console.note(self.output, finding),
        }
    }

    fn stop(&mut self, broadcast: &Broadcast, reason: Withdrawal, now: Timestamp) {
        let alert = excerpt(broadcast.alert.as_deref().unwrap_or_default());
        let numbers = broadcast.message_id.zip(broadcast.number);
        let numbers =
            numbers.map(|(id, serial)| format!(" (identifier {id}, serial {serial:#06X})"));
        let text =
            format!("stop alert {alert}{} at {now:.0}: {reason}", numbers.unwrap_or_default());
        self.writer.comment(&text);
        self.console.note(self.output, &Finding::with_text(Level::Note, "transmit.stop", "", text));
    }
}
