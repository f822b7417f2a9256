//! Profiles: each rule is tripped by one edit to an alert that passes.

use alertwire_cap::ecig::{self, Outcome, Strictness};
use alertwire_cap::ipaws::{Channel, EasOrg, WeaHandling};
use alertwire_cap::{Document, Level, Profile};
use alertwire_testkit::{read_text, sample};

const RING: &str = "30.1,-140.2 30.1,-140 30.3,-140 30.3,-140.2 30.1,-140.2";

fn flood() -> String {
    read_text(sample("flood.xml"))
}

fn pair(element: &str, name: &str, value: &str) -> String {
    format!("<{element}><valueName>{name}</valueName><value>{value}</value></{element}>")
}

/// Each warning and error, as `level code`.
fn faults(xml: &str, profile: Profile) -> Vec<String> {
    let findings = Document::parse(xml.as_bytes()).unwrap().check(profile);
    findings
        .iter()
        .filter(|it| it.level() > Level::Note)
        .map(|it| format!("{} {}", it.level(), it.code()))
        .collect()
}

#[track_caller]
fn assert_trips(clean: &str, profile: Profile, cases: &[(&str, &str, &str)]) {
    assert_eq!(faults(clean, profile), [""; 0]);
    for (from, to, expected) in cases {
        let found = faults(&clean.replacen(from, to, 1), profile);
        assert_eq!(found.iter().filter(|it| it == expected).count(), 1, "{to}: {found:?}");
    }
}

#[test]
fn cap_adds_the_prose_rules_to_the_schema() {
    let resource =
        |inner: &str| format!("<resource><resourceDesc>x</resourceDesc>{inner}</resource><area>");
    let references = |text: &str| format!("</note><references>{text}</references>");
    let cases = [
        ("sample-flood-1", "a b", "error cap.name-character"),
        ("alerts@example.org", "", "error cap.name-empty"),
        (">Public<", ">Private<", "error cap.addresses-missing"),
        (">Public<", ">Restricted<", "warning cap.restriction-missing"),
        (">Alert<", ">Cancel<", "error cap.references-missing"),
        ("</note>", &references("only-an-id"), "error cap.reference-form"),
        ("</note>", &references("a,b,2032-01-01T00:00:00-00:00"), "warning cap.reference-later"),
        ("T07:06", "T05:06", "warning cap.expires-early"),
        (">Evacuate<", ">Assess<", "warning cap.assess-public"),
        ("https://example.org/flood", "example.org", "error cap.uri-relative"),
        ("<area>", &resource("<mimeType>mp3</mimeType>"), "error cap.mime-type"),
        (
            "<area>",
            &resource("<mimeType>a/b</mimeType><derefUri>*</derefUri>"),
            "error cap.deref-uri",
        ),
        (RING, "0,0 1,1 0,1 1,0 0,0", "warning cap.polygon-crossing"),
        (RING, "0,179 1,-179 0,-179 1,179 0,179", "warning cap.polygon-crossing"),
        (RING, "0,0 1,1 0,1 1,0", "error cap.polygon-open"),
        (RING, "0,0 0,0 1,1 0,0", "warning cap.polygon-empty"),
        ("</area>", "<ceiling>5</ceiling></area>", "error cap.ceiling-alone"),
    ];
    assert_trips(&flood(), Profile::Cap, &cases);
    for (from, to, _) in cases {
        assert_eq!(faults(&flood().replacen(from, to, 1), Profile::Schema), [""; 0], "{to}");
    }
}

#[test]
fn a_profile_finding_points_at_its_element_past_unreadable_siblings() {
    let xml = flood().replacen(RING, "x</polygon>\n<polygon/>\n  <polygon>0,0 1,1 0,1 1,0 0,0", 1);
    let findings = Document::parse(xml.as_bytes()).unwrap().check(Profile::Cap);
    let crossing = findings.iter().find(|it| it.code() == "cap.polygon-crossing").unwrap();
    assert_eq!(crossing.place().to_string(), "line 34, column 3, /alert/info/area/polygon[3]");
}

#[test]
fn ipaws() {
    let audio = "<resource><resourceDesc>EAS Broadcast Content</resourceDesc><mimeType>audio/mpeg</mimeType></resource><area>";
    assert_trips(
        &flood(),
        Profile::Ipaws,
        &[
            ("cap:1.2", "cap:1.1", "error ipaws.version"),
            ("IPAWSv1.0", "other", "error ipaws.code"),
            (">Actual<", ">Test<", "warning ipaws.status"),
            (">Safety<", ">Met<", "warning ipaws.one-event"),
            (">EVI<", ">evi<", "error ipaws.same-event"),
            (&pair("eventCode", "SAME", "EVI"), "", "error ipaws.event-code"),
            ("<expires>2031-03-04T07:06:00-08:00</expires>", "", "error ipaws.expires"),
            (">CIV<", ">XYZ<", "error ipaws.eas-org"),
            (">032999<", ">32999<", "error ipaws.same-digits"),
            (&pair("geocode", "SAME", "032999"), "", "warning ipaws.same-geocode"),
            ("<area>", audio, "error ipaws.broadcast-type"),
        ],
    );
    let real_type =
        flood().replacen("<area>", &audio.replace("audio/mpeg", "audio/x-ipaws-audio-mp3"), 1);
    assert_eq!(faults(&real_type, Profile::Ipaws), [""; 0]);
}

