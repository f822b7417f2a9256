//! Prints the speed table from criterion's results, and exits 1 if a ratio is under its floor.

use std::path::PathBuf;

use alertwire_benches::inputs;
use alertwire_benches::results::{Comparison, show_number, show_time};
use alertwire_benches::targets::{OURS, Target, WORKS};

fn main() -> Result<(), String> {
    let mut arguments = std::env::args().skip(1);
    let results = PathBuf::from(arguments.next().ok_or("run it as benches/compare")?);
    let prefix = arguments.next().unwrap_or_default();
    let works: Vec<_> = WORKS.iter().filter(|work| work.id.starts_with(&prefix)).collect();
    if works.is_empty() {
        let names: Vec<_> = WORKS.iter().map(|work| work.id).collect();
        return Err(format!("no benchmark starts with {prefix}; there are {}", names.join(", ")));
    }
    if inputs::corpus().is_none() {
        eprintln!("No corpus (set ALERTWIRE_CORPUS): the CAP rows use the project's own sample.");
    }
    println!(
        "| Work | Against | Ours | Peer | Peer ÷ ours | In the rounds | Floor | Goal | Result |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|---|");
    let mut failures = 0;
    for work in works {
        for peer in work.peers {
            let comparison = Comparison::read(&results, work.id, OURS, peer.id)?;
            let (ratio, (least, greatest)) = (comparison.ratio(), comparison.range());
            println!(
                "| {} | {} | {} | {} | {} | {} to {} | {} |",
                work.title,
                peer.title,
                show_time(comparison.first),
                show_time(comparison.second),
                show_number(ratio),
                show_number(least),
                show_number(greatest),
                peer.target.map_or_else(|| "| |".to_owned(), |target| verdict(target, ratio)),
            );
            failures += usize::from(peer.target.is_some_and(|target| ratio < target.floor));
        }
    }
    if failures == 0 { Ok(()) } else { Err(format!("ratios under their floors: {failures}")) }
}

/// The last three columns.
fn verdict(Target { floor, goal }: Target, ratio: f64) -> String {
    let result = match (ratio >= floor, ratio >= goal) {
        (true, true) => "goal met",
        (true, false) => "floor met",
        (false, _) => "UNDER THE FLOOR",
    };
    format!("{floor} | {} | {result}", (goal * 100.0).round() / 100.0)
}
