use std::hint::black_box;

use alertwire::Timestamp;
use alertwire::aeat::lls;
use alertwire::eat_mh::Packer;
use alertwire::receiver::{Input, Receiver};

use super::Pair;
use crate::inputs::{AEAT, FLOOD};
use crate::timing::{side, side_with_setup};

pub fn pairs() -> Vec<Pair> {
    let mut packer = Packer::new(0);
    packer.add(FLOOD.as_bytes(), 0, Timestamp::UNIX_EPOCH).expect("it fits");
    let section = packer.pack().expect("it fits").sections.remove(0);
    let datagram = [&[4, 0, 0, 0], &lls::compress(AEAT.as_bytes())[..]].concat();
    vec![
        pair("EAT-MH", Input::EatSections(section.leak())),
        pair("AEAT", Input::Lls(datagram.leak())),
    ]
}

fn pair(table: &str, input: Input<'static>) -> Pair {
    let mut warm = ready();
    assert_eq!([hear(&mut warm, input), hear(&mut warm, input)], [1, 0]);
    Pair {
        work: format!("A repeated {table} at the receiver"),
        against: "Its first reception",
        floor: 50.0,
        goal: 200.0,
        ours: side(move || hear(&mut warm, black_box(input))),
        peer: side_with_setup(ready, move |fresh| hear(fresh, black_box(input))),
    }
}

/// A receiver that has its buffers, so that the first reception is not charged for them.
fn ready() -> Receiver {
    let mut receiver = Receiver::default();
    hear(
        &mut receiver,
        Input::EatSections(&[0xEA, 0x70, 0x06, 0x00, 0x00, 0xFF, 0x00, 0x00, 0x00]),
    );
    receiver
}

fn hear(receiver: &mut Receiver, input: Input<'_>) -> usize {
    receiver.feed(input, Timestamp::UNIX_EPOCH);
    std::iter::from_fn(|| receiver.poll(Timestamp::UNIX_EPOCH)).count()
}
