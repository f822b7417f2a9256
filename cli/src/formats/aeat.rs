//! The ATSC 3.0 emergency information table.

mod encode;

use alertwire::aeat::{Aea, AeaType, Aeat, Audience, Text};
use alertwire::{Finding, WithFindings};
use serde_json::{Value, json};

pub(crate) use self::encode::Atsc3Options;
pub(super) use self::encode::given_tables;
use super::{Codec, Format, Layout, station};
use crate::encode::Job;
use crate::output::{Feature, Page, Printer, Properties, Show, count, yes_no};

pub(super) const CODEC: Codec =
    Codec { layout: Layout::XmlDocument("AEAT"), decoder: || Box::new(decode), encode };

/// The table and its findings; under `check`, those of the prose too.
pub(super) fn read<'a>(
    xml: &'a [u8],
    printer: &Printer<'_>,
) -> Result<WithFindings<Aeat<'a>>, alertwire::aeat::Error> {
    let mut read = Aeat::parse(xml)?;
    match printer.profile() {
        Some(alertwire::cap::Profile::Schema) => {
            read.findings.retain(|it| !it.code().starts_with("aeat.prose."))
        }
        Some(_) => read.findings.extend(read.value.check()),
        None => {}
    }
    Ok(read)
}

/// Tells of each message that broken XML may have cut short.
pub(super) fn report_losses(findings: &[Finding], printer: &mut Printer<'_>) {
    findings.iter().filter(|it| Aeat::is_loss(it)).for_each(|it| printer.lost(it));
}

fn decode(xml: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    let read = read(xml, printer)?;
    printer.message(Format::Aeat, &read.value, &read.findings);
    report_losses(&read.findings, printer);
    Ok(())
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    for table in given_tables(job) {
        let xml = job.report(table.to_xml()?);
        job.emit(xml);
    }
    station::emit_alerts(job)
}

impl Show for Aeat<'_> {
    fn json(&self) -> Value {
        json!(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.messages.iter().for_each(|aea| describe(aea, page));
        if self.messages.is_empty() {
            page.title("An emergency information table with no message");
        }
    }

    fn label(&self) -> String {
        format!("AEAT with {}", count(self.messages.len(), "message"))
    }

    fn features(&self, languages: &[String]) -> Vec<Feature> {
        let features = |aea: &Aea<'_>| {
            let properties = Properties::new(json!({
                "aeaId": aea.id, "aeaType": aea.aea_type, "audience": aea.audience, "priority": aea.priority,
                "is_test": aea.is_test(), "eventDesc": aea.title_for(languages).map(|it| &it.text), "expires": aea.header.expires,
            }));
            let polygons = aea.header.locations.iter().filter_map(|it| it.polygon());
            let mut features: Vec<_> =
                polygons.map(|it| Feature::polygon(it.points(), &properties)).collect();
            features.extend(
                aea.header
                    .locations
                    .iter()
                    .filter_map(|it| Some(Feature::circle(it.circle()?, &properties))),
            );
            if features.is_empty() { vec![Feature::unlocated(&properties)] } else { features }
        };
        self.messages.iter().flat_map(features).collect()
    }
}

pub(super) fn describe(aea: &Aea<'_>, page: &mut Page<'_>) {
    let marks = [
        aea.is_test().then_some("[TEST] "),
        (aea.audience != Audience::Public).then_some("[NOT PUBLIC] "),
        (aea.aea_type == AeaType::Cancel).then_some("[CANCEL] "),
    ];
    let banner: String = marks.into_iter().flatten().collect();
    let texts: Vec<&Text<'_>> = match page.languages {
        [] => aea.texts.iter().collect(),
        languages => aea.text_for(languages).into_iter().collect(),
    };
    // Real messages have a few languages. Without a bound, a long title could be repeated for a
    // flood of texts.
    const MOST_TITLED: usize = 32;
    for (index, text) in texts.iter().enumerate() {
        let title = (index < MOST_TITLED).then(|| aea.title_for(&[&text.lang])).flatten();
        let title = title.map_or("Emergency message", |it| &it.text);
        page.title(format_args!("{banner}{title}")).paragraph(&text.text);
    }
    if texts.is_empty() {
        page.title(format_args!(
            "{banner}{}",
            aea.title_for(page.languages).map_or("A message with no text", |it| &it.text)
        ));
    }
    page.field("Identifier", &aea.id)
        .field("Issuer", &aea.issuer)
        .list("Kind", [aea.aea_type.as_str(), aea.audience.as_str()])
        .optional("Refers to", aea.ref_id.as_ref())
        .optional("Priority", aea.priority)
        .optional("Category", aea.category.as_ref())
        .optional(
            "Event",
            aea.header.event_code.as_ref().map(|it| format!("{} {}", it.list, it.code)),
        )
        .optional("Effective", aea.header.effective)
        .optional("Expires", aea.header.expires)
        .field("Wake-up", yes_no(aea.wakeup));
    for location in &aea.header.locations {
        match location.polygon() {
            Some(polygon) => page.field(
                "Area",
                format_args!("polygon of {}", count(polygon.corners().len(), "corner")),
            ),
            None => page.field("Area", format_args!("{} {}", location.kind, location.value)),
        };
    }
    if let Some(live) = &aea.live_media {
        let streams = live.bsid.iter().map(|bsid| format!("stream {bsid}"));
        page.list("Tune to", streams.chain(live.service_id.map(|id| format!("service {id}"))));
    }
    for media in &aea.media {
        page.list(
            "File",
            media.media_desc.iter().chain([media.alternate_url.as_ref().unwrap_or(&media.url)]),
        );
    }
}
