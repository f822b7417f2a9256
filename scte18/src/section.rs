//! The section as a view of its bytes.

use core::fmt;

use alertwire_base::SliceReader;
use alertwire_base::internal::DebugList;
use crc::{CRC_32_MPEG_2, Crc, Table};

use crate::fields::read_location;
use crate::items::short_field;
use crate::{Channel, Descriptor, Error, Exception, Fields, Items, Location, Priority, Text};

/// A microcontroller is short of ROM, and each lane of the table takes 1 KiB.
type Lanes = Table<{ if cfg!(target_os = "none") { 1 } else { 16 } }>;

pub(crate) static CRC: Crc<u32, Lanes> = Crc::<u32, Lanes>::new(&CRC_32_MPEG_2);

/// A `cable_emergency_alert()` section whose CRC holds.
#[derive(Clone)]
pub struct Section<'a> {
    bytes: &'a [u8],
    pub(crate) head: &'a [u8; 14],
    event_code: &'a [u8],
    pub(crate) nature: SliceReader<'a>,
    numbers: &'a [u8; 17],
    pub(crate) alert_text: SliceReader<'a>,
    locations: &'a [[u8; 3]],
    exceptions: &'a [[u8; 5]],
    descriptors: SliceReader<'a>,
    /// What kept the descriptors from being read exactly.
    pub(crate) damage: Option<Error>,
}

impl<'a> Section<'a> {
    /// The first byte of every section.
    pub const TABLE_ID: u8 = 0xD8;
    /// The most that a section may take.
    pub const MAX_LEN: usize = 4096;

    /// Reads the section at the start of `bytes`. It refuses a bad CRC, and any
    /// `protocol_version` but 0, whose layout would be unknown.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let (bytes, content) = verify(bytes)?;
        let mut reader = SliceReader::new(content);
        let head: &[u8; 14] = reader.array("section header")?;
        if head[8] != 0 {
            return Err(Error::unexpected("protocol_version", "0", head[8].into()).at(8));
        }
        let event_code = short_field(&mut reader, "EAS_event_code_length")?.rest();
        let nature = short_field(&mut reader, "nature_of_activation_text_length")?;
        let numbers = reader.array("alert_message_time_remaining")?;
        let text_len = u16::from_be_bytes(*reader.array("alert_text_length")?);
        let offset = reader.offset();
        let text =
            reader.bytes("alert_text_length", text_len.into()).map_err(|it| it.at(offset - 2))?;
        let alert_text = SliceReader::at(text, offset);
        let locations = entries(&mut reader, "location_code_count")?;
        let exceptions = entries(&mut reader, "exception_count")?;

