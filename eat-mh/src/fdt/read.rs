use alloc::collections::BTreeSet;
use core::str::FromStr;

use alertwire_base::{Level, Limits, WithFindings};
use alertwire_xml::{Attribute, Element, Error, Reader, Source, excerpt, xsd};

use super::{Fdt, File, Linkage, NAMESPACE, Properties};

impl<'a> Fdt<'a> {
    /// Reads an instance. A file with a faulty attribute is kept, with a finding.
    pub fn parse(bytes: &'a [u8]) -> Result<WithFindings<Self>, Error> {
        Self::parse_with(bytes, &Limits::DEFAULT)
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: &Limits) -> Result<WithFindings<Self>, Error> {
        Source::decode(bytes, limits)?
            .read_detached(instance, |xml| instance(xml).map(Fdt::into_owned))
    }
}

fn instance<'a>(xml: &mut Reader<'a>) -> Result<Fdt<'a>, Error> {
    let root = xml.root_named(&["FDT-Instance"])?;
    if xml.namespace(&root) != NAMESPACE {
        xml.report(
            root.offset(),
            Level::Warning,
            "fdt.namespace",
            format_args!("the namespace of M-EAS is {NAMESPACE}"),
        );
    }
    let mut fdt = Fdt::default();
    for attribute in root.attributes() {
        match attribute.name {
            "Expires" => fdt.expires = number(xml, &root, attribute.name, &attribute.value),
            "Complete" => fdt.complete = boolean(xml, &root, &attribute),
            _ => property(xml, &root, attribute, &mut fdt.defaults),
        }
    }
    require(xml, &root, fdt.expires.is_some(), "Expires");

    let mut tois = BTreeSet::new();
    while let Some(child) = xml.child()? {
        if child.name() != "File" {
            other_child(xml, &child, "FDT-Content-Linkage", &mut fdt.defaults)?;
            continue;
        }
        let file = file(xml, &child)?;
        if file.toi != 0 && !tois.insert(file.toi) {
            xml.report(
                child.offset(),
                Level::Error,
                "fdt.toi-repeated",
                "an earlier file has the same TOI",
            );
        }
        fdt.files.push(file);
    }
    Ok(fdt)
}

fn file<'a>(xml: &mut Reader<'a>, element: &Element<'a>) -> Result<File<'a>, Error> {
    xml.make_room::<File<'_>>(1)?;
    let mut file = File::default();
    for attribute in element.attributes() {
        let Attribute { name, value, .. } = &attribute;
        match *name {
            "TOI" => file.toi = number(xml, element, name, value).unwrap_or(0),
            "Content-Length" => file.content_length = number(xml, element, name, value),
            "Transfer-Length" => file.transfer_length = number(xml, element, name, value),
            "Content-Location" => file.content_location = attribute.value,
            "Content-MD5" => file.content_md5 = Some(attribute.value),
            _ => property(xml, element, attribute, &mut file.properties),
        }
    }
    require(xml, element, file.toi != 0, "a TOI of 1 or more");
    require(xml, element, !file.content_location.is_empty(), "Content-Location");
    while let Some(child) = xml.child()? {
        other_child(xml, &child, "File-Content-Linkage", &mut file.properties)?;
    }
    Ok(file)
}

fn property<'a>(
    xml: &mut Reader<'a>,
    element: &Element<'a>,
    attribute: Attribute<'a>,
    into: &mut Properties<'a>,
) {
    let Attribute { name, value, .. } = attribute;
    let mut number = || number(xml, element, name, &value);
    match name {
        "FEC-OTI-FEC-Encoding-ID" => into.fec_encoding_id = number(),
        "FEC-OTI-FEC-Instance-ID" => into.fec_instance_id = number(),
        "FEC-OTI-Maximum-Source-Block-Length" => into.fec_max_source_block_length = number(),
        "FEC-OTI-Encoding-Symbol-Length" => into.fec_encoding_symbol_length = number(),
        "FEC-OTI-Max-Number-of-Encoding-Symbols" => into.fec_max_encoding_symbols = number(),
        "FEC-OTI-Scheme-Specific-Info" => into.fec_scheme_specific_info = Some(value),
        "Content-Type" => into.content_type = Some(value),
        "Content-Encoding" => into.content_encoding = Some(value),
        "schemaLocation" => {}
        _ => extension(xml, element, name),
    }
}

fn other_child<'a>(
    xml: &mut Reader<'a>,
    child: &Element<'a>,
    linkage: &str,
    into: &mut Properties<'a>,
) -> Result<(), Error> {
    if child.name() != linkage {
        extension(xml, child, child.name());
        return xml.skip();
    }
    let entry =
        child.attributes().find(|it| it.name == "entry").and_then(|it| boolean(xml, child, &it));
    let text = xml.text()?;
    let tag = number(xml, child, linkage, &text);
    into.content_linkages.extend(tag.map(|tag| Linkage { tag, entry: entry.unwrap_or(false) }));
    Ok(())
}

fn number<T: FromStr>(
    xml: &mut Reader<'_>,
    element: &Element<'_>,
    name: &str,
    text: &str,
) -> Option<T> {
    let number = text.trim_ascii().parse().ok();
    if number.is_none() {
        let text = format_args!("{name} is {}, not a whole number in its range", excerpt(text));
        xml.report(element.offset(), Level::Error, "fdt.value", text);
    }
    number
}

fn boolean(xml: &mut Reader<'_>, element: &Element<'_>, attribute: &Attribute<'_>) -> Option<bool> {
    let value = xsd::boolean(attribute.value.trim_ascii());
    if value.is_none() {
        let text =
            format_args!("{} is {}, not true or false", attribute.name, excerpt(&attribute.value));
        xml.report(element.offset(), Level::Error, "fdt.value", text);
    }
    value
}

fn require(xml: &mut Reader<'_>, element: &Element<'_>, is_there: bool, what: &str) {
    if !is_there {
        xml.report(
            element.offset(),
            Level::Error,
            "fdt.missing",
            format_args!("<{}> needs {what}", element.name()),
        );
    }
}

fn extension(xml: &mut Reader<'_>, element: &Element<'_>, name: &str) {
    let text = format_args!("the extension {} was passed over", excerpt(name));
    xml.report(element.offset(), Level::Note, "fdt.extension", text);
}
