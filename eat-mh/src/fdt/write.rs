use alloc::collections::BTreeSet;
use alloc::string::String;

use alertwire_base::WithFindings;
use alertwire_xml::{Error, Writer, xsd};

use super::{Fdt, File, NAMESPACE, Properties};

impl Fdt<'_> {
    /// Writes the instance in the M-EAS namespace.
    pub fn to_xml(&self) -> Result<WithFindings<String>, Error> {
        let mut xml = Writer::new();
        xml.open("FDT-Instance").attribute("xmlns", NAMESPACE)?;
        let expires = self
            .expires
            .ok_or_else(|| xml.refusal("@Expires", "the instance needs an expiry time"))?;
        xml.attribute("Expires", expires)?.optional_attribute("Complete", self.complete)?;
        write_attributes(&mut xml, &self.defaults)?;
        let mut tois = BTreeSet::from([0]);
        for file in &self.files {
            xml.open("File");
            if !tois.insert(file.toi) {
                return Err(xml.refusal("@TOI", "each file needs a TOI of its own, 1 or more"));
            }
            write_file(&mut xml, file)?;
            xml.close();
        }
        write_linkages(&mut xml, "FDT-Content-Linkage", &self.defaults)?;
        Ok(xml.finish().into())
    }
}

fn write_file(xml: &mut Writer, file: &File<'_>) -> Result<(), Error> {
    if file.content_location.is_empty() || !xsd::is_any_uri(&file.content_location) {
        return Err(xml.refusal("@Content-Location", "each file needs a URI"));
    }
    xml.attribute("Content-Location", &file.content_location)?
        .attribute("TOI", file.toi)?
        .optional_attribute("Content-Length", file.content_length)?
        .optional_attribute("Transfer-Length", file.transfer_length)?
        .optional_attribute("Content-MD5", file.content_md5.as_ref())?;
    write_attributes(xml, &file.properties)?;
    write_linkages(xml, "File-Content-Linkage", &file.properties)
}

fn write_attributes(xml: &mut Writer, properties: &Properties<'_>) -> Result<(), Error> {
    xml.optional_attribute("Content-Type", properties.content_type.as_ref())?
        .optional_attribute("Content-Encoding", properties.content_encoding.as_ref())?
        .optional_attribute("FEC-OTI-FEC-Encoding-ID", properties.fec_encoding_id)?
        .optional_attribute("FEC-OTI-FEC-Instance-ID", properties.fec_instance_id)?
        .optional_attribute(
            "FEC-OTI-Maximum-Source-Block-Length",
            properties.fec_max_source_block_length,
        )?
        .optional_attribute(
            "FEC-OTI-Encoding-Symbol-Length",
            properties.fec_encoding_symbol_length,
        )?
        .optional_attribute(
            "FEC-OTI-Max-Number-of-Encoding-Symbols",
            properties.fec_max_encoding_symbols,
        )?
        .optional_attribute(
            "FEC-OTI-Scheme-Specific-Info",
            properties.fec_scheme_specific_info.as_ref(),
        )?;
    Ok(())
}

fn write_linkages(
    xml: &mut Writer,
    name: &'static str,
    properties: &Properties<'_>,
) -> Result<(), Error> {
    for linkage in &properties.content_linkages {
        xml.open(name)
            .optional_attribute("entry", linkage.entry.then_some(true))?
            .text(linkage.tag)?
            .close();
    }
    Ok(())
}
