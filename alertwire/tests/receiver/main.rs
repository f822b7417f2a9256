//! The receiver for every carrier.

mod air;
mod cap;
mod carriers;
mod mobile;
mod state;
mod week;

use alertwire::receiver::{Event, Receiver};
use alertwire::{SignedDuration, Timestamp};
use alertwire_testkit::{read_text, sample};

/// Minutes after the sample alert was sent.
fn at(minutes: i64) -> Timestamp {
    "2031-03-04T13:06:00Z".parse::<Timestamp>().unwrap() + SignedDuration::from_mins(minutes)
}

fn flood() -> String {
    read_text(sample("flood.xml"))
}

/// The sample as message `number`, which starts each of its texts, sent at `minutes` for two hours.
fn alert(number: usize, minutes: i64) -> String {
    let time = |minutes| format!("{}", at(minutes).strftime("%FT%T-00:00"));
    flood()
        .replace("sample-flood-1", &format!("sample-{number}"))
        .replace("2031-03-04T05:06:00-08:00", &time(minutes))
        .replace("2031-03-04T07:06:00-08:00", &time(minutes + 120))
        .replace(">FICTITIOUS SAMPLE", &format!(">#{number}# FICTITIOUS SAMPLE"))
        .replace(">This is", &format!(">#{number}# This is"))
}

/// `xml` as an Update or Cancel of `earlier`.
fn following(earlier: &str, msg_type: &str, xml: &str) -> String {
    let reference = alertwire::cap::Document::parse(earlier.as_bytes())
        .unwrap()
        .alert()
        .reference()
        .to_string();
    xml.replace("<msgType>Alert<", &format!("<msgType>{msg_type}<")).replacen(
        "<info>",
        &format!("<references>{reference}</references><info>"),
        1,
    )
}

fn events(receiver: &mut Receiver, now: Timestamp) -> Vec<Event> {
    std::iter::from_fn(|| receiver.poll(now)).collect()
}

/// The events in a few words, without the repeats.
fn told(events: &[Event]) -> String {
    let word = |event: &Event| match event {
        Event::Present { id, .. } => format!("present {}", id.0),
        Event::Update { id, .. } => format!("update {}", id.0),
        Event::Withdraw { id, reason, .. } => format!("{reason:?} {}", id.0),
        Event::Suppress { reason, .. } => format!("not {reason:?}"),
        Event::Wake { .. } => "wake".into(),
        Event::Tune { .. } => "tune".into(),
        other => panic!("{other:?}"),
    };
    events.iter().map(word).filter(|it| it != "not Duplicate").collect::<Vec<_>>().join(", ")
}
