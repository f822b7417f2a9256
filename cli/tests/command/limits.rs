//! Hostile input, with the process held to 512 MiB and a minute of processor time.

use std::process::Command;

use alertwire::Encode;
use alertwire::aeat::{NAMESPACE, lls};
use alertwire::eat_mh::{Encoding, Message, Record, Section, Transfer, deflate};
use alertwire_testkit::{json_lines, run};

use crate::{Outcome, alertwire, flood};

const NOW: &str = "--now 2031-03-04T13:07:00Z";

fn capped(args: &str, input: impl AsRef<[u8]>) -> Outcome {
    let script = format!("ulimit -v 524288 && ulimit -t 60 && exec \"$0\" {args} -");
    let output = run(
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_alertwire")]),
        input.as_ref(),
    );
    Outcome {
        status: output.status.code().expect("it kept within the caps"),
        bytes: output.stdout,
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

#[track_caller]
fn assert_refused(input: impl AsRef<[u8]>, limit: &str) {
    for command in ["decode", "receive"] {
        let errors = capped(command, &input).refusal();
        assert!(errors.contains(&format!("the {limit} limit")), "{command}: {errors}");
    }
}

/// The same content as a CAP alert and as an AEAT.
fn documents(attributes: &str, content: &str) -> [String; 2] {
    [
        format!(
            "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'{attributes}><identifier>a</identifier>{content}</alert>"
        ),
        format!("<AEAT xmlns='{NAMESPACE}'{attributes}>{content}</AEAT>"),
    ]
}

#[test]
fn compression_bombs() {
    let xml = [b"<", &vec![b' '; 5 << 20][..]].concat();
    assert_refused([&[4, 0, 0, 0], &lls::compress(&xml)[..]].concat(), "inflated_bytes");
    let entry = [Message::builder(
        7,
        Transfer::Datagram("239.0.0.1:5000".parse().unwrap()),
        Encoding::DEFLATE,
    )];
    let table = Section::builder(0, 0).messages(&entry).encode_to_vec().unwrap();
    assert_refused(
        [table, Record { id: 7, bytes: &deflate(&xml) }.encode_to_vec().unwrap()].concat(),
        "inflated_bytes",
    );
}

#[test]
fn deep_nesting_and_floods_of_elements_attributes_and_namespaces() {
    let repeated = |item: fn(usize) -> String| (0..20_000).map(item).collect::<String>();
    for (documents, limit) in [
        (documents("", &"<a>".repeat(100_000)), "depth"),
        (documents("", &"<a/>".repeat(500_001)), "elements"),
        (documents(&repeated(|number| format!(" a{number}=''")), ""), "attributes"),
        (documents(&repeated(|number| format!(" xmlns:a{number}='b'")), ""), "attributes"),
    ] {
        documents.iter().for_each(|xml| assert_refused(xml, limit));
    }
}

#[test]
fn a_document_without_end() {
    for xml in documents("", &format!("<note>{}", "x".repeat(33 << 20))) {
        assert!(capped("decode", xml).refusal().contains("the document_bytes limit"));
    }
}

#[test]
fn entities_are_never_expanded_or_fetched() {
    let doubling: String =
        (0..40).map(|level| format!("<!ENTITY e{} '&e{level};&e{level};'>", level + 1)).collect();
    let dtd = format!(
        "<!DOCTYPE alert [<!ENTITY e0 'ha'>{doubling}<!ENTITY file SYSTEM 'flood.xml'>]>\n<alert "
    );
    let xml =
        flood().replace("<alert ", &dtd).replace("<instruction>Go", "<instruction>&e40;&file; Go");
    let read = capped("decode --json", xml).ok().messages();
    assert!(read[0]["info"][0]["instruction"].as_str().unwrap().starts_with("&e40;&file; Go"));
}

#[test]
fn a_flood_of_findings() {
    for xml in documents("", &"<a/>".repeat(100_000)) {
        let lines = capped("check --json", xml).lines();
        let findings = lines[0]["findings"].as_array().unwrap();
        assert!(
            findings.len() <= 2002
                && findings
                    .iter()
                    .any(|it| it["text"].as_str().unwrap().contains("findings limit"))
        );
    }
}

#[test]
fn endless_partial_messages_keep_no_whole_one_out() {
    let page = |number: u32| format!("{:04x}11130f1f{}\n", number % 65_536, "c1".repeat(82));
    let section = |number: u32| {
        hex::encode(
            Section::builder(number as u8, (number >> 8) as u8 % 32)
                .numbered(0, 9)
                .encode_to_vec()
                .unwrap(),
        ) + "\n"
    };
    for (format, partial) in [("cbs-gsm", &page as &dyn Fn(u32) -> String), ("eat-mh", &section)] {
        let whole =
            alertwire(&format!("encode --to {format} --hex {NOW} flood.xml"), "").ok().text();
        let input = (0..5000).map(partial).collect::<String>() + &whole;
        assert!(
            capped(&format!("receive --from {format} {NOW}"), &input)
                .text()
                .contains("FICTITIOUS SAMPLE"),
            "{format}"
        );
        assert!(
            capped(&format!("decode --json --from {format}"), &input)
                .text()
                .contains("FICTITIOUS SAMPLE"),
            "{format}"
        );
    }
}

#[test]
fn a_capture_larger_than_memory_is_read() {
    let capture = alertwire(&format!("encode --to lls --pcap {NOW} flood.xml"), "").ok().bytes;
    let filler =
        [&[0; 8][..], &60_000u32.to_le_bytes(), &60_000u32.to_le_bytes(), &[0; 60_000]].concat();
    let events =
        capped("receive --json", [&capture[..24], &filler.repeat(9000), &capture[24..]].concat())
            .ok()
            .lines();
    assert_eq!(events[0]["event"], "present");
}

#[test]
fn hostile_text_stays_text_in_every_output() {
    let hostile = "FICTITIOUS \"}]]></x>\u{9B}2J\u{202E}'\\";
    let xml = flood()
        .replace("This is a", "FICTITIOUS SAMPLE")
        .replace("FICTITIOUS SAMPLE", &hostile.replace('<', "&lt;").replace('>', "&gt;"));
    for format in ["cap", "eat-mh", "aeat", "lls", "watermark", "a344", "sib12", "scte18"] {
        let written = alertwire(&format!("encode --to {format} {NOW} -"), &xml).ok().bytes;
        let outputs =
            ["decode", "decode --json", "decode --geojson", "check", "receive", "receive --json"]
                .map(|command| alertwire(&format!("{command} {NOW} -"), &written));
        for outcome in &outputs {
            assert!(
                !(outcome.text() + &outcome.errors).contains(['\u{9B}', '\u{202E}']),
                "{format}"
            );
        }
        let quoted = serde_json::to_string(hostile).unwrap();
        assert!(
            json_lines(&outputs[1].text())[0].to_string().contains(quoted.trim_matches('"')),
            "{format}"
        );
        assert!(outputs[2].text().parse::<serde_json::Value>().is_ok());
    }
}

/// Each is under 3 MiB, and would take gigabytes or hours if its long part were handled once for
/// each of its many parts.
#[test]
fn one_long_part_with_many_short_ones() {
    const MANY: usize = 15_000;
    let long = "x".repeat(1 << 20);
    let numbered =
        |item: &str| (0..MANY).map(|it| item.replace('#', &it.to_string())).collect::<String>();
    let aeat = |header: String, rest: String| {
        format!(
            "<AEAT xmlns='{NAMESPACE}'><AEA aeaId='a' issuer='b' audience='public' aeaType='alert' priority='3'><Header>{header}</Header>{rest}</AEA></AEAT>"
        )
    };
    let before = |xml: &str, tag: &str, added: String| xml.replacen(tag, &(added + tag), 1);
    let long_sender = flood().replace("alerts@", &long);
    let audio = "<resource><resourceDesc>EAS Broadcast Content</resourceDesc><mimeType>audio/x-ipaws-audio</mimeType><uri>a#</uri></resource>";
    let feed = format!(
        "<feed xmlns:a='{long}'>{}</feed>",
        numbered(
            "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>#</identifier></alert>"
        )
    );
    let inputs = [
        aeat(
            format!("<EventDesc xml:lang='en'>{long}</EventDesc>"),
            numbered("<AEAText xml:lang='en-#'>a</AEAText>"),
        ),
        aeat(
            numbered("<EventDesc xml:lang='fr-#'>a</EventDesc>"),
            format!("<AEAText xml:lang='en-{long}'>a</AEAText>"),
        ),
        before(
            &long_sender.replace(">Alert<", ">Update<"),
            "<info>",
            format!("<references>{}</references>", numbered("a# ")),
        ),
        before(&flood(), "<area>", numbered(audio)),
        before(
            &flood().replace("en-US", &format!("en-{long}")),
            "</alert>",
            numbered("<info><language>en-#</language></info>"),
        ),
        before(
            &flood().replace(">Actual<", &format!(">{long}<")).replace(">Alert<", ">Update<"),
            "</alert>",
            numbered("<info/>"),
        ),
        before(&long_sender, "</info>", numbered("<area/>")),
        feed,
    ];
    for (number, input) in inputs.iter().enumerate() {
        for command in [
            "decode",
            "decode --geojson",
            "check --profile ipaws",
            "receive --json --lang es",
            "encode --to aeat",
            "transmit --to eat-mh",
            "transmit --to sib12",
        ] {
            let outcome = capped(&format!("{command} {NOW}"), input);
            assert!(outcome.status < 2 && outcome.bytes.len() < 64 << 20, "{number}: {command}");
        }
    }
}
