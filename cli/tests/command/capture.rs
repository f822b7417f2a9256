//! Captures and transport streams.

use std::process::Command;

use alertwire_testkit::{corpus, noise, read, run, unhex};

use crate::{alertwire, flood};

const NOW: &str = "--now 2031-03-04T13:07:00.25Z";

fn capture(format: &str) -> Vec<u8> {
    alertwire(&format!("encode --to {format} --pcap {NOW} flood.xml"), "").ok().bytes
}

fn pcap(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|it| it.to_be_bytes()).collect::<Vec<_>>();
    let records = frames
        .iter()
        .flat_map(|it| [words(&[1, 500, it.len() as u32, it.len() as u32]), it.clone()].concat());
    words(&[0xA1B2_3C4D, 0x0002_0004, 0, 0, 65535, link]).into_iter().chain(records).collect()
}

/// The one IP packet of the sample's LLS capture.
fn ip_packet() -> Vec<u8> {
    capture("lls")[24 + 16 + 14..].to_vec()
}

#[test]
fn every_link_is_read() {
    let macs = "01005e00173c 020000000001";
    for (link, header) in [
        (1, format!("{macs} 8100 0005 0800")),
        (1, format!("{macs} 88a8 0005 8100 0006 0800")),
        (113, "0002 0001 0006 0200000000010000 0800".into()),
        (276, "0800 0000 00000002 0001 02 06 0200000000010000".into()),
        (0, "02000000".into()),
        (101, String::new()),
    ] {
        let lines = alertwire(
            "decode --json -",
            pcap(link, &[vec![0; 40], [unhex(&header), ip_packet()].concat()]),
        )
        .ok()
        .lines();
        assert_eq!(
            (lines.len(), &lines[0]["message"]["table_id"], &lines[0]["time"]),
            (1, &4.into(), &"1970-01-01T00:00:01.0000005Z".into())
        );
    }
    assert!(alertwire("decode -", pcap(147, &[ip_packet()])).refusal().contains("link type 147"));
}

#[test]
fn fragments_are_joined_in_any_order() {
    let packet = ip_packet();
    let fragment = |(index, part): (usize, &[u8])| {
        let mut header = packet[..20].to_vec();
        header[2..4].copy_from_slice(&(20 + part.len() as u16).to_be_bytes());
        header[6..8].copy_from_slice(
            &(index as u16 * 25 + if part.len() == 200 { 0x2000 } else { 0 }).to_be_bytes(),
        );
        [&header, part].concat()
    };
    let frames: Vec<_> = packet[20..].chunks(200).enumerate().map(fragment).rev().collect();
    assert!(
        alertwire("decode -", pcap(101, &frames[1..])).refusal().contains("lacks IP fragments")
    );
    assert_eq!(
        alertwire("decode --json -", pcap(101, &frames)).ok().messages()[0]["aeat"]["aea"][0]["priority"],
        4
    );
}

#[test]
fn one_port_carries_both_kinds_and_a_cut_loses_only_the_end() {
    let bulky =
        flood().replace("<instruction>", &format!("<instruction>{}", hex::encode(noise(1, 5000))));
    let mobile = alertwire(&format!("encode --to eat-mh --pcap {NOW} -"), bulky).ok().bytes;
    let both = [&capture("lls"), &mobile[24..]].concat();
    let formats = |bytes: &[u8]| {
        alertwire("decode --json -", bytes)
            .lines()
            .iter()
            .map(|it| it["format"].to_string())
            .collect::<String>()
    };
    assert_eq!(formats(&both), r#""lls""eat-mh""eat-datagram""#);
    assert_eq!(formats(&both[..both.len() - 1]), r#""lls""eat-mh""#);
    assert!(
        alertwire("decode -", &both[..both.len() - 1]).refusal().contains("cut short, packet 3")
    );
    let events = alertwire("receive --json -", both).ok().lines();
    assert_eq!(
        events.iter().map(|it| format!("{} {}", it["event"], it["time"])).collect::<Vec<_>>(),
        [r#""present" "2031-03-04T13:07:00.25Z""#; 2]
    );
}

#[test]
fn a_stream_is_read_from_mid_packet_and_past_junk() {
    let stream = alertwire("encode --to ts flood.xml", "").ok().bytes;
    let null = [&[0x47, 0x1F, 0xFF, 0x10][..], &[0xFF; 184]].concat().repeat(6);
    let with_time_codes: Vec<u8> =
        [&null[..], &stream].concat().chunks(188).flat_map(|it| [&[0; 4], it].concat()).collect();
    for bytes in [[&null[100..], &[1, 0x47, 3], &stream, &stream].concat(), with_time_codes] {
        assert_eq!(alertwire("decode --json -", bytes).ok().messages().len(), 1);
    }
    assert!(alertwire("decode -", &stream[..188]).refusal().contains("ends inside"));
    assert!(alertwire("decode -", null).ok().errors.contains("none of its 6 packets"));
}

#[test]
#[ignore = "needs tshark"]
fn tshark_opens_our_captures_and_we_open_its() {
    let tshark =
        |args: &str, input: &[u8]| run(Command::new("tshark").args(args.split(' ')), input).stdout;
    for format in ["lls", "eat-mh"] {
        let fields = tshark(
            "-r - -o udp.check_checksum:TRUE -T fields -e ip.dst -e udp.dstport -e udp.checksum.status -e udp.payload",
            &capture(format),
        );
        let payload =
            alertwire(&format!("encode --to {format} --hex {NOW} flood.xml"), "").ok().text();
        assert_eq!(String::from_utf8(fields).unwrap(), format!("224.0.23.60\t4937\t1\t{payload}"));
        let dumped = alertwire("decode --json -", tshark("-r - -x", &capture(format))).ok();
        assert_eq!(dumped.messages(), alertwire("decode --json -", capture(format)).messages());
        let pcapng = tshark("-r - -F pcapng -w -", &capture(format));
        assert_eq!(pcapng[..4], [0x0A, 0x0D, 0x0D, 0x0A]);
        assert_eq!(
            alertwire("decode --json -", pcapng).ok().lines(),
            alertwire("decode --json -", capture(format)).lines()
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_real_captures_are_read() {
    let files: Vec<_> = corpus("atsc3/jjustman_libatsc3/pcap").read_dir().unwrap().collect();
    assert_eq!(files.len(), 4);
    for bytes in files.into_iter().map(|it| read(it.unwrap().path())) {
        let mut ids: Vec<_> = alertwire("decode --json -", &bytes)
            .ok()
            .messages()
            .iter()
            .map(|it| it["table_id"].as_u64().unwrap())
            .collect();
        ids.sort_unstable();
        assert_eq!(ids, [1, 3]);
        assert_eq!(alertwire("receive -", bytes).ok().text(), "");
    }
}
