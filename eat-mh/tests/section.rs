//! Sections and datagrams, against table 4.1 and table 4.4 worked out bit by bit.

use std::net::SocketAddr;

use alertwire_eat_mh::*;
use alertwire_testkit::unhex;
use proptest::collection::vec;
use proptest::prelude::*;

/// The header and tuning, then entries of 12, 13, 7, 25, 7 and 7 bytes.
const WIRE: &str = "EA 70 51 00 81 FD 01 02 86  21 04 2101
    01020304 91 F003 3C612F 0A0B
    00000005 9A EFFF0009 0FA0 0000
    00000006 88 0007
    00000007 DA FF0E0000000000000000000000000001 0FA1 0000
    00000008 80 0000
    00000009 F7 0000";

const TUNING: AutomaticTuning =
    AutomaticTuning { channel_number: 33, ensemble_id: 4, service_id: 0x2101 };

fn wire() -> Vec<u8> {
    unhex(WIRE)
}

fn messages() -> [MessageBuilder<'static>; 6] {
    let to = |address: &str| Transfer::Datagram(address.parse().unwrap());
    [
        Message::builder(0x0102_0304, Transfer::Inline(b"<a/"), Encoding::PLAIN)
            .nrt_service_id(0x0A0B),
        Message::builder(5, to("239.255.0.9:4000"), Encoding::DEFLATE),
        Message::builder(6, Transfer::NrtOnly, Encoding::UNSPECIFIED).nrt_service_id(7),
        Message::builder(7, to("[ff0e::1]:4001"), Encoding::DEFLATE),
        Message::builder(8, Transfer::Unspecified, Encoding::UNSPECIFIED),
        Message::builder(9, Transfer::Reserved(6), Encoding(7)).ipv6(true),
    ]
}

fn read(bytes: &[u8]) -> Vec<MessageBuilder<'_>> {
    Section::parse(bytes).unwrap().messages().flatten().map(Message::to_builder).collect()
}

/// How many messages are delivered, and the error that follows them.
fn outcome(bytes: &[u8]) -> (usize, String) {
    match Section::parse(bytes) {
        Ok(section) => {
            (section.messages().flatten().count(), section.damage().unwrap().to_string())
        }
        Err(error) => (0, error.to_string()),
    }
}

fn edited(offset: usize, byte: u8) -> Vec<u8> {
    let mut bytes = wire();
    bytes[offset] = byte;
    bytes
}

#[test]
fn every_field_is_read() {
    let bytes = [wire(), vec![0xFF; 3]].concat();
    let section = Section::parse(&bytes).unwrap();
    assert_eq!((section.ensemble_id(), section.version_number()), (0x81, 30));
    assert_eq!((section.section_number(), section.last_section_number()), (1, 2));
    assert_eq!((section.automatic_tuning(), section.bytes()), (Some(TUNING), &wire()[..]));
    assert_eq!((read(&bytes), section.damage()), (messages().to_vec(), None));
}

#[test]
fn every_field_is_written() {
    let messages = messages();
    let section = Section::builder(0x81, 30)
        .numbered(1, 2)
        .automatic_tuning(Some(TUNING))
        .messages(&messages);
    assert_eq!(section.encode(&mut [0; 100]).unwrap(), wire());
    assert_eq!(
        section.encode(&mut [0; 83]).unwrap_err().kind(),
        ErrorKind::BufferTooSmall { needed: 84, available: 83 }
    );
    assert_eq!(
        Section::builder(0, 0).encode_to_vec().unwrap(),
        unhex("EA 70 06 00 00 C1 00 00 00")
    );
}

#[test]
fn reserved_bits_are_ignored() {
    let mut bytes = wire();
    for (offset, mask) in [(1, 0x30), (5, 0xC0), (17, 0x80), (18, 0xF0)] {
        bytes[offset] &= !mask;
    }
    assert_eq!(read(&bytes), messages());
}

#[test]
fn a_cut_names_section_length_after_the_messages_before_it() {
    assert_eq!(
        outcome(&wire()[..40]),
        (2, "section_length at byte 1: needs 81 bytes, found 37".into())
    );
    for len in 1..wire().len() {
        assert!(outcome(&wire()[..len]).1.starts_with("section_length at byte 1"), "{len}");
    }
}

