//! Identifiers, coding schemes and text.

use alertwire_cmas::text::{Content, PageText, is_gsm7, nearest_letters};
use alertwire_cmas::*;
use alertwire_testkit::unhex;
use proptest::prelude::*;

fn builder(text: &str) -> MessageBuilder<'_> {
    Message::builder(MessageId(4370), Serial(0), text)
}

fn pages(message: &MessageBuf) -> Vec<String> {
    message
        .as_message()
        .pages()
        .map(|page| page.decode(&mut PageText::new()).unwrap().to_owned())
        .collect()
}

fn decode(dcs: u8, hex: &str) -> Option<String> {
    Content::new(Dcs(dcs), &unhex(hex)).decode(&mut PageText::new()).map(String::from)
}

#[test]
fn every_class_has_its_identifiers_both_ways() {
    let main = (4370..=4382).chain([4396, 4398]);
    let additional = (4383..=4395).chain([4397, 4399]);
    assert_eq!(Class::ALL.len(), 15);
    for ((&class, main), additional) in Class::ALL.iter().zip(main).zip(additional) {
        assert_eq!((class.id().0, class.additional_language_id().0), (main, additional));
        assert_eq!(MessageId(main).purpose(), Purpose::Cmas { class, additional_language: false });
        assert_eq!(
            MessageId(additional).purpose(),
            Purpose::Cmas { class, additional_language: true }
        );
    }
    let threat = Threat {
        severity: Severity::Extreme,
        urgency: Urgency::Expected,
        certainty: Certainty::Likely,
    };
    let class = MessageId(4374).class().unwrap();
    assert_eq!(
        (class, class.name(), class.eu_level()),
        (Class::ImminentThreat(threat), "Severe Alert", EuLevel::Level3)
    );
}

#[test]
fn each_range_starts_and_ends_where_the_table_says() {
    use Purpose::*;
    let epws = |subject, etws| Epws { subject, etws };
    for (ids, purpose) in [
        (&[0, 999][..], Gsma),
        (&[1000, 1003], LocationService),
        (&[1004, 4095, 6401, 40959], Future),
        (&[4096, 4223], SimDownload { secured: false }),
        (&[4224, 4351], SimDownload { secured: true }),
        (&[4353], Etws(etws::WarningType::TSUNAMI)),
        (&[4360, 4369, 4423, 6399], FutureWarning),
        (&[4400], GeofenceTrigger),
        (&[4401], epws(EpwsSubject::GENERAL, false)),
        (&[4411], epws(EpwsSubject::TEST, false)),
        (&[4421], epws(EpwsSubject::EPIDEMIC, true)),
        (&[6400], EuInfo),
        (&[40960, 45055], Operator),
        (&[45056, 65534], FutureOperator),
        (&[65535], Reserved),
    ] {
        ids.iter().for_each(|&id| assert_eq!(MessageId(id).purpose(), purpose, "{id}"));
    }
    assert_eq!(EpwsSubject::FIRE.id(true), Some(MessageId(4416)));
}

#[test]
fn a_serial_number_has_three_parts_and_its_updates_wrap() {
    let serial = Serial::new(Scope::Area, 0x2AA, 15).unwrap();
    assert_eq!((serial.0, serial.next_update().0), (0xAAAF, 0xAAA0));
    assert!(
        Serial(0xAAA7).updates(serial)
            && !Serial(0xAAA8).updates(serial)
            && !Serial(0xAAB0).updates(serial)
    );
    assert!(Serial::new(Scope::Cell, 1024, 0).is_err());
}

#[test]
fn every_coding_scheme_has_its_alphabet() {
    let rows: Vec<String> = (0..16u8)
        .map(|group| {
            let mark = |low| match Dcs(group << 4 | low) {
                dcs if dcs.alphabet() == Alphabet::Gsm7 && dcs.is_reserved() => '.',
                dcs => dcs.alphabet().to_string().chars().next().unwrap(),
            };
            (0..16).map(mark).collect()
        })
        .collect();
    let (reserved, general) = ("................", "77778888UUUU....");
    let (compressed, other) = ("cccccccccccccccc", "oooooooooooooooo");
    let expected = [
        "7777777777777777",
        "7U..............",
        "7UUU7...........",
        reserved,
        general,
        general,
        compressed,
        compressed,
    ];
    assert_eq!(rows[..8], expected);
    assert_eq!(
        rows[8..],
        [reserved, general, reserved, reserved, reserved, other, other, "7777888877778888"]
    );
    let languages: String =
        (0..=255).filter_map(|dcs| Dcs(dcs).language()).map(|it| format!("{it} ")).collect();
    assert_eq!(languages, "de en it fr es nl sv da pt fi no el tr hu pl cs he ar ru is ");
    assert_eq!(
        [0x40, 0x50, 0x92, 0xF0, 0xF3].map(|dcs| Dcs(dcs).class()),
        [None, Some(0), Some(2), None, Some(3)]
    );
}

#[test]
fn a_page_is_packed_from_the_low_bit_and_padded_with_cr() {
    let build = |text| builder(text).build(|_| {}).unwrap();
    let page = |text| gsm::pages(&build(text).as_message()).next().unwrap()[6..].to_vec();
    assert!(page("hellohello").starts_with(&unhex("E8329BFD4697D9EC77")));
    assert!(page("hellohello").ends_with(&unhex("D168341A8D46A3D100")));
    assert!(build("hellohello").as_message().pages().map(|page| page.bytes().len()).eq([9]));
    // Seven letters leave seven spare bits, which must not read as @.
    assert_eq!(page("1234567")[6], 0x1A);
}

