use std::process::Command;

use alertwire::cmas::sib;
use alertwire_testkit::{assert_includes, corpus, json_lines, read, read_text, run, sample, unhex};
use serde_json::{Value, json};

use crate::{alertwire, flood};

const RADIOS: [&str; 4] = ["cbs-gsm", "cbs-umts", "sib12", "sib8"];

fn through(options: &str, xml: &str) -> Vec<Value> {
    alertwire("decode --json -", alertwire(&format!("encode --to {options} -"), xml).ok().bytes)
        .ok()
        .messages()
}

#[test]
fn an_alert_is_shown_warning_first() {
    let blocks = alertwire("encode --to sib8 --hex --serial 0x4010 flood.xml", "").ok();
    insta::assert_snapshot!(alertwire("decode -", blocks.bytes).ok().text());
}

#[test]
fn each_radio_carries_both_languages_and_its_own_length_of_text() {
    for format in RADIOS {
        let messages = through(format, &flood());
        let english = json!({"message_id": 4371, "language": "en", "dcs": 1, "complete": true});
        let spanish = json!({"message_id": 4384, "serial": messages[0]["serial"], "language": "es", "text": "MUESTRA FICTICIA: La presa cedió. Salga ya del Valle Ejemplo."});
        assert_includes(&messages.clone().into(), &json!([english, spanish]));
        assert_eq!(
            messages[0]["text"].as_str().unwrap().len() > 90,
            format.starts_with("sib"),
            "{format}"
        );
        assert_eq!(messages[0]["area"].is_null(), format == "cbs-gsm");
    }
}

#[test]
fn json_encodes_back_to_the_same_bytes_in_every_format() {
    for format in RADIOS.into_iter().chain(["wac", "etws", "cdma"]) {
        let wire = alertwire(&format!("encode --to {format} flood.xml"), "").ok().bytes;
        let json = alertwire("decode --json -", &wire).ok();
        assert_eq!(json.lines()[0]["format"], format);
        assert_eq!(
            alertwire(&format!("encode --to {format} -"), json.bytes).ok().bytes,
            wire,
            "{format}"
        );
        alertwire("check -", wire).ok();
    }
}

#[test]
fn the_class_follows_the_handling_the_event_and_the_status() {
    let handling = |value| flood().replace("Imminent Threat", value);
    let older = flood().replace("WEAHandling", "Other");
    for (options, xml, id) in [
        ("", handling("Presidential"), 4370),
        ("", handling("Amber"), 4379),
        ("", handling("Public Safety"), 4396),
        ("", handling("WEA Test"), 4398),
        ("", older.replace("EVI", "EAN"), 4370),
        ("", older.replace("EVI", "CAE"), 4379),
        ("", older.replace("EVI", "RMT"), 4380),
        ("", older.replace(">Extreme<", ">Severe<").replace(">Observed<", ">Likely<"), 4376),
        ("", handling("Presidential").replace(">Actual<", ">Test<"), 4398),
        ("", flood().replace(">Actual<", ">Exercise<"), 4381),
        (" --proposal", flood().replace(">Safety<", ">Met<"), 4372),
        (" --proposal", flood().replace("EVI", "BLU"), 4379),
        (" --message-id 4396", flood().replace(">Extreme<", ">Minor<"), 4396),
    ] {
        assert_eq!(through(&format!("cbs-gsm{options}"), &xml)[0]["message_id"], id);
    }
}

#[test]
fn what_must_not_reach_handsets_is_refused() {
    let blocked =
        flood().replacen("EAS-ORG</valueName><value>CIV", "BLOCKCHANNEL</valueName><value>CMAS", 1);
    for (options, xml, reason) in [
        ("", blocked, "BLOCKCHANNEL closes CMAS"),
        ("", flood().replace(">Public<", ">Restricted<"), "not Public"),
        ("", flood().replace(">Actual<", ">Draft<"), "status"),
        ("", flood().replace(">Extreme<", ">Minor<"), "no imminent threat"),
        ("", read_text(sample("flood-cancel.xml")), "cannot cancel"),
        (" --message-id 4370", flood().replace(">Actual<", ">Test<"), "it is a test"),
    ] {
        let outcome = alertwire(&format!("encode --to sib12{options} -"), xml);
        assert!(outcome.bytes.is_empty() && outcome.refusal().contains(reason), "{reason}");
    }
}

#[test]
fn what_could_not_be_carried_is_listed() {
    let errors =
        |options: &str, xml: &str| alertwire(&format!("encode --to {options} -"), xml).ok().errors;
    assert!(errors("cbs-gsm --nearest-letters", &flood()).contains("ó to o"));
    assert!(errors("cbs-gsm", &flood()).contains("no place for them"));
    assert!(
        errors("sib12", &flood().replace("CMAM", "Other"))
            .contains("only the headline and instruction and description")
    );
    let partly_coded =
        flood().replace("</area>", "</area><area><areaDesc>Elsewhere</areaDesc></area>");
    assert!(
        errors("sib12", &partly_coded).contains("an area has no polygon")
            && through("sib12", &partly_coded)[0]["area"].is_null()
    );
}

