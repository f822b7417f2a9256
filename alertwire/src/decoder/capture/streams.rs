//! Transport streams in UDP, bare or under RTP.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};

use crate::decoder::reader::{Buffered, Sink};
use crate::decoder::tally::Tally;
use crate::decoder::transport::{Demultiplexer, TransportStream, is_unaligned_part, packets_in};
use crate::origin::{Origin, Spot};

const MOST_STREAMS: usize = 64;

/// Where a stream comes from and where it is sent, if that was captured.
pub(super) type Route = Option<(IpAddr, SocketAddr)>;

#[derive(Default)]
pub(super) struct Streams {
    streams: BTreeMap<Route, Stream>,
    found_any: bool,
}

struct Stream {
    packets: Buffered<TransportStream>,
    is_unaligned: bool,
    /// The last datagram, while it may still come a second time, as from a switch's mirror port.
    last: Vec<u8>,
}

impl Streams {
    /// Returns whether the datagram was a part of a stream.
    pub(super) fn push(
        &mut self,
        route: Route,
        datagram: &[u8],
        origin: Origin,
        tally: &mut Tally,
        sink: &mut dyn Sink,
    ) -> bool {
        const MPEG_TS: u8 = 33;
        let is_rtp =
            |payload: &&[u8]| datagram[1] & 0x7F == MPEG_TS || packets_in(payload).is_some();
        let payload = rtp_payload(datagram).filter(is_rtp).unwrap_or(datagram);
        let is_known = self.streams.contains_key(&route);
        let is_unaligned = match packets_in(payload) {
            Some(mut packets) => {
                if !is_known && !packets.any(|packet| Demultiplexer::is_needed_for(&packet)) {
                    return true;
                }
                false
            }
            None if route.is_some() && (is_known || is_unaligned_part(payload)) => true,
            None => return false,
        };
        if !is_known && !self.make_room(tally, sink) {
            tally.add(
                ("datagram", "of further transport streams, since too many alerts were under way"),
                1,
            );
            return true;
        }
        let new = || Stream {
            packets: Buffered::new(TransportStream::default()),
            is_unaligned,
            last: Vec::new(),
        };
        let stream = self.streams.entry(route).or_insert_with(new);
        stream.is_unaligned |= is_unaligned;
        if !stream.is_second_copy(datagram) {
            stream.push(payload, origin, sink);
        }
        true
    }

    /// Returns whether any had an alert section, whole or not.
    pub(super) fn finish(&mut self, tally: &mut Tally, sink: &mut dyn Sink) -> bool {
        for stream in std::mem::take(&mut self.streams).into_values() {
            self.found_any |= stream.finish(tally, sink);
        }
        self.found_any
    }

    fn make_room(&mut self, tally: &mut Tally, sink: &mut dyn Sink) -> bool {
        if self.streams.len() >= MOST_STREAMS {
            for (_, idle) in
                self.streams.extract_if(.., |_, stream| !stream.packets.reader.sections.is_busy())
            {
                self.found_any |= idle.finish(tally, sink);
            }
        }
        self.streams.len() < MOST_STREAMS
    }
}

impl Stream {
    fn is_second_copy(&mut self, datagram: &[u8]) -> bool {
        let is_copy = self.last == datagram;
        self.last.clear();
        self.last.extend_from_slice(if is_copy { &[] } else { datagram });
        is_copy
    }

    fn push(&mut self, payload: &[u8], origin: Origin, sink: &mut dyn Sink) {
        self.packets.reader.origin = Some(origin);
        match packets_in(payload).filter(|_| !self.is_unaligned) {
            Some(packets) => {
                packets.for_each(|packet| self.packets.reader.sections.push(&packet, origin, sink))
            }
            None => self
                .packets
                .push(payload, sink)
                .unwrap_or_else(|error| sink.refuse(origin.spot, error)),
        }
    }

    fn finish(mut self, tally: &mut Tally, sink: &mut dyn Sink) -> bool {
        self.packets.end(sink).unwrap_or_else(|error| sink.refuse(Spot::File, error));
        self.packets.reader.finish(tally, sink)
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
