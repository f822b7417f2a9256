//! The two CRC-32s, each over two slices in turn.

use crc::{Crc, NoTable};

/// It does without a table, since a microcontroller is short of ROM.
fn bit_by_bit(algorithm: &'static crc::Algorithm<u32>, head: &[u8], tail: &[u8]) -> u32 {
    let crc = Crc::<u32, NoTable>::new(algorithm);
    let mut digest = crc.digest();
    digest.update(head);
    digest.update(tail);
    digest.finalize()
}

pub(crate) fn mpeg_2(head: &[u8], tail: &[u8]) -> u32 {
    bit_by_bit(&crc::CRC_32_MPEG_2, head, tail)
}

#[cfg(not(feature = "xml"))]
pub(crate) fn zlib(head: &[u8], tail: &[u8]) -> u32 {
    bit_by_bit(&crc::CRC_32_ISO_HDLC, head, tail)
}

#[cfg(feature = "xml")]
pub(crate) fn zlib(head: &[u8], tail: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(head);
    hasher.update(tail);
    hasher.finalize()
}
