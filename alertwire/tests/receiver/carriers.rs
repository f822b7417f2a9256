use alertwire::cap::{Document, Severity};
use alertwire::geo::{Point, Whereabouts};
use alertwire::receiver::{Event, Input, Receiver, Settings};
use alertwire::warning::{Carrier, Original, Warning};
use alertwire::{SignedDuration, Timestamp};
use alertwire_testkit::{corpus, read_text};

use crate::air::{Air, Way};
use crate::{alert, at, events, flood, following, told};

fn presented(way: Way, xml: &str) -> Warning {
    match &way.hear(&mut Receiver::default(), &Air::new(way).send(xml, at(0)), at(1))[..] {
        [Event::Present { warning, .. }] => Warning::clone(warning),
        other => panic!("{way:?}: {other:?}"),
    }
}

/// Sends an alert, an update and a cancel, each twice, and checks what each carrier can say.
fn follow_a_thread(xml: &str, now: Timestamp, words: &str) -> Vec<Way> {
    let sent = Document::parse(xml.as_bytes()).unwrap().alert().sent.unwrap();
    let renamed = |name: &str, minutes| {
        let later = alertwire::cap::DateTime::with_offset(
            sent.timestamp() + SignedDuration::from_mins(minutes),
            0,
        )
        .unwrap();
        xml.replacen("</identifier>", &format!("{name}</identifier>"), 1).replacen(
            &format!("<sent>{sent}"),
            &format!("<sent>{later}"),
            1,
        )
    };
    let update = following(xml, "Update", &renamed("u", 2));
    let cancel = following(&update, "Cancel", &renamed("c", 4));
    let carries = |&way: &Way| {
        let (mut air, mut receiver) = (Air::new(way), Receiver::default());
        let mut step = |xml: &str| {
            let units = air.send(xml, now);
            way.hear(&mut receiver, &[&units[..], &units].concat(), now)
        };
        let first = step(xml);
        let Some(Event::Present { warning, .. }) = first.first() else { return false };
        assert_eq!(told(&first), "present 1", "{way:?}");
        assert!(
            way == Way::Same
                || warning.text_for(&["en"]).unwrap().body.as_ref().unwrap().contains(words),
            "{warning:?}"
        );
        let expected = match way {
            Way::Same | Way::Cdma => "present 2",
            Way::Cable => "Replaced 1, present 2",
            _ => "update 1",
        };
        assert_eq!(told(&step(&update)), expected, "{way:?}");
        assert_eq!(
            told(&step(&cancel)),
            if way.can_cancel() { "Cancelled 1" } else { "" },
            "{way:?}"
        );
        true
    };
    Way::ALL.into_iter().filter(carries).collect()
}

#[test]
fn each_carrier_presents_once_and_follows_the_thread() {
    assert_eq!(follow_a_thread(&flood(), at(5), "failed"), Way::ALL);
}

#[test]
#[ignore = "needs the corpus"]
fn so_does_each_with_a_real_ipaws_alert() {
    let files = corpus("cap/willglynn__oasiscap").read_dir().unwrap().map(|it| it.unwrap().path());
    let xml =
        read_text(files.into_iter().find(|it| it.to_string_lossy().contains("5ea321f3")).unwrap());
    let document = Document::parse(xml.as_bytes()).unwrap();
    let (info, now) = (
        &document.alert().infos[0],
        document.alert().sent.unwrap().timestamp() + SignedDuration::from_mins(5),
    );
    let wireless = [info.ipaws().cmam_long_text().unwrap(), info.ipaws().cmam_text().unwrap()];
    let words = info.description.as_deref().unwrap().split(' ').take(25);
    let shared = words
        .filter(|word| wireless.iter().all(|text| text.contains(word)))
        .max_by_key(|word| word.len())
        .unwrap();
    assert!(shared.len() >= 4);
    assert_eq!(follow_a_thread(&xml, now, shared), Way::ALL);
}

#[test]
fn the_view_has_what_the_carrier_has_and_no_more() {
    let [cap, lls, cell, same, cable] =
        [Way::Cap, Way::Lls, Way::Sib12, Way::Same, Way::Cable].map(|way| presented(way, &flood()));
    let all = [&cap, &lls, &cell, &same, &cable];
    assert_eq!(all.map(|it| it.texts.len()), [2, 2, 1, 0, 2]);
    assert_eq!(
        all.map(|it| it.importance.severity == Some(Severity::Extreme)),
        [true, false, true, false, false]
    );
    assert_eq!(all.map(|it| it.importance.priority), [None, Some(4), None, None, Some(11)]);
    assert_eq!(
        all.map(|it| it.expires),
        [Some(at(120)), Some(at(120)), None, Some(at(120)), Some(at(120))]
    );
    assert_eq!(
        all.map(|it| (it.area.polygons.len(), it.area.codes.len())),
        [(1, 1), (1, 1), (1, 0), (0, 1), (0, 1)]
    );
    assert_eq!(all.map(|it| it.audience.is_some()), [true, true, false, false, false]);
    assert_eq!(cable.text_for(&["es-MX"]).unwrap().language.as_deref(), Some("es"));
    assert!(matches!(cap.original, Original::Cap(alert) if alert.identifier == "sample-flood-1"));
}

