//! The two forms that are not pages of text.

use alertwire_base::{Encode, Finding, Level, Timestamp, WithFindings};
use alertwire_cap::{Alert, Group, Info};
use alertwire_cmas::cdma::{self, Details, Handling, ServiceCategory};
use alertwire_cmas::etws::{Primary, Warning, WarningType};
use alertwire_cmas::{Message, MessageId, Scope, Serial};

use super::class::{admit, admit_group};
use super::{Length, content};
use crate::convert::groups::{self, Room};
use crate::convert::{Converted, Error};

/// CDMA bearer data, and the service category to send it under, for a message that a
/// [`Gateway`](super::Gateway) made of `alert`.
pub fn cdma(alert: &Alert<'_>, message: &Message<'_>) -> Converted<(ServiceCategory, Vec<u8>)> {
    let (reading, text) = (alert.reading(), message.text().to_string());
    let language = message.language().map(|language| language.to_string()).unwrap_or_default();
    let blocks = || reading.groups().iter().map(|group| (group, group.info_for(&[&language])));
    let says_it = |&(_, info): &(_, &Info<'_>)| {
        let own = |length| content::text(alert, info, length, &mut Vec::new());
        own(Length::Short) == text || own(Length::Long) == text
    };
    let block = blocks().find(says_it).or_else(|| blocks().next());
    let (group, info) = block.ok_or_else(|| Error::refused("it holds no warning"))?;
    cdma_for(group, info, message)
}

/// Like [`cdma`], for a message that is known to be made of `info`.
pub(crate) fn cdma_for(
    group: &Group<'_>,
    info: &Info<'_>,
    message: &Message<'_>,
) -> Converted<(ServiceCategory, Vec<u8>)> {
    let (header, language) = (message.header(), message.language());
    let category = header.id.class().and_then(ServiceCategory::of);
    let category = category.ok_or_else(|| {
        Error::refused(format!("CDMA has no service category for {}", header.id.purpose()))
    })?;
    let tag = language.as_ref().map_or("", |it| it.as_str());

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
    // Only this record marks a test in the bearer data, so it is sent even with no expiry.
    let expires = group.expires().and_then(|time| Handling::expiry_octets(time.timestamp()));
    let handling = Handling {
        identifier: header.serial.0,
        handling: (category.0 - ServiceCategory::NATIONAL.0) as u8,
        expires: expires.unwrap_or_default(),
        language,
    };
    // Handsets know repeats by this number, so each language needs its own.
    let message_number = header.serial.0 ^ u16::from(language.saturating_sub(1)) << 14;
    let text = message.text().to_string();
    let bytes = cdma::Alert::builder(message_number, &text)
        .details(details())
        .handling(Some(handling))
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
    etws_at(alert, serial, groups::time_of(alert))
}

/// Like [`etws`], for the gravest group that has not expired by `now`.
pub(crate) fn etws_at(
    alert: &Alert<'_>,
    serial: Option<Serial>,
    now: Timestamp,
) -> Converted<Primary<'static>> {
    let derived = Serial::new(Scope::Network, (alert.key().fingerprint().get() % 1024) as u16, 0)?;
    admit(alert)?;
    let (reading, mut findings) = (alert.reading(), Vec::new());
    let unexpired = groups::unexpired(&reading, now, &mut findings);
    let mut all = groups::convert_each(unexpired, Room::ForOne, "cell.info-omitted", |group| {
        let mut primary = etws_for(alert, group, |_| Ok(serial.unwrap_or(derived)))?;
        primary.findings.extend(groups::too_early(group, now));
        Ok(primary.map(|primary| vec![primary]))
    })?;
    all.findings.extend(findings);
    Ok(all.map(|primaries| primaries[0]))
}

/// The primary notification of one group. `number` gives the serial number for its identifier.
pub(crate) fn etws_for(
    alert: &Alert<'_>,
    group: &Group<'_>,
    number: impl FnOnce(MessageId) -> Result<Serial, alertwire_base::Error>,
) -> Converted<Primary<'static>> {
    admit_group(group)?;
    let is_about = |code, word| {
        group.same_event() == Some(code)
            || group.infos().iter().any(|info| info.event.to_lowercase().contains(word))
    };
    let is_threat = group.lead().ipaws().is_imminent_threat() || group.is_national();
    let warning_type = match (is_about("EQW", "earthquake"), is_about("TSW", "tsunami")) {
        _ if alert.is_test() => WarningType::TEST,
        _ if !is_threat || group.is_all_clear() => {
            return Err(Error::refused("it is no imminent threat"));
        }
        (true, true) => WarningType::EARTHQUAKE_AND_TSUNAMI,
        (true, false) => WarningType::EARTHQUAKE,
        (false, true) => WarningType::TSUNAMI,
        (false, false) => WarningType::OTHER,
    };
    let is_real = warning_type != WarningType::TEST;
    let id = warning_type.id().ok_or_else(|| Error::refused("ETWS has no identifier for it"))?;
    let serial = number(id)?;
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
