//! Each kind of work at its usual size and at ten times that.

use alertwire_benches::growth::{ROWS, SIZES};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

fn sizes(criterion: &mut Criterion) {
    for row in ROWS {
        let mut group = criterion.benchmark_group(row.id);
        for (name, multiple) in SIZES {
            let count = row.usual_count * multiple;
            let work = (row.prepare)(count);
            assert_eq!(work(), count);
            group.throughput(Throughput::Elements(count as u64));
            group.bench_function(name, |bencher| bencher.iter(&*work));
        }
    }
}

criterion_group!(benches, sizes);
criterion_main!(benches);
