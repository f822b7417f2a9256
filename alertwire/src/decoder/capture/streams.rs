//! Transport streams in UDP, bare or under RTP.

use std::collections::BTreeMap;
use std::net::SocketAddr;

use crate::decoder::reader::Sink;
use crate::decoder::tally::Tally;
use crate::decoder::transport::{Demultiplexer, packets_in};
use crate::origin::Origin;

const MOST_STREAMS: usize = 64;

/// Each stream is known by where it is sent, if that was captured.
#[derive(Default)]
pub(super) struct Streams {
    streams: BTreeMap<Option<SocketAddr>, Demultiplexer>,
    found_any: bool,
}

impl Streams {
    /// Returns whether the datagram was a part of a stream.
    pub(super) fn push(
        &mut self,
        to: Option<SocketAddr>,
        datagram: &[u8],
        origin: Origin,
        tally: &mut Tally,
        sink: &mut dyn Sink,
    ) -> bool {
        let Some(packets) = packets_in(datagram).or_else(|| packets_in(rtp_payload(datagram)?))
        else {
            return false;
        };
        let is_known = self.streams.contains_key(&to);
        let mut packets = packets
            .skip_while(|packet| !is_known && !Demultiplexer::is_needed_for(packet))
            .peekable();
        if packets.peek().is_none() {
            return true;
        }
        if !is_known && self.streams.len() >= MOST_STREAMS {
            for (_, idle) in self.streams.extract_if(.., |_, stream| !stream.is_busy()) {
                self.found_any |= idle.finish(tally, sink);
            }
        }
        if is_known || self.streams.len() < MOST_STREAMS {
            let stream = self.streams.entry(to).or_default();
            packets.for_each(|packet| stream.push(&packet, origin, sink));
        } else {
            tally.add(
                ("datagram", "of further transport streams, since too many alerts were under way"),
                1,
            );
        }
        true
    }

    /// Returns whether any had an alert section, whole or not.
    pub(super) fn finish(&mut self, tally: &mut Tally, sink: &mut dyn Sink) -> bool {
        for stream in std::mem::take(&mut self.streams).values() {
            self.found_any |= stream.finish(tally, sink);
        }
        self.found_any
    }
}

/// RFC 3550 §5.1.
fn rtp_payload(datagram: &[u8]) -> Option<&[u8]> {
    let first = *datagram.first().filter(|&&first| first >> 6 == 2)?;
    let (has_padding, has_extension, sources) =
        (first & 0x20 != 0, first & 0x10 != 0, first & 0x0F);
    let mut payload = datagram.get(12 + 4 * usize::from(sources)..)?;
    if has_extension {
        let (&[_, _, high, low], rest) = payload.split_first_chunk()?;
        payload = rest.get(4 * usize::from(u16::from_be_bytes([high, low]))..)?;
    }
    let padding = if has_padding { *payload.last()? } else { 0 };
    payload.get(..payload.len().checked_sub(padding.into())?)
}
