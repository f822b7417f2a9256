//! MPEG transport streams, for their cable alert sections.

use std::collections::BTreeMap;

use anyhow::{anyhow, ensure};

use super::reader::{Reader, Sink, Unit};
use super::text::as_text;
use crate::format::Format;
use crate::origin::{Origin, Spot};
use crate::scte18::ts::{Packet, Reassembler};
use crate::scte18::{Band, Section};

/// Bare packets, packets with a time code, and packets with parity.
const STRIDES: [usize; 3] = [Packet::LEN, 192, 204];

/// Where the first packet starts, and how far apart they are. A recording may start anywhere.
fn alignment(head: &[u8]) -> Option<(usize, usize)> {
    const RUN: usize = 5;
    let fits = |&(start, stride): &(usize, usize)| {
        let syncs = head.iter().skip(start).step_by(stride).take(RUN);
        let is_long_enough = syncs.len() == RUN
            || start == 0
                && head.len().is_multiple_of(stride)
                && head.get(1).is_some_and(|it| !it.is_ascii_alphabetic() || it & 0x1F == 0x1F);
        is_long_enough && syncs.clone().all(|&byte| byte == Packet::SYNC_BYTE)
    };
    STRIDES.into_iter().flat_map(|stride| (0..stride).map(move |start| (start, stride))).find(fits)
}

pub(super) fn is_stream(head: &[u8]) -> bool {
    alignment(head).is_some() && as_text(head).is_none()
}

/// A file of packets.
#[derive(Default)]
pub(super) struct TransportStream {
    stride: Option<usize>,
    /// How many bytes lie before the next packet.
    to_skip: usize,
    is_out_of_step: bool,
    packets: u64,
    sections: Demultiplexer,
}

impl Reader for TransportStream {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        if bytes.len() < Packet::LEN && !is_end {
            return Ok(0);
        }
        let stride = *self.stride.get_or_insert_with(|| {
            let (start, stride) = alignment(bytes).unwrap_or((0, Packet::LEN));
            self.to_skip = start;
            stride
        });
        let mut at = self.to_skip;
        while let Some(rest) = bytes.get(at..).filter(|rest| rest.len() >= Packet::LEN) {
            // After a break, one sync byte is too little to go on.
            let is_confirmed = match rest.get(stride) {
                _ if !self.is_out_of_step => true,
                Some(&next) => next == Packet::SYNC_BYTE,
                None if is_end => true,
                None => break,
            };
            let packet = Packet::parse(rest).ok().filter(|_| is_confirmed);
            self.is_out_of_step = packet.is_none();
            at += if self.is_out_of_step { 1 } else { stride };
            if let Some(packet) = packet {
                self.packets += 1;
                self.sections.push(&packet, self.packets, None, sink);
            }
        }
        self.to_skip = at.saturating_sub(bytes.len());
        if is_end {
            ensure!(
                self.packets > 0,
                "holds no transport packet, which is 188 bytes that start with 0x47"
            );
            if !self.sections.finish(sink) {
                sink.nothing_found(format!(
                    "none of its {} packets holds a cable alert",
                    self.packets
                ));
            }
        }
        Ok(at.min(bytes.len()))
    }
}

/// Finds the alert sections in the packets of one stream.
#[derive(Default)]
pub(super) struct Demultiplexer {
    /// The two PIDs for alerts, and any other on which one has started.
    pids: BTreeMap<u16, Box<Reassembler>>,
    found_any: bool,
}

impl Demultiplexer {
    /// `number` and `time` say where the packet is in its file.
    #[inline]
    pub(super) fn push(
        &mut self,
        packet: &Packet<'_>,
        number: u64,
        time: Option<crate::Timestamp>,
        sink: &mut dyn Sink,
    ) {
        if packet.band().is_some() || packet.starts_alert() || self.pids.contains_key(&packet.pid())
        {
            let spot = Spot::TsPacket(number, packet.band().unwrap_or(Band::InBand));
            self.gather(packet, Origin { spot, time }, sink);
        }
    }

    fn gather(&mut self, packet: &Packet<'_>, origin: Origin, sink: &mut dyn Sink) {
        let (pid, is_alert_pid) = (packet.pid(), packet.band().is_some());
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
                _ => {}
            }
        }
    }

    /// Returns whether the stream had an alert section, whole or not.
    pub(super) fn finish(&self, sink: &mut dyn Sink) -> bool {
        let alert_pids = [Band::InBand, Band::OutOfBand].map(|band| self.pids.get(&band.pid()));
        let is_cut = alert_pids.iter().flatten().any(|reassembler| reassembler.is_partial());
        if is_cut {
            sink.refuse(Spot::File, anyhow!("ends inside an alert section"));
        }
        self.found_any || is_cut
    }
}

/// Test tools put alerts on any PID, where other systems use the same table id for other tables.
fn is_surely_alert(bytes: &[u8]) -> bool {
    Section::parse(bytes).is_ok_and(|it| {
        it.originator().len() == 3 && it.originator().bytes().all(|byte| byte.is_ascii_uppercase())
    })
}