#[test]
fn an_inconsistent_section_names_the_field() {
    for (offset, byte, delivered, error) in [
        (0, 0xDB, 0, "table_id at byte 0: expected 0xEA, found 219 (0xDB)"),
        (3, 1, 0, "EAT_MH_protocol_version at byte 3: expected 0, found 1"),
        (
            2,
            9,
            0,
            "section_length at byte 1: expected at least 6, or 10 with automatic tuning, found 9",
        ),
        (19, 200, 0, "EAS_message_length at byte 18: needs 200 bytes, found 64"),
        (2, 30, 1, "IP_address at byte 30: needs 6 bytes, found 3"),
        (
            8,
            0x87,
            6,
            "num_EAS_messages at byte 8: counts more messages than section_length has room for",
        ),
        (
            8,
            0x85,
            5,
            "section_length at byte 1: expected the section to end with its last message, found 81 (0x51)",
        ),
    ] {
        assert_eq!(outcome(&edited(offset, byte)), (delivered, error.into()));
    }
}

#[test]
fn the_length_limits_are_checked_one_by_one() {
    let encode = |len: usize, tuning| {
        let bytes = vec![b'x'; len];
        let messages = [Message::builder(1, Transfer::Inline(&bytes), Encoding::PLAIN)];
        Section::builder(0, 0)
            .automatic_tuning(tuning)
            .messages(&messages)
            .encoded_len()
            .map_err(|it| it.field())
    };
    assert_eq!([encode(4077, None), encode(4074, Some(TUNING))], [Ok(4095), Ok(4096)]);
    assert_eq!([encode(0, None), encode(4078, None)], [Err("EAS_message_length"); 2]);
    assert_eq!(encode(4075, Some(TUNING)), Err("section_length"));

    let refused = |section: SectionBuilder<'_>| section.encoded_len().unwrap_err().field();
    assert_eq!(refused(Section::builder(0, 0).messages(&[messages()[2]; 128])), "num_EAS_messages");
    assert_eq!(refused(Section::builder(0, 32)), "version_number");
    assert_eq!(refused(Section::builder(0, 0).numbered(1, 0)), "section_number");
}

#[test]
fn check_names_each_departure_and_its_byte() {
    let findings = |bytes: &[u8]| {
        let mut findings = Vec::new();
        Section::parse(bytes)
            .unwrap()
            .check(|it| findings.push((it.code(), it.place().offset().unwrap())));
        findings
    };
    let usual = [
        ("eat-mh.ipv6", 49),
        ("eat-mh.transfer-type", 74),
        ("eat-mh.ipv6", 81),
        ("eat-mh.transfer-type", 81),
    ];
    assert_eq!(findings(&wire()), usual);
    for (offset, byte, expected) in [
        (1, 0xF0, ("eat-mh.fixed-bit", 1)),
        (5, 0xFC, ("eat-mh.fixed-bit", 5)),
        (6, 3, ("eat-mh.section-number", 6)),
        (17, 0x93, ("eat-mh.encoding-type", 17)),
        (41, 5, ("eat-mh.id-repeated", 38)),
        (44, 0, ("eat-mh.nrt-missing", 42)),
        (19, 0, ("eat-mh.message-length", 18)),
    ] {
        assert_eq!(findings(&edited(offset, byte))[0], expected);
    }
}

#[test]
fn other_tables_in_a_signalling_datagram_are_passed_over() {
    let datagram = [unhex("DB 70 02 EA EA"), wire(), wire(), unhex("FF EA")].concat();
    assert_eq!(
        Sections::new(&datagram).map(|it| it.unwrap().message_count()).collect::<Vec<_>>(),
        [6, 6]
    );
}

#[test]
fn a_datagram_holds_several_records() {
    let bytes = unhex("00000005 0002 6162  FFFFFFFE 0001 63");
    let records = [Record { id: 5, bytes: b"ab" }, Record { id: u32::MAX - 1, bytes: b"c" }];
    assert!(Datagram::new(&bytes).records().eq(records.map(Ok)));
    assert_eq!(Datagram::builder(&records).encode_to_vec().unwrap(), bytes);

    let cut: Vec<_> = Datagram::new(&bytes[..14])
        .records()
        .map(|it| it.map_err(|error| error.to_string()))
        .collect();
    assert_eq!(
        cut,
        [Ok(records[0]), Err("EAS_message_length at byte 12: needs 1 byte, found 0".into())]
    );

    let big = Record { id: 1, bytes: &[0; 65_500] };
    assert_eq!(Datagram::builder(&[big]).encoded_len(), Ok(65_506));
    assert!(Datagram::builder(&[big, records[1]]).encoded_len().is_err());
}