#[test]
fn an_update_keeps_its_code_and_other_alerts_never_share_one() {
    let update = flood().replace("flood-1", "flood-3").replace(">Alert<", ">Update<").replace(
        "</note>",
        "</note><references>alerts@example.org,sample-flood-1,2031-03-04T05:06:00-08:00</references>",
    );
    let serial = |xml: &str| through("cbs-gsm", xml).last().unwrap()["serial"].as_u64().unwrap();
    assert_eq!([serial(&update), serial(&(flood() + &update))], [serial(&flood()) + 1; 2]);
    let many: String =
        (0..150).map(|number| flood().replace("flood-1", &format!("n{number}"))).collect();
    let codes: std::collections::HashSet<_> =
        through("cbs-gsm", &many).iter().map(|it| it["message_code"].clone()).collect();
    assert_eq!(codes.len(), 150);
}

#[test]
fn a_modems_log_is_read_as_it_comes_and_missing_pages_are_marked() {
    let hex =
        alertwire("encode --to cbs-gsm --text long --hex flood.xml", "").ok().text().to_uppercase();
    let pages: Vec<_> = hex.lines().collect();
    let log = format!(
        "AT+CNMI=2,0,2\r\nOK\r\n\r\n+CBM: 88\r\n{}\r\n+CBM: 88\r\n{}\r\n+CBM: 88,{}\r\n",
        pages[1], pages[2], pages[0]
    );
    let expected = json!([{"message_id": 4371, "complete": true}, {"complete": false, "text": "MUESTRA FICTICIA: La presa cedió. Salga "}]);
    assert_includes(&alertwire("decode --json -", log).ok().messages().into(), &expected);
    assert!(
        alertwire("decode --from cbs-gsm -", "+CBM: 16,4370,1,1,1\r\nHello\r\n")
            .refusal()
            .contains("text mode")
    );
}

#[test]
fn a_count_that_lies_is_an_error_that_names_it() {
    let mut pdu = alertwire("encode --to cbs-umts flood.xml", "").bytes[..90].to_vec();
    pdu[6] = 3;
    let outcome = alertwire("decode --json -", pdu);
    assert_eq!(
        outcome.messages()[0]["text"],
        "FICTITIOUS SAMPLE: Dam failed. Leave Example Valley now."
    );
    assert!(outcome.refusal().contains("Number-of-Pages"));
}

#[test]
#[ignore = "needs the corpus"]
fn the_vectors_are_recognised_or_called_ambiguous_but_never_misread() {
    let mut recognised = 0;
    for vector in json_lines(&read_text(corpus("cbs/vectors.jsonl"))) {
        let format = match vector["format"].as_str().unwrap() {
            "gsm" | "geofence-trigger" => "cbs-gsm",
            "umts" => "cbs-umts",
            "wac" => "wac",
            "cdma-bearer-data" => "cdma",
            "etws-warning-type" => "etws",
            _ => continue,
        };
        let hex: String = vector["pdus"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| format!("{}\n", it.as_str().unwrap()))
            .collect();
        let (named, guessed) = (
            alertwire(&format!("decode --json --from {format} -"), &hex),
            alertwire("decode --json -", &hex),
        );
        assert_eq!(
            named.status,
            i32::from(vector["expect"]["error"] == true),
            "{}",
            vector["name"]
        );
        if !vector["expect"]["text"].is_null() {
            assert_eq!(named.messages()[0]["text"], vector["expect"]["text"]);
        }
        assert!(guessed.bytes.is_empty() || guessed.lines() == named.lines(), "{}", vector["name"]);
        recognised += usize::from(!guessed.bytes.is_empty());
    }
    assert!(recognised >= 75, "{recognised}");
}

