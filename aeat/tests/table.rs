//! The AEAT, the on-screen notification and the application's messages.

use alertwire_aeat::a344::{AlertingType, Generation, Item, Kind, Message};
use alertwire_aeat::osn::{KeepScreenClear, Osn, Screen};
use alertwire_aeat::{
    Aea, AeaType, Aeat, Audience, Level, Location, LocationType, MediaType, NAMESPACE, Text,
    Timestamp, Whereabouts,
};
use alertwire_base::geo::{Coverage, Point};
use alertwire_testkit::{corpus, read, read_text, read_tsv, seeded, xmllint};
use proptest::prelude::*;

fn aea(id: &str, inside: &str) -> String {
    format!(
        r#"<AEA aeaId="{id}" issuer="KZZZ" audience="public" aeaType="alert" priority="3"><Header expires="2031-03-04T14:00:00-00:00"/>{inside}</AEA>"#
    )
}

fn table(inside: &str) -> String {
    format!(r#"<AEAT xmlns="{NAMESPACE}">{inside}</AEAT>"#)
}

const TEXT: &str = r#"<AEAText xml:lang="en">Fictitious</AEAText>"#;

fn codes(xml: &str) -> Vec<&'static str> {
    let read = Aeat::parse(xml.as_bytes()).unwrap();
    read.findings.iter().chain(&read.value.check()).map(|it| it.code()).collect()
}

#[test]
fn schema_and_prose_findings_are_apart() {
    let sound = table(&aea("a", TEXT));
    assert!(codes(&sound).is_empty());
    for (from, to, code) in [
        ("\"a\"", "\"a b\"", "aeat.prose.id"),
        ("-00:00", "Z", "aeat.prose.time-offset"),
        ("\"alert\"", "\"update\"", "aeat.prose.reference"),
        (" priority=\"3\"", "", "aeat.prose.missing"),
        ("priority", "wakeup=\"1\" priority", "aeat.prose.missing"),
        ("expires", "effective=\"2032-01-01T00:00:00-00:00\" expires", "aeat.prose.times"),
        ("\"3\"", "\"5\"", "aeat.schema.value"),
        ("\"public\"", "\"Public\"", "aeat.schema.value"),
        (" issuer=\"KZZZ\"", "", "aeat.schema.missing"),
        ("xml:lang", "lang", "aeat.schema.unknown"),
        ("AEAText", "AEAtext", "aeat.schema.unknown"),
        ("priority", "category=\"TRANSIT\" priority", "aeat.schema.2021"),
    ] {
        let changed = sound.replace(from, to);
        assert_eq!(codes(&changed), [code], "{to}");
        let read = Aeat::parse(changed.as_bytes()).unwrap().value;
        assert_eq!(
            (&read.messages[0].audience, &read.messages[0].texts[..]),
            (&Audience::Public, &[Text::new("en", "Fictitious")][..])
        );
    }
}

#[test]
fn text_is_borrowed() {
    let xml = table(&aea("a", TEXT));
    assert!(matches!(
        Aeat::parse(xml.as_bytes()).unwrap().value.messages[0].texts[0].text,
        std::borrow::Cow::Borrowed(_)
    ));
}

#[test]
fn one_broken_message_loses_no_other() {
    for broken in [
        aea("b", "<AEAText>cut</Header>"),
        aea("b", "<Media url=\"x\">"),
        aea("b", "").replace("</AEA>", ""),
        aea("b", "<!-- open"),
    ] {
        let xml = table(&format!("{}\n{broken}\n{}", aea("a", TEXT), aea("c", TEXT)));
        let read = Aeat::parse(xml.as_bytes()).unwrap();
        assert_eq!(
            read.value.messages.iter().map(|it| &*it.id).collect::<Vec<_>>(),
            ["a", "c"],
            "{broken}"
        );
        assert!(read.findings.iter().any(|it| it.code() == "xml.broken"));
    }
    let retracted = format!("<!-- {} -->", aea("retracted", TEXT));
    let xml = table(&[aea("a", "<x></y>"), retracted, aea("c", TEXT)].concat());
    let read = Aeat::parse(xml.as_bytes()).unwrap().value;
    assert!(read.messages.iter().all(|aea| aea.id != "retracted"));
    assert_eq!(read.messages.last().unwrap().id, "c");

    let cut = table(&aea("a", TEXT));
    assert_eq!(
        Aeat::parse(&cut.as_bytes()[..cut.len() - 10]).unwrap().value.messages[0].texts.len(),
        1
    );
}

