//! The VP1 cell (A/334, A/336 §5.2). It holds no alert, only the key to a broadband look-up that
//! may lead to an AEAT.
//!
//! ```
//! use alertwire_aeat::vp1::{Cell, Domain, Payload, Scrambling};
//!
//! let mut bytes = Payload::new(Domain::Large, 0x2C1, 7, false)?.to_cell(Scrambling::Standard);
//! bytes[9] ^= 0xFF;
//! let cell = Cell::parse(&bytes, Scrambling::Standard)?;
//! assert_eq!(cell.corrected_bits, 8);
//! assert_eq!(cell.payload.host().to_string(), "a336.C1.02.00.1.vp1.tv");
//! # Ok::<(), alertwire_base::Error>(())
//! ```

mod bch;

use core::fmt;

#[cfg(feature = "bitvec")]
use alertwire_base::BitSliceReader;
#[cfg(feature = "bitvec")]
pub use alertwire_base::Bits;
use alertwire_base::{BitRead, SliceReader};
pub use alertwire_base::{Error, ErrorKind};

/// The 159 bits of a cell, and one bit of padding.
pub const CELL_LEN: usize = 20;

/// What an audio cell starts with.
pub const HEADER: u32 = 0xAE0A_B9E4;

const PAYLOAD_BITS: u32 = 50;

/// Which masks a cell is scrambled with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scrambling {
    /// In audio, and in the video watermark's VP1 message.
    Standard,
    /// In the video watermark's extended VP1 message.
    Alternate,
}

impl Scrambling {
    /// The masks of the parity and of the payload.
    const fn masks(self) -> (u128, u128) {
        match self {
            Self::Standard => (0x1CDF_F6D7_B221_2E12_0365, 0x0_8428_C02E_0737),
            Self::Alternate => (0x0739_4F1E_0E53_237A_44F8, 0x3_2747_5C49_9D6C),
        }
    }
}

/// How a payload divides its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// 31 bits of server code and 17 of interval.
    Small,
    /// 23 and 25.
    Large,
}

impl Domain {
    const fn interval_bits(self) -> u32 {
        match self {
            Self::Small => 17,
            Self::Large => 25,
        }
    }

    const fn server_bits(self) -> u32 {
        PAYLOAD_BITS - 2 - self.interval_bits()
    }
}

/// A cell that was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// The first 32 bits. Real video cells do not hold [`HEADER`] there, so they are not checked.
    pub header: u32,
    /// The payload.
    pub payload: Payload,
    /// How many bits were wrong, 13 at most.
    pub corrected_bits: u8,
}

impl Cell {
    /// Reads a cell, and corrects it.
    pub fn parse(bytes: &[u8], scrambling: Scrambling) -> Result<Self, Error> {
        Self::read(&mut SliceReader::new(bytes), scrambling)
    }

    /// Reads the 159 bits that `bits` start with, and corrects them. In sound, cells follow one
    /// another with no padding, so seven in eight start inside a byte.
    #[cfg(feature = "bitvec")]
    pub fn parse_bits(bits: &Bits, scrambling: Scrambling) -> Result<Self, Error> {
        Self::read(&mut BitSliceReader::new(bits), scrambling)
    }

    pub(crate) fn read(reader: &mut impl BitRead, scrambling: Scrambling) -> Result<Self, Error> {
        let header = reader.u32("VP1 header")?;
        let offset = reader.byte_position();
        reader.require("VP1 packet", (bch::PARITY_BITS + PAYLOAD_BITS) as usize)?;
        let (parity_mask, payload_mask) = scrambling.masks();
        let parity = wide_bits(reader, "VP1 parity", bch::PARITY_BITS)? ^ parity_mask;
        let payload = wide_bits(reader, "VP1 payload", PAYLOAD_BITS)? ^ payload_mask;
        let word = payload << bch::PARITY_BITS | parity;
        let errors = bch::errors(word)
            .ok_or(Error::invalid("VP1 packet", "has more than 13 wrong bits").at(offset))?;
        let payload = Payload(((word ^ errors) >> bch::PARITY_BITS) as u64);
        Ok(Self { header, payload, corrected_bits: errors.count_ones() as u8 })
    }
}

