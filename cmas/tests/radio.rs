//! Each radio's layout, reassembly and areas.

use alertwire_cmas::etws::{Primary, Warning, WarningType};
use alertwire_cmas::sib::Kind;
use alertwire_cmas::wac::{Area, Element, Shape};
use alertwire_cmas::*;
use alertwire_testkit::unhex;
use proptest::collection::vec;
use proptest::prelude::*;

fn message(id: u16, text: &str) -> MessageBuf {
    Message::builder(MessageId(id), Serial(0xC012), text)
        .language(Some(Language::ENGLISH))
        .build(|_| {})
        .unwrap()
}

fn three_pages() -> String {
    ["a", "b"].map(|letter| letter.repeat(93)).concat() + "c"
}

fn at(latitude: f64, longitude: f64) -> Point {
    Point::new(latitude, longitude).unwrap()
}

/// A circle at 0, 0 with a radius of 1 km, and a wait of 5 seconds.
const CIRCLE: &str = "3028 8000020000000040  100C 05";

fn with_area(text: &str) -> MessageBuf {
    let mut message = message(4371, text);
    message.set_area(&unhex(CIRCLE)).unwrap();
    message
}

fn blocks(kind: Kind, message: &MessageBuf, max_len: usize) -> Vec<Vec<u8>> {
    sib::segments(kind, &message.as_message(), max_len)
        .unwrap()
        .iter()
        .map(|it| it.encode_to_vec().unwrap())
        .collect()
}

#[test]
fn gsm_has_the_serial_first_and_umts_the_identifier() {
    let message = with_area("Hi");
    assert!(
        gsm::pages(&message.as_message())
            .next()
            .unwrap()
            .starts_with(&unhex("C012 1113 01 11 C874"))
    );
    let pdu = umts::Pdu(message.as_message()).encode_to_vec().unwrap();
    assert!(
        pdu.starts_with(&unhex("01 1113 C012 01 01 C874"))
            && pdu.ends_with(&unhex(&format!("02 0D00 {CIRCLE}")))
    );
    assert_eq!(umts::parse(&pdu).unwrap().into_owned(), message);
}

#[test]
fn pages_of_two_messages_under_one_serial_interleave_and_cells_stay_apart() {
    let [a, b] = [4370, 4371]
        .map(|id| gsm::pages(&message(id, &three_pages()).as_message()).collect::<Vec<_>>());
    let (here, there) = (Cell::UNKNOWN, Cell { cell: 2, ..Cell::UNKNOWN });
    let mut assembler = gsm::Assembler::<4>::new();
    let mut whole = Vec::new();
    for (page, cell) in [
        (a[2], here),
        (b[0], here),
        (a[0], here),
        (a[2], here),
        (b[1], there),
        (b[2], here),
        (a[1], here),
        (a[1], here),
    ] {
        let progress = assembler.push(&gsm::Page::parse(&page).unwrap(), cell).unwrap();
        whole.extend(progress.complete().map(|it| (it.header().id.0, it.text().to_string())));
    }
    assert_eq!(whole, [(4370, three_pages())]);
    let partial: Vec<_> =
        assembler.incomplete().map(|it| (it.is_complete(), it.text().to_string())).collect();
    assert_eq!(partial, [(false, "a".repeat(93) + "c"), (false, "b".repeat(93))]);
}

#[test]
fn a_partial_national_alert_is_never_dropped_for_a_lesser_one() {
    let first_page = |id| gsm::pages(&message(id, &three_pages()).as_message()).next().unwrap();
    let mut assembler = gsm::Assembler::<1>::new();
    let mut push = |id| {
        assembler
            .push(&gsm::Page::parse(&first_page(id)).unwrap(), Cell::UNKNOWN)
            .map(drop)
            .map_err(|it| it.to_string())
    };
    assert_eq!([push(4379), push(4370)], [Ok(()), Ok(())]);
    assert_eq!(
        push(4371),
        Err("Message Identifier: exceeds the partial messages limit of 1".into())
    );
}

