//! The section as a view of its bytes.

use core::fmt;

use alertwire_base::internal::DebugList;
use alertwire_base::{LendBytes, SliceReader};
use crc::{CRC_32_MPEG_2, Crc, Table};

use crate::items::{FixedItems, deferred};
use crate::{Descriptor, Error, Exception, Fields, Items, Location, Priority, Text};

/// A microcontroller is short of ROM, and each lane of the table takes 1 KiB.
type Lanes = Table<{ if cfg!(target_os = "none") { 1 } else { 16 } }>;

pub(crate) static CRC: Crc<u32, Lanes> = Crc::<u32, Lanes>::new(&CRC_32_MPEG_2);

/// A `cable_emergency_alert()` section whose CRC holds.
#[derive(Clone)]
pub struct Section<'a> {
    bytes: &'a [u8],
    fields: Fields,
    originator: &'a [u8; 3],
    event_code: &'a [u8],
    pub(crate) nature: SliceReader<'a>,
    pub(crate) alert_text: SliceReader<'a>,
    locations: FixedItems<'a, Location, 3>,
    exceptions: FixedItems<'a, Exception, 5>,
    descriptors: SliceReader<'a>,
    /// What kept the descriptors from being read exactly.
    pub(crate) damage: Option<Error>,
}

/// The alert sections among sections of any tables that lie back to back. The last may be cut short.
pub fn sections(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let all = core::iter::from_fn(move || {
        let len = Section::unit_len(bytes).unwrap_or(usize::MAX);
        bytes.split_off(..len.min(bytes.len())).filter(|section| !section.is_empty())
    });
    all.filter(|section| section[0] == Section::TABLE_ID)
}

impl<'a> Section<'a> {
    /// The length of the section that `bytes` start with, of this table or another. `None` if they
    /// are too few to tell.
    pub fn unit_len(bytes: &[u8]) -> Option<usize> {
        alertwire_base::internal::section_len(bytes)
    }

    /// The first byte of every section.
    pub const TABLE_ID: u8 = 0xD8;
    /// The most that a section may take.
    pub const MAX_LEN: usize = 4096;

    /// Reads the section at the start of `bytes`. It refuses a bad CRC, and any
    /// `protocol_version` but 0, whose layout would be unknown.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(SliceReader::new(bytes))
    }

    #[inline(always)]
    pub(crate) fn read(reader: impl LendBytes<'a>) -> Result<Self, Error> {
        let (bytes, mut reader) = verify(reader)?;
        reader.require("section header", 14 * 8)?;
        reader.skip("table_id to table_id_extension", 40)?;
        reader.skip("reserved", 2)?;
        let sequence_number = reader.bits("sequence_number", 5)? as u8;
        reader.skip("current_next_indicator to last_section_number", 17)?;
        let version = reader.u8("protocol_version")?;
        if version != 0 {
            return Err(Error::unexpected("protocol_version", "0", version.into()).at(8));
        }
        let event_id = reader.u16("EAS_event_ID")?;
        let originator = reader.array("EAS_originator_code")?;
        let event_code = reader.counted("EAS_event_code_length", 8)?;
        let nature = deferred(&mut reader, "nature_of_activation_text_length", 8)?;
        let fields = Fields::read(&mut reader, sequence_number, event_id)?;
        let alert_text = deferred(&mut reader, "alert_text_length", 16)?;
        let locations = FixedItems::read(&mut reader, "location_code_count")?;
        let exceptions = FixedItems::read(&mut reader, "exception_count")?;
        let (descriptors, damage) = descriptors(reader)?;
        Ok(Self {
            bytes,
            fields,
            originator,
            event_code,
            nature,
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
        self.fields
    }

    /// The SAME originator, or nothing if it is not text.
    #[inline]
    pub fn originator(&self) -> &'a str {
        str::from_utf8(self.originator).unwrap_or_default()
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
        self.locations.clone()
    }

    /// The services that it does not interrupt.
    #[inline]
    pub fn exceptions(&self) -> impl ExactSizeIterator<Item = Exception> + Clone + use<'a> {
        self.exceptions.clone()
    }

    /// Its descriptors.
    #[inline]
    pub fn descriptors(&self) -> Items<'a, Descriptor<'a>> {
        Items::new(self.descriptors.clone(), None)
    }
}

/// The section, and a reader over the part of it that the CRC covers.
#[inline(always)]
fn verify<'a, R: LendBytes<'a>>(mut reader: R) -> Result<(&'a [u8], R), Error> {
    let mut whole = reader.clone();
    reader.require("table_id", 24)?;
    let table_id = reader.u8("table_id")?;
    if table_id != Section::TABLE_ID {
        return Err(Error::unexpected("table_id", "0xD8", table_id.into()).at(0));
    }
    reader.skip("section_syntax_indicator to reserved", 4)?;
    let section_length = reader.counted("section_length", 12)?.len();
    let bytes = whole.clone().bytes("section_length", reader.byte_position())?;
    let covered_len =
        bytes.len().checked_sub(4).ok_or(Error::truncated("CRC_32", 4, section_length).at(3))?;
    let covered = whole.split("CRC_32", covered_len)?;
    let crc = whole.u32("CRC_32")?;
    // A fuzzer would never get past the CRC.
    if CRC.checksum(&bytes[..covered_len]) != crc && !cfg!(fuzzing) {
        let error = Error::unexpected("CRC_32", "the CRC of the section", crc.into());
        return Err(error.at(covered_len));
    }
    Ok((bytes, covered))
}

/// The descriptors, and their damage. The warning is whole by now, so a wrong length must not lose it.
#[inline(always)]
fn descriptors<'a>(
    mut reader: impl LendBytes<'a>,
) -> Result<(SliceReader<'a>, Option<Error>), Error> {
    const LENGTH: &str = "descriptors_length";
    let offset = reader.byte_position();
    let stated = reader.skip("reserved", 6).and_then(|()| reader.bits(LENGTH, 10));
    let (stated, available) = (stated.ok().map(|len| len as usize), reader.bytes_left());
    let mismatch = Error::invalid(LENGTH, "the descriptors do not end at the CRC").at(offset);
    let bytes = reader.bytes(LENGTH, stated.unwrap_or(0).min(available))?;
    Ok((SliceReader::at(bytes, offset + 2), (stated != Some(available)).then_some(mismatch)))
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