#[test]
fn escapes_are_read_as_the_standard_says() {
    // ESC e, ESC A and ESC ESC; then A and an ESC at the end.
    assert_eq!(decode(0x0F, "9BF226B8D900").unwrap(), "€A ");
    assert_eq!(decode(0x0F, "C10D").unwrap(), "A ");
}

#[test]
fn ucs_2_drops_padding_and_an_odd_octet() {
    assert_eq!(decode(0x48, "0041 000D 0042 D83C DF0A 000D 0000 00").unwrap(), "A\rB🌊");
    assert_eq!(decode(0x48, "D83C 0041").unwrap(), "\u{FFFD}A");
}

#[test]
fn what_is_not_text_is_handed_over_as_bytes() {
    assert_eq!([decode(0x60, "41"), decode(0xE0, "41"), decode(0x44, "41 80")], [None, None, None]);
    let header = Header { id: MessageId(50), serial: Serial(0), dcs: Dcs(0x60) };
    let data: Vec<u8> = (0..100).collect();
    let buf = MessageBuf::from_data(header, &data).unwrap();
    assert!(!buf.as_message().has_text());
    assert_eq!(
        buf.as_message().pages().flat_map(|page| page.bytes()).copied().collect::<Vec<_>>(),
        data
    );
}

#[test]
fn the_coding_is_chosen_by_text_and_language() {
    for (text, language, dcs) in [
        ("a", "es", 0x04),
        ("a", "is", 0x24),
        ("a", "ja", 0x10),
        ("á", "es", 0x11),
        ("a", "", 0x0F),
        ("á", "", 0x48),
    ] {
        let language = Language::from_tag(language);
        let message = builder(text).language(language).build(|_| panic!()).unwrap();
        assert_eq!(
            (message.as_message().header().dcs, message.as_message().language()),
            (Dcs(dcs), language)
        );
    }
    let refusal = builder("á").coding(Coding::Gsm7).build(|_| {}).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "text: expected a character of the 7-bit alphabet, found 225 (0xE1)"
    );
}

#[test]
fn the_language_prefix_is_on_every_page() {
    let message =
        builder(&"地".repeat(41)).language(Language::from_tag("ja")).build(|_| {}).unwrap();
    assert!(message.as_message().pages().all(|page| page.bytes().starts_with(&[0xEA, 0x30])));
    assert_eq!(
        pages(&message).iter().map(|page| page.chars().count()).collect::<Vec<_>>(),
        [40, 1]
    );
    let message =
        builder(&"a".repeat(91)).language(Language::from_tag("ja")).build(|_| {}).unwrap();
    assert_eq!(pages(&message).iter().map(String::len).collect::<Vec<_>>(), [90, 1]);
}

#[test]
fn a_user_data_header_is_skipped_to_the_next_septet() {
    // Six octets of header take seven septets, so "Hi" starts at bit 49.
    let message = builder("Hi").user_data_header(&[0, 3, 1, 2, 1]).build(|_| {}).unwrap();
    let page = message.as_message().pages().next().unwrap();
    assert_eq!(page.bytes(), unhex("05 0003010201 90 E9"));
    assert_eq!(
        (page.user_data_header(), pages(&message)),
        (Ok(Some(&[0, 3, 1, 2, 1][..])), vec!["Hi".into()])
    );
}

#[test]
fn nothing_is_split_across_pages_or_lost_as_padding() {
    let split = |head: usize, tail: &str| {
        pages(&builder(&format!("{}{tail}", "a".repeat(head))).build(|_| {}).unwrap()).remove(1)
    };
    assert_eq!(
        [split(92, "€"), split(40, "🌊"), split(92, "\r\nb"), split(39, "\r\0á")],
        ["€", "🌊", "\r\nb", "\r\0á"]
    );
    assert!(builder("a\r").build(|_| {}).is_err());
    assert_eq!(builder(&"a".repeat(15 * 93)).build(|_| {}).unwrap().as_message().page_count(), 15);
    assert_eq!(
        builder(&"a".repeat(15 * 93 + 1)).build(|_| {}).unwrap_err().field(),
        "Number-of-Pages"
    );
}

#[test]
fn every_stand_in_is_for_a_missing_letter_and_is_7_bit() {
    for (letter, stand_in) in
        ('\0'..'\u{3000}').filter_map(|letter| Some((letter, nearest_letters(letter)?)))
    {
        assert!(!is_gsm7(letter) && stand_in.chars().all(is_gsm7), "{letter}");
    }
    assert_eq!(('\0'..'\u{3000}').filter(|&letter| is_gsm7(letter)).count(), 127 + 10);
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn any_text_reads_back(text in r"([a-z $@_\r\n€\[é]{0,300}|(\PC|\r){0,150})x", language in "(|en|ja)", header: bool) {
        let builder = if header { builder(&text).user_data_header(&[9, 1, 0, 0]) } else { builder(&text).language(Language::from_tag(&language)) };
        prop_assert_eq!(builder.build(|_| {}).unwrap().as_message().text().to_string(), text);
    }

    #[test]
    fn the_fast_and_the_plain_decoder_agree(septets in proptest::collection::vec(prop_oneof![9 => 0x41..0x5Bu8, 1 => 1..0x80u8], 1..=80)) {
        let mut packed = vec![0u8; (septets.len() * 7).div_ceil(8)];
        let filled = septets.iter().chain(&[0x0D]).flat_map(|septet| (0..7).map(move |bit| septet >> bit & 1));
        filled.take(packed.len() * 8).enumerate().for_each(|(at, bit)| packed[at / 8] |= bit << (at % 8));
        let (mut fast, mut plain) = (PageText::new(), PageText::new());
        prop_assert_eq!(Content::new(Dcs::GSM7, &packed).decode(&mut fast), Content::new(Dcs::EIGHT_BIT, &septets).decode(&mut plain));
    }
}
