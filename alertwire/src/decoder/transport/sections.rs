//! The alert sections in the packets of one stream.

use std::collections::BTreeMap;

use anyhow::anyhow;

use crate::decoder::reader::{Sink, Unit};
use crate::decoder::tally::Tally;
use crate::format::Format;
use crate::origin::{Origin, Spot};
use crate::scte18::ts::{Packet, Reassembler};
use crate::scte18::{Band, Section};

const MOST_PIDS: usize = 16;

#[derive(Default)]
pub(in crate::decoder) struct Demultiplexer {
    /// The two PIDs for alerts, and any other on which one has started.
    pids: BTreeMap<u16, Box<Reassembler>>,
    /// Sections on other PIDs that had the alert's table id, and were not taken for one.
    doubtful: usize,
    found_any: bool,
}

impl Demultiplexer {
    /// Whether a packet calls for a demultiplexer, where there is none yet.
    #[inline]
    pub(in crate::decoder) fn is_needed_for(packet: &Packet<'_>) -> bool {
        packet.band().is_some() || packet.starts_alert()
    }

    #[inline]
    pub(in crate::decoder) fn push(
        &mut self,
        packet: &Packet<'_>,
        origin: Origin,
        sink: &mut dyn Sink,
    ) {
        if Self::is_needed_for(packet) || self.pids.contains_key(&packet.pid()) {
            self.gather(packet, origin, sink);
        }
    }

    fn gather(&mut self, packet: &Packet<'_>, mut origin: Origin, sink: &mut dyn Sink) {
        let (pid, is_alert_pid) = (packet.pid(), packet.band().is_some());
        if self.pids.len() >= MOST_PIDS && !self.pids.contains_key(&pid) {
            self.pids.retain(|_, reassembler| reassembler.is_partial());
            if self.pids.len() >= MOST_PIDS && !is_alert_pid {
                self.doubtful += 1;
                return;
            }
        }
        if let Spot::Packet(number) = origin.spot {
            origin.spot = Spot::TsPacket(number, packet.band().unwrap_or(Band::InBand));
        }
        let reassembler = self.pids.entry(pid).or_insert_with(|| Box::new(Reassembler::new(pid)));
        reassembler.push(packet);
        while let Some(section) = reassembler.next_section() {
            match section {
                Ok(bytes) if is_alert_pid || is_surely_alert(bytes) => {
                    self.found_any = true;
                    sink.unit(Unit { format: Format::Scte18, bytes, origin });
                }
                Err(_) if is_alert_pid => {
                    sink.refuse(origin.spot, anyhow!("an alert section lacks packets"))
                }
                _ => self.doubtful += 1,
            }
        }
    }

    /// Whether a section is under way.
    pub(in crate::decoder) fn is_busy(&self) -> bool {
        self.pids.values().any(|reassembler| reassembler.is_partial())
    }

    /// Returns whether the stream had an alert section, whole or not.
    pub(in crate::decoder) fn finish(&self, tally: &mut Tally, sink: &mut dyn Sink) -> bool {
        let alert_pids = [Band::InBand, Band::OutOfBand].map(|band| self.pids.get(&band.pid()));
        let mut cut = 0;
        for reassembler in alert_pids.into_iter().flatten() {
            cut += usize::from(reassembler.is_partial());
            tally.add(
                ("packet", "of an alert PID, damaged or lacking the start of a section"),
                reassembler.passed_over() as usize,
            );
        }
        let others_cut =
            self.pids.values().filter(|reassembler| reassembler.is_partial()).count() - cut;
        tally.add(
            ("section", "on another PID, with the alert's table id but no sound alert"),
            self.doubtful + others_cut,
        );
        if cut > 0 {
            sink.refuse(Spot::File, anyhow!("ends inside an alert section"));
        }
        self.found_any || cut > 0
    }
}

/// Test tools put alerts on any PID, where other systems use the same table id for other tables.
fn is_surely_alert(bytes: &[u8]) -> bool {
    Section::parse(bytes).is_ok_and(|it| {
        it.originator().len() == 3 && it.originator().bytes().all(|byte| byte.is_ascii_uppercase())
    })
}
