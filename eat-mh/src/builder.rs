#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use alertwire_base::{Encode, Error, Writer};

use crate::header::field;
use crate::{AutomaticTuning, MessageBuilder, Section};

/// The fields of a section to [`Encode`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct SectionBuilder<'a> {
    ensemble_id: u8,
    version_number: u8,
    section_number: u8,
    last_section_number: u8,
    automatic_tuning: Option<AutomaticTuning>,
    messages: &'a [MessageBuilder<'a>],
}

impl<'a> Section<'a> {
    /// Starts an empty section that is a whole table.
    pub const fn builder(ensemble_id: u8, version_number: u8) -> SectionBuilder<'a> {
        SectionBuilder {
            ensemble_id,
            version_number,
            section_number: 0,
            last_section_number: 0,
            automatic_tuning: None,
            messages: &[],
        }
    }
}

impl<'a> SectionBuilder<'a> {
    /// Makes it one section of several.
    pub const fn numbered(self, section_number: u8, last_section_number: u8) -> Self {
        Self { section_number, last_section_number, ..self }
    }

    /// Sets where receivers are to tune.
    pub const fn automatic_tuning(self, automatic_tuning: Option<AutomaticTuning>) -> Self {
        Self { automatic_tuning, ..self }
    }

    /// Sets the messages.
    pub const fn messages(self, messages: &'a [MessageBuilder<'a>]) -> Self {
        Self { messages, ..self }
    }

    /// Encodes a whole table, spreading the messages over as many sections as they need.
    #[cfg(feature = "alloc")]
    pub fn encode_table(&self) -> Result<Vec<Vec<u8>>, Error> {
        let room = Section::MAX_LEN - header_len(self.automatic_tuning);
        let runs = crate::bins::bins(self.messages, room, Section::MAX_MESSAGES)?;
        let last = runs.len().saturating_sub(1);
        let last = u8::try_from(last)
            .map_err(|_| Error::too_large("last_section_number", last, u8::MAX.into()))?;
        let run = |number: u8| runs.get(usize::from(number)).copied().unwrap_or_default();
        (0..=last)
            .map(|number| self.numbered(number, last).messages(run(number)).encode_to_vec())
            .collect()
    }
}

impl Encode for SectionBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        check_numbers(self.section_number, self.last_section_number)?;
        let mut len = header_len(self.automatic_tuning);
        for message in self.messages {
            len += message.encoded_len()?;
        }
        check_len(len)?;

        writer.u8(Section::TABLE_ID);
        writer.flag(false); // section_syntax_indicator
        writer.ones(3); // private_indicator, reserved
        writer.count("section_length", 12, len - field::PROTOCOL_VERSION)?;
        writer.u8(0); // EAT_MH_protocol_version
        writer.u8(self.ensemble_id);
        writer.ones(2);
        writer.bits("version_number", 5, self.version_number)?;
        writer.flag(true); // current_next_indicator
        writer.u8(self.section_number);
        writer.u8(self.last_section_number);
        writer.flag(self.automatic_tuning.is_some());
        writer.count("num_EAS_messages", 7, self.messages.len())?;
        if let Some(tuning) = self.automatic_tuning {
            writer.u8(tuning.channel_number);
            writer.u8(tuning.ensemble_id);
            writer.u16(tuning.service_id);
        }
        self.messages.iter().try_for_each(|message| message.write(writer))
    }
}

pub(crate) const fn header_len(tuning: Option<AutomaticTuning>) -> usize {
    if tuning.is_some() { field::TUNING_END } else { field::TUNING }
}

pub(crate) fn check_numbers(section_number: u8, last_section_number: u8) -> Result<(), Error> {
    if section_number <= last_section_number {
        return Ok(());
    }
    Err(Error::unexpected("section_number", "at most last_section_number", section_number.into())
        .at(field::SECTION_NUMBER))
}

/// Provisional: Part 10 gives only the field's 12 bits. The cap of 4093 is MPEG-2's.
pub(crate) fn check_len(len: usize) -> Result<(), Error> {
    if len <= Section::MAX_LEN {
        return Ok(());
    }
    let counted = |len: usize| len - field::PROTOCOL_VERSION;
    Err(Error::too_large("section_length", counted(len), counted(Section::MAX_LEN))
        .at(field::LENGTH))
}
