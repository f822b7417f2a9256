//! Each block keeps its own area, times and language.

use crate::desk::*;
use crate::fiction::*;

const SQUARE: &str = "<polygon>30,-141 30,-140 31,-140 31,-141 30,-141</polygon>";

#[test]
fn each_county_gets_only_its_own_block() {
    let two = alert("two", [shelter(), Block { areas: county(THERE), ..evacuate() }]);
    for to in ["cap", "eat-mh", "aeat", "lls", "same --every-area"] {
        let words = if to.starts_with("same") { ["SPW", "EVI"] } else { ["Shelter", "Evacuate"] };
        for (area, words) in [HERE, THERE].into_iter().zip(words) {
            let told = through("13:05", to, &format!("--area {area}"), &two);
            assert_eq!(
                told.replace("suppress outside-area", "").trim_matches([',', ' ']),
                format!("present {words}"),
                "{to}"
            );
        }
    }
}

#[test]
fn an_expired_block_is_left_out_and_named() {
    let mixed =
        alert("mixed", [Block { expires: Some("13:30"), ..block("Shelter", "SPW") }, evacuate()]);
    for (to, words) in
        [("aeat", "Evacuate"), ("sib12", "Evacuate"), ("same", "EVI"), ("scte18", "EVI")]
    {
        let sent = encode("14:00", to, &mixed).ok();
        assert!(sent.errors.contains("[convert.info-expired]: the block \"Shelter\""), "{to}");
        assert_eq!(receive("14:00", "", sent.bytes), format!("present {words}"), "{to}");
    }
}

#[test]
fn a_block_without_a_translation_is_shown_in_its_own_language() {
    let notice = Block { severity: "Minor", ..block("Boil water", "BWW") };
    let spanish = Block { language: "es", words: "Hierva el agua", ..notice.clone() };
    let partly = alert("partly", [evacuate(), notice, spanish]);
    for to in ["cap", "eat-mh"] {
        assert_eq!(through("13:05", to, "--lang es", &partly), "present Evacuate + Hierva el agua");
    }
    assert_eq!(
        through("13:05", "aeat", "--lang es", &partly),
        "present Evacuate, present Hierva el agua"
    );
}

#[test]
fn a_translation_without_an_area_takes_that_of_its_original() {
    let spanish = Block { language: "es", words: "Salga", areas: String::new(), ..evacuate() };
    let both = alert("both", [evacuate(), spanish]);
    for to in ["cap", "aeat"] {
        assert_eq!(
            through("13:05", to, &format!("--lang es --area {THERE}"), &both),
            "suppress outside-area"
        );
        assert_eq!(
            through("13:05", to, &format!("--lang es --area {HERE}"), &both),
            "present Salga"
        );
    }
}

#[test]
fn where_a_warning_has_ended_only_its_all_clear_is_shown() {
    let south = Block { response: "AllClear", areas: area(SQUARE), ..block("Ended", "TOR") };
    let north = Block { areas: area(&SQUARE.replace("30,", "32,")), ..block("In effect", "TOR") };
    let split = alert("split", [south, north]);
    for to in ["cap", "aeat"] {
        for (at, words) in [("30.5,-140.5", "Ended"), ("31.5,-140.5", "In effect")] {
            let events = Desk::new().events(
                "13:05",
                &format!("--at {at}"),
                encode("13:05", to, &split).ok().bytes,
            );
            let shown = Vec::from_iter(events.into_iter().filter(|it| it["event"] == "present"));
            assert_eq!(told(&shown), format!("present {words}"), "{to}");
        }
    }
}

#[test]
fn an_all_clear_on_eas_gets_a_warning() {
    let over = alert("over", [Block { response: "AllClear", ..block("Passed", "TOR") }]);
    assert!(encode("13:05", "same", &over).ok().errors.contains("warning[eas.all-clear]"));
    assert_eq!(
        Desk::new().events("13:05", "", over.to_string())[0]["warning"]["is_all_clear"],
        true
    );
}

#[test]
fn eas_and_cable_air_the_first_area_unless_told_to_air_all() {
    let wide = alert("wide", [Block { areas: county(HERE) + &county(THERE), ..evacuate() }]);
    for to in ["same", "scte18"] {
        let there = format!("--area {THERE}");
        assert!(encode("13:05", to, &wide).errors.contains("warning[eas.areas-omitted]"));
        assert_eq!(through("13:05", to, &there, &wide), "suppress outside-area");
        assert_eq!(through("13:05", &format!("{to} --every-area"), &there, &wide), "present EVI");
    }
}

#[test]
fn what_takes_effect_later_is_held_or_gets_a_warning() {
    let later = alert("later", [Block { effective: Some("14:00"), ..evacuate() }]);
    for to in ["cap", "aeat"] {
        let options = format!("--until {}", time("14:01"));
        assert_eq!(through("13:05", to, &options, &later), "suppress not-yet, present Evacuate");
    }
    for (to, words) in [("same", "EVI"), ("scte18", "EVI"), ("sib12", "Evacuate")] {
        assert!(encode("13:05", to, &later).errors.contains("warning[convert.not-yet]"), "{to}");
        let desk = Desk::new();
        assert_eq!(
            [desk.relay("13:05", to, "", &later), desk.relay("13:59", to, "", "")],
            ["", ""]
        );
        assert_eq!(desk.relay("14:00", to, "", ""), format!("present {words}"));
    }
}

#[test]
fn every_alert_of_a_feed_without_a_declaration_is_converted() {
    let feed = format!("{}{}", alert("one", [shelter()]), alert("two", [evacuate()]));
    assert_eq!(through("13:05", "same", "", feed), "present SPW, present EVI");
}
