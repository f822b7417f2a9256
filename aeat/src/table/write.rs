use alertwire_base::{Finding, Level, WithFindings};
use alertwire_xml::{Error, ErrorKind, Writer};

use super::{Aea, Aeat, Header, Media, NAMESPACE, Text};

impl Aeat<'_> {
    /// Writes the table, or refuses one that breaks the schema or the prose. The findings are the
    /// lesser ones of both.
    pub fn to_xml(&self) -> Result<WithFindings<String>, Error> {
        let prose = without_errors(self.check())?;
        let xml = self.unchecked_xml()?;
        // The reader knows the schema, so that is not stated twice.
        let mut findings = without_errors(Aeat::parse(xml.as_bytes())?.findings)?;
        findings.extend(prose);
        Ok(WithFindings { value: xml, findings })
    }

    /// The table as it is, to pass on what was received.
    pub(crate) fn unchecked_xml(&self) -> Result<String, Error> {
        let mut xml = Writer::new();
        xml.open("AEAT")
            .attribute("xmlns", NAMESPACE)?
            .optional_attribute("aeaTableId", self.aea_table_id.as_ref())?;
        self.messages.iter().try_for_each(|aea| message(&mut xml, aea))?;
        Ok(xml.finish())
    }
}

fn without_errors(findings: Vec<Finding>) -> Result<Vec<Finding>, Error> {
    match findings.iter().find(|finding| finding.level() == Level::Error) {
        Some(error) => {
            let place = alertwire_base::Place::element(error.place().path().to_owned());
            Err(Error::new(ErrorKind::Invalid, place, error.text().to_string()))
        }
        None => Ok(findings),
    }
}

fn message(xml: &mut Writer, aea: &Aea<'_>) -> Result<(), Error> {
    xml.open("AEA")
        .attribute("aeaId", &aea.id)?
        .attribute("issuer", &aea.issuer)?
        .attribute("audience", &aea.audience)?
        .optional_attribute(
            "subAudience",
            (!aea.sub_audience.is_empty()).then(|| aea.sub_audience.join(" ")),
        )?
        .attribute("aeaType", &aea.aea_type)?
        .optional_attribute("refAEAId", aea.ref_id.as_ref())?
        .optional_attribute("priority", aea.priority)?
        .optional_attribute("category", aea.category.as_ref())?
        .optional_attribute("wakeup", aea.wakeup.then_some(true))?;
    if aea.header != Header::default() {
        header(xml, &aea.header)?;
    }
    texts(xml, "AEAText", &aea.texts)?;
    if let Some(live) = &aea.live_media {
        let bsid: Vec<_> = live.bsid.iter().map(u16::to_string).collect();
        xml.open("LiveMedia")
            .optional_attribute("bsid", (!bsid.is_empty()).then(|| bsid.join(" ")))?
            .optional_attribute("serviceId", live.service_id)?;
        texts(xml, "ServiceName", &live.service_names)?;
        xml.close();
    }
    aea.media.iter().try_for_each(|it| media(xml, it))?;
    xml.close();
    Ok(())
}

fn header(xml: &mut Writer, header: &Header<'_>) -> Result<(), Error> {
    xml.open("Header")
        .optional_attribute("effective", header.effective)?
        .optional_attribute("expires", header.expires)?;
    if let Some(code) = &header.event_code {
        xml.open("EventCode")
            .optional_attribute("type", filled(&code.list))?
            .text(&code.code)?
            .close();
    }
    texts(xml, "EventDesc", &header.event_descs)?;
    for location in &header.locations {
        xml.open("Location").attribute("type", &location.kind)?.text(&location.value)?.close();
    }
    xml.close();
    Ok(())
}

fn texts(xml: &mut Writer, name: &'static str, texts: &[Text<'_>]) -> Result<(), Error> {
    for text in texts {
        xml.open(name)
            .optional_attribute("xml:lang", filled(&text.lang))?
            .text(&text.text)?
            .close();
    }
    Ok(())
}

fn media(xml: &mut Writer, media: &Media<'_>) -> Result<(), Error> {
    xml.open("Media")
        .optional_attribute("xml:lang", media.lang.as_ref())?
        .optional_attribute("mediaDesc", media.media_desc.as_ref())?
        .optional_attribute("mediaType", media.media_type.as_ref())?
        .optional_attribute("url", filled(&media.url))?
        .optional_attribute("alternateUrl", media.alternate_url.as_ref())?
        .optional_attribute("contentType", media.content_type.as_ref())?
        .optional_attribute("contentLength", media.content_length)?
        .optional_attribute("mediaAssoc", media.media_assoc.as_ref())?
        .close();
    Ok(())
}

fn filled(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}
