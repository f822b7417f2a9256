//! MPEG transport streams, for their cable alert sections.

use std::collections::BTreeMap;

use alertwire::scte18::{Band, Section};
use anyhow::anyhow;
use mpeg2ts_reader::packet::Packet;

use super::lookahead::Lookahead;
use super::{Sink, Spot, Unit};
use crate::formats::Format;

/// Bare packets, packets with a time code, and packets with parity.
const STRIDES: [usize; 3] = [Packet::SIZE, 192, 204];

/// Where the first packet starts, and how far apart they are. A recording may start anywhere.
pub(super) fn alignment(head: &[u8]) -> Option<(usize, usize)> {
    const RUN: usize = 5;
    let fits = |&(start, stride): &(usize, usize)| {
        let syncs = head.iter().skip(start).step_by(stride).take(RUN);
        let is_long_enough = syncs.len() == RUN
            || start == 0
                && head.len().is_multiple_of(stride)
                && head.get(1).is_some_and(|it| !it.is_ascii_alphabetic() || it & 0x1F == 0x1F);
        is_long_enough && syncs.clone().all(|&byte| Packet::is_sync_byte(byte))
    };
    STRIDES.into_iter().flat_map(|stride| (0..stride).map(move |start| (start, stride))).find(fits)
}

pub(super) fn read(mut input: Lookahead, sink: &mut dyn Sink) -> anyhow::Result<()> {
    input.fill(Packet::SIZE)?;
    let (start, stride) = alignment(input.held()).unwrap_or((0, Packet::SIZE));
    input.advance(start);
    let mut pids: BTreeMap<u16, Gathering> = BTreeMap::new();
    let (mut number, mut found_any, mut is_in_step) = (0, false, true);
    while input.fill(Packet::SIZE)? {
        let is_programme = |bytes: &&[u8]| {
            let packet = Packet::try_new(&bytes[..Packet::SIZE]);
            is_in_step && packet.is_some_and(|packet| !may_carry_alert(&packet, &pids))
        };
        let passed_over = input.held().chunks_exact(stride).take_while(is_programme).count();
        if passed_over > 0 {
            number += passed_over as u64;
            input.advance(passed_over * stride);
            continue;
        }
        // After a break, one sync byte is too little to go on.
        let is_confirmed =
            is_in_step || !input.fill(stride + 1)? || Packet::is_sync_byte(input.held()[stride]);
        let packet = Packet::try_new(&input.held()[..Packet::SIZE]).filter(|_| is_confirmed);
        is_in_step = packet.is_some();
        let Some(packet) = packet else {
            input.advance(1);
            continue;
        };
        number += 1;
        if may_carry_alert(&packet, &pids) {
            let (pid, band) = (u16::from(packet.pid()), band(packet.pid().into()));
            let spot = Spot::TsPacket(number, band.unwrap_or(Band::InBand));
            pids.entry(pid).or_default().push(&packet, |section| match section {
                Some(bytes) if band.is_some() || is_surely_alert(bytes) => {
                    found_any = true;
                    sink.unit(Unit { format: Format::Scte18, bytes, spot, time: None });
                }
                None if band.is_some() => {
                    sink.refuse(spot, anyhow!("an alert section lacks packets"))
                }
                _ => {}
            });
        }
        input.fill(stride)?;
        input.advance(stride);
    }
    if pids.iter().any(|(&pid, it)| band(pid).is_some() && it.holds_alert()) {
        sink.refuse(Spot::File, anyhow!("ends inside an alert section"));
    } else if number == 0 {
        anyhow::bail!("holds no transport packet, which is 188 bytes that start with 0x47");
    } else if !found_any {
        sink.nothing_found(&format!("none of its {number} packets holds a cable alert"));
    }
    Ok(())
}

/// `pids` are those on which an alert has started before.
#[inline]
fn may_carry_alert(packet: &Packet<'_>, pids: &BTreeMap<u16, Gathering>) -> bool {
    let pid = u16::from(packet.pid());
    let starts_alert = packet.payload_unit_start_indicator()
        && packet.payload().is_some_and(|payload| payload.starts_with(&[0, Section::TABLE_ID]));
    band(pid).is_some() || starts_alert || pids.contains_key(&pid)
}

fn band(pid: u16) -> Option<Band> {
    [Band::InBand, Band::OutOfBand].into_iter().find(|band| band.pid() == pid)
}

/// Test tools put alerts on any PID, where other systems use the same table id for other tables.
fn is_surely_alert(bytes: &[u8]) -> bool {
    Section::parse(bytes).is_ok_and(|it| {
        it.originator().len() == 3 && it.originator().bytes().all(|byte| byte.is_ascii_uppercase())
    })
}

/// The section under way on one PID.
#[derive(Default)]
struct Gathering {
    bytes: Vec<u8>,
    counter: Option<u8>,
}

impl Gathering {
    fn holds_alert(&self) -> bool {
        self.bytes.first() == Some(&Section::TABLE_ID)
    }

    /// Gives each alert section that ends in `packet`, or `None` for one that never will. Lost
    /// packets need no watch of their own, since the CRC tells.
    fn push(&mut self, packet: &Packet<'_>, mut found: impl FnMut(Option<&[u8]>)) {
        let Some(payload) = packet.payload().filter(|_| !packet.transport_error_indicator()) else {
            return;
        };
        let counter = Some(packet.continuity_counter().count());
        let is_sent_twice = std::mem::replace(&mut self.counter, counter) == counter
            && !self.bytes.is_empty()
            && self.bytes.ends_with(
                payload
                    .get(usize::from(packet.payload_unit_start_indicator())..)
                    .unwrap_or_default(),
            );
        let (ending, starting) = match payload.split_first() {
            _ if is_sent_twice => return,
            Some((&pointer, rest)) if packet.payload_unit_start_indicator() => {
                let (ending, starting) = rest.split_at(rest.len().min(pointer.into()));
                (ending, Some(starting))
            }
            _ => (payload, None),
        };
        if !self.bytes.is_empty() {
            self.extend(ending, &mut found);
        }
        if let Some(starting) = starting {
            if self.holds_alert() {
                found(None);
            }
            self.bytes.clear();
            self.extend(starting, &mut found);
        }
    }

    fn extend(&mut self, part: &[u8], found: &mut impl FnMut(Option<&[u8]>)) {
        const STUFFING: u8 = 0xFF;
        self.bytes.extend_from_slice(part);
        while let Some(section) =
            crate::formats::section_len(&self.bytes).and_then(|len| self.bytes.get(..len))
        {
            if self.holds_alert() {
                found(Some(section));
            }
            self.bytes.drain(..section.len());
        }
        if self.bytes.first() == Some(&STUFFING) {
            self.bytes.clear();
        }
    }
}
