use alertwire::receiver::{Input, Receiver, Settings, WarningId};

use crate::air::{Air, Way};
use crate::{alert, at, events, flood, following, told};

/// One alert with a block for each of two counties.
fn two_counties() -> String {
    let xml = flood();
    let (start, end) = (xml.find("<info>").unwrap(), xml.find("</info>").unwrap() + 7);
    let grave = &xml[start..end];
    let mild = grave
        .replace("032999", "032997")
        .replace(">Extreme<", ">Minor<")
        .replace("Leave Example Valley now<", "Stay at home<")
        .replace("T07:06", "T06:06");
    format!("{}{mild}{grave}</alert>", &xml[..start])
}

fn living_in(codes: &[&str]) -> Settings {
    let mut settings = Settings::default();
    settings.place.codes = codes.iter().map(|it| it.to_string()).collect();
    settings
}

fn titles(receiver: &Receiver) -> Vec<String> {
    let texts = receiver.live().flat_map(|live| live.warning().texts_for(&["en"]));
    texts.map(|it| it.title.clone().unwrap().replace("FICTITIOUS SAMPLE: ", "")).collect()
}

#[test]
fn only_the_blocks_for_this_place_are_shown_and_the_gravest_first() {
    for (codes, expected, minutes) in [
        (&["032997"][..], &["Stay at home"][..], 60),
        (&["032999"], &["Leave Example Valley now"], 120),
        (&[], &["Leave Example Valley now", "Stay at home"], 60),
    ] {
        let mut receiver = Receiver::new(living_in(codes));
        Way::Cap.hear(&mut receiver, &[two_counties().into()], at(1));
        let receiver = Receiver::restore(&receiver.save().unwrap()).unwrap();
        assert_eq!(titles(&receiver), expected);
        assert_eq!(receiver.next_deadline(), Some(at(minutes)));
    }
}

#[test]
fn moving_into_another_blocks_area_updates_the_warning() {
    let mut receiver = Receiver::new(living_in(&["032997"]));
    Way::Cap.hear(&mut receiver, &[two_counties().into()], at(1));
    for (county, expected) in [("032999", "update 1"), ("032997", ""), ("032999", "")] {
        receiver.set_settings(living_in(&[county]), at(2));
        assert_eq!(told(&events(&mut receiver, at(2))), expected);
        assert_eq!(titles(&receiver), ["Leave Example Valley now", "Stay at home"]);
    }
    assert_eq!(told(&events(&mut receiver, at(60))), "update 1");
    assert_eq!(titles(&receiver), ["Leave Example Valley now"]);
    assert_eq!(told(&events(&mut receiver, at(120))), "Expired 1");
}

#[test]
fn a_block_that_expires_leaves_a_dismissed_warning_dismissed() {
    let mut receiver = Receiver::default();
    Way::Cap.hear(&mut receiver, &[two_counties().into()], at(1));
    receiver.dismiss(WarningId(1));
    assert_eq!(told(&events(&mut receiver, at(60))), "");
    assert_eq!(titles(&receiver), ["Leave Example Valley now"]);
    assert!(receiver.live().all(|it| it.is_dismissed()));
}

#[test]
fn an_alert_that_expired_in_one_place_is_presented_where_it_has_not() {
    let open_ended = two_counties().replace("<expires>2031-03-04T07:06:00-08:00</expires>", "");
    for xml in [two_counties(), open_ended] {
        let mut receiver = Receiver::new(living_in(&["032997"]));
        for (county, minutes, expected) in [
            ("032997", 1, "present 1"),
            ("032997", 65, "Expired 1, not Expired"),
            ("032997", 66, "not Expired"),
            ("032999", 70, "present 2"),
        ] {
            receiver.set_settings(living_in(&[county]), at(minutes));
            assert_eq!(
                told(&Way::Cap.hear(&mut receiver, &[xml.clone().into()], at(minutes))),
                expected
            );
        }
    }
}

#[test]
fn an_alert_that_a_wrong_clock_ended_returns_when_the_clock_is_set_right() {
    let mut receiver = Receiver::default();
    let mut hear = |minutes| told(&Way::Cap.hear(&mut receiver, &[flood().into()], at(minutes)));
    assert_eq!(
        [hear(1), hear(5000), hear(2)],
        ["present 1", "Expired 1, not Expired", "present 2"]
    );
}