#[test]
fn locations_match_a_place() {
    use Coverage::{Inside, Outside, Unknown};
    use LocationType::{Circle, Fips, Polygon, Sgc};
    let at = |lat, lon| Whereabouts::at(Point::new(lat, lon).unwrap());
    let square = (Polygon, "0,0 0,1 1,1 1,0 0,0");
    for (locations, place, expected) in [
        (vec![], at(5.0, 5.0), Unknown),
        (vec![(Fips, "032001,032003")], Whereabouts::within(["132003"]), Inside),
        (vec![(Fips, "232003")], Whereabouts::within(["132003"]), Outside),
        (vec![(Fips, "032000")], Whereabouts::within(["32003"]), Inside),
        (vec![(Fips, "20150")], Whereabouts::within(["020150"]), Inside),
        (vec![(Fips, "032001")], at(5.0, 5.0), Unknown),
        (vec![(Fips, "nowhere")], Whereabouts::within(["032003"]), Unknown),
        (vec![(Fips, "*")], Whereabouts::within(["032003"]), Inside),
        (vec![(Sgc, "35")], Whereabouts::within(["3520005"]), Inside),
        (vec![(Sgc, "3521")], Whereabouts::within(["3520005"]), Outside),
        (vec![(Sgc, "9999")], Whereabouts::within(["3520005"]), Inside),
        (vec![square.clone()], at(0.5, 0.5), Inside),
        (vec![square.clone(), (Fips, "032001")], at(5.0, 5.0), Outside),
        (vec![square.clone(), (Fips, "999999")], at(5.0, 5.0), Inside),
        (vec![square.clone(), (Polygon, "junk")], at(5.0, 5.0), Unknown),
        (vec![square], Whereabouts::default(), Unknown),
        (vec![(Circle, "0,0 112")], at(1.0, 0.0), Inside),
        (vec![(Circle, "0,0 110")], at(1.0, 0.0), Outside),
    ] {
        let mut aea = Aea::default();
        aea.header.locations =
            locations.iter().map(|(kind, value)| Location::new(kind.clone(), *value)).collect();
        assert_eq!(aea.covers_place(&place), expected, "{locations:?}");
    }
}

#[test]
fn media_are_chosen_by_language_and_tied_from_both_sides() {
    let media = r#"<Media xml:lang="en" mediaType="AEAtextAudio" url="en.mp3" mediaAssoc="map.png"/><Media xml:lang="es" mediaType="AEAtextAudio" url="es.mp3"/><Media url="map.png"/>"#;
    let xml = table(&aea("a", media));
    let aea = &Aeat::parse(xml.as_bytes()).unwrap().value.messages[0];
    assert_eq!(aea.media_for(&MediaType::AeaTextAudio, &["es-MX"]).unwrap().url, "es.mp3");
    assert_eq!(aea.media_for(&MediaType::AeaTextAudio, &["fr"]).unwrap().url, "en.mp3");
    assert!(
        aea.associated(&aea.media[2]).eq([&aea.media[0]])
            && aea.associated(&aea.media[0]).eq([&aea.media[2]])
    );
}

