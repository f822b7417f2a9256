//! CAP to cell broadcast.
//!
//! Provisional: the choice of class follows what is known second-hand of the IPAWS gateway.

mod class;
mod content;
mod other;
mod serials;

use alertwire_base::{Finding, Level, Timestamp, WithFindings};
use alertwire_cap::{Alert, Group, Info, Reading};
use alertwire_cmas::{Class, Coding, Language, Message, MessageBuf, Serial};

#[cfg(feature = "transmitter")]
pub(crate) use self::class::admit;
pub use self::class::class;
pub use self::content::area;
#[cfg(feature = "transmitter")]
pub(crate) use self::content::identity;
pub use self::other::{cdma, etws};
#[cfg(feature = "transmitter")]
pub(crate) use self::other::{cdma_for, etws_at, etws_for};
pub(crate) use self::serials::{Numbering, Serials};
use super::groups::{self, Room};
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
/// codes. So keep one gateway for a network: it uses every code before it uses one again, and gives
/// an update its alert's code.
#[derive(Clone, Debug, Default)]
pub struct Gateway {
    serials: Serials,
}

impl Gateway {
    /// A gateway that has sent nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// One message for each info block, the main language first. A broadcast carries no expiry,
    /// so ask [`Alert::has_expired`] first, and stop sending when it has.
    pub fn convert(&mut self, alert: &Alert<'_>, options: &Options) -> Converted<Vec<MessageBuf>> {
        let reading = alert.reading();
        let converted = messages_at(&reading, options, &mut self.serials, groups::time_of(alert))?;
        Ok(converted.map(|all| all.into_iter().map(|block| block.message).collect()))
    }
}

/// One info block as a message.
#[cfg_attr(not(feature = "transmitter"), expect(dead_code, reason = "CDMA needs the block"))]
pub(crate) struct Block<'s, 'r> {
    pub(crate) group: &'s Group<'r>,
    pub(crate) info: &'r Info<'r>,
    pub(crate) message: MessageBuf,
    is_main: bool,
}

/// The messages of the groups that have not expired by `now`, the main language first.
pub(crate) fn messages_at<'s, 'r>(
    reading: &'s Reading<'r>,
    options: &Options,
    serials: &mut Serials,
    now: Timestamp,
) -> Converted<Vec<Block<'s, 'r>>> {
    class::admit(reading.alert())?;
    let mut findings = Vec::new();
    let unexpired = groups::unexpired(reading, now, &mut findings);
    let numbering = options.serial.map_or(Numbering::Allotted(None), Numbering::Given);
    let mut all = groups::convert_each(unexpired, Room::ForAll, "cell.info-omitted", |group| {
        let mut blocks = group_messages(reading, group, options, numbering, serials)?;
        blocks.findings.extend(groups::too_early(group, now));
        Ok(blocks)
    })?;
    all.value.sort_by_key(|block| !block.is_main);
    all.findings.splice(..0, findings);
    Ok(all)
}

/// One message for each of a group's languages, under one serial number. A group that lacks the
/// main language goes out as main in its first, since every handset must present it.
pub(crate) fn group_messages<'s, 'r>(
    reading: &Reading<'r>,
    group: &'s Group<'r>,
    options: &Options,
    numbering: Numbering,
    serials: &mut Serials,
) -> Converted<Vec<Block<'s, 'r>>> {
    let alert = reading.alert();
    let main = group.info_for(&[options.main_language.unwrap_or(Language::ENGLISH).as_str()]);
    let lead = group.complete(main);
    class::admit_group(group)?;
    let class = class(alert, &lead, options)?;
    let mut findings = Vec::new();
    let area = content::optional_area(reading, group, &lead, options, &mut findings);
    if group.is_all_clear() {
        let text = format!("is an all-clear, but handsets sound and title it as {}", class.name());
        findings.push(groups::warning("cell.all-clear", group, text));
    }
    let serial = serials.number(reading, group, class.id(), numbering)?;

    let build = |info: &'r Info<'r>, findings: &mut Vec<Finding>| {
        let (is_main, language) = (std::ptr::eq(info, main), Language::from_tag(info.language()));
        if !is_main && language.is_none() {
            return Err(Error::refused("an additional language needs a two-letter code"));
        }
        let id = if is_main { class.id() } else { class.additional_language_id() };
        let mut text = content::text(alert, info, options.length, findings);
        if alert.is_test() && !id.is_test() {
            content::mark_as_test(&mut text, findings);
        }
        let mut changes = Vec::new();
        let builder = Message::builder(id, serial, &text).language(language).coding(options.coding);
        let mut message =
            builder.build(|(letter, other)| changes.push(format!("{letter} to {other}")))?;
        findings.extend(letters_changed(changes));
        message.set_area(&area)?;
        Ok(Block { group, info, message, is_main })
    };
    let mut blocks = vec![build(main, &mut findings)?];
    for &info in group.infos().iter().filter(|&&info| !std::ptr::eq(info, main)) {
        match build(info, &mut findings) {
            Ok(block) => blocks.push(block),
            Err(error) => {
                let text = format!("was left out in {}: {error}", info.language());
                findings.push(groups::warning("cell.info-omitted", group, text));
            }
        }
    }
    Ok(WithFindings { value: blocks, findings })
}

fn letters_changed(mut changes: Vec<String>) -> Option<Finding> {
    changes.sort();
    changes.dedup();
    let text = format!("letters were changed to fit the 7-bit alphabet: {}", changes.join(", "));
    (!changes.is_empty())
        .then(|| Finding::with_text(Level::Warning, "cell.letters-changed", "text", text))
}
