//! The ATSC 3.0 emergency information table.

use serde::Serialize;
use serde_json::json;

use super::form::{Form, Review};
use crate::Finding;
use crate::aeat::{Aea, AeaType, Aeat, Audience, Text};
use crate::cap::Profile;
use crate::show::{Feature, Page, Properties, count, yes_no};

impl Form for Aeat<'_> {
    fn json(&self) -> impl Serialize {
        self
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

    fn features(&self, languages: &[String], take: &mut dyn FnMut(Feature)) {
        for aea in &self.messages {
            let properties = Properties::new(json!({
                "aeaId": aea.id, "aeaType": aea.aea_type, "audience": aea.audience, "priority": aea.priority,
                "is_test": aea.is_test(), "eventDesc": aea.title_for(languages).map(|it| &it.text), "expires": aea.header.expires,
            }));
            let locations = || aea.header.locations.iter();
            let polygons = locations().filter_map(|location| location.polygon());
            let circles = locations().filter_map(|location| location.circle());
            let mut shapes = polygons
                .map(|polygon| Feature::polygon(polygon.points(), &properties))
                .chain(circles.map(|circle| Feature::circle(circle, &properties)));
            take(shapes.next().unwrap_or_else(|| Feature::unlocated(&properties)));
            shapes.for_each(&mut *take);
        }
    }

    /// The schema's profile leaves out the rules of the standard's prose.
    fn review<'s>(&'s self, profile: Option<Profile>, review: &mut Review<'s>) {
        match profile {
            Some(Profile::Schema) => {
                review.findings.retain(|finding| !finding.code().starts_with("aeat.prose."))
            }
            Some(_) => review.findings.extend(self.check()),
            None => {}
        }
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        Aeat::is_loss(finding)
    }
}

fn describe(aea: &Aea<'_>, page: &mut Page<'_>) {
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
        const MOST_STREAMS: usize = 32;
        let more = live.bsid.get(MOST_STREAMS..).filter(|more| !more.is_empty());
        let streams = live.bsid.iter().take(MOST_STREAMS).map(|bsid| format!("stream {bsid}"));
        let streams = streams.chain(more.map(|more| format!("{} more", more.len())));
        page.list("Tune to", streams.chain(live.service_id.map(|id| format!("service {id}"))));
    }
    for media in &aea.media {
        page.list(
            "File",
            media.media_desc.iter().chain([media.alternate_url.as_ref().unwrap_or(&media.url)]),
        );
    }
}
