//! Sections from transport packets that were laid out by hand, after ISO/IEC 13818-1 §2.4.

use alertwire_scte18::ts::{Packet, Reassembler};

/// An alert's `table_id` and length, and a body of `fill`.
fn section(len: usize, fill: u8) -> Vec<u8> {
    [&[0xD8, 0xB0 | ((len - 3) >> 8) as u8, (len - 3) as u8][..], &vec![fill; len - 3]].concat()
}

fn packet(header: [u8; 3], body: &[&[u8]]) -> Vec<u8> {
    let mut packet = [&[0x47][..], &header, &body.concat()].concat();
    assert!(packet.len() <= 188);
    packet.resize(188, 0xFF);
    packet
}

fn joined(packets: &[Vec<u8>]) -> (Vec<Option<Vec<u8>>>, u32) {
    let (mut reassembler, mut sections) = (Reassembler::new(0x1FFB), Vec::new());
    for packet in packets {
        let counted =
            allocation_counter::measure(|| reassembler.push(&Packet::parse(packet).unwrap()));
        assert_eq!(counted.count_total, 0);
        while let Some(section) = reassembler.next_section() {
            sections.push(section.ok().map(<[u8]>::to_vec));
        }
    }
    (sections, reassembler.passed_over())
}

#[test]
fn sections_share_packets_with_each_other_and_with_other_tables() {
    let (first, second, third) = (section(20, 1), section(200, 2), section(30, 3));
    let other_table = [&[0xC7, 0xB0, 158][..], &[0; 158]].concat();
    let packets = [
        // The second section's header is cut after two bytes.
        packet([0x5F, 0xFB, 0x10], &[&[0], &first, &other_table, &second[..2]]),
        packet([0x41, 0x00, 0x10], &[&[0], &third]),
        // With an adaptation field, and then with nothing else.
        packet([0x1F, 0xFB, 0x31], &[&[3, 0, 0xFF, 0xFF], &second[2..182]]),
        packet([0x1F, 0xFB, 0x21], &[&[183]]),
        packet([0x5F, 0xFB, 0x12], &[&[18], &second[182..], &third]),
    ];
    assert_eq!(joined(&packets), (vec![Some(first), Some(second), Some(third)], 0));
}

#[test]
fn the_longest_section_fits() {
    let longest = section(4098, 7);
    let packets: Vec<_> =
        alertwire_scte18::ts::packets(&longest, alertwire_scte18::Band::InBand, &mut 14)
            .map(Vec::from)
            .collect();
    assert_eq!((packets.len(), packets[0][3], packets[2][3]), (23, 0x1E, 0x10));
    assert_eq!(joined(&packets), (vec![Some(longest)], 0));
}

#[test]
fn a_packet_may_come_twice_but_a_third_is_new() {
    let whole = packet([0x5F, 0xFB, 0x10], &[&[0], &section(20, 1)]);
    assert_eq!(joined(&vec![whole.clone(); 2]).0.len(), 1);
    assert_eq!(joined(&vec![whole; 3]).0.len(), 2);
}

#[test]
fn what_is_lost_is_an_error_or_is_counted() {
    let (long, short) = (section(200, 1), section(20, 2));
    let start = packet([0x5F, 0xFB, 0x10], &[&[0], &long[..183]]);
    let (end, damaged_end) =
        (packet([0x1F, 0xFB, 0x11], &[&long[183..]]), packet([0x9F, 0xFB, 0x11], &[&long[183..]]));
    let next = packet([0x5F, 0xFB, 0x12], &[&[0], &short]);
    assert_eq!(joined(&[start, damaged_end, next.clone()]), (vec![None, Some(short.clone())], 1));
    assert_eq!(joined(&[end, next]), (vec![Some(short)], 1));
}
