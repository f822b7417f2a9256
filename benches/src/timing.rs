//! Times two sides in turns, so that a change in the machine's speed falls on both.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 101;
const BATCH: Duration = Duration::from_millis(4);

/// Runs one side so many times, and gives the time taken.
pub type Side = Box<dyn FnMut(u64) -> Duration>;

/// A side that does `work`. The loop is compiled with it, so a call costs no indirection.
pub fn side<T>(mut work: impl FnMut() -> T + 'static) -> Side {
    Box::new(move |count| {
        let start = Instant::now();
        for _ in 0..count {
            black_box(work());
        }
        start.elapsed()
    })
}

/// A side whose `work` needs a fresh value each time. Making and dropping that is not timed.
pub fn side_with_setup<S, T>(
    setup: impl Fn() -> S + 'static,
    mut work: impl FnMut(&mut S) -> T + 'static,
) -> Side {
    Box::new(move |count| {
        let mut once = |_| {
            let (mut value, start) = (setup(), Instant::now());
            black_box(work(&mut value));
            start.elapsed()
        };
        (0..count).map(&mut once).sum()
    })
}

/// The median nanoseconds that one run of each side takes.
pub fn medians(mut sides: [Side; 2]) -> [f64; 2] {
    let counts = sides.each_mut().map(batch_size);
    let mut samples = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for ((side, count), samples) in sides.iter_mut().zip(counts).zip(&mut samples) {
            samples.push(side(count).as_secs_f64() * 1e9 / count as f64);
        }
    }
    samples.map(|mut samples| {
        samples.sort_by(f64::total_cmp);
        samples[ROUNDS / 2]
    })
}

fn batch_size(side: &mut Side) -> u64 {
    let mut count = 1;
    while side(count) < BATCH {
        count *= 2;
    }
    count
}

/// A time in the unit that suits it.
pub fn show(nanoseconds: f64) -> String {
    match nanoseconds {
        ..1e2 => format!("{nanoseconds:.1} ns"),
        ..1e4 => format!("{nanoseconds:.0} ns"),
        ..1e7 => format!("{:.1} µs", nanoseconds / 1e3),
        _ => format!("{:.1} ms", nanoseconds / 1e6),
    }
}
