//! Recordings of a station whose programme is noise.

use std::io::{self, Write};
use std::net::{Ipv4Addr, SocketAddrV4};

use alertwire::aeat::lls;
use alertwire::scte18::{Band, Encode};
use alertwire_benches::inputs::{lls_datagram, now, table};
use etherparse::PacketBuilder;

/// How many different alerts a recording has.
pub const ALERTS: usize = 10;

/// ATSC 3.0 as a pcap file, at about 22 Mbit/s. The service list and the AEAT come each second.
pub fn capture(out: &mut dyn Write, len: usize) -> io::Result<()> {
    const PACKETS_A_SECOND: usize = 2000;
    const PROGRAMME: SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::new(239, 255, 1, 1), 5001);
    // Microseconds, version 2.4, and Ethernet.
    out.write_all(
        [0xA1B2_C3D4, 4 << 16 | 2, 0, 0, 1 << 18, 1].map(u32::to_le_bytes).as_flattened(),
    )?;
    let service_list = [&[1, 0, 0, 0], &lls::compress(b"<SLT bsid=\"47\"/>")[..]].concat();
    let (mut random, mut payload) = (fastrand::Rng::with_seed(153), [0; 1316]);
    let packets = len.div_ceil(payload.len() + 58).next_multiple_of(ALERTS);
    let (mut aeat, start) = (Vec::new(), now().as_second() as usize);
    for index in 0..packets {
        let second = (start + index / PACKETS_A_SECOND) as u32;
        let (alert, place) = (index / (packets / ALERTS), index % (packets / ALERTS));
        if place == 0 {
            aeat = lls_datagram(0, alert as u8, &table(alert..alert + 1));
        }
        if place % PACKETS_A_SECOND == 0 {
            write_frame(out, second, lls::ADDRESS, &service_list)?;
            write_frame(out, second, lls::ADDRESS, &aeat)?;
        }
        random.fill(&mut payload);
        write_frame(out, second, PROGRAMME, &payload)?;
    }
    Ok(())
}

fn write_frame(
    out: &mut dyn Write,
    second: u32,
    to: SocketAddrV4,
    payload: &[u8],
) -> io::Result<()> {
    let frame = PacketBuilder::ethernet2([2, 0, 0, 0, 0, 1], [1, 0, 0x5E, 0, 0, 1])
        .ipv4([192, 0, 2, 1], to.ip().octets(), 1)
        .udp(to.port(), to.port());
    let len = frame.size(payload.len()) as u32;
    out.write_all([second, 0, len, len].map(u32::to_le_bytes).as_flattened())?;
    frame.write(&mut &mut *out, payload).map_err(io::Error::other)
}

/// A cable multiplex of four programmes. Other tables share the alerts' PID, as PSIP's do.
pub fn transport_stream(out: &mut dyn Write, len: usize) -> io::Result<()> {
    const OTHER_TABLE: [u8; 8] = [0xC7, 0xF0, 0x05, 0, 0, 0xC1, 0, 0];
    let (mut random, mut payload) = (fastrand::Rng::with_seed(153), [0; 184]);
    let mut multiplex = Multiplex { out, counters: [0; 1 << 13] };
    let packets = len.div_ceil(188).next_multiple_of(ALERTS);
    for index in 0..packets {
        if index % (packets / ALERTS) == 100 {
            let section = crate::scte18::warning((index / (packets / ALERTS)) as u16);
            multiplex.section(&section.encode_to_vec().expect("it is sound"))?;
        } else if index % 1000 == 0 {
            multiplex.section(&OTHER_TABLE)?;
        }
        random.fill(&mut payload);
        let starts_unit = index % 61 == 0;
        if starts_unit {
            payload[..4].copy_from_slice(&[0, 0, 1, 0xE0]);
        }
        multiplex.packet(0x31 + 0x10 * random.u16(..4), starts_unit, &payload)?;
    }
    Ok(())
}

struct Multiplex<'o> {
    out: &'o mut dyn Write,
    /// By PID.
    counters: [u8; 1 << 13],
}

impl Multiplex<'_> {
    fn section(&mut self, section: &[u8]) -> io::Result<()> {
        let pointed = [&[0], section].concat();
        let mut parts = pointed.chunks(184).enumerate();
        parts.try_for_each(|(index, part)| self.packet(Band::InBand.pid(), index == 0, part))
    }

    fn packet(&mut self, pid: u16, starts_unit: bool, payload: &[u8]) -> io::Result<()> {
        let counter = &mut self.counters[usize::from(pid)];
        *counter = (*counter + 1) % 16;
        let [high, low] = (u16::from(starts_unit) << 14 | pid).to_be_bytes();
        let mut packet = [0xFF; 188];
        packet[..4].copy_from_slice(&[0x47, high, low, 0x10 | *counter]);
        packet[4..][..payload.len()].copy_from_slice(payload);
        self.out.write_all(&packet)
    }
}