/// The values of `fields` in each of `frames`, as tshark's `dissector` reads them.
fn tshark(dissector: &str, frames: &[Vec<u8>], fields: &[&str]) -> Vec<Value> {
    let mut capture = unhex("d4c3b2a1 0200 0400 00000000 00000000 ffff0000 93000000");
    for frame in frames {
        capture.extend(
            [0, 0, frame.len() as u32, frame.len() as u32]
                .into_iter()
                .flat_map(u32::to_le_bytes)
                .chain(frame.iter().copied()),
        );
    }
    // Two passes, without which a single block shows no text, need a file.
    let path = format!("{}/{dissector}.pcap", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, capture).unwrap();
    let mapping = format!(r#"uat:user_dlts:"User 0 (DLT=147)","{dissector}","0","","0","""#);
    let mut command = Command::new("tshark");
    command
        .args(["-n", "-2", "-r", &path, "-o", &mapping, "-T", "json"])
        .args(fields.iter().flat_map(|field| ["-e", field]));
    let packets: Vec<Value> = serde_json::from_slice(&run(&mut command, b"").stdout).unwrap();
    packets
        .iter()
        .map(|packet| {
            fields.iter().map(|field| packet["_source"]["layers"][field].clone()).collect()
        })
        .collect()
}

/// A block inside the `SystemInformation` message that tshark expects.
fn wrapped(format: &str, block: &[u8]) -> Vec<u8> {
    let length = if block.len() < 128 {
        format!("{:08b}", block.len())
    } else {
        format!("10{:014b}", block.len())
    };
    let header = if format == "sib12" {
        format!("00000000010000000{length}")
    } else {
        "00000000000110".to_owned()
    };
    let bits: Vec<u8> = header
        .bytes()
        .chain(block.iter().flat_map(|byte| format!("{byte:08b}").into_bytes()))
        .collect();
    bits.chunks(8)
        .map(|byte| {
            (0..8).fold(0, |value, at| value << 1 | byte.get(at).map_or(0, |bit| bit - b'0'))
        })
        .collect()
}

#[test]
#[ignore = "needs the corpus and tshark"]
fn tshark_reads_back_the_pages_and_blocks_that_we_write() {
    let spoken = |tag: &str, text: &str| {
        let xml = flood().replace("es-US", tag).replace("flood-1", tag);
        xml.replace(
            "MUESTRA FICTICIA: La presa cedió. Salga ya del Valle Ejemplo.",
            &text.repeat(9),
        )
    };
    let mut alerts = [
        spoken("es", "¡Ficticio! Evacúe ya. "),
        spoken("de", "Übung [€] "),
        spoken("el", "Δοκιμή πλημμύρας. "),
        spoken("ja", "これは架空の訓練です。"),
    ]
    .concat()
    .into_bytes();
    for name in ["ipaws-5e7e0fc5023f1930efcf3deb.xml", "ipaws-5ea321f39fc226a7b44b6874.xml"] {
        alerts.extend(read(corpus("cap/willglynn__oasiscap").join(name)));
    }
    for (format, dissector, fields) in [
        (
            "cbs-gsm",
            "gsm_cbs",
            ["gsm_cbs.message-identifier", "gsm_cbs.serial_number", "gsm_cbs.page_content"],
        ),
        (
            "sib12",
            "lte-rrc.bcch.dl.sch",
            [
                "lte-rrc.messageIdentifier_r9",
                "lte-rrc.serialNumber_r9",
                "lte-rrc.warningMessageSegment.decoded_page",
            ],
        ),
        (
            "sib8",
            "nr-rrc.bcch.dl.sch",
            [
                "nr-rrc.messageIdentifier",
                "nr-rrc.serialNumber",
                "nr-rrc.warningMessageSegment.decoded_page",
            ],
        ),
    ] {
        let hex = alertwire(&format!("encode --to {format} --hex -"), &alerts).ok().text();
        let (mut read, mut units) = (Vec::new(), hex.lines().map(unhex).collect::<Vec<_>>());
        let kind = if format == "sib12" { sib::Kind::Sib12 } else { sib::Kind::Sib8 };
        let id_of = |unit: &Vec<u8>| {
            if format == "cbs-gsm" { 0 } else { sib::Segment::parse(kind, unit).unwrap().id.0 }
        };
        // tshark keeps one coding scheme for each serial number, which translations share.
        units.sort_by_key(id_of);
        for units in units.chunk_by(|a, b| id_of(a) == id_of(b)) {
            let frame = |unit: &Vec<u8>| {
                if format == "cbs-gsm" { unit.clone() } else { wrapped(format, unit) }
            };
            read.extend(tshark(dissector, &units.iter().map(frame).collect::<Vec<_>>(), &fields));
        }
        let ours = alertwire("decode --json -", hex).ok().messages();
        assert!(ours.len() >= 10);
        for message in ours {
            let serial = format!("{:04x}", message["serial"].as_u64().unwrap());
            let is_its = |row: &&Value| {
                row[0][0].as_str().and_then(|id| id.parse().ok()) == message["message_id"].as_u64()
                    && row[1][0].as_str().unwrap().replace(':', "").ends_with(&serial)
            };
            let pages = read
                .iter()
                .filter(is_its)
                .filter_map(|row| row[2].as_array())
                .flatten()
                .map(|page| page.as_str().unwrap());
            // tshark leaves the language prefix in the text, and the padding.
            let prefix = usize::from(message["dcs"] == 0x11);
            let text: String =
                pages.flat_map(|page| page.trim_end_matches('\r').chars().skip(prefix)).collect();
            assert_eq!(text, message["text"], "{format}");
        }
    }
}

#[test]
fn an_expired_alert_is_written_with_a_warning() {
    let errors =
        |now| alertwire(&format!("encode --to sib12 --now {now} flood.xml"), "").ok().errors;
    assert_eq!(
        ["2031-03-04T15:05:00Z", "2031-03-04T15:06:00Z"]
            .map(|now| errors(now).contains("encode.expired")),
        [false, true]
    );
}
