//! Containers and byte streams.

use alertwire_cap::{Document, Item, Limits, Stream};
use proptest::prelude::*;

const CAP: &str = "urn:oasis:names:tc:emergency:cap:1.2";

fn alert(identifier: &str) -> String {
    format!(r#"<alert xmlns="{CAP}"><identifier>{identifier}</identifier></alert>"#)
}

fn each_item(input: &[u8], piece_len: usize, limits: &Limits, mut take: impl FnMut(Item<'_>)) {
    let mut stream = Stream::with_limits(limits);
    for piece in input.chunks(piece_len).map(Some).chain([None]) {
        match piece {
            Some(piece) => stream.push(piece),
            None => stream.finish(),
        }
        while let Some(item) = stream.next_item() {
            take(item);
        }
    }
}

fn items_under(input: &[u8], piece_len: usize, limits: &Limits) -> Vec<String> {
    let mut items = Vec::new();
    each_item(input, piece_len, limits, |item| {
        items.push(match item {
            Item::Alert(document) => {
                let range = document.range();
                assert_eq!(document.bytes(), &input[range.start as usize..range.end as usize]);
                let alone = document.standalone();
                assert_eq!(Document::parse(&alone).unwrap().alert(), document.alert());
                document.alert().identifier.to_string()
            }
            Item::Broken(error) => format!("! {error}"),
            Item::Finding(finding) => finding.code().to_owned(),
            _ => unreachable!(),
        });
    });
    items
}

/// What the input holds, which must not depend on how it is cut into pieces.
fn items(input: impl AsRef<[u8]>) -> Vec<String> {
    let whole = items_under(input.as_ref(), usize::MAX, &Limits::DEFAULT);
    for piece_len in [1, 2, 3, 7] {
        assert_eq!(items_under(input.as_ref(), piece_len, &Limits::DEFAULT), whole);
    }
    whole
}

#[test]
fn alerts_are_found_in_every_kind_of_container() {
    let (a, b) = (alert("a"), alert("b"));
    for container in [
        format!(
            "<feed><entry><content>{a}</content></entry><entry><content>{b}</content></entry></feed>"
        ),
        format!(
            "<rss><channel><item>{a}</item><item><x><![CDATA[<?xml version='1.0'?>{b}]]></x></item></channel></rss>"
        ),
        format!(
            "<EDXLDistribution><embeddedXMLContent>{a}{b}</embeddedXMLContent></EDXLDistribution>"
        ),
        format!(
            "<!DOCTYPE alerts [<!ENTITY x 'y'>]><alerts a='>'>{a}<!-- {} -->{b}</alerts>",
            alert("no")
        ),
        format!(
            "<!DOCTYPE alerts [<?p it's?><!ENTITY x '{}'>]><alerts><?_p {} ?>{a}{b}</alerts>",
            alert("no"),
            alert("no")
        ),
    ] {
        assert_eq!(items(container), ["a", "b", "cap.stream.end"]);
    }
}

#[test]
fn alerts_come_back_to_back_or_behind_a_heading() {
    let declared = format!("\u{FEFF}<?xml version='1.0'?>\n{}\n", alert("a"));
    assert_eq!(items(format!("{declared}{declared}{}", alert("b"))), ["a", "a", "b"]);
    let bulletin =
        format!("\u{1}\r\r\n000\r\r\nXOUS99 XXXX 041306\r\r\nCAPXXX\r\r\n{declared}\u{3}");
    assert_eq!(items(bulletin), ["cap.stream.text", "a"]);
}

#[test]
fn an_alert_keeps_its_feeds_prefix_encoding_and_line_numbers() {
    let feed = |label| {
        format!(
            "<?xml version='1.0' encoding='{label}'?>\n<feed xmlns:c='{CAP}'>\n <c:alert><c:identifier>é</c:identifier></c:alert></feed>"
        )
    };
    let latin: Vec<u8> = feed("ISO-8859-1").chars().map(|letter| letter as u8).collect();
    let wide =
        format!("\u{FEFF}{}", feed("UTF-16")).encode_utf16().flat_map(u16::to_be_bytes).collect();
    for input in [latin, wide, feed("UTF-8").into_bytes()] {
        assert_eq!(items(&input), ["é", "cap.stream.end"]);
        each_item(&input, 5, &Limits::DEFAULT, |item| {
            if let Item::Alert(document) = item {
                assert!(document.findings().iter().all(|it| it.code() == "xml.schema.missing"));
                assert_eq!(document.findings()[0].place().to_string(), "line 3, column 2, /alert");
                assert!(
                    String::from_utf8_lossy(&document.standalone())
                        .starts_with("<c:alert xmlns:c=\"urn")
                );
            }
        });
    }
}

#[test]
fn a_container_without_alerts_is_no_error() {
    assert_eq!(items("<feed/>"), ["cap.stream.empty"]);
    assert_eq!(
        items("<feed><entry><link href='https://example.org/1'/></entry></feed>"),
        ["cap.stream.index"]
    );
    assert_eq!(items(""), ["! expected a CAP alert or a feed, found no XML element"]);
}

#[test]
fn one_broken_alert_does_not_lose_the_others() {
    let whole = alert("broken");
    let cuts = (1..whole.len()).map(|len| whole[..len].to_owned());
    let others =
        ["<alert><!-- never closed", "<alert><![CDATA[", "<alert><a></b></alert>", "<alert><a b='"];
    for broken in cuts.skip(whole.find('>').unwrap()).chain(others.map(String::from)) {
        let found = items(format!("{}{broken}{}", alert("a"), alert("b")));
        assert!(
            matches!(&found[..], [a, error, b] if a == "a" && error.starts_with("! line 1") && b == "b"),
            "{found:?}"
        );
    }
}

#[test]
fn an_alert_cut_inside_its_start_tag_is_reported() {
    let found = items(format!("<alert xmlns='urn:oa{}", alert("b")));
    assert_eq!(
        found,
        [
            "! line 1, column 1: this <alert> is cut short: the next one starts before its end tag",
            "b"
        ]
    );
}

#[test]
fn markup_that_is_never_closed_hides_no_later_alert() {
    assert_eq!(items(format!("{}{}", alert("a <? b"), alert("c"))), ["a <? b", "c"]);
    assert_eq!(
        items(format!("<feed><title><!--</title>{}</feed>", alert("a")))[1..],
        ["a", "cap.stream.end"]
    );
    for opener in ["<!-- ", "<!DOCTYPE alert '"] {
        let found = items(format!("{opener}{}", alert("a")));
        assert_eq!(found, ["! line 1, column 1: this markup is never closed", "a"]);
    }
    assert!(items("<Alert><msgType/></Alert>")[0].contains("spelt <alert>"));
}

#[test]
fn a_cut_feed_gives_the_alerts_before_the_cut() {
    let found = items(format!("<feed>{}<entry>", alert("a")));
    assert_eq!(found, ["a", "! line 1, column 100: the input ends before its root element does"]);
}

#[test]
fn the_size_limit_applies_to_each_alert() {
    let mut limits = Limits::DEFAULT;
    limits.document_bytes = 200;
    let input =
        format!("<feed>{}{}{}</feed>", alert("a").repeat(5), alert(&"x".repeat(999)), alert("b"));
    for piece_len in [1, 64, usize::MAX] {
        let found = items_under(input.as_bytes(), piece_len, &limits);
        assert_eq!(
            found[4..],
            [
                "a",
                "! line 1, column 437: exceeds the document_bytes limit of 200",
                "b",
                "cap.stream.end"
            ]
        );
    }
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn pieces_never_change_the_result(
        input in r"(<alert>|</alert>|<identifier>a</identifier>|<f>|</f>|<!--|-->|<!\[CDATA\[|\]\]>|<\?xml |\?>|<|'|x|\n){0,14}",
    ) {
        let whole = items_under(input.as_bytes(), usize::MAX, &Limits::DEFAULT);
        prop_assert_eq!(items_under(input.as_bytes(), 1, &Limits::DEFAULT), whole);
    }
}
