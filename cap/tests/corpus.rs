//! Real alerts and feeds, against xmllint's verdicts and a second XML reader.

use std::collections::HashMap;

use alertwire_cap::*;
use alertwire_testkit::{corpus, read, read_tsv, xmllint};
use roxmltree::Node;
use serde_json::Value;

fn files() -> impl Iterator<Item = (HashMap<String, String>, Vec<u8>)> {
    let rows = read_tsv(corpus("cap/verdicts.tsv"));
    assert_eq!(rows.len(), 310);
    rows.into_iter().map(|row| {
        let bytes = read(corpus("cap").join(&row["file"]));
        (row, bytes)
    })
}

fn each_item(bytes: &[u8], mut take: impl FnMut(Item<'_>)) {
    let mut stream = Stream::new();
    stream.push(bytes);
    stream.finish();
    while let Some(item) = stream.next_item() {
        take(item);
    }
}

fn is_schema_valid(document: &Document<'_>) -> bool {
    document.check(Profile::Schema).iter().all(|finding| finding.level() < Level::Error)
}

fn each_valid_alert(mut take: impl FnMut(&str, &Document<'_>)) {
    let mut count = 0;
    for (row, bytes) in files() {
        each_item(&bytes, |item| match item {
            Item::Alert(document) if is_schema_valid(&document) => {
                count += 1;
                take(&row["file"], &document);
            }
            _ => {}
        });
    }
    // Files of one alert, and alerts in containers.
    assert_eq!(count, 237 + 564);
}

#[test]
#[ignore = "needs the corpus"]
fn the_schema_profile_agrees_with_xmllint_on_every_file() {
    for (row, bytes) in files() {
        let (mut valid, mut all, file) = (0, 0, &row["file"]);
        each_item(&bytes, |item| match item {
            Item::Alert(document) => {
                (valid, all) = (valid + usize::from(is_schema_valid(&document)), all + 1)
            }
            Item::Broken(_) => all += 1,
            _ => {}
        });
        match (&*row["well_formed"], &*row["xsd_valid"]) {
            // One of these is an index feed in the wrong encoding, with no alert to judge.
            ("no", _) => assert_eq!(valid, 0, "{file}"),
            (_, "n/a") => {
                assert_eq!(format!("{valid}/{all}"), row["embedded_alerts_valid"], "{file}")
            }
            (_, verdict) => {
                assert_eq!((valid, all), (usize::from(verdict == "yes"), 1), "{file}");
                assert_eq!(
                    Document::parse(&bytes).is_ok_and(|it| is_schema_valid(&it)),
                    valid == 1,
                    "{file}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn only_alerts_with_nothing_in_them_are_refused() {
    for (row, bytes) in files() {
        each_item(&bytes, |item| {
            if let Item::Broken(error) = item {
                assert!(
                    error.text().starts_with("this <alert> is empty"),
                    "{}: {error}",
                    row["file"]
                );
            }
        });
    }
}

fn numbers(text: &str) -> Vec<f64> {
    text.split([' ', '\t', '\n', ','])
        .filter(|it| !it.is_empty())
        .map(|it| it.parse().unwrap())
        .collect()
}

fn numbers_in(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers_in).collect(),
        Value::Object(fields) => fields.values().flat_map(numbers_in).collect(),
        other => Vec::from_iter(other.as_f64()),
    }
}

/// Asserts that each element under `node` has its value in `model`, which is keyed by CAP's names.
fn assert_same(node: Node<'_, '_>, model: &Value, file: &str) {
    let mut counts = HashMap::new();
    for child in node.children().filter(|it| it.is_element() && it.tag_name().name() != "Signature")
    {
        let name = child.tag_name().name();
        let text: String =
            child.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
        let (text, has_children) = (text.trim_ascii(), child.first_element_child().is_some());
        let is_unreadable = ["unreadablePolygon", "unreadableCircle"]
            .iter()
            .any(|key| model[key].as_array().is_some_and(|all| all.contains(&text.into())));
        if !has_children && text.is_empty() || is_unreadable {
            continue;
        }
        let is_list = matches!(name, "references" | "addresses" | "incidents");
        let index = *counts.entry(name).and_modify(|count| *count += 1).or_insert(0);
        let value =
            if model[name].is_array() && !is_list { &model[name][index] } else { &model[name] };
        let squeezed =
            |text: &str| text.replace([' ', '\t', '\n', '"', ','], "").replace("+00:00", "-00:00");
        match name {
            _ if has_children => assert_same(child, value, file),
            "polygon" | "circle" | "size" | "altitude" | "ceiling" => {
                let (ours, theirs) = (numbers_in(value), numbers(text));
                let is_same = |(a, b): (&f64, &f64)| {
                    ((a - b).abs() % 360.0).min(((a - b).abs() - 360.0).abs()) < 1e-9
                };
                assert!(
                    ours.len() == theirs.len() && ours.iter().zip(&theirs).all(is_same),
                    "{file}: {name}"
                );
            }
            "sent" | "effective" | "onset" | "expires" => {
                let ours: Timestamp = value.as_str().unwrap().parse().unwrap();
                assert_eq!(ours, text.parse::<Timestamp>().unwrap(), "{file}: {name}");
            }
            "references" => {
                let references: Vec<Reference<'_>> = serde_json::from_value(value.clone()).unwrap();
                assert!(
                    references
                        .iter()
                        .all(|it| text.contains(&*it.identifier) && text.contains(&*it.sender)),
                    "{file}"
                );
                assert_eq!(
                    references.iter().filter(|it| it.sent.is_some()).count(),
                    times_in(text),
                    "{file}"
                );
            }
            "addresses" | "incidents" => {
                let items: Vec<String> = serde_json::from_value(value.clone()).unwrap();
                assert_eq!(squeezed(&items.concat()), squeezed(text), "{file}: {name}");
            }
            "eventCode" | "parameter" | "geocode" => {
                let (name, rest) = text.split_once('=').unwrap_or(("", text));
                assert_eq!(
                    [&value["valueName"], &value["value"]],
                    [name.trim(), rest.trim()],
                    "{file}"
                );
            }
            _ => assert_eq!(
                value,
                &text.replace(
                    "Very Likely",
                    if name == "certainty" { "Likely" } else { "Very Likely" }
                ),
                "{file}: {name}"
            ),
        }
    }
}

/// How many words of a list end in a comma and a time.
fn times_in(list: &str) -> usize {
    let is_triple = |word: &&str| word.matches(',').count() >= 2;
    list.split_whitespace()
        .filter(is_triple)
        .filter(|word| word.rsplit(',').next().unwrap().parse::<Timestamp>().is_ok())
        .count()
}

#[test]
#[ignore = "needs the corpus"]
fn every_field_has_the_value_that_roxmltree_finds() {
    each_valid_alert(|file, document| {
        let bytes = document.standalone();
        // The corpus has UTF-8 and ISO-8859-1 only.
        let text = String::from_utf8(bytes.to_vec())
            .unwrap_or_else(|_| bytes.iter().map(|&b| char::from(b)).collect());
        let tree = roxmltree::Document::parse(&text).unwrap();
        assert_same(tree.root_element(), &serde_json::to_value(document.alert()).unwrap(), file);
    });
}

#[test]
#[ignore = "needs the corpus and xmllint"]
fn every_valid_alert_is_rewritten_as_valid_1_2_and_reads_back_equal() {
    each_valid_alert(|file, document| {
        let written = document.alert().to_xml().unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!(
            xmllint(&corpus("cap/schemas/CAP-v1.2.xsd"), written.value.as_bytes()),
            Ok(()),
            "{file}"
        );
        let mut expected = document.alert().clone();
        expected.version = Version::V1_2;
        assert_eq!(Document::parse(written.value.as_bytes()).unwrap().alert(), &expected, "{file}");
        let json = serde_json::to_string(&expected).unwrap();
        assert_eq!(serde_json::from_str::<Alert<'_>>(&json).unwrap(), expected, "{file}");
    });
}

#[test]
#[ignore = "needs the corpus"]
fn alerts_that_ipaws_itself_signed_pass_its_profiles() {
    let real: Vec<_> =
        files().filter(|(_, bytes)| String::from_utf8_lossy(bytes).contains("IPAWSOPEN")).collect();
    assert_eq!(real.len(), 6);
    for (row, bytes) in real {
        let document = Document::parse(&bytes).unwrap();
        assert_eq!(document.signatures().len(), 1);
        for profile in [Profile::Ipaws, Profile::Wea, Profile::Eas] {
            let errors: Vec<_> = document
                .check(profile)
                .into_iter()
                .filter(|it| it.level() == Level::Error)
                .collect();
            assert_eq!(errors, [], "{}", row["file"]);
        }
    }
}
