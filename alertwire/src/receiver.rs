//! One receiver for every carrier. Feed it units with the time, and poll it for events.
//!
//! ```
//! use alertwire::receiver::{Event, Input, Receiver};
//!
//! let now = "2031-02-14T12:05:00Z".parse()?;
//! let mut receiver = Receiver::default();
//! receiver.feed(Input::Same(b"ZCZC-CIV-FRW-099001+0030-0451200-EXAMPLE -"), now);
//! let Some(Event::Present { id, warning, .. }) = receiver.poll(now) else { panic!() };
//! assert_eq!(warning.event.as_deref(), Some("Fire Warning"));
//!
//! // Across a reboot, it is neither repeated nor lost.
//! let mut receiver = Receiver::restore(&receiver.save()?)?;
//! let end = receiver.next_deadline().unwrap();
//! assert_eq!(end.to_string(), "2031-02-14T12:30:00Z");
//! assert!(matches!(receiver.poll(end), Some(Event::Withdraw { id: ended, .. }) if ended == id));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each carrier's rules are its own codec's. Two carriers' warnings are one only when that is
//! certain: a CAP alert from a feed and from Mobile DTV, and an ATSC 3.0 message from its table
//! and from a watermark.

mod atsc3;
mod board;
mod cable;
mod cap;
mod cell;
mod eas;
mod eas_plus;
mod event;
mod filter;
mod input;
mod mobile;
mod settings;
mod state;

use std::sync::OnceLock;

use alertwire_aeat::wake_up;
use alertwire_base::{Finding, Level, Timestamp};
use alertwire_cmas::Cell;
use alertwire_scte18::Viewing;
use serde::{Deserialize, Serialize};

pub use self::board::Live;
use self::board::{Board, Handle};
pub use self::event::{Event, WarningId};
pub use self::input::Input;
pub use self::settings::Settings;
pub use crate::saved::StateError;
use crate::warning::{Carrier, Warning};

/// All that is saved. A field that is added needs a default, so that earlier files still open.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct State {
    settings: Settings,
    board: Board,
    cap: cap::Cap,
    mobile: mobile::Mobile,
    atsc3: atsc3::Atsc3,
    cell: cell::CellBroadcast,
    eas: eas::Eas,
    #[serde(default)]
    eas_plus: eas_plus::EasPlus,
    cable: cable::Cable,
    /// The next deadline of `cell`, `eas` and `eas_plus`. It takes a search of their lists, which
    /// would cost more than a repeated table does, so it is kept until they may have changed.
    #[serde(skip)]
    listed_deadline: OnceLock<Option<Timestamp>>,
}

/// The receiver. It holds a fixed number of warnings for each carrier, and the least important
/// gives way.
#[derive(Clone, Debug)]
pub struct Receiver(Box<State>);

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}

impl Receiver {
    /// A receiver that is switched on, with nothing live.
    pub fn new(settings: Settings) -> Self {
        let mut receiver = Self(Box::new(State {
            settings: Settings::default(),
            board: Board::default(),
            cap: cap::Cap::default(),
            mobile: mobile::Mobile::default(),
            atsc3: atsc3::Atsc3::default(),
            cell: cell::CellBroadcast::default(),
            eas: eas::Eas::default(),
            eas_plus: eas_plus::EasPlus::default(),
            cable: cable::Cable::default(),
            listed_deadline: OnceLock::new(),
        }));
        receiver.set_settings(settings, Timestamp::UNIX_EPOCH);
        receiver
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.0.settings
    }

    /// Changes the settings, as when the device has moved. What they now let through is presented
    /// when it is next heard. A further block of a live CAP alert is at once, and so is what the
    /// filters by severity and event held back.
    pub fn set_settings(&mut self, settings: Settings, now: Timestamp) {
        let state = &mut *self.0;
        state.listed_deadline.take();
        state.settings = settings.with_finite_tolerances();
        state.cap.configure(&state.settings);
        state.mobile.forget_tables();
        state.atsc3.configure(&state.settings);
        state.cell.configure(&state.settings, now);
        state.eas.configure(&state.settings);
        state.eas_plus.configure(&state.settings);
        state.cable.configure(&state.settings);
        let State { settings, board, cap, .. } = state;
        cap.refresh_blocks(&mut Turn { settings, board, now, faults: Vec::new() });
        board.refilter(settings, now);
    }

