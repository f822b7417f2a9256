//! What each carrier's receiver must not lose.

use alertwire_testkit::assert_includes;
use serde_json::json;

use crate::alertwire;
use crate::desk::*;
use crate::fiction::*;

fn national() -> Message {
    alert("national", [block("National", "EAN")])
}

fn section(message: &Message, sequence: u8) -> Vec<u8> {
    encode("13:05", &format!("scte18 --sequence {sequence}"), message).ok().bytes
}

#[test]
fn on_cable_a_national_alert_stays_until_its_event_ends() {
    let weekly = alert("weekly", [block("Weekly", "RWT")]);
    let sections = [section(&national(), 1), section(&weekly, 2), section(&national(), 3)].concat();
    let events = Desk::new().events("13:05", &format!("--until {}", time("30T00:00")), sections);
    assert_eq!(told(&events), "present EAN, suppress no-room, withdraw expired");
    assert_eq!(events.last().unwrap()["time"], "2031-03-04T15:00:00Z");
}

#[test]
fn on_cable_a_cancel_takes_a_national_alert_down() {
    let (desk, until) = (Desk::new(), format!("--until {}", time("13:21")));
    assert_eq!(desk.relay("13:05", "scte18", "", national()), "present EAN");
    let told = desk.relay("13:20", "scte18", &until, cancel("13:20", &[&national()], []));
    assert!(told.ends_with("withdraw expired"), "{told}");
}

#[test]
fn on_cable_an_event_that_has_ended_is_never_presented() {
    let desk = Desk::new();
    for sequence in 1..=3 {
        assert_eq!(
            desk.receive("09T01:00", "", section(&alert("old", [shelter()]), sequence)),
            "suppress expired"
        );
    }
}

#[test]
fn a_cable_receiver_with_over_31_areas_presents_everything() {
    for (count, expected) in [(31, "suppress outside-area"), (32, "present SPW")] {
        let areas = Vec::from_iter((1..=count).map(|county| format!("048{county:03}"))).join(",");
        assert_eq!(
            through("13:05", "scte18", &format!("--area {areas}"), alert("a", [shelter()])),
            expected
        );
    }
}

fn mobile_table(message: serde_json::Value) -> Vec<u8> {
    encode("13:05", "eat-mh", json!({"format": "eat-mh", "message": message})).ok().bytes
}

#[test]
fn a_later_table_tunes_again_to_the_same_service() {
    let tuning = json!({"channel_number": 33, "ensemble_id": 4, "service_id": 1});
    let table = |version| {
        mobile_table(json!({"version_number": version, "automatic_tuning": tuning, "messages": []}))
    };
    let desk = Desk::new();
    let told = [("13:05", 1), ("13:06", 1), ("30T13:00", 9)]
        .map(|(now, version)| desk.receive(now, "", table(version)));
    assert_eq!(told, ["tune", "", "tune"]);
}

#[test]
fn on_mobile_dtv_an_alert_without_an_expiry_lasts_five_minutes_from_its_last_hearing() {
    let table = encode("13:00", "eat-mh", alert("open", [Block { expires: None, ..evacuate() }]))
        .ok()
        .bytes;
    let desk = Desk::new();
    let told = ["13:01", "13:04", "13:07", "13:13"].map(|now| desk.receive(now, "", &table));
    assert_eq!(told, ["present Evacuate", "", "", "withdraw expired, present Evacuate"]);
}

#[test]
fn a_table_that_is_not_yet_current_ends_nothing() {
    let next_and_empty = vec![0xEA, 0x70, 0x06, 0x00, 0x00, 0xC2, 0x00, 0x00, 0x00];
    let sections = [encode("13:05", "eat-mh", alert("a", [shelter()])).ok().bytes, next_and_empty];
    assert_eq!(receive("13:05", "", sections.concat()), "present Shelter");
}

#[test]
fn the_service_with_the_files_is_named() {
    let with_alert =
        encode("13:05", "eat-mh --nrt-service 700", alert("a", [shelter()])).ok().bytes;
    assert_eq!(Desk::new().events("13:05", "", with_alert)[0]["warning"]["nrt_service_id"], 700);
    let alone =
        mobile_table(json!({"messages": [{"id": 7, "transfer_type": 1, "nrt_service_id": 700}]}));
    let events = Desk::new().events("13:05", "", alone.repeat(2));
    assert_eq!(events.len(), 1);
    assert_includes(&events[0], &json!({"event": "files", "nrt_service_id": 700}));
}

