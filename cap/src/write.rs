//! From the model to CAP 1.2.

use std::fmt::Display;

use alertwire_base::{Finding, Level, WithFindings};
use alertwire_xml::{DateTime, Error, Writer, excerpt};

use crate::model::Enumeration;
use crate::read::quote_list;
use crate::rules::{self, Fault};
use crate::{Alert, Area, Info, Pair, Profile, Reference, Resource, Version};

impl Alert<'_> {
    /// Writes the alert as CAP 1.2 that is valid to the schema, or refuses it.
    ///
    /// The findings say what had to change, and which rules of CAP's prose the alert breaks.
    /// Those do not stop it, so that a flawed warning can still be passed on; an alert from
    /// [`builder`](Self::builder) has none. No signature is written.
    pub fn to_xml(&self) -> Result<WithFindings<String>, Error> {
        let mut writer = AlertWriter { xml: Writer::new(), findings: Vec::new() };
        writer.alert(self)?;
        let AlertWriter { xml, mut findings } = writer;
        findings
            .extend(self.check(Profile::Cap).into_iter().filter(|it| it.level() == Level::Error));
        Ok(WithFindings { value: xml.finish(), findings })
    }
}

struct AlertWriter {
    xml: Writer,
    findings: Vec<Finding>,
}

impl AlertWriter {
    fn alert(&mut self, alert: &Alert<'_>) -> Result<(), Error> {
        self.xml.open("alert").attribute("xmlns", Version::V1_2.namespace())?;
        self.xml.leaf("identifier", &alert.identifier)?;
        self.xml.leaf("sender", &alert.sender)?;
        let sent = alert.sent.ok_or_else(|| self.xml.refusal("sent", "the alert needs a time"))?;
        self.time("sent", Some(sent))?;
        self.word("status", &alert.status)?;
        self.word("msgType", &alert.msg_type)?;
        if alert.password.is_some() {
            self.changed(
                "password",
                "cap.write.password",
                "CAP 1.2 has no password, so it was left out",
            );
        }
        self.xml.leaves("source", &alert.source)?;
        self.word("scope", &alert.scope)?;
        self.xml.leaves("restriction", &alert.restriction)?;
        self.list("addresses", quote_list(&alert.addresses))?;
        self.xml.leaves("code", &alert.codes)?;
        self.xml.leaves("note", &alert.note)?;
        let references: Vec<_> = alert.references.iter().map(Reference::to_string).collect();
        self.list("references", Ok(references.join(" ")))?;
        self.list("incidents", quote_list(&alert.incidents))?;
        alert.infos.iter().try_for_each(|info| self.info(info))
    }

    fn info(&mut self, info: &Info<'_>) -> Result<(), Error> {
        self.xml.open("info");
        self.checked("language", info.language.as_deref(), rules::language)?;
        if info.categories.is_empty() {
            self.changed(
                "category",
                "cap.write.category",
                "CAP 1.2 needs a category, so Other was written",
            );
            self.xml.leaf("category", "Other")?;
        }
        info.categories.iter().try_for_each(|category| self.word("category", category))?;
        self.xml.leaf("event", &info.event)?;
        info.response_types.iter().try_for_each(|response| self.word("responseType", response))?;
        self.word("urgency", &info.urgency)?;
        self.word("severity", &info.severity)?;
        self.word("certainty", &info.certainty)?;
        self.xml.leaves("audience", &info.audience)?;
        self.pairs("eventCode", &info.event_codes)?;
        self.time("effective", info.effective)?;
        self.time("onset", info.onset)?;
        self.time("expires", info.expires)?;
        self.xml.leaves("senderName", &info.sender_name)?;
        self.xml.leaves("headline", &info.headline)?;
        self.xml.leaves("description", &info.description)?;
        self.xml.leaves("instruction", &info.instruction)?;
        self.checked("web", info.web.as_deref(), rules::any_uri)?;
        self.xml.leaves("contact", &info.contact)?;
        self.pairs("parameter", &info.parameters)?;
        info.resources.iter().try_for_each(|resource| self.resource(resource))?;
        info.areas.iter().try_for_each(|area| self.area(area))?;
        self.xml.close();
        Ok(())
    }

