//! Prints the speed table, and exits 1 if a ratio is under its floor.

use std::process::ExitCode;

use alertwire_benches::pairs::{self, Pair};
use alertwire_benches::{inputs, timing};

fn main() -> ExitCode {
    let filter = std::env::args().nth(1).unwrap_or_default();
    if inputs::corpus().is_none() {
        eprintln!("No corpus (set ALERTWIRE_CORPUS): the CAP rows use the project's own sample.");
    }
    println!("| Work | Against | Ours | Peer | Peer ÷ ours | Floor | Goal | Result |");
    println!("|---|---|--:|--:|--:|--:|--:|---|");
    let (mut rows, mut failures) = (0, 0);
    for pair in pairs::all().into_iter().filter(|pair| pair.work.contains(&filter)) {
        let Pair { work, against, floor, goal, ours, peer } = pair;
        let [ours, peer] = timing::medians([ours, peer]);
        let ratio = peer / ours;
        let result = match (ratio >= floor, ratio >= goal) {
            (true, true) => "goal met",
            (true, false) => "floor met, goal missed",
            (false, _) => "UNDER THE FLOOR",
        };
        let (ours, peer) = (timing::show(ours), timing::show(peer));
        println!(
            "| {work} | {against} | {ours} | {peer} | {ratio:.2} | {floor} | {goal} | {result} |"
        );
        (rows, failures) = (rows + 1, failures + usize::from(ratio < floor));
    }
    if rows == 0 {
        eprintln!("No row matches {filter:?}.");
    }
    if rows > 0 && failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