/// Reads a field of more than 32 bits.
fn wide_bits(reader: &mut impl BitRead, field: &'static str, width: u32) -> Result<u128, Error> {
    let head = reader.bits(field, width % 32)?.into();
    (0..width / 32).try_fold(head, |value, _| Ok(value << 32 | u128::from(reader.u32(field)?)))
}

/// The 50 bits that a cell carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Payload(u64);

impl Payload {
    /// A payload, unless a code is too large for the domain.
    pub fn new(domain: Domain, server: u32, interval: u32, query: bool) -> Result<Self, Error> {
        let mut bits = u64::from(domain == Domain::Large);
        for (field, width, value) in [
            ("server_field", domain.server_bits(), server),
            ("interval_field", domain.interval_bits(), interval),
        ] {
            if value >> width != 0 {
                return Err(Error::too_large(field, value as usize, (1 << width) - 1));
            }
            bits = bits << width | u64::from(value);
        }
        Ok(Self(bits << 1 | u64::from(query)))
    }

    /// All 50 bits.
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// `domain_type`.
    pub const fn domain(self) -> Domain {
        if self.0 >> (PAYLOAD_BITS - 1) == 0 { Domain::Small } else { Domain::Large }
    }

    /// `server_field`.
    pub const fn server(self) -> u32 {
        (self.0 >> (1 + self.domain().interval_bits()) & ((1 << self.domain().server_bits()) - 1))
            as u32
    }

    /// `interval_field`, which counts the cells.
    pub const fn interval(self) -> u32 {
        (self.0 >> 1 & ((1 << self.domain().interval_bits()) - 1)) as u32
    }

    /// `query_flag`. When it flips, there is something new to look up.
    pub const fn query(self) -> bool {
        self.0 & 1 == 1
    }

    /// The cell that carries it.
    pub fn to_cell(self, scrambling: Scrambling) -> [u8; CELL_LEN] {
        let (parity_mask, payload_mask) = scrambling.masks();
        let parity = bch::parity(self.0) ^ parity_mask;
        let packet = parity << PAYLOAD_BITS | (u128::from(self.0) ^ payload_mask);
        let mut cell = [0; CELL_LEN];
        cell[..4].copy_from_slice(&HEADER.to_be_bytes());
        cell[4..].copy_from_slice(&(packet << 1).to_be_bytes());
        cell
    }

    /// The name to resolve. Its first CNAME, if it has one, is the host to ask.
    pub fn host(self) -> impl fmt::Display {
        Part(self, |payload, f| match (payload.domain(), payload.server().to_le_bytes()) {
            (Domain::Small, [a, b, c, d]) => {
                write!(f, "a336.{a:02X}.{b:02X}.{c:02X}.{d:02X}.0.vp1.tv")
            }
            (Domain::Large, [a, b, c, _]) => write!(f, "a336.{a:02X}.{b:02X}.{c:02X}.1.vp1.tv"),
        })
    }

    /// The HTTPS path of the recovery file.
    pub fn path(self) -> impl fmt::Display {
        Part(self, |payload, f| {
            let (server, interval) = (payload.server(), payload.interval());
            let (high, low) = (server >> 16, server as u8);
            match payload.domain() {
                Domain::Small => write!(
                    f,
                    "/a336/rdt/{high:04X}/{:02X}/{low:02X}/{server:08X}-{interval:06X}.rdt",
                    (server >> 8) as u8
                ),
                Domain::Large => write!(
                    f,
                    "/a336/rdt/{:04X}/{low:02X}/{server:06X}-{interval:08X}.rdt",
                    server >> 8
                ),
            }
        })
    }
}

struct Part(Payload, fn(Payload, &mut fmt::Formatter<'_>) -> fmt::Result);

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}
