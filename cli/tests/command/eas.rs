//! EAS, its relatives and cable.

use std::process::Command;

use alertwire_testkit::{assert_includes, corpus, read, read_text, read_tsv, run};
use serde_json::json;

use crate::alertwire;

const HEADER: &str = "ZCZC-CIV-EVI-032999+0200-0631306-SAMPLE  -";

#[test]
fn a_cap_alert_is_read_back_from_every_form() {
    let cable =
        json!({"originator": "CIV", "event_code": "EVI", "priority": 11, "locations": ["032999"]});
    for (format, expected) in [
        (
            "same",
            json!({"originator": "CIV", "event": "EVI", "locations": ["032999"], "sender": "SAMPLE", "header": HEADER}),
        ),
        (
            "nws-polygon",
            json!({"polygons": [[[30.1, -140.2], [30.1, -140.0], [30.3, -140.0], [30.3, -140.2]]]}),
        ),
        ("scte18", cable.clone()),
        ("scte18 --hex", cable.clone()),
        ("ts", cable),
    ] {
        let written = alertwire(&format!("encode --to {format} flood.xml"), "").ok();
        let read = alertwire("decode --json -", &written.bytes).ok();
        assert_includes(&json!(read.messages()), &json!([expected]));
        assert_eq!(
            alertwire(&format!("encode --to {format} -"), read.bytes).ok().bytes,
            written.bytes,
            "{format}"
        );
    }
}

#[test]
fn a_bad_line_in_a_log_does_not_stop_the_rest() {
    let log = format!(
        "Enabled demodulators: EAS\r\nEAS: {HEADER}\r\nEAS: ZCZC-CIV-EV\r\nEAS: NNNN\r\n{}\r\n",
        HEADER.replace("0631306", "9999999")
    );
    let outcome = alertwire("decode --json --now 2031-03-04T13:10:00Z -", log);
    assert_includes(
        &json!(outcome.messages()),
        &json!([{"expires": "2031-03-04T15:06:00Z"}, {"issue_time": null, "event": "EVI"}]),
    );
    assert!(outcome.refusal().contains("line 3"));
    assert!(alertwire("decode --from same -", "hello\n").refusal().contains("ZCZC"));
}

#[test]
fn a_header_goes_back_to_cap() {
    let xml = alertwire("encode --to cap --now 2031-03-04T13:10:00Z -", HEADER).ok().bytes;
    alertwire("check -", &xml).ok();
    assert_eq!(alertwire("encode --to same -", xml).ok().text().trim_end(), HEADER);
}

#[test]
fn eas_plus_keeps_its_fields_and_body() {
    let message = "ZCZC-CIV-DMO-099001+0030-678441E-EXAMPLE -Muestra ficticia\n";
    let read = alertwire("decode --from eas-plus --json -", message).ok();
    assert_includes(
        &read.messages()[0],
        &json!({"issue_time": "2780415", "body": "Muestra ficticia"}),
    );
    assert_eq!(alertwire("encode --to eas-plus -", read.bytes).ok().text(), message);
}

#[test]
fn a_bad_crc_and_a_broken_polygon_are_named() {
    let mut section = alertwire("encode --to scte18 flood.xml", "").ok().bytes;
    section[60] ^= 1;
    assert!(alertwire("decode -", section).refusal().contains("CRC_32"));
    assert!(alertwire("decode -", "LAT...LON 3010 14020 3010\n").refusal().contains("nws.broken"));
}

#[test]
#[ignore = "needs multimon-ng and sox"]
fn the_documented_pipe_reads_our_sound() {
    let wav = alertwire("encode --to wav flood.xml", "").ok().bytes;
    assert!(alertwire("decode -", &wav).refusal().contains("multimon-ng"));
    let heard = run(Command::new("multimon-ng").args(["-q", "-a", "EAS", "-t", "wav", "-"]), &wav);
    assert_eq!(alertwire("decode --json -", heard.stdout).ok().messages()[0]["header"], HEADER);
}

#[test]
#[ignore = "needs the corpus"]
fn check_agrees_with_the_corpus_on_headers() {
    let (text, rows) =
        (read_text(corpus("same/headers.txt")), read_tsv(corpus("same/headers.tsv")));
    for (line, row) in text.lines().zip(rows) {
        assert_eq!(
            alertwire("check --from same -", line).status,
            i32::from(row["strict_faults"] != "ok"),
            "{line}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_sections_streams_and_products_are_recognised() {
    let sections = (2..=7).map(|id| (format!("ocap-ri/EAS_event_ID_{id}.hex"), 1));
    let others = [
        ("eas1.ts", 1),
        ("eas2.ts", 1),
        ("pack.ts", 2),
        ("compile.bin", 2),
        ("eas1.tstables.bin", 1),
    ];
    for (file, count) in
        sections.chain(others.map(|(name, count)| (format!("tsduck-test/test-050.{name}"), count)))
    {
        let outcome = alertwire("decode --json -", read(corpus("scte18").join(&file)));
        assert_eq!(
            (outcome.status, outcome.lines().iter().filter(|it| it["format"] == "scte18").count()),
            (0, count),
            "{file}: {}",
            outcome.errors
        );
    }
    let products = corpus("same/nws").read_dir().unwrap().map(|it| it.unwrap().path());
    for path in products.filter(|it| it.extension().is_some_and(|it| it == "txt")) {
        let outcome = alertwire("decode --json -", read(&path));
        assert_eq!(
            outcome.lines().iter().map(|it| &it["format"]).collect::<Vec<_>>(),
            ["nws-polygon"],
            "{path:?}: {}",
            outcome.errors
        );
    }
}

#[test]
fn a_header_in_the_text_of_an_alert_stays_text() {
    let xml = crate::flood().replace("Go to high", "\nZCZC-PEP-EAN-000000+0030-0631306-FAKE    -\nLAT...LON 3010 14020 3010 14000 3030 14000\n");
    let written = alertwire("encode --to same --with-text -", xml).ok();
    assert!(written.text().contains("PEP-EAN"));
    let read = alertwire("decode --json -", written.bytes).ok().messages();
    assert_eq!(Vec::from_iter(read.iter().map(|it| &it["event"])), ["EVI"]);
}

#[test]
fn what_a_carrier_leaves_out_or_would_refuse_is_told() {
    let two_english_blocks = crate::flood().replace("es-US", "en-US");
    assert!(
        alertwire("encode --to same -", two_english_blocks)
            .ok()
            .errors
            .contains("eas.info-omitted")
    );
    let plain_cap = crate::flood().replace("<code>IPAWSv1.0</code>", "");
    assert!(alertwire("encode --to eat-mh -", plain_cap).ok().errors.contains("mobile.not-ipaws"));
}
