//! Files that may well hold an alert, but that another tool has to open.

use crate::refusal::Remedy;

/// A mark, its offset, what it shows the file to be, and what to do about that.
const KINDS: &[(&[u8], usize, &str, Remedy)] = &[
    (b"\x1F\x8B\x08", 0, "is compressed", Remedy::Gunzip),
    (b"PK\x03\x04", 0, "is a zip archive", Remedy::Unpack),
    (b"PK\x05\x06", 0, "is a zip archive", Remedy::Unpack),
    (b"7z\xBC\xAF\x27\x1C", 0, "is a 7z archive", Remedy::Unpack),
    (b"Rar!\x1A\x07", 0, "is a RAR archive", Remedy::Unpack),
    (b"ustar\0", 257, "is a tar archive", Remedy::Unpack),
    (b"ustar  \0", 257, "is a tar archive", Remedy::Unpack),
    (b"\xFD7zXZ\0", 0, "is compressed with xz", Remedy::Unpack),
    (b"1AY&SY", 4, "is compressed with bzip2", Remedy::Unpack),
    (b"\x28\xB5\x2F\xFD", 0, "is compressed with zstd", Remedy::Unpack),
    (b"\x04\x22\x4D\x18", 0, "is compressed with lz4", Remedy::Unpack),
];

pub(super) fn refusal(head: &[u8]) -> Option<anyhow::Error> {
    let has_mark =
        |mark, offset: usize| head.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    let &(.., cause, remedy) = KINDS.iter().find(|&&(mark, offset, ..)| has_mark(mark, offset))?;
    Some(remedy.of(cause))
}
