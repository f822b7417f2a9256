use alertwire_base::{Encode, Error, Writer};
use heapless::Vec;

use super::{AREA, Kind, Segment};
use crate::message::MAX_SLOTS_LEN;
use crate::{Message, Octets};

/// The most bytes that a block takes besides its two slices.
const OVERHEAD: usize = 15;

/// The blocks that carry a message.
#[derive(Clone, Debug)]
pub struct Segments<'a> {
    kind: Kind,
    message: Message<'a>,
    data: Vec<u8, { MAX_SLOTS_LEN + 1 }>,
    count: usize,
}

/// Cuts `message` into blocks of at most `max_len` bytes. LTE allows 277 bytes for a whole
/// `SystemInformation` message, and NR 372.
pub fn segments<'a>(
    kind: Kind,
    message: &Message<'a>,
    max_len: usize,
) -> Result<Segments<'a>, Error> {
    let data: Vec<_, _> = message.cb_data()?.take(MAX_SLOTS_LEN + 1).collect();
    let area_len = message.area().map_or(Ok(0), |area| area.checked_len())?.into();
    let fits = |count: &usize| {
        data.len().div_ceil(*count) + usize::div_ceil(area_len, *count) + OVERHEAD <= max_len
    };
    let count = (1..=64).find(fits).ok_or(Error::invalid(
        "warningMessageSegmentNumber",
        "64 blocks of that size do not hold the message",
    ))?;
    Ok(Segments { kind, message: *message, data, count })
}

impl Segments<'_> {
    /// The blocks in order, each to [`Encode`].
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Segment<'_>> {
        let (header, count) = (self.message.header, self.count);
        (0..count).map(move |index| {
            let slice = |len: usize| len * index / count..len * (index + 1) / count;
            Segment {
                kind: self.kind,
                id: header.id,
                serial: header.serial,
                number: index as u8,
                is_last: index + 1 == count,
                dcs: (index == 0).then_some(header.dcs),
                data: Octets::aligned(&self.data[slice(self.data.len())]),
                area: Octets::aligned(&self.message.area[slice(self.message.area.len())]),
                area_damage: None,
                bit_len: 0,
            }
        })
    }
}

impl Encode for Segment<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let (is_lte, has_area) = (self.kind == Kind::Sib12, self.area.len() > 0);
        writer.flag(is_lte && has_area); // extension marker
        writer.flag(self.dcs.is_some());
        if !is_lte {
            writer.flag(has_area);
        }
        writer.flag(false); // lateNonCriticalExtension
        writer.u16(self.id.0);
        writer.u16(self.serial.0);
        writer.flag(self.is_last);
        writer.bits("warningMessageSegmentNumber", 6, self.number)?;
        write_octets(writer, "warningMessageSegment", self.data)?;
        self.dcs.inspect(|dcs| writer.u8(dcs.0));
        match (has_area, is_lte) {
            (false, _) => Ok(()),
            (true, false) => write_octets(writer, AREA, self.area),
            (true, true) => {
                writer.u8(0x01); // One extension group, which is present.
                write_len(
                    writer,
                    AREA,
                    self.area.len() + if self.area.len() < 0x80 { 2 } else { 3 },
                )?;
                writer.flag(true);
                write_octets(writer, AREA, self.area)?;
                writer.zeros(7);
                Ok(())
            }
        }
    }
}

fn write_len(writer: &mut Writer<'_>, field: &'static str, len: usize) -> Result<(), Error> {
    if len < 0x80 {
        return writer.count(field, 8, len);
    }
    writer.bits(field, 2, 0b10u8)?;
    writer.count(field, 14, len)
}

fn write_octets(
    writer: &mut Writer<'_>,
    field: &'static str,
    octets: Octets<'_>,
) -> Result<(), Error> {
    write_len(writer, field, octets.len())?;
    octets.for_each(|octet| writer.u8(octet));
    Ok(())
}
