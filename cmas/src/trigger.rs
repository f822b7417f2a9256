use core::fmt;

use alertwire_base::internal::DebugList;
use alertwire_base::{BitRead, Encode, Error, LendBytes, SliceReader, Writer};

use crate::{Dcs, Header, MessageBuf, MessageId, Serial};

const LENGTH: &str = "trigger length";
const SHARED_AREA: u8 = 2;

/// A view of a geo-fencing trigger, which asks handsets to check their position again against
/// alerts that they held back. Provisional: the layout is Android's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Trigger<'a> {
    trigger_type: u8,
    pairs: &'a [[u8; 4]],
}

impl<'a> Trigger<'a> {
    /// The most alerts that one trigger names.
    pub const MAX_REFERENCES: usize = 20;

    /// Reads the trigger that a page's content starts with.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(SliceReader::new(bytes))
    }

    pub(crate) fn read(mut reader: impl LendBytes<'a>) -> Result<Self, Error> {
        let trigger_type = reader.bits("trigger type", 4)? as u8;
        let len = reader.bits(LENGTH, 7)? as usize;
        let body = len.checked_sub(2).filter(|len| len.is_multiple_of(4));
        let body = body
            .ok_or(Error::unexpected(LENGTH, "2 octets, and 4 for each alert", len as u64).at(0))?;
        Ok(Self {
            trigger_type,
            pairs: reader.bytes(LENGTH, body).map_err(|error| error.at(0))?.as_chunks().0,
        })
    }

    /// The message that names `references`, which with `shares_area` all apply in each other's areas.
    pub fn message(
        serial: Serial,
        shares_area: bool,
        references: &[(MessageId, Serial)],
    ) -> Result<MessageBuf, Error> {
        let header = Header { id: MessageId::GEOFENCE_TRIGGER, serial, dcs: Dcs::EIGHT_BIT };
        MessageBuf::from_data(
            header,
            Body { shares_area, references }.encode(&mut [0; crate::text::PAGE_LEN])?,
        )
    }

    /// Its type: 1 if each alert keeps its own area, 2 if they share.
    pub const fn trigger_type(&self) -> u8 {
        self.trigger_type
    }

    /// Whether the alerts that it names share the union of their areas.
    pub const fn shares_area(&self) -> bool {
        self.trigger_type == SHARED_AREA
    }

    /// The alerts that it names.
    pub fn references(&self) -> impl Iterator<Item = (MessageId, Serial)> + Clone + use<'a> {
        self.pairs.iter().filter_map(|pair| read_reference(SliceReader::new(pair)).ok())
    }
}

fn read_reference(mut reader: impl BitRead) -> Result<(MessageId, Serial), Error> {
    Ok((MessageId(reader.u16("Message Identifier")?), Serial(reader.u16("Serial Number")?)))
}

impl fmt::Debug for Trigger<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trigger")
            .field("type", &self.trigger_type)
            .field("references", &DebugList(self.references()))
            .finish()
    }
}

struct Body<'a> {
    shares_area: bool,
    references: &'a [(MessageId, Serial)],
}

impl Encode for Body<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        if self.references.len() > Trigger::MAX_REFERENCES {
            return Err(Error::too_large(
                "trigger references",
                self.references.len(),
                Trigger::MAX_REFERENCES,
            ));
        }
        writer.bits("trigger type", 4, if self.shares_area { SHARED_AREA } else { 1 })?;
        writer.count(LENGTH, 7, 2 + 4 * self.references.len())?;
        writer.zeros(5);
        for (id, serial) in self.references {
            writer.u16(id.0);
            writer.u16(serial.0);
        }
        Ok(())
    }
}
