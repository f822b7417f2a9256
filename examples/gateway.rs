//! One CAP alert goes to every carrier, with a list of what each could not carry.
//! Run it with `cargo run --example gateway [FILE]`.

use alertwire::cap::Document;
use alertwire::convert::eas::{self, Places};
use alertwire::convert::{Converted, atsc3, cable, cell, mobile};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sample = || Ok(include_bytes!("../samples/flood.xml").to_vec());
    let bytes = std::env::args_os().nth(1).map_or_else(sample, std::fs::read)?;
    let document = Document::parse(&bytes)?;
    let (alert, places) = (document.alert(), Places::new());

    report("Mobile DTV", mobile::payload(&document, mobile::Embedded::Omit), |it| {
        format!("{} bytes of CAP", it.len())
    });
    report(
        "ATSC 3.0",
        atsc3::Gateway::new("KZZZ").convert(alert, &atsc3::DefaultPolicy::default()),
        |it| format!("message {}", it[0].id),
    );
    report(
        "Cell broadcast",
        cell::Gateway::new().convert(alert, &cell::Options::default()),
        |it| format!("{} messages", it.len()),
    );
    report("EAS", eas::message(alert, &eas::Options::new("KZZZ"), &places), |it| {
        it.header.to_string()
    });
    report("Cable", cable::section(alert, &cable::Options::default(), &places), |it| {
        format!("event {}", it.fields.event_id)
    });
    Ok(())
}

/// A conversion gives its result with findings, or refuses the alert and says why.
fn report<T>(carrier: &str, converted: Converted<T>, summary: impl Fn(&T) -> String) {
    match converted {
        Ok(result) => {
            println!("{carrier}: {}", summary(&result.value));
            result.findings.iter().for_each(|finding| println!("  {finding}"));
        }
        Err(error) => println!("{carrier}: not sent, as {error}"),
    }
}
