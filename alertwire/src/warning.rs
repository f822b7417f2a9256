//! One view of a warning, whatever carried it. What the carrier lacks is absent, never guessed.

mod broadcast;
mod cap;
mod cell;

use std::fmt;

use alertwire_aeat::Aea;
use alertwire_base::geo::{Circle, Polygon};
use alertwire_base::{Timestamp, language};
use alertwire_cap::{Alert, Certainty, ResponseType, Severity, Urgency};
use alertwire_cmas::{MessageBuf, etws};
use alertwire_same::HeaderBuf;
use alertwire_scte18::SectionBuf;
use serde::{Deserialize, Serialize};

pub(crate) use self::cap::is_among;

/// What a warning came by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Carrier {
    /// CAP itself, as from a feed.
    Cap,
    /// ATSC Mobile DTV.
    MobileDtv,
    /// ATSC 3.0, by table or watermark.
    Atsc3,
    /// Cell broadcast.
    Cell,
    /// The EAS header.
    Same,
    /// Cable.
    Scte18,
}

impl fmt::Display for Carrier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Cap => "CAP",
            Self::MobileDtv => "Mobile DTV",
            Self::Atsc3 => "ATSC 3.0",
            Self::Cell => "cell broadcast",
            Self::Same => "EAS",
            Self::Scte18 => "cable",
        })
    }
}

/// A warning. Of a CAP alert, a receiver gives only the info blocks that apply to it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// What it first came by.
    pub carrier: Carrier,
    /// Its words, in each language, the gravest first. An EAS header has none.
    pub texts: Vec<Text>,
    /// The name of the event or class.
    pub event: Option<String>,
    /// The SAME event code.
    pub event_code: Option<String>,
    /// Who it is from.
    pub sender: Option<String>,
    /// How much it matters.
    pub importance: Importance,
    /// When it was sent.
    pub sent: Option<Timestamp>,
    /// When it starts.
    pub effective: Option<Timestamp>,
    /// When the sender says that it ends.
    pub expires: Option<Timestamp>,
    /// When the event itself is expected to begin.
    pub onset: Option<Timestamp>,
    /// When the event itself is expected to end, which may be after the warning does.
    pub event_end: Option<Timestamp>,
    /// What people are to do.
    pub response_types: Vec<ResponseType>,
    /// Whether it says that the danger is over.
    pub is_all_clear: bool,
    /// Where it applies.
    pub area: Area,
    /// Who may see it.
    pub audience: Option<Audience>,
    /// Whether it must be shown as a test.
    pub is_test: bool,
    /// False if some of its pages never came.
    #[serde(rename = "complete")]
    pub is_complete: bool,
    /// Whether the sender asks that it be shown without a sound, as ETWS can.
    pub is_silent: bool,
    /// Files that go with it.
    pub media: Vec<Media>,
    /// The service that covers it.
    pub tuning: Option<Tuning>,
    /// The Mobile DTV service that carries its files.
    pub nrt_service_id: Option<u16>,
    /// The message itself.
    #[serde(skip)]
    pub original: Original,
    /// The indices of the CAP info blocks that it shows, unless that is all.
    #[serde(skip)]
    pub(crate) blocks: Option<Vec<usize>>,
}

/// A warning's words in one language.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Text {
    /// The language tag.
    pub language: Option<String>,
    /// The headline.
    pub title: Option<String>,
    /// What is happening.
    pub body: Option<String>,
    /// What to do.
    pub instruction: Option<String>,
    /// Texts with the same number translate one another. It counts from 0, the gravest first.
    pub group: usize,
}

/// How much a warning matters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Importance {
    /// Whether it is marked as a National alert.
    pub is_national: bool,
    /// How bad.
    pub severity: Option<Severity>,
    /// How soon.
    pub urgency: Option<Urgency>,
    /// How likely.
    pub certainty: Option<Certainty>,
    /// The carrier's own number: 0 to 4 in ATSC 3.0, and 0 to 15 on cable.
    pub priority: Option<u8>,
}

/// Where a warning applies.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Area {
    /// In words.
    pub descriptions: Vec<String>,
    /// As US `PSSCCC` or Canadian SGC codes.
    pub codes: Vec<String>,
    /// As polygons.
    pub polygons: Vec<Polygon>,
    /// As circles.
    pub circles: Vec<Circle>,
}

/// Who may see a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Audience {
    /// Everyone.
    Public,
    /// Those with a need to know.
    Restricted,
    /// Named addresses.
    Private,
}

