//! Random histories of CAP messages go from a `Transmitter` to `Receiver`s on every carrier. A plain
//! model says what each person ought to see, and a difference is a fault unless a finding named it.
//!
//! `ALERTWIRE_SEEDS=FIRST..END` chooses the histories.

mod cap;
mod generate;
mod history;
mod judge;
mod listener;
mod model;
mod run;
mod screen;
mod station;

use std::ops::Range;

use alertwire::transmitter::Output::{self, *};

use self::run::Tally;

fn seeds() -> Range<u64> {
    let given = std::env::var("ALERTWIRE_SEEDS").unwrap_or("0..200".into());
    let (first, end) = given.split_once("..").expect("FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Each history takes the next of a carrier's forms.
fn simulate(forms: &[Option<Output>]) {
    let (mut tally, mut faults) = (Tally::new(), Vec::new());
    for seed in seeds() {
        let (history, output) = (generate::history(seed), forms[seed as usize % forms.len()]);
        let xml =
            Vec::from_iter(history.messages.iter().map(|message| cap::xml(&history, message)));
        if let Err(fault) = run::run(&history, &xml, output, seed, &mut tally) {
            if faults.is_empty() {
                println!("seed {seed} on {output:?}: {fault}");
                history.messages.iter().enumerate().for_each(|it| println!("{it:?}"));
                history.steps.iter().for_each(|step| println!("{step:?}"));
                println!(
                    "{:?}, drawn: {}, every area: {}",
                    history.people, history.is_drawn, history.airs_every_area
                );
            }
            faults.push(format!("{seed} {output:?} {}", fault.lines().next().unwrap_or_default()));
        }
    }
    println!("{forms:?}: {tally:?}");
    assert!(
        faults.is_empty(),
        "{} histories went wrong: {:#?}",
        faults.len(),
        &faults[..faults.len().min(12)]
    );
    assert!(seeds().count() < 10 || tally["shown as meant"] > 0);
}

#[test]
fn feed() {
    simulate(&[None]);
}

#[test]
fn mobile_dtv() {
    simulate(&[Some(EatMh)]);
}

#[test]
fn atsc3() {
    simulate(&[Lls, Aeat, Lls, Watermark].map(Some));
}

#[test]
fn cell_broadcast() {
    simulate(&[Sib12, CbsGsm, CbsUmts, Sib8, Cdma].map(Some));
}

#[test]
fn eas() {
    simulate(&[Same, Same, EasPlus].map(Some));
}

#[test]
fn cable() {
    simulate(&[Some(Scte18)]);
}
