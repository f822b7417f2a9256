use crc::{CRC_32_ISO_HDLC, CRC_32_MPEG_2, Crc, NoTable};

/// A device without a heap is short of ROM too, and the wide table takes 16 KiB.
#[cfg(feature = "alloc")]
type Table = crc::Table<16>;
#[cfg(not(feature = "alloc"))]
type Table = NoTable;

pub(crate) static GZIP: Crc<u32, Table> = Crc::<u32, Table>::new(&CRC_32_ISO_HDLC);
pub(crate) static MPEG_2: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_MPEG_2);