#[test]
fn an_alert_that_expired_here_and_was_then_cancelled_stays_away_elsewhere() {
    let first = two_counties();
    let second = following(&first, "Update", &first.replace("flood-1", "2"));
    let third = following(&second, "Update", &first.replace("flood-1", "3"));
    let cancel = following(&first, "Cancel", &alert(4, 65));
    let mut receiver = Receiver::new(living_in(&["032997"]));
    Way::Cap.hear(&mut receiver, &[first.into(), second.into(), third.clone().into()], at(1));
    Way::Cap.hear(&mut receiver, &[cancel.into()], at(65));
    receiver.set_settings(living_in(&["032999"]), at(70));
    assert_eq!(told(&Way::Cap.hear(&mut receiver, &[third.into()], at(70))), "not OutsideArea");
}

#[test]
fn a_county_without_its_state_rules_no_warning_out() {
    for way in Way::ALL {
        let units = Air::new(way).send(&flood(), at(1));
        assert_eq!(
            told(&way.hear(&mut Receiver::new(living_in(&["00123"])), &units, at(1))),
            "present 1",
            "{way:?}"
        );
    }
}

#[test]
fn an_expiry_without_an_offset_is_in_the_zone_of_sending() {
    let mut receiver = Receiver::default();
    Way::Cap.hear(&mut receiver, &[flood().replace("07:06:00-08:00", "07:06:00").into()], at(1));
    assert_eq!(receiver.next_deadline(), Some(at(120)));
}

#[test]
fn a_cancel_of_several_alerts_ends_each() {
    let alerts = [alert(1, 0), alert(2, 1)];
    let cancel = following(&alerts[0], "Cancel", &following(&alerts[1], "Cancel", &alert(3, 5)))
        .replace("</references><references>", " ");
    for way in [Way::Cap, Way::Eat, Way::Lls] {
        let (mut receiver, mut air) = (Receiver::default(), Air::new(way));
        for xml in &alerts {
            way.hear(&mut receiver, &air.send(xml, at(2)), at(2));
        }
        assert_eq!(receiver.live().len(), 2, "{way:?}");
        way.hear(&mut receiver, &air.send(&cancel, at(5)), at(5));
        assert_eq!(receiver.live().len(), 0, "{way:?}");
    }
}

#[test]
fn the_limits_of_the_settings_hold_on_every_carrier_of_xml() {
    let mut settings = Settings::default();
    settings.limits.elements = 3;
    for way in [Way::Cap, Way::Eat, Way::Lls] {
        let mut receiver = Receiver::new(settings.clone());
        let units = Air::new(way).send(&flood(), at(1));
        let faults: Vec<_> =
            units.iter().flat_map(|it| receiver.feed(way.input(it), at(1))).collect();
        assert!(faults[0].to_string().contains("the elements limit of 3"), "{way:?}");
    }
    let mut receiver = Receiver::new(settings);
    let table = alertwire_testkit::read_text(alertwire_testkit::sample("aeat.xml"));
    assert_eq!(receiver.feed(Input::Aeat(table.as_bytes()), at(1)).len(), 1);
}

#[test]
fn a_dismissed_warning_is_recalled_on_every_carrier() {
    for way in Way::ALL {
        let mut receiver = Receiver::default();
        way.hear(&mut receiver, &Air::new(way).send(&flood(), at(1)), at(1));
        let id = receiver.live().next().unwrap().id();
        assert!(receiver.dismiss(id) && receiver.live().all(|it| it.is_dismissed()), "{way:?}");
        assert!(receiver.recall(id) && receiver.live().all(|it| !it.is_dismissed()), "{way:?}");
    }
}

#[test]
fn any_of_several_areas_counts_on_eas_and_cable() {
    for way in [Way::Same, Way::Cable] {
        for (codes, expected) in
            [(["032001", "032999"], "present 1"), (["032001", "032003"], "not OutsideArea")]
        {
            let units = Air::new(way).send(&flood(), at(1));
            assert_eq!(
                told(&way.hear(&mut Receiver::new(living_in(&codes)), &units, at(1))),
                expected
            );
        }
    }
}
