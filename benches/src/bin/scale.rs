//! Prints criterion's times and the peak memory, at the usual size and at ten times that. It exits 1
//! if a time grows much faster than its input.

use std::path::PathBuf;

use alertwire_benches::growth::{ROWS, Row, SIZES};
use alertwire_benches::results::{Comparison, show_time};

/// Ten times the input may take this many times as long. A square would take a hundred.
const MOST_GROWTH: f64 = 20.0;

fn main() -> Result<(), String> {
    let results = PathBuf::from(std::env::args().nth(1).ok_or("run it as benches/scale")?);
    println!("| Items | Usual | Time | At 10× | Growth | Peak KiB | At 10× |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let mut failures = 0;
    for Row { id, items, usual_count, prepare } in ROWS {
        let [few, many] = SIZES.map(|(_, multiple)| {
            let work = prepare(usual_count * multiple);
            allocation_counter::measure(|| _ = work()).bytes_max.div_ceil(1024)
        });
        let [usual, tenfold] = SIZES.map(|(name, _)| name);
        let times = Comparison::read(&results, id, usual, tenfold)?;
        let (short, long, growth) =
            (show_time(times.first), show_time(times.second), times.ratio());
        println!("| {items} | {usual_count} | {short} | {long} | {growth:.1} | {few} | {many} |");
        failures += usize::from(growth > MOST_GROWTH);
    }
    if failures == 0 { Ok(()) } else { Err(format!("times that grow too fast: {failures}")) }
}
