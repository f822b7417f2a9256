//! The `receive` command.

use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};

use alertwire::decoder::{Decoder, Item, Origin};
use alertwire::receiver::{Event, Input, Receiver};
use alertwire::warning::Carrier;
use alertwire::{Format, SignedDuration, Suppression, Timestamp, show};

use crate::advice::advised;
use crate::args::ReceiveArgs;
use crate::console::Console;
use crate::input;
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

enum Arrival {
    Piece(Vec<u8>),
    /// The end of a file.
    End(io::Result<()>),
}

/// `unwanted` is the index of a file of which no more is to be read.
fn send_files(files: &[PathBuf], unwanted: &AtomicUsize, sender: &SyncSender<Arrival>) {
    for (index, path) in files.iter().enumerate() {
        let outcome = input::each_piece(path, |piece| {
            let is_sent = sender.send(Arrival::Piece(piece.to_vec())).is_ok();
            let goes_on = is_sent && unwanted.load(Ordering::Relaxed) != index;
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        // The other end outlives this thread.
        let _ = sender.send(Arrival::End(outcome));
    }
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
        let mut settings = self.args.input.settings();
        settings.for_receiver = true;
        let mut decoder = Decoder::with_settings(settings);
        self.read_files(&mut decoder);
        // A file that did not open may have an alert that is still in force.
        if self.args.complete && !self.console.has_failed() && decoder.is_whole_feed() {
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

    /// Reading has a thread of its own, so that a warning can expire while a pipe is silent.
    fn read_files(&mut self, decoder: &mut Decoder) {
        let (sender, arrivals) = mpsc::sync_channel(16);
        let (files, unwanted) = (&self.args.input.files, &AtomicUsize::new(usize::MAX));
        std::thread::scope(|scope| {
            scope.spawn(move || send_files(files, unwanted, &sender));
            for (index, file) in files.iter().map(|path| input::name(path)).enumerate() {
                let mut has_begun = false;
                let outcome = loop {
                    match self.wait(&arrivals) {
                        Some(Arrival::Piece(piece)) => {
                            decoder.push(&piece, |item| self.take(&file, item))
                        }
                        Some(Arrival::End(outcome)) => break outcome,
                        None => return,
                    }
                    has_begun = true;
                    self.has_heard |= decoder.format().is_some_and(|format| format != Format::Pcap);
                    if decoder.has_given_up() {
                        unwanted.store(index, Ordering::Relaxed);
                    }
                };
                if outcome.is_ok() || has_begun {
                    decoder.end_file(|item| self.take(&file, item));
                }
                outcome.unwrap_or_else(|error| self.console.refuse(&file, error));
            }
        });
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

    fn take(&mut self, file: &str, item: Item<'_>) {
        match item {
            Item::Input(input, origin) => self.feed(file, input, origin),
            Item::Note(finding, origin) => {
                self.console.note(format_args!("{file}{}", origin.spot), &finding)
            }
            Item::Refusal(refusal) => {
                self.console
                    .refuse(format_args!("{file}{}", refusal.origin().spot), advised(refusal));
            }
            _ => {}
        }
    }

    fn feed(&mut self, file: &str, input: Input<'_>, origin: Origin) {
        (self.captured, self.has_heard) = (origin.time, true);
        let now = self.now();
        self.advance(now);
        for fault in self.receiver.feed(input, now) {
            let place = match (fault.place().line_column(), fault.place().offset()) {
                (Some(_), _) => format!(": {}", fault.place()),
                (None, Some(offset)) => format!(": byte {offset}"),
                (None, None) => String::new(),
            };
            self.console.refuse(format_args!("{file}{}{place}", origin.spot), fault.text());
        }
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
            // A broadcast is mostly repeats, which are not worth a person's attention or a write to disk.
            let is_repeat = matches!(event, Event::Suppress { reason: Suppression::Duplicate, .. });
            self.is_unsaved |= !is_repeat;
            let languages = &self.receiver.settings().languages;
            if self.args.json {
                self.console.write_json(&show::event_json(&event, now, languages), "\n");
            } else if !is_repeat {
                self.console.write_text(&show::event_text(&event, now, languages));
            }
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
