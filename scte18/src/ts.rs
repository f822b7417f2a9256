//! Alert sections in an MPEG transport stream (ISO/IEC 13818-1), with no heap.
//!
//! ```
//! use alertwire_scte18::ts::{self, Packet, Reassembler};
//! use alertwire_scte18::{Band, Encode, Fields, Priority, Section};
//!
//! let (mut out, places) = ([0; Section::MAX_LEN], ["099001".parse()?]);
//! let sent = Section::builder(Fields::new(7, Priority::TEST), "CIV", "DMO", &places);
//!
//! let (mut reassembler, mut events) = (Reassembler::new(Band::InBand.pid()), Vec::new());
//! for packet in ts::packets(sent.encode(&mut out)?, Band::InBand, &mut 0) {
//!     reassembler.push(&Packet::parse(&packet)?);
//!     while let Some(section) = reassembler.next_section() {
//!         events.push(Section::parse(section?)?.fields().event_id);
//!     }
//! }
//! assert_eq!(events, [7]);
//! # Ok::<(), alertwire_scte18::Error>(())
//! ```

mod reassembler;

use alertwire_base::{BitRead, SliceReader};

pub use self::reassembler::Reassembler;
use crate::{Band, Error, Section};

const HEADER_LEN: usize = 4;
const PAYLOAD_LEN: usize = Packet::LEN - HEADER_LEN;
const STUFFING: u8 = 0xFF;

/// One transport packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packet<'a> {
    transport_error_indicator: bool,
    payload_unit_start_indicator: bool,
    pid: u16,
    adaptation_field_control: u8,
    continuity_counter: u8,
    /// All that follows the header.
    body: &'a [u8],
}

impl<'a> Packet<'a> {
    /// The length of a packet, without a time code or parity.
    pub const LEN: usize = 188;
    /// The byte that every packet starts with.
    pub const SYNC_BYTE: u8 = 0x47;

    /// Reads the packet that `bytes` start with.
    #[inline(always)]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut reader = SliceReader::new(SliceReader::new(bytes).bytes("packet", Self::LEN)?);
        let sync_byte = reader.u8("sync_byte")?;
        if sync_byte != Self::SYNC_BYTE {
            return Err(Error::unexpected("sync_byte", "0x47", sync_byte.into()).at(0));
        }
        let transport_error_indicator = reader.flag("transport_error_indicator")?;
        let payload_unit_start_indicator = reader.flag("payload_unit_start_indicator")?;
        reader.skip("transport_priority", 1)?;
        let pid = reader.bits("PID", 13)? as u16;
        reader.skip("transport_scrambling_control", 2)?;
        Ok(Self {
            transport_error_indicator,
            payload_unit_start_indicator,
            pid,
            adaptation_field_control: reader.bits("adaptation_field_control", 2)? as u8,
            continuity_counter: reader.bits("continuity_counter", 4)? as u8,
            body: reader.rest(),
        })
    }

    /// Its packet identifier.
    #[inline]
    pub const fn pid(&self) -> u16 {
        self.pid
    }

    /// The band whose alerts go on its PID, if any.
    #[inline]
    pub fn band(&self) -> Option<Band> {
        [Band::InBand, Band::OutOfBand].into_iter().find(|band| band.pid() == self.pid)
    }

    /// Whether its payload opens with a section that has the alert's `table_id`.
    #[inline]
    pub fn starts_alert(&self) -> bool {
        self.payload_unit_start_indicator && self.payload().starts_with(&[0, Section::TABLE_ID])
    }

    #[inline]
    fn payload(&self) -> &'a [u8] {
        match (self.adaptation_field_control, self.body) {
            (0b01, payload) => payload,
            (0b11, [field_len, rest @ ..]) => rest.get((*field_len).into()..).unwrap_or_default(),
            _ => &[],
        }
    }
}

/// The packets that carry one section. `counter` is the PID's continuity counter, which goes on
/// from one section to the next.
pub fn packets<'a>(
    mut section: &'a [u8],
    band: Band,
    counter: &'a mut u8,
) -> impl Iterator<Item = [u8; Packet::LEN]> + 'a {
    let ([pid_high, pid_low], mut is_first) = (band.pid().to_be_bytes(), true);
    core::iter::from_fn(move || {
        let pointer_len = usize::from(is_first);
        let part = section.split_off(..section.len().min(PAYLOAD_LEN - pointer_len))?;
        if part.is_empty() {
            return None;
        }
        let (start_bit, count) = (u8::from(is_first) << 6, *counter % 16);
        let head = [Packet::SYNC_BYTE, start_bit | pid_high, pid_low, 0x10 | count, 0];
        let mut packet = [STUFFING; Packet::LEN];
        packet[..head.len()].copy_from_slice(&head);
        packet[HEADER_LEN + pointer_len..][..part.len()].copy_from_slice(part);
        (*counter, is_first) = ((count + 1) % 16, false);
        Some(packet)
    })
}
