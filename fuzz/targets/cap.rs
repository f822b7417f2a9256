//! An alert is read, checked and written; what is written is valid, and stays the same.
#![no_main]

use alertwire::cap::{Alert, Document, Level, Point, Profile};
use alertwire::geo::map_rings;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(document) = Document::parse(input) else { return };
    let profile = Profile::ALL[input.len() % Profile::ALL.len()];
    document
        .check(profile)
        .iter()
        .for_each(|finding| alertwire_fuzz::show(document.source_line(finding)));
    let alert = document.alert();
    for area in alert.infos.iter().flat_map(|info| &info.areas) {
        area.covers(Point::new(30.2, -140.1).unwrap(), 0.1);
        area.polygons.iter().for_each(|polygon| drop(map_rings(polygon.points())));
    }
    assert_eq!(
        &serde_json::from_str::<Alert<'_>>(&serde_json::to_string(alert).unwrap()).unwrap(),
        alert
    );

    let Ok(written) = alert.to_xml() else { return };
    let again = Document::parse(written.value.as_bytes()).unwrap();
    assert!(again.check(Profile::Schema).iter().all(|finding| finding.level() < Level::Error));
    assert_eq!(
        (&again.alert().status, again.alert().infos.len()),
        (&alert.status, alert.infos.len())
    );
    if written.findings.is_empty() {
        assert_eq!(again.alert().infos, alert.infos);
    }
});
