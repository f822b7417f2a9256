//! JSON-RPC, the US weather service's alerts, and the encoder's input.

use alertwire::Format;
use alertwire::cap::Document;
use alertwire::decoder::Decoder;
use alertwire::encoder::{self, Options, Remark};
use serde_json::{Value, json};

use crate::{decode, decode_in_pieces, encode, flood, now};

fn notification() -> String {
    String::from_utf8(encode(Format::A344, flood()).concat()).unwrap()
}

#[test]
fn json_rpc_is_read_however_it_was_saved() {
    let (json, expected) = (notification(), decode(notification()).each("items"));
    let pretty = serde_json::to_string_pretty(&json.parse::<Value>().unwrap()).unwrap();
    for text in [
        format!("[{json}]"),
        format!("```json\n{pretty}\n```\n"),
        format!("// saved\n# by hand\n{json}"),
        format!("\u{FEFF}{json}"),
    ] {
        assert_eq!(decode(text).each("items"), expected);
    }
    assert_eq!(decode(format!("[{json}, {json}]")).lines.len(), 2);

    let in_code_page: Vec<u8> = json.chars().map(|letter| u8::try_from(letter).unwrap()).collect();
    let found = decode(in_code_page);
    assert_eq!((found.each("items"), found.errors), (expected, vec!["xml.encoding-guessed"]));
}

#[test]
fn faults_of_json_rpc_are_named_and_lose_no_other_message() {
    let error =
        r#"{"jsonrpc": "2.0", "error": {"code": -32601, "message": "No such method"}, "id": 7}"#;
    let found = decode(format!("{error}\n{{\"jsonrpc\": nul}}\n{}", notification()));
    assert_eq!(found.lines.len(), 1);
    assert_eq!(
        found.refusals[0],
        "is an error response, with code -32601 and message \"No such method\""
    );
    assert!(found.refusals[1].starts_with("is not valid JSON"));

    let both =
        r#"{"jsonrpc": "1.0", "result": {"alertList": []}, "error": {"code": 1, "message": "x"}}"#;
    assert_eq!(decode(both).errors, ["a344.version", "a344.result-and-error", "a344.id"]);
}

#[test]
fn json_of_another_kind_is_named() {
    for json in [
        r#"{"weather": "fine"}"#,
        r#"[{"a": 1}]"#,
        r#"{"type": "FeatureCollection", "features": [{"type": "Feature"}]}"#,
    ] {
        assert!(decode(json).refusals[0].starts_with("is JSON of an unknown kind"), "{json}");
    }
}

fn properties() -> Value {
    json!({
        "@type": "wx:Alert", "id": "urn:oid:9.9.2", "areaDesc": "Example County",
        "geocode": {"SAME": ["099001", "099003"], "UGC": ["ZZC001"]},
        "references": [{"identifier": "urn:oid:9.9.1", "sender": "office@example.org", "sent": "2031-03-04T05:00:00-07:00"}],
        "sent": "2031-03-04T13:00:00+00:00", "effective": "2031-03-04T13:00:00+00:00", "onset": null,
        "expires": "2031-03-04T07:00:00-07:00", "ends": "2031-03-04T08:00:00-07:00",
        "status": "Actual", "messageType": "Update", "category": "Met", "severity": "Extreme", "certainty": "Observed",
        "urgency": "Immediate", "event": "Fictitious Warning", "sender": "office@example.org", "senderName": "Example Office",
        "headline": "FICTITIOUS SAMPLE", "description": "Wind <& hail>", "instruction": null, "response": "Shelter",
        "parameters": {"BLOCKCHANNEL": ["EAS", "NWEM"]}, "eventCode": {"SAME": ["TOR"]},
    })
}

const AS_CAP: &str = "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>urn:oid:9.9.2</identifier>
    <sender>office@example.org</sender><sent>2031-03-04T13:00:00-00:00</sent><status>Actual</status><msgType>Update</msgType>
    <scope>Public</scope><references>office@example.org,urn:oid:9.9.1,2031-03-04T05:00:00-07:00</references>
    <info><category>Met</category><event>Fictitious Warning</event><responseType>Shelter</responseType>
    <urgency>Immediate</urgency><severity>Extreme</severity><certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>TOR</value></eventCode><effective>2031-03-04T13:00:00-00:00</effective>
    <expires>2031-03-04T07:00:00-07:00</expires><senderName>Example Office</senderName><headline>FICTITIOUS SAMPLE</headline>
    <description>Wind &lt;&amp; hail></description>
    <parameter><valueName>BLOCKCHANNEL</valueName><value>EAS</value></parameter>
    <parameter><valueName>BLOCKCHANNEL</valueName><value>NWEM</value></parameter>
    <parameter><valueName>eventEndingTime</valueName><value>2031-03-04T08:00:00-07:00</value></parameter>
    <area><areaDesc>Example County</areaDesc><polygon>30,-140 30,-139.5 31,-139.5 30,-140</polygon>
    <geocode><valueName>SAME</valueName><value>099001</value></geocode><geocode><valueName>SAME</valueName><value>099003</value></geocode>
    <geocode><valueName>UGC</valueName><value>ZZC001</value></geocode></area></info></alert>";

