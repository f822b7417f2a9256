use alertwire_base::{BitRead, Encode, Error, LendBytes, SliceReader, Writer, code_point};

code_point! {
    /// `FIC_segment_type`. Provisional: the values are recalled.
    SegmentType(u8) {
        /// Part of a chunk.
        CHUNK = 0,
        /// Filler.
        NULL = 3,
    }
}

/// The header of a segment (table 5.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SegmentHeader {
    /// What the payload is.
    pub segment_type: SegmentType,
    /// Whether it signals a wake-up. On the wire `wake_up_indicator` is then **0**, so a zeroed
    /// buffer has this set: leave the decision to a [`Monitor`](crate::Monitor).
    pub wake_up: bool,
    /// The major protocol version of its chunk, 0 to 3.
    pub major_version: u8,
    /// `current_next_indicator`: whether its chunk describes this frame and not the next.
    pub is_current: bool,
    /// `error_indicator`: whether the demodulator found it damaged.
    pub has_error: bool,
    /// Its place in its chunk, 0 to 15.
    pub segment_num: u8,
    /// The number of its chunk's last segment.
    pub last_segment_num: u8,
}

impl SegmentHeader {
    /// Its size in bytes.
    pub const LEN: usize = 2;

    #[inline(always)]
    pub(crate) fn read(reader: &mut impl BitRead) -> Result<Self, Error> {
        let segment_type = SegmentType(reader.bits("FIC_segment_type", 2)? as u8);
        reader.skip("reserved", 1)?;
        Ok(Self {
            segment_type,
            wake_up: !reader.flag("wake_up_indicator")?,
            major_version: reader.bits("FIC_chunk_major_protocol_version", 2)? as u8,
            is_current: reader.flag("current_next_indicator")?,
            has_error: reader.flag("error_indicator")?,
            segment_num: reader.bits("FIC_segment_num", 4)? as u8,
            last_segment_num: reader.bits("FIC_last_segment_num", 4)? as u8,
        })
    }

    /// Reads a header, even in a constant. Every pair of bytes is one.
    // A `const fn` cannot call a trait. A test holds this equal to `read` for every pair.
    pub const fn from_bytes([flags, numbers]: [u8; Self::LEN]) -> Self {
        Self {
            segment_type: SegmentType(flags >> 6),
            wake_up: flags & 0x10 == 0,
            major_version: flags >> 2 & 0x03,
            is_current: flags & 0x02 != 0,
            has_error: flags & 0x01 != 0,
            segment_num: numbers >> 4,
            last_segment_num: numbers & 0x0F,
        }
    }

    pub(crate) fn check_numbers(&self) -> Result<(), Error> {
        if self.segment_type == SegmentType::CHUNK && self.segment_num > self.last_segment_num {
            let found = self.segment_num.into();
            return Err(Error::unexpected(
                "FIC_segment_num",
                "at most FIC_last_segment_num",
                found,
            )
            .at(1));
        }
        Ok(())
    }
}

impl Encode for SegmentHeader {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        self.check_numbers()?;
        writer.bits("FIC_segment_type", 2, self.segment_type.0)?;
        writer.ones(1);
        writer.flag(!self.wake_up);
        writer.bits("FIC_chunk_major_protocol_version", 2, self.major_version)?;
        writer.flag(self.is_current);
        writer.flag(self.has_error);
        writer.bits("FIC_segment_num", 4, self.segment_num)?;
        writer.bits("FIC_last_segment_num", 4, self.last_segment_num)
    }
}

/// One FIC-Segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment<'a> {
    /// Its header.
    pub header: SegmentHeader,
    /// Its part of a chunk.
    pub payload: &'a [u8; Segment::PAYLOAD_LEN],
}

impl<'a> Segment<'a> {
    /// Its size in bytes.
    pub const LEN: usize = SegmentHeader::LEN + Self::PAYLOAD_LEN;
    /// The size of its payload.
    pub const PAYLOAD_LEN: usize = 35;

    /// Reads a segment from exactly [`LEN`](Self::LEN) bytes.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(&mut SliceReader::new(bytes))
    }

    #[inline(always)]
    pub(crate) fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        let len = reader.bytes_left();
        if len != Self::LEN {
            return Err(Error::unexpected("FIC_segment", "37 bytes", len as u64).at(0));
        }
        Ok(Self { header: SegmentHeader::read(reader)?, payload: reader.array("FIC_segment")? })
    }
}

impl Encode for Segment<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        self.header.write(writer)?;
        writer.bytes(self.payload);
        Ok(())
    }
}
