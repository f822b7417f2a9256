//! Datagrams as a pcap file.

use std::collections::HashMap;
use std::net::{SocketAddr, SocketAddrV4};

use alertwire::Timestamp;
use alertwire::aeat::lls;
use alertwire::eat_mh::{Datagram, Section, Transfer};
use anyhow::{Context, ensure};
use etherparse::PacketBuilder;

use crate::formats::Format;

/// From the range that is set aside for documentation.
const SOURCE: [u8; 4] = [192, 0, 2, 1];
const SOURCE_MAC: [u8; 6] = [2, 0, 0, 0, 0, 1];

pub(super) fn ensure_datagrams(format: Format) -> anyhow::Result<()> {
    ensure!(
        matches!(format, Format::Lls | Format::EatMh | Format::EatDatagram),
        "{format} is not sent in datagrams; --pcap is for lls, eat-mh and eat-datagram"
    );
    Ok(())
}

pub(super) fn file_header() -> Vec<u8> {
    const MICROSECOND_MAGIC: u32 = 0xA1B2_C3D4;
    const VERSION_2_4: u32 = 4 << 16 | 2;
    const SNAP_LEN: u32 = 1 << 18;
    const ETHERNET: u32 = 1;
    words(&[MICROSECOND_MAGIC, VERSION_2_4, 0, 0, SNAP_LEN, ETHERNET])
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// Signalling goes to its fixed address, and an alert datagram to where its table says, or else to
/// `alert_address`.
pub(super) fn packets(
    format: Format,
    units: &[Vec<u8>],
    alert_address: SocketAddrV4,
    now: Timestamp,
) -> anyhow::Result<Vec<u8>> {
    let seconds =
        u32::try_from(now.as_second()).context("a capture's time is from 1970 to 2106")?;
    let section =
        |unit| Section::parse(unit).ok().filter(|it| it.bytes() == unit && it.damage().is_none());
    let entries =
        units.iter().filter_map(|unit| section(unit)).flat_map(|it| it.messages().flatten());
    let transfers: HashMap<_, _> = entries.map(|it| (it.id(), it.transfer())).collect();

    let mut file = Vec::new();
    for unit in units {
        let record = Datagram::new(unit).records().flatten().next();
        let address = match (format, record.and_then(|it| transfers.get(&it.id).copied())) {
            (Format::Lls, _) => lls::ADDRESS,
            (Format::EatMh, _) if section(unit).is_some() => lls::ADDRESS,
            (Format::EatMh, Some(Transfer::Datagram(SocketAddr::V4(address)))) => address,
            _ => alert_address,
        };
        let [_, b, c, d] = address.ip().octets();
        let mut frame = Vec::new();
        PacketBuilder::ethernet2(SOURCE_MAC, [0x01, 0x00, 0x5E, b & 0x7F, c, d])
            .ipv4(SOURCE, address.ip().octets(), 1)
            .udp(address.port(), address.port())
            .write(&mut frame, unit)?;
        file.extend(words(&[
            seconds,
            now.subsec_microsecond() as u32,
            frame.len() as u32,
            frame.len() as u32,
        ]));
        file.extend(frame);
    }
    Ok(file)
}
