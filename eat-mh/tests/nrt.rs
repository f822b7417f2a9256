//! Sections 6 and 7: the file table and the service.

use alertwire_eat_mh::fdt::{Fdt, File, Linkage, NAMESPACE};
use alertwire_eat_mh::nrt::{ConsumptionModel, Service, ServiceCategory, ServiceType};
use alertwire_testkit::{read_text, sample};

#[test]
fn an_fdt_is_read_and_written_to_the_letter() {
    let xml = read_text(sample("fdt.xml"));
    let read = Fdt::parse(xml.as_bytes()).unwrap();
    let fdt = read.value;
    assert_eq!(
        (read.findings, fdt.expires, fdt.complete),
        (vec![], Some(4_139_391_960), Some(true))
    );
    assert_eq!(
        (fdt.defaults.fec_encoding_symbol_length, fdt.files[1].transfer_length),
        (Some(1400), Some(30_000))
    );
    assert_eq!(fdt.files[0].properties.content_linkages, [Linkage::new(7, true)]);
    assert_eq!(fdt.to_xml().unwrap().value, xml);
}

#[test]
fn an_fdt_may_list_no_file() {
    let xml = Fdt::new(1).to_xml().unwrap().value;
    assert!(xml.ends_with(&format!("<FDT-Instance xmlns=\"{NAMESPACE}\" Expires=\"1\"/>\n")));
    assert_eq!(Fdt::parse(xml.as_bytes()).unwrap().findings, []);
}

#[test]
fn a_faulty_file_is_read_with_findings_and_not_written() {
    let xml = br#"<f:FDT-Instance xmlns:f="urn:IETF:metadata:2005:FLUTE:FDT" Expires="1">
        <f:File TOI="x" Content-Location="a"/><f:File TOI="2" Content-Location="b" Group="g"/></f:FDT-Instance>"#;
    let read = Fdt::parse(xml).unwrap();
    let codes: Vec<_> = read.findings.iter().map(|it| it.code()).collect();
    assert_eq!(codes, ["fdt.namespace", "fdt.value", "fdt.missing", "fdt.extension"]);
    assert_eq!(read.value.files, [File::new(0, "a"), File::new(2, "b")]);
    assert_eq!(read.value.to_xml().unwrap_err().place().path(), "/FDT-Instance/File/@TOI");
}

#[test]
fn each_rule_of_section_7_has_its_finding() {
    let findings = |change: fn(&mut Service<'_>)| {
        let mut service = Service::new(7);
        service.broadcast_area = &["b", "a"];
        change(&mut service);
        let mut findings = Vec::new();
        service.check(&["a", "b"], |it| findings.push(format!("{} {}", it.level(), it.code())));
        findings.join(", ")
    };
    assert_eq!(findings(|_| {}), "");
    assert_eq!(findings(|it| it.service_id = 0), "error nrt.service-id");
    assert_eq!(findings(|it| it.in_same_ensemble = false), "error nrt.ensemble");
    assert_eq!(findings(|it| it.category = ServiceCategory(0x0E)), "error nrt.category");
    assert_eq!(
        findings(|it| it.labeling_category = Some(ServiceCategory::NRT)),
        "error nrt.category"
    );
    assert_eq!(findings(|it| it.service_type = Some(ServiceType(129))), "error nrt.service-type");
    assert_eq!(findings(|it| it.service_type = None), "error nrt.service-type");
    assert_eq!(
        findings(|it| it.consumption_model = ConsumptionModel(1)),
        "error nrt.consumption-model"
    );
    assert_eq!(findings(|it| it.broadcast_area = &["a", "b", "c"]), "error nrt.broadcast-area");
    assert_eq!(findings(|it| it.is_associated = true), "error nrt.stand-alone");
    assert_eq!(findings(|it| it.has_internet_locations = true), "warning nrt.internet");
}
