//! Headers, bursts, products and positions. What is read survives being written.
#![no_main]

use alertwire::convert::eas::{Places, to_cap};
use alertwire::same::nws::{self, Polygon};
use alertwire::same::{Encode, Header, Receiver, Timestamp, nmea};
use alertwire_fuzz::{show, units};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let now = Timestamp::constant(1_900_000_000, 0);
    let mut receiver = Receiver::<2>::new();
    for unit in units(input) {
        receiver.receive_burst(unit, now, |event| show(event));
        if let Ok(header) = Header::parse(unit) {
            header.check(show);
            assert_eq!(Header::parse(&header.to_string()), Ok(header));
            receiver.receive(&header, now, |event| show(event));
            show(to_cap(&header, now, &Places::new()));
        }
    }
    for polygon in nws::polygons(input).flatten() {
        polygon.check(show);
        let points: Vec<_> = polygon.points().collect();
        let text = Polygon::builder(&points, polygon.region()).encode_to_vec().unwrap();
        let again = nws::polygons_in(&text, polygon.region()).next().unwrap().unwrap();
        assert!(again.points().eq(points));
    }
    show(nmea::position(&String::from_utf8_lossy(input)));
    show(Places::from_census(input));
});
