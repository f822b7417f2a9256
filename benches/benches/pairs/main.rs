//! The same work, done by alertwire and by its peers. Before a pair is timed, its sides are checked
//! to agree. Where a group has two peers, alertwire runs between them, and so next to each.

mod aeat;
mod c_call;
mod cap;
mod cmas;
mod fic;
mod polygon;
mod receiver;
mod same;
mod scan;
mod scte18;
mod section;
mod transmitter;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput, criterion_group, criterion_main};

type Group<'a> = BenchmarkGroup<'a, WallTime>;

/// A group in which each run reads or writes `len` bytes.
fn group_of_bytes<'a>(criterion: &'a mut Criterion, id: &str, len: usize) -> Group<'a> {
    let mut group = criterion.benchmark_group(id);
    group.throughput(Throughput::Bytes(len as u64));
    group
}

fn total_len(inputs: &[impl AsRef<[u8]>]) -> usize {
    inputs.iter().map(|input| input.as_ref().len()).sum()
}

fn time<T>(group: &mut Group<'_>, side: &str, mut work: impl FnMut() -> T) {
    group.bench_function(side, |bencher| bencher.iter(&mut work));
}

/// Times `work` on each of `inputs` in turn.
fn time_each<'i, I, T>(
    group: &mut Group<'_>,
    side: &str,
    inputs: &'i [I],
    mut work: impl FnMut(&'i I) -> T,
) {
    time(group, side, || {
        for input in inputs {
            std::hint::black_box(&work(std::hint::black_box(input)));
        }
    });
}

criterion_group!(
    benches,
    section::bench,
    fic::bench,
    receiver::bench,
    cap::bench,
    transmitter::bench,
    aeat::bench,
    cmas::bench,
    same::bench,
    scte18::bench,
    polygon::bench,
    scan::bench,
    c_call::bench,
);
criterion_main!(benches);