/// `<alert/>` as zlib compresses it.
const ZLIB: &str = "789C B349CC492D2AD1B70300 0CD002C2";

#[test]
fn a_payload_is_decoded_whatever_it_is_labelled() {
    let zlib = unhex(ZLIB);
    let decode = |bytes: &[u8], encoding| {
        let decoded = Payload::new(bytes, encoding)
            .decode(&mut Inflater::new(), &mut [0; 8])
            .map(<[u8]>::to_vec);
        decoded.map_err(|error| error.to_string())
    };
    for encoding in [Encoding::DEFLATE, Encoding::UNSPECIFIED, Encoding(3)] {
        for bytes in [&zlib[2..12], &zlib, b"<alert/>"] {
            assert_eq!(decode(bytes, encoding).unwrap(), b"<alert/>");
        }
    }
    assert_eq!(
        decode(&zlib[2..8], Encoding::DEFLATE).unwrap_err(),
        "EAS_message_bytes: the DEFLATE stream ends early"
    );
    let capped = Payload::new(&zlib[2..12], Encoding::DEFLATE)
        .decode(&mut Inflater::new(), &mut [0; 7])
        .unwrap_err();
    assert_eq!(capped.kind(), ErrorKind::Limit { name: "inflated_bytes", limit: 7 });
}

#[test]
fn nothing_is_allocated_from_section_bytes_to_cap_bytes() {
    let deflated = &unhex(ZLIB)[2..12];
    let datagram = Datagram::builder(&[Record { id: 5, bytes: deflated }]).encode_to_vec().unwrap();
    let entries =
        [Message::builder(1, Transfer::Inline(deflated), Encoding::DEFLATE), messages()[1]];
    let mut decoded = 0;
    let allocations = allocation_counter::measure(|| {
        let (mut wire, mut out, mut inflater) = ([0; 64], [0; 64], Inflater::new());
        let (mut assembler, mut matcher) = (Assembler::new([0; 64]), Matcher::new([0; 64]));
        let section =
            Section::parse(Section::builder(0, 0).messages(&entries).encode(&mut wire).unwrap())
                .unwrap();
        section.check(|finding| panic!("{finding}"));
        Datagram::new(&datagram)
            .records()
            .for_each(|record| assert_eq!(matcher.push_record(&record.unwrap()), Ok(None)));
        for message in assembler.push(&section).unwrap().complete().unwrap().messages() {
            let payload =
                message.payload().or(matcher.push_entry(&message).map(|it| it.payload)).unwrap();
            decoded += usize::from(payload.decode(&mut inflater, &mut out).unwrap() == b"<alert/>");
        }
    });
    assert_eq!((decoded, allocations.count_total), (2, 0));
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn any_messages_read_back(entries in vec((any::<(u32, u16, SocketAddr)>(), 0..8u8, 0..8u8, vec(any::<u8>(), 1..90)), 0..30)) {
        let messages: Vec<_> = entries.iter().map(|((id, nrt, address), kind, encoding, bytes)| {
            let address = SocketAddr::new(address.ip(), address.port());
            let known = [Transfer::Unspecified, Transfer::NrtOnly, Transfer::Inline(bytes), Transfer::Datagram(address)];
            let transfer = known.get(usize::from(*kind)).copied().unwrap_or(Transfer::Reserved(*kind));
            Message::builder(*id, transfer, Encoding(*encoding)).nrt_service_id(*nrt)
        }).collect();
        let bytes = Section::builder(1, 2).messages(&messages).encode_to_vec().unwrap();
        prop_assert_eq!(read(&bytes), messages);
    }

    #[test]
    fn damage_to_one_byte_spares_the_messages_before_it(offset in 13..84usize, byte: u8) {
        let bytes = edited(offset, byte);
        let spared = [25, 38, 45, 70, 77].iter().filter(|&&end| end <= offset).count();
        prop_assert_eq!(&read(&bytes)[..spared], &messages()[..spared]);
    }
}
