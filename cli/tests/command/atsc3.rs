//! ATSC 3.0.

use alertwire_testkit::{assert_includes, corpus, read, read_tsv, xmllint};
use serde_json::json;

use crate::{alertwire, flood};

const NOW: &str = "--now 2031-03-04T13:06:00Z";

#[test]
fn a_cap_alert_is_read_back_from_every_form() {
    let expected = json!({"aea": [{"aeaType": "alert", "audience": "public", "priority": 4, "wakeup": true, "text": [{"lang": "en-US"}, {"lang": "es-US"}]}]});
    for (format, pointer) in [
        ("aeat", ""),
        ("lls", "/aeat"),
        ("lls --hex", "/aeat"),
        ("lls --signed", "/aeat"),
        ("watermark", "/aeat"),
        ("watermark --hex", "/aeat"),
        ("watermark --double-rate", "/aeat"),
        ("a344", "/items/0/aeat"),
    ] {
        let written =
            alertwire(&format!("encode --to {format} --service 47,3 {NOW} flood.xml"), "").ok();
        let read = alertwire("decode --json -", &written.bytes).ok();
        assert_eq!(read.messages().len(), 1, "{format}");
        assert_includes(read.messages()[0].pointer(pointer).unwrap(), &expected);
        assert!(
            alertwire("decode -", &written.bytes).text().contains("The Example Dam has failed")
        );
        alertwire("check -", &written.bytes).ok();
        assert_eq!(
            alertwire(&format!("encode --to {format} -"), read.bytes).ok().bytes,
            written.bytes,
            "{format}"
        );
    }
}

#[test]
fn a_cancel_finds_its_alert_and_datagrams_lie_back_to_back() {
    let datagrams = ["flood.xml", "flood-cancel.xml"]
        .map(|file| alertwire(&format!("encode --to lls {file}"), "").ok().bytes);
    let tables = alertwire("decode --json -", datagrams.concat()).ok().messages();
    assert_eq!(tables[1]["aeat"]["aea"][0]["refAEAId"], tables[0]["aeat"]["aea"][0]["aeaId"]);
    assert_includes(
        &tables[1],
        &json!({"table_id": 4, "group_id": 0, "aeat": {"aea": [{"aeaType": "cancel", "text": []}]}}),
    );

    let with_text = flood().replace(">Alert<", ">Cancel<").replace(
        "<info>",
        "<references>alerts@example.org,old,2031-03-04T05:00:00-08:00</references><info>",
    );
    let update = alertwire("encode --to aeat --cancel-as-update -", with_text).ok().text();
    assert!(
        update.contains("aeaType=\"update\"")
            && update.contains(">CANCELLED: ")
            && update.contains("priority=\"1\"")
    );
}

#[test]
fn a_test_is_refused_unless_it_is_marked() {
    for (test, cause) in [
        (flood().replace(">Actual<", ">Exercise<"), "look actual"),
        (flood().replace(">EVI<", ">RMT<"), "required test"),
    ] {
        assert!(alertwire("encode --to aeat -", &test).refusal().contains(cause));
        let marked = alertwire("encode --to aeat --send-tests --service 1,1 -", &test).ok().text();
        assert!(
            marked.contains("priority=\"0\"")
                && marked.contains(">TEST: ")
                && !marked.contains("wakeup")
        );
        assert!(alertwire("decode -", marked).text().starts_with("[TEST]"));
    }
}

#[test]
fn an_area_that_cannot_be_given_widens_the_message() {
    let outcome = alertwire(
        "encode --to aeat -",
        flood().replacen("<area>", "<area><areaDesc>Upstream</areaDesc></area><area>", 1),
    )
    .ok();
    assert!(!outcome.text().contains("<Location") && outcome.errors.contains("atsc3.area-widened"));
}

#[test]
fn a_notification_is_written_alone_and_in_a_datagram() {
    let xml = alertwire("encode --to osn --service 47,3 flood.xml", "").ok().bytes;
    let read = alertwire("decode --json -", alertwire("encode --to lls -", xml).ok().bytes).ok();
    assert_includes(
        &read.messages()[0],
        &json!({"table_id": 5, "osn": {"keepScreenClear": [{"bsid": [47], "serviceId": 3, "notificationDuration": "PT1M"}]}}),
    );
}

#[test]
#[ignore = "needs the corpus and xmllint"]
fn the_schema_accepts_the_table_of_every_valid_alert() {
    let (schema, mut accepted) =
        (corpus("atsc3/jjustman_libatsc3/a331-2019/AEAT-1.0-20190122.xsd"), 0);
    for row in read_tsv(corpus("cap/verdicts.tsv"))
        .iter()
        .filter(|row| row["xsd_valid"] == "yes" && row["cap_version"] == "1.2")
    {
        let outcome =
            alertwire("encode --to aeat --service 47,3 -", read(corpus("cap").join(&row["file"])));
        if outcome.status == 0 {
            xmllint(&schema, &outcome.bytes).unwrap();
            accepted += 1;
        } else {
            let reasons = [
                "look actual",
                "required test",
                "no info block",
                "only an Alert",
                "names no earlier",
            ];
            assert!(
                reasons.iter().any(|it| outcome.errors.contains(it)),
                "{}: {}",
                row["file"],
                outcome.errors
            );
        }
    }
    assert!(accepted > 150, "{accepted}");
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_is_recognised() {
    let rows = ["verdicts.tsv", "lls-index.tsv"]
        .into_iter()
        .flat_map(|it| read_tsv(corpus("atsc3").join(it)));
    let others = ["a336/audio-cells.hex", "a336/video-frames-1x.hex"]
        .map(|it| format!("adb2-watermark-reader_adb2-watermark-reader/{it}"));
    for file in rows
        .map(|row| row["file"].clone())
        .chain(others)
        .chain(["jjustman_libatsc3/a344/2017-4-notify.json".into()])
    {
        let outcome = alertwire("decode --json -", read(corpus("atsc3").join(&file)));
        assert_eq!(outcome.status, 0, "{file}: {}", outcome.errors);
        assert!(
            ["aeat", "osn", "lls", "watermark", "a344"]
                .contains(&outcome.lines()[0]["format"].as_str().unwrap())
        );
    }
}
