//! Captures in pcap and pcapng.

mod alp;
mod fragments;
mod network;
mod streams;

use anyhow::bail;
use pcap_parser::nom::{self, IResult};
use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{Block, InterfaceDescriptionBlock, Linktype, OptionCode, PcapError, PcapHeader};

pub(super) use self::network::Network;
use super::reader::{Reader, Sink};
use crate::Timestamp;
use crate::origin::Spot;

const PCAPNG: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];
const LONGEST_BLOCK: usize = 16 << 20;
const NANOSECONDS: i128 = 1_000_000_000;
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

type Parsed<'a> = IResult<&'a [u8], (), PcapError<&'a [u8]>>;

#[derive(Default)]
pub(super) struct Capture {
    /// That of a pcap file. Until one has been read, the file may be pcapng.
    header: Option<PcapHeader>,
    section: Option<Section>,
    network: Network,
}

/// A pcapng section, as far as it has been read.
#[derive(Default)]
struct Section {
    is_big_endian: bool,
    interfaces: Vec<Interface>,
}

#[derive(Clone, Copy)]
struct Interface {
    link: Linktype,
    ticks_a_second: i128,
    offset_seconds: i64,
}

impl Reader for Capture {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let mut rest = bytes;
        while !rest.is_empty() {
            let next = self.network.packets() + 1;
            match self.read_block(rest, sink) {
                Ok((after, ())) => rest = after,
                Err(nom::Err::Incomplete(_)) if rest.len() > LONGEST_BLOCK => {
                    bail!("packet {next} exceeds the block length limit of {LONGEST_BLOCK}")
                }
                Err(nom::Err::Incomplete(_)) if is_end => {
                    self.network.finish(sink);
                    bail!("is cut short{}", Spot::Packet(next))
                }
                Err(nom::Err::Incomplete(_)) => break,
                Err(_) => bail!("is no capture, or is damaged, from packet {next} on"),
            }
        }
        if is_end {
            self.network.finish(sink);
            self.network.say_if_nothing_found(sink);
        }
        Ok(bytes.len() - rest.len())
    }
}

impl Capture {
    fn read_block<'a>(&mut self, bytes: &'a [u8], sink: &mut dyn Sink) -> Parsed<'a> {
        if let Some(header) = &self.header {
            read_frame(header, bytes, &mut self.network, sink)
        } else if self.section.is_some() || bytes.starts_with(&PCAPNG) {
            self.section.get_or_insert_default().read_block(bytes, &mut self.network, sink)
        } else {
            let (rest, header) = pcap_parser::parse_pcap_header(bytes)?;
            self.header = Some(header);
            Ok((rest, ()))
        }
    }
}

fn read_frame<'a>(
    header: &PcapHeader,
    bytes: &'a [u8],
    network: &mut Network,
    sink: &mut dyn Sink,
) -> Parsed<'a> {
    let (rest, frame) = if header.is_bigendian() {
        pcap_parser::parse_pcap_frame_be(bytes)
    } else {
        pcap_parser::parse_pcap_frame(bytes)
    }?;
    let tick = if header.is_nanosecond_precision() { 1 } else { 1000 };
    let nanoseconds = i128::from(frame.ts_sec) * NANOSECONDS + i128::from(frame.ts_usec) * tick;
    // The high bits of the link type describe a trailing checksum.
    network.packet(Linktype(header.network.0 & 0xFFFF), frame.data, time(nanoseconds), sink);
    Ok((rest, ()))
}

impl Section {
    fn read_block<'a>(
        &mut self,
        bytes: &'a [u8],
        network: &mut Network,
        sink: &mut dyn Sink,
    ) -> Parsed<'a> {
        let (rest, block) = if self.is_big_endian {
            pcap_parser::parse_block_be(bytes)
        } else {
            pcap_parser::parse_block_le(bytes)
        }?;
        match block {
            Block::SectionHeader(header) => {
                *self = Self { is_big_endian: header.big_endian(), interfaces: Vec::new() }
            }
            Block::InterfaceDescription(description) if self.interfaces.len() < MOST_INTERFACES => {
                self.interfaces.push(Interface::new(&description, self.is_big_endian));
            }
            Block::EnhancedPacket(packet) => {
                let interface = self.interface(packet.if_id);
                let time = interface.time(packet.ts_high, packet.ts_low);
                network.packet(interface.link, packet.packet_data(), time, sink);
            }
            Block::SimplePacket(packet) => {
                network.packet(self.interface(0).link, packet.packet_data(), None, sink)
            }
            Block::Unknown(_) => {
                _ = self.read_obsolete_packet(&bytes[..bytes.len() - rest.len()], network, sink)
            }
            _ => {}
        }
        Ok((rest, ()))
    }

    /// The Packet Block of early writers. `None` for any other block.
    fn read_obsolete_packet(
        &self,
        block: &[u8],
        network: &mut Network,
        sink: &mut dyn Sink,
    ) -> Option<()> {
        const BLOCK_TYPE: u32 = 2;
        let (words, _) = block.as_chunks::<4>();
        let word = if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        let [block_type, _, interface_and_drops, high, low, len, _] =
            words.first_chunk::<7>()?.map(word);
        let data = block.get(28..)?.get(..len as usize).filter(|_| block_type == BLOCK_TYPE)?;
        let interface = self.interface(if self.is_big_endian {
            interface_and_drops >> 16
        } else {
            interface_and_drops & 0xFFFF
        });
        network.packet(interface.link, data, interface.time(high, low), sink);
        Some(())
    }

    fn interface(&self, index: u32) -> Interface {
        let unknown = Interface { link: Linktype(-1), ticks_a_second: 1, offset_seconds: 0 };
        self.interfaces.get(index as usize).copied().unwrap_or(unknown)
    }
}

impl Interface {
    fn new(description: &InterfaceDescriptionBlock<'_>, is_big_endian: bool) -> Self {
        // pcap-parser reads this option as little-endian, whatever the section's order.
        let offset =
            description.options.iter().find(|option| option.code == OptionCode::IfTsoffset);
        let offset = offset.and_then(|option| option.value().first_chunk().copied());
        let base: i128 = if description.if_tsresol < 0x80 { 10 } else { 2 };
        Self {
            link: description.linktype,
            ticks_a_second: base.saturating_pow((description.if_tsresol & 0x7F).into()),
            offset_seconds: offset
                .map_or(0, if is_big_endian { i64::from_be_bytes } else { i64::from_le_bytes }),
        }
    }

    fn time(&self, high: u32, low: u32) -> Option<Timestamp> {
        let ticks = i128::from(high) << 32 | i128::from(low);
        time(
            ticks * NANOSECONDS / self.ticks_a_second
                + i128::from(self.offset_seconds) * NANOSECONDS,
        )
    }
}

fn time(nanoseconds: i128) -> Option<Timestamp> {
    Timestamp::new(
        nanoseconds.div_euclid(NANOSECONDS).try_into().ok()?,
        nanoseconds.rem_euclid(NANOSECONDS) as i32,
    )
    .ok()
}