#[test]
fn an_abandoned_message_gives_way_to_a_lesser_one() {
    let first_page = |id| gsm::pages(&message(id, &three_pages()).as_message()).next().unwrap();
    let mut assembler = gsm::Assembler::<1>::new();
    assembler.push(&gsm::Page::parse(&first_page(4371)).unwrap(), Cell::UNKNOWN).unwrap();
    assembler.abandon();
    assembler.push(&gsm::Page::parse(&first_page(4379)).unwrap(), Cell::UNKNOWN).unwrap();
    assert_eq!(assembler.incomplete().next().unwrap().header().id.0, 4379);
}

#[test]
fn a_count_or_length_that_lies_is_named_and_the_text_kept() {
    let clean = umts::Pdu(message(4371, &three_pages()).as_message()).encode_to_vec().unwrap();
    for (offset, byte, text_len, error) in [
        (6, 4, 187, "Number-of-Pages at byte 6: needs 332 bytes, found 249"),
        (
            6,
            2,
            186,
            "Number-of-Pages at byte 6: expected a count of all the pages that follow, found 2",
        ),
        (6, 0, 187, "Number-of-Pages at byte 6: expected 1 to 15, found 0"),
        (89, 83, 187, "CBS-Message-Information-Length at byte 89: 83 is over the maximum of 82"),
    ] {
        let mut pdu = clean.clone();
        pdu[offset] = byte;
        let message = umts::parse(&pdu).unwrap();
        assert_eq!(
            (message.text().to_string().len(), message.damage().unwrap().to_string()),
            (text_len, error.into())
        );
    }
    let cut_area = umts::Pdu(with_area("Hi").as_message()).encode_to_vec().unwrap();
    let message = umts::parse(&cut_area[..cut_area.len() - 3]).unwrap();
    assert_eq!(
        (message.area(), message.damage().unwrap().field()),
        (None, "Warning Area Coordinates length")
    );
    assert_eq!(
        gsm::Page::parse(&unhex("C012 1113 01 32 C874")).unwrap().numbers().unwrap_err().field(),
        "Page Parameter"
    );
}

#[test]
fn blocks_match_what_pycrate_encodes() {
    // Segment 3, the last, with data AB CD, scheme 01 and area 12 34; then with a late extension too.
    for (kind, plain, late) in [
        (Kind::Sib12, "C222780250C0AAF34040412042468000", "E222780250C0AAF340405DC0412042468000"),
        (Kind::Sib8, "61113C0128605579A020424680", "71113C0128605579A0204246802EE0"),
    ] {
        for hex in [plain, late] {
            let bytes = unhex(hex);
            let block = sib::Segment::parse(kind, &bytes).unwrap();
            assert_eq!(
                (block.id.0, block.serial.0, block.number, block.is_last, block.dcs),
                (4371, 0xC012, 3, true, Some(Dcs(1)))
            );
            assert!(block.data.eq([0xAB, 0xCD]) && block.area.eq([0x12, 0x34]));
            assert_eq!(
                (block.byte_len(), block.encode_to_vec().unwrap()),
                (bytes.len(), unhex(plain))
            );
        }
    }
}

#[test]
fn missing_blocks_give_the_text_up_to_the_gap() {
    let blocks = blocks(Kind::Sib8, &with_area(&three_pages()), 120);
    let mut assembler = sib::Assembler::<2>::new();
    for block in [&blocks[2], &blocks[0]] {
        assert!(
            assembler
                .push(&sib::Segment::parse(Kind::Sib8, block).unwrap(), Cell::UNKNOWN)
                .unwrap()
                .complete()
                .is_none()
        );
    }
    let partial = assembler.incomplete().next().unwrap();
    assert_eq!(
        (partial.text().to_string(), partial.is_complete(), partial.area()),
        ("a".repeat(93), false, None)
    );
}

