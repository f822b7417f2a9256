//! Headers, their times and places, voting, and the receiver.

use alertwire_same::*;
use alertwire_testkit::seeded;
use proptest::prelude::*;

const FIRE: &str = "ZCZC-CIV-FRW-099001-599003+0030-0451200-EXAMPLE -";

fn at(time: &str) -> Timestamp {
    format!("2031-02-14T{time}Z").parse().unwrap()
}

fn codes(line: &str) -> Vec<&'static str> {
    let mut codes = Vec::new();
    Header::parse(line)
        .unwrap()
        .check(|it| codes.extend((it.level() > Level::Note).then_some(it.code())));
    codes
}

fn describe(event: Event<'_>) -> String {
    match event {
        Event::Present(alert) => {
            format!("{}{}", alert.header().event(), if alert.is_test() { " test" } else { "" })
        }
        Event::Suppress(_, reason) => format!("{reason:?}"),
        Event::Withdraw(alert, reason) => format!("{} {reason:?}", alert.header().event()),
        other => format!("{other:?}"),
    }
}

fn push<const N: usize>(receiver: &mut Receiver<N>, line: &str, time: &str) -> Vec<String> {
    let mut events = Vec::new();
    receiver.receive(&Header::parse(line).unwrap(), at(time), |event| events.push(describe(event)));
    events
}

#[test]
fn finds_the_header_in_what_decoders_print() {
    for line in [
        format!("EAS (part): {FIRE}"),
        format!("++++{FIRE}D&@-x"),
        format!("ZCZC-x {FIRE}"),
        FIRE[4..].into(),
    ] {
        assert_eq!(Header::parse(&line).unwrap().to_string(), FIRE);
    }
    assert_eq!(codes(&FIRE[4..]), ["same.marker"]);
    assert!(Header::parse(&FIRE.replace("ZCZC", "CZCZ")).is_err());
    let error = Header::parse("EAS: ZCZC-CIV-FRW-0990").unwrap_err();
    assert_eq!((error.field(), error.offset()), ("PSSCCC", Some(22)));
}

#[test]
fn keeps_an_alert_with_a_bad_time_or_place() {
    let line = "ZCZC-CIV-EQW-09x001+0005-123456-EXAMPLE";
    assert_eq!(
        codes(line),
        [
            "same.location",
            "same.purge",
            "same.time-length",
            "same.sender-length",
            "same.no-final-dash"
        ]
    );
    let mut receiver = Receiver::<2>::new();
    receiver.set_locations(&["099005".parse().unwrap()]).unwrap();
    assert_eq!(push(&mut receiver, line, "12:00:00"), ["EQW"]);
    assert_eq!(push(&mut receiver, line, "12:04:00"), ["Duplicate"]);
    assert_eq!(push(&mut receiver, line, "12:05:00"), ["EQW Expired", "EQW"]);
}

#[test]
fn finds_the_year() {
    let near = |time: &str, reference: &str| {
        time.parse::<IssueTime>().unwrap().near(reference.parse().unwrap()).map(|it| it.to_string())
    };
    assert_eq!(near("3652359", "2027-01-01T00:05Z").unwrap(), "2026-12-31T23:59:00Z");
    assert_eq!(near("0010005", "2026-12-31T23:58Z").unwrap(), "2027-01-01T00:05:00Z");
    assert_eq!(near("3662300", "2025-01-01T00:10Z").unwrap(), "2024-12-31T23:00:00Z");
    assert_eq!(near("3661200", "2026-02-03T04:05Z"), None);
}

#[test]
fn matches_areas() {
    let header = Header::parse(FIRE).unwrap();
    for (place, is_inside) in
        [("999001", true), ("099003", true), ("199003", false), ("099000", true), ("098001", false)]
    {
        assert_eq!(header.covers_locations(&[place.parse().unwrap()]), is_inside.into(), "{place}");
    }
    assert_eq!(header.covers_locations(&[]), Coverage::Unknown);
}

#[test]
fn writes_strictly() {
    let refusal = |originator: &str, count, lifetime: &str, sender| {
        let (places, time) = (vec![Location::NATION; count], at("12:00:00").into());
        let (originator, event) = (originator.parse().unwrap(), "DMO".parse().unwrap());
        Header::builder(originator, event, &places, lifetime.parse().unwrap(), time, sender)
            .build()
            .err()
            .map(|it| it.field())
    };
    assert_eq!(refusal("CIV", 31, "9930", "EXAMPLE"), None);
    assert_eq!(refusal("XYZ", 1, "0015", ""), Some("ORG"));
    assert_eq!(refusal("CIV", 32, "0015", ""), Some("PSSCCC"));
    assert_eq!(refusal("CIV", 1, "0115", ""), Some("TTTT"));
    assert_eq!(refusal("CIV", 1, "0015", "EX-FM"), Some("LLLLLLLL"));
}