    /// Goes into standby or out of it. Going in dismisses the wake-ups that are under way.
    pub fn set_standby(&mut self, is_standby: bool) {
        self.0.atsc3.receiver.set_standby(is_standby);
        if is_standby {
            self.0.mobile.dismiss_wake_up();
        }
    }

    /// Says which cell the messages to come are heard in.
    pub fn set_cell(&mut self, cell: Cell) {
        self.0.cell.cell = cell;
    }

    /// Says what is being watched on cable.
    pub fn set_viewing(&mut self, viewing: Viewing) {
        self.0.cable.receiver.set_viewing(viewing);
    }

    /// Takes in a unit that arrived at `now`. Returns what could not be read, if anything; the rest
    /// of the unit still counts.
    pub fn feed(&mut self, input: Input<'_>, now: Timestamp) -> Vec<Finding> {
        if !matches!(input, Input::EatSections(_) | Input::EatDatagram(_) | Input::Lls(_)) {
            self.0.listed_deadline.take();
        }
        let State { settings, board, cap, mobile, atsc3, cell, eas, eas_plus, cable, .. } =
            &mut *self.0;
        let mut turn = Turn { settings, board, now, faults: Vec::new() };
        let outcome = match input {
            Input::Cap(bytes) => {
                cap.receive_from_feed(bytes, &mut turn);
                Ok(())
            }
            Input::StartOfFeed => {
                cap.start_feed();
                Ok(())
            }
            Input::EndOfFeed => {
                cap.end_feed(|key| mobile.carries(key), &mut turn);
                Ok(())
            }
            Input::FicVersion(version) => mobile.fic_version(version),
            Input::FicSegment(bytes) => mobile.fic_segment(bytes, &mut turn),
            Input::EatSections(bytes) => mobile.sections(bytes, cap, &mut turn),
            Input::EatDatagram(bytes) => mobile.datagram(bytes, cap, &mut turn),
            Input::WakeUpField(field) => {
                atsc3.receiver.receive_wake_up(field);
                Ok(())
            }
            Input::Lls(bytes) => atsc3.datagram(bytes, &mut turn),
            Input::Aeat(bytes) => atsc3.table(bytes, &mut turn),
            Input::Watermark(bytes) => atsc3.frame(bytes, &mut turn),
            Input::GsmPage(bytes) => cell.page(bytes, &mut turn),
            Input::Umts(bytes) => cell.umts(bytes, &mut turn),
            Input::Sib(kind, bytes) => cell.block(kind, bytes, &mut turn),
            Input::EtwsPrimary(bytes) => cell.primary(bytes, &mut turn),
            Input::Cdma(category, bytes) => cell.cdma(category, bytes, &mut turn),
            Input::Same(line) => {
                eas_plus.notice_end(line, &mut turn);
                eas.line(line, &mut turn)
            }
            Input::EasPlus(bytes) => eas_plus.message(bytes, &mut turn),
            Input::SameBurst(bytes) => eas.burst(bytes, &mut turn),
            Input::Scte18(band, bytes) => cable.section(band, bytes, &mut turn),
            Input::NewSignal(carrier) => {
                match carrier {
                    Carrier::MobileDtv => mobile.new_signal(),
                    Carrier::Atsc3 => atsc3.watermark.reset(),
                    Carrier::Scte18 => cable.receiver.new_signal(),
                    Carrier::Cell => cell.flush(&mut turn),
                    Carrier::Cap | Carrier::Same => {}
                }
                Ok(())
            }
        };
        outcome.unwrap_or_else(|error| turn.wire_fault(error));
        turn.faults
    }

    /// The next event. Call it until there is none: after each [`feed`](Self::feed), and at each
    /// [`next_deadline`](Self::next_deadline).
    pub fn poll(&mut self, now: Timestamp) -> Option<Event> {
        if !self.0.board.has_events()
            && self.next_deadline().is_some_and(|deadline| deadline <= now)
        {
            self.0.listed_deadline.take();
            let State { settings, board, cap, atsc3, cell, eas, eas_plus, cable, .. } =
                &mut *self.0;
            let turn = &mut Turn { settings, board, now, faults: Vec::new() };
            cap.advance(turn);
            atsc3.advance(turn);
            cell.advance(turn);
            eas.advance(turn);
            eas_plus.advance(turn);
            cable.advance(turn);
        }
        self.0.board.next_event()
    }

