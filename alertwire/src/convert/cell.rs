//! CAP to cell broadcast.
//!
//! Provisional: the choice of class follows what is known second-hand of the IPAWS gateway.

mod class;
mod content;
mod other;

use std::collections::{HashSet, VecDeque};

use alertwire_base::language::same_language;
use alertwire_base::{Finding, Fingerprint, Level, WithFindings};
use alertwire_cap::{Alert, Info, MsgType, Reference};
use alertwire_cmas::{Class, Coding, Language, Message, MessageBuf, Scope, Serial};

pub use self::class::class;
pub use self::content::area;
pub use self::other::{cdma, etws};
use super::{Converted, Error};

/// Which of an alert's two wireless texts to send.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// `CMAMtext`, of up to 90 characters, for GSM, UMTS and CDMA.
    Short,
    /// `CMAMlongtext`, of up to 360 characters, for LTE and NR.
    #[default]
    Long,
}

/// How to convert.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Which text to send.
    pub length: Length,
    /// How to code it.
    pub coding: Coding,
    /// The country's main language. English; where an alert lacks it, its first language is main.
    pub main_language: Option<Language>,
    /// The class, in the place of the one that the alert implies. A test still needs a test class.
    pub class: Option<Class>,
    /// The first serial number, in the place of the gateway's own.
    pub serial: Option<Serial>,
    /// Whether to leave out the area, as GSM must.
    pub omit_area: bool,
    /// Whether to classify by the 2019 proposal, which never became a rule.
    pub proposal: bool,
}

impl Options {
    /// What suits a radio: the long text only on LTE and NR, and no area where it has no place.
    pub fn for_radio(radio: Radio) -> Self {
        let length = if radio == Radio::LteOrNr { Length::Long } else { Length::Short };
        Self { length, omit_area: matches!(radio, Radio::Gsm | Radio::Cdma), ..Self::default() }
    }
}

/// A kind of network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Radio {
    /// GSM pages.
    Gsm,
    /// UMTS messages.
    Umts,
    /// LTE or NR blocks.
    LteOrNr,
    /// CDMA bearer data.
    Cdma,
}

/// Converts alerts, and remembers the serial numbers that it gave.
///
/// A handset takes a repeated serial number for a duplicate, and there are only 1,024 message
/// codes. So keep one gateway for a network: it gives no code twice within its last 512, and gives
/// an update its alert's code.
#[derive(Clone, Debug, Default)]
pub struct Gateway {
    issued: VecDeque<(Fingerprint, Serial)>,
}

impl Gateway {
    const MEMORY: usize = 512;

    /// A gateway that has sent nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// One message for each info block, the main language first. A broadcast carries no expiry,
    /// so ask [`Alert::has_expired`] first, and stop sending when it has.
    pub fn convert(&mut self, alert: &Alert<'_>, options: &Options) -> Converted<Vec<MessageBuf>> {
        class::admit(alert)?;
        let wanted = options.main_language.unwrap_or(Language::ENGLISH);
        let main = alert.info_for(&[wanted.as_str()]).map_or("", Info::language);
        let mut infos: Vec<_> = alert.infos.iter().collect();
        if infos.len() > Self::MEMORY / 8 {
            return Err(Error::refused(format!(
                "its {} info blocks would each be a broadcast",
                infos.len()
            )));
        }

        infos.sort_by_key(|info| !same_language(info.language(), main));
        let (mut messages, mut findings, mut refusal) = (Vec::new(), Vec::new(), None);
        for (index, info) in infos.iter().enumerate() {
            // The nth block of each language is one warning, and shares a serial number.
            let place = infos[..index]
                .iter()
                .filter(|it| same_language(it.language(), info.language()))
                .count();
            let lead =
                infos.get(place).filter(|it| same_language(it.language(), main)).unwrap_or(info);
            let is_main = same_language(info.language(), main);
            match self.message(alert, [info, lead], is_main, place, options, &mut findings) {
                Ok(message) => messages.push(message),
                Err(error) => {
                    let text = format!("the block in {} was left out: {error}", info.language());
                    findings.push(Finding::with_text(
                        Level::Warning,
                        "cell.info-omitted",
                        "info",
                        text,
                    ));
                    refusal = refusal.or(Some(error));
                }
            }
        }
        match refusal {
            Some(error) if messages.is_empty() => Err(error),
            _ => Ok(WithFindings { value: messages, findings }),
        }
    }

    /// `lead` is the block in the main language, which translations take their class from.
    fn message(
        &mut self,
        alert: &Alert<'_>,
        [info, lead]: [&Info<'_>; 2],
        is_main: bool,
        place: usize,
        options: &Options,
        findings: &mut Vec<Finding>,
    ) -> Result<MessageBuf, Error> {
        let class = class(alert, lead, options)?;
        let language = Language::from_tag(info.language());
        if !is_main && language.is_none() {
            return Err(Error::refused("an additional language needs a two-letter code"));
        }
        let id = if is_main { class.id() } else { class.additional_language_id() };
        let serial = match options.serial {
            Some(first) => Serial::new(
                first.scope(),
                (first.message_code() + place as u16) % 1024,
                first.update_number(),
            )?,
            None => self.serial(alert, place)?,
        };
        let text = content::text(alert, info, options.length, findings);
        let mut changes = Vec::new();
        let builder = Message::builder(id, serial, &text).language(language).coding(options.coding);
        let mut message =
            builder.build(|(letter, stand_in)| changes.push(format!("{letter} to {stand_in}")))?;
        if !changes.is_empty() {
            changes.sort();
            changes.dedup();
            let text =
                format!("letters were changed to fit the 7-bit alphabet: {}", changes.join(", "));
            findings.push(Finding::with_text(Level::Warning, "cell.letters-changed", "text", text));
        }
        message.set_area(&content::optional_area(
            if info.areas.is_empty() { lead } else { info },
            options,
            findings,
        ))?;
        Ok(message)
    }

    fn serial(&mut self, alert: &Alert<'_>, place: usize) -> Result<Serial, Error> {
        let name = |message: &Reference<'_>| {
            let sent = message.sent.map_or(0, |sent| sent.timestamp().as_second());
            Fingerprint::of(&*message.sender)
                .and(&*message.identifier)
                .and(sent.to_be_bytes())
                .and([place as u8])
        };
        let own = name(&alert.reference());
        if let Some(&(_, serial)) = self.issued.iter().find(|(name, _)| *name == own) {
            return Ok(serial);
        }
        let earlier = if alert.msg_type == MsgType::Update { &alert.references[..] } else { &[] };
        let names: HashSet<_> = earlier.iter().map(name).collect();
        let next_edition = self
            .issued
            .iter()
            .rfind(|(name, _)| names.contains(name))
            .map(|(_, serial)| serial.next_update());
        let serial = match next_edition
            .filter(|next| self.issued.iter().all(|(_, serial)| serial != next))
        {
            Some(serial) => serial,
            None => {
                // With no memory of a thread, its first alert and its length give the same numbers.
                let start = earlier.iter().min_by_key(|it| it.sent).map_or(own, name).get() % 1024;
                let mut codes = (start..).map(|code| (code % 1024) as u16);
                let code = codes.find(|&code| {
                    self.issued.iter().all(|(_, serial)| serial.message_code() != code)
                });
                Serial::new(Scope::Network, code.unwrap_or_default(), (earlier.len() % 16) as u8)?
            }
        };
        if self.issued.len() >= Self::MEMORY {
            self.issued.pop_front();
        }
        self.issued.push_back((own, serial));
        Ok(serial)
    }
}
