use std::hint::black_box;

use alertwire_cmas::Dcs;
use alertwire_cmas::text::{Content, Filled, PageText};
use gsm7::{Gsm7Reader, Gsm7Writer};

use super::Pair;
use crate::timing::side;

/// A full page, so that neither side has padding to deal with.
const TEXT: &str =
    "FICTITIOUS SAMPLE: The Example Dam has failed. Leave Example Valley now and go to high ground";

pub fn pairs() -> Vec<Pair> {
    let page = Filled::gsm7(TEXT).expect("the text is 7-bit").0.bytes;
    let (mut text, mut string, mut bytes) =
        (PageText::new(), String::with_capacity(256), Vec::with_capacity(128));
    assert_eq!([our_text(&page, &mut text), peer_text(&page, &mut string)], [Some(TEXT); 2]);
    assert_eq!(peer_page(TEXT, &mut bytes), Some(&page[..]));
    vec![
        Pair {
            work: "A 7-bit page, decoded".into(),
            against: "`gsm7`",
            floor: 4.0,
            goal: 8.0,
            ours: side(move || black_box(our_text(black_box(&page), &mut text)).is_some()),
            peer: side(move || black_box(peer_text(black_box(&page), &mut string)).is_some()),
        },
        Pair {
            work: "A 7-bit page, encoded".into(),
            against: "`gsm7`",
            floor: 8.0,
            goal: 20.0,
            ours: side(|| Filled::gsm7(black_box(TEXT))),
            peer: side(move || black_box(peer_page(black_box(TEXT), &mut bytes)).is_some()),
        },
    ]
}

fn our_text<'t>(page: &[u8], out: &'t mut PageText) -> Option<&'t str> {
    Content::new(black_box(Dcs::GSM7), page).decode(out)
}

/// The peer reuses its buffer too, so that it pays for no allocation.
fn peer_text<'t>(page: &[u8], out: &'t mut String) -> Option<&'t str> {
    out.clear();
    for letter in Gsm7Reader::new(page) {
        out.push(letter.ok()?);
    }
    Some(out)
}

fn peer_page<'b>(text: &str, out: &'b mut Vec<u8>) -> Option<&'b [u8]> {
    out.clear();
    let mut writer = Gsm7Writer::new(out);
    writer.write_str(text).ok()?;
    Some(writer.into_writer().ok()?)
}
