use std::hint::black_box;

use alertwire::Limits;
use alertwire::cap::Document;
use alertwire_benches::inputs::small_alerts;
use alertwire_benches::targets::OURS;
use alertwire_xml::Source;
use criterion::Criterion;
use quick_xml::events::Event;

use crate::{group_of_bytes, time_each, total_len};

pub fn bench(criterion: &mut Criterion) {
    // oasiscap refuses some valid alerts, and a refusal is not the same work.
    let texts = small_alerts().into_iter().map(String::into_bytes);
    let alerts: Vec<_> = texts.filter(|bytes| with_oasiscap(bytes).is_some()).collect();
    read(criterion, &alerts);
    tokens(criterion, &alerts);
    write(criterion, &alerts);
}

/// Each side reads an alert whole, and gives the number of its info blocks.
fn read(criterion: &mut Criterion, alerts: &[Vec<u8>]) {
    for bytes in alerts {
        assert_eq!([with_oasiscap(bytes), with_roxmltree(bytes)], [ours(bytes); 2]);
    }
    let group = &mut group_of_bytes(criterion, "cap-read", total_len(alerts));
    time_each(group, "roxmltree", alerts, |bytes| with_roxmltree(bytes));
    time_each(group, OURS, alerts, |bytes| ours(bytes));
    time_each(group, "oasiscap", alerts, |bytes| with_oasiscap(bytes));
}

fn ours(bytes: &[u8]) -> Option<usize> {
    Some(black_box(&Document::parse(bytes).ok()?).alert().infos.len())
}

fn with_roxmltree(bytes: &[u8]) -> Option<usize> {
    let tree = roxmltree::Document::parse(str::from_utf8(bytes).ok()?).ok()?;
    Some(
        black_box(&tree)
            .root_element()
            .children()
            .filter(|it| it.tag_name().name() == "info")
            .count(),
    )
}

fn with_oasiscap(bytes: &[u8]) -> Option<usize> {
    Some(match black_box(&str::from_utf8(bytes).ok()?.parse().ok()?) {
        oasiscap::Alert::V1dot0(alert) => alert.info.len(),
        oasiscap::Alert::V1dot1(alert) => alert.info.len(),
        oasiscap::Alert::V1dot2(alert) => alert.info.len(),
    })
}

/// Each side passes over every token, and keeps nothing.
fn tokens(criterion: &mut Criterion, alerts: &[Vec<u8>]) {
    let verdicts = |bytes: &[u8]| [our_tokens(bytes), bare_events(bytes), checked_events(bytes)];
    assert!(alerts.iter().all(|bytes| verdicts(bytes) == [Some(()); 3]));
    assert_eq!(verdicts(b"<alert><info></alert></info>"), [None; 3]);
    let group = &mut group_of_bytes(criterion, "cap-tokens", total_len(alerts));
    time_each(group, "quick-xml-bare", alerts, |bytes| bare_events(bytes));
    time_each(group, OURS, alerts, |bytes| our_tokens(bytes));
    time_each(group, "quick-xml-checking", alerts, |bytes| checked_events(bytes));
}

/// The tokenizer has no public entry, so this goes through the thinnest layer above it.
fn our_tokens(bytes: &[u8]) -> Option<()> {
    let source = Source::decode(bytes, &Limits::DEFAULT).ok()?;
    source.read(|reader| reader.root().and_then(|_| reader.skip())).ok().map(drop)
}

fn bare_events(bytes: &[u8]) -> Option<()> {
    let mut reader = quick_xml::Reader::from_reader(bytes);
    while black_box(reader.read_event().ok()?) != Event::Eof {}
    Some(())
}

/// Like ours, it resolves each namespace, and checks attributes and comments. Ours also checks
/// characters, references, names and prefixes.
fn checked_events(bytes: &[u8]) -> Option<()> {
    let mut reader = quick_xml::NsReader::from_reader(bytes);
    reader.config_mut().enable_all_checks(true);
    loop {
        match black_box(reader.read_resolved_event().ok()?).1 {
            Event::Start(tag) | Event::Empty(tag) => {
                tag.attributes().try_for_each(|attribute| attribute.map(drop)).ok()?;
            }
            Event::Eof => return Some(()),
            _ => {}
        }
    }
}

/// Each side writes its own model. The alerts are those of CAP 1.2 that both will write.
fn write(criterion: &mut Criterion, alerts: &[Vec<u8>]) {
    let (mut our_models, mut peer_models, mut len) = (Vec::new(), Vec::new(), 0);
    for bytes in alerts {
        let alert = Document::parse(bytes).expect("it was read before").into_alert();
        let peer = str::from_utf8(bytes).ok().and_then(|text| text.parse().ok());
        if let (Ok(written), Some(peer @ oasiscap::Alert::V1dot2(_))) = (alert.to_xml(), peer) {
            assert_eq!(
                with_roxmltree(peer.to_string().as_bytes()),
                with_roxmltree(written.value.as_bytes())
            );
            len += written.value.len();
            our_models.push(alert);
            peer_models.push(peer);
        }
    }
    let group = &mut group_of_bytes(criterion, "cap-write", len);
    time_each(group, OURS, &our_models, |alert| alert.to_xml());
    time_each(group, "oasiscap", &peer_models, |alert| alert.to_string());
}
