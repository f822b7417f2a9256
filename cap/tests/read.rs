//! Reading single alerts: the model, and each departure that real senders make.

use std::borrow::Cow;

use alertwire_cap::*;
use alertwire_testkit::{read_text, sample};
use proptest::prelude::*;

fn flood() -> String {
    read_text(sample("flood.xml"))
}

fn parse(xml: impl AsRef<[u8]>) -> (Alert<'static>, Vec<&'static str>) {
    let document = Document::parse(xml.as_ref()).unwrap();
    let codes = document.findings().iter().map(Finding::code).collect();
    (document.into_alert().into_owned(), codes)
}

/// The sample with its first `from` changed to `to`.
fn edited(from: &str, to: &str) -> (Alert<'static>, Vec<&'static str>) {
    assert!(flood().contains(from), "{from}");
    parse(flood().replacen(from, to, 1))
}

const RING: &str = "30.1,-140.2 30.1,-140 30.3,-140 30.3,-140.2 30.1,-140.2";

#[test]
fn the_sample_is_read_whole_and_borrowed() {
    let xml = flood();
    let document = Document::parse(xml.as_bytes()).unwrap();
    let alert = document.alert();
    assert_eq!(document.findings(), []);
    assert_eq!(
        alert.reference().to_string(),
        "alerts@example.org,sample-flood-1,2031-03-04T05:06:00-08:00"
    );
    assert_eq!(alert.sent.unwrap().timestamp().to_string(), "2031-03-04T13:06:00Z");
    assert_eq!(
        (&alert.status, &alert.msg_type, &alert.scope),
        (&Status::Actual, &MsgType::Alert, &Scope::Public)
    );
    let info = &alert.infos[1];
    assert!(matches!(info.event, Cow::Borrowed("Evacuación inmediata")));
    assert_eq!(info.areas[0].polygons[0].points()[2], Point::new(30.3, -140.0).unwrap());
    assert_eq!(info.areas[0].geocodes, [Pair::new("SAME", "032999")]);
}

#[test]
fn departures_that_change_nothing_give_the_same_alert_and_a_finding() {
    let (clean, _) = parse(flood());
    let (status, kind) = ("<status>Actual</status>", "<msgType>Alert</msgType>");
    for (from, to, code) in [
        (r#" xmlns="urn:oasis:names:tc:emergency:cap:1.2""#, "", "cap.schema.namespace"),
        ("<?xml", "\r\n\r\n<?xml", "xml.declaration"),
        (">Actual<", ">ACTUAL<", "cap.schema.value"),
        (">Extreme<", ">\n Extreme\n<", "cap.schema.value"),
        (">sample-flood-1<", "> sample-flood-1 <", "cap.white-space"),
        ("05:06:00-08:00", "13:06:00Z", "cap.schema.time"),
        ("05:06:00-08:00", "05:06:00.000-08:00", "cap.schema.time"),
        ("05:06:00-08:00", "13:06:00", "cap.schema.time-offset"),
        (&format!("{status}\n  {kind}"), &format!("{kind}{status}"), "xml.schema.order"),
        ("<scope>", "<mood>grim</mood><scope>", "cap.schema.unknown-element"),
        ("<scope>", "<scope id='1'>", "cap.schema.attribute"),
        ("<scope>", "oops<scope>", "xml.schema.stray-text"),
        ("<scope>", "<scope xmlns=''>", "cap.schema.namespace"),
        ("<senderName>", "<onset/><senderName>", "xml.schema.order"),
        ("<geocode>", "<circle/><geocode>", "cap.shape-empty"),
        ("30.1,-140 ", "30.1, -140 ", "cap.point-spacing"),
        ("30.1,-140 ", "30.1,220 ", "cap.longitude"),
    ] {
        let (alert, codes) = edited(from, to);
        assert_eq!((&alert, codes[0]), (&clean, code), "{to}");
    }
}

#[test]
fn legal_variations_give_the_same_alert_and_no_finding() {
    let clean = parse(flood());
    let prefixed = flood()
        .replace('<', "<c:")
        .replace("<c:/", "</c:")
        .replace("<c:?", "<?")
        .replace("xmlns=", "xmlns:c=");
    assert_eq!(parse(prefixed), clean);
    assert_eq!(edited("Leave Example", "<![CDATA[Leave]]>&#32;<!-- x -->Example"), clean);
    assert_eq!(edited("<code>", "<restriction/><addresses> </addresses><code>"), clean);
    assert_eq!(edited("<headline>", "<headline>\n\t"), clean);
}

#[test]
fn an_alert_saved_by_windows_tools_reads_the_same() {
    let (clean, _) = parse(flood());
    let text = flood().replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|letter| letter as u8).collect(),
        text.replace("UTF-8", "windows-1252").chars().map(|letter| letter as u8).collect(),
        text.replace("UTF-8", "utf-16").into_bytes(),
        format!("{text}\u{1A}").into_bytes(),
    ] {
        assert_eq!(parse(bytes).0, clean);
    }
}

