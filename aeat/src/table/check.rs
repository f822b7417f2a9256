//! The rules that only the prose of A/331:2019 gives. Where its editions or parts disagree, a
//! breach is a warning.

use std::collections::HashSet;

use alertwire_base::Level::{Error, Warning};
use alertwire_base::internal::{Capped, is_event_code, is_same_code, is_sgc_code};
use alertwire_base::{Finding, Level, Limits, Place};
use alertwire_xml::xsd;

use super::{Aea, AeaType, Aeat, Header, Location, LocationType};

impl Aeat<'_> {
    /// What the standard's prose has against the table. Every code starts with `aeat.prose.`.
    pub fn check(&self) -> Vec<Finding> {
        let (mut ids, mut findings) = (HashSet::new(), Capped::new(Limits::DEFAULT.findings));
        for (index, aea) in self.messages.iter().enumerate() {
            let mut rules = Rules { number: index + 1, findings: &mut findings };
            rules.require(
                ids.insert(&aea.id),
                Error,
                "aeat.prose.id-repeated",
                "@aeaId",
                "an earlier message has the same id",
            );
            rules.identity(aea);
            if aea.aea_type == AeaType::Cancel {
                rules.cancel(aea)
            } else {
                rules.content(aea)
            }
            rules.header(&aea.header);
            rules.media(aea);
        }
        let remainder = findings.remainder("aeat.prose.more-findings");
        findings.kept.into_iter().chain(remainder).collect()
    }
}

struct Rules<'f> {
    number: usize,
    findings: &'f mut Capped<Finding>,
}

