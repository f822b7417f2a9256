//! CAP to the cable alert section.
#![cfg(all(feature = "cap", feature = "scte18"))]

use alertwire::cap::{Alert, Document, Scope, ecig};
use alertwire::convert::cable::{Options, section};
use alertwire::convert::eas::{Places, to_cap};
use alertwire::same::Header;
use alertwire::scte18::Priority;
use alertwire_testkit::{corpus, read, read_text};

fn alert(event: &str) -> Alert<'static> {
    let line = format!("ZCZC-CIV-{event}-599001+0130-0451200-EXAMPLE -");
    to_cap(&Header::parse(&line).unwrap(), "2031-02-14T12:05:00Z".parse().unwrap(), &Places::new())
        .unwrap()
        .value
}

#[test]
fn carries_the_header_and_each_language_that_fits() {
    let mut alert = alert("FRW");
    alert.infos[0].description = Some("sample ".repeat(300).into());
    for language in ["es-US", "fr"] {
        alert.infos.push(alert.infos[0].clone());
        alert.infos.last_mut().unwrap().language = Some(language.into());
    }
    let converted = section(&alert, &Options::default(), &Places::new()).unwrap();
    let (section, fields) = (&converted.value, converted.value.fields);
    assert_eq!((&*section.event_code, &*section.locations[0].to_string()), ("FRW", "599001"));
    assert_eq!((fields.priority, fields.event_duration), (Priority::HIGH, 90));
    assert_eq!(fields.start().unwrap().to_string(), "2031-02-14T12:00:00Z");
    assert!(section.alert_text.iter().map(|text| &text.language).eq(["eng", "spa"]));
    assert_eq!(converted.findings.last().unwrap().code(), "cable.language-omitted");
}

#[test]
fn a_national_alert_has_no_end_and_needs_a_details_channel() {
    let converted = section(&alert("EAN"), &Options::default(), &Places::new()).unwrap();
    assert_eq!(
        (converted.value.fields.priority, converted.value.fields.time_remaining),
        (Priority::MAXIMUM, 0)
    );
    assert_eq!(converted.findings[0].code(), "scte18.no-details");
}

#[test]
fn a_private_alert_is_refused() {
    let mut alert = alert("FRW");
    alert.scope = Scope::Private;
    let refusal = section(&alert, &Options::default(), &Places::new()).unwrap_err();
    assert_eq!(refusal.to_string(), "Ignored: the scope is not Public");
}

#[test]
#[ignore = "needs the corpus"]
fn every_real_alert_that_eas_accepts_is_converted() {
    let mut count = 0;
    for row in read_text(corpus("cap/verdicts.tsv")).lines().skip(1) {
        let name = row.split('\t').next().unwrap();
        let bytes = read(corpus("cap").join(name));
        let Ok(document) = Document::parse(&bytes) else { continue };
        let is_accepted =
            ecig::outcome(document.alert(), "en-US", Default::default()) == ecig::Outcome::Accepted;
        let converted = section(document.alert(), &Options::default(), &Places::new());
        assert_eq!(converted.is_ok(), is_accepted, "{name}: {converted:?}");
        for text in converted.iter().flat_map(|it| &it.value.alert_text) {
            assert!(text.text.chars().count() <= 1800, "{name}");
            count += 1;
        }
    }
    assert!(count > 0);
}