    fn resource(&mut self, resource: &Resource<'_>) -> Result<(), Error> {
        self.xml.open("resource");
        self.xml.leaf("resourceDesc", &resource.resource_desc)?;
        self.xml.leaf("mimeType", &resource.mime_type)?;
        self.xml.leaves("size", resource.size)?;
        self.checked("uri", resource.uri.as_deref(), rules::any_uri)?;
        self.xml.leaves("derefUri", &resource.deref_uri)?;
        self.xml.leaves("digest", &resource.digest)?;
        self.xml.close();
        Ok(())
    }

    fn area(&mut self, area: &Area<'_>) -> Result<(), Error> {
        self.xml.open("area");
        self.xml.leaf("areaDesc", &area.area_desc)?;
        self.xml.leaves("polygon", &area.polygons)?;
        self.xml.leaves("polygon", &area.unreadable_polygons)?;
        self.xml.leaves("circle", &area.circles)?;
        self.xml.leaves("circle", &area.unreadable_circles)?;
        self.pairs("geocode", &area.geocodes)?;
        self.feet("altitude", area.altitude)?;
        self.feet("ceiling", area.ceiling)?;
        self.xml.close();
        Ok(())
    }

    fn pairs(&mut self, name: &'static str, pairs: &[Pair<'_>]) -> Result<(), Error> {
        for pair in pairs {
            self.xml.open(name);
            self.xml.leaf("valueName", &pair.name)?;
            self.xml.leaf("value", &pair.value)?;
            self.xml.close();
        }
        Ok(())
    }

    fn word<T: Enumeration + Display>(
        &mut self,
        name: &'static str,
        word: &T,
    ) -> Result<(), Error> {
        let Some(stray) = word.stray() else { return self.xml.leaf(name, word) };
        Err(self.xml.refusal(
            name,
            format!("expected one of {}; found {}", T::WORDS.join(", "), excerpt(stray)),
        ))
    }

    fn time(&mut self, name: &'static str, time: Option<DateTime>) -> Result<(), Error> {
        let Some(time) = time else { return Ok(()) };
        if time.local().year() < 1 {
            return Err(self.xml.refusal(name, "the year must be 1 or later"));
        }
        if time.whole_seconds() != time {
            self.changed(
                name,
                "cap.write.fraction",
                "CAP 1.2 has whole seconds, so the fraction was left out",
            );
        }
        self.xml.leaf(name, time.whole_seconds())
    }

    fn feet(&mut self, name: &'static str, feet: Option<f64>) -> Result<(), Error> {
        if feet.is_some_and(|feet| !feet.is_finite()) {
            return Err(self.xml.refusal(name, "not a number of feet"));
        }
        self.xml.leaves(name, feet)
    }

    fn list(&mut self, name: &'static str, joined: Result<String, &str>) -> Result<(), Error> {
        match joined {
            Ok(joined) => self.xml.leaves(name, Some(joined).filter(|text| !text.is_empty())),
            Err(item) => Err(self.xml.refusal(name, format!("CAP cannot quote {}", excerpt(item)))),
        }
    }

    fn checked(
        &mut self,
        name: &'static str,
        text: Option<&str>,
        rule: fn(&str) -> Option<Fault>,
    ) -> Result<(), Error> {
        match text.and_then(rule) {
            Some(fault) => Err(self.xml.refusal(name, fault.text)),
            None => self.xml.leaves(name, text),
        }
    }

    fn changed(&mut self, name: &str, code: &'static str, text: &'static str) {
        self.findings.push(Finding::new(Level::Warning, code, self.xml.place(name), text));
    }
}
