use alertwire_base::{Encode, Error, Writer};

use super::{
    Alert, CharacterSet, DETAILS_RECORD, Details, HANDLING_RECORD, Handling, MESSAGE_IDENTIFIER,
    TEXT_RECORD, USER_DATA,
};

const DELIVER: u8 = 1;

/// The fields of bearer data to [`Encode`]. The text goes in the narrowest character set that has it.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct AlertBuilder<'a> {
    message_number: u16,
    text: &'a str,
    details: Option<Details>,
    handling: Option<Handling>,
}

impl<'a> Alert<'a> {
    /// Starts an alert with only its text.
    pub const fn builder(message_number: u16, text: &'a str) -> AlertBuilder<'a> {
        AlertBuilder { message_number, text, details: None, handling: None }
    }
}

impl AlertBuilder<'_> {
    /// Sets the CAP values.
    pub const fn details(self, details: Option<Details>) -> Self {
        Self { details, ..self }
    }

    /// Sets the identifier, expiry and language.
    pub const fn handling(self, handling: Option<Handling>) -> Self {
        Self { handling, ..self }
    }
}

impl Encode for AlertBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let (character_set, width) = match self.text.chars().max() {
            None | Some(..='\x7F') => (CharacterSet::ASCII, 7),
            Some(..='\u{FF}') => (CharacterSet::LATIN, 8),
            _ => (CharacterSet::UNICODE, 16),
        };
        if self.text.ends_with('\0') {
            return Err(Error::invalid(
                "CMAE_alert_text",
                "ends in NUL, which would read as padding",
            ));
        }
        let text_bits = 5 + self.text.encode_utf16().count() * width as usize;
        let records_len = 1
            + 2
            + text_bits.div_ceil(8)
            + self.details.map_or(0, |_| 2 + 4)
            + self.handling.map_or(0, |_| 2 + 10);

        writer.bytes(&[MESSAGE_IDENTIFIER, 3]);
        writer.bits("MESSAGE_TYPE", 4, DELIVER)?;
        writer.u16(self.message_number);
        writer.zeros(4);

        writer.u8(USER_DATA);
        writer.count("SUBPARAM_LEN", 8, 2 + records_len)?;
        writer.zeros(5); // MSG_ENCODING: octets
        writer.count("NUM_FIELDS", 8, records_len)?;
        writer.u8(0); // CMAE_protocol_version
        writer.u8(TEXT_RECORD);
        writer.count("E_RECORD_LENGTH", 8, text_bits.div_ceil(8))?;
        writer.bits("CMAE_char_set", 5, character_set.0)?;
        self.text
            .encode_utf16()
            .try_for_each(|unit| writer.bits("CMAE_alert_text", width, unit))?;
        writer.zeros(text_bits.wrapping_neg() % 8);
        if let Some(details) = self.details {
            writer.bytes(&[DETAILS_RECORD, 4, details.category, details.response_type]);
            writer.bits("CMAE_severity", 4, details.severity)?;
            writer.bits("CMAE_urgency", 4, details.urgency)?;
            writer.bits("CMAE_certainty", 4, details.certainty)?;
            writer.zeros(4);
        }
        if let Some(handling) = self.handling {
            writer.bytes(&[HANDLING_RECORD, 10]);
            writer.u16(handling.identifier);
            writer.u8(handling.handling);
            writer.bytes(&handling.expires);
            writer.u8(handling.language);
        }
        writer.zeros(3);
        Ok(())
    }
}