#[test]
fn the_writer_refuses_what_schema_or_prose_forbids() {
    let expires = "2031-03-04T14:00:00-00:00".parse().unwrap();
    for (aea, cause) in [
        (Aea::alert("a b", "KZZZ", 1, expires), "aeaId"),
        (Aea::alert("a", "K".repeat(33), 1, expires), "32"),
        (Aea::alert("a", "KZZZ", 5, expires), "0 to 4"),
    ] {
        let error = Aeat::new([aea]).to_xml().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(Aeat::default().to_xml().is_err());
}

#[test]
fn a_screen_is_kept_clear_for_its_duration_and_services() {
    let at = |seconds| Timestamp::from_second(seconds).unwrap();
    let xml = br#"<OnscreenMessageNotification xmlns="tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/ONSCREEN/1.0/">
        <KeepScreenClear bsid="3" serviceId="5" serviceIdRange="2" notificationDuration="P1D" version="1"/>
        <KeepScreenClear bsid="4" notificationDuration="PT0S" version="1"/></OnscreenMessageNotification>"#;
    let read = Osn::parse(xml).unwrap();
    assert_eq!(
        read.findings.iter().map(|it| it.code()).collect::<Vec<_>>(),
        ["aeat.schema.namespace", "aeat.prose.duration", "aeat.schema.value"]
    );
    let (mut osn, mut screen) = (read.value, Screen::default());
    screen.receive(0, &osn, at(0));
    screen.receive(0, &osn, at(30));
    assert_eq!(
        [4, 5, 7, 8].map(|service| screen.clear_until(3, service, at(30))),
        [None, Some(at(3600)), Some(at(3600)), None]
    );
    assert_eq!([59, 60].map(|now| screen.clear_until(4, 9, at(now))), [Some(at(60)), None]);
    osn.keep_screen_clear[1].version = 2;
    screen.receive(0, &osn, at(100));
    assert_eq!(screen.clear_until(4, 9, at(100)), Some(at(160)));
    screen.receive(0, &Osn::default(), at(101));
    assert_eq!(screen.clear_until(3, 5, at(101)), None);
}

#[test]
fn application_messages_of_each_kind_read_back() {
    let mut item = Item::new(AlertingType::Osn, "<x/>");
    assert!(Message::notification(Generation::Inline, [item.clone()]).to_json().is_err());
    item.receive_time = Some(Timestamp::UNIX_EPOCH);
    for generation in [Generation::ByUrl, Generation::Inline] {
        let requests = [Kind::Query, Kind::Subscribe, Kind::Unsubscribe]
            .map(|kind| Message::request(generation, kind, 1));
        let replies = requests.clone().map(|it| it.reply([item.clone()]));
        for message in requests
            .into_iter()
            .chain(replies)
            .chain([Message::notification(generation, [item.clone()])])
        {
            assert_eq!(Message::parse(&message.to_json().unwrap()).unwrap(), message);
        }
    }
    let json = r#"{"result":{"alertList":[{"alertingType":"AEAT","alertingFragment":"","filteredEventList":["a",{"aeaId":"b"}]}]},"id":1}"#;
    assert_eq!(Message::parse(json).unwrap().items[0].filtered, ["a", "b"]);
    assert!(
        Message::parse(r#"{"method":"org.atsc.subscribe","params":{"msgType":["serviceChange"]}}"#)
            .is_err()
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_reads_as_another_parser_and_the_schema_say() {
    let rows: Vec<_> = read_tsv(corpus("atsc3/verdicts.tsv"))
        .into_iter()
        .filter(|row| row["xsd"] == "AEAT")
        .collect();
    assert_eq!(rows.len(), 15);
    for row in rows {
        let text = read_text(corpus("atsc3").join(&row["file"]));
        let read = Aeat::parse(text.as_bytes()).unwrap();
        let mut errors = read
            .findings
            .iter()
            .filter(|it| it.level() == Level::Error && !it.code().starts_with("aeat.prose."));
        assert_eq!(errors.clone().count() == 0, row["verdict_2019"] == "valid", "{row:?}");
        let tree = match roxmltree::Document::parse(&text) {
            Ok(tree) => tree,
            Err(error) => {
                let fault = errors
                    .find(|it| matches!(it.code(), "xml.reference" | "xml.less-than"))
                    .unwrap();
                assert_eq!(fault.place().line_column().unwrap().0, error.pos().row as usize);
                assert_eq!(read.value.messages.len(), text.matches("<AEA ").count());
                continue;
            }
        };
        let nodes: Vec<_> = tree.root_element().children().filter(|it| it.is_element()).collect();
        assert_eq!(nodes.len(), read.value.messages.len());
        for (node, aea) in nodes.iter().zip(&read.value.messages) {
            let named = |name: &'static str| {
                node.descendants().filter(move |it| it.tag_name().name() == name)
            };
            let texts = |name| named(name).map(|it| it.text().unwrap_or("").trim());
            let ours = [
                Some(&*aea.id),
                Some(&aea.issuer),
                Some(aea.aea_type.as_str()),
                Some(aea.audience.as_str()),
                aea.ref_id.as_deref(),
            ];
            assert_eq!(
                ours,
                ["aeaId", "issuer", "aeaType", "audience", "refAEAId"].map(|it| node.attribute(it))
            );
            assert_eq!(aea.priority, node.attribute("priority").map(|it| it.parse().unwrap()));
            assert_eq!(aea.wakeup, node.attribute("wakeup") == Some("true"));
            assert_eq!(
                aea.expires(),
                named("Header").next().and_then(|it| it.attribute("expires")?.parse().ok())
            );
            assert!(texts("AEAText").eq(aea.texts.iter().map(|it| &it.text)));
            assert!(texts("EventDesc").eq(aea.header.event_descs.iter().map(|it| &it.text)));
            assert!(texts("Location").eq(aea.header.locations.iter().map(|it| &it.value)));
            assert!(
                named("Media")
                    .map(|it| it.attribute("url").unwrap_or(""))
                    .eq(aea.media.iter().map(|it| &it.url))
            );
            assert_eq!(
                aea.live_media.as_ref().and_then(|it| it.service_id),
                named("LiveMedia").next().map(|it| it
                    .attribute("serviceId")
                    .unwrap()
                    .parse()
                    .unwrap())
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus and xmllint"]
fn notifications_agree_with_their_schema() {
    let folder = corpus("atsc3/jjustman_libatsc3/a331-2019");
    let read = Osn::parse(&read(folder.join("ONSCREEN-Example-20170920.xml"))).unwrap();
    let mut expected = KeepScreenClear::new(3);
    (expected.service_id, expected.service_id_range, expected.ksc_flag) = (Some(5), 4, false);
    assert_eq!((&read.value, read.findings.len()), (&Osn::new([expected]), 0));
    xmllint(
        &folder.join("ONSCREEN-1.0-20170920.xsd"),
        read.value.to_xml().unwrap().value.as_bytes(),
    )
    .unwrap();
}

#[test]
#[ignore = "needs the corpus"]
fn the_standards_application_messages_are_written_back_alike() {
    let files: Vec<_> = corpus("atsc3/jjustman_libatsc3/a344").read_dir().unwrap().collect();
    assert_eq!(files.len(), 8);
    for file in files {
        let text = read_text(file.unwrap().path());
        let value = |text: &str| {
            text.replace("\" http", "\"http")
                .replace(".590Z", ".59Z")
                .parse::<serde_json::Value>()
                .unwrap()
        };
        assert_eq!(value(&Message::parse(&text).unwrap().to_json().unwrap()), value(&text));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_text_is_written_and_read_back(text in "[!-~é語][ -~é語\n]{0,40}[!-~]", is_update: bool) {
        let mut aea = Aea::alert("a", "KZZZ", 2, "2031-03-04T14:00:00-08:00".parse().unwrap());
        aea.texts.push(Text::new("en", text));
        let table = Aeat::new([if is_update { aea.updating("z") } else { aea }]);
        let xml = table.to_xml().unwrap().value;
        let read = Aeat::parse(xml.as_bytes()).unwrap().value;
        prop_assert_eq!(read.messages[0].aea_type == AeaType::Update, is_update);
        prop_assert_eq!(&serde_json::from_value::<Aeat<'_>>(serde_json::json!(read)).unwrap(), &table);
        prop_assert_eq!(read, table);
    }

    #[test]
    fn damage_to_one_message_spares_the_one_before(at in 0usize..150, junk in "[<>&\"/a ]{0,4}") {
        let mut second = aea("b", TEXT);
        second.replace_range(at..at + 3, &junk);
        let xml = table(&(aea("a", TEXT) + &second));
        let read = Aeat::parse(xml.as_bytes()).unwrap().value;
        prop_assert_eq!(&read.messages[0].id, "a");
        prop_assert!(Osn::parse(xml.as_bytes()).is_err() && Message::parse(&xml).is_err());
    }
}
