//! Segments, chunks and the monitor, against tables 5.1 and 5.3 worked out bit by bit.

use alertwire_fic::*;
use alertwire_testkit::unhex;
use proptest::prelude::*;

const SERVICES: [Service; 1] = [Service::new(0x4601)];
const ENSEMBLE: EnsembleBuilder<'static> =
    Ensemble::builder(0x81, true).versions(1, 2).carries_slt(true).services(&SERVICES);
const ENSEMBLE_BYTES: &str = "81 E1 A2 01 4601 E4";

/// The segments of a chunk with `count` ensembles; five or more take two segments.
fn segments(count: usize, wake_up: bool, version: Option<u8>) -> Vec<[u8; 37]> {
    let ensembles = vec![ENSEMBLE; count];
    Segments::new(&Chunk::builder(0x1234).wake_up_version(version).ensembles(&ensembles), wake_up)
        .unwrap()
        .collect()
}

/// The versions of the wake-ups that a change of `fic_version` and these segments bring.
fn wakes(monitor: &mut Monitor, fic_version: u8, segments: &[[u8; 37]]) -> Vec<Option<u8>> {
    assert_eq!(monitor.fic_version(fic_version), Action::Gather);
    let version = |segment: &[u8; 37]| match monitor.push(segment) {
        Action::Wake(wake_up) => Some(wake_up.version),
        _ => None,
    };
    segments.iter().filter_map(version).collect()
}

#[test]
fn the_segment_header_has_wake_up_active_low() {
    let header = SegmentHeader {
        segment_type: SegmentType::CHUNK,
        wake_up: true,
        major_version: 2,
        is_current: true,
        has_error: false,
        segment_num: 3,
        last_segment_num: 12,
    };
    assert_eq!(SegmentHeader::from_bytes([0b0010_1010, 0x3C]), header);
    assert_eq!(header.encode(&mut [0; 2]).unwrap(), [0b0010_1010, 0x3C]);
    let quiet = SegmentHeader {
        segment_type: SegmentType::NULL,
        wake_up: false,
        has_error: true,
        ..header
    };
    assert_eq!(quiet.encode(&mut [0; 2]).unwrap(), [0b1111_1011, 0x3C]);
}

#[test]
fn each_minor_version_is_read_and_written() {
    let base = Chunk::builder(0x1234).ensembles(&[ENSEMBLE]);
    for (builder, header, minor, sfcmm, version, later) in [
        (base, "00 03 1234 01", 0, None, None, ""),
        (base.sfcmm(2, &[]).current(false), "09 02 1234 02 01", 1, Some(2), None, ""),
        (base.wake_up_version(Some(200)), "13 03 1234 00 42 C8 01", 2, Some(0), Some(200), ""),
        (
            base.wake_up_version(Some(1)).later_version(5, &[7, 8]),
            "2D 03 1234 00 42 01 0708 01",
            5,
            Some(0),
            Some(1),
            "0708",
        ),
    ] {
        let bytes = unhex(&format!("{header} {ENSEMBLE_BYTES}"));
        assert_eq!(builder.encode(&mut [0; 99]).unwrap(), bytes);
        let chunk = Chunk::parse(&bytes).unwrap();
        chunk.check(|finding| panic!("{finding}"));
        assert_eq!((chunk.minor_version(), chunk.transport_stream_id()), (minor, 0x1234));
        assert_eq!((chunk.sfcmm_ensemble_count(), chunk.wake_up_version()), (sfcmm, version));
        assert_eq!(chunk.later_extension(), unhex(later));
        let ensemble = chunk.ensembles().next().unwrap().unwrap();
        assert_eq!(
            (ensemble.ensemble_id(), ensemble.protocol_version(), ensemble.signaling_version()),
            (0x81, 1, 2)
        );
        assert!(ensemble.carries_slt() && !ensemble.carries_gat() && ensemble.eat_indicator_bit());
        assert!(ensemble.services().eq(SERVICES));
    }
}

