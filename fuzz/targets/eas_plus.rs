//! EAS+ headers, polygons and monitor messages. A file name never leaves its folder.
#![no_main]

use alertwire::same::plus::{self, Channel, Header, LatLon, Mode, monitor};
use alertwire::same::{Encode, Point};
use alertwire_fuzz::show;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for channel in [Channel::SevenBit, Channel::EightBit] {
        let Ok((header, body)) = Header::split(input, channel) else { continue };
        header.check(show);
        show((header.to_same(), plus::unicode_text(plus::payload(body), header.language).count()));
        if let Ok(bytes) = header.encode_to_vec() {
            assert_eq!(Header::parse(&bytes, channel).as_ref(), Ok(&header));
        }
        if let Ok(name) = header.file_name() {
            assert!(
                name.to_string()
                    .bytes()
                    .all(|it| it.is_ascii_alphanumeric() || b"%.".contains(&it))
            );
        }
    }
    if let Ok(block) = LatLon::parse(input) {
        for mode in [Mode::Open, Mode::Secure] {
            block.check(mode, show);
            show((block.covers(Point::new(40.0, -100.0).unwrap(), mode), block.encode_to_vec()));
        }
    }
    let text = String::from_utf8_lossy(input);
    show((monitor::Address::parse(&text), monitor::Subject::parse(&text)));
    show(monitor::Receipt::parse(&text).map(|receipt| receipt.to_string()));
    monitor::Reading::parse_all(&text).for_each(show);
});
