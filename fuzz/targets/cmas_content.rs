//! Texts, areas, triggers and CDMA bearer data; what is written reads back.
#![no_main]

use alertwire::cmas::wac::Area;
use alertwire::cmas::{
    Coding, Dcs, Encode, Language, Message, MessageId, Point, Serial, Trigger, cdma,
};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let area = Area::new(input);
    area.check(alertwire_fuzz::show);
    alertwire_fuzz::show((area.covers(Point::new(1.0, 2.0).unwrap(), 0.1), Trigger::parse(input)));
    if let Ok(alert) = cdma::Alert::parse(input) {
        alertwire_fuzz::show((
            alert.text.map(|it| it.to_string()),
            alert.handling.map(|it| it.expires()),
        ));
    }

    let [dcs, choice, text @ ..] = input else { return };
    let text = String::from_utf8_lossy(text);
    let plain = Message::builder(MessageId(4370), Serial(0), &text);
    let builder = match choice % 5 {
        0 => plain,
        1 => plain.language(Language::from_tag("ja")),
        2 => plain.dcs(Dcs(*dcs)),
        3 => plain.user_data_header(&input[..input.len().min((*dcs).into())]),
        _ => plain.coding(Coding::NearestLetters),
    };
    let mut is_changed = false;
    if let Ok(message) = builder.build(|_| is_changed = true) {
        assert_eq!(message.as_message().text().to_string() != text, is_changed);
    }
    if let Ok(bytes) = cdma::Alert::builder(0, &text).encode_to_vec() {
        assert_eq!(cdma::Alert::parse(&bytes).unwrap().text.unwrap().to_string(), text);
    }
});
