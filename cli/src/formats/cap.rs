//! CAP alerts and feeds.

mod describe;

use std::borrow::Cow;

use alertwire::cap::{Alert, Document, Info, Item, Stream};
use alertwire::{Finding, Level};
use serde_json::{Value, json};

use super::{Codec, Decoder, Format, Layout};
use crate::encode::Job;
use crate::output::{Feature, Page, Printer, Properties, Show};

pub(super) const CODEC: Codec =
    Codec { layout: Layout::XmlStream, decoder: || Box::new(Stream::new()), encode };

/// An alert as it is printed, alone or inside another format's message.
pub(super) struct Shown<'a> {
    pub(super) document: Document<'a>,
    pub(super) findings: Vec<Finding>,
    standalone: Cow<'a, [u8]>,
}

impl<'a> Shown<'a> {
    pub(super) fn new(document: Document<'a>, printer: &Printer<'_>) -> Self {
        let findings = printer
            .profile()
            .map_or_else(|| document.findings().to_vec(), |profile| document.check(profile));
        Self { standalone: document.standalone(), document, findings }
    }
}

impl Show for Shown<'_> {
    fn json(&self) -> Value {
        let mut json = json!(self.document.alert());
        json["signature"] = (self.document.signatures().len() > 0).then_some("unverified").into();
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        describe::document(&self.document, page);
    }

    fn label(&self) -> String {
        format!("alert {}", self.document.alert().identifier)
    }

    fn features(&self, languages: &[String]) -> Vec<Feature> {
        let alert = self.document.alert();
        let of_alert = Properties::new(json!({
            "identifier": alert.identifier, "sender": alert.sender, "sent": alert.sent, "status": alert.status,
            "msgType": alert.msg_type, "scope": alert.scope, "is_test": alert.is_test(),
        }));
        let mut features = Vec::new();
        for info in chosen_infos(alert, languages) {
            let of_info = of_alert.with(json!({
                "language": info.language(), "event": info.event, "headline": info.headline, "urgency": info.urgency,
                "severity": info.severity, "certainty": info.certainty, "expires": info.expires,
            }));
            for area in &info.areas {
                let properties = of_info.with(json!({"areaDesc": area.area_desc}));
                features.extend(
                    area.polygons
                        .iter()
                        .map(|polygon| Feature::polygon(polygon.points(), &properties)),
                );
                features.extend(
                    area.circles.iter().map(|&circle| Feature::circle(circle, &properties)),
                );
                if area.polygons.is_empty() && area.circles.is_empty() {
                    features.push(Feature::unlocated(
                        &properties.with(json!({"geocode": area.geocodes})),
                    ));
                }
            }
        }
        features
    }

    fn documents(&self) -> Vec<&[u8]> {
        vec![&self.standalone]
    }

    fn source_line(&self, _index: usize, finding: &Finding) -> Option<(&str, usize)> {
        self.document.source_line(finding)
    }
}

fn chosen_infos<'s, 'a>(alert: &'s Alert<'a>, languages: &[String]) -> Vec<&'s Info<'a>> {
    if languages.is_empty() {
        alert.infos.iter().collect()
    } else {
        alert.infos_for(languages).collect()
    }
}

impl Decoder for Stream {
    fn push(&mut self, piece: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        Stream::push(self, piece);
        drain(self, printer);
        Ok(())
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        Stream::finish(self);
        drain(self, printer);
    }
}

fn drain(stream: &mut Stream, printer: &mut Printer<'_>) {
    while let Some(item) = stream.next_item() {
        match item {
            Item::Alert(document) => {
                let shown = Shown::new(document, printer);
                printer.message(Format::Cap, &shown, &shown.findings);
            }
            Item::Broken(error) => printer.refuse(&error.into()),
            Item::Finding(finding) if finding.code() == "cap.stream.end" => {}
            Item::Finding(finding) => printer.note(&finding),
            _ => {}
        }
    }
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_alert(|job, document| {
        let written = document.alert().to_xml()?;
        // The reader's findings say what it had to change or leave out.
        let changes = document.findings().iter().filter(|it| {
            it.level() > Level::Note
                && !written.findings.iter().any(|other| other.code() == it.code())
        });
        changes.for_each(|finding| job.note(finding));
        let xml = job.report(written);
        if document.signatures().len() > 0 {
            let text = "the signature was left out, since it does not hold for the rewritten alert";
            job.note(&Finding::new(Level::Warning, "cap.write.signature", "", text));
        }
        job.emit(xml);
        Ok(())
    })
}
