//! Between the table's message and the watermark's, which is a short form of it.

use std::borrow::Cow;

use alertwire_base::internal::after;
use alertwire_base::{Error, Finding, Level, SignedDuration, Timestamp, WithFindings};
use alertwire_xml::DateTime;

use super::{Aea, AeaType, Audience, Header, Text};
use crate::watermark::{self, AeaMessage, AudienceCode, TypeCode};

const TYPES: [(AeaType, TypeCode); 3] = [
    (AeaType::Alert, TypeCode::ALERT),
    (AeaType::Update, TypeCode::UPDATE),
    (AeaType::Cancel, TypeCode::CANCEL),
];

const AUDIENCES: [(Audience, AudienceCode); 3] = [
    (Audience::Public, AudienceCode::PUBLIC),
    (Audience::Restricted, AudienceCode::RESTRICTED),
    (Audience::Private, AudienceCode::PRIVATE),
];

impl<'a> Aea<'a> {
    /// The message that a watermark carried. See [`AeaMessage::TAI_OFFSET`].
    pub fn from_watermark(message: &AeaMessage<'a>, tai_offset: i16) -> Self {
        let string = String::from_utf8_lossy;
        let texts = |texts: &[Option<watermark::Text<'a>>]| {
            texts.iter().flatten().map(|it| Text::new(string(it.lang), string(it.text))).collect()
        };
        let time = |seconds| DateTime::with_offset(AeaMessage::time(seconds, tai_offset), 0);
        Self {
            id: string(message.id),
            issuer: string(message.issuer),
            audience: AUDIENCES
                .into_iter()
                .find(|it| it.1 == message.audience)
                .map(|it| it.0)
                .unwrap_or_default(),
            aea_type: TYPES
                .into_iter()
                .find(|it| it.1 == message.aea_type)
                .map(|it| it.0)
                .unwrap_or_default(),
            ref_id: message.ref_id.map(string),
            priority: Some(message.priority),
            wakeup: message.wakeup,
            header: Header {
                effective: time(message.effective),
                expires: time(message.expires),
                event_descs: texts(&message.event_descs),
                ..Header::default()
            },
            texts: texts(&message.texts),
            ..Self::default()
        }
    }

    /// The message for a watermark, with findings on all that it has no room for.
    ///
    /// The standard has no rule for that, and this one is ours. Texts are cut. A missing start is
    /// `now`. A cancel, which has no text, priority or times, gets `Cancelled`, 0 and an hour.
    pub fn to_watermark(
        &self,
        now: Timestamp,
        tai_offset: i16,
    ) -> Result<WithFindings<AeaMessage<'_>>, Error> {
        const CANCELLED: &[Text<'static>] =
            &[Text { lang: Cow::Borrowed("en"), text: Cow::Borrowed("Cancelled") }];
        let mut findings = Vec::new();
        let time = |field, time| {
            AeaMessage::tai_seconds(time, tai_offset)
                .ok_or(Error::invalid(field, "is not from 1970 to 2106"))
        };
        let texts = match &self.texts[..] {
            [] if self.aea_type == AeaType::Cancel => CANCELLED,
            [] => &self.header.event_descs,
            texts => texts,
        };
        if self.is_test() && !self.is_worded_as_test() {
            return Err(Error::invalid(
                "EventCode",
                "a watermark has none, so a test needs priority 0 and texts that start with TEST",
            ));
        }
        let in_an_hour = after(now, SignedDuration::from_hours(1));
        let message = AeaMessage {
            id: self.id.as_bytes(),
            aea_type: TYPES
                .into_iter()
                .find(|it| it.0 == self.aea_type)
                .map_or(TypeCode(0), |it| it.1),
            priority: self.priority.unwrap_or(0),
            issuer: self.issuer.as_bytes(),
            audience: AUDIENCES
                .into_iter()
                .find(|it| it.0 == self.audience)
                .map_or(AudienceCode(0), |it| it.1),
            wakeup: self.wakeup,
            effective: time("effective", self.header.effective.map_or(now, DateTime::timestamp))?,
            expires: time("expires", self.expires().unwrap_or(in_an_hour))?,
            aeat_url: None,
            ref_id: self.ref_id.as_deref().map(str::as_bytes),
            event_descs: fit(&self.header.event_descs, "EventDesc", 64, &mut findings),
            texts: fit(texts, "AEAText", 256, &mut findings),
        };
        let others = [
            ("Location", !self.header.locations.is_empty()),
            ("EventCode", self.header.event_code.is_some()),
            ("Media", self.live_media.is_some() || !self.media.is_empty()),
        ];
        let omitted = |(field, _)| {
            Finding::new(
                Level::Note,
                "watermark.omitted",
                field,
                "a watermark has no place for this",
            )
        };
        findings.extend(others.into_iter().filter(|it| it.1).map(omitted));
        Ok(WithFindings { value: message, findings })
    }
}

/// The last of the `N` slots is one that the standard reserves.
fn fit<'t, const N: usize>(
    texts: &'t [Text<'_>],
    field: &'static str,
    most: usize,
    findings: &mut Vec<Finding>,
) -> [Option<watermark::Text<'t>>; N] {
    let mut slots = [None; N];
    for (index, Text { lang, text }) in texts.iter().enumerate() {
        let end = (0..=most.min(text.len()))
            .rfind(|&end| text.is_char_boundary(end))
            .filter(|_| index + 1 < N)
            .unwrap_or(0);
        if end < text.len() {
            let text = format!("the {lang} text was cut from {} bytes to {end}", text.len());
            findings.push(Finding::with_text(Level::Warning, "watermark.text-cut", field, text));
        }
        if end > 0 {
            slots[index] =
                Some(watermark::Text { lang: lang.as_bytes(), text: &text.as_bytes()[..end] });
        }
    }
    slots
}
