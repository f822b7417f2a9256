//! The vectors of other implementations.

use alertwire_cmas::wac::{Area, Element};
use alertwire_cmas::*;
use alertwire_testkit::{assert_includes, corpus, json_lines, read_text, unhex};
use serde_json::{Value, json};

fn area(area: Area<'_>, read: &mut Value) {
    let mut shapes = Vec::new();
    for element in area.elements() {
        match element.unwrap() {
            Element::WaitTime(seconds) => read["max_wait_s"] = seconds.into(),
            Element::Polygon(points) => {
                shapes.push(json!({"polygon": points.map(<[f64; 2]>::from).collect::<Vec<_>>()}))
            }
            Element::Circle(it) => {
                shapes.push(json!({"circle": {"lat": it.center().latitude(), "lon": it.center().longitude(), "radius_m": it.radius_km() * 1000.0}}));
            }
            other => panic!("{other:?}"),
        }
    }
    read["geometries"] = shapes.into();
}

fn message(message: Message<'_>) -> Value {
    let Header { id, serial, dcs } = message.header();
    assert!(message.is_complete() && message.damage().is_none());
    let mut read = json!({
        "message_id": id.0, "serial": serial.0, "dcs": dcs.0, "geo_scope": serial.scope() as u8,
        "message_code": serial.message_code(), "update_number": serial.update_number(), "total_pages": message.page_count(),
        "language": message.language().map(|it| it.to_string()), "text": message.text().to_string(),
    });
    message.area().inspect(|it| area(*it, &mut read));
    if let Some(trigger) = message.trigger().transpose().unwrap() {
        read["trigger_type"] = trigger.trigger_type().into();
        read["references"] = trigger
            .references()
            .map(|(id, serial)| json!({"message_id": id.0, "serial": serial.0}))
            .collect();
    }
    read
}

fn pages(pdus: &[Vec<u8>]) -> Value {
    let mut assembler = gsm::Assembler::<1>::new();
    for bytes in pdus {
        let Ok(page) = gsm::Page::parse(bytes) else { return json!({"error": true}) };
        if let Some(whole) = assembler.push(&page, Cell::UNKNOWN).unwrap().complete() {
            let mut read = message(whole);
            read["page"] = page.numbers().unwrap().0.into();
            return read;
        }
    }
    panic!("pages are missing");
}

#[test]
#[ignore = "needs the corpus"]
fn all_80_vectors_give_their_expected_values() {
    let vectors = json_lines(&read_text(corpus("cbs/vectors.jsonl")));
    assert_eq!(vectors.len(), 80);
    for vector in vectors {
        println!("{}", vector["name"]);
        let pdus: Vec<_> = vector["pdus"]
            .as_array()
            .unwrap()
            .iter()
            .map(|hex| unhex(hex.as_str().unwrap()))
            .collect();
        let mut expected = vector["expect"].clone();
        // Disputed: these give tshark's raw nibble. A zero in either nibble means page 1 of 1.
        if expected["page"] == 0 {
            expected["page"] = 1.into();
        }
        let number = |key: &str| vector["params"][key].as_u64().unwrap();
        let mut read = json!({});
        match vector["format"].as_str().unwrap() {
            "gsm" | "geofence-trigger" => read = pages(&pdus),
            "umts" => read = message(umts::parse(&pdus[0]).unwrap()),
            "wac" => area(Area::new(&pdus[0]), &mut read),
            "cb-data" => {
                let header = Header {
                    id: MessageId(number("message_id") as u16),
                    serial: Serial(number("serial") as u16),
                    dcs: Dcs(number("dcs") as u8),
                };
                read = message(Message::from_cb_data(header, &pdus[0], &[]).unwrap());
            }
            "etws-warning-type" => {
                let it = etws::Warning::from_bytes(pdus[0][..].try_into().unwrap());
                read = json!({"warning_type": it.warning_type.0, "emergency_user_alert": u8::from(it.user_alert), "popup": u8::from(it.popup)});
            }
            _ => {
                use cdma::Details;
                let alert = cdma::Alert::parse(&pdus[0]).unwrap();
                let (details, text) = (alert.details.unwrap(), alert.text.unwrap().to_string());
                let word = |list: &[&'static str], number: u8| list[usize::from(number)];
                // The service category is in the SMS around the bearer data, so not in these bytes.
                expected.as_object_mut().unwrap().remove("service_category");
                read = json!({
                    "serial": alert.message_number, "text": text, "category": word(Details::CATEGORIES, details.category),
                    "response_type": word(Details::RESPONSE_TYPES, details.response_type), "severity": word(Details::SEVERITIES, details.severity),
                    "urgency": word(Details::URGENCIES, details.urgency), "certainty": word(Details::CERTAINTIES, details.certainty),
                });
                let again = cdma::Alert::builder(alert.message_number.unwrap(), &text)
                    .details(alert.details)
                    .handling(alert.handling);
                assert_eq!(again.encode_to_vec().unwrap(), pdus[0]);
                // As tshark reads it.
                assert_eq!(
                    alert.handling.unwrap().expires().unwrap().to_string(),
                    "2012-06-21T16:50:04Z"
                );
            }
        }
        assert_includes(&read, &expected);
    }
}