#[test]
fn a_block_whose_area_is_cut_still_gives_its_text() {
    let block = blocks(Kind::Sib12, &with_area("Hi"), 277).remove(0);
    let mut assembler = sib::Assembler::<1>::new();
    let progress = assembler
        .push(&sib::Segment::parse(Kind::Sib12, &block[..block.len() - 4]).unwrap(), Cell::UNKNOWN);
    let message = progress.unwrap().complete().unwrap();
    assert_eq!((message.text().to_string(), message.area()), ("Hi".into(), None));
    assert_eq!(message.damage().unwrap().field(), "warningAreaCoordinatesSegment");
}

#[test]
fn an_area_is_written_as_the_layout_says_and_decides() {
    let shapes = [Shape::Circle(Circle::new(at(0.0, 0.0), 0.99).unwrap())];
    let bytes = Area::builder(&shapes).wait_time(Some(5)).encode_to_vec().unwrap();
    assert_eq!(bytes, unhex(CIRCLE));
    let area = Area::new(&bytes);
    assert_eq!(area.wait_time(), Some(5));
    assert_eq!(
        [area.covers(at(0.01, 0.0), 0.0), area.covers(at(0.01, 0.0), 0.16)],
        [Coverage::Outside, Coverage::Inside]
    );

    let corners = [at(90.0, 180.0), at(-90.0, -180.0), at(45.0, 90.0)];
    let polygon = Area::builder(&[Shape::Polygon(&corners)]).encode_to_vec().unwrap();
    assert_eq!(polygon, unhex("204C FFFFFFFFFFF 00000000000 C0000300000 0"));
}

#[test]
fn an_area_that_is_not_all_understood_excludes_nobody() {
    for extra in ["700C 00", "3028 00", "0000", "2020 000000000000"] {
        let bytes = unhex(&format!("{CIRCLE} {extra}"));
        assert_eq!(Area::new(&bytes).covers(at(50.0, 50.0), 0.0), Coverage::Unknown, "{extra}");
    }
    assert_eq!(Area::new(&unhex("100C 05")).covers(at(50.0, 50.0), 0.0), Coverage::Unknown);
}

#[test]
fn a_trigger_is_written_and_found_on_each_radio() {
    let buf = Trigger::message(Serial(1), true, &[(MessageId(4371), Serial(0xC012))]).unwrap();
    let pdu = umts::Pdu(buf.as_message()).encode_to_vec().unwrap();
    assert!(pdu.starts_with(&unhex("01 1130 0001 44 01 20C0 1113 C012 00")));
    let trigger = umts::parse(&pdu).unwrap().trigger().unwrap().unwrap();
    assert!(trigger.shares_area() && trigger.references().eq([(MessageId(4371), Serial(0xC012))]));
    assert_eq!(
        Trigger::parse(&unhex("1140 1113 C012")).unwrap_err().to_string(),
        "trigger length at byte 0: needs 8 bytes, found 4"
    );
}

#[test]
fn a_primary_notification_has_its_bits_in_place() {
    let warning = Warning { warning_type: WarningType::TSUNAMI, user_alert: true, popup: false };
    let primary = Primary { id: MessageId(4353), serial: Serial(0x3000), warning, security: &[] };
    assert_eq!(primary.encode_to_vec().unwrap(), unhex("3000 1101 0300"));
    assert_eq!(Primary::parse(&unhex("3000 1101 0300")), Ok(primary));
}