#[test]
fn an_unknown_status_or_scope_is_never_actual_or_public() {
    assert_eq!(edited(">Actual<", ">Actually<").0.status, Status::Unrecognized("Actually".into()));
    assert_eq!(edited("<status>Actual</status>", "").0.status.as_str(), "");
    assert_eq!(edited("<scope>Public</scope>", "<scope/>").0.scope.as_str(), "");
    assert_eq!(edited("<msgType>", "<status>Test</status><msgType>").0.status, Status::Test);
    assert_eq!(edited("<status>", "<status>Test</status><status>").0.status, Status::Test);
    assert_eq!(edited("<code>", "<scope>Private</scope><code>").0.scope, Scope::Private);
}

#[test]
fn a_bad_url_or_time_costs_nothing_else() {
    for (url, code) in [
        ("example.org", "cap.uri-relative"),
        ("http://a b/", "cap.uri-space"),
        ("100%", "cap.schema.uri"),
    ] {
        let (alert, codes) = edited("https://example.org/flood", url);
        assert_eq!((alert.infos[0].web.as_deref(), codes), (Some(url), vec![code]));
    }
    let (alert, codes) = edited("2031-03-04T05:06:00-08:00", "soon");
    assert_eq!((alert.sent, alert.infos.len(), codes), (None, 2, vec!["cap.schema.time"]));
}

#[test]
fn a_faulty_polygon_is_kept_and_rules_nobody_out() {
    let far = Point::new(0.0, 0.0).unwrap();
    let inside = Point::new(30.2, -140.1).unwrap();
    for (ring, code, at_far, at_inside) in [
        (&RING[..43], "cap.polygon-open", Coverage::Outside, Coverage::Inside),
        ("30,-140 31,-141", "cap.polygon-short", Coverage::Unknown, Coverage::Unknown),
        ("30,-100 31,-100 32,-100 30,-100", "", Coverage::Unknown, Coverage::Unknown),
        ("-140.2,30.1 -140,30.1", "cap.shape-unreadable", Coverage::Unknown, Coverage::Unknown),
        ("1,2,3 4,5,6", "cap.shape-unreadable", Coverage::Unknown, Coverage::Unknown),
    ] {
        let (alert, codes) = edited(RING, ring);
        let info = &alert.infos[0];
        assert_eq!(
            (&*codes.concat(), info.covers(far, 0.0), info.covers(inside, 0.0)),
            (code, at_far, at_inside)
        );
        assert!(alert.to_xml().unwrap().value.contains(ring));
    }
}

#[test]
fn a_finding_has_its_line_column_path_and_source_line() {
    let xml = flood()
        .replace("<event>Evacuación inmediata</event>", "<event>ó</event><urgency>Soon</urgency>");
    let document = Document::parse(xml.as_bytes()).unwrap();
    let finding = &document.findings()[0];
    assert_eq!(finding.place().to_string(), "line 39, column 21, /alert/info[2]/urgency");
    assert_eq!(
        document.source_line(finding),
        Some(("    <event>ó</event><urgency>Soon</urgency>", 20))
    );
}

#[test]
fn cap_1_0_is_read_into_the_same_model() {
    let (alert, codes) = parse(
        r#"<alert xmlns="http://www.incident.com/cap/1.0"><identifier>sample-2</identifier>
        <sender>a@example.org</sender><sent>2031-03-04T05:06:07.5Z</sent><status>Test</status>
        <msgType>Update</msgType><password>x</password><references>sample-1/a@example.org</references>
        <info><event>Fictitious</event><urgency>Past</urgency><severity>Minor</severity>
        <certainty>Very Likely</certainty><parameter>a = b=c</parameter></info></alert>"#,
    );
    assert_eq!(
        (alert.version, alert.password.as_deref(), codes),
        (Version::V1_0, Some("x"), vec![])
    );
    assert_eq!(alert.references, [Reference::new("a@example.org", "sample-1", None)]);
    assert_eq!(alert.infos[0].certainty, Certainty::Likely);
    assert_eq!(alert.infos[0].parameters, [Pair::new("a", "b=c")]);
}

