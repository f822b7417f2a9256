//! CAP to the cable alert section, by way of the EAS header and text. No standard gives this
//! mapping, so the default priority and event id are our own.

use alertwire_base::{Encode, Finding, Fingerprint, Level, WithFindings, language};
use alertwire_cap::Alert;
use alertwire_cap::ecig::Strictness;
use alertwire_same::Significance;
use alertwire_scte18::{Band, Channel, Exception, Fields, Priority, Section, SectionBuf, TextBuf};

use super::eas::{self, Message, Places};
use super::{Converted, Error};

/// What the head-end decides.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Step it modulo 32 for each new section, or receivers drop that as a repeat.
    pub sequence_number: u8,
    /// By default a digest of the alert's sender, identifier and time.
    pub event_id: Option<u16>,
    /// By default maximum for a national alert, high for a warning, an emergency, an unknown event
    /// or a must-carry alert, medium for a watch, and otherwise low.
    pub priority: Option<Priority>,
    /// Seconds on screen. By default 120, and no end for a national alert.
    pub time_remaining: Option<u8>,
    /// The in-band details channel.
    pub details_channel: Channel,
    /// The out-of-band details source, or 0.
    pub details_source_id: u16,
    /// The out-of-band audio source, or 0.
    pub audio_source_id: u16,
    /// The services not to interrupt.
    pub exceptions: Vec<Exception>,
    /// The band whose rules the result is checked by.
    pub band: Option<Band>,
    /// The language that gives the codes and comes first.
    pub language: String,
    /// Whether to insist on the IPAWS profile.
    pub strictness: Strictness,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            sequence_number: 0,
            event_id: None,
            priority: None,
            time_remaining: None,
            details_channel: Channel::default(),
            details_source_id: 0,
            audio_source_id: 0,
            exceptions: Vec::new(),
            band: None,
            language: "en-US".into(),
            strictness: Strictness::Lenient,
        }
    }
}

/// The section for an alert that EAS accepts, with a text in each further language that fits.
pub fn section(alert: &Alert<'_>, options: &Options, places: &Places) -> Converted<SectionBuf> {
    let in_language = |language| {
        eas::message(
            alert,
            &eas::Options { call_sign: "", language, strictness: options.strictness },
            places,
        )
    };
    let WithFindings { value: first, mut findings } = in_language(&options.language)?;
    let header = first.header.as_header();
    let fields = fields(alert, &first, options)?;
    let mut section = SectionBuf::new(
        fields,
        header.originator().as_str(),
        header.event().as_str(),
        header.locations().collect(),
    );
    section.exceptions.clone_from(&options.exceptions);
    section
        .nature_of_activation
        .extend(header.event().name().map(|name| TextBuf::new("eng", name)));
    section.alert_text.push(text_in(&first.language, &first.text));

    let mut languages = vec![first.language.as_str()];
    for tag in alert.infos.iter().map(|info| info.language()) {
        // A structure holds no more strings than this.
        if languages.len() == 255 || languages.iter().any(|seen| language::same_language(seen, tag))
        {
            continue;
        }
        languages.push(tag);
        let other = in_language(tag).ok().filter(|it| it.value.header == first.header);
        let is_added = other.is_some_and(|other| {
            section.alert_text.push(text_in(tag, other.value.text));
            let fits = section.encoded_len().is_ok();
            if fits {
                findings
                    .extend(other.findings.into_iter().filter(|it| it.code() == "eas.text-cut"));
            } else {
                section.alert_text.pop();
            }
            fits
        });
        if !is_added {
            let text = format!(
                "the text in {} does not fit, or is for another event, time or place",
                alertwire_xml::excerpt(tag)
            );
            findings.push(Finding::with_text(
                Level::Warning,
                "cable.language-omitted",
                "info",
                text,
            ));
        }
    }
    Section::parse(&section.encode_to_vec()?)?
        .check(options.band, |finding| findings.push(finding));
    Ok(WithFindings { value: section, findings })
}

fn fields(alert: &Alert<'_>, message: &Message, options: &Options) -> Result<Fields, Error> {
    let header = message.header.as_header();
    let significance = header.event().significance();
    let priority = match significance {
        Significance::National => Priority::MAXIMUM,
        _ if message.must_carry || significance > Significance::Watch => Priority::HIGH,
        Significance::Watch => Priority::MEDIUM,
        _ => Priority::LOW,
    };
    let digest = Fingerprint::of(alert.reference().to_string()).get();
    let event_id = options.event_id.unwrap_or((digest ^ digest >> 32) as u16);
    let mut fields = Fields::new(event_id, options.priority.unwrap_or(priority));
    let on_screen = if significance == Significance::National { 0 } else { 120 };
    fields.sequence_number = options.sequence_number;
    fields.time_remaining = options.time_remaining.unwrap_or(on_screen);
    fields.event_duration = header.lifetime().map_or(0, |lifetime| lifetime.minutes());
    fields.details_channel = options.details_channel;
    fields.details_source_id = options.details_source_id;
    fields.audio_source_id = options.audio_source_id;
    if let Some(sent) = alert.sent {
        fields.set_start(sent.timestamp())?;
    }
    Ok(fields)
}

fn text_in(tag: &str, text: impl Into<String>) -> TextBuf {
    TextBuf::new(language::three_letters(tag).to_ascii_lowercase(), text)
}
