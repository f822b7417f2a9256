//! Units wrapped as a capture, a transport stream or sound.

use std::collections::HashMap;
use std::io::Cursor;
use std::net::SocketAddr;

use anyhow::Context;
use etherparse::PacketBuilder;

use super::options::Options;
use crate::aeat::lls;
use crate::eat_mh::{Datagram, Section, Transfer};
use crate::format::Format;
use crate::origin::Origin;
use crate::refusal::Refusal;
use crate::same::audio::{Attention, Modulator};
use crate::scte18::{Band, ts};
use crate::{Finding, Level, Timestamp, WithFindings};

/// From the range that is set aside for documentation.
const SOURCE: [u8; 4] = [192, 0, 2, 1];
const SOURCE_MAC: [u8; 6] = [2, 0, 0, 0, 0, 1];

/// The start of a pcap file, for [`capture_packets`] to follow.
pub fn capture_header() -> Vec<u8> {
    const MICROSECOND_MAGIC: u32 = 0xA1B2_C3D4;
    const VERSION_2_4: u32 = 4 << 16 | 2;
    const SNAP_LEN: u32 = 1 << 18;
    const ETHERNET: u32 = 1;
    words(&[MICROSECOND_MAGIC, VERSION_2_4, 0, 0, SNAP_LEN, ETHERNET])
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// Datagrams that are sent together at `time`, as the packets of a pcap file. Signalling goes to its
/// fixed address, and an alert datagram to where its table says, or else to the station's address.
pub fn capture_packets(
    units: &[Vec<u8>],
    options: &Options,
    time: Timestamp,
) -> Result<Vec<u8>, Refusal> {
    packets(units, options, time).map_err(refusal)
}

fn packets(units: &[Vec<u8>], options: &Options, now: Timestamp) -> anyhow::Result<Vec<u8>> {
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
        let address = match (options.format, record.and_then(|it| transfers.get(&it.id).copied())) {
            (Format::Lls, _) => lls::ADDRESS,
            (Format::EatMh, _) if section(unit).is_some() => lls::ADDRESS,
            (Format::EatMh, Some(Transfer::Datagram(SocketAddr::V4(address)))) => address,
            _ => options.station.mobile.datagram_address,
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

/// Cable sections as a transport stream, in band.
pub fn transport_stream(sections: &[Vec<u8>]) -> Vec<u8> {
    let (mut stream, mut counter) = (Vec::new(), 0);
    for section in sections {
        stream.extend(ts::packets(section, Band::InBand, &mut counter).flatten());
    }
    stream
}

/// EAS headers as a WAV file, each with its tone and its end marker.
pub fn sound(
    headers: &[Vec<u8>],
    sample_rate: u32,
    attention: Option<Attention>,
) -> Result<WithFindings<Vec<u8>>, Refusal> {
    let value = wav(headers, sample_rate, attention).map_err(refusal)?;
    let text = "this sound sets off real receivers, and 47 CFR 11.45 prohibits transmitting it outside an emergency or an authorised test";
    let findings = vec![Finding::new(Level::Note, "same.audio", "", text)];
    Ok(WithFindings { value, findings })
}

fn wav(
    headers: &[Vec<u8>],
    sample_rate: u32,
    attention: Option<Attention>,
) -> anyhow::Result<Vec<u8>> {
    let (modulator, mut file) = (Modulator::new(sample_rate)?, Cursor::new(Vec::new()));
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut wav = hound::WavWriter::new(&mut file, spec)?;
    for header in headers {
        modulator
            .transmission(header.strip_suffix(b"\n").unwrap_or(header), attention, [])
            .try_for_each(|sample| wav.write_sample(sample))?;
    }
    wav.finalize()?;
    Ok(file.into_inner())
}

fn refusal(error: anyhow::Error) -> Refusal {
    Refusal::new(&error, None, Origin::default())
}
