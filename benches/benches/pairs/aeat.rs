use std::hint::black_box;

use alertwire::aeat::lls::Datagram;
use alertwire::aeat::{Aeat, Inflater};
use alertwire_benches::inputs::{lls_datagram, table};
use alertwire_benches::targets::OURS;
use criterion::Criterion;
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress};

use crate::{group_of_bytes, time_each, total_len};

/// Tables of one to three messages. Both sides reuse their inflater and their buffer.
pub fn bench(criterion: &mut Criterion) {
    let counts = [1, 1, 2, 3];
    let datagrams = counts.map(|count| lls_datagram(0, 0, &table(0..count)));
    let (mut inflater, mut decompressor) = (Inflater::new(), DecompressorOxide::new());
    let mut buffer = vec![0; 64 << 10];
    for (datagram, count) in datagrams.iter().zip(counts) {
        assert_eq!(ours(datagram, &mut inflater, &mut buffer), Some(count));
        assert_eq!(peer(datagram, &mut decompressor, &mut buffer), Some(count));
    }
    let group = &mut group_of_bytes(criterion, "lls", total_len(&datagrams));
    time_each(group, OURS, &datagrams, |bytes| ours(bytes, &mut inflater, &mut buffer));
    time_each(group, "roxmltree", &datagrams, |bytes| peer(bytes, &mut decompressor, &mut buffer));
}

fn ours(datagram: &[u8], inflater: &mut Inflater, buffer: &mut [u8]) -> Option<usize> {
    let table = Datagram::parse(datagram).ok()?.tables().next()?.ok()?;
    let read = Aeat::parse(table.inflate(inflater, buffer).ok()?).ok()?;
    Some(black_box(&read).value.messages.len())
}

/// It is spared the gzip header and the CRC, which ours checks.
fn peer(datagram: &[u8], state: &mut DecompressorOxide, buffer: &mut [u8]) -> Option<usize> {
    state.init();
    let flags = TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
    let (TINFLStatus::Done, _, len) = decompress(state, datagram.get(14..)?, buffer, 0, flags)
    else {
        return None;
    };
    let tree = roxmltree::Document::parse(str::from_utf8(&buffer[..len]).ok()?).ok()?;
    Some(black_box(&tree).root_element().children().filter(|node| node.is_element()).count())
}
