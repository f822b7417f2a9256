use alertwire::Timestamp;
use alertwire::cap::Document;
use alertwire::eat_mh::{Inflater, Section};
use alertwire::transmitter::{Event, Output, Settings, Transmitter};
use alertwire_benches::inputs::small_alerts;
use alertwire_benches::targets::OURS;
use criterion::Criterion;

use crate::{group_of_bytes, time_each};

/// The level that alertwire compresses at.
const LEVEL: u8 = 10;

struct Sent {
    cap: Vec<u8>,
    time: Timestamp,
}

/// The alerts are those that a station would send in a section, each at its own time.
pub fn bench(criterion: &mut Criterion) {
    let with_time = |text: String| {
        let time = Document::parse(text.as_bytes()).ok()?.alert().sent?.timestamp();
        Some(Sent { cap: text.into_bytes(), time })
    };
    let alerts: Vec<_> =
        small_alerts().into_iter().filter_map(with_time).filter(goes_out_whole).collect();
    assert!(!alerts.is_empty());
    let len = alerts.iter().map(|alert| alert.cap.len()).sum();
    let group = &mut group_of_bytes(criterion, "cap-to-air", len);
    time_each(group, OURS, &alerts, on_air);
    time_each(group, "deflate", &alerts, |alert| {
        miniz_oxide::deflate::compress_to_vec(&alert.cap, LEVEL)
    });
}

/// The first table of a new transmitter that is given the alert.
fn on_air(alert: &Sent) -> Option<Vec<Vec<u8>>> {
    let mut transmitter = Transmitter::new(Settings::new([Output::EatMh]));
    transmitter.feed(&alert.cap, alert.time).ok()?;
    std::iter::from_fn(|| transmitter.poll(alert.time)).find_map(|event| match event {
        Event::Start { broadcast, .. } => Some(broadcast.units.clone()),
        _ => None,
    })
}

fn goes_out_whole(alert: &Sent) -> bool {
    let carried = |sections: Vec<Vec<u8>>| {
        let payload = Section::parse(&sections[0]).ok()?.messages().next()?.ok()?.payload()?;
        Some(payload.decode(&mut Inflater::new(), &mut [0; 20_000]).ok()?.to_vec())
    };
    on_air(alert).and_then(carried).is_some_and(|cap| cap.trim_ascii() == alert.cap.trim_ascii())
}
