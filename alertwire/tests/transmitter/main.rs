//! The transmitter's schedule, numbers and saved state. The simulation tests what it says.

use std::collections::HashSet;

use alertwire::transmitter::{
    Broadcast, Event, Output, Refusal, Settings, StateError, Transmitter,
};
use alertwire::{SignedDuration, Timestamp, Withdrawal};
use alertwire_testkit::{read_text, sample};

/// Saved by version 1, from [`busy`]. Every later release must open it.
const VERSION_1: &[u8] = include_bytes!("state-1.txt");

const OUTPUTS: [Output; 7] = [
    Output::EatMh,
    Output::Fic,
    Output::Lls,
    Output::Watermark,
    Output::Sib12,
    Output::Same,
    Output::Scte18,
];

/// Seconds after the sample alert was sent.
fn at(seconds: i64) -> Timestamp {
    "2031-03-04T13:06:00Z".parse::<Timestamp>().unwrap() + SignedDuration::from_secs(seconds)
}

fn flood(identifier: &str) -> Vec<u8> {
    read_text(sample("flood.xml")).replace("sample-flood-1", identifier).into()
}

fn settings(outputs: &[Output]) -> Settings {
    let mut settings = Settings::new(outputs.iter().copied());
    settings.atsc3.gateway.live_media = Some(alertwire::aeat::LiveMedia::new(47, 3));
    settings
}

fn events(transmitter: &mut Transmitter, now: Timestamp) -> Vec<Event> {
    std::iter::from_fn(|| transmitter.poll(now)).collect()
}

fn started(transmitter: &mut Transmitter, now: Timestamp) -> Vec<Broadcast> {
    let start = |event| {
        if let Event::Start { broadcast, .. } = event { Some((*broadcast).clone()) } else { None }
    };
    events(transmitter, now).into_iter().filter_map(start).collect()
}

fn busy() -> Transmitter {
    let mut transmitter = Transmitter::new(settings(&OUTPUTS));
    transmitter.feed(&flood("sample-flood-1"), at(0)).unwrap();
    events(&mut transmitter, at(0));
    transmitter
}

#[test]
fn each_carrier_repeats_at_its_rate() {
    let frame = 968;
    for (output, first, later) in [
        (Output::EatMh, frame, 10 * frame),
        (Output::Fic, frame, frame),
        (Output::Lls, 1000, 10_000),
        (Output::Sib12, 60_000, 60_000),
        (Output::Scte18, 150_000, 150_000),
    ] {
        let mut transmitter = Transmitter::new(settings(&[output]));
        transmitter.feed(&flood("a"), at(0)).unwrap();
        let mut times = Vec::new();
        while let Some(now) = transmitter.next_deadline().filter(|&now| now < at(400)) {
            times.extend(
                (!events(&mut transmitter, now).is_empty()).then_some(now.as_millisecond()),
            );
        }
        let gaps = Vec::from_iter(times.windows(2).map(|pair| pair[1] - pair[0]));
        assert_eq!((gaps[0], gaps[gaps.len() - 1]), (first, later), "{output}");
    }
}

#[test]
fn a_restart_starts_nothing_again_and_knows_what_to_stop() {
    for saved in [busy().save().unwrap(), VERSION_1.to_vec()] {
        let mut transmitter = Transmitter::restore(&saved, settings(&OUTPUTS)).unwrap();
        assert_eq!(transmitter.next_deadline(), Some(at(0)));
        transmitter.feed(&flood("sample-flood-1"), at(30)).unwrap();
        assert_eq!(started(&mut transmitter, at(30)), []);
        let on_air: HashSet<_> = transmitter.on_air().map(|it| it.id).collect();
        assert_eq!(on_air.len(), OUTPUTS.len() + 1, "one for each output, and a second language");

        transmitter.feed(read_text(sample("flood-cancel.xml")).as_bytes(), at(3600)).unwrap();
        let stop = |event| {
            if let Event::Stop { broadcast, .. } = event { Some(broadcast.id) } else { None }
        };
        assert_eq!(
            HashSet::from_iter(events(&mut transmitter, at(3600)).into_iter().filter_map(stop)),
            on_air
        );
    }
}

#[test]
fn a_damaged_or_newer_state_is_refused() {
    let text = String::from_utf8_lossy(VERSION_1);
    let refusal =
        |text: &str| Transmitter::restore(text.as_bytes(), Settings::default()).unwrap_err();
    assert_eq!(refusal(&text.replacen(" 1 ", " 2 ", 1)), StateError::Newer(2));
    assert_eq!(refusal("alertwire-state 1 0\n{}"), StateError::NotTransmitterState);
    assert!(matches!(refusal(&text[..text.len() / 2]), StateError::Damaged(_)));
}

#[test]
fn no_serial_comes_twice_even_when_every_code_has_been_used() {
    let (mut transmitter, mut serials) =
        (Transmitter::new(settings(&[Output::CbsUmts])), HashSet::new());
    for number in 0..1100 {
        transmitter.start_feed();
        transmitter.feed(&flood(&format!("sample-{number}")), at(number)).unwrap();
        transmitter.end_feed(at(number));
        assert!(serials.insert(started(&mut transmitter, at(number))[0].number));
        if number % 400 == 0 {
            transmitter =
                Transmitter::restore(&transmitter.save().unwrap(), settings(&[Output::CbsUmts]))
                    .unwrap();
        }
    }
}

#[test]
fn the_wake_up_field_changes_with_each_new_call_and_rests_between() {
    let mut transmitter = Transmitter::new(settings(&[Output::Lls]));
    let mut field = |alert: Option<&str>, seconds| {
        alert
            .into_iter()
            .for_each(|name| drop(transmitter.feed(&flood(name), at(seconds)).unwrap()));
        started(&mut transmitter, at(seconds))[0].wake_up_field.unwrap()
    };
    assert_eq!(
        [field(None, 0), field(Some("a"), 1), field(Some("b"), 2), field(None, 7200)],
        [0, 1, 2, 0]
    );
}

#[test]
fn a_refusal_has_a_code_and_leaves_the_air_as_it_is() {
    let mut transmitter = busy();
    let changed =
        |from: &str, to: &str| String::from_utf8(flood("other")).unwrap().replace(from, to);
    for (xml, code) in [
        ("<html/>".into(), Refusal::UNREADABLE),
        (changed("T07:06", "T05:05"), Refusal::EXPIRED),
        (changed(">Public<", ">Private<"), Refusal::NOT_PUBLIC),
        (changed(">Actual<", ">Draft<"), Refusal::NOT_ACTUAL),
        (changed(">Alert<", ">Ack<"), Refusal::EMPTY),
    ] {
        assert_eq!(transmitter.feed(xml.as_bytes(), at(0)).unwrap_err().code(), code);
        assert_eq!(events(&mut transmitter, at(0)), []);
    }
    let is_expiry =
        |event: &Event| matches!(event, Event::Stop { reason: Withdrawal::Expired, .. });
    assert!(events(&mut transmitter, at(7200)).iter().any(is_expiry));
}
