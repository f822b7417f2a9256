//! The fields of a section that come before its message loop (table 4.1).

use alertwire_base::{BitRead, Error, LendBytes};

use crate::{AutomaticTuning, Section};

/// Byte offsets in table 4.1.
pub(crate) mod field {
    pub(crate) const TABLE_ID: usize = 0;
    pub(crate) const LENGTH: usize = 1;
    /// What `section_length` counts starts here.
    pub(crate) const PROTOCOL_VERSION: usize = 3;
    pub(crate) const VERSION: usize = 5;
    pub(crate) const SECTION_NUMBER: usize = 6;
    pub(crate) const COUNT: usize = 8;
    pub(crate) const TUNING: usize = 9;
    pub(crate) const TUNING_END: usize = 13;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub(crate) frame: Frame,
    /// How many of the bytes that `section_length` counts are there.
    pub(crate) counted_len: usize,
    pub(crate) ensemble_id: u8,
    pub(crate) version_number: u8,
    pub(crate) current_next_indicator: bool,
    pub(crate) section_number: u8,
    pub(crate) last_section_number: u8,
    pub(crate) message_count: u8,
    pub(crate) automatic_tuning: Option<AutomaticTuning>,
}

/// What follows `table_id` in a section of any table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub(crate) section_syntax_indicator: bool,
    pub(crate) private_indicator: bool,
    pub(crate) section_length: usize,
}

impl Header {
    /// Reads the header, and cuts off as much of the message loop as is there.
    #[inline(always)]
    pub(crate) fn read<'a, R: LendBytes<'a>>(reader: &mut R) -> Result<(Self, R), Error> {
        let table_id = reader.u8("table_id")?;
        if table_id != Section::TABLE_ID {
            return Err(Error::unexpected("table_id", "0xEA", table_id.into()).at(field::TABLE_ID));
        }
        let frame = Frame::read(reader)?;
        let len = match reader.bytes_left() {
            available if available < frame.section_length => rarely(available),
            _ => frame.section_length,
        };
        let mut section = reader.split("section_length", len)?;

        let too_short = |_| frame.too_short(len);
        let version = section.u8("EAT_MH_protocol_version").map_err(too_short)?;
        if version != 0 {
            let error = Error::unexpected("EAT_MH_protocol_version", "0", version.into());
            return Err(error.at(field::PROTOCOL_VERSION));
        }
        Ok((Self::read_version_0(frame, len, &mut section).map_err(too_short)?, section))
    }

    #[inline(always)]
    fn read_version_0(
        frame: Frame,
        counted_len: usize,
        reader: &mut impl BitRead,
    ) -> Result<Self, Error> {
        reader.require("ensemble_id", 40)?;
        let ensemble_id = reader.u8("ensemble_id")?;
        reader.skip("reserved", 2)?;
        let version_number = reader.bits("version_number", 5)? as u8;
        let current_next_indicator = reader.flag("current_next_indicator")?;
        let section_number = reader.u8("section_number")?;
        let last_section_number = reader.u8("last_section_number")?;
        let has_tuning = reader.flag("automatic_tuning_flag")?;
        let message_count = reader.bits("num_EAS_messages", 7)? as u8;
        let automatic_tuning = if has_tuning { Some(read_tuning(reader)?) } else { None };
        Ok(Self {
            frame,
            counted_len,
            ensemble_id,
            version_number,
            current_next_indicator,
            section_number,
            last_section_number,
            message_count,
            automatic_tuning,
        })
    }
}

/// Makes a branch of what would be arithmetic, which a whole section would have to wait for.
#[cold]
const fn rarely<T>(value: T) -> T {
    value
}

#[inline(always)]
fn read_tuning(reader: &mut impl BitRead) -> Result<AutomaticTuning, Error> {
    reader.require("automatic_tuning_info", 32)?;
    Ok(AutomaticTuning {
        channel_number: reader.u8("automatic_tuning_channel_number")?,
        ensemble_id: reader.u8("automatic_tuning_ensemble_id")?,
        service_id: reader.u16("automatic_tuning_service_id")?,
    })
}

impl Frame {
    #[inline(always)]
    pub(crate) fn read(reader: &mut impl BitRead) -> Result<Self, Error> {
        reader.require("section_length", 16)?;
        let section_syntax_indicator = reader.flag("section_syntax_indicator")?;
        let private_indicator = reader.flag("private_indicator")?;
        reader.skip("reserved", 2)?;
        let section_length = reader.bits("section_length", 12)? as usize;
        Ok(Self { section_syntax_indicator, private_indicator, section_length })
    }

    /// The error, if `len` is not all of the bytes that `section_length` counts.
    #[inline]
    pub(crate) fn cut(self, len: usize) -> Option<Error> {
        let error = Error::truncated("section_length", self.section_length, len);
        (len < self.section_length).then_some(error.at(field::LENGTH))
    }

    #[inline]
    pub(crate) const fn wrong_length(self, expected: &'static str) -> Error {
        Error::unexpected("section_length", expected, self.section_length as u64).at(field::LENGTH)
    }

    /// The error for `len` bytes that do not hold the header.
    #[inline]
    fn too_short(self, len: usize) -> Error {
        self.cut(len).unwrap_or(self.wrong_length("at least 6, or 10 with automatic tuning"))
    }
}
