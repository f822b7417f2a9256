//! Finding a document's root and its end, against roxmltree's reading of the same text.

use alertwire_xml::{Bounds, root_name};
use proptest::prelude::*;

/// What lies between tags, each holding what looks like a tag.
const ASIDE: &str = r#"(<!-- </r> it's <x> -->|<\?p </r> it's <x> \?>|<!---->| )"#;
const DOCTYPE: &str = r#"(<!DOCTYPE r( SYSTEM "a>b<x>")?( \[(<!ENTITY e "<x></r>'">|<!-- <x> " -->|<\?p it's <x>\?>){0,3}\])?>)?"#;
const CONTENT: &str = r#"(<!\[CDATA\[</r>\]\]>|<x a="/>" b='">'/>|<r2>м'о</r2>|text)"#;

fn document() -> impl Strategy<Value = String> {
    let pattern =
        format!("{ASIDE}{{0,2}}{DOCTYPE}{ASIDE}{{0,2}}<r>({ASIDE}|{CONTENT}){{0,5}}</r ?>");
    proptest::string::string_regex(&pattern).unwrap()
}

/// The end of the first document, when the input comes `piece_len` bytes at a time.
fn end(input: &[u8], is_big_endian: bool, piece_len: usize) -> Option<usize> {
    let mut bounds = Bounds::new("r", is_big_endian);
    let mut lens = (0..input.len()).step_by(piece_len).chain([input.len()]);
    lens.find_map(|len| bounds.find_end(&input[..len], false))
        .or_else(|| bounds.find_end(input, true))
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn a_tag_inside_other_markup_is_neither_the_root_nor_its_end(text in document(), piece_len in 1..40usize) {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let tree = roxmltree::Document::parse_with_options(&text, options).unwrap();
        prop_assert_eq!(root_name(&text), Some(tree.root_element().tag_name().name()));

        let twice = text.repeat(2);
        prop_assert_eq!(end(twice.as_bytes(), false, piece_len), Some(tree.root_element().range().end));
        for (is_big_endian, order) in [(true, u16::to_be_bytes as fn(_) -> _), (false, u16::to_le_bytes)] {
            let wide: Vec<u8> = twice.encode_utf16().flat_map(order).collect();
            prop_assert_eq!(end(&wide, is_big_endian, piece_len), Some(wide.len() / 2));
        }
    }
}

#[test]
fn markup_that_is_never_closed_does_not_hide_the_end() {
    for broken in ["<r><!-- </r>", "<r><![CDATA[</r>", "<r><x a='</r>", "<r><?p </r>"] {
        assert_eq!(
            end(format!("{broken}<r/>").as_bytes(), false, 1),
            Some(broken.len()),
            "{broken}"
        );
    }
    assert_eq!(end(b"<r/><r/>", false, 1), Some(4));
    assert_eq!(end(b"<r><x>", false, 1), None);
}

#[test]
fn the_root_is_not_guessed_from_half_of_it() {
    assert_eq!(root_name("<!-- <a> "), None);
    assert_eq!(root_name("<AE"), None);
    assert_eq!(root_name("<AEAT xmlns='tag:at"), Some("AEAT"));
}
