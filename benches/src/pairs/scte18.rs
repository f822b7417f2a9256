use std::hint::black_box;

use alertwire_scte18::{
    Encode, Exception, Fields, Location, Priority, Section, SectionBuf, TextBuf,
};
use mpeg2ts_reader::mpegts_crc::sum32;

use super::Pair;
use crate::timing::side;

pub fn pairs() -> Vec<Pair> {
    let bytes = weekly_test();
    assert_eq!((bytes.len(), sum32(&bytes)), (230, 0));
    assert!(read(&bytes).is_some());
    let copy = bytes.clone();
    vec![Pair {
        work: "SCTE 18 section, CRC included".into(),
        against: "`mpeg2ts-reader`'s CRC alone",
        floor: 3.0,
        goal: 6.0,
        ours: side(move || read(black_box(&bytes))),
        peer: side(move || sum32(black_box(&copy))),
    }]
}

/// The shape of a weekly test from a real head-end: two places and thirty exceptions.
fn weekly_test() -> Vec<u8> {
    let places = [1, 3].map(|county| Location::as_sent(0, 99, county));
    let mut section =
        SectionBuf::new(Fields::new(1, Priority::MAXIMUM), "EAS", "RWT", places.into());
    section.nature_of_activation.push(TextBuf::new("eng", "FICTITIOUS TEST ONLY"));
    section.exceptions.extend((1..=30).map(Exception::SourceId));
    section.encode_to_vec().expect("the section is sound")
}

fn read(bytes: &[u8]) -> Option<(Fields, usize)> {
    let section = Section::parse(bytes).ok()?;
    let mut sum = section.originator().len() + section.event_code().len();
    for texts in [section.nature_of_activation(), section.alert_text()] {
        for text in texts {
            let text = text.ok()?;
            sum += text.language().len();
            sum += text.segments().map(|it| it.bytes.len() + usize::from(it.mode)).sum::<usize>();
        }
    }
    for place in section.locations() {
        sum += usize::from(place.state()) + usize::from(place.part()) + usize::from(place.county());
    }
    for exception in section.exceptions() {
        sum += usize::from(match exception {
            Exception::Channel(channel) => channel.major + channel.minor,
            Exception::SourceId(id) => id,
        });
    }
    for descriptor in section.descriptors() {
        sum += descriptor.ok()?.body().len();
    }
    Some((section.fields(), sum))
}
