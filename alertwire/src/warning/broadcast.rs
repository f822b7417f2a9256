//! The views of ATSC 3.0, EAS and cable messages.

use std::collections::HashMap;

use alertwire_aeat::{self as aeat, Aea};
use alertwire_base::geo::Polygon;
use alertwire_base::{Timestamp, language};
use alertwire_cap::Severity;
use alertwire_same::plus::{self, LatLon, Mode};
use alertwire_same::{EventCode, Header, Significance};
use alertwire_scte18::{SectionBuf, TextBuf};

use super::{Audience, Media, Text, Tuning, Warning, filled};

impl Warning {
    pub(super) fn fill_from_aea(&mut self, aea: &Aea<'_>) {
        let header = &aea.header;
        // Each title is given once, or a long one would be copied for every text.
        let primary = |lang: &str| language::primary(lang).to_ascii_lowercase();
        let mut titles: HashMap<_, _> =
            header.event_descs.iter().rev().map(|it| (primary(&it.lang), &*it.text)).collect();
        let mut text = |lang: &str, body| Text {
            language: filled(lang),
            title: titles.remove(&primary(lang)).and_then(filled),
            body,
            ..Text::default()
        };
        self.texts = match &aea.texts[..] {
            [] => header.event_descs.iter().map(|it| text(&it.lang, None)).collect(),
            texts => texts.iter().map(|it| text(&it.lang, filled(&*it.text))).collect(),
        };
        self.fill_from_event_code(aea.same_event().unwrap_or_default());
        self.is_test = aea.is_test();
        self.sender = filled(&*aea.issuer);
        self.importance.priority = aea.priority;
        (self.effective, self.expires) = (header.effective.map(|it| it.timestamp()), aea.expires());
        self.area.codes =
            header.locations.iter().flat_map(|it| it.codes()).map(String::from).collect();
        self.area.polygons = header.locations.iter().filter_map(|it| it.polygon()).collect();
        self.area.circles = header.locations.iter().filter_map(|it| it.circle()).collect();
        self.audience = match aea.audience {
            aeat::Audience::Public => Some(Audience::Public),
            aeat::Audience::Restricted => Some(Audience::Restricted),
            aeat::Audience::Private => Some(Audience::Private),
            _ => None,
        };
        let media = |it: &aeat::Media<'_>| Media {
            url: filled(&**it.alternate_url.as_ref().unwrap_or(&it.url)),
            content_type: it.content_type.as_deref().and_then(filled),
            description: it.media_desc.as_deref().and_then(filled),
        };
        self.media = aea.media.iter().map(media).collect();
        self.tuning = aea.live_media.as_ref().and_then(|it| {
            Some(Tuning::Atsc3 { bsid: it.bsid.clone(), service_id: it.service_id? })
        });
    }

    pub(super) fn fill_from_same(&mut self, header: &Header<'_>, heard: Timestamp) {
        self.fill_from_event_code(header.event().as_str());
        self.sender = filled(header.sender());
        (self.sent, self.expires) = (header.issued(heard), header.expires(heard));
        self.area.codes = header.locations().map(|it| it.to_string()).collect();
    }

    pub(super) fn fill_from_eas_plus(&mut self, bytes: &[u8], heard: Timestamp) {
        let Ok((header, body)) = plus::Header::split(bytes, plus::Channel::SevenBit) else {
            return;
        };
        if let Ok(plain) = header.without_additions() {
            self.fill_from_same(&plain.as_header(), heard);
        }
        self.sender = filled(header.sender());
        let locations = header.areas().iter().flat_map(|area| area.locations());
        self.area.codes = locations.map(|location| location.to_string()).collect();
        let polygon = LatLon::parse(body).ok();
        self.area
            .polygons
            .extend(polygon.and_then(|it| it.points(Mode::Open).map(Polygon::closed)));
        self.audience =
            Some(if header.category.is_public() { Audience::Public } else { Audience::Restricted });
        self.importance.severity = match header.severity {
            plus::Severity::SEVERE => Some(Severity::Severe),
            plus::Severity::MODERATE => Some(Severity::Moderate),
            _ => None,
        };
        self.texts.push(Text {
            language: header.language.tag().map(String::from),
            body: filled(String::from_utf8_lossy(LatLon::text_after(body))),
            ..Text::default()
        });
    }

    pub(super) fn fill_from_cable(&mut self, section: &SectionBuf) {
        let title = |of: &TextBuf| {
            section
                .nature_of_activation
                .iter()
                .find(|it| it.language == of.language)
                .and_then(|it| filled(&it.text))
        };
        let text = |it: &TextBuf, body| Text {
            language: language::tag(&it.language).map(String::from),
            title: title(it),
            body,
            ..Text::default()
        };
        self.texts = match &section.alert_text[..] {
            [] => section.nature_of_activation.iter().map(|it| text(it, None)).collect(),
            texts => texts.iter().map(|it| text(it, filled(&it.text))).collect(),
        };
        self.fill_from_event_code(&section.event_code);
        self.importance.priority = Some(section.fields.priority.0);
        self.effective = section.fields.start();
        self.expires = self.effective.and_then(|start| section.fields.end(start));
        self.area.codes = section.locations.iter().map(ToString::to_string).collect();
    }

    fn fill_from_event_code(&mut self, code: &str) {
        self.event_code = filled(code);
        if let Ok(event) = code.parse::<EventCode>() {
            self.event = event.name().map(String::from);
            self.is_test = event.is_test();
            self.importance.is_national = event.significance() == Significance::National;
        }
    }
}