    /// When [`poll`](Self::poll) is next needed, if nothing is fed before then. While events wait,
    /// that is long past.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        if self.0.board.has_events() {
            return Some(Timestamp::UNIX_EPOCH);
        }
        let State { cap, atsc3, cell, eas, eas_plus, cable, listed_deadline, .. } = &*self.0;
        let listed = *listed_deadline.get_or_init(|| {
            earliest([cell.next_deadline(), eas.receiver.next_deadline(), eas_plus.next_deadline()])
        });
        earliest([
            cap.next_deadline(),
            atsc3.receiver.next_deadline(),
            cable.receiver.next_deadline(),
            listed,
        ])
    }

    /// Whether a device in standby must keep that carrier's tuner on, to learn more of a wake-up.
    pub fn needs_tuner(&self, carrier: Carrier) -> bool {
        match carrier {
            Carrier::MobileDtv => self.0.mobile.is_gathering(),
            Carrier::Atsc3 => self.0.atsc3.receiver.wake_up_action() == wake_up::Action::Acquire,
            _ => false,
        }
    }

    /// The live warnings, dismissed or not: National alerts first and tests last, and otherwise
    /// the latest first.
    pub fn live(&self) -> impl ExactSizeIterator<Item = &Live> + Clone {
        self.0.board.live()
    }

    /// Marks a warning as put away by the user. Returns false if it is not live.
    pub fn dismiss(&mut self, id: WarningId) -> bool {
        self.set_dismissed(id, true)
    }

    /// Brings a dismissed warning back. Returns false if it is not live.
    pub fn recall(&mut self, id: WarningId) -> bool {
        self.set_dismissed(id, false)
    }

    /// The ATSC 3.0 receiver inside, for keep-screen-clear and for the tables that an application asks for.
    pub fn atsc3(&self) -> &alertwire_aeat::Receiver {
        &self.0.atsc3.receiver
    }

    fn set_dismissed(&mut self, id: WarningId, is_dismissed: bool) -> bool {
        let State { board, cap, atsc3, .. } = &mut *self.0;
        match (board.set_dismissed(id, is_dismissed), is_dismissed) {
            (Some(Handle::Cap(key)), true) => cap.tracker.dismiss(key),
            (Some(Handle::Cap(key)), false) => cap.tracker.recall(key),
            (Some(Handle::Aea(key)), true) => atsc3.receiver.dismiss(key),
            (Some(Handle::Aea(key)), false) => atsc3.receiver.recall(key),
            (handle, _) => handle.is_some(),
        }
    }
}

fn earliest<const N: usize>(deadlines: [Option<Timestamp>; N]) -> Option<Timestamp> {
    deadlines.into_iter().flatten().min()
}

/// What a carrier works with during one call.
struct Turn<'a> {
    settings: &'a Settings,
    board: &'a mut Board,
    now: Timestamp,
    faults: Vec<Finding>,
}

type Outcome = Result<(), alertwire_base::Error>;

impl Turn<'_> {
    const UNREADABLE: &'static str = "receiver.unreadable";

    fn present(&mut self, handle: Handle, replaces: Option<Handle>, warning: Option<Warning>) {
        self.board.present(handle, replaces, warning, self.settings);
    }

    /// Says that the spoken message of a warning is over, if that was presented.
    fn end_message(&mut self, handle: Option<Handle>) {
        if let Some(id) = handle.and_then(|handle| self.board.find(handle)).map(Live::id) {
            self.board.push(Event::EndOfMessage { id });
        }
    }

    fn wire_fault(&mut self, error: alertwire_base::Error) {
        self.faults.push(Finding::from_error(Level::Error, Self::UNREADABLE, error));
    }

    fn xml_fault(&mut self, error: &alertwire_xml::Error) {
        self.faults.push(Finding::with_text(
            Level::Error,
            Self::UNREADABLE,
            error.place().clone(),
            error.text().into(),
        ));
    }
}