        // The warning is whole by now, so a wrong length from here on does not lose it.
        let offset = reader.offset();
        let stated = reader
            .array("descriptors_length")
            .map(|&it| usize::from(u16::from_be_bytes(it) & 0x3FF));
        let rest = reader.rest();
        let mismatch =
            Error::invalid("descriptors_length", "the descriptors do not end at the CRC");
        let damage = (stated != Ok(rest.len())).then_some(mismatch.at(offset));
        let descriptors = SliceReader::at(&rest[..stated.unwrap_or(0).min(rest.len())], offset + 2);
        Ok(Self {
            bytes,
            head,
            event_code,
            nature,
            numbers,
            alert_text,
            locations,
            exceptions,
            descriptors,
            damage,
        })
    }

    /// The section, from `table_id` to the CRC.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The codes, texts and loops, which stay the same for as long as the event id does.
    pub(crate) fn lasting_bytes(&self) -> [&'a [u8]; 3] {
        let tail = self.alert_text.offset()..self.bytes.len() - 4;
        [&self.bytes[11..self.nature.offset()], self.nature.rest(), &self.bytes[tail]]
    }

    /// Its numbers.
    #[inline]
    pub fn fields(&self) -> Fields {
        let numbers = self.numbers;
        let word = |at: usize| u16::from_be_bytes([numbers[at], numbers[at + 1]]);
        Fields {
            sequence_number: self.head[5] >> 1 & 0x1F,
            event_id: u16::from_be_bytes([self.head[9], self.head[10]]),
            time_remaining: numbers[0],
            event_start_time: u32::from(word(1)) << 16 | u32::from(word(3)),
            event_duration: word(5),
            priority: Priority(numbers[8] & 0xF),
            details_source_id: word(9),
            details_channel: Channel::from_bytes([
                numbers[11],
                numbers[12],
                numbers[13],
                numbers[14],
            ]),
            audio_source_id: word(15),
        }
    }

    /// The SAME originator, or nothing if it is not text.
    #[inline]
    pub fn originator(&self) -> &'a str {
        str::from_utf8(&self.head[11..]).unwrap_or_default()
    }

    /// The SAME event code, or nothing if it is not text.
    #[inline]
    pub fn event_code(&self) -> &'a str {
        str::from_utf8(self.event_code).unwrap_or_default()
    }

    /// Whether its event code or priority makes it a test.
    pub fn is_test(&self) -> bool {
        self.fields().priority == Priority::TEST
            || alertwire_base::internal::is_test_event(self.event_code)
    }

    /// The event's short name, in each language.
    #[inline]
    pub fn nature_of_activation(&self) -> Items<'a, Text<'a>> {
        Items::counted(self.nature.clone())
    }

    /// The message, in each language.
    #[inline]
    pub fn alert_text(&self) -> Items<'a, Text<'a>> {
        Items::counted(self.alert_text.clone())
    }

    /// The places that it is for.
    #[inline]
    pub fn locations(&self) -> impl ExactSizeIterator<Item = Location> + Clone + use<'a> {
        self.locations.iter().copied().map(read_location)
    }

    /// The services that it does not interrupt.
    #[inline]
    pub fn exceptions(&self) -> impl ExactSizeIterator<Item = Exception> + Clone + use<'a> {
        self.exceptions.iter().copied().map(Exception::from_bytes)
    }

    /// Its descriptors.
    #[inline]
    pub fn descriptors(&self) -> Items<'a, Descriptor<'a>> {
        Items::new(self.descriptors.clone(), None)
    }
}

/// The section, and the part of it that the CRC covers.
#[inline]
fn verify(bytes: &[u8]) -> Result<(&[u8], &[u8]), Error> {
    let &[table_id, high, low] = SliceReader::new(bytes).array("table_id")?;
    if table_id != Section::TABLE_ID {
        return Err(Error::unexpected("table_id", "0xD8", table_id.into()).at(0));
    }
    let len = usize::from(u16::from_be_bytes([high & 0xF, low]));
    let bytes = bytes
        .get(..3 + len)
        .ok_or(Error::truncated("section_length", len, bytes.len() - 3).at(1))?;
    let (content, crc) =
        bytes.split_last_chunk().ok_or(Error::truncated("CRC_32", 4, len).at(3))?;
    let crc = u32::from_be_bytes(*crc);
    // A fuzzer would never get past the CRC.
    if CRC.checksum(content) != crc && !cfg!(fuzzing) {
        return Err(
            Error::unexpected("CRC_32", "the CRC of the section", crc.into()).at(content.len())
        );
    }
    Ok((bytes, content))
}

#[inline]
fn entries<'a, const N: usize>(
    reader: &mut SliceReader<'a>,
    count: &'static str,
) -> Result<&'a [[u8; N]], Error> {
    let offset = reader.offset();
    let &[len] = reader.array(count)?;
    Ok(reader.bytes(count, usize::from(len) * N).map_err(|error| error.at(offset))?.as_chunks().0)
}

impl fmt::Debug for Section<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Section")
            .field("fields", &self.fields())
            .field("originator", &self.originator())
            .field("event_code", &self.event_code())
            .field("nature_of_activation", &self.nature_of_activation())
            .field("alert_text", &self.alert_text())
            .field("locations", &DebugList(self.locations()))
            .field("exceptions", &DebugList(self.exceptions()))
            .field("descriptors", &self.descriptors())
            .finish()
    }
}
