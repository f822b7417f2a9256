use alertwire::eat_mh::{Encode, Encoding, Message, Section, Transfer};
use alertwire_testkit::{
    assert_includes, corpus, json_lines, noise, read, read_text, read_tsv, sample,
};
use serde_json::json;

use crate::{alertwire, flood};

const ENCODE: &str = "encode --to eat-mh --now 2031-03-04T13:06:00Z";

/// The sample with `len` bytes of embedded content that does not compress.
fn with_audio(len: usize) -> String {
    let resource = alertwire::cap::Resource::embedded("", "", &noise(1, len));
    let content = resource.deref_uri.unwrap();
    let resource = format!(
        "<resource><resourceDesc>Siren</resourceDesc><mimeType>audio/mpeg</mimeType><derefUri>{content}</derefUri></resource>"
    );
    flood().replacen("<area>", &format!("{resource}<area>"), 1)
}

fn inline_section(number: u8, last: u8, payloads: &[&[u8]]) -> Vec<u8> {
    let message = |(id, bytes)| Message::builder(id, Transfer::Inline(bytes), Encoding::DEFLATE);
    let messages: Vec<_> =
        (u32::from(number) * 10..).zip(payloads.iter().copied()).map(message).collect();
    Section::builder(0, 0).numbered(number, last).messages(&messages).encode_to_vec().unwrap()
}

#[test]
fn an_alert_goes_into_a_table_and_comes_back_byte_for_byte() {
    let wire = alertwire(&format!("{ENCODE} --ensemble 0x81 --tune 33,4,0x2101 --nrt-service 7 --no-compress flood-cancel.xml"), "").ok().bytes;
    insta::assert_snapshot!(alertwire("decode -", &wire).ok().text());
    assert_eq!(alertwire("decode --extract -", wire).ok().bytes, read(sample("flood-cancel.xml")));
}

#[test]
fn a_big_alert_is_written_as_a_section_and_a_datagram_and_read_in_either_order() {
    let xml = with_audio(9000);
    let hex = alertwire(&format!("{ENCODE} --hex --address 239.1.2.3:4000 -"), &xml).ok().text();
    let reversed = hex.lines().rev().collect::<Vec<_>>().join("\n");
    let raw = alertwire(&format!("{ENCODE} --address 239.1.2.3:4000 -"), &xml).ok().bytes;
    for input in [hex.as_bytes(), reversed.as_bytes(), &raw] {
        let mut lines = alertwire("decode --json -", input).ok().lines();
        lines.sort_by_key(|line| line["format"] != "eat-mh");
        let entry = json!({"id": lines[1]["message"]["id"], "address": "239.1.2.3", "port": 4000});
        let record =
            json!({"format": "eat-datagram", "message": {"cap": {"identifier": "sample-flood-1"}}});
        assert_includes(&lines.into(), &json!([{"message": {"messages": [entry]}}, record]));
        assert_eq!(alertwire("decode --extract -", input).ok().text(), xml);
    }
    assert_eq!(
        alertwire("encode --to eat-mh -", alertwire("decode --json -", &raw).bytes).ok().bytes,
        raw
    );
}

#[test]
fn a_datagram_whose_id_starts_like_a_section_is_still_read() {
    let record = json!({"id": 0xEA70_0600u32, "cap": alertwire("decode --json flood.xml", "").messages()[0]});
    let raw = alertwire("encode --to eat-datagram -", record.to_string()).ok().bytes;
    assert_includes(&alertwire("decode --json -", raw).ok().messages()[0], &record);
}

#[test]
fn an_alert_too_big_for_a_datagram_is_refused_unless_its_audio_is_left_out() {
    let xml = with_audio(70_000);
    let refused = alertwire(&format!("{ENCODE} -"), &xml);
    assert!(refused.bytes.is_empty(), "an empty table would call off every alert");
    let errors = refused.refusal();
    assert!(
        errors.contains(&format!("its {} bytes", xml.len())) && errors.contains("--omit-embedded"),
        "{errors}"
    );

    let slimmed = alertwire(&format!("{ENCODE} --omit-embedded -"), &xml).ok();
    assert!(slimmed.errors.contains("the content of \"Siren\" was left out"));
    let clean = alertwire("decode --json flood.xml", "").messages();
    assert_eq!(
        alertwire("decode --json -", slimmed.bytes).ok().messages()[0]["messages"][0]["cap"],
        clean[0]
    );
}

