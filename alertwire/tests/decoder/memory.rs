//! Reading and holding an input costs at most 16 MiB and 16 times its size, or a named limit refuses it.

use std::io::sink;

use alertwire::cap::Profile;
use alertwire::decoder::{Decoder, Item, Settings};
use alertwire::encoder::{self, Options};
use alertwire::receiver::Receiver;
use alertwire::{Format, SignedDuration, aeat, show};

use crate::{encode, now};

const GRAVE: &str = "<category>Safety</category><event>Sample</event><urgency>Immediate</urgency>\
                     <severity>Extreme</severity><certainty>Observed</certainty>";

fn alert(content: &str) -> String {
    format!(
        "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>sample</identifier><sender>a@example.org</sender>\
         <sent>2031-03-04T13:06:00-00:00</sent><status>Actual</status><msgType>Alert</msgType><scope>Public</scope>{content}</alert>"
    )
}

/// A document for each thing that can repeat. `{}` is where the repeats go, and `#` counts them.
fn repeatables() -> Vec<(String, &'static str)> {
    let in_alert = |content: &str| alert(&format!("{content}<info>{GRAVE}</info>"));
    let in_info = |content: &str| alert(&format!("<info>{GRAVE}{content}</info>"));
    let in_area = |content: &str| in_info(&format!("<area><areaDesc>A</areaDesc>{content}</area>"));
    let table = |content: &str| format!("<AEAT xmlns='{}'>{content}</AEAT>", aeat::NAMESPACE);
    let message = |attributes: &str, content: &str| {
        table(&format!(
            "<AEA aeaId='a' issuer='b' audience='public' aeaType='alert' priority='4'{attributes}>{content}<AEAText xml:lang='en'>Sample</AEAText></AEA>"
        ))
    };
    let in_header = |content: &str| message("", &format!("<Header>{content}</Header>"));
    let rpc = |content: &str| {
        format!(r#"{{"jsonrpc":"2.0","id":1,"result":{{"alertList":[{content}]}}}}"#)
    };
    let weather = |content: &str| {
        format!(
            r#"{{"@type":"wx:Alert","id":"a","status":"Actual","messageType":"Alert",{content}}}"#
        )
    };
    let each = |document: String, items: &[&'static str]| {
        items.iter().map(|&item| (document.clone(), item)).collect::<Vec<_>>()
    };
    [
        each(in_alert("{}"), &["<info/>", "<info><area/></info>", "<info><event>#</event><category>Met</category></info>", "<code>a</code>", "<references>a b c d</references>", "\n", "<a xmlns='b'/>"]),
        each(in_alert("{}"), &["<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'/>"]),
        each(in_alert("<addresses>{}</addresses>"), &["a ", "&lt; "]),
        each(in_alert("<incidents>{}</incidents>"), &["a "]),
        each(in_alert("<references>{}</references>"), &["a ", "a,#,2031-03-04T13:06:00Z "]),
        each(in_info("{}"), &["<category>a</category>", "<responseType>#</responseType>", "<eventCode/>", "<parameter/>", "<resource/>", "<resource><uri>#</uri></resource>", "<area/>", "<area><areaDesc>#</areaDesc></area>"]),
        each(in_info("<parameter><valueName>a</valueName>{}</parameter>"), &["<value>a</value>"]),
        each(in_info("<description>{}</description>"), &["a ", "a\n", "\u{9B}"]),
        each(in_area("{}"), &["<circle>1,1 #</circle>", "<circle>a</circle>", "<polygon>1,1</polygon>", "<polygon>1,1 1,2 2,2 1,1</polygon>", "<geocode/>"]),
        each(in_area("{}"), &["<geocode><valueName>SAME</valueName><value>#</value></geocode>"]),
        each(in_area("<polygon>{}</polygon>"), &["1,1 ", "1.#,179 2,-179.# "]),
        each(table("{}"), &["<AEA/>", "<AEA aeaId='#' issuer='b' audience='public' aeaType='alert' priority='4'><AEAText xml:lang='en'>a</AEAText></AEA>"]),
        each(message("", "{}"), &["<AEAText/>", "<AEAText xml:lang='en-#'>a</AEAText>", "<Media/>", "<Media url='#'/>"]),
        each(message(" subAudience='{}'", ""), &["a "]),
        each(message("", "<LiveMedia bsid='{}'/>"), &["1 "]),
        each(message("", "<LiveMedia>{}</LiveMedia>"), &["<ServiceName/>"]),
        each(in_header("{}"), &["<EventDesc/>", "<Location/>", "<Location type='circle'>1,1 #</Location>"]),
        each(in_header("<Location type='FIPS'>{}</Location>"), &["099001,"]),
        each(in_header("<Location type='polygon'>{}</Location>"), &["1,1 "]),
        each("<OnScreenMessageNotification>{}</OnScreenMessageNotification>".into(), &["<KeepScreenClear/>"]),
        each("<FDT-Instance>{}</FDT-Instance>".into(), &["<File/>", "<FDT-Content-Linkage>1</FDT-Content-Linkage>"]),
        each(rpc("{}1"), &["1,", "[],", r#"{"alertingFragment":""},"#]),
        each(weather(r#""geocode":{"SAME":[{}1]}"#), &["1,"]),
        each(weather(r#""geometry":{"type":"Polygon","coordinates":[[{}[1,1]]]}"#), &["[1,1],"]),
    ]
    .concat()
}

fn grown(document: &str, item: &str, len: usize) -> String {
    let repeats: String =
        (0..len / item.len()).map(|number| item.replace('#', &number.to_string())).collect();
    document.replace("{}", &repeats)
}

/// Takes the input down every path. Returns whether it was read, rather than refused by a limit.
#[track_caller]
fn assert_proportional(input: &[u8], inflated_len: usize, name: &str) -> bool {
    let mut is_read = true;
    let mut refused = |text: String| {
        assert!(text.contains(" limit of ") || !input.starts_with(b"<alert"), "{name}: {text}");
        is_read = false;
    };
    let mut show = |item: Item<'_>| match item {
        Item::Message(message) => {
            show::write_json(sink(), &message.json()).unwrap();
            message.geojson(&[], |feature| show::write_json(sink(), &feature).unwrap());
            drop(message.text(&[]));
            drop(message.check(Profile::Ipaws).text("file"));
            message.losses().for_each(|loss| refused(loss.to_string()));
        }
        Item::Refusal(refusal) => refused(refusal.to_string()),
        _ => {}
    };
    let mut receiver = Receiver::default();
    let mut receive = |item: Item<'_>| {
        if let Item::Input(input, _) = item {
            receiver.feed(input, now());
        }
        while let Some(event) = receiver.poll(now()) {
            show::write_json(sink(), &show::event_json(&event, now(), &[])).unwrap();
            drop(show::event_text(&event, now(), &[]));
        }
    };
    let read = |for_receiver, take: &mut dyn FnMut(Item<'_>)| {
        let mut settings = Settings::default();
        settings.for_receiver = for_receiver;
        let mut decoder = Decoder::with_settings(settings);
        decoder.push(input, &mut *take);
        decoder.finish(take);
    };
    let write = |format| drop(encoder::encode(input, &Options::new(format, now()), drop));
    let paths: [(&str, &mut dyn FnMut()); 4] = [
        ("shown", &mut || read(false, &mut show)),
        ("received", &mut || read(true, &mut receive)),
        ("as CAP", &mut || write(Format::Cap)),
        ("as an AEAT", &mut || write(Format::Aeat)),
    ];
    for (path, run) in paths {
        let (peak, bound) =
            (allocation_counter::measure(run).bytes_max, (16 << 20) + 16 * inflated_len as u64);
        assert!(
            peak <= bound,
            "{name}, {path}: {} KiB, where {} are allowed",
            peak >> 10,
            bound >> 10
        );
    }
    is_read
}

/// The most that is let through is the worst case, so it looks for that.
fn check_repeatables(largest_len: usize) {
    for (document, item) in repeatables() {
        let mut lens = std::iter::successors(Some(largest_len), |len| {
            Some(len / 2).filter(|&len| len >= 8 << 10)
        });
        lens.any(|len| {
            let input = grown(&document, item, len);
            assert_proportional(input.as_bytes(), input.len(), &format!("{len} bytes of {item:?}"))
        });
    }
}

#[test]
fn whatever_repeats() {
    check_repeatables(1 << 17);
}

#[test]
#[ignore = "needs an optimised build, or takes many minutes"]
fn whatever_repeats_at_length() {
    check_repeatables(4 << 20);
}

#[test]
fn a_small_table_that_inflates_to_empty_blocks_is_refused() {
    let xml = alert(&format!("<info>{GRAVE}</info>{}", "<info/>".repeat(280_000)));
    let mut packer = alertwire::eat_mh::Packer::new(0);
    packer.add(xml.as_bytes(), 0, now()).unwrap();
    let table = packer.pack().unwrap().sections.concat();
    assert!(table.len() < 4000 && !assert_proportional(&table, xml.len(), "a table"));
}

#[test]
fn the_alerts_of_one_table_or_feed_are_proportional_together() {
    let alerts: Vec<_> = (0..100)
        .map(|number| {
            alert(&format!("<info>{GRAVE}</info>{}", "<info/>".repeat(2000)))
                .replace("sample", &number.to_string())
        })
        .collect();
    let feed = alerts.concat();
    assert_proportional(feed.as_bytes(), feed.len(), "a feed");
    assert_proportional(&encode(Format::EatMh, &feed).concat(), feed.len(), "a table");
}

#[test]
fn what_a_real_alert_has_much_of_is_not_refused() {
    let area = |content: &str| {
        alert(&format!("<info>{GRAVE}<area><areaDesc>A</areaDesc>{content}</area></info>"))
    };
    for (document, item) in [
        (area("{}"), "<circle>30,-140 5</circle>"),
        (area("<polygon>{}</polygon>"), "30.#,-140.# "),
    ] {
        let input = grown(&document, item, 2 << 20);
        let mut messages = 0;
        Decoder::new().push(input.as_bytes(), |item| {
            messages += usize::from(matches!(item, Item::Message(_)))
        });
        assert_eq!(messages, 1, "{item}");
    }
}

#[test]
fn staggered_times_bring_a_bounded_number_of_updates_and_no_block_late() {
    let minute = |number: i64| now() + SignedDuration::from_mins(number);
    let block = |number: i64| {
        let times = format!(
            "<effective>{:.0}</effective><expires>{:.0}</expires>",
            minute(number),
            minute(number + 100)
        );
        format!("<info>{GRAVE}{times}<description>{number}</description></info>")
            .replace("Z<", "-00:00<")
    };
    let (mut receiver, mut updates) = (Receiver::default(), 0);
    let xml = alert(&(0..500).map(block).collect::<String>());
    receiver.feed(alertwire::receiver::Input::Cap(xml.as_bytes()), now());
    for number in 0..500 {
        updates += std::iter::from_fn(|| receiver.poll(minute(number))).count();
        let texts = &receiver.live().next().unwrap().warning().texts;
        let is_shown = |block: i64| texts.iter().any(|text| text.body == Some(block.to_string()));
        assert!(
            is_shown(number) && is_shown((number - 99).max(0)) && !is_shown(number - 110),
            "{number}"
        );
    }
    assert!((40..=65).contains(&updates), "{updates}");
    while receiver.poll(minute(599)).is_some() {}
    assert_eq!(receiver.live().count(), 0);
}
