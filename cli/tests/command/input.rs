//! Input as people bring it.

use crate::{alertwire, flood};

fn section() -> Vec<u8> {
    alertwire("encode --to eat-mh --now 2031-03-04T13:06:00Z flood.xml", "").ok().bytes
}

fn utf_16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// Rows of 16 bytes, each laid out by `row` from its offset, its hex pairs and its text column.
fn dump(bytes: &[u8], row: fn(usize, Vec<String>, String) -> String) -> String {
    let rows = bytes.chunks(16).enumerate().map(|(index, chunk)| {
        let text = chunk
            .iter()
            .map(|&byte| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '.' });
        row(index * 16, chunk.iter().map(|byte| format!("{byte:02x}")).collect(), text.collect())
            + "\n"
    });
    rows.collect()
}

const RULER: &str = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";

fn wrapped(text: &str, width: usize, indent: &str, end: &str) -> String {
    text.as_bytes()
        .chunks(width)
        .map(|line| format!("{indent}{}{end}", str::from_utf8(line).unwrap()))
        .collect()
}

#[test]
fn hex_in_every_usual_form_reads_as_the_raw_bytes_do() {
    let bytes = section();
    let expected = alertwire("decode --json -", &bytes).ok().lines();
    let pairs = |prefix: &str, separator| {
        bytes.iter().map(|byte| format!("{prefix}{byte:02X}")).collect::<Vec<_>>().join(separator)
    };
    let plain = pairs("", "").to_lowercase();
    let texts = [
        plain.clone(),
        format!("\u{FEFF}# a comment, é\r\n\r\n  {}  # another\r\n\u{1A}", pairs("", " ")),
        format!("\r{}\r", pairs("", ":")),
        format!("0x{plain}\n"),
        format!("{{ {} }};", pairs("0x", ", ")),
        format!("\"{}\"", pairs("\\x", "")),
        pairs("", "-"),
        format!("13:06:00.123 {plain}"),
        format!("2031-03-04 {plain}"),
        format!("20310304 0007 {}", pairs("", " ")),
        format!("    10\t{plain}"),
        dump(&bytes, |at, pairs, _| {
            format!(
                "{:08x}: {}",
                at + 14,
                pairs.chunks(2).map(<[_]>::concat).collect::<Vec<_>>().join(" ")
            )
        }),
        format!("at tuner {plain}"),
        format!("+0.25s {plain}"),
        wrapped(&plain, 32, "", "\n"),
        wrapped(&plain, 60, "  ", " \r\n"),
        wrapped(&plain, 64, "", "\n"),
        wrapped(&pairs("", " "), 48, "", "\n"),
        format!(
            "unsigned char a[] = {{\n{}}};\nunsigned int a_len = 9;\n",
            wrapped(&pairs("0x", ", "), 72, "  ", "\n")
        ),
        dump(&bytes, |at, pairs, _| format!("{at:07o} {}", pairs.join(" ")))
            + &format!("{:07o}\n", bytes.len()),
        format!("\n   Label: C:\\a\n\n   Offset Bytes   Ascii\n   {RULER}\n   ------ -----\n")
            + &dump(&bytes, |at, pairs, text| format!("{at:016X} {:47} {text}", pairs.join(" "))),
        format!("2031-03-04 13:06:00 tuner[7]: section={plain}"),
        wrapped(&plain, 60, "", "\n"),
        dump(&bytes, |at, pairs, text| {
            format!(
                "{at:08x}: {:39}  {text}",
                pairs.chunks(2).map(<[_]>::concat).collect::<Vec<_>>().join(" ")
            )
        }),
        dump(&bytes, |at, pairs, text| format!("{at:04x}   {:47}   {text}", pairs.join(" "))),
        dump(&bytes, |at, pairs, text| {
            format!(
                "{at:08x}  {:48}  |{text}|",
                pairs.chunks(8).map(|it| it.join(" ")).collect::<Vec<_>>().join("  ")
            )
        }) + &format!("{:08x}\n", bytes.len()),
    ];
    let wide = [
        utf_16(&format!("\u{FEFF}{plain}\r\n"), u16::to_le_bytes),
        utf_16(&plain, u16::to_be_bytes),
        [b"# a log\r\n".to_vec(), utf_16(&format!("{plain}\r\n"), u16::to_le_bytes)].concat(),
    ];
    for input in texts.map(String::into_bytes).into_iter().chain(wide) {
        for args in ["decode --json -", "decode --json --from eat-mh -"] {
            let outcome = alertwire(args, &input);
            assert!(
                outcome.lines() == expected && outcome.status == 0,
                "{}\n{}",
                outcome.errors,
                String::from_utf8_lossy(&input)
            );
        }
    }
}

