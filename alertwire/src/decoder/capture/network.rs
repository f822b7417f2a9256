//! From link-layer frames to the UDP payloads that hold alerts.

use std::net::IpAddr;

use anyhow::anyhow;
use etherparse::err::packet::SliceError;
use etherparse::{EtherType, IpNumber, NetSlice, SlicedPacket, TransportSlice, UdpSlice};
use pcap_parser::Linktype;

use super::alp::{self, Alp};
use super::fragments::Fragments;
use super::streams::{Route, Streams};
use crate::Timestamp;
use crate::aeat::lls;
use crate::decoder::framing::{Fit, fit};
use crate::decoder::reader::{Sink, Unit};
use crate::decoder::tally::{Kind, Tally};
use crate::eat_mh::Datagram;
use crate::format::Format;
use crate::origin::{Origin, Spot};
use crate::show::count;

const ATSC_ALP: Linktype = Linktype(289);
const GSMTAP_PORT: u16 = 4729;
/// VXLAN, Geneve and TZSP.
const TUNNEL_PORTS: [u16; 3] = [4789, 6081, 37008];

const TUNNELLED: Kind = ("packet", "in a tunnel, which is not opened");

#[derive(Default)]
pub(in crate::decoder) struct Network {
    alp: Alp,
    fragments: Fragments,
    streams: Streams,
    tally: Tally,
    packets: u64,
    found_any: bool,
    has_unknown_link: bool,
    /// Whether something that could hold an alert was not understood.
    has_doubts: bool,
}

