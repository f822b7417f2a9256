use std::hint::black_box;

use alertwire_aeat::lls::{self, Datagram};
use alertwire_aeat::{Aeat, Inflater};

use super::Pair;
use crate::inputs::AEAT;
use crate::timing::side;

pub fn pairs() -> Vec<Pair> {
    let datagram = [&[4, 0, 0, 0], &lls::compress(AEAT.as_bytes())[..]].concat();
    let (mut inflater, mut buffer, copy) = (Inflater::new(), Vec::new(), datagram.clone());
    assert_eq!((ours(&datagram, &mut inflater, &mut buffer), peer(&datagram)), (Some(1), Some(1)));
    vec![Pair {
        work: "LLS datagram to typed AEAT".to_owned(),
        against: "`miniz_oxide` plus `roxmltree`",
        floor: 1.0,
        goal: 1.3,
        ours: side(move || ours(black_box(&datagram), &mut inflater, &mut buffer)),
        peer: side(move || peer(black_box(&copy))),
    }]
}

fn ours(datagram: &[u8], inflater: &mut Inflater, buffer: &mut Vec<u8>) -> Option<usize> {
    let table = Datagram::parse(datagram).ok()?.tables().next()?.ok()?;
    let read = Aeat::parse(table.inflate_growing(inflater, buffer, 1 << 20).ok()?).ok()?;
    Some(black_box(&read).value.messages.len())
}

/// It is spared the gzip header and the CRC, which ours checks.
fn peer(datagram: &[u8]) -> Option<usize> {
    let xml = miniz_oxide::inflate::decompress_to_vec(datagram.get(14..)?).ok()?;
    let tree = roxmltree::Document::parse(str::from_utf8(&xml).ok()?).ok()?;
    Some(black_box(&tree).root_element().children().filter(|it| it.is_element()).count())
}