#[test]
fn votes_over_three_bursts() {
    let damaged = |index: usize| {
        let mut burst: Vec<u8> = FIRE.bytes().map(|byte| byte | 0x80).collect();
        burst[index] ^= 2;
        [&[0xAB; 16][..index % 16], &burst, b"noise"].concat()
    };
    let (mut voter, now) = (Voter::new(), at("12:00:00"));
    assert_eq!([voter.push(&damaged(1), now), voter.push(&damaged(18), now)], [None, None]);
    let vote = voter.push(&damaged(25), now).unwrap();
    assert_eq!((vote.header.to_string(), vote.is_confirmed), (FIRE.into(), false));

    assert_eq!(voter.push(FIRE.as_bytes(), now), None);
    assert_eq!(voter.push(FIRE.as_bytes(), at("12:01:00")), None, "too far apart");
    assert!(voter.push(FIRE.as_bytes(), at("12:01:02")).unwrap().is_confirmed);
    assert_eq!(voter.push(FIRE.as_bytes(), at("12:01:04")), None);
}

#[test]
fn a_transmission_is_presented_once() {
    let (mut receiver, mut events) = (Receiver::<2>::new(), Vec::new());
    for burst in [FIRE, FIRE, FIRE, "NNNN", "NNNN", "NNNN"] {
        receiver
            .receive_burst(burst.as_bytes(), at("12:00:00"), |event| events.push(describe(event)));
    }
    assert_eq!(events, ["FRW", "EndOfMessage"]);
    assert_eq!(receiver.next_deadline(), Some(at("12:30:00")));

    let mut restored: Receiver<2> =
        serde_json::from_str(&serde_json::to_string(&receiver).unwrap()).unwrap();
    assert_eq!(restored, receiver);
    assert_eq!(push(&mut restored, &FIRE.replace("EXAMPLE ", "RELAY"), "12:01:00"), ["Duplicate"]);
}

#[test]
fn the_receiver_filters_and_makes_room() {
    let (mut receiver, event) = (Receiver::<1>::new(), |code| FIRE.replace("FRW", code));
    assert_eq!(push(&mut receiver, FIRE, "11:44:00"), ["NotYet"]);
    assert_eq!(push(&mut receiver, FIRE, "12:30:00"), ["Expired"]);
    assert_eq!(push(&mut receiver, &event("TXB"), "12:00:00"), ["NothingToShow"]);
    assert_eq!(push(&mut receiver, &event("RWT"), "12:00:00"), ["NotActual"]);
    receiver.set_presents_tests(true);
    assert_eq!(push(&mut receiver, &event("RWT"), "11:45:00"), ["RWT test"]);
    assert_eq!(push(&mut receiver, &event("EAN"), "12:00:00"), ["RWT NoRoom", "EAN"]);
    assert_eq!(push(&mut receiver, FIRE, "12:00:00"), ["NoRoom"]);
    receiver.set_locations(&["099005".parse().unwrap()]).unwrap();
    assert_eq!(push(&mut receiver, FIRE, "12:00:00"), ["OutsideArea"]);
}

#[test]
fn nothing_allocates() {
    let (mut receiver, now, mut count) = (Receiver::<2>::new(), at("12:00:00"), 0);
    let counted = allocation_counter::measure(|| {
        Header::parse(FIRE).unwrap().check(drop);
        (0..3).for_each(|_| receiver.receive_burst(FIRE.as_bytes(), now, |_| count += 1));
        count += nws::polygons("LAT...LON 4000 9900 4100 9900 4100 9800").flatten().count();
        count += audio::Modulator::new(8000).unwrap().burst(b"NNNN").take(1).count();
        count += usize::from(plus::Header::parse(FIRE.as_bytes(), plus::Channel::SevenBit).is_ok());
    });
    assert_eq!((counted.count_total, count), (0, 4));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn what_is_written_is_read(codes in prop::collection::vec("[0-9]{6}", 1..32), minutes in 0..7000i64, second in 0..4_000_000_000i64, sender in "[A-Z/]{0,8}") {
        let places: Vec<Location> = codes.iter().map(|code| code.parse().unwrap()).collect();
        let (lifetime, now) = (Lifetime::at_least(SignedDuration::from_mins(minutes)), Timestamp::from_second(second).unwrap());
        let built = Header::builder(Originator::WXR, "DMO".parse().unwrap(), &places, lifetime, now.into(), &sender).build().unwrap();
        let header = built.as_header();
        prop_assert!(header.locations().eq(places));
        prop_assert_eq!((header.lifetime(), header.sender()), (Some(lifetime), &*sender));
        prop_assert_eq!(header.issued(now).unwrap().as_second(), second / 60 * 60);
    }

    #[test]
    fn a_damaged_header_is_refused_or_stable(edits in prop::collection::vec((0..FIRE.len(), any::<u8>()), 0..3), len in 30..=FIRE.len()) {
        let mut line = FIRE.as_bytes().to_vec();
        edits.into_iter().for_each(|(index, byte)| line[index] = byte);
        match Header::parse(&line[..len]) {
            Ok(header) => {
                header.check(drop);
                let text = header.to_string();
                prop_assert_eq!(Header::parse(&text), Ok(header));
            }
            Err(error) => prop_assert!(error.offset().unwrap() <= len),
        }
    }
}
