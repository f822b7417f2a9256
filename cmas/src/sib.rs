//! LTE SIB12 and NR SIB8: each block by itself in unaligned PER, without the `SystemInformation`
//! message around it.

mod assembler;
mod write;

use alertwire_base::{BitRead, Error, SliceReader};
#[cfg(feature = "bitvec")]
use alertwire_base::{BitSliceReader, Bits};

pub use self::assembler::Assembler;
pub use self::write::{Segments, segments};
use crate::octets::{Stretch, Unit};
use crate::{Dcs, MessageId, Octets, Serial};

/// Which block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// LTE's `SystemInformationBlockType12`.
    Sib12,
    /// NR's `SIB8`.
    Sib8,
}

/// A view of one block: a slice of a message's CB data, and a slice of its area.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Segment<'a> {
    /// Which block it is.
    pub kind: Kind,
    /// The message's identifier.
    pub id: MessageId,
    /// The message's serial number.
    pub serial: Serial,
    /// Its place in the message, 0 to 63.
    pub number: u8,
    /// Whether it is the last.
    pub is_last: bool,
    /// The coding scheme, which comes with the first segment.
    pub dcs: Option<Dcs>,
    /// Its slice of the CB data.
    pub data: Octets<'a>,
    /// Its slice of the warning area coordinates.
    pub area: Octets<'a>,
    /// Why its slice of the area could not be read. The message then counts as having no area.
    pub area_damage: Option<Error>,
    bit_len: usize,
}

const AREA: &str = "warningAreaCoordinatesSegment";

impl<'a> Segment<'a> {
    /// The length of the block that `bytes` start with, if all of it is there.
    pub fn unit_len(kind: Kind, bytes: &[u8]) -> Option<usize> {
        let block = Segment::parse(kind, bytes).ok()?;
        block.area_damage.is_none().then(|| block.byte_len())
    }

    /// Reads the block that `bytes` start with.
    pub fn parse(kind: Kind, bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(kind, Per { reader: SliceReader::new(bytes), unit: Unit::Bytes(bytes) })
    }

    /// Reads the block that `bits` start with. Inside a `SystemInformation` message a block starts
    /// at any bit, and the next follows after [`bit_len`](Self::bit_len).
    #[cfg(feature = "bitvec")]
    pub fn parse_bits(kind: Kind, bits: &'a Bits) -> Result<Self, Error> {
        Self::read(kind, Per { reader: BitSliceReader::new(bits), unit: Unit::Bits(bits) })
    }

    fn read(kind: Kind, mut per: Per<'a, impl BitRead + Clone>) -> Result<Self, Error> {
        let is_extended = per.reader.flag("extension marker")?;
        let has_dcs = per.reader.flag("presence flags")?;
        let has_area = kind == Kind::Sib8 && per.reader.flag("presence flags")?;
        let has_late_extension = per.reader.flag("presence flags")?;
        let id = MessageId(per.reader.u16("messageIdentifier")?);
        let serial = Serial(per.reader.u16("serialNumber")?);
        let is_last = per.reader.flag("warningMessageSegmentType")?;
        let number = per.reader.bits("warningMessageSegmentNumber", 6)? as u8;
        let data = per.octets("warningMessageSegment")?;
        let dcs = has_dcs.then(|| per.reader.u8("dataCodingScheme")).transpose()?.map(Dcs);
        let area = per.tail(kind, has_area, has_late_extension, is_extended);
        let unread = if area.is_ok() { 0 } else { per.reader.bits_left() };
        Ok(Self {
            kind,
            id,
            serial,
            number,
            is_last,
            dcs,
            data,
            area: area.unwrap_or_default(),
            area_damage: area.err(),
            bit_len: per.reader.bit_position() + unread,
        })
    }

    /// How many bytes of the input the block took.
    pub const fn byte_len(&self) -> usize {
        self.bit_len.div_ceil(8)
    }

    /// How many bits of the input the block took. If its area is damaged, that is all of them.
    pub const fn bit_len(&self) -> usize {
        self.bit_len
    }
}

/// The few rules of unaligned PER (X.691) that the two blocks use.
struct Per<'a, R> {
    reader: R,
    /// What `reader` reads.
    unit: Unit<'a>,
}

impl<'a, R: BitRead + Clone> Per<'a, R> {
    fn octets(&mut self, field: &'static str) -> Result<Octets<'a>, Error> {
        let offset = self.reader.byte_position();
        let len = match self.reader.u8(field)? {
            short @ ..0x80 => usize::from(short),
            long @ ..0xC0 => usize::from(long & 0x3F) << 8 | usize::from(self.reader.u8(field)?),
            _ => {
                return Err(Error::invalid(
                    field,
                    "has a length of 16384 or more, which no block holds",
                )
                .at(offset));
            }
        };
        Stretch::read(&mut self.reader, self.unit, len, field, offset).map(Octets)
    }

    /// Reads all that follows the coding scheme, and gives the area.
    fn tail(
        &mut self,
        kind: Kind,
        has_area: bool,
        has_late_extension: bool,
        is_extended: bool,
    ) -> Result<Octets<'a>, Error> {
        let mut area = if has_area { self.octets(AREA)? } else { Octets::default() };
        if has_late_extension {
            self.octets("lateNonCriticalExtension")?;
        }
        if !is_extended {
            return Ok(area);
        }
        let count = self.reader.bits("extension count", 7)? + 1;
        let present = self.reader.bits("extension flags", count)?;
        for index in (0..count).filter(|index| present >> (count - 1 - index) & 1 == 1) {
            let mut inside = Per { reader: self.reader.clone(), unit: self.unit };
            let len = self.octets(AREA)?.len();
            // LTE's first extension group holds the area, behind a presence flag.
            if (kind, index) == (Kind::Sib12, 0) && len > 0 {
                inside.reader.skip(
                    AREA,
                    self.reader.bit_position() - len * 8 - inside.reader.bit_position(),
                )?;
                area = if inside.reader.flag(AREA)? { inside.octets(AREA)? } else { area };
                if inside.reader.bit_position() > self.reader.bit_position() {
                    return Err(Error::truncated(AREA, area.len(), len)
                        .at(self.reader.byte_position() - len));
                }
            }
        }
        Ok(area)
    }
}
