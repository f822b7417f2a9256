//! EAS+, against values worked out from the filing's tables.

use alertwire_same::plus::{monitor::*, *};
use alertwire_same::{Coverage, Encode, Location, Point, Suppression};
use alertwire_testkit::seeded;
use proptest::prelude::*;

const LINE: &str = "ZCZC-CIV-DMO-:99001+0030-678441E-EX/FM   -";

fn header(line: &str) -> Header {
    Header::parse(line.as_bytes(), Channel::SevenBit).unwrap()
}

fn covers(block: &str, latitude: f64, longitude: f64, mode: Mode) -> Coverage {
    LatLon::parse(block.as_bytes()).unwrap().covers(Point::new(latitude, longitude).unwrap(), mode)
}

#[test]
fn bit_seven_and_framing_bytes_need_a_digital_path() {
    let mut header = header(LINE);
    assert_eq!(header.encode_to_vec().unwrap(), LINE.as_bytes());
    assert_eq!(
        header.to_same().unwrap().to_string(),
        "ZCZC-CIV-DMO-199001-499001-799001+0030-2780415-EX/FM   -"
    );
    header.is_unlikely = true;
    assert_eq!(header.encoded_len().unwrap_err().field(), "severity");
    header.channel = Channel::EightBit;
    let bytes = header.encode_to_vec().unwrap();
    assert_eq!(bytes[31], 0xC5);
    assert!(!Header::parse(&bytes, Channel::SevenBit).unwrap().is_unlikely);
    header.category = Category::RESPONDERS;
    assert!(header.to_same().is_err());
}

#[test]
fn severity_promotes_priority() {
    let promoted = |digit, severity| Priority::new(digit).unwrap().with_severity(severity).digit();
    assert_eq!([1, 4, 0].map(|digit| promoted(digit, Severity::UNKNOWN)), [1, 3, 9]);
    assert_eq!(promoted(4, Severity::MODERATE), 4);
    assert_eq!(Priority::of("CAP".parse().unwrap()).unwrap().urgency(), Urgency::Immediate);
}

#[test]
fn shapes_cover_their_ground() {
    use Coverage::{Inside, Outside, Unknown};
    let ring =
        "LAT.LON N10.0 (xy) E170.0 W170.0 N10.0\r\n(z) N20.0 W170.0 N20.0 E170.0\r\n\r\nText";
    for (north, east, expected) in
        [(15.0, 180.0, Inside), (15.0, 0.0, Outside), (9.91, 175.0, Inside), (9.89, 175.0, Outside)]
    {
        assert_eq!(covers(ring, north, east, Mode::Open), expected);
    }
    // Half way along, this rhumb line is at 44.5 degrees, where a straight line would be at 35.
    assert_eq!(covers("LAT.LON N0. E0. N70. E60. N0. E60.", 42.0, 30.0, Mode::Open), Inside);
    assert_eq!(covers("LAT.LON N10. W20. N11?. W30.", 18.0, -25.0, Mode::Open), Inside);
    assert_eq!(covers("LAT.LON N?10. W20. N11. W30.", 50.0, 0.0, Mode::Open), Unknown);
    assert_eq!(covers("LAT.LON N10. W20. N11. W30. N91. E181.", 50.0, 0.0, Mode::Secure), Unknown);
    assert_eq!(LatLon::parse(b"LAT.LON N99. E199.").unwrap().switch(), Some(Mode::Secure));
}

#[test]
fn repeats_and_the_callers_code_remove_doubts() {
    let mut block = LatLon::parse(b"LAT.LON N17?. (k) W20.\r\nLAT.LON N10. W21.$$").unwrap();
    assert_eq!(block.encode_to_vec().unwrap(), b"LAT.LON N10. (k) W20?.\r\n\r\n");
    let clean = LatLon::parse(b"LAT.LON N10. W21.").unwrap();
    assert_eq!([block.merge(&clean), block.merge(&clean)], [Ok(true), Ok(false)]);
    block.correct(|text, _, brackets| text[0] = if brackets == b"k" { b'S' } else { b'N' });
    assert_eq!(block.coordinates()[0].to_string(), "S10.");
}

