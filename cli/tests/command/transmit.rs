//! The `transmit` command.

use serde_json::Value;

use crate::alertwire;
use crate::desk::*;
use crate::fiction::*;

fn decoded(bytes: Vec<u8>) -> Value {
    alertwire("decode --json -", bytes).ok().messages().remove(0)
}

#[test]
fn a_table_is_printed_whole_and_steps_its_version_with_each_change() {
    let (desk, one, two) = (Desk::new(), alert("one", [shelter()]), alert("two", [evacuate()]));
    let runs = [
        ("13:05", one.to_string()),
        ("13:05", one.to_string()),
        ("13:05", two.to_string()),
        ("13:06", String::new()),
        ("15:00", String::new()),
    ];
    let tables = runs.map(|(now, alerts)| decoded(desk.transmit(now, "eat-mh", alerts).ok().bytes));
    let summary = |table: &Value| {
        (table["version_number"].as_u64().unwrap(), table["messages"].as_array().unwrap().len())
    };
    assert_eq!(tables.each_ref().map(summary), [(0, 1), (0, 1), (1, 2), (1, 2), (2, 0)]);
    assert_ne!(tables[2]["messages"][0]["id"], tables[2]["messages"][1]["id"]);
}

#[test]
fn an_expired_alert_is_refused_and_leaves_the_others() {
    let old = alert("old", [Block { expires: Some("13:30"), ..evacuate() }]);
    for to in ["sib12", "eat-mh", "lls"] {
        let sent =
            Desk::new().transmit("14:00", to, format!("{old}{}", alert("live", [shelter()])));
        assert_eq!(receive("14:00", "", &sent.bytes), "present Shelter", "{to}");
        assert!(sent.refusal().contains("error[transmit.expired]: alert \"old\""));
    }
    assert_eq!(receive("14:00", "", Desk::new().transmit("14:00", "fic", &old).bytes), "");
    assert!(encode("14:00", "sib12", &old).ok().errors.contains("warning[encode.expired]"));
    assert!(
        Desk::new()
            .transmit("14:00", "sib12", "<alert><a></alert>")
            .refusal()
            .contains("[transmit.unreadable]")
    );
}

#[test]
fn only_a_new_danger_changes_the_wake_up_version() {
    let advisory = alert("advisory", [Block { severity: "Minor", ..block("Notice", "ADR") }]);
    let desk = Desk::new();
    let sent = [alert("a", [shelter()]), advisory, alert("b", [evacuate()])]
        .map(|it| desk.transmit("13:05", "fic", it).ok().bytes);
    assert_eq!(receive("13:05", "", sent[..2].concat()), "wake");
    assert_eq!(receive("13:05", "", sent.concat()), "wake, wake");
}

#[test]
fn a_message_starts_once_and_its_stop_is_told() {
    let (desk, first) = (Desk::new(), alert("first", [shelter()]));
    assert_eq!(
        desk.transmit("13:05", "sib12 --hex --serial 0x4010", &first).ok().text().lines().count(),
        1
    );
    assert_eq!(desk.transmit("13:06", "sib12 --hex", &first).ok().text(), "");
    let ended = desk.transmit("13:20", "sib12 --hex", cancel("13:20", &[&first], [])).ok();
    assert_eq!(
        ended.text(),
        "# stop alert \"first\" (identifier 4375, serial 0x4010) at 2031-03-04T13:20:00Z: cancelled\n"
    );
    assert!(
        ended.errors.contains("[transmit.stop]")
            && ended.errors.contains("[transmit.not-recalled]")
    );
}

#[test]
fn cable_sequence_numbers_step_across_runs() {
    let desk = Desk::new();
    let sections = ["a", "b", "c"].map(|name| {
        decoded(desk.transmit("13:05", "scte18 --sequence 30", alert(name, [shelter()])).ok().bytes)
    });
    assert_eq!(sections.each_ref().map(|it| it["sequence_number"].as_u64().unwrap()), [30, 31, 0]);
    assert_ne!(sections[0]["event_id"], sections[1]["event_id"]);
}

#[test]
fn a_complete_feed_takes_off_what_it_no_longer_lists() {
    let (desk, one, two) = (Desk::new(), alert("one", [shelter()]), alert("two", [evacuate()]));
    assert_eq!(desk.relay("13:05", "lls", "", format!("{one}{two}")).matches("present").count(), 2);
    assert_eq!(desk.relay("13:06", "lls --complete", "", &two), "withdraw cancelled");
    assert_eq!(
        desk.relay("13:07", "lls --complete", "", "<feed xmlns='http://www.w3.org/2005/Atom'/>"),
        "withdraw cancelled"
    );
}

