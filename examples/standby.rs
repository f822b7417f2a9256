//! An ATSC 3.0 television wakes from standby. Run it with `cargo run --example standby`.

use alertwire::aeat::wake_up::Field;
use alertwire::aeat::{Aeat, Station};
use alertwire::geo::Whereabouts;
use alertwire::receiver::{Event, Input, Receiver, Settings};
use alertwire::warning::Carrier;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let now = "2031-03-04T13:07:00Z".parse()?;

    // The station issues a message, and its scheduler steps the wake-up field.
    let mut station = Station::default();
    for aea in Aeat::parse(include_bytes!("../samples/aeat.xml"))?.value.messages {
        station.issue(aea, now)?;
    }
    let emission = station.emit(now)?.ok_or("nothing is on the air")?;
    let field = Field::IDLE.next(emission.flags);

    let mut settings = Settings::default();
    settings.place = Whereabouts::within(["032999"]);
    let mut tv = Receiver::new(settings);
    tv.set_standby(true);

    // In standby the tuner looks only at the bootstrap, and stays on only if that calls for it.
    tv.feed(Input::WakeUpField(field), now);
    if tv.needs_tuner(Carrier::Atsc3) {
        tv.feed(Input::Lls(&emission.datagram(0)?), now);
    }
    while let Some(event) = tv.poll(now) {
        match event {
            Event::Wake { .. } => println!("The screen comes on."),
            Event::Tune { tuning, .. } => println!("Tuning to {tuning:?}."),
            Event::Present { warning, .. } => {
                let text = warning.text_for(&["en"]).and_then(|text| text.body.as_deref());
                println!("{}", text.unwrap_or_default());
            }
            _ => {}
        }
    }

    // The viewer switches off, and the same call does not wake the set again.
    tv.set_standby(true);
    tv.feed(Input::WakeUpField(field), now);
    assert!(!tv.needs_tuner(Carrier::Atsc3));
    Ok(())
}
