//! The transmitter: it stops only what it started, runs out of events, and its state comes back.
#![no_main]

use std::collections::BTreeSet;

use alertwire::transmitter::Output::*;
use alertwire::transmitter::{Event, Settings, Transmitter};
use alertwire::{SignedDuration, Timestamp};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let settings = Settings::new([
        EatMh, Fic, Lls, Watermark, CbsGsm, Sib12, Cdma, Etws, Same, EasPlus, Scte18,
    ]);
    let (mut transmitter, mut started) = (Transmitter::new(settings.clone()), BTreeSet::new());
    let mut now: Timestamp = "2031-03-04T13:07:00Z".parse().unwrap();
    for unit in alertwire_fuzz::units(input).take(6) {
        if transmitter.feed(unit, now).is_err() {
            now += SignedDuration::from_mins(45);
        }
        while let Some(event) = transmitter.poll(now) {
            match event {
                Event::Start { broadcast, .. } => assert!(started.insert(broadcast.id)),
                Event::Repeat { broadcast, .. } => assert!(started.contains(&broadcast.id)),
                Event::Stop { broadcast, .. } => assert!(started.remove(&broadcast.id)),
                _ => {}
            }
        }
        assert!(transmitter.next_deadline().is_none_or(|deadline| deadline > now));
    }
    let mut restored = Transmitter::restore(&transmitter.save().unwrap(), settings).unwrap();
    assert_eq!(restored.poll(now), None);
    assert!(restored.on_air().eq(transmitter.on_air()));
});
