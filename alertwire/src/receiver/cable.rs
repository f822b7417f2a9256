use alertwire_base::Suppression;
use alertwire_scte18::{self as scte18, Band, Details, Section};
use serde::{Deserialize, Serialize};

use super::{Event, Handle, Outcome, Settings, Turn};
use crate::warning::{Carrier, Original, Tuning, Warning};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cable {
    pub(super) receiver: scte18::Receiver,
}

impl Cable {
    pub(super) fn configure(&mut self, settings: &Settings) {
        settings.give_locations(|locations| self.receiver.set_locations(locations));
    }

    pub(super) fn section(&mut self, band: Band, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        let section = Section::parse(bytes)?;
        // What the user filters out must not take the screen from another alert.
        if !turn.settings.blocked_events.is_empty() && !turn.settings.admits(&warning(&section)) {
            turn.board.suppress(Carrier::Scte18, Suppression::OptedOut);
            return Ok(());
        }
        self.receiver
            .receive(&section, band, turn.now, |event| publish(event, Some(&section), turn));
        Ok(())
    }

    pub(super) fn advance(&mut self, turn: &mut Turn<'_>) {
        self.receiver.advance(turn.now, |event| publish(event, None, turn));
    }
}

fn warning(section: &Section<'_>) -> Warning {
    Warning::new(Carrier::Scte18, Original::Scte18(Box::new(section.clone().into_owned())))
}

fn publish(event: scte18::Event, section: Option<&Section<'_>>, turn: &mut Turn<'_>) {
    match (event, section) {
        (scte18::Event::Present(presentation), Some(section)) => {
            let tuning = presentation.tune.map(|details| match details {
                Details::Program(it) => Tuning::CableProgram {
                    rf_channel: it.rf_channel,
                    program_number: it.program_number,
                },
                Details::Channel(it) => Tuning::CableChannel { major: it.major, minor: it.minor },
                Details::SourceId(source_id) => Tuning::CableSource { source_id },
            });
            tuning
                .iter()
                .for_each(|tuning| turn.board.push(Event::Tune { tuning: tuning.clone() }));
            turn.present(Handle::Cable, None, Some(Warning { tuning, ..warning(section) }));
        }
        // Only its time on screen has changed, and the receiver keeps that.
        (scte18::Event::Update(_), _) => {
            turn.board.suppress(Carrier::Scte18, Suppression::Duplicate)
        }
        (scte18::Event::Withdraw(_, reason), _) => turn.board.withdraw(Handle::Cable, reason),
        (scte18::Event::Suppress(reason), _) => turn.board.suppress(Carrier::Scte18, reason),
        _ => {}
    }
}