#[test]
fn the_extension_length_decides_where_fields_are() {
    // Minor version 2 with one byte of extension; each loop has one byte more than it knows.
    let bytes = unhex("11 27 1234 00 01  81 E1 A2 55 02 4601 E4 55 4602 E4 55  AB");
    let chunk = Chunk::parse(&bytes).unwrap();
    assert_eq!(
        (chunk.wake_up_version(), chunk.ensemble_count(), chunk.tail()),
        (None, 1, &[0xAB][..])
    );
    let services = chunk.ensembles().flatten().flat_map(|it| it.services());
    assert_eq!(services.map(|it| it.service_id).collect::<Vec<_>>(), [0x4601, 0x4602]);
    let mut codes = Vec::new();
    chunk.check(|finding| codes.push(finding.code()));
    assert_eq!(codes, ["fic.extension-length"]);
}

#[test]
fn a_loop_that_overruns_gives_the_ensembles_before_it() {
    let bytes = unhex(&format!("00 03 1234 02 {ENSEMBLE_BYTES} 82 E0 00 09 46"));
    let read: Vec<_> = Chunk::parse(&bytes)
        .unwrap()
        .ensembles()
        .map(|it| it.map(|it| it.ensemble_id()).map_err(|it| it.to_string()))
        .collect();
    assert_eq!(read, [Ok(0x81), Err("num_MH_services at byte 15: needs 27 bytes, found 1".into())]);
}

#[test]
fn a_chunk_takes_at_most_sixteen_segments() {
    assert_eq!(segments(79, false, None).len(), 16);
    assert_eq!(
        Segments::new(&Chunk::builder(0).ensembles(&[ENSEMBLE; 80]), false).unwrap_err().field(),
        "FIC_chunk"
    );
}

#[test]
fn the_monitor_sleeps_until_fic_version_changes() {
    let mut monitor = Monitor::new();
    assert_eq!(wakes(&mut monitor, 31, &segments(5, false, None)), []);
    assert_eq!(monitor.fic_version(31), Action::Sleep);
    let call = segments(5, true, Some(9));
    assert_eq!(wakes(&mut monitor, 0, &call[..1]), []);
    assert_eq!(wakes(&mut monitor, 0, &[call[1], call[0], call[1]]), [Some(9)]);
}

#[test]
fn a_dismissed_version_stays_dismissed_until_another_comes() {
    let mut monitor = Monitor::new();
    assert_eq!(wakes(&mut monitor, 1, &segments(1, true, Some(255))), [Some(255)]);
    monitor.dismiss();
    assert_eq!(wakes(&mut monitor, 2, &segments(2, true, Some(255))), []);
    let mut restarted = Monitor::new();
    restarted.set_dismissed(monitor.dismissed());
    assert_eq!(wakes(&mut restarted, 2, &segments(2, true, Some(255))), []);
    assert_eq!(wakes(&mut monitor, 3, &segments(2, true, Some(0))), [Some(0)]);
    assert_eq!(wakes(&mut monitor, 4, &segments(2, true, Some(255))), [Some(255)]);
}

#[test]
fn a_dismissal_ends_when_the_station_moves_on_quietly() {
    let mut monitor = Monitor::new();
    wakes(&mut monitor, 1, &segments(1, true, Some(7)));
    monitor.dismiss();
    wakes(&mut monitor, 2, &segments(1, false, Some(8)));
    assert_eq!(wakes(&mut monitor, 3, &segments(1, true, Some(7))), [Some(7)]);
}

#[test]
fn the_next_frames_call_does_not_bring_back_the_current_one() {
    let next = Segments::new(
        &Chunk::builder(0x1234).wake_up_version(Some(8)).current(false).ensembles(&[ENSEMBLE]),
        true,
    );
    let (mut monitor, old) = (Monitor::new(), segments(1, true, Some(7))[0]);
    wakes(&mut monitor, 1, &[old]);
    monitor.dismiss();
    assert_eq!(wakes(&mut monitor, 2, &[next.unwrap().next().unwrap(), old]), [Some(8)]);
    monitor.dismiss();
    assert_eq!(wakes(&mut monitor, 3, &segments(1, true, Some(8))), []);
}

