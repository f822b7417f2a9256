//! One transmitter for every carrier. Feed it CAP with the time, and poll it for what to put on the
//! air and what to take off.
//!
//! ```
//! use alertwire::transmitter::{Event, Output, Settings, Transmitter};
//!
//! # let xml = br#"<alert><identifier>sample-1</identifier><sender>drill@example.org</sender>
//! #   <sent>2031-03-04T13:00:00-00:00</sent><status>Actual</status><msgType>Alert</msgType>
//! #   <scope>Public</scope><info><event>Fictitious flood</event><urgency>Immediate</urgency>
//! #   <severity>Extreme</severity><certainty>Likely</certainty>
//! #   <expires>2031-03-04T15:00:00-00:00</expires></info></alert>"#;
//! let now = "2031-03-04T13:05:00Z".parse()?;
//! let settings = Settings::new([Output::Sib12]);
//! let mut transmitter = Transmitter::new(settings.clone());
//! transmitter.feed(xml, now)?;
//! let Some(Event::Start { broadcast, .. }) = transmitter.poll(now) else { panic!() };
//! assert_eq!(broadcast.units.len(), 1);
//!
//! // Across a restart, it still knows what to stop.
//! let mut transmitter = Transmitter::restore(&transmitter.save()?, settings)?;
//! let later = "2031-03-04T15:00:00Z".parse()?;
//! assert!(matches!(transmitter.poll(later), Some(Event::Stop { broadcast: ended, .. }) if ended == broadcast));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! It follows threads with the receiver's own [`Tracker`](alertwire_cap::Tracker), so the two agree
//! on what is in force.

mod air;
mod atsc3;
mod batch;
mod broadcast;
mod bytes;
mod cable;
mod carrier;
mod cell;
mod eas;
mod event;
mod fic;
mod intake;
mod mobile;
mod outlet;
mod plan;
mod refusal;
mod settings;

use std::collections::VecDeque;
use std::sync::Arc;

use alertwire_base::{Finding, Timestamp};
use alertwire_cap::Document;
use serde::{Deserialize, Serialize};

pub use self::batch::{Batch, BatchOptions};
pub use self::broadcast::{Broadcast, Output};
use self::carrier::{Context, Numbers};
pub use self::event::Event;
use self::intake::Intake;
use self::outlet::Outlet;
pub use self::refusal::Refusal;
pub use self::settings::{Atsc3Settings, CellSettings, EasSettings, MobileSettings, Settings};
use crate::convert::groups::add_new;
use crate::saved::Kind;
pub use crate::saved::StateError;

const KIND: Kind =
    Kind { name: "alertwire-transmitter", version: 1, mismatch: StateError::NotTransmitterState };

/// Past this many waiting notes, the caller is not polling, and the oldest go.
const MOST_NOTES: usize = 1024;

/// All that is saved. A field that is added needs a default, so that earlier files still open.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct State {
    intake: Intake,
    numbers: Numbers,
    /// The time of the latest call.
    now: Timestamp,
    /// One for each output that has ever been used, so that its numbers are never forgotten.
    outlets: Vec<Outlet>,
}

/// The transmitter. It holds up to 1,024 alerts, and the least important gives way.
#[derive(Clone, Debug)]
pub struct Transmitter {
    settings: Settings,
    state: Box<State>,
    notes: VecDeque<Event>,
}

impl Transmitter {
    /// A transmitter with nothing on the air.
    pub fn new(settings: Settings) -> Self {
        Self::resume(Box::default(), settings)
    }

    /// The transmitter that was saved, by this release or an earlier one. Poll it, and then send
    /// what is [on the air](Self::on_air), if the equipment after it has restarted too.
    ///
    /// # Errors
    /// If the bytes are no transmitter's state, are damaged, or are of a later release.
    pub fn restore(saved: &[u8], settings: Settings) -> Result<Self, StateError> {
        Ok(Self::resume(KIND.open(saved)?.0, settings))
    }

    /// Everything that a restart must not lose, except the settings: the alerts, what is on the air,
    /// and the numbers that have been used. Save after [`feed`](Self::feed), and after each event
    /// that starts or stops something.
    ///
    /// # Errors
    /// Only if an alert holds a number that JSON cannot.
    pub fn save(&self) -> Result<Vec<u8>, StateError> {
        KIND.save(&self.state)
    }

    /// The settings.
    pub const fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings for the alerts to come. A further output starts what is in force.
    pub fn set_settings(&mut self, settings: Settings) {
        self.settings = settings;
        for &output in &self.settings.outputs {
            if self.state.outlets.iter().all(|outlet| outlet.output() != output) {
                self.state.outlets.push(Outlet::new(output));
            }
        }
        self.state.outlets.iter_mut().for_each(Outlet::review);
    }

