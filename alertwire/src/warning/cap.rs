use std::collections::HashSet;

use alertwire_cap::{Alert, DateTime, Group, Info, Reading, Scope};

use super::{Audience, Importance, Media, Text, Warning, filled};

impl Warning {
    pub(super) fn fill_from_cap(&mut self, alert: &Alert<'_>) {
        self.sent = alert.sent.map(DateTime::timestamp);
        self.is_test = alert.is_test();
        self.audience = match alert.scope {
            Scope::Public => Some(Audience::Public),
            Scope::Restricted => Some(Audience::Restricted),
            Scope::Private => Some(Audience::Private),
            _ => None,
        };
        let reading = alert.reading();
        let groups = self.groups_in(&reading);
        let Some(gravest) = groups.first() else { return };
        self.fill_from_gravest(alert, gravest);
        self.fill_times(&groups);
        self.is_all_clear = groups.iter().all(|group| group.is_all_clear());

        // Translations repeat their areas and files.
        let mut seen = Seen::default();
        for (number, group) in groups.iter().enumerate() {
            for info in group.infos() {
                self.texts.push(text(info, number));
                self.add_details(info, &mut seen);
            }
        }
    }

    /// The groups of its alert that it shows, the gravest first.
    pub(crate) fn groups_in<'s, 'r>(&self, reading: &'s Reading<'r>) -> Vec<&'s Group<'r>> {
        let is_shown =
            |group: &&Group<'_>| self.blocks.as_ref().is_none_or(|it| is_among(group, it));
        reading.groups().iter().filter(is_shown).collect()
    }

    fn fill_from_gravest(&mut self, alert: &Alert<'_>, group: &Group<'_>) {
        let lead = group.lead();
        self.event = filled(&*lead.event);
        self.event_code = group.same_event().and_then(filled);
        self.sender =
            lead.sender_name.as_deref().and_then(filled).or_else(|| filled(&*alert.sender));
        self.importance = Importance {
            is_national: group.is_national(),
            severity: Some(lead.severity.clone()).filter(|it| !it.as_str().is_empty()),
            urgency: Some(lead.urgency.clone()).filter(|it| !it.as_str().is_empty()),
            certainty: Some(lead.certainty.clone()).filter(|it| !it.as_str().is_empty()),
            priority: None,
        };
    }

    fn fill_times(&mut self, groups: &[&Group<'_>]) {
        let infos = || groups.iter().flat_map(|group| group.infos());
        let effective = groups.iter().map(|group| group.lead().effective).min().flatten();
        self.effective = effective.map(DateTime::timestamp);
        self.expires =
            groups.iter().filter_map(|group| group.expires()).map(DateTime::timestamp).max();
        self.onset = infos().filter_map(|info| info.onset).map(DateTime::timestamp).min();
        self.event_end = infos().filter_map(|info| info.event_end()).map(DateTime::timestamp).max();
    }

    fn add_details(&mut self, info: &Info<'_>, seen: &mut Seen) {
        let responses = info.response_types.iter().filter(|it| seen.is_new("response", it));
        self.response_types.extend(responses.cloned());
        for area in &info.areas {
            let description = filled(&*area.area_desc);
            self.area.descriptions.extend(description.filter(|it| seen.is_new("description", it)));
            let codes = area.same_codes().chain(area.sgc_codes());
            self.area.codes.extend(codes.filter(|it| seen.is_new("code", it)).map(String::from));
            let polygons = area.polygons.iter().filter(|it| seen.is_new("polygon", it));
            self.area.polygons.extend(polygons.cloned());
            self.area.circles.extend(area.circles.iter().filter(|it| seen.is_new("circle", it)));
        }
        for resource in &info.resources {
            if resource.uri.as_ref().is_none_or(|uri| seen.is_new("file", uri)) {
                self.media.push(Media {
                    url: resource.uri.as_deref().and_then(filled),
                    content_type: filled(&*resource.mime_type),
                    description: filled(&*resource.resource_desc),
                });
            }
        }
    }
}

/// Whether any of a group's blocks is among `blocks`, which are sorted.
pub(crate) fn is_among(group: &Group<'_>, blocks: &[usize]) -> bool {
    group.indices().iter().any(|index| blocks.binary_search(index).is_ok())
}

fn text(info: &Info<'_>, group: usize) -> Text {
    let wireless = || info.ipaws().cmam_long_text().or(info.ipaws().cmam_text());
    Text {
        language: filled(info.language()),
        title: info.headline.as_deref().and_then(filled).or_else(|| filled(&*info.event)),
        body: info.description.as_deref().or_else(wireless).and_then(filled),
        instruction: info.instruction.as_deref().and_then(filled),
        group,
    }
}

#[derive(Default)]
struct Seen(HashSet<(&'static str, String)>);

impl Seen {
    fn is_new(&mut self, kind: &'static str, value: &impl ToString) -> bool {
        self.0.insert((kind, value.to_string()))
    }
}