/// A file that goes with a warning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Media {
    /// Its address, or its name in the broadcast. An embedded file may have neither.
    pub url: Option<String>,
    /// Its MIME type.
    pub content_type: Option<String>,
    /// A label for the viewer.
    pub description: Option<String>,
}

/// A service to tune to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Tuning {
    /// A Mobile DTV service.
    MobileDtv {
        /// The RF channel.
        channel_number: u8,
        /// The ensemble.
        ensemble_id: u8,
        /// The service.
        service_id: u16,
    },
    /// An ATSC 3.0 service.
    Atsc3 {
        /// Its stream, or several that are bonded.
        bsid: Vec<u16>,
        /// The service.
        service_id: u16,
    },
    /// A cable program.
    CableProgram {
        /// The RF channel.
        rf_channel: u8,
        /// The program.
        program_number: u16,
    },
    /// A cable virtual channel.
    CableChannel {
        /// Its first number.
        major: u16,
        /// Its second.
        minor: u16,
    },
    /// A cable service, out of band.
    CableSource {
        /// Its source id.
        source_id: u16,
    },
}

/// The message that a warning is a view of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Original {
    /// A CAP alert, from a feed or from Mobile DTV.
    Cap(Box<Alert<'static>>),
    /// An ATSC 3.0 message.
    Aea(Box<Aea<'static>>),
    /// A cell broadcast message.
    Cell(Box<MessageBuf>),
    /// An ETWS primary notification, with a message that has its header and no page.
    Etws(etws::Warning, Box<MessageBuf>),
    /// CDMA bearer data, with the message that stands for it.
    Cdma(Vec<u8>, Box<MessageBuf>),
    /// An EAS header, with the time at which it was heard, which gives its year.
    Same(Box<HeaderBuf>, Timestamp),
    /// A cable section.
    Scte18(Box<SectionBuf>),
    /// An EAS+ header and its body, with the time at which they were heard.
    EasPlus(Vec<u8>, Timestamp),
}

impl Warning {
    /// The view of a message.
    pub fn new(carrier: Carrier, original: Original) -> Self {
        Self::of_blocks(carrier, original, None)
    }

    pub(crate) fn of_blocks(
        carrier: Carrier,
        original: Original,
        blocks: Option<Vec<usize>>,
    ) -> Self {
        let mut warning = Self {
            carrier,
            texts: Vec::new(),
            event: None,
            event_code: None,
            sender: None,
            importance: Importance::default(),
            sent: None,
            effective: None,
            expires: None,
            onset: None,
            event_end: None,
            response_types: Vec::new(),
            is_all_clear: false,
            area: Area::default(),
            audience: None,
            is_test: false,
            is_complete: true,
            is_silent: false,
            media: Vec::new(),
            tuning: None,
            nrt_service_id: None,
            original: Original::Cap(Box::default()),
            blocks,
        };
        match &original {
            Original::Cap(alert) => warning.fill_from_cap(alert),
            Original::Aea(aea) => warning.fill_from_aea(aea),
            Original::Cell(message) => warning.fill_from_cell(&message.as_message()),
            Original::Etws(primary, message) => {
                warning.fill_from_etws(*primary, &message.as_message())
            }
            Original::Cdma(bytes, message) => warning.fill_from_cdma(bytes, &message.as_message()),
            Original::Same(header, heard) => warning.fill_from_same(&header.as_header(), *heard),
            Original::Scte18(section) => warning.fill_from_cable(section),
            Original::EasPlus(bytes, heard) => warning.fill_from_eas_plus(bytes, *heard),
        }
        Self { original, ..warning }
    }

    /// The gravest of [`texts_for`](Self::texts_for).
    pub fn text_for(&self, preferred: &[impl AsRef<str>]) -> Option<&Text> {
        self.texts_for(preferred).next()
    }

    /// All that the reader must see: of each group the text in a preferred language, or else the
    /// first. A CAP alert has several groups where several of its info blocks apply.
    pub fn texts_for<'s, T: AsRef<str>>(
        &'s self,
        preferred: &[T],
    ) -> impl Iterator<Item = &'s Text> + use<'s, T> {
        let tag = |text: &'s Text| text.language.as_deref().unwrap_or_default();
        let groups = self.texts.chunk_by(|one, next| one.group == next.group);
        let chosen = groups.filter_map(|group| language::choose(group, preferred, tag));
        Vec::from_iter(chosen).into_iter()
    }
}

fn filled(text: impl Into<String>) -> Option<String> {
    Some(text.into()).filter(|text| !text.is_empty())
}
