//! Transport streams.

use alertwire::Format;
use alertwire::encoder::container::transport_stream;

use crate::{decode, decode_in_pieces, encode, flood};

/// The packets of the sample's one section, of which there are five or more.
pub(crate) fn packets() -> Vec<Vec<u8>> {
    transport_stream(&encode(Format::Scte18, flood())).chunks(188).map(<[u8]>::to_vec).collect()
}

pub(crate) fn null_packet() -> Vec<u8> {
    [&[0x47, 0x1F, 0xFF, 0x10][..], &[0xFF; 184]].concat()
}

fn among_nulls(packets: &[Vec<u8>]) -> Vec<Vec<u8>> {
    [&vec![null_packet(); 6], packets, &vec![null_packet(); 6]].concat()
}

#[test]
fn any_packet_may_come_twice() {
    for index in 0..packets().len() {
        let mut packets = packets();
        packets.insert(index, packets[index].clone());
        let found = decode(among_nulls(&packets).concat());
        assert_eq!(
            (found.each("event_code"), found.notes),
            (vec!["EVI".into()], vec![]),
            "{index}"
        );
    }
}

#[test]
fn a_time_code_is_not_taken_for_a_sync_byte() {
    for code in
        [[0x47, 0, 0, 0x10], [1, 0x47, 0x10, 0], [0, 0, 0x47, 0x30], [0, 0, 0, 0x47], [0; 4]]
    {
        let stamped = |packet: &Vec<u8>| [&code[..], packet].concat();
        for packets in [packets(), among_nulls(&packets())] {
            let stream: Vec<_> = packets.iter().flat_map(stamped).collect();
            assert_eq!(decode(&stream).each("event_code"), ["EVI"], "{code:?}");
            assert_eq!(
                decode_in_pieces(&stream, 50, Some(Format::Ts)).each("event_code"),
                ["EVI"],
                "{code:?}"
            );
        }
    }
}

#[test]
fn a_recording_may_start_with_padding_and_have_a_break() {
    for len in [1, 100, 300, 5000] {
        let (padding, nulls) = (vec![0; len], null_packet().repeat(6));
        let found = decode(
            [&padding[..], &nulls, &nulls[..70], &padding, &among_nulls(&packets()).concat()]
                .concat(),
        );
        assert!(found.lines.iter().all(|line| line["format"] == "scte18"), "{len}");
        assert_eq!(found.each("event_code"), ["EVI"], "{len}");
        assert!(
            found.notes[0].ends_with("bytes outside any whole transport packet"),
            "{:?}",
            found.notes
        );
    }
}

#[test]
fn a_section_that_lacks_any_packet_is_told_of() {
    let packets = packets();
    let found = decode(among_nulls(&packets[1..]).concat());
    let expected = format!(
        "passed over {} packets of an alert PID, damaged or lacking the start of a section",
        packets.len() - 1
    );
    assert!(found.lines.is_empty() && found.notes.contains(&expected), "{found:?}");

    let cut = &packets[..packets.len() - 1];
    assert_eq!(decode(among_nulls(cut).concat()).refusals, ["ends inside an alert section"]);
    let found = decode(among_nulls(&[cut, &packets].concat()).concat());
    assert_eq!(
        (found.lines.len(), found.refusals),
        (1, vec!["an alert section lacks packets".to_owned()])
    );
}

#[test]
fn an_alert_may_start_inside_a_packet_that_was_cut() {
    let nulls = null_packet().repeat(6);
    let found = decode([&nulls[..], &nulls[..70], &packets().concat(), &nulls].concat());
    assert_eq!(found.each("event_code"), ["EVI"]);
    assert_eq!(found.notes, ["passed over 70 bytes outside any whole transport packet"]);
}

#[test]
fn a_damaged_alert_on_another_pid_is_counted() {
    let mut packets = packets();
    packets.iter_mut().for_each(|packet| packet[2] = 0x31);
    assert_eq!(decode(among_nulls(&packets).concat()).each("event_code"), ["EVI"]);
    packets[1][100] ^= 1;
    assert_eq!(
        decode(among_nulls(&packets).concat()).notes[0],
        "passed over 1 section on another PID, with the alert's table id but no sound alert"
    );
}