impl Rules<'_> {
    fn require(
        &mut self,
        holds: bool,
        level: Level,
        code: &'static str,
        child: &str,
        text: &'static str,
    ) {
        if !holds {
            let place = || Place::element(format!("/AEAT/AEA[{}]/{child}", self.number));
            self.findings.add(level, || Finding::new(level, code, place(), text));
        }
    }

    fn identity(&mut self, aea: &Aea<'_>) {
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
        let is_sound = !aea.id.is_empty() && aea.id.bytes().all(is_allowed);
        self.require(
            is_sound,
            Error,
            "aeat.prose.id",
            "@aeaId",
            "an id is made of letters, digits and - . _",
        );
        let is_right =
            aea.ref_id.is_some() == matches!(aea.aea_type, AeaType::Update | AeaType::Cancel);
        self.require(
            is_right,
            Error,
            "aeat.prose.reference",
            "@refAEAId",
            "an update or cancel names a message, and an alert names none",
        );
        self.require(
            aea.ref_id.as_ref() != Some(&aea.id),
            Error,
            "aeat.prose.reference",
            "@refAEAId",
            "the message names itself",
        );
    }

    fn cancel(&mut self, aea: &Aea<'_>) {
        const CODE: &str = "aeat.prose.cancel-content";
        self.require(
            aea.header.expires.is_none(),
            Error,
            CODE,
            "Header/@expires",
            "a cancel has no expiry time",
        );
        let is_bare = aea.priority.is_none()
            && aea.header == Header::default()
            && aea.texts.is_empty()
            && aea.live_media.is_none()
            && aea.media.is_empty();
        self.require(
            is_bare,
            Warning,
            CODE,
            "@aeaType",
            "from 2019 on a cancel has no priority, header, text or media",
        );
    }

    fn content(&mut self, aea: &Aea<'_>) {
        const CODE: &str = "aeat.prose.missing";
        self.require(
            aea.priority.is_some(),
            Error,
            CODE,
            "@priority",
            "an alert or update needs a priority",
        );
        self.require(
            aea.header.expires.is_some(),
            Error,
            CODE,
            "Header/@expires",
            "an alert or update needs an expiry time",
        );
        self.require(
            aea.texts.iter().any(|it| !it.text.is_empty()),
            Warning,
            CODE,
            "AEAText",
            "there is no text for the viewer",
        );
        self.require(
            !aea.wakeup || aea.live_media.is_some(),
            Error,
            CODE,
            "LiveMedia",
            "a wake-up message needs a service to tune to",
        );
        let mut languages = HashSet::new();
        let is_distinct = aea.texts.iter().all(|it| languages.insert(it.lang.to_ascii_lowercase()));
        self.require(
            is_distinct,
            Warning,
            "aeat.prose.language",
            "AEAText",
            "two texts are in one language",
        );
        let is_short =
            aea.texts.iter().chain(&aea.header.event_descs).all(|it| it.lang.len() <= 35);
        self.require(
            is_short,
            Error,
            "aeat.prose.language",
            "AEAText",
            "a language tag has at most 35 characters",
        );
        if let Some(code) = aea.same_event() {
            self.require(
                is_event_code(code),
                Error,
                "aeat.prose.event-code",
                "Header/EventCode",
                "a SAME code is three capital letters",
            );
        }
    }

    fn header(&mut self, header: &Header<'_>) {
        let is_ordered = header
            .effective
            .zip(header.expires)
            .is_none_or(|(from, to)| from.timestamp() <= to.timestamp());
        self.require(
            is_ordered,
            Error,
            "aeat.prose.times",
            "Header/@expires",
            "it expires before it takes effect",
        );
        let is_short = header.event_descs.iter().all(|it| it.text.chars().count() <= 64);
        self.require(
            is_short,
            Error,
            "aeat.prose.event-desc",
            "Header/EventDesc",
            "a title has at most 64 characters",
        );
        for (index, location) in header.locations.iter().enumerate() {
            if let Some(text) = location_fault(location) {
                self.require(
                    false,
                    Error,
                    "aeat.prose.location",
                    &format!("Header/Location[{}]", index + 1),
                    text,
                );
            }
        }
    }

    fn media(&mut self, aea: &Aea<'_>) {
        const CODE: &str = "aeat.prose.media";
        let urls: HashSet<_> = aea.media.iter().map(|it| &it.url).collect();
        for (index, media) in aea.media.iter().enumerate() {
            let child = &format!("Media[{}]", index + 1);
            self.require(
                media.media_desc.is_none() || media.lang.is_some(),
                Error,
                CODE,
                child,
                "mediaDesc needs xml:lang",
            );
            self.require(
                xsd::uri_scheme(&media.url).is_none(),
                Warning,
                CODE,
                child,
                "url should name a file of the broadcast; an address goes in alternateUrl",
            );
            let is_absolute =
                media.alternate_url.as_deref().is_none_or(|url| xsd::uri_scheme(url).is_some());
            self.require(is_absolute, Error, CODE, child, "alternateUrl must be absolute");
            let is_known = media.media_assoc.as_ref().is_none_or(|url| urls.contains(url));
            self.require(
                is_known,
                Warning,
                CODE,
                child,
                "mediaAssoc is the url of no file of the message",
            );
        }
    }
}

fn location_fault(location: &Location<'_>) -> Option<&'static str> {
    let has_codes =
        |is_code: fn(&str) -> bool| location.value.split(',').map(str::trim).all(is_code);
    let (holds, text) = match location.kind {
        LocationType::Fips => {
            (has_codes(is_same_code), "FIPS codes have six digits, with commas between them")
        }
        LocationType::Sgc => {
            (has_codes(is_sgc_code), "SGC codes have 2, 4 or 7 digits, with commas between them")
        }
        LocationType::Polygon => (
            location.polygon().is_some_and(|it| {
                it.is_closed() && it.encloses_something() && it.crosses_itself() != Some(true)
            }),
            "a polygon is a closed ring of three or more points that does not cross itself",
        ),
        LocationType::Circle => {
            (location.circle().is_some(), "a circle is latitude,longitude and a radius")
        }
        LocationType::Unrecognized(_) => return None,
    };
    (!holds).then_some(text)
}
