use alertwire_testkit::{assert_includes, corpus, read_tsv};
use serde_json::{Value, json};

use crate::{alertwire, flood};

#[test]
fn an_alert_is_shown_warning_first() {
    insta::assert_snapshot!(
        alertwire("decode --lang en flood.xml flood-cancel.xml", "").ok().text()
    );
}

#[test]
fn check_shows_the_source_line_and_exits_1_on_an_error() {
    let outcome = alertwire("check --profile wea -", flood().replacen(">Extreme<", ">Dire<", 1));
    insta::assert_snapshot!(outcome.text());
    assert_eq!(outcome.status, 1);
    assert_eq!(
        alertwire("check --profile wea flood.xml", "").ok().text(),
        "flood.xml: alert sample-flood-1: ok\n"
    );
}

#[test]
fn a_test_or_private_alert_never_looks_real() {
    let title = |from, to| alertwire("decode -", flood().replace(from, to)).ok().text();
    assert!(title(">Actual<", ">Exercise<").starts_with("[EXERCISE] FICT"));
    assert!(title(">Actual<", ">Real<").starts_with("[UNKNOWN STATUS] FICT"));
    assert!(title(">EVI<", ">RMT<").starts_with("[TEST] FICT"));
    assert!(title(">Public<", ">Private<").starts_with("[PRIVATE] FICT"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = flood()
        .replace("Leave", "\u{1B}[2J\u{9B}\u{202E}\u{7F}")
        .replace("sample-flood-1", "\u{1B}]0;");
    for args in
        ["decode -", "check -", "decode --json -", "decode --geojson -", "encode --to cap -"]
    {
        let outcome = alertwire(args, &hostile);
        let shown = outcome.text() + &outcome.errors;
        assert!(
            !shown.is_empty()
                && shown.chars().all(|c| c == '\n' || !c.is_control() && c != '\u{202E}'),
            "{args}"
        );
    }
}

#[test]
fn geojson_has_longitude_first() {
    let circled = flood().replacen("<geocode>", "<circle>10,179.99 50</circle><geocode>", 1);
    let map: Value =
        serde_json::from_slice(&alertwire("decode --geojson --lang en -", circled).ok().bytes)
            .unwrap();
    let ring =
        json!([[[-140.2, 30.1], [-140.0, 30.1], [-140.0, 30.3], [-140.2, 30.3], [-140.2, 30.1]]]);
    let polygon = json!({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": ring}, "properties": {"status": "Actual"}});
    let circle = json!({"geometry": {"type": "MultiPolygon"}, "properties": {"radius_km": 50.0}});
    assert_includes(&map, &json!({"type": "FeatureCollection", "features": [polygon, circle]}));
}

#[test]
fn json_is_written_back_as_the_same_alert() {
    let json = alertwire("decode --json flood.xml", "").ok();
    let xml = alertwire("encode --to cap -", &json.bytes).ok();
    assert_eq!(alertwire("decode --json -", xml.bytes).ok().lines(), json.lines());
}

#[test]
fn a_feed_gives_a_line_for_each_alert_and_an_index_says_what_it_is() {
    let alert = flood().split_once('\n').unwrap().1.to_owned();
    let outcome =
        alertwire("decode --json -", format!("<feed>{alert}<alert><a></b></alert>{alert}</feed>"));
    assert_eq!((outcome.lines().len(), outcome.status), (2, 1));
    let index =
        alertwire("decode --json -", "<rss><item><link>https://example.org/1</link></item></rss>")
            .ok();
    assert!(index.bytes.is_empty() && index.errors.contains("holds only links"));
}

#[test]
#[ignore = "needs the corpus"]
fn check_exits_as_xmllint_does() {
    for row in read_tsv(corpus("cap/verdicts.tsv")).iter().filter(|row| row["xsd_valid"] != "n/a") {
        let outcome = alertwire(
            "check --profile schema -",
            alertwire_testkit::read(corpus("cap").join(&row["file"])),
        );
        assert_eq!(outcome.status, i32::from(row["xsd_valid"] == "no"), "{}", row["file"]);
    }
}
