//! The slice reader and the bitvec reader give the same fields and the same errors, wherever in a
//! byte the input starts.

use std::vec::Vec;
use std::{format, vec};

use alertwire_base::{Encode, SliceReader};
use alertwire_testkit::{assert_readers_agree, damaged, seeded, shifted, unhex};
use proptest::prelude::*;

use crate::sib::{Kind, Segment, segments};
use crate::wac::{Area, BitArea};
use crate::{Message, MessageBuf, MessageId, Point, Serial, Trigger, cdma, etws, gsm, umts};

/// A circle, a polygon, a wait time and an unassigned element.
const AREA: &str =
    "3028 800002000000 0040  204C FFFFFFFFFFF 00000000000 C0000300000 0  100C 05  900C AB";

fn message() -> MessageBuf {
    let builder = Message::builder(MessageId(4370), Serial(0x4010), "Fictitious sample");
    let mut message = builder.build(|_| {}).unwrap();
    message.set_area(&unhex(AREA)).unwrap();
    message
}

fn blocks(kind: Kind) -> Vec<Vec<u8>> {
    let message = message();
    let segments = segments(kind, &message.as_message(), 48).unwrap();
    segments.iter().map(|segment| segment.encode_to_vec().unwrap()).collect()
}

fn bearer_data() -> Vec<u8> {
    let details =
        cdma::Details { category: 1, response_type: 2, severity: 1, urgency: 0, certainty: 1 };
    let handling =
        cdma::Handling { identifier: 7, handling: 4, expires: [31, 3, 4, 5, 6, 7], language: 1 };
    let builder = cdma::Alert::builder(9, "Sample").details(Some(details));
    builder.handling(Some(handling)).encode_to_vec().unwrap()
}

fn aligned_units() -> Vec<Vec<u8>> {
    let message = message();
    vec![
        gsm::pages(&message.as_message()).next().unwrap().into(),
        umts::Pdu(message.as_message()).encode_to_vec().unwrap(),
        unhex("3000 1101 0380"),
        unhex("2140 1113 C012 1114 C022"),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn on_a_block(
        (kind, bytes) in proptest::sample::select(&[Kind::Sib12, Kind::Sib8])
            .prop_flat_map(|kind| (Just(kind), damaged(blocks(kind)))),
        shift in 0..16usize,
    ) {
        let from_bits = shifted(&bytes, shift, |bits| format!("{:?}", Segment::parse_bits(kind, bits)));
        prop_assert_eq!(from_bits, format!("{:?}", Segment::parse(kind, &bytes)));
    }

    #[test]
    fn on_an_area(bytes in damaged(vec![unhex(AREA)]), shift in 0..16usize) {
        let here = Point::new(0.0, 0.0).unwrap();
        macro_rules! describe {
            ($area:expr) => {{
                let (area, mut findings) = ($area, Vec::new());
                area.check(|finding| findings.push(finding));
                let elements: Vec<_> = area.elements().collect();
                format!("{:?}", (elements, findings, area.wait_time(), area.covers(here, 0.0)))
            }};
        }
        let from_bits = shifted(&bytes, shift, |bits| describe!(BitArea::new(bits)));
        prop_assert_eq!(from_bits.replace("Unaligned", ""), describe!(Area::new(&bytes)));
    }

    #[test]
    fn on_bearer_data(bytes in damaged(vec![bearer_data()]), shift in 0..16usize) {
        let describe = |read: Result<cdma::Alert<'_>, _>| {
            format!("{read:?} {:?}", read.map(|alert| alert.text.map(|text| format!("{text}"))))
        };
        let from_bits = shifted(&bytes, shift, |bits| describe(cdma::Alert::parse_bits(bits)));
        prop_assert_eq!(from_bits, describe(cdma::Alert::parse(&bytes)));
    }

    #[test]
    fn on_the_units_that_start_on_a_byte(bytes in damaged(aligned_units())) {
        assert_readers_agree!(&bytes, |reader| gsm::Page::read(reader));
        assert_readers_agree!(&bytes, |reader| umts::read(reader));
        assert_readers_agree!(&bytes, |reader| etws::Primary::read(reader));
        assert_readers_agree!(&bytes, |reader| Trigger::read(reader));
    }
}

#[test]
fn the_const_form_of_the_etws_warning_agrees_too() {
    for bytes in (0..=u16::MAX).map(u16::to_be_bytes) {
        let read = etws::Warning::read(&mut SliceReader::new(&bytes));
        assert_eq!(read, Ok(etws::Warning::from_bytes(bytes)));
    }
}

#[test]
fn a_block_says_at_which_bit_the_next_starts() {
    // Three flags, 16 + 16 + 1 + 6 bits, a length and one octet; then the first bits of another.
    let bytes = unhex("0222 6802 5000 6AFF");
    shifted(&bytes, 3, |bits| {
        let segment = Segment::parse_bits(Kind::Sib12, bits).unwrap();
        assert_eq!((segment.id, segment.serial), (MessageId(0x1113), Serial(0x4012)));
        assert_eq!((segment.data.collect::<Vec<_>>(), segment.bit_len()), (vec![0xAB], 58));
    });
}
