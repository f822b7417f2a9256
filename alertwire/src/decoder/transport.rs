//! MPEG transport streams, for their cable alert sections.

mod sections;

use anyhow::ensure;

pub(super) use self::sections::Demultiplexer;
use super::framing::{Fit, Fits};
use super::reader::{Reader, Sink};
use super::tally::Tally;
use super::text::as_text;
use crate::origin::{Origin, Spot};
use crate::scte18::ts::Packet;

const WITH_TIME_CODE: usize = 192;
const WITH_PARITY: usize = 204;
const STRIDES: [usize; 3] = [Packet::LEN, WITH_TIME_CODE, WITH_PARITY];

/// So many packets in a row are no chance.
const RUN: usize = 5;

/// Whether a packet's header is at the start. An `adaptation_field_control` of 0 is reserved.
fn has_header(bytes: &[u8]) -> bool {
    matches!(*bytes, [Packet::SYNC_BYTE, _, _, control, ..] if control & 0x30 != 0)
}

/// How many packets in a row start at `start`, up to [`RUN`].
fn run_len(bytes: &[u8], start: usize, stride: usize) -> usize {
    (0..RUN).take_while(|index| bytes.get(start + index * stride..).is_some_and(has_header)).count()
}

/// Where the first run of packets starts, and how far apart they are.
fn find_run(bytes: &[u8]) -> Option<(usize, usize)> {
    let is_run = |start, stride| run_len(bytes, start, stride) == RUN;
    let (start, stride) = memchr::memchr_iter(Packet::SYNC_BYTE, bytes).find_map(|start| {
        Some((start, STRIDES.into_iter().find(|&stride| is_run(start, stride))?))
    })?;
    // A time code changes slowly, so a byte of it may pass for a sync byte for a while.
    if stride == WITH_TIME_CODE && bytes.len() < start + (RUN - 1) * stride + 8 {
        return None;
    }
    let after_code = (1..=4)
        .rev()
        .map(|len| start + len)
        .find(|&later| stride == WITH_TIME_CODE && is_run(later, stride));
    Some((
        after_code.filter(|&later| start < 4 && later == 4 || later >= start + 3).unwrap_or(start),
        stride,
    ))
}

/// Where the first packet is and how far apart they are, if `bytes` are a few whole packets.
fn find_whole_packets(bytes: &[u8]) -> Option<(usize, usize)> {
    // Text that starts with a G goes on with a letter, as the header of an alert's packet does not.
    let is_whole = |&(start, stride): &(usize, usize)| {
        bytes.len().is_multiple_of(stride)
            && run_len(bytes, start, stride) == (bytes.len() / stride).clamp(1, RUN)
            && (!bytes[start + 1].is_ascii_alphabetic() || bytes[start + 1] & 0x1F == 0x1F)
    };
    [(0, Packet::LEN), (4, WITH_TIME_CODE), (0, WITH_TIME_CODE), (0, WITH_PARITY)]
        .into_iter()
        .find(is_whole)
}

/// The packets of a datagram, if it holds only whole ones.
pub(super) fn packets_in(datagram: &[u8]) -> Option<impl Iterator<Item = Packet<'_>>> {
    let is_layout = |&(start, stride): &(usize, usize)| {
        let is_packet =
            |bytes: &[u8]| bytes.len() >= start + Packet::LEN && bytes[start] == Packet::SYNC_BYTE;
        !datagram.is_empty()
            && datagram.chunks(stride).all(is_packet)
            && datagram.chunks(stride).any(|bytes| has_header(&bytes[start..]))
    };
    let (start, stride) =
        [(0, Packet::LEN), (0, WITH_PARITY), (4, WITH_TIME_CODE)].into_iter().find(is_layout)?;
    Some(datagram.chunks(stride).flat_map(move |bytes| Packet::parse(&bytes[start..])))
}

/// Whether a datagram is a part of a stream that is cut up with no regard to its packets.
pub(super) fn is_unaligned_part(datagram: &[u8]) -> bool {
    let mut starts =
        memchr::memchr_iter(Packet::SYNC_BYTE, &datagram[..datagram.len().min(Packet::LEN)]);
    starts.any(|start| run_len(datagram, start, Packet::LEN) == RUN)
}

/// A recording may start anywhere, or with padding. A unit of another format may quote packets.
pub(super) fn is_stream(head: &[u8]) -> bool {
    let start = find_run(head).or_else(|| find_whole_packets(head)).map(|(start, _)| start);
    start.is_some_and(|start| start < WITH_PARITY || Fits::of_start(head).top() < Fit::Good)
        && as_text(head).is_none()
}

