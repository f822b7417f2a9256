//! The ATSC 3.0 link layer (A/330), for the IPv4 packets in it.
//!
//! Provisional beyond the two-byte header: the longer ones are known from other implementations.

use alertwire_base::{BitRead, Error, SliceReader};

use crate::decoder::tally::{Kind, Tally};

const IPV4: u32 = 0b000;
const LINK_SIGNALLING: u32 = 0b100;

const OTHER_PACKETS: Kind = ("ALP packet", "with no plain IPv4 in it");
const DAMAGED: Kind = ("ALP packet", "cut short or lacking a segment");

#[derive(Default)]
pub(super) struct Alp {
    /// The segments so far of one IP packet, and how many they are.
    joined: Vec<u8>,
    segments: u32,
}

enum Payload<'a> {
    /// IP packets, back to back.
    Whole(&'a [u8]),
    Segment {
        number: u32,
        is_last: bool,
        bytes: &'a [u8],
    },
    Signalling,
    Other,
}

impl Alp {
    /// The IP packets that `packet` holds or completes, back to back.
    pub(super) fn push(&mut self, packet: &[u8], tally: &mut Tally) -> Vec<u8> {
        match read(&mut SliceReader::new(packet)) {
            Ok(Payload::Whole(bytes)) => return bytes.to_vec(),
            Ok(Payload::Segment { number, is_last, bytes }) => {
                if number != self.segments {
                    self.finish(tally);
                }
                if number != self.segments {
                    tally.add(DAMAGED, 1);
                    return Vec::new();
                }
                self.joined.extend_from_slice(bytes);
                self.segments += 1;
                if is_last {
                    return std::mem::take(self).joined;
                }
            }
            Ok(Payload::Signalling) => {}
            Ok(Payload::Other) => tally.add(OTHER_PACKETS, 1),
            Err(_) => tally.add(DAMAGED, 1),
        }
        Vec::new()
    }

    pub(super) fn finish(&mut self, tally: &mut Tally) {
        tally.add(DAMAGED, std::mem::take(self).segments as usize);
    }
}

fn read<'a>(reader: &mut SliceReader<'a>) -> Result<Payload<'a>, Error> {
    match reader.bits("packet_type", 3)? {
        IPV4 => {}
        LINK_SIGNALLING => return Ok(Payload::Signalling),
        _ => return Ok(Payload::Other),
    }
    let (is_not_single, mode) =
        (reader.flag("payload_configuration")?, reader.flag("header_mode")?);
    let mut len = reader.bits("length", 11)? as usize;
    let (mut segment, mut has_sub_stream, mut has_extension) = (None, false, false);
    match (is_not_single, mode) {
        (false, false) => {}
        (false, true) => {
            len |= (reader.bits("length_MSB", 5)? as usize) << 11;
            reader.skip("reserved", 1)?;
            (has_sub_stream, has_extension) = (reader.flag("SIF")?, reader.flag("HEF")?);
        }
        (true, false) => {
            segment = Some((
                reader.bits("segment_sequence_number", 5)?,
                reader.flag("last_segment_indicator")?,
            ));
            (has_sub_stream, has_extension) = (reader.flag("SIF")?, reader.flag("HEF")?);
        }
        (true, true) => {
            len |= (reader.bits("length_MSB", 4)? as usize) << 11;
            let lengths = reader.bits("count", 3)? as usize + 1;
            has_sub_stream = reader.flag("SIF")?;
            reader.bytes("component_length", (12 * lengths).div_ceil(8))?;
        }
    }
    if has_sub_stream {
        reader.u8("SID")?;
    }
    if has_extension {
        reader.u8("extension_type")?;
        let extension_len = usize::from(reader.u8("extension_length_minus1")?) + 1;
        reader.bytes("extension_byte", extension_len)?;
    }
    let bytes = reader.bytes("length", len)?;
    Ok(segment.map_or(Payload::Whole(bytes), |(number, is_last)| Payload::Segment {
        number,
        is_last,
        bytes,
    }))
}

/// Takes the first of IPv4 packets that lie back to back.
pub(super) fn next_packet<'a>(packets: &mut &'a [u8]) -> Option<&'a [u8]> {
    let &[_, _, high, low] = packets.first_chunk()?;
    packets.split_off(..usize::from(u16::from_be_bytes([high, low])).clamp(4, packets.len()))
}
