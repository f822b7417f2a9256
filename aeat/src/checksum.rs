use crc::{CRC_32_ISO_HDLC, CRC_32_MPEG_2, Crc, NoTable};

/// A microcontroller is short of ROM, and the wide table takes 16 KiB.
#[cfg(not(target_os = "none"))]
type Table = crc::Table<16>;
#[cfg(target_os = "none")]
type Table = NoTable;

pub(crate) static GZIP: Crc<u32, Table> = Crc::<u32, Table>::new(&CRC_32_ISO_HDLC);
pub(crate) static MPEG_2: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_MPEG_2);