#[test]
fn an_edit_to_the_json_is_what_gets_encoded() {
    let wire = alertwire(&format!("{ENCODE} flood.xml"), "").bytes;
    let edited =
        alertwire("decode --json -", wire).text().replace("Example Valley now", "the hills");
    assert!(
        alertwire("decode -", alertwire("encode --to eat-mh -", edited).ok().bytes)
            .text()
            .starts_with("FICTITIOUS SAMPLE: Leave the hills")
    );
}

#[test]
fn damage_and_unreadable_neighbours_lose_no_other_alert() {
    let good = alertwire::eat_mh::deflate(flood().as_bytes());
    let not_cap = alertwire::eat_mh::deflate(b"<alert><a></alert>");
    let section = inline_section(0, 0, &[b"\xFF\xFF", &not_cap, &good, &good]);
    let outcome = alertwire("decode --json -", &section[..section.len() - 9]);
    let alerts = json!([{"cap": null}, {"cap": null}, {"cap": {"identifier": "sample-flood-1"}}]);
    assert_includes(&outcome.messages()[0], &json!({"complete": false, "messages": alerts}));
    let errors = outcome.refusal();
    for cause in [
        "section_length: needs",
        "(byte 1, section_length)",
        "not a valid DEFLATE stream (message 0)",
        "expected the end of \"a\"",
    ] {
        assert!(errors.contains(cause), "{errors}");
    }
}

#[test]
fn sections_are_joined_and_a_table_that_stays_incomplete_is_still_shown() {
    let good = alertwire::eat_mh::deflate(flood().as_bytes());
    let [first, second] = [0, 1].map(|number| inline_section(number, 1, &[&good]));
    let whole = alertwire("decode --json -", [&second[..], &second, &first, &first].concat()).ok();
    assert_includes(
        &whole.messages().into(),
        &json!([{"complete": true, "messages": [{"id": 0}, {"id": 10}]}]),
    );
    let part = alertwire("decode --json -", &second).ok();
    let expected = json!({"message": {"complete": false, "messages": [{"id": 10}]}, "findings": [{"code": "eat-mh.incomplete"}]});
    assert_includes(&part.lines()[0], &expected);
}

#[test]
fn other_tables_stuffing_and_a_bad_section_do_not_hide_the_next_one() {
    let section = alertwire(&format!("{ENCODE} flood.xml"), "").bytes;
    for (before, status) in
        [("db70060000c1000000", 0), ("ea70060000c3000000 ffff", 0), ("ea70060100c1000000", 1)]
    {
        let raw = [alertwire_testkit::unhex(before), section.clone()].concat();
        for input in [hex::encode(&raw).into_bytes(), raw] {
            let outcome = alertwire("decode --extract -", input);
            assert_eq!((outcome.text(), outcome.status), (flood(), status), "{before}");
        }
    }
    assert!(
        alertwire("decode --from eat-mh -", "db70060000c1000000")
            .refusal()
            .contains("table_id at byte 0")
    );
}

#[test]
fn a_plain_datagram_is_not_taken_for_hex() {
    let raw = alertwire(
        "encode --to eat-datagram --no-compress --now 2031-03-04T23:07:11.3Z flood.xml",
        "",
    )
    .ok()
    .bytes;
    for args in ["decode --extract -", "decode --extract --from eat-datagram -"] {
        assert_eq!(alertwire(args, &raw).ok().text(), flood());
    }
}

#[test]
fn a_damaged_table_is_never_written_back_as_the_all_clear() {
    let cut =
        alertwire("decode --json -", &alertwire(&format!("{ENCODE} flood.xml"), "").bytes[..100]);
    assert!(alertwire("encode --to eat-mh -", cut.bytes).refusal().contains("incomplete"));
}

