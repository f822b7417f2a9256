//! The habits of real feeds, and what their users need.

use alertwire_testkit::assert_includes;
use serde_json::json;

use crate::desk::*;
use crate::fiction::*;

const SQUARE: &str = "<polygon>30,-141 30,-140 31,-140 31,-141 30,-141</polygon>";

fn for_areas(areas: String) -> Message {
    alert("placed", [Block { areas, ..evacuate() }])
}

fn is_shown(options: &str, message: &Message) -> bool {
    match &*receive("13:05", options, message.to_string()) {
        "suppress outside-area" | "suppress opted-out" => false,
        told => told.starts_with("present") || panic!("{told}"),
    }
}

#[test]
fn an_alert_without_an_expiry_stays_while_the_feed_has_it() {
    let (open, desk) =
        (alert("open", [Block { expires: None, ..evacuate() }]).to_string(), Desk::new());
    let told = ["13:00", "13:06", "05T13:00", "06T12:59"].map(|now| desk.receive(now, "", &open));
    assert_eq!(told, ["present Evacuate", "", "", ""]);
    let events = Desk::new().events(
        "13:00",
        &format!("--feed-lifetime 90m --until {}", time("20:00")),
        &open,
    );
    assert_includes(&events[1], &json!({"event": "withdraw", "time": "2031-03-04T14:30:00Z"}));
}

#[test]
fn a_copy_with_a_later_expiry_lasts_until_then() {
    let copy =
        |expires| alert("rolling", [Block { expires: Some(expires), ..evacuate() }]).to_string();
    let desk = Desk::new();
    assert_eq!(desk.receive("13:00", "", copy("15:00")), "present Evacuate");
    assert_eq!(desk.receive("14:00", "", copy("18:00")), "update Evacuate");
    assert_eq!(desk.receive("15:05", "", copy("18:00")), "");
}

#[test]
fn a_complete_feed_ends_what_it_no_longer_lists() {
    let (one, two, desk) = (alert("one", [shelter()]), alert("two", [evacuate()]), Desk::new());
    assert_eq!(
        desk.receive("13:05", "--complete", format!("{one}{two}")),
        "present Shelter, present Evacuate"
    );
    assert_eq!(desk.receive("13:06", "", two.to_string()), "");
    let broken = format!(
        "receive --complete --json --state {}/receiver --now {} -",
        desk.folder.display(),
        time("13:07")
    );
    assert_eq!(
        told(&crate::alertwire(&broken, format!("{two}{}", &one.to_string()[..200])).lines()),
        ""
    );
    assert_eq!(desk.receive("13:08", "--complete", two.to_string()), "withdraw no-longer-sent");
}

#[test]
fn an_area_may_be_of_any_scheme() {
    for (scheme, code, other) in [
        ("UGC", "ZZC001", "ZZC003"),
        ("EMMA_ID", "ZZ001", "ZZ002"),
        ("WARNCELLID", "199001000", "199002000"),
    ] {
        let message = for_areas(area(&pair("geocode", scheme, code)));
        assert!(
            is_shown(&format!("--area {scheme}:{code}"), &message)
                && is_shown("--area OTHER:1", &message)
        );
        assert!(!is_shown(&format!("--area {scheme}:{other}"), &message), "{scheme}");
    }
}

#[test]
fn the_polygon_decides_only_if_asked() {
    let message = for_areas(area(&(SQUARE.to_owned() + &pair("geocode", "SAME", HERE))));
    assert!(is_shown(&format!("--at 35,-140 --area {HERE}"), &message));
    assert!(!is_shown(&format!("--at 35,-140 --area {HERE} --polygon-decides"), &message));
    assert!(is_shown(&format!("--area {HERE} --polygon-decides"), &message));
}

#[test]
fn named_cells_and_markers_add_nothing_to_a_polygon() {
    let named = for_areas(area(SQUARE) + &area(&pair("geocode", "WARNCELLID", "899999001")));
    let marked = for_areas(area(&format!("{SQUARE}<circle>30.5,-140.5 0</circle>")));
    for message in [named, marked] {
        for to in ["cap", "aeat", "sib12"] {
            assert_eq!(
                through("13:05", to, "--at 10,10", &message),
                "suppress outside-area",
                "{to}"
            );
            assert_eq!(
                through("13:05", to, "--at 30.2,-140.2", &message),
                "present Evacuate",
                "{to}"
            );
        }
    }
}

#[test]
fn an_excluded_polygon_is_a_hole() {
    let hole = pair(
        "geocode",
        "EXCLUDE_POLYGON",
        "30.4,-140.6 30.4,-140.4 30.6,-140.4 30.6,-140.6 30.4,-140.6",
    );
    let message = for_areas(area(&format!("{SQUARE}{hole}")));
    for to in ["cap", "aeat"] {
        assert_eq!(
            through("13:05", to, "--at 30.5,-140.5", &message),
            "suppress outside-area",
            "{to}"
        );
        assert_eq!(through("13:05", to, "--at 30.8,-140.2", &message), "present Evacuate", "{to}");
    }
}

#[test]
fn filters_never_hold_back_a_national_alert() {
    let minor = |event| alert("minor", [Block { severity: "Minor", ..block("Notice", event) }]);
    assert!(
        !is_shown("--min-severity moderate", &minor("CEM"))
            && is_shown("--min-severity minor", &minor("CEM"))
    );
    assert!(
        !is_shown("--block-event cem", &minor("CEM"))
            && is_shown("--block-event TOR", &minor("CEM"))
    );
    assert!(is_shown("--min-severity extreme --block-event EAN", &minor("EAN")));
}

#[test]
fn a_warning_has_the_times_of_its_event_and_the_response() {
    let mut flood = Block { response: "Evacuate", ..evacuate() };
    flood.parameters += &pair("parameter", "eventEndingTime", &time("20:00"));
    let xml = alert("flood", [flood])
        .to_string()
        .replace("<expires>", &format!("<onset>{}</onset><expires>", time("14:00")));
    assert_includes(
        &Desk::new().events("13:05", "", xml)[0]["warning"],
        &json!({"onset": "2031-03-04T14:00:00Z", "event_end": "2031-03-04T20:00:00Z", "response_types": ["Evacuate"], "is_all_clear": false}),
    );
}

#[test]
fn a_filter_that_is_dropped_lets_through_only_what_is_still_in_force() {
    for (now, expected) in [("14:00", vec!["2031-03-04T14:00:00Z"]), ("18:00", vec![])] {
        let desk = Desk::new();
        desk.receive("13:00", "--block-event EVI", alert("a", [evacuate()]).to_string());
        let events = desk.events(now, "", "<feed xmlns='http://www.w3.org/2005/Atom'/>");
        assert_eq!(Vec::from_iter(events.iter().map(|it| it["time"].as_str().unwrap())), expected);
    }
}