    /// Takes in one CAP alert at `now`, and gives findings on what the outputs could not say of it.
    /// Feeding an alert again changes nothing, except that one with no expiry lasts longer.
    ///
    /// # Errors
    /// If the alert cannot be read, has expired or is not for the air, or if no output can carry it.
    /// Other alerts stay on the air. An update still ends what it names, since that is out of date.
    pub fn feed(&mut self, cap: &[u8], now: Timestamp) -> Result<Vec<Finding>, Refusal> {
        let document = Document::parse_with(cap, &self.settings.limits).map_err(|error| {
            self.state.intake.spoil_listing();
            Refusal::new(Refusal::UNREADABLE, error)
        })?;
        self.advance(now);
        let admitted = self.state.intake.take_in(&document, &self.settings, now);
        let (mut refusals, mut findings) = (Vec::new(), Vec::new());
        let key = document.alert().key();
        self.each_outlet(now, Some(&document), |outlet, context, notes| {
            for report in outlet.plan(context, Some(key)) {
                if report.key == key {
                    add_new(&mut findings, report.findings);
                    refusals.extend(report.refusal.map(|refusal| (outlet.output(), refusal)));
                } else {
                    notes.extend(report.into_events(outlet.output()));
                }
            }
        });
        let admitted = admitted?;
        if let Some(start) = admitted.held_until {
            // The sender learns now, and not on the day, if the alert will not go out.
            findings = Self::new(self.settings.clone()).feed(cap, start)?;
        } else if refusals.len() == self.enabled().count() && !refusals.is_empty() {
            return Err(refusals.swap_remove(0).1);
        }
        findings.extend(refusals.iter().map(|(output, refusal)| refusal.as_warning(*output)));
        findings.extend(admitted.findings);
        Ok(findings)
    }

    /// Says that the alerts fed from now until [`end_feed`](Self::end_feed) are all that their feed has.
    pub fn start_feed(&mut self) {
        self.state.intake.start_listing();
    }

    /// Ends the alerts that have not been fed since [`start_feed`](Self::start_feed). If any input
    /// since then could not be read, none ends.
    pub fn end_feed(&mut self, now: Timestamp) {
        self.state.intake.end_listing(now);
        self.state.outlets.iter_mut().for_each(Outlet::review);
    }

    /// The next event. Call it until there is none: after each [`feed`](Self::feed), and at each
    /// [`next_deadline`](Self::next_deadline).
    pub fn poll(&mut self, now: Timestamp) -> Option<Event> {
        self.advance(now);
        self.each_outlet(now, None, |outlet, context, notes| notes.extend(outlet.compose(context)));
        let Self { settings, state, notes } = self;
        let mut outlets =
            state.outlets.iter_mut().filter(|it| settings.outputs.contains(&it.output()));
        notes.pop_front().or_else(|| outlets.find_map(|it| it.next_event(settings, now)))
    }

    /// When [`poll`](Self::poll) is next needed, if nothing is fed before then. While events wait,
    /// that is the time of the latest call.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        let outlets = self.enabled().filter_map(|outlet| outlet.next_deadline(&self.settings));
        let notes = (!self.notes.is_empty()).then_some(Timestamp::UNIX_EPOCH);
        let earliest = outlets.chain(self.state.intake.next_deadline()).chain(notes).min()?;
        Some(earliest.max(self.state.now))
    }

    /// What has been started and not stopped, as of the last [`poll`](Self::poll).
    pub fn on_air(&self) -> impl Iterator<Item = &Arc<Broadcast>> {
        self.enabled().flat_map(Outlet::on_air)
    }

    /// Converts alerts for one output once, with no memory of threads and without putting them on
    /// the air. Only cell serial numbers are remembered.
    pub fn batch(&mut self, output: Output, options: BatchOptions) -> Batch<'_> {
        Batch::new(&self.settings, &mut self.state.numbers, output, options)
    }

    fn resume(state: Box<State>, settings: Settings) -> Self {
        let mut transmitter = Self { settings: Settings::default(), state, notes: VecDeque::new() };
        transmitter.set_settings(settings);
        transmitter
    }

    /// Brings each output's plan up to `now`.
    fn advance(&mut self, now: Timestamp) {
        self.state.now = now;
        if self.state.intake.advance(now) {
            self.state.outlets.iter_mut().for_each(Outlet::review);
        }
        self.each_outlet(now, None, |outlet, context, notes| {
            let reports = if outlet.is_due(now) { outlet.plan(context, None) } else { Vec::new() };
            notes
                .extend(reports.into_iter().flat_map(|report| report.into_events(outlet.output())));
        });
    }

    fn enabled(&self) -> impl Iterator<Item = &Outlet> {
        self.state.outlets.iter().filter(|outlet| self.settings.outputs.contains(&outlet.output()))
    }

    fn each_outlet(
        &mut self,
        now: Timestamp,
        fed: Option<&Document<'_>>,
        mut visit: impl FnMut(&mut Outlet, &mut Context<'_>, &mut VecDeque<Event>),
    ) {
        let Self { settings, state, notes } = self;
        let State { intake, numbers, outlets, .. } = &mut **state;
        for outlet in outlets.iter_mut().filter(|it| settings.outputs.contains(&it.output())) {
            visit(
                outlet,
                &mut Context { output: outlet.output(), settings, intake, numbers, now, fed },
                notes,
            );
        }
        notes.drain(..notes.len().saturating_sub(MOST_NOTES));
    }
}
