//! The section, its texts, and the rules for senders and receivers.

use alertwire_scte18::descriptor::{DescriptorBuilder, Program};
use alertwire_scte18::*;
use alertwire_testkit::{seeded, unhex};
use proptest::prelude::*;

const HERE: Location = Location::as_sent(5, 99, 1);

fn alert(sequence_number: u8, event_id: u16, priority: u8) -> SectionBuf {
    let mut section =
        SectionBuf::new(Fields::new(event_id, Priority(priority)), "CIV", "FRW", vec![HERE]);
    (section.fields.sequence_number, section.fields.time_remaining) = (sequence_number, 30);
    section.alert_text.push(TextBuf::new("eng", "Sample"));
    section
}

fn at(second: i64) -> Timestamp {
    Timestamp::from_second(1_900_000_000 + second).unwrap()
}

fn push(receiver: &mut Receiver, section: &SectionBuf, second: i64) -> Vec<String> {
    let (bytes, mut events) = (section.encode_to_vec().unwrap(), Vec::new());
    receiver.receive(&Section::parse(&bytes).unwrap(), Band::InBand, at(second), |event| {
        events.push(match event {
            Event::Present(it) => format!("present {}", it.event_id),
            Event::Update(it) => format!("update {}", it.event_id),
            Event::Withdraw(it, reason) => format!("{reason:?} {}", it.event_id),
            other => format!("{other:?}"),
        });
    });
    events
}

fn codes(section: &SectionBuf, band: Band) -> Vec<&'static str> {
    let mut codes = Vec::new();
    Section::parse(&section.encode_to_vec().unwrap())
        .unwrap()
        .check(Some(band), |it| codes.push(it.code()));
    codes
}

#[test]
fn writes_the_layout_and_names_a_bad_crc() {
    let mut bytes = alert(1, 7, 11).encode_to_vec().unwrap();
    let content =
        "D8 B03C 0000 C3 0000 00 0007 434956 03465257 00 1E 00000000 0000 FFFB 0000 FC00FC00 0000
                   000E 01 656E67 01 000006 53616D706C65 01 635C01 00 FC00";
    assert_eq!(bytes[..59], unhex(content));
    bytes[20] ^= 1;
    let error = Section::parse(&bytes).unwrap_err();
    assert_eq!((error.field(), error.offset()), ("CRC_32", Some(59)));
}

#[test]
fn decodes_pages_and_utf_16_and_hands_over_the_rest() {
    let structure = unhex("01 756E64 04 000001E9 0004012F 003F04D83DDD25 01000199");
    let text = Text::parse_all(&structure).next().unwrap().unwrap();
    assert_eq!(text.to_string(), "éЯ🔥\u{FFFD}");
    let mut section = alert(0, 1, 11);
    section.alert_text = vec![text.into()];
    assert_eq!(codes(&section, Band::InBand), ["scte18.text-undecoded"]);
    assert!(section.encode_to_vec().unwrap().windows(structure.len()).any(|it| it == structure));
}

#[test]
fn checks_the_senders_rules() {
    assert_eq!(codes(&alert(0, 1, 11), Band::InBand), [""; 0]);
    assert_eq!(codes(&alert(0, 1, 15), Band::OutOfBand), ["scte18.no-details", "scte18.no-audio"]);
    let mut long = alert(0, 1, 11);
    long.alert_text[0].text = "x".repeat(4096);
    assert_eq!(long.encoded_len().unwrap_err().field(), "section_length");

    let [first, second] = [11, 7].map(|priority| alert(0, 1, priority).encode_to_vec().unwrap());
    let mut codes = Vec::new();
    Section::parse(&second)
        .unwrap()
        .check_after(&Section::parse(&first).unwrap(), |it| codes.push(it.code()));
    assert_eq!(codes, ["scte18.sequence-reused", "scte18.event-id-reused"]);
}

