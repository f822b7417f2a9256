use std::cmp::Reverse;
use std::collections::HashSet;

use alertwire_cap::{Alert, DateTime, Scope};

use super::{Audience, Importance, Media, Text, Warning, filled};

impl Warning {
    pub(super) fn fill_from_cap(&mut self, alert: &Alert<'_>) {
        let copy = |text: Option<&str>| text.and_then(filled);
        self.sent = alert.sent.map(DateTime::timestamp);
        self.is_test = alert.is_test();
        self.audience = match alert.scope {
            Scope::Public => Some(Audience::Public),
            Scope::Restricted => Some(Audience::Restricted),
            Scope::Private => Some(Audience::Private),
            _ => None,
        };
        let mut infos: Vec<_> = match &self.blocks {
            Some(blocks) => blocks.iter().filter_map(|&index| alert.infos.get(index)).collect(),
            None => alert.infos.iter().collect(),
        };
        infos.sort_by_cached_key(|info| Reverse(info.priority()));
        self.effective =
            infos.iter().map(|info| info.effective.map(DateTime::timestamp)).min().flatten();
        self.expires = infos.iter().filter_map(|info| info.expires).map(DateTime::timestamp).max();
        let Some(main) = infos.first() else { return };
        self.event = filled(&*main.event);
        self.event_code = copy(main.ipaws().same_event());
        self.sender = copy(main.sender_name.as_deref()).or_else(|| filled(&*alert.sender));
        self.importance = Importance {
            is_national: main.ipaws().is_national(),
            severity: Some(main.severity.clone()).filter(|it| !it.as_str().is_empty()),
            urgency: Some(main.urgency.clone()).filter(|it| !it.as_str().is_empty()),
            certainty: Some(main.certainty.clone()).filter(|it| !it.as_str().is_empty()),
            priority: None,
        };

        // Translations repeat their areas and files.
        let mut seen = HashSet::new();
        let mut is_new = |kind: u8, text: String| seen.insert((kind, text));
        for info in infos {
            self.texts.push(Text {
                language: filled(info.language()),
                title: copy(info.headline.as_deref()).or_else(|| filled(&*info.event)),
                body: copy(
                    info.description
                        .as_deref()
                        .or(info.ipaws().cmam_long_text())
                        .or(info.ipaws().cmam_text()),
                ),
                instruction: copy(info.instruction.as_deref()),
            });
            for area in &info.areas {
                self.area
                    .descriptions
                    .extend(filled(&*area.area_desc).filter(|it| is_new(0, it.clone())));
                self.area.codes.extend(
                    area.same_codes()
                        .chain(area.sgc_codes())
                        .map(String::from)
                        .filter(|it| is_new(1, it.clone())),
                );
                self.area
                    .polygons
                    .extend(area.polygons.iter().filter(|it| is_new(2, it.to_string())).cloned());
                self.area
                    .circles
                    .extend(area.circles.iter().filter(|it| is_new(3, it.to_string())));
            }
            let resources = info
                .resources
                .iter()
                .filter(|it| it.uri.as_deref().is_none_or(|uri| is_new(4, uri.into())));
            self.media.extend(resources.map(|it| Media {
                url: copy(it.uri.as_deref()),
                content_type: filled(&*it.mime_type),
                description: filled(&*it.resource_desc),
            }));
        }
    }
}
