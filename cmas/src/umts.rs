//! The UMTS message, which holds every page. Android's modem interface delivers LTE and NR alerts
//! in this shape too, with their area after the last page.

use alertwire_base::{Encode, Error, LendBytes, SliceReader, Writer};

use crate::message::{SLOT_LEN, too_few_pages};
use crate::wac::Area;
use crate::{Dcs, Header, Message, MessageId, Serial};

const CBS_MESSAGE: u8 = 1;
const HEADER_LEN: usize = 6;

/// Reads a message. Only its header has to be sound: a count or length that lies is its
/// [`damage`](Message::damage), and an area that is cut is left out, which widens the alert.
pub fn parse(bytes: &[u8]) -> Result<Message<'_>, Error> {
    read(SliceReader::new(bytes))
}

/// The length of the message that `bytes` start with: its pages, and the area trailer if what follows
/// them reads as one. `None` if more bytes could tell.
pub fn unit_len(bytes: &[u8]) -> Option<usize> {
    let page_count = *bytes.get(HEADER_LEN).filter(|count| (1..=15).contains(*count))?;
    let pages_end = HEADER_LEN + 1 + SLOT_LEN * usize::from(page_count);
    let (&after_pages, rest) = bytes.get(pages_end..)?.split_first_chunk()?;
    let area_len = usize::from(u16::from_le_bytes(after_pages));
    if area_len <= Area::MAX_LEN
        && Area::new(rest.get(..area_len)?).elements().all(|element| element.is_ok())
    {
        return Some(pages_end + 2 + area_len);
    }
    (after_pages[0] == CBS_MESSAGE).then_some(pages_end)
}

pub(crate) fn read<'a>(mut reader: impl LendBytes<'a>) -> Result<Message<'a>, Error> {
    match reader.u8("Message Type")? {
        CBS_MESSAGE => {}
        other => {
            return Err(Error::unexpected("Message Type", "1, a CBS message", other.into()).at(0));
        }
    }
    let header = Header {
        id: MessageId(reader.u16("Message ID")?),
        serial: Serial(reader.u16("Serial Number")?),
        dcs: Dcs(reader.u8("Data Coding Scheme")?),
    };
    let data = reader.remainder("CB Data")?;
    let (message, trailer) = Message::read_cb_data(header, data, HEADER_LEN)?;
    let (area, damage) = match area(trailer) {
        Ok(area) => (area, None),
        Err(_) if trailer.len().is_multiple_of(SLOT_LEN) => {
            (&[][..], Some(too_few_pages(message.page_count, HEADER_LEN)))
        }
        Err(error) => (&[][..], Some(error.at(reader.byte_position() - trailer.len()))),
    };
    Ok(Message { area, damage: message.damage.or(damage), ..message })
}

/// Android's trailer: a little-endian length, then the area. Zero fill may follow.
fn area(trailer: &[u8]) -> Result<&[u8], Error> {
    const FIELD: &str = "Warning Area Coordinates length";
    let Some((&len, rest)) = trailer.split_first_chunk() else {
        return if matches!(trailer, [] | [0]) {
            Ok(&[])
        } else {
            Err(Error::truncated(FIELD, 2, 1))
        };
    };
    let len = u16::from_le_bytes(len);
    match rest.split_at_checked(len.into()) {
        Some((area, fill)) if fill.iter().all(|&octet| octet == 0) => Ok(area),
        Some(_) => Err(Error::unexpected(FIELD, "the length of all that follows", len.into())),
        None => Err(Error::truncated(FIELD, len.into(), rest.len())),
    }
}

/// The UMTS form of a message, to [`Encode`]. Its area, if it has one, goes in Android's trailer.
#[derive(Clone, Copy, Debug)]
pub struct Pdu<'a>(pub Message<'a>);

impl Encode for Pdu<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let Self(message) = self;
        writer.u8(CBS_MESSAGE);
        writer.u16(message.header.id.0);
        writer.u16(message.header.serial.0);
        writer.u8(message.header.dcs.0);
        message.cb_data()?.for_each(|octet| writer.u8(octet));
        if let Some(area) = message.area() {
            writer.bytes(&area.checked_len()?.to_le_bytes());
            writer.bytes(area.bytes());
        }
        Ok(())
    }
}