#[test]
fn a_warning_for_another_place_comes_when_the_receiver_does() {
    let place = |latitude, code| {
        let mut settings = Settings::default();
        settings.place = Whereabouts::within([code]);
        settings.place.point = Point::new(latitude, -140.1).ok();
        settings
    };
    for way in [Way::Cap, Way::Eat, Way::Lls, Way::Umts, Way::Sib8, Way::Same] {
        let (units, mut receiver) =
            (Air::new(way).send(&flood(), at(0)), Receiver::new(place(45.0, "32001")));
        assert_eq!(told(&way.hear(&mut receiver, &units, at(1))), "not OutsideArea", "{way:?}");
        receiver.set_settings(place(30.2, "32999"), at(2));
        assert_eq!(told(&way.hear(&mut receiver, &units, at(2))), "present 1", "{way:?}");
    }
}

#[test]
fn carriers_merge_only_when_identity_is_certain() {
    let mut receiver = Receiver::default();
    let ways = [Way::Cap, Way::Eat, Way::Watermark, Way::Lls, Way::Watermark, Way::Gsm, Way::Same];
    let heard =
        ways.map(|way| told(&way.hear(&mut receiver, &Air::new(way).send(&flood(), at(0)), at(1))));
    assert_eq!(heard, ["present 1", "", "present 2", "update 2", "", "present 3", "present 4"]);
}

#[test]
fn missing_pages_are_waited_for_and_then_done_without() {
    let (pages, mut receiver) = (Air::new(Way::Gsm).send(&flood(), at(0)), Receiver::default());
    assert_eq!(Way::Gsm.hear(&mut receiver, &pages[..1], at(0)), []);
    let deadline = receiver.next_deadline().unwrap();
    assert!(
        matches!(&events(&mut receiver, deadline)[..], [Event::Present { warning, .. }] if !warning.is_complete)
    );
    assert_eq!(told(&Way::Gsm.hear(&mut receiver, &pages, at(1))), "update 1");
    assert_eq!(told(&events(&mut receiver, at(24 * 60 + 1))), "Expired 1");
}

#[test]
fn what_cannot_be_read_is_named() {
    let mut receiver = Receiver::default();
    for way in Way::ALL {
        assert_eq!(receiver.feed(way.input(&[0xEA, 0x70]), at(0)).len(), 1, "{way:?}");
    }
    receiver.feed(Input::NewSignal(Carrier::Cell), at(0));
    assert_eq!(events(&mut receiver, at(0)), []);
}

#[test]
fn memory_is_bounded_under_a_flood_and_a_national_alert_stays() {
    let national = flood().replace(">EVI<", ">EAN<").replace("Imminent Threat", "Presidential");
    for way in [Way::Cap, Way::Eat, Way::Lls, Way::Gsm, Way::Same, Way::Cable] {
        let mut receiver = Receiver::default();
        way.hear(&mut receiver, &Air::new(way).send(&national, at(0)), at(1));
        let mut grown = |numbers: std::ops::Range<usize>| {
            let distinct = |number| {
                alert(number, 0)
                    .replace("032999", &format!("0{:05}", 1001 + number))
                    .replace("Extreme", "Severe")
            };
            let units: Vec<_> =
                numbers.flat_map(|number| Air::new(way).send(&distinct(number), at(1))).collect();
            // Nothing polls, so the queue of events is put to the test as well.
            allocation_counter::measure(|| {
                units.iter().for_each(|unit| drop(receiver.feed(way.input(unit), at(1))))
            })
            .bytes_current
        };
        let (first, second) = (grown(0..1200), grown(1200..3600));
        assert!(
            first + second < 12 << 20 && second < first.max(1 << 20),
            "{way:?}: {first} then {second}"
        );
        assert!(receiver.live().len() <= 64);
        assert!(
            way == Way::Cable || receiver.live().next().unwrap().warning().importance.is_national,
            "{way:?}"
        );
    }
}

#[test]
fn a_cable_sequence_number_that_comes_again_hides_no_other_alert() {
    let mut receiver = Receiver::default();
    let heard = [1, 2].map(|number| {
        told(&Way::Cable.hear(
            &mut receiver,
            &Air::new(Way::Cable).send(&alert(number, 0), at(0)),
            at(1),
        ))
    });
    assert_eq!(heard, ["present 1", "Replaced 1, present 2"]);
}

#[test]
fn a_cell_broadcast_that_its_update_overtook_is_not_presented() {
    let (mut air, mut receiver) = (Air::new(Way::Umts), Receiver::default());
    let (old, new) = (
        air.send(&alert(1, 0), at(0)),
        air.send(&following(&alert(1, 0), "Update", &alert(2, 1)), at(1)),
    );
    assert_eq!(
        told(&Way::Umts.hear(&mut receiver, &[new, old].concat(), at(1))),
        "present 1, not Superseded"
    );
}

#[test]
fn a_broken_message_in_a_table_is_reported() {
    let xml = read_text(alertwire_testkit::sample("aeat.xml"))
        .replace("<AEA ", "<AEA aeaId=\"x\"><Header></Headr></AEA><AEA ");
    let mut receiver = Receiver::default();
    assert_eq!(receiver.feed(Input::Aeat(xml.as_bytes()), at(0))[0].code(), "xml.broken");
    assert_eq!(told(&events(&mut receiver, at(0))), "present 1");
}

#[test]
fn a_last_segment_alone_is_no_warning() {
    let (blocks, mut receiver) = (Air::new(Way::Sib12).send(&flood(), at(0)), Receiver::default());
    Way::Sib12.hear(&mut receiver, &blocks[blocks.len() - 1..], at(0));
    assert_eq!(events(&mut receiver, at(1)), []);
    blocks.iter().for_each(|block| drop(receiver.feed(Way::Sib12.input(block), at(1))));
    assert!(receiver.next_deadline() < Some(at(1)));
    assert_eq!(told(&events(&mut receiver, at(1))), "present 1");
}
