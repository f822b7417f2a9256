//! A handset hears one alert twice, in two languages. Run it with `cargo run --example handset`.

use alertwire::cap::Document;
use alertwire::cmas::gsm;
use alertwire::convert::cell::{Gateway, Options};
use alertwire::receiver::{Event, Input, Receiver, Settings};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let now = "2031-03-04T13:07:00Z".parse()?;

    // The network turns a CAP alert into pages.
    let document = Document::parse(include_bytes!("../samples/flood.xml"))?;
    let messages = Gateway::new().convert(document.alert(), &Options::default())?.value;
    let pages: Vec<_> = messages.iter().flat_map(|it| gsm::pages(&it.as_message())).collect();

    // The main language is always presented, and another only if the user reads it.
    let mut settings = Settings::default();
    settings.languages = vec!["es".into()];
    let mut handset = Receiver::new(settings);

    for page in pages.iter().chain(&pages) {
        handset.feed(Input::GsmPage(page), now);
        while let Some(event) = handset.poll(now) {
            match event {
                Event::Present { id, warning, .. } => {
                    let body = warning.texts.first().and_then(|text| text.body.as_deref());
                    println!("{}", body.unwrap_or_default());
                    handset.dismiss(id);
                }
                Event::Suppress { reason, .. } => println!("(not shown: {reason})"),
                _ => {}
            }
        }
    }

    // What is saved keeps both alerts, and that they were dismissed.
    let rebooted = Receiver::restore(&handset.save()?)?;
    assert_eq!(rebooted.live().filter(|live| live.is_dismissed()).count(), 2);
    Ok(())
}
