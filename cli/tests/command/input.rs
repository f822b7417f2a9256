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
        format!("2031-03-04 13:06:00 tuner[7]: section={plain}"),
        plain
            .as_bytes()
            .chunks(60)
            .map(|line| format!("{}\n", str::from_utf8(line).unwrap()))
            .collect(),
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