#[test]
fn the_weather_services_alerts_are_read_as_their_cap() {
    let ring = json!([[[-140, 30], [-139.5, 30], [-139.5, 31], [-140, 30]]]);
    let feature = |geometry: Value| json!({"type": "Feature", "geometry": geometry, "properties": properties()});
    let polygon = feature(json!({"type": "Polygon", "coordinates": ring}));
    let mut linked = properties();
    linked["geometry"] = "POLYGON((-140 30,-139.5 30,-139.5 31,-140 30))".into();
    let expected = decode(AS_CAP);
    for json in [
        json!({"type": "FeatureCollection", "features": [polygon]}),
        polygon,
        feature(json!({"type": "MultiPolygon", "coordinates": [ring]})),
        json!({"@graph": [linked]}),
    ] {
        let text = serde_json::to_string_pretty(&json).unwrap();
        assert_eq!(decode(&text), expected);
        assert_eq!(decode_in_pieces(text.as_bytes(), 1, Some(Format::Cap)), expected);
        let xml = encode(Format::Cap, &text).concat();
        assert_eq!(
            Document::parse(&xml).unwrap().alert(),
            Document::parse(AS_CAP.as_bytes()).unwrap().alert()
        );
    }
}

#[test]
fn what_a_weather_alert_lacks_is_told_and_its_status_is_never_guessed() {
    let without = |key: &str| {
        let mut properties = properties();
        properties[key].take();
        json!({"type": "Feature", "properties": properties})
    };
    let found = decode(json!({"features": [without("status"), without("urgency")]}).to_string());
    assert_eq!(found.refusals, ["is not an alert of the US weather service: it has no status"]);
    assert_eq!(found.lines[0]["message"]["info"][0]["urgency"], "Unknown");
    assert!(found.notes[0].contains("has no urgency"), "{:?}", found.notes);
}

#[test]
fn one_page_of_weather_alerts_is_no_whole_feed() {
    let empty = json!({"@context": {"wx": "https://api.weather.gov/ontology#"}, "features": [], "title": "Fictitious"});
    let paged = json!({"features": [{"properties": properties()}], "pagination": {"next": "https://example.org/2"}});
    for (json, is_whole) in [(empty, true), (paged, false)] {
        let mut decoder = Decoder::new();
        decoder.push(json.to_string().as_bytes(), |_| {});
        decoder.finish(|_| {});
        assert_eq!(decoder.is_whole_feed(), is_whole, "{json}");
        let options = Options::new(Format::Lls, now());
        assert_eq!(
            encoder::alerts(json.to_string().as_bytes(), &options, |_| {}).is_whole,
            is_whole
        );
    }
}

fn refusals(format: Format, input: &str) -> Vec<String> {
    let mut refusals = Vec::new();
    encoder::encode(input.as_bytes(), &Options::new(format, now()), |remark| {
        if let Remark::Refusal(refusal) = remark {
            refusals.push(refusal.to_string());
        }
    });
    refusals
}

#[test]
fn the_encoder_reads_a_formats_name_in_any_case_or_names_it() {
    let table = encode(Format::Aeat, flood());
    let line = decode(table.concat()).lines[0].to_string();
    assert_eq!(encode(Format::Aeat, line.replacen("\"aeat\"", "\" AEAT\"", 1)), table);
    assert_eq!(
        refusals(Format::Aeat, &line.replacen("\"aeat\"", "\"aeat.\"", 1)),
        ["JSON message 1: the format \"aeat.\" is not known"]
    );
    assert_eq!(refusals(Format::Aeat, ""), ["is empty"]);
    assert!(
        refusals(Format::Aeat, &format!("{line}\n\n{{\"a\": ,}}"))[0].ends_with("line 3 column 7")
    );
}

#[test]
fn the_encoder_takes_a_feed_that_is_longer_than_any_document() {
    let long = flood().replace("<instruction>", &format!("<instruction>{}", "x".repeat(1 << 20)));
    assert_eq!(encode(Format::Cap, long.repeat(17)).len(), 17);
}

#[test]
fn json_rpc_is_found_in_a_log() {
    let json = notification();
    for prefix in ["data: ", "<-- ", "13:06:40 socket: "] {
        assert_eq!(
            decode(format!("{prefix}{json}\n{prefix}{json}\n")).each("items").len(),
            2,
            "{prefix}"
        );
    }
}

#[test]
fn the_weather_service_may_send_many_alerts_and_long_outlines() {
    let corner = |index: u32| {
        json!([-140.0 + f64::from(index % 2000) / 1e4, 30.0 + f64::from(index % 2) / 1e4])
    };
    let ring: Vec<_> = (0..=2000).map(corner).collect();
    let outlined =
        json!({"geometry": {"type": "Polygon", "coordinates": [ring]}, "properties": properties()});
    let mut features = vec![json!({"properties": properties()}); 500];
    features.push(outlined);
    let page = json!({"features": features}).to_string();
    assert_eq!(decode_in_pieces(page.as_bytes(), 4096, None).each("identifier").len(), 501);
}
