use alertwire::scte18::{
    Encode, Exception, Fields, Location, Priority, Section, SectionBuf, TextBuf,
};
use alertwire_benches::targets::OURS;
use criterion::Criterion;
use mpeg2ts_reader::mpegts_crc::sum32;

use crate::{group_of_bytes, time_each, total_len};

pub fn bench(criterion: &mut Criterion) {
    let sections =
        [weekly_test(), warning(2)].map(|section| section.encode_to_vec().expect("it is sound"));
    assert!(sections.iter().all(|bytes| read(bytes).is_some() && sum32(bytes) == 0));
    let group = &mut group_of_bytes(criterion, "scte18", total_len(&sections));
    time_each(group, OURS, &sections, |bytes| read(bytes));
    time_each(group, "crc", &sections, |bytes| sum32(bytes));
}

/// A warning with the text that an EAS encoder would make.
pub fn warning(event_id: u16) -> SectionBuf {
    let text = "FICTITIOUS SAMPLE: A civil authority has issued an Evacuation Immediate for the \
                following counties or areas: Example County; at 5:06 AM on March 4, 2031, \
                effective until 7:06 AM. Message from EXAMPLE.";
    let mut fields = Fields::new(event_id, Priority::HIGH);
    (fields.sequence_number, fields.time_remaining) = (event_id as u8 % 32, 60);
    let mut section = SectionBuf::new(fields, "CIV", "EVI", vec![Location::as_sent(0, 99, 1)]);
    section.nature_of_activation.push(TextBuf::new("eng", "Evacuation Immediate"));
    section.alert_text.push(TextBuf::new("eng", text));
    section
}

/// The shape of a weekly test from a real head-end: two places and thirty exceptions.
fn weekly_test() -> SectionBuf {
    let places = [1, 3].map(|county| Location::as_sent(0, 99, county));
    let mut section =
        SectionBuf::new(Fields::new(1, Priority::MAXIMUM), "EAS", "RWT", places.into());
    section.nature_of_activation.push(TextBuf::new("eng", "FICTITIOUS TEST ONLY"));
    section.exceptions.extend((1..=30).map(Exception::SourceId));
    section
}

fn read(bytes: &[u8]) -> Option<(Fields, usize)> {
    let section = Section::parse(bytes).ok()?;
    let mut sum = section.originator().len() + section.event_code().len();
    for texts in [section.nature_of_activation(), section.alert_text()] {
        for text in texts {
            let text = text.ok()?;
            sum += text.language().len();
            sum += text
                .segments()
                .map(|part| part.bytes.len() + usize::from(part.mode))
                .sum::<usize>();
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
