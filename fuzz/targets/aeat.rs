//! The XML tables and application messages: what is read and written reads back equal.
#![no_main]

use alertwire::aeat::a344::Message;
use alertwire::aeat::osn::Osn;
use alertwire::aeat::{Aeat, Receiver, Settings, Station, Whereabouts};
use alertwire::{Encode, Timestamp};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut settings = Settings::default();
    (settings.capacity, settings.place) = (2, Whereabouts::within(["032999", "35"]));
    settings.place.point = alertwire::geo::Point::new(30.2, -140.1).ok();
    let (mut receiver, mut station, now) =
        (Receiver::new(settings), Station::default(), Timestamp::UNIX_EPOCH);
    for unit in alertwire_fuzz::units(input) {
        if let Ok(read) = Aeat::parse(unit) {
            if let Ok(xml) = read.value.to_xml() {
                assert_eq!(Aeat::parse(xml.value.as_bytes()).unwrap().value, read.value);
            }
            receiver.receive(0, &read.value, now);
            receiver.next_deadline().map(|deadline| receiver.advance(deadline));
            assert!(receiver.live().len() <= 2);
            for aea in read.value.messages.into_iter().take(3) {
                let _ = aea.to_watermark(now, 37).map(|it| it.value.encoded_len());
                if station.issue(aea, now).is_ok() {
                    assert!(station.emit(now).unwrap().unwrap().datagram(0).is_ok());
                }
            }
        }
        if let Ok(read) = Osn::parse(unit)
            && let Ok(xml) = read.value.to_xml()
        {
            assert_eq!(Osn::parse(xml.value.as_bytes()).unwrap().value, read.value);
        }
        if let Ok(message) = Message::parse(&String::from_utf8_lossy(unit))
            && let Ok(json) = message.to_json()
        {
            assert_eq!(Message::parse(&json).unwrap().kind, message.kind);
        }
    }
});
