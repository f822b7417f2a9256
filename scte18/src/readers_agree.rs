//! The slice reader and the bitvec reader give the same fields and the same errors.

use std::vec;
use std::vec::Vec;

use alertwire_testkit::{assert_readers_agree, damaged, seeded, unhex};
use proptest::prelude::*;

use crate::descriptor::{AudioFile, Program};
use crate::items::Item;
use crate::section::CRC;
use crate::{Descriptor, Exception, Location, Section, Text};

/// All that follows `section_length`, up to the CRC.
const CONTENT: &str = "0000 C3 00 00 00 0007 434956 03 465257  00
    1E 00000000 0000 FFFB 0000 FC02 FC01 0000  000A 01 656E67 01 0000 02 4869
    01 63 5C01  02 FF FC02FC01 7F FFFF0009  FC05 00 03 21 0001";

/// A text, a descriptor, and an audio file in each kind of carousel.
const ITEMS: [&str; 4] = [
    "656E67 02 0000 02 4869 003F 02 20AC",
    "00 03 21 0001",
    "0C 83 01 61 01 0001 00000002 0003",
    "0E 03 02 0001 00000002 00000003 0004",
];

/// A section whose length and CRC hold, so that damage to `content` reaches the fields.
fn framed(content: &[u8]) -> Vec<u8> {
    let covered = [&[Section::TABLE_ID, 0xB0, content.len() as u8 + 4], content].concat();
    [&covered[..], &CRC.checksum(&covered).to_be_bytes()].concat()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn on_a_section(
        bytes in prop_oneof![
            damaged(vec![unhex(CONTENT)]).prop_map(|content| framed(&content)),
            damaged(vec![framed(&unhex(CONTENT))]),
        ],
    ) {
        assert_readers_agree!(&bytes, |reader| {
            Section::read(reader).map(|section| (section.bytes(), section.damage, section))
        });
    }

    #[test]
    fn on_the_entries_of_its_loops(bytes in damaged(ITEMS.map(unhex).into())) {
        assert_readers_agree!(&bytes, |mut reader| Text::read(&mut reader));
        assert_readers_agree!(&bytes, |mut reader| Descriptor::read(&mut reader));
        assert_readers_agree!(&bytes, |mut reader| AudioFile::read(&mut reader));
        assert_readers_agree!(&bytes, |mut reader| Program::read(&mut reader));
        assert_readers_agree!(&bytes, |mut reader| <Location as Item>::read(&mut reader));
        assert_readers_agree!(&bytes, |mut reader| Exception::read(&mut reader));
    }
}
