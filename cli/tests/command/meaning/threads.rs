//! A message ends only what it is entitled to end, and an update is never lost.

use crate::desk::*;
use crate::fiction::*;

fn aea(issuer: &str, id: &str, action: &str, words: &str) -> String {
    let content = format!(
        "<Header expires='{}'><EventDesc xml:lang='en'>{words}</EventDesc></Header><AEAText xml:lang='en'>Fictitious</AEAText>",
        time("15:00"),
    );
    let content = if words.is_empty() { "" } else { &content };
    format!(
        "<AEA aeaId='{id}' issuer='{issuer}' audience='public' priority='4' {action}>{content}</AEA>"
    )
}

fn table(messages: &str) -> String {
    format!("<AEAT xmlns='{}'>{messages}</AEAT>", alertwire::aeat::NAMESPACE)
}

fn tornado() -> String {
    aea("KYYY", "1", "aeaType='alert'", "Tornado")
}

#[test]
fn one_station_never_ends_the_alert_of_another() {
    let [tornado, cancel, update] = [
        tornado(),
        aea("KZZZ", "2", "aeaType='cancel' refAEAId='1'", ""),
        aea("KZZZ", "2", "aeaType='update' refAEAId='1'", "Closings"),
    ]
    .map(|it| table(&it));
    for (first, second, expected) in [
        (&tornado, &cancel, "present Tornado, suppress unknown-reference"),
        (&tornado, &update, "present Tornado, present Closings"),
        (&cancel, &tornado, "suppress unknown-reference, present Tornado"),
    ] {
        assert_eq!(receive("13:05", "", format!("{first}{second}")), expected);
    }
}

#[test]
fn two_messages_under_one_id_do_not_take_turns() {
    let faulty = table(&(tornado() + &aea("KYYY", "1", "aeaType='alert'", "Closings")));
    assert_eq!(receive("13:05", "", faulty.repeat(3)), "present Tornado, present Closings");
}

#[test]
fn attributes_are_known_in_any_letter_case() {
    let tables = table(&tornado()) + &table(&aea("KYYY", "2", "aeaType='cancel' refAEAId='1'", ""));
    let tables = tables.replace("aeaId", "AEAId").replace("aeaType", "AEAType");
    assert_eq!(receive("13:05", "", tables), "present Tornado, withdraw cancelled");
}

#[test]
fn a_cancel_for_one_county_leaves_the_update_for_the_other() {
    let both = Block { areas: county(HERE) + &county(THERE), ..evacuate() };
    let first = alert("first", [both.clone()]);
    let over_there =
        cancel("13:20", &[&first], [Block { areas: county(THERE), ..block("Over", "EVI") }]);
    for areas in [county(HERE), both.areas] {
        let next = update("13:10", &[&first], [Block { areas: areas.clone(), ..shelter() }]);
        for to in ["eat-mh", "lls"] {
            for (area, is_warned) in [(HERE, true), (THERE, false)] {
                let desk = Desk::new();
                let sent =
                    desk.transmit("13:25", to, format!("{first}{next}{over_there}")).ok().bytes;
                let told = desk.receive("13:25", &format!("--area {area}"), sent);
                assert_eq!(told.contains("present Shelter"), is_warned, "{to} in {area}: {told}");
            }
        }
        let told =
            receive("13:25", &format!("--area {HERE}"), format!("{first}{next}{over_there}"));
        assert!(
            told.starts_with("present Evacuate, update Shelter") && !told.contains("withdraw"),
            "{told}"
        );
    }
}

#[test]
fn a_restricted_update_leaves_the_public_warning() {
    let public = alert("public", [shelter()]);
    let restricted = Message { scope: "Restricted", ..update("13:10", &[&public], [evacuate()]) };
    for to in ["cap", "aeat"] {
        let desk = Desk::new();
        let told = [&public, &restricted]
            .map(|it| desk.receive("13:25", "", encode("13:25", to, it).bytes));
        assert_eq!(told, ["present Shelter", "suppress not-public"], "{to}");
    }
}

#[test]
fn a_cancel_that_names_only_the_first_alert_ends_its_update() {
    let first = alert("first", [shelter()]);
    let (next, end) = (update("13:10", &[&first], [evacuate()]), cancel("13:20", &[&first], []));
    for to in ["lls", "eat-mh"] {
        let desk = Desk::new();
        let told = [&first, &next, &end].map(|message| desk.relay(message.sent, to, "", message));
        assert_eq!(told[..2], ["present Shelter", "update Evacuate"], "{to}");
        assert!(
            told[2].contains("withdraw cancelled") && !told[2].contains("present"),
            "{to}: {told:?}"
        );
    }
    let desk = Desk::new();
    assert_eq!(desk.receive("13:15", "", encode("13:15", "lls", &next).bytes), "present Evacuate");
    let told =
        desk.receive("13:25", "", encode("13:25", "lls", format!("{first}{next}{end}")).bytes);
    assert!(told.contains("withdraw cancelled") && !told.contains("present"), "{told}");
}

#[test]
fn an_update_replaces_what_the_station_sent_although_it_missed_one_between() {
    let first = alert("first", [shelter()]);
    let missed = update("13:10", &[&first], [shelter()]);
    let (last, desk) = (update("13:20", &[&first, &missed], [evacuate()]), Desk::new());
    let told = [&first, &last].map(|message| desk.relay("13:25", "aeat", "", message));
    assert_eq!(told, ["present Shelter", "update Evacuate"]);
}