#[test]
fn wea() {
    let short = "FICTITIOUS SAMPLE: Dam failed. Leave Example Valley now.";
    let circles = format!("{}<geocode>", "<circle>1,1 1</circle>".repeat(10));
    let blocked = format!("{}<area>", pair("parameter", "BLOCKCHANNEL", "CMAS"));
    assert_trips(
        &flood().replace(short, &"é".repeat(90)),
        Profile::Wea,
        &[
            ("éé", "ééé", "error wea.text-long"),
            ("éé", "é[", "warning wea.text-character"),
            (">CMAMtext<", ">Other<", "error wea.text-missing"),
            (">Imminent Threat<", ">Dire<", "error wea.handling"),
            (">Imminent Threat<", ">Amber<", "warning wea.handling-event"),
            (">Extreme<", ">Minor<", "error wea.threshold"),
            (">es-US<", ">fr-CA<", "warning wea.language"),
            ("04T07:06", "05T05:07", "error wea.lifetime"),
            ("<geocode>", &circles, "error wea.shapes"),
            ("30.3,", "30.30001,", "warning wea.decimals"),
            ("<area>", &blocked, "warning wea.blocked"),
        ],
    );
}

#[test]
fn eas_gives_the_ecig_outcomes() {
    assert_trips(
        &flood(),
        Profile::Eas,
        &[
            (">032999<", ">32999<", "error eas.rejected"),
            (">CIV<", ">XYZ<", "error eas.rejected"),
            ("05:06:00-08:00", "13:06:00", "error eas.rejected"),
            ("<scope>Public</scope>", "", "error eas.rejected"),
            (">Public<", ">Restricted<", "warning eas.ignored"),
            (">Alert<", ">Ack<", "warning eas.ignored"),
            (&pair("eventCode", "SAME", "EVI"), "", "warning eas.ignored"),
            (&pair("geocode", "SAME", "032999"), "", "warning eas.ignored"),
            ("T07:06", "T05:06", "warning eas.ignored"),
            ("IPAWSv1.0", "other", "warning eas.strict"),
        ],
    );
    let outcome = |xml: String| {
        ecig::outcome(Document::parse(xml.as_bytes()).unwrap().alert(), "es", Strictness::Ipaws)
    };
    assert_eq!(outcome(flood()), Outcome::Accepted);
    assert_eq!(
        outcome(flood().replace(">Actual<", ">Test<")),
        Outcome::Logged("the status is not Actual")
    );
    assert!(matches!(outcome(read_text(sample("flood-cancel.xml"))), Outcome::Logged(_)));
}

#[test]
fn cap_cp() {
    let clean = flood()
        .replace("IPAWSv1.0", "profile:CAP-CP:0.4")
        .replace("es-US", "fr-CA")
        .replace(
            &pair("eventCode", "SAME", "EVI"),
            &pair("eventCode", "profile:CAP-CP:Event:0.4", "damOverflow"),
        )
        .replace("SAME", "profile:CAP-CP:Location:0.3");
    assert_trips(
        &clean,
        Profile::CapCp,
        &[
            ("profile:CAP-CP:0.4", "other", "error cap-cp.code"),
            ("<language>en-US</language>", "", "error cap-cp.language"),
            ("fr-CA", "de", "warning cap-cp.bilingual"),
            ("CP:Event", "CP:Other", "error cap-cp.event-code"),
            ("damOverflow", "flood", "error cap-cp.one-event"),
            ("CP:Location", "CP:Other", "error cap-cp.geocode"),
            ("<responseType>Evacuate</responseType>", "", "warning cap-cp.advised"),
        ],
    );
}

#[test]
fn cap_au() {
    let code = "urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0";
    let event = pair("eventCode", &format!("{code}:AUeventLIST:1.0"), "damFailure");
    let clean =
        flood().replace("IPAWSv1.0", code).replace(&pair("eventCode", "SAME", "EVI"), &event);
    assert_trips(
        &clean,
        Profile::CapAu,
        &[
            (code, "other", "error cap-au.code"),
            (&event, "", "error cap-au.event-code"),
            ("damFailure", "flood", "error cap-au.one-event"),
            ("es-US", "en-US", "error cap-au.event"),
            ("alerts@", "", "warning cap-au.advised"),
        ],
    );
}

#[test]
fn ipaws_parameters_are_typed() {
    let more = [
        ("BLOCKCHANNEL", "NWEM"),
        ("BLOCKCHANNEL", "CAPEXCH"),
        ("EAS-Must-Carry", "True"),
        ("EAS-ORG", "WXR"),
    ];
    let more: String = more.iter().map(|(name, value)| pair("parameter", name, value)).collect();
    let xml = flood().replacen("<area>", &format!("{more}<area>"), 1);
    let document = Document::parse(xml.as_bytes()).unwrap();
    let ipaws = document.alert().infos[0].ipaws();
    assert_eq!(ipaws.cmam_text(), Some("FICTITIOUS SAMPLE: Dam failed. Leave Example Valley now."));
    assert_eq!(
        (ipaws.wea_handling(), ipaws.eas_org()),
        (Some(WeaHandling::ImminentThreat), Some(EasOrg::Civ))
    );
    assert!(ipaws.must_carry() && !ipaws.bypasses_geofencing());
    assert!(
        ipaws.blocks(Channel::Nwem)
            && ipaws.blocks(Channel::CapExchange)
            && !ipaws.blocks(Channel::Cmas)
    );
}
