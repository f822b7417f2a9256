//! Every format, however it is cut up and whoever it is for.

use alertwire::decoder::{Decoder, Item, Remedy, Settings};
use alertwire::receiver::{Event, Receiver};
use alertwire::{Format, message};

use crate::{decode, decode_in_pieces, encode, flood, now};

const CARRIED: [Format; 12] = {
    use Format::*;
    [Cap, EatMh, Aeat, Lls, Watermark, A344, CbsGsm, CbsUmts, Sib12, Sib8, Same, Scte18]
};

#[test]
fn each_format_is_detected_raw_and_as_hex_in_pieces_of_any_size() {
    for format in CARRIED.into_iter().chain([Format::Fic, Format::Osn, Format::Cdma]) {
        let units = encode(format, flood());
        let lines: String = units.iter().map(|unit| hex::encode(unit) + "\r\n").collect();
        for input in
            [units.concat()].into_iter().chain(format.is_binary().then(|| lines.into_bytes()))
        {
            let found = decode(&input);
            assert!(found.refusals.is_empty() && !found.lines.is_empty(), "{format}: {found:?}");
            assert!(found.lines.iter().all(|line| line["format"] == format.name()), "{format}");
            assert_eq!(decode_in_pieces(&input, 3, Some(format)).lines, found.lines, "{format}");
        }
    }
}

#[test]
fn each_format_gives_a_receiver_its_warning() {
    for format in CARRIED {
        let mut settings = Settings::default();
        settings.for_receiver = true;
        let (mut decoder, mut receiver) = (Decoder::with_settings(settings), Receiver::default());
        let mut feed = |item: Item<'_>| match item {
            Item::Input(input, _) => assert_eq!(receiver.feed(input, now()), [], "{format}"),
            other => panic!("{format}: {other}"),
        };
        encode(format, flood()).concat().chunks(5).for_each(|piece| decoder.push(piece, &mut feed));
        decoder.finish(feed);
        let events = std::iter::from_fn(|| receiver.poll(now()));
        assert_eq!(
            events.filter(|event| matches!(event, Event::Present { .. })).count(),
            1,
            "{format}"
        );
    }
}

#[test]
fn a_message_has_its_codecs_types() {
    let mut events = Vec::new();
    Decoder::new().push(&encode(Format::Scte18, flood()).concat(), |item| {
        if let Item::Message(message) = item
            && let message::Content::Scte18(section) = message.content()
        {
            events.push(section.event_code().to_owned());
        }
    });
    assert_eq!(events, ["EVI"]);
}

#[test]
fn an_earthquake_warning_is_given_at_once_and_again_if_its_signature_follows() {
    let signed = [&hex::decode("701011000180").unwrap()[..], &[0x5A; 50]].concat();
    let security = |found: crate::Found| {
        found.each("security").iter().map(|hex| hex.as_str().unwrap().len() / 2).collect::<Vec<_>>()
    };
    assert_eq!(security(decode_in_pieces(&signed, 56, Some(Format::Etws))), [50]);
    assert_eq!(security(decode_in_pieces(&signed, 6, Some(Format::Etws))), [0, 50]);
}

#[test]
fn a_message_may_be_spread_over_files() {
    let (mut decoder, mut texts) = (Decoder::new(), Vec::new());
    let mut take = |item: Item<'_>| match item {
        Item::Message(message) => texts.push(message.text(&[]).to_string()),
        other => panic!("{other}"),
    };
    for block in encode(Format::Sib12, flood()) {
        decoder.push(&block, &mut take);
        decoder.end_file(&mut take);
    }
    decoder.finish(take);
    assert!(texts.len() == 2 && !texts.concat().contains("INCOMPLETE"), "{texts:?}");
}

#[test]
fn what_another_tool_must_open_is_named() {
    let tar = [&b"alert.xml"[..], &[0; 248], b"ustar\0", &[0; 249], flood().as_bytes()].concat();
    for (input, name) in [
        (&b"PK\x03\x04\x14\0\0\0\x08\0"[..], "is a zip archive; unpack it first"),
        (&tar, "is a tar archive; unpack it first"),
        (b"\xFD7zXZ\0\0\x04", "is compressed with xz; unpack it first"),
        (b"BZh91AY&SY\x01\x02", "is compressed with bzip2; unpack it first"),
        (b"", "is empty"),
    ] {
        assert_eq!(decode(input).refusals, [name]);
    }
}

#[test]
fn what_fits_nothing_is_refused_with_a_remedy() {
    let mut remedies = Vec::new();
    let mut decoder = Decoder::new();
    decoder.push(&[b'z'; 200_000], |item| match item {
        Item::Refusal(refusal) => remedies.push(refusal.remedy()),
        other => panic!("{other}"),
    });
    assert!(decoder.has_given_up());
    assert_eq!(remedies, [Some(Remedy::NameFormat)]);
}