#[test]
fn a_bad_line_is_named_and_the_rest_is_read() {
    let outcome =
        alertwire("decode --json -", "ea70060000c1000000\nea7\nea70zz\nea70060000c3000000");
    assert_eq!(outcome.lines().len(), 2);
    assert_eq!(
        outcome.refusal(),
        "alertwire: standard input, line 2: a group of 3 hex digits is not whole bytes\n\
         alertwire: standard input, line 3: 'z' is not a hex digit\n"
    );
}

#[test]
fn xml_and_json_saved_by_windows_tools_read_the_same() {
    let clean = alertwire("decode --json flood.xml", "").ok();
    let saved =
        |text: &str| utf_16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n")), u16::to_le_bytes);
    assert_eq!(alertwire("decode --json -", saved(&flood())).ok().messages(), clean.messages());
    let encode = |json: &[u8]| alertwire("encode --to cap -", json).ok().bytes;
    assert_eq!(encode(&saved(&clean.text())), encode(&clean.bytes));
    let pasted = format!("```json\n// a note\n{}```\n", clean.text());
    assert_eq!(encode(pasted.as_bytes()), encode(&clean.bytes));
}

#[test]
fn cap_is_recognised_behind_a_heading_and_despite_control_characters() {
    let feed = format!("XOUS99 XXXX 041306\n<feed>{}</feed>", flood().split_once('\n').unwrap().1);
    for input in [feed, flood().replace("sample-flood-1", "a\x0Bb"), format!("\0{}", flood())] {
        assert_eq!(alertwire("decode --json -", input).ok().messages()[0]["status"], "Actual");
    }
}

#[test]
fn what_is_no_alert_is_named() {
    for (input, cause) in
        [("", "is empty"), ("<!DOCTYPE html><html></html>", "is a web page"), ("{}", "is JSON")]
    {
        assert!(alertwire("decode -", input).refusal().contains(cause), "{input}");
    }
}

#[test]
fn dumps_and_encodings_that_cannot_be_read_are_named() {
    let wide_binary =
        [&[0xFF, 0xFE][..], &section().iter().flat_map(|&it| [it, 0]).collect::<Vec<_>>()].concat();
    for (input, cause) in [
        (&b"0000000 70ea 0006 c100 0000 0000\n0000009\n"[..], "is a dump of words"),
        (b"0000000 070352 000006 140400 000000 000000\n0000011\n", "is a dump of words"),
        (b"00000000: 000670ea 0000c100       00             .p.......\n", "is a dump of words"),
        (b"\xFF\xFE\0\0e\0\0\0a\0\0\0", "is in UTF-32"),
        (b"000000 70ea 0006 c100 0000 0000\n000009\n", "is a dump of words"),
        (&wide_binary, "saved as UTF-16"),
    ] {
        for args in ["decode -", "decode --from eat-mh -"] {
            let errors = alertwire(args, input).refusal();
            assert!(errors.contains(cause) && errors.lines().count() == 1, "{cause}: {errors}");
        }
    }
}

#[test]
fn a_dump_of_a_capture_or_stream_reads_as_the_file_does() {
    for format in ["lls --pcap", "ts"] {
        let file = alertwire(&format!("encode --to {format} flood.xml"), "").ok().bytes;
        let dumped = dump(&file, |at, pairs, _| format!("{at:08x}: {}", pairs.join(" ")));
        assert_eq!(
            alertwire("decode --json -", dumped).ok().lines(),
            alertwire("decode --json -", file).lines()
        );
    }
}

#[test]
fn short_pages_on_their_own_lines_stay_apart_and_a_cut_one_is_named() {
    let page = alertwire("encode --to cbs-gsm --hex flood.xml", "").ok().text()[..64].to_owned();
    let outcome = alertwire("decode --json -", format!("{page}\n0010{}\n", &page[4..]));
    assert_eq!(outcome.messages().len(), 2);
    assert!(outcome.errors.contains("cbs.page-short"), "{}", outcome.errors);
}

