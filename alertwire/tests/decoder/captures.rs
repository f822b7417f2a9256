//! Captures, and frames that were copied out of them.

use alertwire::Format;

use crate::streams::{null_packet, packets};
use crate::{decode, encode, flood};

const RAW_IP: u32 = 101;
const ALP: u32 = 289;

fn pcap(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let record = |frame: &Vec<u8>| {
        [words(&[1, 0, frame.len() as u32, frame.len() as u32]), frame.clone()].concat()
    };
    words(&[0xA1B2_C3D4, 0x0004_0002, 0, 0, 65535, link])
        .into_iter()
        .chain(frames.iter().flat_map(record))
        .collect()
}

fn ip(to: [u8; 4], protocol: u8, flags_and_offset: u16, payload: &[u8]) -> Vec<u8> {
    let len = (20 + payload.len() as u16).to_be_bytes();
    [
        &[0x45, 0][..],
        &len,
        &[0, 7],
        &flags_and_offset.to_be_bytes(),
        &[1, protocol, 0, 0, 192, 0, 2, 1],
        &to,
        payload,
    ]
    .concat()
}

fn udp(port: u16, payload: &[u8]) -> Vec<u8> {
    [
        &port.to_be_bytes()[..],
        &port.to_be_bytes(),
        &(8 + payload.len() as u16).to_be_bytes(),
        &[0, 0],
        payload,
    ]
    .concat()
}

fn to_group(group: u8, port: u16, payload: &[u8]) -> Vec<u8> {
    ip([232, 0, 0, group], 17, 0, &udp(port, payload))
}

const SIGNALLING: [u8; 4] = [224, 0, 23, 60];

fn table() -> Vec<u8> {
    udp(4937, &encode(Format::Lls, flood()).concat())
}

fn signalling() -> Vec<u8> {
    ip(SIGNALLING, 17, 0, &table())
}

#[test]
fn a_cable_alert_is_read_in_udp_and_in_rtp() {
    let plain_rtp = "80210001 00000000 00000001";
    let rtp_with_source_and_extension = "91210001 00000000 00000001 00000002 bede0001 00000000";
    for header in ["", plain_rtp, rtp_with_source_and_extension].map(alertwire_testkit::unhex) {
        let frame = |group, packet: &Vec<u8>| {
            to_group(group, 5000, &[&header[..], &null_packet(), packet].concat())
        };
        // Two streams, whose sections must not be mixed.
        let frames: Vec<_> =
            packets().iter().flat_map(|packet| [frame(1, packet), frame(2, packet)]).collect();
        let found = decode(pcap(RAW_IP, &frames));
        assert_eq!((found.each("event_code"), &found.notes[..]), (vec!["EVI".into()], &[][..]));
        assert_eq!(found.lines[0]["time"], "1970-01-01T00:00:01Z");
    }
}

#[test]
fn a_cable_alert_is_joined_over_lines_of_hex() {
    let ethernet = |packet: &Vec<u8>| [&[2; 12][..], &[8, 0], &to_group(1, 5000, packet)].concat();
    let dump = |frame: Vec<u8>| {
        let row = |(index, row): (usize, &[u8])| {
            format!(
                "{:04x}  {}\n",
                index * 16,
                row.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
            )
        };
        frame.chunks(16).enumerate().map(row).collect::<String>() + "\n"
    };
    let texts: [String; 3] = [
        packets().iter().map(|packet| dump(ethernet(packet))).collect(),
        packets().iter().map(|packet| hex::encode(ethernet(packet)) + "\n").collect(),
        packets().iter().map(|packet| hex::encode(packet) + "\n").collect(),
    ];
    for text in texts {
        assert_eq!(decode(text).each("event_code"), ["EVI"]);
    }
}

#[test]
fn signalling_is_read_under_each_alp_header() {
    let packet = signalling();
    let with_len = |top: u16, len: usize, more: &[u8], payload: &[u8]| {
        [&(top << 11 | len as u16).to_be_bytes()[..], more, payload].concat()
    };
    let (first, second) = packet.split_at(100);
    let other = to_group(1, 9, b"other");
    let both = [&other[..], &packet].concat();
    let lengths = ((other.len() as u16) << 4).to_be_bytes();
    for frames in [
        vec![with_len(0b00000, packet.len(), &[], &packet)],
        vec![with_len(0b00001, packet.len(), &[0b111, 9, 0xF0, 1, 0xAA, 0xBB], &packet)],
        vec![
            with_len(0b00010, first.len(), &[0], first),
            with_len(0b00010, second.len(), &[0b1100], second),
        ],
        vec![with_len(0b00011, both.len(), &[0, lengths[0], lengths[1]], &both)],
    ] {
        let found = decode(pcap(ALP, &frames));
        assert_eq!((found.each("table_id"), found.notes), (vec![4.into()], vec![]));
    }
    let compressed = with_len(0b01000, 3, &[], &[1, 2, 3]);
    assert_eq!(
        decode(pcap(ALP, &[compressed])).notes[0],
        "passed over 1 ALP packet with no plain IPv4 in it"
    );
}

