//! The monitor wakes only on a sound segment that calls.
#![no_main]

use alertwire::fic::{Action, Chunk, Monitor, Segment};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(chunk) = Chunk::parse(input) {
        chunk.check(alertwire_fuzz::show);
        alertwire_fuzz::show((chunk, chunk.tail(), chunk.later_extension()));
    }
    let mut monitor = Monitor::new();
    for unit in alertwire_fuzz::units(input).flat_map(|unit| unit.chunks(Segment::LEN)) {
        match *unit {
            [version] => alertwire_fuzz::show(monitor.fic_version(version)),
            [_, _] => monitor.dismiss(),
            _ if matches!(monitor.push(unit), Action::Wake(_)) => {
                assert_eq!(unit[0] & 0xDD, 0);
                alertwire_fuzz::show(monitor.chunk().unwrap());
            }
            _ => {}
        }
    }
});
