use alertwire_base::{Error, Writer};

use super::{Checksum, Message, RUN_IN};

const CRC_LEN: usize = 4;

/// How much a video frame carries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rate {
    /// The 1X system: 30 bytes.
    #[default]
    Single,
    /// The 2X system: 60 bytes.
    Double,
}

impl Rate {
    /// The bytes in one frame.
    pub const fn frame_len(self) -> usize {
        match self {
            Self::Single => 30,
            Self::Double => 60,
        }
    }
}

/// A frame that was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameBuf {
    bytes: [u8; Rate::Double.frame_len()],
    rate: Rate,
}

impl FrameBuf {
    /// Its bytes, padding included.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.rate.frame_len()]
    }
}

impl<'a> Message<'a> {
    /// The frames that carry the message, one block each.
    pub fn frames(
        self,
        rate: Rate,
        checksum: Checksum,
    ) -> Result<impl Iterator<Item = FrameBuf> + use<'a>, Error> {
        let (header_len, most_fragments) = if self.id.is_long_form() { (5, 256) } else { (3, 4) };
        let room = rate.frame_len() - RUN_IN.len() - header_len - CRC_LEN;
        let len = self.bytes.len();
        let count = if len <= room { 1 } else { (len + CRC_LEN).div_ceil(room) };
        if self.id.0 == 0 {
            return Err(Error::invalid("wm_message_id", "0 is reserved"));
        } else if self.version > 15 {
            return Err(Error::too_large("wm_message_version", self.version.into(), 15));
        } else if count > most_fragments {
            return Err(Error::too_large(
                "wm_message length",
                len,
                most_fragments * room - CRC_LEN,
            ));
        }
        let last = (count - 1) as u8;
        Ok((0..=last).map(move |number| {
            let start = (usize::from(number) * room).min(len);
            let part = &self.bytes[start..(start + room).min(len)];
            let message_crc =
                (number == last && last > 0).then(|| checksum.of(&[self.id.0], self.bytes));
            let block_len = header_len + part.len() + message_crc.map_or(0, |_| CRC_LEN);

            let mut bytes = [0; Rate::Double.frame_len()];
            let mut writer = Writer::new(&mut bytes);
            writer.bytes(&RUN_IN);
            writer.bytes(&[self.id.0, (block_len - 2 + CRC_LEN) as u8]);
            match self.id.is_long_form() {
                true => writer.bytes(&[self.version << 4 | 0x0F, number, last]),
                false => writer.u8(self.version << 4 | number << 2 | last),
            }
            writer.bytes(part);
            message_crc.into_iter().for_each(|crc| writer.u32(crc));
            let (block, after) = bytes[RUN_IN.len()..].split_at_mut(block_len);
            Writer::new(after).u32(checksum.of(block, &[]));
            FrameBuf { bytes, rate }
        }))
    }
}
