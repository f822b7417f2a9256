//! The common receiver: its events agree with its live list, time moves it on, and its state
//! comes back whole.
#![no_main]

use std::collections::BTreeSet;

use alertwire::cmas::sib::Kind;
use alertwire::receiver::{Event, Input, Receiver};
use alertwire::scte18::Band;
use alertwire::warning::Carrier;
use alertwire::{SignedDuration, Timestamp};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut receiver, mut shown) = (Receiver::default(), BTreeSet::new());
    let mut now: Timestamp = "2031-03-04T13:07:00Z".parse().unwrap();
    for unit in alertwire_fuzz::units(input).take(12) {
        // Each unit goes to every carrier, so that the samples serve as seeds.
        for input in [
            Input::Cap(unit),
            Input::FicSegment(unit),
            Input::EatSections(unit),
            Input::EatDatagram(unit),
            Input::Lls(unit),
            Input::Aeat(unit),
            Input::Watermark(unit),
            Input::GsmPage(unit),
            Input::Umts(unit),
            Input::Sib(Kind::Sib12, unit),
            Input::Sib(Kind::Sib8, unit),
            Input::EtwsPrimary(unit),
            Input::Cdma(None, unit),
            Input::Same(unit),
            Input::SameBurst(unit),
            Input::EasPlus(unit),
            Input::Scte18(Band::OutOfBand, unit),
        ] {
            receiver.feed(input, now);
        }
        if unit.is_empty() {
            receiver.feed(Input::NewSignal(Carrier::MobileDtv), now);
            now += SignedDuration::from_mins(45);
        }
        while let Some(event) = receiver.poll(now) {
            match event {
                Event::Present { id, .. } => assert!(shown.insert(id)),
                Event::Update { id, .. } => assert!(shown.contains(&id)),
                Event::Withdraw { id, .. } => assert!(shown.remove(&id)),
                _ => {}
            }
        }
        assert_eq!(shown, receiver.live().map(|live| live.id()).collect());
        assert!(receiver.next_deadline().is_none_or(|deadline| deadline > now));
    }
    if !shown.is_empty() {
        assert!(Receiver::restore(&receiver.save().unwrap()).unwrap().live().eq(receiver.live()));
    }
});
