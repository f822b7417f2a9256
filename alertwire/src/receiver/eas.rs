use alertwire_same as same;
use serde::{Deserialize, Serialize};

use super::{Handle, Outcome, Settings, Turn};
use crate::warning::{Carrier, Original, Warning};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Eas {
    pub(super) receiver: Box<same::Receiver<32>>,
    /// The warning whose spoken message is under way.
    #[serde(default)]
    playing: Option<Handle>,
}

impl Eas {
    pub(super) fn configure(&mut self, settings: &Settings) {
        self.receiver.set_presents_tests(settings.tests);
        settings.give_locations(|locations| self.receiver.set_locations(locations));
    }

    pub(super) fn line(&mut self, line: &[u8], turn: &mut Turn<'_>) -> Outcome {
        self.receiver.receive_line(line, turn.now, |event| publish(event, &mut self.playing, turn))
    }

    pub(super) fn burst(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        self.receiver
            .receive_burst(bytes, turn.now, |event| publish(event, &mut self.playing, turn));
        Ok(())
    }

    pub(super) fn advance(&mut self, turn: &mut Turn<'_>) {
        self.receiver.advance(turn.now, |event| publish(event, &mut self.playing, turn));
    }
}

fn publish(event: same::Event<'_>, playing: &mut Option<Handle>, turn: &mut Turn<'_>) {
    let handle = |alert: &same::Alert| Handle::Same(alert.header().fingerprint());
    match event {
        same::Event::Present(alert) => {
            let original = Original::Same(Box::new(alert.header().into_owned()), turn.now);
            *playing = Some(handle(alert));
            turn.present(handle(alert), None, Some(Warning::new(Carrier::Same, original)));
        }
        same::Event::Withdraw(alert, reason) => turn.board.withdraw(handle(alert), reason),
        same::Event::Suppress(_, reason) => turn.board.suppress(Carrier::Same, reason),
        same::Event::EndOfMessage => turn.end_message(playing.take()),
        _ => {}
    }
}