#[test]
fn one_bad_json_message_is_named_and_the_rest_are_written() {
    let good = r#"{"message_id": 4371, "serial": 1, "text": "Fictitious"}"#;
    let input = [good, &good.replace(": 1,", ": -1,"), r#"{"format": "fic", "message": {}}"#, good]
        .join("\n");
    let outcome = alertwire("encode --to cbs-gsm --hex -", input);
    assert_eq!(outcome.text().lines().count(), 2);
    let errors = outcome.refusal();
    assert!(
        errors.contains("JSON message 2: the JSON is not cbs-gsm: serial:")
            && errors.contains("1 JSON message of other formats"),
        "{errors}"
    );
}

#[test]
fn json_that_claims_to_be_a_test_never_becomes_a_real_warning() {
    for format in ["cbs-umts", "cdma", "same", "eas-plus", "scte18"] {
        let written = alertwire(&format!("encode --to {format} flood.xml"), "").ok().bytes;
        let json = alertwire(&format!("decode --json --from {format} -"), &written).ok().text();
        let encode = |json: &str| alertwire(&format!("encode --to {format} -"), json);
        assert!(written.starts_with(&encode(&json).ok().bytes), "{format}");
        let errors = encode(&json.replace("\"is_test\":false", "\"is_test\":true")).refusal();
        assert!(errors.contains("is_test is true"), "{format}: {errors}");
    }
}

#[test]
fn xml_that_was_appended_in_another_encoding_is_read_or_named() {
    let table = alertwire_testkit::read_text(alertwire_testkit::sample("aeat.xml"));
    let [little, big] = [u16::to_le_bytes, u16::to_be_bytes]
        .map(|order| utf_16(&format!("\u{FEFF}{table}"), order));
    let expected = alertwire("decode --json -", table.repeat(2)).ok().messages();
    for input in
        [[table.as_bytes(), &little], [&little, table.as_bytes()], [&little, &little], [&big, &big]]
    {
        assert_eq!(alertwire("decode --json -", input.concat()).ok().messages(), expected);
    }
    let (narrow, wide) = (flood().into_bytes(), utf_16(&flood(), u16::to_le_bytes));
    for input in [[&narrow[..], &wide], [&wide, &narrow]] {
        let outcome = alertwire("decode --json -", input.concat());
        assert_eq!(outcome.lines().len(), 1);
        assert!(outcome.refusal().contains("mixes UTF-16 and UTF-8"));
    }
}

#[test]
fn a_dump_repeats_a_row_only_where_it_says_so() {
    let page = [&[0, 1, 0x11, 0x13, 0x48, 0x11][..], &b"\0a".repeat(41)].concat();
    let row = |at: usize| {
        format!(
            "{at:06x} {}\n",
            page[at..].iter().take(8).map(|it| format!("{it:02x} ")).collect::<String>()
        )
    };
    let (head, tail) = (row(0) + &row(8), row(80) + "000058\n");
    let expected = alertwire("decode --json -", &page).ok().lines();
    assert_eq!(alertwire("decode --json -", format!("{head}*\n{tail}")).ok().lines(), expected);
    for (input, cause) in [
        (format!("{head}{tail}"), "from offset 0x10 to 0x50 are missing"),
        (format!("{}*\n{tail}", head.replacen("00 61", "00 6O", 2)), "are missing or not hex"),
        (format!("{head}\n*\n{tail}"), "goes on after a blank line"),
        (format!("{}\n*\n", hex::encode(&page[..16])), "add -v"),
    ] {
        let outcome = alertwire("decode --json -", input);
        assert!(
            !outcome.text().contains(&"a".repeat(6)) && outcome.refusal().contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn a_date_is_no_part_of_a_short_unit_or_of_a_modems_page() {
    let page = alertwire("encode --to cbs-gsm --hex flood.xml", "").ok().text();
    for (unit, before) in
        [("76d011040980", ""), (page.lines().next().unwrap(), "2031-03-04 +CBM: 88\n")]
    {
        let dated = alertwire("decode --json -", format!("{before}2031-03-04 {unit}\n"));
        assert_eq!(dated.ok().lines(), alertwire("decode --json -", unit).ok().lines());
    }
}

#[test]
fn every_key_that_decode_prints_is_known_and_any_other_is_told() {
    const NOW: &str = "--now 2031-03-04T13:07:00Z";
    for format in "cap eat-mh eat-datagram fic fdt aeat lls osn watermark a344 cbs-gsm cbs-umts sib12 sib8 wac etws cdma same eas-plus nws-polygon scte18".split(' ') {
        let written = alertwire(&format!("encode --to {format} {NOW} flood.xml"), "").ok().bytes;
        let mut lines = alertwire(&format!("decode --json --from {format} {NOW} -"), written).ok().lines();
        let encode = |lines: &[serde_json::Value]| alertwire(&format!("encode --to {format} {NOW} -"), serde_json::to_vec(lines).unwrap());
        let errors = encode(&lines).ok().errors;
        assert!(!errors.contains("unknown-key"), "{format}: {errors}");
        lines[0]["message"]["aera"] = 1.into();
        assert!(format == "a344" || encode(&lines).ok().errors.contains("the key \"aera\""), "{format}");
        lines[0]["message"]["is_test"] = true.into();
        assert!(encode(&lines).refusal().contains("is_test is true"), "{format}");
    }
    let stale = r#"{"message_id": 4371, "serial": 16, "update_number": 1, "text": "Fictitious"}"#;
    assert!(alertwire("encode --to sib12 -", stale).ok().errors.contains("cell.serial"));
}

#[test]
fn keys_deep_in_a_message_are_guarded_too() {
    for format in ["aeat", "lls", "watermark"] {
        let written = alertwire(&format!("encode --to {format} aeat.xml"), "").ok().bytes;
        let json = alertwire("decode --json -", written).ok().text();
        let encode =
            |from, to| alertwire(&format!("encode --to {format} -"), json.replace(from, to));
        assert!(
            encode("\"issuer\"", "\"locations\":[1],\"issuer\"")
                .ok()
                .errors
                .contains("aea.0.locations"),
            "{format}"
        );
        for key in ["\"issuer\"", "\"findings\""] {
            let claimed = json.replace(key, &format!("\"is_test\":true,{key}"));
            assert!(
                alertwire("encode --to aeat -", claimed).refusal().contains("is_test is true"),
                "{format}"
            );
        }
    }
    let test =
        alertwire("decode --json -", "ZCZC-CIV-RWT-099001+0030-0631306-EXAMPLE -").messages();
    assert!(alertwire("encode --to wav -", test[0].to_string()).ok().bytes.starts_with(b"RIFF"));
}

#[test]
fn a_tag_inside_other_markup_is_not_markup() {
    let aeat = alertwire_testkit::read_text(alertwire_testkit::sample("aeat.xml"));
    let expected = alertwire("decode --json -", &aeat).ok().messages();
    for (place, aside) in [
        ("<AEAT", r#"<!DOCTYPE AEAT [<!ENTITY e "<br/>"><?p it's?>]>"#),
        ("<AEAT", "<?p <alert> ?>"),
        ("<AEA ", "<!-- </AEAT> -->"),
        ("<AEA ", "<?p </AEAT> ?>"),
    ] {
        let edited = aeat.replacen(place, &format!("{aside}{place}"), 1) + "<!-- <AEAT> -->";
        let both = alertwire("decode --json -", edited.repeat(2)).ok();
        assert_eq!(both.messages(), [&expected[..], &expected].concat(), "{aside}");
    }
    let quoting = aeat.replacen("</AEAText>", "<![CDATA[ </AEAT>]]></AEAText>", 1);
    assert!(alertwire("decode -", quoting).ok().text().contains(" </AEAT>"));

    let alert = flood().replacen(
        "<alert",
        r#"<!DOCTYPE alert [<?p it's?><!ENTITY e "<alert>">]><alert"#,
        1,
    );
    let read = alertwire("decode --json -", alert).ok();
    assert_eq!(read.messages(), alertwire("decode --json flood.xml", "").ok().messages());
}

#[test]
fn what_follows_the_root_fails_a_check_and_hides_no_alert() {
    let input = crate::flood() + "]]>";
    assert_eq!(alertwire("decode --json -", &input).ok().messages().len(), 1);
    let outcome = alertwire("check --json -", &input);
    let last = outcome.lines().pop().unwrap();
    assert_eq!(
        (&last["message"], &last["findings"][0]["level"]),
        (&serde_json::Value::Null, &"error".into())
    );
    assert!(outcome.refusal().contains("not well formed"));
}
