//! Builders, the writer and serde.

use alertwire_cap::*;
use alertwire_testkit::{assert_includes, read, sample};
use proptest::prelude::*;
use serde_json::json;

fn sent() -> DateTime {
    "2031-03-04T05:06:07Z".parse().unwrap()
}

fn info() -> InfoBuilder<'static> {
    Info::builder(
        Category::Met,
        "Fictitious flood",
        Urgency::Future,
        Severity::Minor,
        Certainty::Likely,
    )
}

fn alert<'a>(identifier: &'a str) -> AlertBuilder<'a> {
    Alert::builder(
        "drill@example.org",
        identifier,
        sent(),
        Status::Test,
        Purpose::Alert,
        Audience::Public,
    )
}

#[test]
fn a_built_alert_is_written_in_schema_order() {
    let corners =
        [(1.0, 2.0), (1.0, 3.5), (-0.00001, 3.0)].map(|(lat, lon)| Point::new(lat, lon).unwrap());
    let purpose = Purpose::Update(Reference::new("drill@example.org", "sample-0", sent()));
    let info = info()
        .area(Area::builder("Example Bay").altitude(10.0, Some(20.5)).polygon(corners))
        .resource(Resource::embedded("Siren", "audio/basic", b"wail"))
        .expires("2031-03-05T00:00:00+01:00".parse().unwrap());
    let alert = Alert::builder(
        "drill@example.org",
        "sample-1",
        sent(),
        Status::Test,
        purpose,
        Audience::Private("Crew A".into()),
    )
    .info(info)
    .address("b")
    .build()
    .unwrap();
    let written = alert.to_xml().unwrap();
    assert_eq!(written.findings, []);
    assert_eq!(
        written.value.lines().map(str::trim).collect::<String>(),
        r#"<?xml version="1.0" encoding="UTF-8"?><alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">"#.to_owned()
            + "<identifier>sample-1</identifier><sender>drill@example.org</sender>\
            <sent>2031-03-04T05:06:07-00:00</sent><status>Test</status><msgType>Update</msgType>\
            <scope>Private</scope><addresses>\"Crew A\" b</addresses>\
            <references>drill@example.org,sample-0,2031-03-04T05:06:07-00:00</references>\
            <info><category>Met</category><event>Fictitious flood</event><urgency>Future</urgency>\
            <severity>Minor</severity><certainty>Likely</certainty><expires>2031-03-05T00:00:00+01:00</expires>\
            <resource><resourceDesc>Siren</resourceDesc><mimeType>audio/basic</mimeType><size>4</size>\
            <derefUri>d2FpbA==</derefUri></resource><area><areaDesc>Example Bay</areaDesc>\
            <polygon>1,2 1,3.5 -0.00001,3 1,2</polygon><altitude>10</altitude><ceiling>20.5</ceiling>\
            </area></info></alert>"
    );
    assert_eq!(alert.infos[0].resources[0].content(), Ok(Some(b"wail".to_vec())));
}

#[test]
fn the_builder_refuses_what_cap_forbids() {
    let line =
        Area::builder("x").polygon([Point::new(0.0, 0.0).unwrap(), Point::new(1.0, 1.0).unwrap()]);
    for (builder, expected) in [
        (alert("a,b"), "/alert/identifier: the identifier must not hold ','"),
        (alert("a").note("bell \u{7}"), "/alert/note: XML cannot hold U+0007"),
        (alert("a").incident("say \"hi\""), r#"/alert/incidents: CAP cannot quote "say \"hi\"""#),
        (
            alert("a").info(info().web("example.org")),
            r#"/alert/info/web: "example.org" is not an absolute URI"#,
        ),
        (
            alert("a").info(info().language("en_US")),
            r#"/alert/info/language: "en_US" is not a language tag such as en-US"#,
        ),
        (
            alert("a").info(info().area(line)),
            "/alert/info/area/polygon: a polygon needs at least 4 points, and this has 3",
        ),
        (
            alert("a").info(info().area(Area::builder("x").altitude(f64::NAN, None))),
            "/alert/info/area/altitude: not a number of feet",
        ),
    ] {
        assert_eq!(builder.build().unwrap_err().to_string(), expected);
    }
}

#[test]
fn the_writer_says_what_it_changed_and_invents_no_status() {
    let mut alert = alert("a").info(info()).build().unwrap();
    alert.sent = Some("2031-03-04T05:06:07.9Z".parse().unwrap());
    alert.password = Some("x".into());
    alert.infos[0].categories.clear();
    let codes: Vec<_> = alert.to_xml().unwrap().findings.iter().map(Finding::code).collect();
    assert_eq!(codes, ["cap.write.fraction", "cap.write.password", "cap.write.category"]);
    alert.status = Status::default();
    assert_eq!(alert.to_xml().unwrap_err().place().path(), "/alert/status");
}

#[test]
fn json_has_caps_names_and_reads_back() {
    let xml = read(sample("flood.xml"));
    let alert = Document::parse(&xml).unwrap().into_alert();
    let value = serde_json::to_value(&alert).unwrap();
    let area = json!({"areaDesc": "Example Valley", "circle": [], "geocode": [{"valueName": "SAME", "value": "032999"}]});
    let info =
        json!({"category": ["Safety"], "severity": "Extreme", "onset": null, "area": [area]});
    let expected = json!({"version": "1.2", "sent": "2031-03-04T05:06:00-08:00", "msgType": "Alert", "info": [info, {}]});
    assert_includes(&value, &expected);
    assert_eq!(value["info"][0]["area"][0]["polygon"][0][1], json!([30.1, -140.0]));
    assert_eq!(serde_json::from_value::<Alert<'_>>(value).unwrap(), alert);
    assert!(serde_json::from_value::<Area<'_>>(json!({"polygon": [[[91, 0]]]})).is_err());
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn any_text_stays_text(inner in r#"(\PC|[<&\r\n\t]|\]\]>|</headline>){0,30}"#) {
        let text = format!("a{inner}z");
        let alert = alert("a").info(info().headline(text.clone()).parameter(text.clone(), text)).build().unwrap();
        let xml = alert.to_xml().unwrap().value;
        let document = Document::parse(xml.as_bytes()).unwrap();
        prop_assert_eq!((document.alert(), document.findings()), (&alert, &[][..]));
    }
}