#[test]
fn a_lost_fragment_is_told_of_beside_what_was_read() {
    let start = ip(SIGNALLING, 17, 0x2000, &table()[..200]);
    let found = decode(pcap(RAW_IP, &[signalling(), start]));
    assert_eq!(found.lines.len(), 1);
    assert_eq!(
        found.refusals,
        ["its signalling lacks IP fragments, and 1 datagram of it could not be joined"]
    );
}

#[test]
fn what_is_not_understood_is_counted_and_not_called_nothing() {
    let tcp = ip([192, 0, 2, 2], 6, 0, &[&[0; 12][..], &[0x50], &[0; 7], b"<alert>"].concat());
    let fragment = ip([232, 0, 0, 1], 17, 0x2000, &[0; 16]);
    let frames = [
        tcp.clone(),
        tcp,
        to_group(1, 4729, &[2; 30]),
        fragment,
        to_group(1, 9, &[0; 99])[..60].to_vec(),
    ];
    assert_eq!(
        decode(pcap(RAW_IP, &frames)).notes,
        [
            "passed over 1 GSMTAP packet from a radio, which is not read",
            "passed over 2 TCP packets with data, which is not read",
            "passed over 1 datagram lacking IP fragments",
            "passed over 1 packet cut short or damaged",
            "what was read of its 5 packets holds no signalling or alert",
        ]
    );
}

#[test]
fn pcapng_has_its_time_offset_and_its_oldest_block_in_either_byte_order() {
    for is_big_endian in [false, true] {
        let number = |value: u64, len: usize| {
            let mut bytes = value.to_le_bytes()[..len].to_vec();
            bytes
                .iter_mut()
                .zip(value.to_be_bytes()[8 - len..].iter().filter(|_| is_big_endian))
                .for_each(|(byte, big)| *byte = *big);
            bytes
        };
        let numbers = |fields: &[(u64, usize)]| {
            fields.iter().flat_map(|&(value, len)| number(value, len)).collect::<Vec<_>>()
        };
        let block = |kind: u64, mut body: Vec<u8>| {
            body.resize(body.len().next_multiple_of(4), 0);
            let len = number(12 + body.len() as u64, 4);
            [number(kind, 4), len.clone(), body, len].concat()
        };
        let section =
            block(0x0A0D_0D0A, numbers(&[(0x1A2B_3C4D, 4), (1, 2), (0, 2), (u64::MAX, 8)]));
        let interface = block(
            1,
            numbers(&[
                (RAW_IP.into(), 2),
                (0, 2),
                (0, 4),
                (14, 2),
                (8, 2),
                (1_930_396_019, 8),
                (0, 4),
            ]),
        );
        let len = signalling().len() as u64;
        let packet =
            [numbers(&[(0, 4), (0, 4), (1_000_000, 4), (len, 4), (len, 4)]), signalling()].concat();
        for kind in [6, 2] {
            let found =
                decode([section.clone(), interface.clone(), block(kind, packet.clone())].concat());
            assert_eq!(found.lines[0]["time"], "2031-03-04T13:07:00Z", "{is_big_endian} {kind}");
        }
    }
}

#[test]
fn a_reserved_flag_of_gzip_is_refused() {
    let mut datagram = encode(Format::Lls, flood()).concat();
    datagram[7] |= 0x20;
    let refusals = decode(hex::encode(datagram)).refusals;
    assert!(refusals.len() == 1 && refusals[0].contains("gzip FLG"), "{refusals:?}");
}

#[test]
fn a_stream_is_read_however_its_datagrams_cut_it() {
    let stream = [vec![null_packet(); 8], packets(), vec![null_packet(); 8]].concat().concat();
    for len in [1024, 1400] {
        let frames: Vec<_> = stream.chunks(len).map(|part| to_group(1, 5000, part)).collect();
        assert_eq!(decode(pcap(RAW_IP, &frames)).each("event_code"), ["EVI"], "{len}");
    }
}

#[test]
fn what_a_mirror_port_sends_twice_is_read_once() {
    let twice = |frames: Vec<Vec<u8>>| {
        let frames: Vec<_> = frames.into_iter().flat_map(|frame| [frame.clone(), frame]).collect();
        let found = decode(pcap(RAW_IP, &frames));
        assert_eq!((found.lines.len(), found.notes, found.refusals), (1, vec![], vec![]));
    };
    twice(packets().chunks(2).map(|pair| to_group(1, 5000, &pair.concat())).collect());
    let table = table();
    twice(vec![ip(SIGNALLING, 17, 0x2000, &table[..200]), ip(SIGNALLING, 17, 25, &table[200..])]);
}

#[test]
fn a_tunnel_is_counted() {
    let gre = ip([192, 0, 2, 2], 47, 0, &[&[0, 0, 8, 0], &signalling()[..]].concat());
    let notes = decode(pcap(RAW_IP, &[gre, to_group(1, 4789, &[0; 60])])).notes;
    assert_eq!(notes[0], "passed over 2 packets in a tunnel, which is not opened");
}
