//! CAP to EAS and back.
#![cfg(all(feature = "cap", feature = "same"))]

use alertwire::cap::{Alert, Status};
use alertwire::convert::eas::{Options, Places, message, to_cap};
use alertwire::same::Header;

fn from_header(line: &str) -> Alert<'static> {
    to_cap(&Header::parse(line).unwrap(), "2031-02-14T12:05:00Z".parse().unwrap(), &Places::new())
        .unwrap()
        .value
}

fn fire() -> Alert<'static> {
    from_header("ZCZC-CIV-FRW-099001+0100-0451200-EXAMPLE -")
}

fn text(description: &str, instruction: &str) -> String {
    let mut alert = fire();
    alert.infos[0].description = Some(description.to_owned().into());
    alert.infos[0].instruction = Some(instruction.to_owned().into());
    message(&alert, &Options::new("EXAMPLE"), &Places::new()).unwrap().value.text
}

#[test]
fn the_guides_vectors_hold() {
    for (codes, sent, expires, times) in [
        (
            "CIV-HMW-011001",
            "2009-03-11T17:34:00-06:00",
            "2009-03-11T18:34:00-06:00",
            "0100-0702334",
        ),
        (
            "PEP-EAN-000000",
            "2009-03-15T16:56:00-06:00",
            "2009-03-20T16:56:00-06:00",
            "9930-0742256",
        ),
        (
            "PEP-EAT-000000",
            "2009-03-16T16:00:00-06:00",
            "2009-03-16T16:26:00-06:00",
            "0030-0752200",
        ),
    ] {
        let mut alert = from_header(&format!("ZCZC-{codes}+0015-0451200-EXAMPLE -"));
        (alert.sent, alert.infos[0].expires) = (sent.parse().ok(), expires.parse().ok());
        let message = message(&alert, &Options::new("EX-FM"), &Places::new()).unwrap().value;
        assert_eq!(message.header.to_string(), format!("ZCZC-{codes}+{times}-EX/FM   -"));
    }
}

#[test]
fn the_text_is_tidied_and_shares_its_room() {
    let opening = "A civil authority has issued a Fire Warning for area 099001, from 12:00 PM on \
                   February 14, 2031 UTC until 1:00 PM on February 14, 2031 UTC.";
    assert_eq!(text(" A\n\tsample. ", "Ignore it."), format!("{opening} A sample. Ignore it."));
    let (long, room) = ("é".repeat(2000), 1800 - opening.len() - 2);
    let cut = |len: usize| format!("{}***", "é".repeat(len - 3));
    assert_eq!(text(&long, "Go."), format!("{opening} {} Go.", cut(room - 3)));
    assert_eq!(text("Go.", &long), format!("{opening} Go. {}", cut(room - 3)));
    assert_eq!(
        text(&long, &long),
        format!("{opening} {} {}", cut(room / 2), cut(room.div_ceil(2)))
    );
}

#[test]
fn what_is_left_out_is_reported() {
    let mut alert = fire();
    let area = &mut alert.infos[0].areas[0];
    area.geocodes = vec![area.geocodes[0].clone(); 32];
    let converted = message(&alert, &Options::new("EXAMPLE"), &Places::new()).unwrap();
    assert_eq!(converted.value.header.as_header().locations().count(), 31);
    assert_eq!(converted.findings[0].code(), "eas.locations-cut");
}

#[test]
fn a_test_stays_a_test_and_a_relay_keeps_its_identity() {
    let test = from_header("ZCZC-EAS-RWT-099001+0100-0451200-EXAMPLE -");
    assert_eq!(test.status, Status::Test);
    assert!(message(&test, &Options::new("EXAMPLE"), &Places::new()).is_err());
    assert_eq!(
        from_header("ZCZC-CIV-FRW-099001+0100-0451200-RELAY-").reference(),
        fire().reference()
    );
    assert!(fire().to_xml().unwrap().value.contains("<value>099001</value>"));
}

#[test]
fn names_come_from_a_census_file() {
    let newer = b"STATE|STATEFP|COUNTYFP|COUNTYNS|COUNTYNAME\nZZ|99|001|1|Ejempl\xF3 County\n";
    for file in ["ZZ,99,001,Ejempló County,H1\r\n".as_bytes(), newer] {
        let places = Places::from_census(file).unwrap();
        assert_eq!(places.name("199001".parse().unwrap()), "Northwest Ejempló County, ZZ");
        assert_eq!(places.name("056000".parse().unwrap()), "all of Wyoming");
    }
    assert_eq!(Places::from_census(b"ZZ,99,001,A\nnonsense\n").unwrap_err().offset(), Some(12));
}
