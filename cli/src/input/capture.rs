//! Captures in pcap and pcapng.

mod network;

use alertwire::Timestamp;
use anyhow::{anyhow, bail};
use pcap_parser::nom::{self, IResult};
use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{Block, Linktype, PcapError};

use self::network::Network;
pub(super) use self::network::udp_payload;
use super::lookahead::Lookahead;
use super::{Sink, Spot};

const PCAPNG: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];
const LONGEST_BLOCK: usize = 16 << 20;
const MOST_INTERFACES: usize = 4096;

pub(super) fn is_capture(head: &[u8]) -> bool {
    let is_magic = |word: u32| matches!(word, 0xA1B2_C3D4 | 0xA1B2_3C4D);
    let is_pcapng =
        head.starts_with(&PCAPNG) && matches!(head.get(8..10), Some([0x1A, 0x2B] | [0x4D, 0x3C]));
    is_pcapng
        || head.first_chunk().is_some_and(|&word| {
            is_magic(u32::from_be_bytes(word)) || is_magic(u32::from_le_bytes(word))
        })
}

pub(super) fn read(mut input: Lookahead, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let mut network = Network::new(sink);
    input.fill(PCAPNG.len())?;
    if input.held().starts_with(&PCAPNG) {
        read_pcapng(input, &mut network)?
    } else {
        read_pcap(input, &mut network)?
    }
    network.finish();
    Ok(())
}

fn read_pcap(mut input: Lookahead, network: &mut Network<'_>) -> anyhow::Result<()> {
    let Some(header) = next(&mut input, 0, pcap_parser::parse_pcap_header)? else { return Ok(()) };
    let parse = if header.is_bigendian() {
        pcap_parser::parse_pcap_frame_be
    } else {
        pcap_parser::parse_pcap_frame
    };
    let ticks = if header.is_nanosecond_precision() { 1 } else { 1000 };
    // The high bits of the link type describe a trailing checksum.
    let link = Linktype(header.network.0 & 0xFFFF);
    while let Some(()) = next(&mut input, network.packets(), |bytes| {
        let (rest, frame) = parse(bytes)?;
        let nanoseconds =
            i128::from(frame.ts_sec) * 1_000_000_000 + i128::from(frame.ts_usec) * ticks;
        network.packet(link, frame.data, time(nanoseconds));
        Ok((rest, ()))
    })? {}
    Ok(())
}

fn read_pcapng(mut input: Lookahead, network: &mut Network<'_>) -> anyhow::Result<()> {
    let (mut interfaces, mut is_big_endian) = (Vec::new(), false);
    while let Some(()) = next(&mut input, network.packets(), |bytes| {
        let (rest, block) = if is_big_endian {
            pcap_parser::parse_block_be(bytes)
        } else {
            pcap_parser::parse_block_le(bytes)
        }?;
        let link =
            |index: u32| interfaces.get(index as usize).copied().unwrap_or((Linktype(-1), 1, 0));
        match block {
            Block::SectionHeader(section) => {
                (interfaces, is_big_endian) = (Vec::new(), section.big_endian())
            }
            Block::InterfaceDescription(it) if interfaces.len() < MOST_INTERFACES => {
                let (base, exponent) = if it.if_tsresol < 0x80 {
                    (10i128, it.if_tsresol)
                } else {
                    (2, it.if_tsresol & 0x7F)
                };
                interfaces.push((
                    it.linktype,
                    base.saturating_pow(exponent.into()),
                    it.ts_offset(),
                ));
            }
            Block::EnhancedPacket(packet) => {
                let (link, ticks_a_second, offset) = link(packet.if_id);
                let ticks = i128::from(packet.ts_high) << 32 | i128::from(packet.ts_low);
                network.packet(
                    link,
                    packet.packet_data(),
                    time(
                        ticks * 1_000_000_000 / ticks_a_second + i128::from(offset) * 1_000_000_000,
                    ),
                );
            }
            Block::SimplePacket(packet) => network.packet(link(0).0, packet.packet_data(), None),
            _ => {}
        }
        Ok((rest, ()))
    })? {}
    Ok(())
}

fn time(nanoseconds: i128) -> Option<Timestamp> {
    Timestamp::new(
        nanoseconds.div_euclid(1_000_000_000).try_into().ok()?,
        nanoseconds.rem_euclid(1_000_000_000) as i32,
    )
    .ok()
}

/// Reads one block with `parse`, waiting for no more bytes than it has. `None` at the end.
fn next<T>(
    input: &mut Lookahead,
    packets: u64,
    mut parse: impl FnMut(&[u8]) -> IResult<&[u8], T, PcapError<&[u8]>>,
) -> anyhow::Result<Option<T>> {
    loop {
        let held = input.held().len();
        match parse(input.held()).map(|(rest, value)| (held - rest.len(), value)) {
            Ok((len, value)) => {
                input.advance(len);
                return Ok(Some(value));
            }
            Err(nom::Err::Incomplete(_)) if held > LONGEST_BLOCK => {
                bail!("packet {} exceeds the block length limit of {LONGEST_BLOCK}", packets + 1)
            }
            Err(nom::Err::Incomplete(_)) => {}
            Err(_) => bail!("is no capture, or is damaged, from packet {} on", packets + 1),
        }
        if !input.fill(held + 1)? {
            return if held == 0 {
                Ok(None)
            } else {
                Err(anyhow!("is cut short{}", Spot::Packet(packets + 1)))
            };
        }
    }
}
