//! The slice reader and the bitvec reader give the same fields and the same errors.

use std::vec;
use std::vec::Vec;

use alertwire_base::{Error, LendBytes, SliceReader};
use alertwire_testkit::{assert_readers_agree, damaged, seeded, unhex};
use proptest::prelude::*;

use crate::chunk::Header;
use crate::{Ensemble, Segment, SegmentHeader, Service};

/// Minor version 2; then version 3, with an extension in the header and in both loops.
const CHUNKS: [&str; 2] = [
    "13 03 1234 00 42 07 02  81 E0 A3 01 0101 E4  02 E1 41 00",
    "1C 27 1234 01 42 07 EE 01  81 E0 A3 EE 02 0101 E4 EE 0102 FB EE",
];

fn chunk<'a>(mut reader: impl LendBytes<'a>) -> Result<(Header<'a>, Vec<Ensemble<'a>>), Error> {
    let header = Header::read(&mut reader)?;
    let ensembles =
        (0..header.ensemble_count).map(|_| Ensemble::read(&mut reader, header.loop_extensions));
    Ok((header, ensembles.collect::<Result<_, _>>()?))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn on_a_chunk(bytes in damaged(CHUNKS.map(unhex).into())) {
        assert_readers_agree!(&bytes, |reader| chunk(reader));
    }

    #[test]
    fn on_a_segment_and_a_service(bytes in damaged(vec![vec![0x22; Segment::LEN]])) {
        assert_readers_agree!(&bytes, |mut reader| Segment::read(&mut reader));
        assert_readers_agree!(&bytes, |mut reader| Service::read(&mut reader));
    }
}

#[test]
fn the_const_form_of_the_segment_header_agrees_too() {
    for bytes in (0..=u16::MAX).map(u16::to_be_bytes) {
        let read = SegmentHeader::read(&mut SliceReader::new(&bytes));
        assert_eq!(read, Ok(SegmentHeader::from_bytes(bytes)));
    }
}
