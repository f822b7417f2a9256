//! From link-layer frames to the UDP payloads that hold alerts.

use std::collections::HashSet;

use crate::Timestamp;
use crate::aeat::lls;
use crate::eat_mh::Datagram;
use anyhow::anyhow;
use etherparse::defrag::IpDefragPool;
use etherparse::{EtherType, IpNumber, SlicedPacket, TransportSlice, UdpSlice};
use pcap_parser::Linktype;

use crate::decoder::framing::{Fit, fit};
use crate::decoder::reader::{Sink, Unit};
use crate::format::Format;
use crate::origin::{Origin, Spot};

/// A datagram is given up once this many fragments of others have passed.
const FRAGMENT_WINDOW: u64 = 256;

pub(super) struct Network {
    fragments: IpDefragPool<u64>,
    fragment_count: u64,
    /// The IP identifiers of signalling datagrams that have yet to be joined.
    unjoined: HashSet<u16>,
    packets: u64,
    found_any: bool,
    has_unknown_link: bool,
}

impl Default for Network {
    fn default() -> Self {
        Self {
            fragments: IpDefragPool::new(),
            fragment_count: 0,
            unjoined: HashSet::new(),
            packets: 0,
            found_any: false,
            has_unknown_link: false,
        }
    }
}

impl Network {
    pub(super) const fn packets(&self) -> u64 {
        self.packets
    }

    pub(super) fn packet(
        &mut self,
        link: Linktype,
        frame: &[u8],
        time: Option<Timestamp>,
        sink: &mut dyn Sink,
    ) {
        self.packets += 1;
        let after = |len: usize| frame.get(len..).unwrap_or_default();
        let cooked = |at: usize, len| {
            let ether_type = after(at).first_chunk().map_or(0, |&word| u16::from_be_bytes(word));
            SlicedPacket::from_ether_type(EtherType(ether_type), after(len))
        };
        let sliced = match link {
            Linktype::ETHERNET => SlicedPacket::from_ethernet(frame),
            Linktype::LINUX_SLL => cooked(14, 16),
            Linktype::LINUX_SLL2 => cooked(0, 20),
            Linktype::NULL | Linktype::LOOP => SlicedPacket::from_ip(after(4)),
            Linktype::RAW | Linktype::IPV4 | Linktype::IPV6 | Linktype(12 | 14) => {
                SlicedPacket::from_ip(frame)
            }
            _ if std::mem::replace(&mut self.has_unknown_link, true) => return,
            _ => {
                return sink.refuse(
                    Spot::Packet(self.packets),
                    anyhow!("has link type {}, which is not read", link.0),
                );
            }
        };
        let packet = match sliced {
            Ok(packet) => packet,
            Err(error) if frame.windows(4).take(64).any(|it| it == lls::ADDRESS.ip().octets()) => {
                return sink.refuse(
                    Spot::Packet(self.packets),
                    anyhow!("signalling was not captured whole: {error}"),
                );
            }
            Err(_) => return,
        };
        if let Some(TransportSlice::Udp(udp)) = &packet.transport {
            self.datagram(udp, time, sink);
        } else if packet.is_ip_payload_fragmented() {
            self.fragment_count += 1;
            let now = self.fragment_count;
            self.fragments.retain(|&last| now - last < FRAGMENT_WINDOW);
            let header = packet.net.as_ref().and_then(|net| net.ipv4_ref()).map(|ip| ip.header());
            let id = header
                .filter(|it| it.destination_addr() == *lls::ADDRESS.ip())
                .map(|it| it.identification());
            self.unjoined.extend(id);
            if let Ok(Some(whole)) = self.fragments.process_sliced_packet(&packet, now, ()) {
                UdpSlice::from_slice(&whole.payload)
                    .iter()
                    .filter(|_| whole.ip_number == IpNumber::UDP)
                    .for_each(|udp| self.datagram(udp, time, sink));
                self.fragments.return_buf(whole);
                id.map(|id| self.unjoined.remove(&id));
            }
        }
    }

    pub(super) fn finish(&mut self, is_whole: bool, sink: &mut dyn Sink) {
        if !self.unjoined.is_empty() && !self.found_any {
            sink.refuse(
                Spot::File,
                anyhow!("its signalling lacks IP fragments, and none of it could be joined"),
            );
        } else if is_whole && !self.found_any {
            sink.nothing_found(format!(
                "none of its {} packets holds signalling or an alert",
                self.packets
            ));
        }
    }

    /// Both kinds of signalling use one address and port, and an alert datagram may use any.
    fn datagram(&mut self, udp: &UdpSlice<'_>, time: Option<Timestamp>, sink: &mut dyn Sink) {
        let bytes = udp.payload();
        let format = match udp.destination_port() == lls::ADDRESS.port() {
            true if fit(Format::Lls, bytes) == Fit::Good => Format::Lls,
            true if fit(Format::EatMh, bytes) >= Fit::Likely => Format::EatMh,
            true if matches!(bytes, [1..=7 | 0xFE | 0xFF, ..]) => Format::Lls,
            _ if Datagram::new(bytes).records().all(|it| it.is_ok())
                && fit(Format::EatDatagram, bytes) == Fit::Good =>
            {
                Format::EatDatagram
            }
            _ => return,
        };
        self.found_any = true;
        sink.unit(Unit {
            format,
            bytes,
            origin: Origin { spot: Spot::Packet(self.packets), time },
        });
    }
}

/// The UDP payload, if `bytes` are a whole Ethernet frame, as Wireshark dumps it.
pub(in crate::decoder) fn udp_payload(bytes: &[u8]) -> Option<&[u8]> {
    match SlicedPacket::from_ethernet(bytes).ok()?.transport? {
        TransportSlice::Udp(udp) => Some(udp.payload()),
        _ => None,
    }
}