#[test]
fn nothing_is_allocated_from_text_to_radio_to_decision() {
    let (text, area, mut presented) = (three_pages(), unhex(CIRCLE), 0);
    let allocations = allocation_counter::measure(|| {
        let mut sent = message(4371, &text);
        sent.set_area(&area).unwrap();
        let (mut assembler, mut handset) =
            (sib::Assembler::<2>::new(), handset::Handset::<2>::default());
        handset.set_position(Some(at(0.0, 0.0)), Timestamp::UNIX_EPOCH);
        for block in sib::segments(Kind::Sib12, &sent.as_message(), 99).unwrap().iter() {
            let mut wire = [0; 99];
            let block = sib::Segment::parse(Kind::Sib12, block.encode(&mut wire).unwrap()).unwrap();
            if let Some(message) = assembler.push(&block, Cell::UNKNOWN).unwrap().complete() {
                message.check(|finding| panic!("{finding}"));
                handset.receive(&message, Cell::UNKNOWN, Timestamp::UNIX_EPOCH);
            }
        }
        presented += usize::from(handset.poll(Timestamp::UNIX_EPOCH).is_some());
    });
    assert_eq!((presented, allocations.count_total), (1, 0));
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn blocks_of_any_size_in_any_order_give_the_message(
        text in "[a-zé€á]{1,400}", corners in vec((-90.0..90.0, -180.0..180.0), 3..60), max_len in 60..400usize, nr: bool, turn in 0..64usize,
    ) {
        let corners: Vec<_> = corners.into_iter().map(|(lat, lon)| at(lat, lon)).collect();
        let (kind, mut sent) = (if nr { Kind::Sib8 } else { Kind::Sib12 }, message(4371, &text));
        sent.set_area(&Area::builder(&[Shape::Polygon(&corners)]).encode_to_vec().unwrap()).unwrap();
        let mut blocks = blocks(kind, &sent, max_len);
        prop_assert!(blocks.iter().all(|block| block.len() <= max_len));
        let turn = turn % blocks.len();
        blocks[turn..].reverse();
        let mut assembler = sib::Assembler::<1>::new();
        let received: Vec<_> = blocks.iter().filter_map(|block| {
            Some(assembler.push(&sib::Segment::parse(kind, block).unwrap(), Cell::UNKNOWN).unwrap().complete()?.into_owned())
        }).collect();
        prop_assert_eq!(&received, &[sent]);
        let Some(Ok(Element::Polygon(points))) = received[0].as_message().area().unwrap().elements().next() else { panic!() };
        prop_assert!(points.zip(corners).all(|(read, written)| read.distance_km(written) < 0.011));
    }

    #[test]
    fn pages_umts_triggers_and_primaries_read_back(text in "[a-z€]{1,900}|[a-zá]{1,400}", pairs in vec(any::<(u16, u16)>(), 0..=20), octets: [u8; 6]) {
        let sent = message(4371, &text);
        let mut assembler = gsm::Assembler::<1>::new();
        let texts: Vec<_> = gsm::pages(&sent.as_message()).filter_map(|page| {
            Some(assembler.push(&gsm::Page::parse(&page).unwrap(), Cell::UNKNOWN).unwrap().complete()?.text().to_string())
        }).collect();
        prop_assert_eq!(texts, [text]);
        prop_assert_eq!(umts::parse(&umts::Pdu(sent.as_message()).encode_to_vec().unwrap()).unwrap().into_owned(), sent);

        let pairs: Vec<_> = pairs.into_iter().map(|(id, serial)| (MessageId(id), Serial(serial))).collect();
        prop_assert!(Trigger::message(Serial(0), false, &pairs).unwrap().as_message().trigger().unwrap().unwrap().references().eq(pairs));
        let written = Primary::parse(&octets).unwrap().encode_to_vec().unwrap();
        prop_assert_eq!((&written[..5], written[5]), (&octets[..5], octets[5] & 0x80));
    }

    #[test]
    fn cdma_text_reads_back(text in "[ -~]{0,200}|[ -ÿ]{0,200}|\\PC{0,50}", number: u16, second in 946_684_800..3_900_000_000i64) {
        let expires = Timestamp::from_second(second).unwrap();
        let handling = cdma::Handling { identifier: number, handling: 1, expires: cdma::Handling::expiry_octets(expires).unwrap(), language: 1 };
        let bytes = cdma::Alert::builder(number, &text).handling(Some(handling)).encode_to_vec().unwrap();
        let alert = cdma::Alert::parse(&bytes).unwrap();
        prop_assert_eq!((alert.message_number, alert.text.unwrap().to_string()), (Some(number), text));
        prop_assert_eq!(alert.handling.unwrap().expires(), Some(expires));
    }
}
