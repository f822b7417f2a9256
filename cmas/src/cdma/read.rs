//! The layout of the bearer data. All that follows `MSG_ENCODING` lies five bits off the octets.

use alertwire_base::{BitRead, Error, LendBytes, SliceReader};
#[cfg(feature = "bitvec")]
use alertwire_base::{BitSliceReader, Bits};

use super::{
    Alert, DETAILS_RECORD, Details, HANDLING_RECORD, Handling, MESSAGE_IDENTIFIER, TEXT_RECORD,
    Text, USER_DATA,
};
use crate::Octets;
use crate::octets::{Stretch, Unit};

const RECORD_LENGTH: &str = "E_RECORD_LENGTH";

impl<'a> Alert<'a> {
    /// Reads bearer data. Other subparameters and records are passed over.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(SliceReader::new(bytes), Unit::Bytes(bytes))
    }

    /// Reads bearer data that starts at any bit, as it does in a Data Burst Message. A whole byte
    /// after its last subparameter counts as damage, so cut the slice to its length.
    #[cfg(feature = "bitvec")]
    pub fn parse_bits(bits: &'a Bits) -> Result<Self, Error> {
        Self::read(BitSliceReader::new(bits), Unit::Bits(bits))
    }

    fn read(reader: impl LendBytes<'a>, unit: Unit<'a>) -> Result<Self, Error> {
        let mut alert =
            Self { message_number: None, text: None, details: None, handling: None, damage: None };
        match alert.read_subparameters(reader, unit) {
            Ok(true) => Ok(alert),
            Ok(false) => Err(Error::invalid("User Data", "is missing")),
            Err(error) if alert.text.is_some() => Ok(Self { damage: Some(error), ..alert }),
            Err(error) => Err(error),
        }
    }

    /// Returns whether there was user data.
    fn read_subparameters(
        &mut self,
        mut reader: impl LendBytes<'a>,
        unit: Unit<'a>,
    ) -> Result<bool, Error> {
        let mut has_user_data = false;
        while reader.bytes_left() > 0 {
            let id = reader.u8("SUBPARAMETER_ID")?;
            let mut body = reader.split_counted("SUBPARAM_LEN", 8)?;
            if id == MESSAGE_IDENTIFIER {
                body.skip("MESSAGE_TYPE", 4)?;
                self.message_number = Some(body.u16("MESSAGE_ID")?);
            } else if id == USER_DATA {
                self.read_user_data(body, unit)?;
                has_user_data = true;
            }
        }
        Ok(has_user_data)
    }

    fn read_user_data(
        &mut self,
        mut reader: impl BitRead + Clone,
        unit: Unit<'a>,
    ) -> Result<(), Error> {
        let offset = reader.byte_position();
        let encoding = reader.bits("MSG_ENCODING", 5)?;
        let count = usize::from(reader.u8("NUM_FIELDS")?);
        let end = reader.bit_position() + count * 8;
        Stretch::read(&mut reader.clone(), unit, count, "NUM_FIELDS", offset)?;
        let version = reader.u8("CMAE_protocol_version")?;
        if encoding != 0 {
            return Err(Error::unexpected("MSG_ENCODING", "0, octets", encoding.into()).at(offset));
        } else if version != 0 {
            let error = Error::unexpected("CMAE_protocol_version", "0", version.into());
            return Err(error.at(offset + 1));
        }
        while reader.bit_position() + 16 <= end {
            let record_type = reader.u8("E_RECORD_TYPE")?;
            let offset = reader.byte_position();
            let len = usize::from(reader.u8(RECORD_LENGTH)?);
            let mut record = Stretch::read(&mut reader, unit, len, RECORD_LENGTH, offset)?;
            let short = |needed| Error::truncated(RECORD_LENGTH, needed, len).at(offset);
            match record_type {
                TEXT_RECORD if len > 0 => self.text = Some(Text(Octets(record))),
                DETAILS_RECORD => self.details = Some(details(&mut record).map_err(|_| short(4))?),
                HANDLING_RECORD => {
                    self.handling = Some(handling(&mut record).map_err(|_| short(10))?);
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn details(reader: &mut impl BitRead) -> Result<Details, Error> {
    Ok(Details {
        category: reader.u8("CMAE_category")?,
        response_type: reader.u8("CMAE_response_type")?,
        severity: reader.bits("CMAE_severity", 4)? as u8,
        urgency: reader.bits("CMAE_urgency", 4)? as u8,
        certainty: reader.bits("CMAE_certainty", 4)? as u8,
    })
}

fn handling(reader: &mut impl BitRead) -> Result<Handling, Error> {
    let identifier = reader.u16("CMAE_identifier")?;
    let handling = reader.u8("CMAE_alert_handling")?;
    let mut expires = [0; 6];
    for octet in &mut expires {
        *octet = reader.u8("CMAE_expires")?;
    }
    Ok(Handling { identifier, handling, expires, language: reader.u8("CMAE_language")? })
}
