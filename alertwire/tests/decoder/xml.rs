//! The productions of XML 1.0 and of Namespaces in XML. A well-formed document passes its check, and
//! an ill-formed one fails it.

mod constructs;

use std::process::Command;

use alertwire::Format;
use alertwire::decoder::{Decoder, Settings};
use alertwire::encoder::{self, Options};
use alertwire_testkit::{read_text, run, sample};

use self::constructs::{Site, TABLE};
use crate::{decode, decode_so_far, flood, now};

const SIGNATURE: &str = "<Signature xmlns='http://www.w3.org/2000/09/xmldsig#'><Object>";

/// A sample with no declaration and no comment before its root.
fn root_of(name: &str, tag: &str) -> String {
    let xml = read_text(sample(name));
    xml[xml.find(tag).unwrap()..].trim_end().to_owned()
}

fn in_signature(content: &str) -> String {
    root_of("flood.xml", "<alert")
        .replace("</alert>", &format!("{SIGNATURE}{content}</Object></Signature></alert>"))
}

/// Each construct in each kind of document that has a place for it, and whether that is well formed.
fn documents() -> Vec<(String, &'static str, bool)> {
    let roots = [root_of("flood.xml", "<alert"), root_of("aeat.xml", "<AEAT")];
    let mut documents = Vec::new();
    for &(sites, sound, faulty) in TABLE {
        let judged =
            sound.iter().map(|text| (text, true)).chain(faulty.iter().map(|text| (text, false)));
        for ((&text, is_sound), site) in
            judged.flat_map(|construct| sites.iter().map(move |site| (construct, site)))
        {
            let placed = match site {
                Site::Start => roots.iter().map(|root| format!("{text}{root}")).collect(),
                Site::Prolog => roots
                    .iter()
                    .map(|root| format!("<?xml version='1.0'?>\n{text}\n{root}"))
                    .collect(),
                Site::Content => vec![in_signature(text)],
                Site::End => roots.iter().map(|root| format!("{root}\n{text}")).collect(),
            };
            documents.extend(placed.into_iter().map(|document| (document, text, is_sound)));
        }
    }
    documents
}