/// Whether a short `head` has the header of an alert's packet or of a null one, so that more of it may
/// show it to be a stream.
pub(super) fn may_be_stream(head: &[u8]) -> bool {
    let is_telling = |header: &[u8]| {
        has_header(header) && header[1] & 0xBF == 0x1F && matches!(header[2], 0xFB | 0xFC | 0xFF)
    };
    head.len() < (RUN + 1) * WITH_PARITY && head.windows(4).any(is_telling)
}

/// Packets that lie one after another, in a file or across datagrams.
#[derive(Default)]
pub(super) struct TransportStream {
    /// How far apart they are; `None` until they have been found, or found again.
    stride: Option<usize>,
    /// How many bytes at the start are the last packet's. They are kept since that may have been cut
    /// short, so that the next starts inside it.
    kept: usize,
    packets: u64,
    /// That of the datagram being read. Packets in a file are known by their number.
    pub(super) origin: Option<Origin>,
    pub(super) sections: Demultiplexer,
    tally: Tally,
}

impl TransportStream {
    /// Returns whether the stream had an alert section, whole or not.
    pub(super) fn finish(&mut self, tally: &mut Tally, sink: &mut dyn Sink) -> bool {
        tally.merge(std::mem::take(&mut self.tally));
        self.sections.finish(tally, sink)
    }

    /// Finds the next packet. It gives how many bytes come before it, or if more must come to tell,
    /// how many are surely no part of one.
    fn synchronise(&mut self, bytes: &[u8], is_end: bool) -> Result<usize, usize> {
        let run = find_run(bytes);
        // With its PID, an alert's packet is sure enough alone, and must not wait for four more.
        let before_run = &bytes[..run.map_or(bytes.len(), |(start, _)| start)];
        let is_lone = |&start: &usize| {
            let is_wanted = |packet: Packet<'_>| {
                packet.band().is_some() || packet.starts_alert() || is_end && run.is_none()
            };
            has_header(&before_run[start..])
                && Packet::parse(&before_run[start..]).is_ok_and(is_wanted)
        };
        if let Some(start) = memchr::memchr_iter(Packet::SYNC_BYTE, before_run).find(is_lone) {
            return Ok(start);
        }
        let undecided = if is_end { 0 } else { RUN * WITH_PARITY };
        let (start, stride) = run.ok_or(bytes.len().saturating_sub(undecided))?;
        self.stride = Some(stride);
        Ok(start)
    }

    fn pass_over(&mut self, skipped: usize, has_found_next: bool) {
        let was_last_cut = has_found_next && skipped < self.kept;
        let len = if was_last_cut {
            Packet::LEN + skipped - self.kept
        } else {
            skipped.saturating_sub(self.kept)
        };
        self.kept = self.kept.saturating_sub(skipped);
        // What is shorter is a time code or parity.
        let is_damage = len > WITH_PARITY - Packet::LEN;
        self.tally
            .add(("byte", "outside any whole transport packet"), if is_damage { len } else { 0 });
    }
}

impl Reader for TransportStream {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let mut rest = bytes;
        loop {
            // `rest` starts one byte into the last packet.
            let start = match self.stride.map(|stride| stride - 1) {
                Some(next) if rest.len() < next + Packet::LEN && !is_end => break,
                Some(next)
                    if rest.len() >= next + Packet::LEN && rest[next] == Packet::SYNC_BYTE =>
                {
                    next
                }
                _ => {
                    self.stride = None;
                    let found = self.synchronise(rest, is_end);
                    let (Ok(skipped) | Err(skipped)) = found;
                    self.pass_over(skipped, found.is_ok());
                    if found.is_err() {
                        rest = &rest[skipped..];
                        break;
                    }
                    skipped
                }
            };
            self.packets += 1;
            let origin = self.origin.unwrap_or(Spot::Packet(self.packets).into());
            self.sections.push(&Packet::parse(&rest[start..])?, origin, sink);
            (rest, self.kept) = (&rest[start + 1..], Packet::LEN - 1);
        }
        if is_end && self.origin.is_none() {
            ensure!(
                self.packets > 0,
                "holds no transport packet, which is 188 bytes that start with 0x47"
            );
            let mut tally = Tally::default();
            let has_found_any = self.finish(&mut tally, sink);
            tally.report(sink);
            if !has_found_any {
                sink.nothing_found(format!(
                    "none of its {} packets holds a cable alert",
                    self.packets
                ));
            }
        }
        Ok(bytes.len() - rest.len())
    }
}