#[test]
fn a_timed_stream_has_each_repeat_and_expiry() {
    let first = alert("first", [shelter()]);
    let next = update("13:03", &[&first], [Block { expires: Some("13:06"), ..evacuate() }]);
    for (to, least_packets) in [("lls --service 47,3", 140), ("eat-mh", 240)] {
        let options = format!("{to} --pcap --until {}", time("13:10"));
        let capture = Desk::new().transmit("13:00", &options, format!("{first}{next}")).ok().bytes;
        let events = alertwire("receive --json -", capture).ok().lines();
        let news = Vec::from_iter(events.into_iter().filter(|it| it["event"] != "suppress"));
        let times =
            Vec::from_iter(news.iter().map(|it| it["time"].as_str().unwrap()[11..].to_owned()));
        assert_eq!(told(&news), "present Shelter, update Evacuate, withdraw expired", "{to}");
        assert_eq!(times, ["13:00:00Z", "13:03:00Z", "13:06:00Z"], "{to}");
        let capture = Desk::new().transmit("13:00", &options, format!("{first}{next}")).ok().bytes;
        let source_mac = [2, 0, 0, 0, 0, 1];
        assert!(capture.windows(6).filter(|it| *it == source_mac).count() >= least_packets, "{to}");
    }
}

#[test]
fn what_cannot_be_transmitted_is_refused_before_the_state_is_touched() {
    let desk = Desk::new();
    assert!(desk.transmit("13:05", "cap", "").refusal().contains("--to takes eat-mh"));
    assert!(desk.transmit("13:05", "sib12 --pcap", "").refusal().contains("--pcap is for"));
    assert_eq!(desk.folder.read_dir().unwrap().count(), 0);
}

#[test]
fn a_cable_warning_that_lost_the_screen_returns_with_its_repeat() {
    let (desk, watch) = (Desk::new(), alert("watch", [block("Watch", "TOA")]));
    assert_eq!(desk.relay("13:00", "scte18", "", alert("a", [evacuate()])), "present EVI");
    assert_eq!(desk.relay("13:01", "scte18", "", watch), "withdraw replaced, present TOA");
    assert_eq!(desk.relay("13:03", "scte18 --repeats", "", ""), "withdraw expired, present EVI");
}

#[test]
fn an_aea_without_an_expiry_is_renewed_before_it_runs_out() {
    let (desk, open) = (Desk::new(), alert("open", [Block { expires: None, ..evacuate() }]));
    let told = ["13:00", "13:04", "13:08", "13:11"]
        .map(|now| desk.relay(now, "lls --feed-lifetime 10m", "", &open));
    assert_eq!(told, ["present Evacuate", "", "update Evacuate", ""]);
}

#[test]
fn each_further_loss_is_named() {
    let wide = alert("wide", [Block { areas: county(HERE) + &county(THERE), ..evacuate() }]);
    let after_wide = |cancel: Message| format!("{wide}{cancel}");
    let drawn = area(&format!("<circle>30,-140 5</circle>{}", pair("geocode", "UGC", "ZZC991")));
    let spanish = Block { language: "es", ..evacuate() };
    for (to, alerts, code) in [
        ("lls", after_wide(cancel("13:05", &[&wide], [evacuate()])), "transmit.cancel-widened"),
        (
            "eat-mh",
            alert("a", [evacuate(), block("Weekly", "RWT")]).to_string(),
            "convert.mixed-test",
        ),
        (
            "lls",
            alert("a", [Block { areas: drawn, ..evacuate() }]).to_string(),
            "atsc3.codes-omitted",
        ),
        (
            "sib12",
            alert("a", [Block { response: "AllClear", ..evacuate() }]).to_string(),
            "cell.all-clear",
        ),
        (
            "lls",
            alert("a", [Block { response: "AllClear", ..evacuate() }]).to_string(),
            "atsc3.all-clear",
        ),
        ("cdma", alert("a", [evacuate(), spanish]).to_string(), "cell.every-language"),
    ] {
        assert!(Desk::new().transmit("13:05", to, alerts).ok().errors.contains(code), "{code}");
        let whole = after_wide(cancel("13:05", &[&wide], wide.blocks.clone()));
        assert!(!Desk::new().transmit("13:05", to, whole).ok().errors.contains(code), "{code}");
    }
}
