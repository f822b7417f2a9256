//! What the tables of Mobile DTV and cable take from MPEG-2 systems.

/// The length of the section that `bytes` start with, whatever its table.
pub fn section_len(bytes: &[u8]) -> Option<usize> {
    let &[_table_id, high, low] = bytes.first_chunk()?;
    Some(3 + usize::from(u16::from_be_bytes([high & 0x0F, low])))
}
