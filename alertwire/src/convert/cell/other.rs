//! The two forms that are not pages of text.

use alertwire_base::{Encode, Finding, Level, WithFindings};
use alertwire_cap::Alert;
use alertwire_cmas::cdma::{self, Details, Handling, ServiceCategory};
use alertwire_cmas::etws::{Primary, Warning, WarningType};
use alertwire_cmas::{Message, Scope, Serial};

use super::class::admit;
use crate::convert::{Converted, Error};

/// CDMA bearer data, and the service category to send it under, for a message that a
/// [`Gateway`](super::Gateway) made of `alert`.
pub fn cdma(alert: &Alert<'_>, message: &Message<'_>) -> Converted<(ServiceCategory, Vec<u8>)> {
    let (header, language) = (message.header(), message.language());
    let category = header.id.class().and_then(ServiceCategory::of);
    let category = category.ok_or_else(|| {
        Error::refused(format!("CDMA has no service category for {}", header.id.purpose()))
    })?;
    let tag = language.as_ref().map_or("", |it| it.as_str());
    let info = alert.info_for(&[tag]).ok_or_else(|| Error::refused("it holds no warning"))?;

    let number =
        |list: &[&str], word: &str| list.iter().position(|it| *it == word).map(|it| it as u8);
    let last = |list: &[&str]| list.len() as u8 - 1;
    let first_of = |list: &[&str], word: Option<&str>| {
        word.and_then(|word| number(list, word)).unwrap_or(last(list))
    };
    let details = || {
        Some(Details {
            category: first_of(Details::CATEGORIES, info.categories.first().map(|it| it.as_str())),
            response_type: first_of(
                Details::RESPONSE_TYPES,
                info.response_types.first().map(|it| it.as_str()),
            ),
            severity: number(Details::SEVERITIES, info.severity.as_str())?,
            urgency: number(Details::URGENCIES, info.urgency.as_str())?,
            certainty: number(Details::CERTAINTIES, info.certainty.as_str())?,
        })
    };
    let language = number(Handling::LANGUAGES, tag).unwrap_or(0);
    let handling =
        info.expires.and_then(|time| Handling::expiry_octets(time.timestamp())).map(|expires| {
            Handling {
                identifier: header.serial.0,
                handling: (category.0 - ServiceCategory::NATIONAL.0) as u8,
                expires,
                language,
            }
        });
    // Handsets know repeats by this number, so each language needs its own.
    let message_number = header.serial.0 ^ u16::from(language.saturating_sub(1)) << 14;
    let text = message.text().to_string();
    let bytes = cdma::Alert::builder(message_number, &text)
        .details(details())
        .handling(handling)
        .encode_to_vec()?;
    let note = format!(
        "the bearer data does not hold the class: send it with service category {:#06X}",
        category.0
    );
    Ok(WithFindings {
        value: (category, bytes),
        findings: vec![Finding::with_text(Level::Note, "cell.service-category", "", note)],
    })
}

/// An ETWS primary notification. The mapping is ours: by the SAME event code, or else by the words
/// of the event. The serial number's two ETWS bits are set to match.
///
/// Without a `serial`, one is derived from the alert, so that a repeat is known as one.
pub fn etws(alert: &Alert<'_>, serial: Option<Serial>) -> Converted<Primary<'static>> {
    let serial = serial.unwrap_or(Serial::new(
        Scope::Network,
        (alert.key().fingerprint().get() % 1024) as u16,
        0,
    )?);
    admit(alert)?;
    let is_about = |code, word| {
        alert.infos.iter().any(|it| {
            it.ipaws().same_event() == Some(code) || it.event.to_lowercase().contains(word)
        })
    };
    let warning_type = match (is_about("EQW", "earthquake"), is_about("TSW", "tsunami")) {
        _ if alert.is_test() => WarningType::TEST,
        _ if !alert
            .infos
            .iter()
            .any(|it| it.ipaws().is_imminent_threat() || it.ipaws().is_national()) =>
        {
            return Err(Error::refused("it is no imminent threat"));
        }
        (true, true) => WarningType::EARTHQUAKE_AND_TSUNAMI,
        (true, false) => WarningType::EARTHQUAKE,
        (false, true) => WarningType::TSUNAMI,
        (false, false) => WarningType::OTHER,
    };
    let is_real = warning_type != WarningType::TEST;
    let id = warning_type.id().ok_or_else(|| Error::refused("ETWS has no identifier for it"))?;
    let serial = Serial(if is_real { serial.0 | 0x3000 } else { serial.0 & !0x3000 });
    let warning = Warning { warning_type, user_alert: is_real, popup: is_real };
    let findings = vec![Finding::new(
        Level::Warning,
        "cell.primary-only",
        "",
        "a primary notification carries no text and no area",
    )];
    Ok(WithFindings { value: Primary { id, serial, warning, security: &[] }, findings })
}