#[test]
fn a_second_update_of_the_first_alert_reaches_handsets() {
    let first = alert("first", [block("Shelter", "SPW")]);
    let updates = [("13:10", "Still shelter"), ("13:20", "Evacuate")]
        .map(|(sent, words)| update(sent, &[&first], [block(words, "EVI")]));
    let desk = Desk::new();
    let told =
        [&first, &updates[0], &updates[1]].map(|message| desk.relay("13:25", "sib12", "", message));
    assert_eq!(told, ["present Shelter", "update Still shelter", "present Evacuate"]);
    assert!(encode("13:25", "sib12", &updates[1]).errors.contains("warning[cell.serial-derived]"));
}

#[test]
fn alerts_whose_digests_collide_get_serials_of_their_own() {
    let serial = |message: &Message| {
        let (xml, options) = (message.to_string(), Default::default());
        let document = alertwire::cap::Document::parse(xml.as_bytes()).unwrap();
        let converted =
            alertwire::convert::cell::Gateway::new().convert(document.alert(), &options).unwrap();
        converted.value[0].as_message().header().serial
    };
    let (north, desk) = (alert("north", [block("Leave the north", "EVI")]), Desk::new());
    let mut others =
        (0..).map(|number| alert(&format!("south-{number}"), [block("Leave the south", "EVI")]));
    let taken = serial(&north);
    let south = others.find(|other| serial(other) == taken).unwrap();
    let told = [&north, &south].map(|message| desk.relay("13:05", "sib12", "", message));
    assert_eq!(told, ["present Leave the north", "present Leave the south"]);
    assert!(encode("13:05", "sib12", &south).errors.contains("may collide"));
}

#[test]
fn a_reused_identifier_is_an_update() {
    let (first, again) =
        (alert("same", [shelter()]), Message { sent: "13:10", ..alert("same", [evacuate()]) });
    assert_eq!(receive("13:15", "", format!("{first}{again}")), "present Shelter, update Evacuate");
    for to in ["eat-mh", "lls"] {
        let desk = Desk::new();
        assert_eq!(
            [&first, &again].map(|it| desk.relay("13:15", to, "", it)),
            ["present Shelter", "update Evacuate"]
        );
    }
}

#[test]
fn a_test_or_restricted_message_under_a_warnings_id_does_not_shield_it_from_its_cancel() {
    let other = aea("KYYY", "1", "aeaType='alert'", "Drill");
    let canadian_test =
        other.replace("<EventDesc", "<EventCode type='CAP-CP'>testMessage</EventCode><EventDesc");
    for intruder in [other.replace("public", "restricted"), canadian_test] {
        let tables =
            [tornado(), intruder, tornado(), aea("KYYY", "2", "aeaType='cancel' refAEAId='1'", "")];
        let told = receive("13:05", "", tables.map(|it| table(&it)).concat());
        assert!(
            told.starts_with("present Tornado, ") && told.ends_with(", withdraw cancelled"),
            "{told}"
        );
        assert!(!told.contains("present Drill") && told.matches("Tornado").count() == 1, "{told}");
    }
}

#[test]
fn encode_names_what_its_lack_of_memory_loses() {
    let (one, other) = (alert("one", [evacuate()]), alert("other", [evacuate()]));
    let (xml, described) = (
        one.to_string(),
        other.to_string().replace("</headline>", "</headline><description>More</description>"),
    );
    assert!(
        encode("13:05", "same", format!("{xml}{described}"))
            .errors
            .contains("[eas.header-repeated]")
    );
    assert!(!encode("13:05", "same", xml.repeat(2)).errors.contains("[eas.header-repeated]"));
    assert!(
        encode("13:15", "cdma", update("13:10", &[&one], [shelter()]))
            .errors
            .contains("[cell.not-replaced]")
    );
}

#[test]
fn a_partial_cancel_stays_on_the_air_for_an_update_that_takes_effect_later() {
    let both = Block { areas: county(HERE) + &county(THERE), ..evacuate() };
    let first = alert("first", [Block { expires: Some("13:30"), ..both.clone() }]);
    let later = update("13:10", &[&first], [Block { effective: Some("14:00"), ..both }]);
    let over_here = cancel("13:20", &[&first], [block("Over", "EVI")]);
    let desk = Desk::new();
    desk.transmit("13:20", "eat-mh", format!("{first}{later}{over_here}")).ok();
    let table = desk.transmit("14:30", "eat-mh", "").ok().bytes;
    let is_warned = |area| receive("14:30", &format!("--area {area}"), &table).contains("present");
    assert_eq!([HERE, THERE].map(is_warned), [false, true]);

    // The same, when the update is delivered only after the cancel has left the table.
    let desk = Desk::new();
    desk.transmit("13:20", "eat-mh", format!("{first}{over_here}")).ok();
    let table = desk.transmit("14:30", "eat-mh", &later).ok().bytes;
    let is_warned = |area| receive("14:30", &format!("--area {area}"), &table).contains("present");
    assert_eq!([HERE, THERE].map(is_warned), [false, true]);
}