#[test]
fn an_alert_is_presented_updated_replaced_and_ended() {
    let mut receiver = Receiver::new();
    assert_eq!(push(&mut receiver, &alert(1, 7, 11), 0), ["present 7"]);
    assert_eq!(push(&mut receiver, &alert(1, 7, 11), 1), ["Suppress(Duplicate)"]);
    assert_eq!(push(&mut receiver, &alert(2, 7, 11), 10), ["update 7"]);
    assert_eq!(receiver.next_deadline(), Some(at(40)));
    let mut receiver: Receiver =
        serde_json::from_str(&serde_json::to_string(&receiver).unwrap()).unwrap();
    assert_eq!(push(&mut receiver, &alert(3, 8, 3), 20), ["Replaced 7", "present 8"]);
    assert_eq!(push(&mut receiver, &alert(4, 7, 11), 50), ["Expired 8", "present 7"]);
    let mut reused = alert(5, 7, 11);
    reused.alert_text[0].text.push('!');
    assert_eq!(push(&mut receiver, &reused, 51), ["Replaced 7", "present 7"]);
    receiver.new_signal();
    assert_eq!(push(&mut receiver, &alert(5, 8, 11), 90), ["Expired 7", "present 8"]);
}

#[test]
fn the_receiver_filters_and_tunes() {
    let (mut receiver, channel) = (Receiver::new(), Channel { major: 9, minor: 1 });
    let mut viewing = Viewing::default();
    (viewing.channel, viewing.service) = (Some(channel), Service::OnDemand);
    receiver.set_viewing(viewing);
    assert_eq!(push(&mut receiver, &alert(0, 1, 0), 0), ["Suppress(NotActual)"]);
    assert_eq!(push(&mut receiver, &alert(1, 1, 7), 0), ["Suppress(OptedOut)"]);
    let mut excepted = alert(2, 1, 15);
    excepted.exceptions.push(Exception::Channel(channel));
    assert_eq!(push(&mut receiver, &excepted, 0), ["Suppress(OptedOut)"]);
    receiver.set_locations(&["199001".parse().unwrap()]).unwrap();
    assert_eq!(push(&mut receiver, &alert(3, 1, 8), 0), ["Suppress(OutsideArea)"]);
    receiver.set_locations(&["099003".parse().unwrap(), "099001".parse().unwrap()]).unwrap();
    let mut urgent = alert(4, 1, 12);
    urgent.fields.details_channel = channel;
    assert_eq!(push(&mut receiver, &urgent, 0), ["present 1"]);
    assert_eq!(receiver.showing().unwrap().tune, Some(Details::Channel(channel)));
}

#[test]
fn nothing_allocates() {
    let (mut receiver, program) = (Receiver::new(), Program { rf_channel: 3, program_number: 4 });
    let descriptors = [DescriptorBuilder::DetailsChannel(program)];
    let counted = allocation_counter::measure(|| {
        let builder = Section::builder(Fields::new(1, Priority::HIGH), "CIV", "DMO", &[HERE])
            .descriptors(&descriptors);
        let mut out = [0; 100];
        let section = Section::parse(builder.encode(&mut out).unwrap()).unwrap();
        section.check(None, drop);
        receiver.receive(&section, Band::InBand, at(0), drop);
    });
    assert_eq!(
        (counted.count_total, receiver.showing().unwrap().tune),
        (0, Some(Details::Program(program)))
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_survives(text in "[a-zé]{0,300}[aЯ🔥]{0,300}") {
        let mut sent = alert(0, 1, 11);
        sent.alert_text[0].text = text;
        prop_assert_eq!(Section::parse(&sent.encode_to_vec().unwrap()).unwrap().into_owned(), sent);
    }

    #[test]
    fn damage_under_a_good_crc_is_refused_or_stable(edits in prop::collection::vec((3..57usize, any::<u8>()), 1..4)) {
        let mut bytes = alert(0, 1, 11).encode_to_vec().unwrap();
        edits.into_iter().for_each(|(index, byte)| bytes[index] = byte);
        let crc = crc::Crc::<u32>::new(&crc::CRC_32_MPEG_2).checksum(&bytes[..59]);
        bytes[59..].copy_from_slice(&crc.to_be_bytes());
        match Section::parse(&bytes) {
            Ok(section) => {
                section.check(None, drop);
                let owned = section.into_owned();
                if let Ok(again) = owned.encode_to_vec() {
                    prop_assert_eq!(Section::parse(&again).unwrap().into_owned(), owned);
                }
            }
            Err(error) => prop_assert!(error.offset().unwrap() <= 59),
        }
    }
}

#[test]
fn a_location_out_of_range_survives_as_text() {
    let location = Location::as_sent(12, 200, 1023);
    assert_eq!(
        (location.to_string(), location.to_string().parse()),
        ("12-200-1023".into(), Ok(location))
    );
}