#[test]
fn a_call_without_a_version_wakes_again_when_the_fic_changes() {
    let (mut monitor, call) = (Monitor::new(), segments(1, true, None));
    assert_eq!(wakes(&mut monitor, 1, &call), [None]);
    monitor.dismiss();
    assert_eq!((monitor.fic_version(1), monitor.push(&call[0])), (Action::Sleep, Action::Sleep));
    assert_eq!(wakes(&mut monitor, 2, &call), [None]);
}

#[test]
fn zeroed_null_and_damaged_segments_never_wake() {
    let good = segments(1, true, Some(1))[0];
    let with = |change: &dyn Fn(&mut [u8; 37])| {
        let mut segment = good;
        change(&mut segment);
        segment
    };
    let bad = [
        [0; 37],
        [0xFF; 37],
        with(&|it| it[0] |= 0xC0),
        with(&|it| it[0] |= 0x40),
        with(&|it| it[0] |= 0x01),
        with(&|it| it[0] |= 0x04),
        with(&|it| it[1] = 0x10),
        with(&|it| it[..2].fill(0)),
        with(&|it| it[2..].fill(0)),
        with(&|it| it[2..].fill(0xFF)),
        with(&|it| it[6..].fill(0)),
        with(&|it| it[9] = 200),
    ];
    let mut monitor = Monitor::new();
    assert_eq!(wakes(&mut monitor, 1, &bad), []);
    assert!(!matches!(monitor.push(&good[..36]), Action::Wake(_)));
    assert!(matches!(monitor.push(&good), Action::Wake(_)));
}

#[test]
fn one_flipped_bit_in_a_longer_quiet_chunk_does_not_wake() {
    let mut quiet = segments(5, false, Some(1));
    quiet[1][0] &= !0x10;
    assert_eq!(wakes(&mut Monitor::new(), 1, &quiet), []);
}

#[test]
fn current_and_next_chunks_interleave_and_a_late_change_is_seen() {
    let ensembles = [ENSEMBLE; 5];
    let next: Vec<_> =
        Segments::new(&Chunk::builder(2).current(false).ensembles(&ensembles), false)
            .unwrap()
            .collect();
    let current = segments(5, false, None);
    let mut changed = current[1];
    changed[2] ^= 1;
    let mut assembler = Assembler::new();
    let mut complete = |bytes: &[u8; 37]| {
        Some(
            assembler
                .push(&Segment::parse(bytes).unwrap())
                .unwrap()
                .complete()?
                .chunk
                .transport_stream_id(),
        )
    };
    let order =
        [current[0], next[1], next[0], current[1], current[0], current[1], current[0], changed];
    assert_eq!(order.iter().filter_map(&mut complete).collect::<Vec<_>>(), [2, 0x1234, 0x1234]);
}

#[test]
fn nothing_is_allocated() {
    let mut ensembles = 0;
    let allocations = allocation_counter::measure(|| {
        let mut monitor = Monitor::new();
        for segment in Segments::new(&Chunk::builder(1).ensembles(&[ENSEMBLE; 9]), true).unwrap() {
            if let Action::Wake(_) = monitor.push(&segment) {
                ensembles = monitor.chunk().unwrap().ensembles().flatten().count();
            }
        }
    });
    assert_eq!((ensembles, allocations.count_total), (9, 0));
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn any_order_with_repeats_and_zeroed_segments_wakes_once(order in Just(vec![0usize, 1, 2, 0, 2, 3, 3]).prop_shuffle()) {
        let mut call = segments(12, true, Some(4));
        call.push([0; 37]);
        let arrived: Vec<_> = order.iter().map(|&index| call[index]).collect();
        prop_assert_eq!(wakes(&mut Monitor::new(), 0, &arrived), [Some(4)]);
    }

    #[test]
    fn no_segment_wakes_without_the_wake_up_bit(mut random in any::<[[u8; 37]; 8]>()) {
        random.iter_mut().for_each(|segment| (segment[0], segment[1]) = (segment[0] & 0x22 | 0x10, segment[1] & 0x11));
        prop_assert_eq!(wakes(&mut Monitor::new(), 0, &random), []);
    }
}
