//! A stream gives the same alerts however it is cut, and a tracker takes them.
#![no_main]

use alertwire::cap::{Item, Limits, Stream, Timestamp, Tracker};

fn alerts(input: &[u8], piece_len: usize, limits: &Limits) -> Vec<std::ops::Range<u64>> {
    let (mut stream, mut tracker, mut ranges) =
        (Stream::with_limits(limits), Tracker::default(), Vec::new());
    for piece in input.chunks(piece_len).map(Some).chain([None]) {
        match piece {
            Some(piece) => stream.push(piece),
            None => stream.finish(),
        }
        while let Some(item) = stream.next_item() {
            if let Item::Alert(document) = item {
                let range = document.range();
                assert_eq!(document.bytes(), &input[range.start as usize..range.end as usize]);
                document.standalone();
                tracker.receive(document.alert(), Timestamp::UNIX_EPOCH);
                ranges.push(range);
            }
        }
    }
    ranges
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (piece_len, mut limits) = (input.len() % 7 + 1, Limits::DEFAULT);
    assert_eq!(alerts(input, piece_len, &limits), alerts(input, usize::MAX, &limits));
    (limits.document_bytes, limits.depth, limits.attributes) = (100, 3, 2);
    alerts(input, piece_len, &limits);
});
