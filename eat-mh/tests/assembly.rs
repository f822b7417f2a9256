//! Tables from sections, alerts from datagrams, and the station's packer.

use alertwire_eat_mh::*;
use alertwire_testkit::noise;
use proptest::prelude::*;

/// A section of ensemble 1 with one entry, whose id is `id`.
fn section(version: u8, number: u8, last: u8, id: u32) -> Vec<u8> {
    let messages = [Message::builder(id, Transfer::NrtOnly, Encoding::UNSPECIFIED)];
    Section::builder(1, version).numbered(number, last).messages(&messages).encode_to_vec().unwrap()
}

/// The ids of each table that the sections complete.
fn tables(memory: usize, sections: &[Vec<u8>]) -> Vec<Vec<u32>> {
    let mut assembler = Assembler::new(vec![0; memory]);
    let mut complete = |bytes: &Vec<u8>| {
        let table = assembler.push(&Section::parse(bytes).unwrap()).ok()?.complete()?;
        Some(table.messages().map(|message| message.id()).collect())
    };
    sections.iter().filter_map(&mut complete).collect()
}

#[test]
fn versions_wrap_and_may_interleave() {
    let sections = [
        section(31, 1, 1, 2),
        section(0, 0, 1, 3),
        section(31, 0, 1, 1),
        section(0, 1, 1, 4),
        section(0, 1, 1, 4),
    ];
    assert_eq!(tables(999, &sections), [[1, 2], [3, 4]]);
}

#[test]
fn the_same_version_with_other_bytes_is_a_new_table() {
    let sections =
        [section(5, 0, 1, 1), section(5, 1, 1, 2), section(5, 1, 1, 4), section(5, 0, 1, 3)];
    assert_eq!(tables(999, &sections), [[1, 2], [3, 4]]);
}

#[test]
fn a_section_from_before_a_wrap_does_not_join_a_new_table() {
    let sections =
        [section(5, 0, 1, 1), section(20, 0, 0, 2), section(5, 1, 1, 4), section(5, 0, 1, 3)];
    assert_eq!(tables(999, &sections), [vec![2], vec![3, 4]]);
}

#[test]
fn a_damaged_section_waits_for_a_good_copy() {
    let good = section(0, 0, 0, 1);
    assert_eq!(tables(999, &[good[..12].to_vec(), good]), [[1]]);
}

#[test]
fn memory_for_one_table_is_enough_and_less_is_named() {
    assert_eq!(
        tables(
            2 * (16 + Section::MAX_STORED_LEN - Section::MAX_LEN),
            &[section(0, 0, 1, 1), section(0, 1, 1, 2), section(1, 0, 1, 3), section(1, 1, 1, 4)]
        ),
        [[1, 2], [3, 4]]
    );
    let error =
        Assembler::new([0; 15]).push(&Section::parse(&section(0, 0, 0, 1)).unwrap()).unwrap_err();
    assert_eq!(error.to_string(), "section_length: exceeds the assembler memory limit of 15");
}

#[test]
fn only_a_whole_table_without_tuning_is_empty_and_ensembles_are_apart() {
    let tuning = AutomaticTuning { channel_number: 1, ensemble_id: 2, service_id: 3 };
    let mut assembler = Assembler::new([0; 99]);
    for builder in [
        Section::builder(1, 0).numbered(0, 1),
        Section::builder(2, 0).automatic_tuning(Some(tuning)),
        Section::builder(3, 0),
    ] {
        assembler.push(&Section::parse(&builder.encode_to_vec().unwrap()).unwrap()).unwrap();
    }
    assert_eq!(
        assembler.tables().map(|table| table.is_empty()).collect::<Vec<_>>(),
        [false, false, true]
    );
    assert_eq!(assembler.table(2).unwrap().automatic_tuning(), Some(tuning));
}

fn entry(id: u32) -> Message<'static> {
    let entry =
        [Message::builder(id, Transfer::Datagram(Packer::DEFAULT_ADDRESS.into()), Encoding::PLAIN)
            .nrt_service_id(9)];
    let bytes = Section::builder(0, 0).messages(&entry).encode_to_vec().unwrap().leak();
    Section::parse(bytes).unwrap().messages().next().unwrap().unwrap()
}

#[test]
fn a_record_meets_its_entry_once_whichever_is_first() {
    let payload = Payload::new(b"alert", Encoding::PLAIN);
    let mut matcher = Matcher::new([0; 99]);
    assert_eq!(matcher.push_entry(&entry(1)), None);
    assert_eq!(matcher.push_record(&Record { id: 2, bytes: b"alert" }), Ok(None));
    assert_eq!(
        matcher.push_record(&Record { id: 1, bytes: b"alert" }).unwrap().unwrap().payload,
        payload
    );
    let second = matcher.push_entry(&entry(2)).unwrap();
    assert_eq!((second.id, second.nrt_service_id, second.payload), (2, 9, payload));

    assert_eq!(matcher.push_entry(&entry(2)), None);
    assert_eq!(matcher.push_record(&Record { id: 1, bytes: b"alert" }), Ok(None));
    assert!(matcher.push_record(&Record { id: 1, bytes: b"mended" }).unwrap().is_some());
    matcher.retain(|id| id != 2);
    assert_eq!(matcher.push_entry(&entry(2)), None, "a reused id must not meet the old record");
    assert_eq!(matcher.push_record(&Record { id: 3, bytes: b"straggler" }), Ok(None));
    (0..2).for_each(|_| matcher.retain(|_| false));
    assert_eq!(matcher.push_entry(&entry(3)), None);
}