impl Network {
    pub(in crate::decoder) const fn packets(&self) -> u64 {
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
        let origin = Origin { spot: Spot::Packet(self.packets), time };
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
            ATSC_ALP => {
                let mut packets = &self.alp.push(frame, &mut self.tally)[..];
                while let Some(packet) = alp::next_packet(&mut packets) {
                    self.sliced(SlicedPacket::from_ip(packet), packet, origin, sink);
                }
                return;
            }
            _ => {
                if !std::mem::replace(&mut self.has_unknown_link, true) {
                    sink.refuse(
                        origin.spot,
                        anyhow!("has link type {}, which is not read", link.0),
                    );
                }
                return self.tally.add(("packet", "on a link of another type"), 1);
            }
        };
        self.sliced(sliced, frame, origin, sink);
    }

    /// Takes bytes from a dump if they are transport packets, or an Ethernet frame with those or with a
    /// fragment. Otherwise it gives them back, without the headers of a frame.
    pub(in crate::decoder) fn take_dumped<'a>(
        &mut self,
        bytes: &'a [u8],
        spot: Spot,
        sink: &mut dyn Sink,
    ) -> Option<&'a [u8]> {
        let (to, payload) = match SlicedPacket::from_ethernet(bytes) {
            Ok(ref packet @ SlicedPacket { transport: Some(TransportSlice::Udp(ref udp)), .. }) => {
                (route(packet, udp), udp.payload())
            }
            Ok(packet) if packet.is_ip_payload_fragmented() => {
                self.packets += 1;
                self.fragment(&packet, spot.into(), sink);
                return None;
            }
            _ => (None, bytes),
        };
        let is_taken = self.streams.push(to, payload, spot.into(), &mut self.tally, sink);
        self.packets += u64::from(is_taken);
        (!is_taken).then_some(payload)
    }

    /// Says what was lost or passed over.
    pub(in crate::decoder) fn finish(&mut self, sink: &mut dyn Sink) {
        self.alp.finish(&mut self.tally);
        self.found_any |= self.streams.finish(&mut self.tally, sink);
        let lost = self.fragments.finish();
        if lost.signalling > 0 {
            let lost = if self.found_any {
                count(lost.signalling, "datagram") + " of it could not"
            } else {
                "none of it could".to_owned()
            };
            sink.refuse(
                Spot::File,
                anyhow!("its signalling lacks IP fragments, and {lost} be joined"),
            );
            self.found_any = true;
        }
        self.tally.add(("datagram", "lacking IP fragments"), lost.others);
        self.has_doubts = self.tally.report(sink);
    }

    pub(in crate::decoder) fn say_if_nothing_found(&self, sink: &mut dyn Sink) {
        if self.found_any {
            return;
        }
        sink.nothing_found(match self.has_doubts {
            true => format!(
                "what was read of its {} holds no signalling or alert",
                count(self.packets as usize, "packet")
            ),
            false => format!("none of its {} packets holds signalling or an alert", self.packets),
        });
    }

    fn sliced(
        &mut self,
        sliced: Result<SlicedPacket<'_>, SliceError>,
        frame: &[u8],
        origin: Origin,
        sink: &mut dyn Sink,
    ) {
        match &sliced {
            Ok(packet @ SlicedPacket { transport: Some(TransportSlice::Udp(udp)), .. }) => {
                self.datagram(packet, udp, origin, sink)
            }
            Ok(SlicedPacket { transport: Some(TransportSlice::Tcp(tcp)), .. }) => {
                self.tally.add(
                    ("TCP packet", "with data, which is not read"),
                    usize::from(!tcp.payload().is_empty()),
                );
            }
            Ok(packet) if packet.is_ip_payload_fragmented() => self.fragment(packet, origin, sink),
            Ok(packet) => self.tally.add(TUNNELLED, is_tunnel(packet).into()),
            Err(error)
                if frame.windows(4).take(64).any(|word| word == lls::ADDRESS.ip().octets()) =>
            {
                sink.refuse(origin.spot, anyhow!("signalling was not captured whole: {error}"));
            }
            Err(_) => self.tally.add(("packet", "cut short or damaged"), 1),
        }
    }

    fn fragment(&mut self, packet: &SlicedPacket<'_>, origin: Origin, sink: &mut dyn Sink) {
        let Some(whole) =
            self.fragments.push(packet).filter(|whole| whole.ip_number == IpNumber::UDP)
        else {
            return;
        };
        match UdpSlice::from_slice(&whole.payload) {
            Ok(udp) => self.datagram(packet, &udp, origin, sink),
            Err(_) => self.tally.add(("packet", "cut short or damaged"), 1),
        }
    }

    /// Both kinds of signalling use one address and port. An alert datagram or a stream may use any.
    fn datagram(
        &mut self,
        packet: &SlicedPacket<'_>,
        udp: &UdpSlice<'_>,
        origin: Origin,
        sink: &mut dyn Sink,
    ) {
        let (bytes, is_signalling) = (udp.payload(), udp.destination_port() == lls::ADDRESS.port());
        let is_alert_datagram = || {
            Datagram::new(bytes).records().all(|record| record.is_ok())
                && fit(Format::EatDatagram, bytes) == Fit::Good
        };
        let format = match is_signalling {
            true if fit(Format::Lls, bytes) == Fit::Good => Format::Lls,
            true if fit(Format::EatMh, bytes) >= Fit::Likely => Format::EatMh,
            true if matches!(bytes, [1..=7 | 0xFE | 0xFF, ..]) => Format::Lls,
            _ if is_alert_datagram() => Format::EatDatagram,
            _ if udp.destination_port() == GSMTAP_PORT => {
                return self.tally.add(("GSMTAP packet", "from a radio, which is not read"), 1);
            }
            _ if TUNNEL_PORTS.contains(&udp.destination_port()) => {
                return self.tally.add(TUNNELLED, 1);
            }
            _ => {
                self.streams.push(route(packet, udp), bytes, origin, &mut self.tally, sink);
                return;
            }
        };
        self.found_any = true;
        sink.unit(Unit { format, bytes, origin });
    }
}

fn route(packet: &SlicedPacket<'_>, udp: &UdpSlice<'_>) -> Route {
    let (from, to): (IpAddr, IpAddr) = match packet.net.as_ref()? {
        NetSlice::Ipv4(ip) => {
            (ip.header().source_addr().into(), ip.header().destination_addr().into())
        }
        NetSlice::Ipv6(ip) => {
            (ip.header().source_addr().into(), ip.header().destination_addr().into())
        }
        NetSlice::Arp(_) => return None,
    };
    Some((from, (to, udp.destination_port()).into()))
}

/// MPLS, PPP over Ethernet, GRE, or IP in IP.
fn is_tunnel(packet: &SlicedPacket<'_>) -> bool {
    match packet.ip_payload() {
        Some(ip) => matches!(ip.ip_number, IpNumber::GRE | IpNumber::IPV4 | IpNumber::IPV6),
        None => matches!(packet.payload_ether_type(), Some(EtherType(0x8847 | 0x8848 | 0x8864))),
    }
}
