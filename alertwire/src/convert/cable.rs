//! CAP to the cable alert section, by way of the EAS header and text. No standard gives this
//! mapping, so the default priority and event id are our own.

use alertwire_base::{Encode, Finding, Fingerprint, Level, WithFindings, language};
use alertwire_cap::Alert;
use alertwire_cap::ecig::Strictness;
use alertwire_same::Significance;
use alertwire_scte18::{Band, Channel, Exception, Fields, Priority, Section, SectionBuf, TextBuf};

use super::eas::{self, Airing, Message, Places};
use super::{Converted, Error, groups};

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

impl Options {
    pub(crate) fn station(&self, every_area: bool) -> eas::Options<'_> {
        eas::Options {
            call_sign: "",
            language: &self.language,
            strictness: self.strictness,
            every_area,
        }
    }
}

/// The section for an alert that EAS accepts, with a text in each further language that fits.
pub fn section(alert: &Alert<'_>, options: &Options, places: &Places) -> Converted<SectionBuf> {
    let convert = |airing: Airing<'_>| sections(airing, options, places);
    let all = eas::each_group(
        &alert.reading(),
        &options.station(false),
        groups::time_of(alert),
        convert,
    )?;
    Ok(all.map(|mut sections| sections.remove(0)))
}

/// A section for each message that EAS would air of one group.
pub(crate) fn sections(
    airing: Airing<'_>,
    options: &Options,
    places: &Places,
) -> Converted<Vec<SectionBuf>> {
    let WithFindings { value: messages, mut findings } = airing.messages(places)?;
    let mut sections = Vec::new();
    for (index, message) in messages.iter().enumerate() {
        let header = message.header.as_header();
        let (originator, event) = (header.originator(), header.event());
        let fields = fields(airing, message, options)?;
        let mut section = SectionBuf::new(
            fields,
            originator.as_str(),
            event.as_str(),
            header.locations().collect(),
        );
        section.exceptions.clone_from(&options.exceptions);
        section.nature_of_activation.extend(event.name().map(|name| TextBuf::new("eng", name)));
        section.alert_text.push(text_in(&message.language, &message.text));

        let tags = airing.group.infos().iter().map(|info| info.language());
        for tag in tags.filter(|&tag| tag != message.language) {
            let translated =
                Airing { options: eas::Options { language: tag, ..airing.options }, ..airing };
            let translation = translated.messages(places).ok().and_then(|all| {
                let text =
                    all.value.get(index).filter(|it| it.header == message.header)?.text.clone();
                Some(WithFindings { value: text, findings: all.findings })
            });
            groups::add_new(&mut findings, add_translation(&mut section, tag, translation));
        }
        let mut faults = Vec::new();
        Section::parse(&section.encode_to_vec()?)?.check(options.band, |fault| faults.push(fault));
        groups::add_new(&mut findings, faults);
        sections.push(section);
    }
    Ok(WithFindings { value: sections, findings })
}

/// Adds a text if it fits, and gives what there is to say about it.
fn add_translation(
    section: &mut SectionBuf,
    tag: &str,
    translation: Option<WithFindings<String>>,
) -> Vec<Finding> {
    if let Some(WithFindings { value: text, mut findings }) = translation {
        section.alert_text.push(text_in(tag, text));
        if section.encoded_len().is_ok() {
            findings.retain(|finding| finding.code() == "eas.text-cut");
            return findings;
        }
        section.alert_text.pop();
    }
    let text =
        format!("the text in {} does not fit, or has another header", alertwire_xml::excerpt(tag));
    vec![Finding::with_text(Level::Warning, "cable.language-omitted", "info", text)]
}

fn fields(airing: Airing<'_>, message: &Message, options: &Options) -> Result<Fields, Error> {
    let header = message.header.as_header();
    let significance = header.event().significance();
    let priority = match significance {
        Significance::National => Priority::MAXIMUM,
        _ if message.must_carry || significance > Significance::Watch => Priority::HIGH,
        Significance::Watch => Priority::MEDIUM,
        _ => Priority::LOW,
    };
    let digest = Fingerprint::of(airing.alert.reference().to_string()).get();
    let event_id = options.event_id.unwrap_or((digest ^ digest >> 32) as u16);
    let mut fields = Fields::new(event_id, options.priority.unwrap_or(priority));
    let on_screen = if significance == Significance::National { 0 } else { 120 };
    fields.sequence_number = options.sequence_number;
    fields.time_remaining = options.time_remaining.unwrap_or(on_screen);
    fields.event_duration = header.lifetime().map_or(0, |lifetime| lifetime.minutes());
    fields.details_channel = options.details_channel;
    fields.details_source_id = options.details_source_id;
    fields.audio_source_id = options.audio_source_id;
    fields.set_start(airing.issued.timestamp())?;
    Ok(fields)
}

fn text_in(tag: &str, text: impl Into<String>) -> TextBuf {
    TextBuf::new(language::three_letters(tag).to_ascii_lowercase(), text)
}
