//! Sections through the receiver. What is read survives being written.
#![no_main]

use alertwire::scte18::{Band, Encode, Receiver, Section, Timestamp};
use alertwire_fuzz::{show, units};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut receiver = Receiver::new();
    for section in units(input).filter_map(|unit| Section::parse(unit).ok()) {
        show(&section);
        section.descriptors().flatten().for_each(|descriptor| show(descriptor.content()));
        for band in [Band::InBand, Band::OutOfBand] {
            section.check(Some(band), show);
            receiver.receive(&section, band, Timestamp::UNIX_EPOCH, show);
        }
        let owned = section.into_owned();
        if let Ok(bytes) = owned.encode_to_vec() {
            assert_eq!(Section::parse(&bytes).unwrap().into_owned(), owned);
        }
    }
});
