use alertwire_aeat::watermark::{Assembler, Content, Frame};
use alertwire_aeat::{self as aeat, Aeat, Key};
use serde::{Deserialize, Serialize};

use super::{Event, Handle, Outcome, Settings, Turn};
use crate::warning::{Carrier, Original, Warning};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Atsc3 {
    pub(super) receiver: aeat::Receiver,
    #[serde(skip)]
    pub(super) watermark: Assembler,
    /// The message that woke the device, while it names no service. A watermark's never does.
    #[serde(skip)]
    untuned: Option<Key>,
}

impl Atsc3 {
    pub(super) fn configure(&mut self, settings: &Settings) {
        let mut own = settings.atsc3.clone();
        (own.place, own.non_public) = (settings.place.clone(), settings.non_public);
        own.limits = settings.limits;
        own.min_priority = if settings.tests { 0 } else { own.min_priority };
        own.muted_events.extend_from_slice(&settings.blocked_events);
        self.receiver.set_settings(own);
    }

    pub(super) fn datagram(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        let received = self.receiver.receive_datagram(bytes, turn.now);
        turn.faults = received.findings;
        self.publish(received.value, turn);
        Ok(())
    }

    pub(super) fn table(&mut self, xml: &[u8], turn: &mut Turn<'_>) -> Outcome {
        if let Ok(read) =
            Aeat::parse_with(xml, &turn.settings.limits).inspect_err(|error| turn.xml_fault(error))
        {
            turn.faults.extend(read.findings.into_iter().filter(Aeat::is_loss));
            let events = self.receiver.receive(0, &read.value, turn.now);
            self.publish(events, turn);
        }
        Ok(())
    }

    pub(super) fn frame(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        for block in Frame::parse(bytes)?.blocks() {
            let content = block.and_then(|block| {
                self.watermark.push(&block)?.complete().map(|it| it.content()).transpose()
            });
            if let Ok(Some(Content::Aea(message))) = content.map_err(|error| turn.wire_fault(error))
            {
                let events = self.receiver.receive_watermark(&message, turn.now);
                self.publish(events, turn);
            }
        }
        Ok(())
    }

    pub(super) fn advance(&mut self, turn: &mut Turn<'_>) {
        let events = self.receiver.advance(turn.now);
        self.publish(events, turn);
    }

    fn publish(&mut self, events: Vec<aeat::Event>, turn: &mut Turn<'_>) {
        let warning = |key| {
            Some(Warning::new(
                Carrier::Atsc3,
                Original::Aea(Box::new(self.receiver.get(key)?.alert().clone())),
            ))
        };
        let tune = |key, turn: &mut Turn<'_>| {
            let Some(tuning) = warning(key).and_then(|it| it.tuning) else { return Some(key) };
            turn.board.push(Event::Tune { tuning });
            None
        };
        for event in events {
            match event {
                aeat::Event::Present(key) => {
                    turn.present(Handle::Aea(key), None, warning(key));
                }
                aeat::Event::Update { key, replaces } => {
                    if self.untuned == Some(replaces) {
                        self.untuned = tune(key, turn);
                    }
                    turn.present(Handle::Aea(key), Some(Handle::Aea(replaces)), warning(key));
                }
                aeat::Event::Withdraw(key, reason) => turn.board.withdraw(Handle::Aea(key), reason),
                aeat::Event::Suppress(reason) => turn.board.suppress(Carrier::Atsc3, reason),
                aeat::Event::Wake(key) => {
                    turn.board.push(Event::Wake { carrier: Carrier::Atsc3, ensembles: Vec::new() });
                    self.untuned = tune(key, turn);
                }
                _ => {}
            }
        }
    }
}
