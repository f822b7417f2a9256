//! Writing a section.

use alertwire_base::Writer;

use crate::descriptor::DescriptorBuilder;
use crate::fields::write_location;
use crate::section::CRC;
use crate::{Encode, Error, Exception, Fields, Location, Section, Text};

/// A section to write. Encoding takes 4 KiB of stack, and refuses values out of range. The rules
/// that tie fields together are left to [`Section::check`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct SectionBuilder<'a> {
    fields: Fields,
    originator: &'a str,
    event_code: &'a str,
    nature_of_activation: &'a [u8],
    alert_text: &'a [u8],
    locations: &'a [Location],
    exceptions: &'a [Exception],
    descriptors: &'a [DescriptorBuilder<'a>],
}

impl<'a> Section<'a> {
    /// Starts a section with its SAME codes and 1 to 31 places, and no text, exceptions or
    /// descriptors.
    pub const fn builder(
        fields: Fields,
        originator: &'a str,
        event_code: &'a str,
        locations: &'a [Location],
    ) -> SectionBuilder<'a> {
        SectionBuilder {
            fields,
            originator,
            event_code,
            nature_of_activation: &[],
            alert_text: &[],
            locations,
            exceptions: &[],
            descriptors: &[],
        }
    }
}

impl<'a> SectionBuilder<'a> {
    /// Sets the event's short name, as [`Texts`](crate::Texts) encodes it.
    pub const fn nature_of_activation(self, nature_of_activation: &'a [u8]) -> Self {
        Self { nature_of_activation, ..self }
    }

    /// Sets the message, as [`Texts`](crate::Texts) encodes it.
    pub const fn alert_text(self, alert_text: &'a [u8]) -> Self {
        Self { alert_text, ..self }
    }

    /// Sets the services not to interrupt.
    pub const fn exceptions(self, exceptions: &'a [Exception]) -> Self {
        Self { exceptions, ..self }
    }

    /// Sets the descriptors.
    pub const fn descriptors(self, descriptors: &'a [DescriptorBuilder<'a>]) -> Self {
        Self { descriptors, ..self }
    }

    fn validate(&self) -> Result<(), Error> {
        if self.originator.len() != 3 || !self.originator.is_ascii() {
            return Err(Error::invalid("EAS_originator_code", "not three ASCII characters"));
        } else if self.event_code.is_empty() || !self.event_code.is_ascii() {
            return Err(Error::invalid("EAS_event_code", "empty or not ASCII"));
        }
        check_location_count(self.locations.len())?;
        let mut texts =
            Text::parse_all(self.nature_of_activation).chain(Text::parse_all(self.alert_text));
        texts.try_for_each(|text| text.map(drop))?;
        self.fields.time_faults().next().map_or(Ok(()), Err)
    }

    /// Everything but the CRC.
    fn write_content(&self, writer: &mut Writer<'_>, section_length: usize) -> Result<(), Error> {
        let fields = &self.fields;
        writer.u8(Section::TABLE_ID);
        writer.bits("section_syntax_indicator", 4, 0b1011u8)?;
        writer.count("section_length", 12, section_length)?;
        writer.u16(0); // table_id_extension
        writer.ones(2);
        writer.bits("sequence_number", 5, fields.sequence_number)?;
        writer.flag(true); // current_next_indicator
        writer.bytes(&[0; 3]); // section_number, last_section_number, protocol_version
        writer.u16(fields.event_id);
        writer.bytes(self.originator.as_bytes());
        writer.count("EAS_event_code_length", 8, self.event_code.len())?;
        writer.bytes(self.event_code.as_bytes());
        writer.count("nature_of_activation_text_length", 8, self.nature_of_activation.len())?;
        writer.bytes(self.nature_of_activation);
        writer.u8(fields.time_remaining);
        writer.u32(fields.event_start_time);
        writer.u16(fields.event_duration);
        writer.ones(12);
        writer.bits("alert_priority", 4, fields.priority.0)?;
        writer.u16(fields.details_source_id);
        fields.details_channel.write(writer)?;
        writer.u16(fields.audio_source_id);
        writer.count("alert_text_length", 16, self.alert_text.len())?;
        writer.bytes(self.alert_text);
        writer.count("location_code_count", 8, self.locations.len())?;
        self.locations.iter().try_for_each(|&location| write_location(location, writer))?;
        writer.count("exception_count", 8, self.exceptions.len())?;
        self.exceptions.iter().try_for_each(|exception| exception.write(writer))?;
        writer.ones(6);
        let lengths = self.descriptors.iter().map(Encode::encoded_len);
        writer.count("descriptors_length", 10, lengths.sum::<Result<_, _>>()?)?;
        self.descriptors.iter().try_for_each(|descriptor| descriptor.write(writer))
    }
}

impl Encode for SectionBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        self.validate()?;
        let mut counter = Writer::new(&mut []);
        self.write_content(&mut counter, 0)?;
        let section_length = counter.byte_len() + 4 - 3;
        check_length(section_length)?;

        let mut buffer = [0; Section::MAX_LEN];
        let mut content = Writer::new(&mut buffer);
        self.write_content(&mut content, section_length)?;
        let content = content.finish()?;
        writer.bytes(content);
        writer.u32(CRC.checksum(content));
        Ok(())
    }
}

pub(crate) fn check_length(section_length: usize) -> Result<(), Error> {
    match Section::MAX_LEN - 3 {
        max if section_length > max => {
            Err(Error::too_large("section_length", section_length, max).at(1))
        }
        _ => Ok(()),
    }
}

pub(crate) fn check_location_count(count: usize) -> Result<(), Error> {
    match count {
        1..=31 => Ok(()),
        _ => Err(Error::unexpected("location_code_count", "1 to 31", count as u64)),
    }
}