#[test]
fn a_check_fails_exactly_what_is_ill_formed() {
    let mut wrong = Vec::new();
    for (document, construct, is_sound) in documents() {
        let found = decode(&document);
        let is_clean = found.errors.is_empty() && found.refusals.is_empty();
        let has_remark = found.notes.iter().any(|note| note.contains("outside"));
        if is_clean != is_sound || is_sound && (found.lines.len() != 1 || has_remark) {
            wrong.push(format!(
                "{construct:?} at {:?}: {:?} {:?} {:?}",
                document.find(construct),
                found.errors,
                found.refusals,
                found.notes
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_gives_the_same_verdicts() {
    let disagrees = |(document, _, is_sound): &(String, _, bool)| {
        // It exits 0 after an error in the use of namespaces.
        let output =
            run(Command::new("xmllint").args(["--noout", "--nonet", "-"]), document.as_bytes());
        (output.status.success()
            && !String::from_utf8_lossy(&output.stderr).contains("namespace error"))
            != *is_sound
    };
    assert_eq!(
        documents()
            .into_iter()
            .filter(disagrees)
            .map(|(_, construct, _)| construct)
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn an_alert_with_a_faulty_name_prefix_or_prolog_is_still_delivered() {
    let inner = ["<a\u{D7}/>", "<a p:b='c'/>", "<a:b:c>x</a:b:c>", "<1a>x</1a>", "<?XML?>"]
        .map(in_signature);
    let alert = root_of("flood.xml", "<alert");
    let outer = ["<?XML version='1.0'?>", "<?xml version='2'?>", "<!doctype alert>", "<?1?>"]
        .map(|start| format!("{start}{alert}"));
    for document in inner.into_iter().chain(outer).chain([alert + "]]>"]) {
        let found = decode(&document);
        assert!(
            found.each("identifier") == ["sample-flood-1"] && !found.errors.is_empty(),
            "{document}"
        );
    }
}

#[test]
fn an_alert_inside_a_signature_is_no_alert_unless_the_signature_was_cut() {
    let inner = root_of("flood.xml", "<alert").replace("sample-flood-1", "inner");
    assert_eq!(decode(in_signature(&inner)).each("identifier"), ["sample-flood-1"]);

    let whole = in_signature("");
    let cut = &whole[..whole.find("</Object>").unwrap()];
    let identifiers = |found: crate::Found| {
        assert!(
            found.refusals.len() == 1 && found.refusals[0].contains("cut short"),
            "{:?}",
            found.refusals
        );
        found.lines.iter().map(|line| line["message"]["identifier"].to_string()).collect::<String>()
    };
    assert_eq!(identifiers(decode(format!("{cut}{inner}"))), r#""inner""#);
    assert_eq!(identifiers(decode_so_far(format!("{cut}{inner}{inner}"))), r#""inner""inner""#);
    assert_eq!(identifiers(decode_so_far(format!("{cut}{}", flood()))), r#""sample-flood-1""#);
}

#[test]
fn words_about_an_alert_in_a_feed_are_not_markup() {
    for words in ["<?xml version='1.0'?> and <!-- ", "<alert> is the root", "</alert> <!-- "] {
        let feed = format!(
            "<feed><title><![CDATA[{words}]]></title>{}<!-- end --></feed>",
            root_of("flood.xml", "<alert")
        );
        assert_eq!(decode(feed).each("identifier"), ["sample-flood-1"], "{words}");
    }
}

#[test]
fn a_table_is_found_whatever_is_before_it_or_in_it() {
    let table = root_of("aeat.xml", "<AEAT");
    let wide = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{table}").encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    for (input, count) in [
        (format!("<!--{}-->{table}", "x".repeat(140_000)).into_bytes(), 1),
        (table.replacen("<AEA ", "<x:aeat xmlns:x='urn:x'>1</x:aeat><AEA ", 1).into_bytes(), 1),
        ([wide(u16::to_be_bytes), wide(u16::to_le_bytes), wide(u16::to_be_bytes)].concat(), 3),
    ] {
        assert_eq!(decode(input).each("aea").len(), count);
    }
}

#[test]
fn a_declared_encoding_is_followed_or_named() {
    let headline = |label: &str, bytes: &[u8]| {
        let start = format!("<?xml version='1.0' encoding='{label}'?><alert><info><headline>");
        let found = decode([start.as_bytes(), bytes, b"</headline></info></alert>"].concat());
        let finding = found.lines[0]["findings"]
            .as_array()
            .unwrap()
            .iter()
            .find_map(|finding| finding["code"].as_str()?.strip_prefix("xml.encoding-"));
        format!(
            "{} {}",
            found.each("info")[0][0]["headline"].as_str().unwrap(),
            finding.unwrap_or("ok")
        )
    };
    assert_eq!(headline("ISO-8859-1", b"ANNUL\xC9\xA0: fin"), "ANNULÉ\u{A0}: fin ok");
    assert_eq!(headline("ISO-8859-1", b"lev\xE9\xA0\xBB."), "levé\u{A0}». ok");
    assert_eq!(headline("ISO-8859-1", "levé".as_bytes()), "levé label");
    assert_eq!(headline("ISO-8859-1", "Повінь".as_bytes()), "Повінь label");
    assert_eq!(headline("US-ASCII", b"lev\xE9"), "levé label");
    assert_eq!(headline("UTF-16", b"plain"), "plain label");
    assert_eq!(headline("IBM850", b"plain"), "plain unsupported");
}

#[test]
fn a_table_that_was_cut_hides_no_later_one() {
    let table = root_of("aeat.xml", "<AEAT");
    let cut = &table[..table.find("</AEAT>").unwrap()];
    for start in ["", "<?xml version='1.0'?>"] {
        let found = decode(format!("{cut}{start}{table}"));
        assert_eq!((found.lines.len(), found.errors), (2, vec!["xml.broken"]), "{start}");
    }
}

#[test]
fn a_feed_that_may_lack_an_alert_is_not_whole() {
    let alert = flood();
    for (feed, is_whole) in [
        (format!("{alert}{alert}"), true),
        ("<feed></feed>".to_owned(), true),
        (format!("{alert}{}", &alert[..alert.len() / 2]), false),
        (format!("{alert}<?xml version='1.0'?>"), false),
        (format!("{alert}rest of another</headline></info></alert>"), false),
        (format!("{alert}<html>Bad gateway</html>"), false),
    ] {
        let mut settings = Settings::default();
        settings.format = Some(Format::Cap);
        let mut decoder = Decoder::with_settings(settings);
        decoder.push(feed.as_bytes(), |_| {});
        decoder.finish(|_| {});
        let given = encoder::alerts(feed.as_bytes(), &Options::new(Format::Lls, now()), |_| {});
        assert_eq!((decoder.is_whole_feed(), given.is_whole), (is_whole, is_whole), "{feed}");
    }
}