#[test]
fn a_wake_up_names_its_ensemble() {
    let call = encode("13:05", "fic --ensemble 9", national()).ok().bytes;
    assert_includes(
        &Desk::new().events("13:05", "", call)[0],
        &json!({"event": "wake", "ensembles": [9]}),
    );
}

#[test]
fn on_a_handset_alerts_for_other_places_give_way_first() {
    let circle = |centre: &str| area(&format!("<circle>{centre} 10</circle>"));
    let local = alert("local", [Block { areas: circle("30.2,-140.1"), ..shelter() }]);
    let far = (0..40).map(|number| {
        alert(&format!("far-{number}"), [Block { areas: circle("50,-140"), ..evacuate() }])
            .to_string()
    });
    let told = through(
        "13:05",
        "sib12",
        "--at 30.2,-140.1",
        format!("{local}{}", far.collect::<String>()),
    );
    assert_eq!(told.replace(", suppress outside-area", ""), "present Shelter");
}

#[test]
fn a_further_channel_is_presented_once_it_is_enabled() {
    let message = json!({"message_id": 50, "serial": 16, "text": "Fictitious air raid drill"});
    assert_eq!(
        through("13:05", "cbs-gsm", "--from cbs-gsm", &message),
        "suppress channel-not-enabled"
    );
    assert_eq!(
        through("13:05", "cbs-gsm", "--from cbs-gsm --channel 919,50", &message),
        "present Fictitious air raid drill"
    );
}

const HEADER: &str = "ZCZC-WXR-TOR-032991+0100-0631300-EXAMPLE -";

#[test]
fn a_tornado_warning_relayed_from_eas_wakes_receivers() {
    assert!(
        encode("13:05", "aeat --service 47,3", HEADER)
            .ok()
            .text()
            .contains("priority=\"4\" wakeup=\"true\"")
    );
    assert_eq!(through("13:05", "fic", "", HEADER), "wake");
}

#[test]
fn a_damaged_burst_is_outvoted() {
    let weekly = HEADER.replace("TOR", "RWT");
    let log = format!(
        "EAS (part): {}\nEAS (part): {weekly}\nEAS (part): {weekly}\nEAS: {weekly}\n",
        weekly.replace("RWT", "RWU")
    );
    assert!(!receive("13:05", "", log).contains("present"));
}

#[test]
fn the_end_of_an_eas_message_is_told_once() {
    assert_eq!(
        receive("13:05", "", format!("{HEADER}\nNNNN\nNNNN\nNNNN\n")),
        "present TOR, end-of-message"
    );
}

#[test]
fn eas_plus_from_cap_has_the_language_severity_and_polygon() {
    let shape = format!(
        "<polygon>30,-141 30,-140 31,-140 30,-141</polygon>{}",
        pair("geocode", "SAME", HERE)
    );
    let spanish = alert("spanish", [Block { language: "es-US", areas: area(&shape), ..shelter() }]);
    let sent = encode("13:05", "eas-plus --station-lang es", spanish).ok().bytes;
    let text = alertwire("decode --from eas-plus -", &sent).ok().text();
    assert!(
        ["SPANISH", "SEVERE", "LAT.LON N30.00000 W141.00000"].iter().all(|it| text.contains(it)),
        "{text}"
    );
    assert_eq!(receive("13:05", "--from eas-plus --at 30.2,-140.1", &sent), "present SPW");
    assert_eq!(receive("13:05", "--from eas-plus --at 10,10", &sent), "suppress outside-area");
}

#[test]
fn an_eas_plus_message_for_responders_is_for_them_alone() {
    let header = HEADER.replace("0631300", "063=300");
    assert_eq!(receive("13:05", "--from eas-plus", &header), "suppress not-public");
    assert_eq!(receive("13:05", "--from eas-plus --category responders", &header), "present TOR");
}

#[test]
fn a_cdma_alert_lasts_until_its_latest_expiry() {
    let copy = |expires| alert("rolling", [Block { expires: Some(expires), ..evacuate() }]);
    let desk = Desk::new();
    assert_eq!(desk.relay("13:05", "cdma", "", copy("15:00")), "present Evacuate");
    assert_eq!(desk.relay("14:00", "cdma", "", copy("09T12:00")), "update Evacuate");
    assert_eq!(desk.relay("08T12:00", "cdma --repeats", "", ""), "");
    assert_eq!(
        desk.receive("09T12:00", "", "<feed xmlns='http://www.w3.org/2005/Atom'/>"),
        "withdraw expired"
    );
}