#[test]
fn words_of_a_later_version_are_read_and_reported() {
    let (alert, codes) =
        parse(flood().replace("cap:1.2", "cap:1.1").replacen(">Evacuate<", ">AllClear<", 1));
    assert_eq!((alert.version, codes), (Version::V1_1, vec!["cap.schema.value"]));
    assert_eq!(alert.infos[0].response_types, [ResponseType::AllClear]);
}

#[test]
fn lists_are_split_as_senders_mean_them() {
    let time = "2031-01-01T00:00:00-00:00";
    let lists = format!(
        r#"</note><references>Example County,a,{time} b,c,{time}
        d,e,never lone</references><incidents>one "two words" three</incidents>"#
    );
    let (alert, codes) = edited("</note>", &lists);
    let references: Vec<_> = alert
        .references
        .iter()
        .map(|it| (&*it.sender, &*it.identifier, it.sent.is_some()))
        .collect();
    assert_eq!(
        references,
        [("Example County", "a", true), ("b", "c", true), ("d", "e", false), ("", "lone", false)]
    );
    assert_eq!(
        (alert.incidents, codes),
        (vec!["one".into(), "two words".into(), "three".into()], vec!["cap.reference-time"])
    );
}

#[test]
fn a_bare_identifier_does_not_spoil_the_next_reference() {
    let (alert, _) = edited(
        "</note>",
        "</note><references>old-1 alerts@example.org,old-2,2031-01-01T00:00:00-00:00</references>",
    );
    assert_eq!(
        alert.references.iter().map(|it| &*it.identifier).collect::<Vec<_>>(),
        ["old-1", "old-2"]
    );
}

#[test]
fn the_last_day_of_9999_is_a_time() {
    let (alert, codes) = edited("2031-03-04T07:06:00-08:00", "9999-12-31T23:59:59-00:00");
    assert_eq!(
        (alert.infos[0].expires.unwrap().local().year(), codes),
        (9999, vec!["xml.time-moved"])
    );
    assert!(edited("2031-03-04T07:06:00-08:00", "9999-12-30T22:00:00-00:00").1.is_empty());
}

#[test]
fn html_in_a_text_costs_only_its_tags() {
    let (alert, _) = edited("Go to high ground.", &format!("{}</br>", "Go<br>".repeat(99)));
    assert_eq!(alert.infos[0].instruction.as_ref().unwrap().matches("Go").count(), 99);
}

#[test]
fn several_values_in_one_geocode_are_all_kept() {
    let (alert, _) = edited(
        "032999</value>",
        "032999</value><value>032998</value><valueName>UGC</valueName><value>X</value>",
    );
    let expected =
        [Pair::new("SAME", "032999"), Pair::new("SAME", "032998"), Pair::new("UGC", "X")];
    assert_eq!(alert.infos[0].areas[0].geocodes, expected);
}

#[test]
fn a_signature_is_reported_as_unverified_and_its_bytes_kept() {
    let signature = r#"<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignatureValue>AA==</SignatureValue></Signature>"#;
    let xml = flood().replace("</alert>", &format!("{signature}</alert>"));
    let document = Document::parse(xml.as_bytes()).unwrap();
    assert_eq!(
        document.signatures().map(|it| it.unverified_xml()).collect::<Vec<_>>(),
        [signature]
    );
    assert_eq!(document.findings()[0].code(), "cap.signature-unverified");
    assert_eq!(document.standalone(), xml.as_bytes());
}

#[test]
fn the_info_block_is_chosen_by_language() {
    let (alert, _) = parse(flood());
    let chosen = |tags: &[&str]| alert.info_for(tags).unwrap().language();
    assert_eq!(
        [chosen(&["ES-mx"]), chosen(&["fr", "es_US", "en"]), chosen(&["fr"]), chosen(&[])],
        ["es-US", "es-US", "en-US", "en-US"]
    );
    assert_eq!(alert.infos_for(&["es"]).count(), 1);
}

#[test]
fn other_xml_is_refused_by_name() {
    let error = Document::parse(b"<html/>").unwrap_err();
    assert_eq!(
        (error.kind(), error.text()),
        (ErrorKind::WrongDocument, "expected <alert>, found \"html\"")
    );
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn damage_never_makes_a_test_actual(at in 0..3000usize, cut in 0..40usize, junk in "[<>&/ a\"]{0,3}") {
        let mut xml = flood().replace(">Actual<", ">Test<").into_bytes();
        xml.splice(at..at + cut, junk.bytes());
        match Document::parse(&xml) {
            Ok(document) => {
                prop_assert_ne!(&document.alert().status, &Status::Actual);
                prop_assert!(document.check(Profile::Wea).len() >= document.findings().len());
            }
            Err(error) => prop_assert!(error.place().line_column().is_some(), "{}", error),
        }
    }
}