#[test]
fn only_a_real_threat_signals_a_wake_up() {
    let chunk = |xml: &str| {
        let segments =
            alertwire("encode --to fic --tsid 4660 --wake-up-version 9 -", xml).ok().bytes;
        alertwire("decode --json -", segments).ok().messages().remove(0)
    };
    assert_includes(
        &chunk(&flood()),
        &json!({"wake_up": true, "wake_up_version": 9, "transport_stream_id": 4660}),
    );
    for (from, to) in [
        (">Actual<", ">Test<"),
        (">Public<", ">Private<"),
        (">Extreme<", ">Minor<"),
        (">EVI<", ">RMT<"),
    ] {
        assert_eq!(chunk(&flood().replace(from, to))["wake_up"], false, "{to}");
    }
    assert_eq!(chunk(&(flood() + &read_text(sample("flood-cancel.xml"))))["wake_up"], false);
    let zeroed = alertwire("decode --json --from fic -", [0; 37]);
    assert!(zeroed.bytes.is_empty() && zeroed.refusal().contains("all zeros"));
}

#[test]
fn a_file_table_is_shown_rewritten_and_made_from_an_alert() {
    insta::assert_snapshot!(alertwire("decode fdt.xml", "").ok().text());
    assert_eq!(
        alertwire("encode --to fdt -", alertwire("decode --json fdt.xml", "").bytes).ok().text(),
        read_text(sample("fdt.xml"))
    );
    let xml = with_audio(5).replace("<derefUri>", "<uri>siren.mp3</uri><derefUri>");
    let table =
        alertwire("decode --json -", alertwire("encode --to fdt -", xml).ok().bytes).messages();
    assert_includes(
        &table[0],
        &json!({"expires": "2031-03-04T15:06:00Z", "files": [{"toi": 1, "content_location": "siren.mp3", "content_length": 5}]}),
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_vectors_decode_as_they_say_and_encode_back() {
    let vectors = json_lines(&read_text(corpus("mobile-dtv/vectors.jsonl")));
    assert_eq!(vectors.len(), 6);
    for vector in vectors {
        let format = vector["format"].as_str().unwrap();
        let hex: String = vector["units"]
            .as_array()
            .unwrap()
            .iter()
            .map(|unit| format!("{}\n", unit.as_str().unwrap()))
            .collect();
        let decoded = alertwire(&format!("decode --json --from {format} -"), &hex).ok();
        assert_includes(&decoded.messages().into(), &json!([vector["expect"]]));
        for input in [hex.clone().into_bytes(), alertwire_testkit::unhex(&hex)] {
            assert_eq!(alertwire("decode --json -", input).ok().lines(), decoded.lines());
        }
        assert_eq!(
            alertwire(&format!("encode --to {format} --hex -"), decoded.bytes).ok().text(),
            hex
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_valid_alert_that_fits_comes_back_byte_for_byte() {
    let (mut carried, mut too_big) = (0, 0);
    for row in read_tsv(corpus("cap/verdicts.tsv"))
        .iter()
        .filter(|row| row["xsd_valid"] == "yes" && row["cap_version"] == "1.2")
    {
        let xml = read(corpus("cap").join(&row["file"]));
        let mut wire = alertwire(&format!("{ENCODE} -"), &xml);
        if wire.status == 0 {
            carried += 1;
            assert!(
                alertwire("decode --extract -", wire.bytes).ok().bytes == xml,
                "{}",
                row["file"]
            );
        } else {
            too_big += 1;
            assert!(wire.errors.contains("too big for a datagram"), "{}", wire.errors);
            if wire.errors.contains("--omit-embedded") {
                wire = alertwire(&format!("{ENCODE} --omit-embedded -"), &xml).ok();
                alertwire("decode -", wire.bytes).ok();
            }
        }
    }
    // zlib at its best level leaves the same number too big.
    assert_eq!((carried, too_big), (212, 6));
}
