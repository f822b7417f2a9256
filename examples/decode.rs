//! Prints the alerts in any file: raw units, hex, a log, a capture or a feed.

use alertwire::decoder::{Decoder, Item};

fn main() -> std::io::Result<()> {
    let bytes = std::fs::read(std::env::args().nth(1).unwrap_or("samples/flood.xml".into()))?;
    let print = |item: Item<'_>| match item {
        Item::Message(message) => println!("{}", message.text(&[])),
        other => eprintln!("{other}"),
    };
    let mut decoder = Decoder::new();
    decoder.push(&bytes, print);
    decoder.finish(print);
    Ok(())
}