#[test]
fn selection_follows_sector_polygon_and_category() {
    let areas = [Area::from("499001".parse::<Location>().unwrap())];
    let polygon = LatLon::parse(b"LAT.LON N10. W20. N11. W30.").unwrap();
    let mut listener =
        Listener { areas: &areas, position: Point::new(50.0, 0.0).ok(), ..Listener::default() };
    assert_eq!(listener.select(&header(LINE), None), Ok(()));
    assert_eq!(listener.select(&header(LINE), Some(&polygon)), Err(Suppression::OutsideArea));
    assert_eq!(listener.select(&header(&LINE.replace(':', "0")), Some(&polygon)), Ok(()));
    listener.categories = &[Category::HOUSEHOLDS];
    assert_eq!(listener.select(&header(LINE), None), Err(Suppression::OptedOut));
}

#[test]
fn a_file_gets_a_safe_name_and_keeps_its_bytes() {
    let name = |event| header(&LINE.replace("ZCZC", "CZCZ").replace("DMO", event)).file_name();
    assert_eq!(name("CAP").unwrap().to_string(), "CIV%3A99001678441EEX%2FFM%20%20%20.xml");
    assert!(name("EXE").is_err());
    let end = [&[0xAB; 16][..], b"NNNN"].concat();
    assert_eq!(payload(&[&b"LAT.LON N1. E1.$$<NNNN/>"[..], &end, &end, &end].concat()), b"<NNNN/>");
    assert_eq!(unicode_text(b"a $XZ\x04\x2F", Language::ENGLISH).collect::<String>(), "a Я");
}

#[test]
fn monitor_messages_are_read_and_written() {
    let line = "CIV-DMO-099001-0451200-EXAMPLE -007-BER=2.5e-4-LEVEL=-03dBr100-0012.5";
    let receipt = Receipt::parse(line).unwrap();
    assert_eq!((receipt.monitor, receipt.bit_error_rate, receipt.level), (7, 2.5e-4, -3));
    assert_eq!(receipt.to_string(), line);
    assert!(Receipt { bit_error_rate: 0.0, ..receipt }.to_string().contains("BER=0.0e-9"));
    assert!(Subject::parse("099001-0451200-007-OK").unwrap().is_reply);
    assert_eq!(Address::parse("099001-007@example.org").unwrap().server, "example.org");
    assert_eq!(
        Reading::parse_all("FAN=OK, TEMP=-005C").last(),
        Some(Ok(Reading { name: "TEMP", value: "-005C" }))
    );
}

#[test]
fn the_equations_hold() {
    let incident =
        value::Incident { importance: 2.0, annoyance: 0.01, concerned: 1000.0, reached: 100_000.0 };
    assert_eq!((value::total([incident; 2]), value::severity(6.0, 3.0)), (2020.0, 2.0));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_value_survives_a_digital_path(language in 0..64u8, category in 0..64u8, severity in 0..8u8, country in 0..15u8, sector in 0..16u8) {
        let mut sent = header(LINE);
        (sent.channel, sent.language) = (Channel::EightBit, Language(language));
        (sent.category, sent.severity) = (Category(category), Severity(severity));
        sent.set_areas(&[Area { country: Country(country), sector: Sector(sector), code: *b"AB123" }; 2]).unwrap();
        prop_assert_eq!(Header::parse(&sent.encode_to_vec().unwrap(), Channel::EightBit), Ok(sent));
    }

    #[test]
    fn doubt_never_shrinks_a_shape(text in "LAT\\.LON( N[0-7][0-9]\\?\\. W[0-7][0-9]\\.){2,5}", north in 0.0..80.0, east in -80.0..0.0) {
        let [doubtful, clean] = [text.clone(), text.replace('?', "")].map(|it| covers(&it, north, east, Mode::Open));
        prop_assert!(doubtful >= clean);
    }
}