#[test]
fn a_flood_of_records_does_not_push_out_an_entry() {
    let mut matcher = Matcher::new([0; 64]);
    matcher.push_entry(&entry(0));
    for id in 1..99 {
        assert_eq!(matcher.push_record(&Record { id, bytes: &[1; 20] }), Ok(None));
    }
    assert!(matcher.push_record(&Record { id: 99, bytes: &[1; 50] }).is_err());
    assert_eq!(
        matcher
            .push_record(&Record { id: 0, bytes: &[2; 500] })
            .unwrap()
            .unwrap()
            .payload
            .bytes()
            .len(),
        500
    );
}

fn at(second: i64) -> Timestamp {
    Timestamp::from_second(second).unwrap()
}

#[test]
fn ids_are_ntp_bits_13_to_44_and_stay_unique() {
    let mut packer = Packer::new(0);
    let ntp: u64 = (1_930_000_000 + 2_208_988_800) << 32 | 1 << 31;
    let first = packer.add_files_only(1, Timestamp::new(1_930_000_000, 500_000_000).unwrap());
    assert_eq!(first, (ntp >> 19) as u32);

    let mut ids = vec![first];
    // The same instant twice, a clock set back, and every hour of two days, each alert soon removed.
    for second in [1, 1, -500].into_iter().chain((1..=48).map(|hour| hour * 3600)) {
        ids.push(packer.add_files_only(1, at(1_930_000_000 + second)));
        packer.remove(ids[ids.len() - 1]);
    }
    let wrapped = Timestamp::new(1_930_000_000 + (1 << 19), 500_000_000).unwrap();
    ids.push(packer.add_files_only(1, wrapped));
    assert_eq!(std::collections::BTreeSet::from_iter(&ids).len(), ids.len());
}

#[test]
fn an_alert_goes_inline_exactly_while_it_fits() {
    let datagrams = |len: usize, tuned: bool| {
        let mut packer = Packer::new(0);
        packer.set_automatic_tuning(tuned.then_some(AutomaticTuning {
            channel_number: 1,
            ensemble_id: 2,
            service_id: 3,
        }));
        packer
            .add(&noise(1, len), 0, at(0))
            .map(|_| packer.pack().unwrap().datagrams.len())
            .map_err(|it| it.to_string())
    };
    assert_eq!([datagrams(4077, false), datagrams(4074, true)], [Ok(0), Ok(0)]);
    assert_eq!(
        [datagrams(4078, false), datagrams(4075, true), datagrams(65_500, true)],
        [Ok(1), Ok(1), Ok(1)]
    );
    assert_eq!(
        datagrams(65_501, false),
        Err("EAS_message_length: 65501 is over the maximum of 65500".into())
    );
}

#[test]
fn the_version_rises_with_each_change_only() {
    let mut packer = Packer::new(0);
    packer.set_version_number(31);
    let version = |packer: &mut Packer| {
        Section::parse(&packer.pack().unwrap().sections[0]).unwrap().version_number()
    };
    assert_eq!([version(&mut packer), version(&mut packer)], [31, 31]);
    for _ in 0..128 {
        packer.add(b"<a/>", 0, at(0)).unwrap();
    }
    assert_eq!((version(&mut packer), packer.pack().unwrap().sections.len()), (0, 2));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, ..alertwire_testkit::seeded() })]

    #[test]
    fn sections_in_any_order_with_repeats_give_the_table_once(order in Just(vec![0u8, 1, 2, 3, 1, 3]).prop_shuffle()) {
        let sections: Vec<_> = order.iter().map(|&number| section(7, number, 3, number.into())).collect();
        prop_assert_eq!(tables(999, &sections), [[0, 1, 2, 3]]);
    }

    #[test]
    fn whatever_is_packed_is_received(lens in proptest::collection::vec(prop_oneof![1..3000usize, 3000..40_000usize], 0..6)) {
        let alerts: Vec<_> = lens.iter().map(|&len| [noise(len as u64, len), vec![b' '; 200]].concat()).collect();
        let mut packer = Packer::new(0);
        for alert in &alerts { packer.add(alert, 0, at(0)).unwrap(); }
        let packed = packer.pack().unwrap();

        let (mut matcher, mut inflater, mut out) = (Matcher::new(vec![0; 1 << 18]), Inflater::new(), Vec::new());
        for record in packed.datagrams.iter().flat_map(|bytes| Datagram::new(bytes).records()) {
            matcher.push_record(&record.unwrap()).unwrap();
        }
        let mut received = Vec::new();
        for message in packed.sections.iter().flat_map(|bytes| Section::parse(bytes).unwrap().messages()) {
            let message = message.unwrap();
            let payload = message.payload().or(matcher.push_entry(&message).map(|it| it.payload)).unwrap();
            received.push(payload.decode_growing(&mut inflater, &mut out, 1 << 20).unwrap().to_vec());
        }
        prop_assert!(received == alerts);
    }
}

#[test]
fn a_flood_of_tiny_records_pushes_out_only_other_records() {
    let entries = [1, 2].map(|id| {
        Message::builder(id, Transfer::Datagram("239.0.0.1:5000".parse().unwrap()), Encoding::PLAIN)
    });
    let bytes = Section::builder(0, 0).messages(&entries).encode_to_vec().unwrap();
    let entries = Vec::from_iter(Section::parse(&bytes).unwrap().messages().flatten());
    let mut matcher = Matcher::new(vec![0; 1 << 20]);
    matcher.push_entry(&entries[0]);
    for id in 2..2000 {
        assert_eq!(matcher.push_record(&Record { id, bytes: b"x" }), Ok(None));
    }
    assert!(matcher.push_record(&Record { id: 1, bytes: b"x" }).unwrap().is_some());
    assert_eq!(matcher.push_entry(&entries[1]), None);
}
