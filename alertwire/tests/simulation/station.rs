//! The sending side, and what it has said of its losses.

use std::sync::Arc;

use alertwire::Timestamp;
use alertwire::transmitter::{Broadcast, Event, Output, Settings, Transmitter};

use crate::history::History;

/// A finding or a refusal.
#[derive(Debug)]
pub(crate) struct Loss {
    pub(crate) code: &'static str,
    pub(crate) text: String,
    /// The identifier of its alert.
    pub(crate) alert: Option<String>,
}

pub(crate) struct Station {
    transmitter: Transmitter,
    pub(crate) losses: Vec<Loss>,
}

impl Station {
    pub(crate) fn new(output: Output, history: &History, uses_datagrams: bool) -> Self {
        let mut settings = Settings::new([output]);
        // The others' repeats are all alike, so one round of them at each step stands for them.
        settings.repeats = output == Output::Scte18;
        settings.mobile.sends_inline = !uses_datagrams;
        settings.atsc3.policy.send_tests = true;
        settings.cell.block_size = 60;
        settings.eas.every_area = history.airs_every_area;
        Self { transmitter: Transmitter::new(settings), losses: Vec::new() }
    }

    pub(crate) fn restart(&mut self) {
        let settings = self.transmitter.settings().clone();
        self.transmitter =
            Transmitter::restore(&self.transmitter.save().unwrap(), settings).unwrap();
    }

    pub(crate) fn feed(&mut self, xml: &str, identifier: String, now: Timestamp) {
        let findings = self
            .transmitter
            .feed(xml.as_bytes(), now)
            .unwrap_or_else(|refusal| vec![refusal.to_finding()]);
        findings.iter().for_each(|finding| self.note(finding, Some(identifier.clone())));
    }

    pub(crate) fn next_deadline(&self) -> Option<Timestamp> {
        self.transmitter.next_deadline()
    }

    /// What starts or repeats now.
    pub(crate) fn poll(&mut self, now: Timestamp) -> Vec<Arc<Broadcast>> {
        let mut sent = Vec::new();
        while let Some(event) = self.transmitter.poll(now) {
            match event {
                Event::Start { broadcast, .. } | Event::Repeat { broadcast, .. } => {
                    sent.push(broadcast)
                }
                Event::Note { alert, finding, .. } => self.note(&finding, alert),
                Event::Refuse { alert, refusal, .. } => self.note(&refusal.to_finding(), alert),
                _ => {}
            }
        }
        assert!(self.next_deadline().is_none_or(|deadline| deadline > now));
        sent
    }

    pub(crate) fn on_air(&self) -> Vec<Arc<Broadcast>> {
        self.transmitter.on_air().cloned().collect()
    }

    fn note(&mut self, finding: &alertwire::Finding, alert: Option<String>) {
        self.losses.push(Loss { code: finding.code(), text: finding.text().to_string(), alert });
    }
}
