//! A test, or what is not public, goes out marked or not at all.

use crate::alertwire;
use crate::desk::*;
use crate::fiction::*;

fn canadian(event: &str, is_wireless: &str) -> Block {
    Block {
        event: pair("eventCode", "profile:CAP-CP:Event:0.4", event),
        parameters: pair("parameter", "layer:SOREM:2.0:WirelessImmediate", is_wireless)
            + &pair("parameter", "layer:SOREM:2.0:WirelessText", "Fictitious words for handsets"),
        areas: area(&pair("geocode", "profile:CAP-CP:Location:0.3", "35")),
        ..block("Drill", "")
    }
}

#[test]
fn a_wireless_test_never_airs_as_real() {
    let mut drill = evacuate();
    drill.parameters += &pair("parameter", "WEAHandling", "WEA Test");
    let drill = alert("drill", [drill]);
    for to in ["same", "eas-plus", "scte18"] {
        assert!(encode("13:05", to, &drill).refusal().contains("it is a test"), "{to}");
        assert!(
            Desk::new().transmit("13:05", to, &drill).refusal().contains("[transmit.unsuited]"),
            "{to}"
        );
    }
    for to in ["cap", "eat-mh", "aeat", "sib12", "cdma"] {
        assert!(through("13:05", to, "--tests", &drill).starts_with("present [TEST] "), "{to}");
    }
}

#[test]
fn an_exercise_is_marked_on_the_watermark() {
    let exercise = Message { status: "Exercise", ..alert("exercise", [evacuate()]) };
    assert_eq!(
        through("13:05", "watermark --send-tests", "--tests", exercise),
        "present [TEST] TEST: Evacuate"
    );
}

#[test]
fn a_canadian_public_test_is_a_test_everywhere() {
    let test = alert("test", [canadian("testMessage", "Yes")]);
    for to in ["cap", "aeat --service 1,1", "sib12"] {
        assert!(through("13:05", to, "--tests", &test).starts_with("present [TEST] "), "{to}");
    }
    assert!(!encode("13:05", "aeat --service 1,1", &test).text().contains("wakeup=\"true\""));
}

#[test]
fn the_canadian_issuer_decides_what_goes_to_handsets() {
    assert!(
        encode("13:05", "sib12", alert("no", [canadian("snowSquall", "No")]))
            .refusal()
            .contains("WirelessImmediate")
    );
    let amber = alert("amber", [Block { severity: "Moderate", ..canadian("amber", "Yes") }]);
    let message =
        &alertwire("decode --json -", encode("13:05", "sib12", amber).ok().bytes).messages()[0];
    assert_eq!(
        (&message["message_id"], &message["text"]),
        (&4379.into(), &"Fictitious words for handsets".into())
    );
}

#[test]
fn only_what_is_actual_and_public_tunes_or_wakes() {
    let real = alert("real", [evacuate()]);
    let (draft, test) =
        (Message { status: "Draft", ..real.clone() }, Message { status: "Test", ..real.clone() });
    let private = Message { scope: "Private", ..real.clone() };
    for (to, call) in [("eat-mh --tune 33,4,1", "tune"), ("fic", "wake")] {
        for (message, is_called) in
            [(&real, true), (&draft, false), (&test, false), (&private, false)]
        {
            let desk = Desk::new();
            let sent = desk.transmit("13:05", &format!("{to} --non-public"), message).bytes;
            assert_eq!(
                desk.receive("13:05", "", sent).contains(call),
                is_called,
                "{to}: {message}"
            );
        }
    }
    assert!(
        Desk::new().transmit("13:05", "eat-mh", &draft).refusal().contains("[transmit.not-actual]")
    );
    assert!(encode("13:05", "eat-mh", &draft).ok().errors.contains("warning[mobile.not-actual]"));
}

#[test]
fn a_private_message_is_refused_unless_it_is_asked_for() {
    let private = Message { scope: "Private", ..alert("private", [evacuate()]) };
    let listed = |sent: Vec<u8>| {
        alertwire("decode --json -", sent).messages()[0]["messages"].as_array().unwrap().len()
    };
    let refused = Desk::new().transmit("13:05", "eat-mh", &private);
    assert_eq!(listed(refused.bytes.clone()), 0);
    assert!(refused.refusal().contains("[transmit.not-public]"));
    assert_eq!(
        listed(Desk::new().transmit("13:05", "eat-mh --non-public", &private).ok().bytes),
        1
    );
    assert!(encode("13:05", "eat-mh", &private).ok().errors.contains("warning[mobile.not-public]"));
}
