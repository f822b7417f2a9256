//! A table that is heard again, against its first hearing. Every store of the receiver is full once
//! that table is in.

use std::hint::black_box;
use std::ops::Range;

use alertwire::Timestamp;
use alertwire::cmas::{Class, Message, Serial, gsm};
use alertwire::eat_mh::Packer;
use alertwire::receiver::{Event, Input, Receiver};
use alertwire::scte18::{Band, Encode};
use alertwire_benches::inputs::{lls_datagram, now, numbered_alert, table};
use alertwire_benches::targets::OURS;
use criterion::{BatchSize, Criterion};

use crate::{group_of_bytes, time, total_len};

/// How many CAP alerts the receiver holds, and how many ATSC 3.0 messages.
const CAPACITY: usize = 64;

/// One carrier's table.
struct Table {
    id: &'static str,
    /// The units of a table with these alerts, in this ensemble or group.
    units: fn(u8, Range<usize>) -> Vec<Vec<u8>>,
    input: fn(&[u8]) -> Input<'_>,
}

const TABLES: [Table; 2] = [
    Table { id: "eat-mh", units: sections, input: |bytes| Input::EatSections(bytes) },
    Table {
        id: "aeat",
        units: |group, numbers| vec![lls_datagram(group, 0, &table(numbers))],
        input: |bytes| Input::Lls(bytes),
    },
];

pub fn bench(criterion: &mut Criterion) {
    let now = now();
    for table in &TABLES {
        for count in [1, CAPACITY] {
            let (before, units) = (lacking(table, count, now), (table.units)(1, 0..count));
            let hear_table = |receiver: &mut Receiver| -> usize {
                units.iter().map(|unit| hear(receiver, (table.input)(black_box(unit)), now)).sum()
            };
            let mut full = before.clone();
            assert_eq!([hear_table(&mut full), hear_table(&mut full)], [count, 0]);
            assert!(full.live().len() > 2 * CAPACITY + 32, "{}", full.live().len());

            let id = format!("repeat-{}-{count}", table.id);
            let group = &mut group_of_bytes(criterion, &id, total_len(&units));
            time(group, OURS, || hear_table(&mut full));
            group.bench_function("first", |bencher| {
                bencher.iter_batched_ref(|| before.clone(), hear_table, BatchSize::PerIteration);
            });
        }
    }
}

/// A receiver that is full but for `count` alerts of `timed`.
fn lacking(timed: &Table, count: usize, now: Timestamp) -> Receiver {
    let mut receiver = Receiver::default();
    let mut hear = |input: Input<'_>| hear(&mut receiver, input, now);
    for table in &TABLES {
        let numbers = if table.id == timed.id { count..CAPACITY } else { 0..CAPACITY };
        // An AEAT cannot be empty.
        if !numbers.is_empty() || table.id == "eat-mh" {
            let units = (table.units)(0, numbers.clone());
            assert_eq!(
                units.iter().map(|unit| hear((table.input)(unit))).sum::<usize>(),
                numbers.len()
            );
        }
    }
    // More than the other carriers have room for.
    for number in 0..CAPACITY as u16 {
        let text = format!("Fictitious sample {number}");
        let message = Message::builder(Class::Amber.id(), Serial(0x4000 | number << 4), &text);
        let message = message.build(|_| {}).expect("it fits");
        gsm::pages(&message.as_message()).for_each(|page| _ = hear(Input::GsmPage(&page)));
        hear(Input::Same(format!("ZCZC-CIV-FRW-099{number:03}+0100-0631305-EXAMPLE -").as_bytes()));
        let section = crate::scte18::warning(number).encode_to_vec().expect("it is sound");
        hear(Input::Scte18(Band::InBand, &section));
    }
    receiver
}

fn sections(ensemble: u8, numbers: Range<usize>) -> Vec<Vec<u8>> {
    let mut packer = Packer::new(ensemble);
    // An id is made from the time, and must differ from those of the other ensemble.
    let sent = Timestamp::from_second(ensemble.into()).expect("it is a time");
    for number in numbers {
        packer.add(numbered_alert(number).as_bytes(), 0, sent).expect("it fits");
    }
    packer.pack().expect("it fits").sections
}

/// Gives the number of warnings presented.
fn hear(receiver: &mut Receiver, input: Input<'_>, now: Timestamp) -> usize {
    receiver.feed(input, now);
    let events = std::iter::from_fn(|| receiver.poll(now));
    events.filter(|event| matches!(event, Event::Present { .. })).count()
}
