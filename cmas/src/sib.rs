//! LTE SIB12 and NR SIB8: each block by itself in unaligned PER, without the `SystemInformation`
//! message around it.

mod assembler;
mod write;

use alertwire_base::{BitRead, Error, SliceReader};

pub use self::assembler::Assembler;
pub use self::write::{Segments, segments};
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
    len: usize,
}

const AREA: &str = "warningAreaCoordinatesSegment";

impl<'a> Segment<'a> {
    /// Reads the block that `bytes` start with.
    pub fn parse(kind: Kind, bytes: &'a [u8]) -> Result<Self, Error> {
        let mut per = Per { reader: SliceReader::new(bytes), bytes };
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
        let len = if area.is_ok() { per.reader.bit_position().div_ceil(8) } else { bytes.len() };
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
            len,
        })
    }

    /// How many bytes of the input the block took.
    pub const fn byte_len(&self) -> usize {
        self.len
    }
}

/// The few rules of unaligned PER (X.691) that the two blocks use.
struct Per<'a> {
    reader: SliceReader<'a>,
    bytes: &'a [u8],
}

impl<'a> Per<'a> {
    fn octets(&mut self, field: &'static str) -> Result<Octets<'a>, Error> {
        let offset = self.reader.offset();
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
        Octets::read(&mut self.reader, self.bytes, len, field, offset)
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
            let mut inside = Per { reader: self.reader.clone(), bytes: self.bytes };
            let len = self.octets(AREA)?.len();
            // LTE's first extension group holds the area, behind a presence flag.
            if (kind, index) == (Kind::Sib12, 0) && len > 0 {
                inside.reader.skip(
                    AREA,
                    self.reader.bit_position() - len * 8 - inside.reader.bit_position(),
                )?;
                area = if inside.reader.flag(AREA)? { inside.octets(AREA)? } else { area };
                if inside.reader.bit_position() > self.reader.bit_position() {
                    return Err(
                        Error::truncated(AREA, area.len(), len).at(self.reader.offset() - len)
                    );
                }
            }
        }
        Ok(area)
    }
}
