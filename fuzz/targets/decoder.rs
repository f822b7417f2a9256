//! The decoder in pieces of any size, for messages and for a receiver.
#![no_main]

use alertwire::Format;
use alertwire::cap::Profile;
use alertwire::decoder::{Decoder, Item, Settings};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&[choice, piece_len], bytes)) =
        input.split_last_chunk().map(|(bytes, last)| (last, bytes))
    else {
        return;
    };
    let mut settings = Settings::default();
    settings.for_receiver = choice & 1 == 1;
    settings.format = Format::ALL.get(usize::from(choice >> 1)).copied();
    let show = |item: Item<'_>| {
        if let Item::Message(message) = item {
            serde_json::from_str::<serde_json::Value>(&message.json().to_string()).unwrap();
            assert!(!message.text(&[]).to_string().contains('\x1B'));
            message.check(Profile::Ipaws).text("input");
            message.geojson(&[], drop);
        }
    };
    let mut decoder = Decoder::with_settings(settings);
    bytes.chunks(1 + 4 * usize::from(piece_len)).for_each(|piece| decoder.push(piece, show));
    decoder.finish(show);
});
