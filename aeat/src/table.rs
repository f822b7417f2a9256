//! The Advanced Emergency Information Table (A/331 §6.5).

mod check;
mod location;
mod owned;
mod read;
mod watermark;
mod write;

use std::borrow::Cow;

use alertwire_base::geo::{Coverage, Whereabouts};
use alertwire_base::internal::{is_canadian_test_event, is_national_event, is_test_event};
use alertwire_base::{Timestamp, language};
use alertwire_xml::{DateTime, enumeration};

pub use self::location::{Location, LocationType};

/// The namespace of every edition.
pub const NAMESPACE: &str = "tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/AEAT/1.0/";

const PART: &str = ".part";

enumeration! {
    /// Who may see a message.
    Audience {
        /// Everyone.
        Public = "public",
        /// Those with a need to know.
        Restricted = "restricted",
        /// Named addresses.
        Private = "private",
    }
}

enumeration! {
    /// What a message does.
    AeaType {
        /// It is new.
        Alert = "alert",
        /// It takes the place of another.
        Update = "update",
        /// It ends another.
        Cancel = "cancel",
    }
}

enumeration! {
    /// What a file is for.
    MediaType {
        /// The title, spoken.
        EventDescAudio,
        /// The text, spoken.
        AeaTextAudio = "AEAtextAudio",
        /// A symbol for the event.
        EventSymbol,
    }
}

/// The table: a station's emergency messages.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Aeat<'a> {
    /// `aeaTableId`. Provisional: it is of the 2021 schema, which is known second-hand.
    pub aea_table_id: Option<Cow<'a, str>>,
    /// The messages.
    #[cfg_attr(feature = "serde", serde(rename = "aea"))]
    pub messages: Vec<Aea<'a>>,
}

/// One message.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Aea<'a> {
    /// Its identifier, unique on the channel.
    #[cfg_attr(feature = "serde", serde(rename = "aeaId"))]
    pub id: Cow<'a, str>,
    /// The station.
    pub issuer: Cow<'a, str>,
    /// Who may see it.
    pub audience: Audience,
    /// Which of a non-public audience. Provisional: it is of the 2021 schema.
    pub sub_audience: Vec<Cow<'a, str>>,
    /// What it does.
    pub aea_type: AeaType,
    /// The message that it updates or cancels.
    #[cfg_attr(feature = "serde", serde(rename = "refAEAId"))]
    pub ref_id: Option<Cow<'a, str>>,
    /// From 0, for tests, to 4.
    pub priority: Option<u8>,
    /// Such as `WEATHER`. Provisional: it is of the 2021 schema.
    pub category: Option<Cow<'a, str>>,
    /// Whether it is tied to the wake-up field.
    pub wakeup: bool,
    /// What, when and where. All empty if it has no `Header`.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub header: Header<'a>,
    /// The text in each language.
    #[cfg_attr(feature = "serde", serde(rename = "text"))]
    pub texts: Vec<Text<'a>>,
    /// The service that covers the event.
    pub live_media: Option<LiveMedia<'a>>,
    /// Files that go with it.
    pub media: Vec<Media<'a>>,
}

/// What a message is about, when and where.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Header<'a> {
    /// When it starts; at once if absent.
    pub effective: Option<DateTime>,
    /// When it ends.
    pub expires: Option<DateTime>,
    /// The event as a code.
    pub event_code: Option<EventCode<'a>>,
    /// The title in each language.
    #[cfg_attr(feature = "serde", serde(rename = "eventDesc"))]
    pub event_descs: Vec<Text<'a>>,
    /// Its areas; with none, the station's whole coverage.
    #[cfg_attr(feature = "serde", serde(rename = "location"))]
    pub locations: Vec<Location<'a>>,
}

/// An event as a code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct EventCode<'a> {
    /// The list that it is from, such as `SAME`. The 2017 schema lets it be empty.
    #[cfg_attr(feature = "serde", serde(rename = "type"))]
    pub list: Cow<'a, str>,
    /// The code.
    pub code: Cow<'a, str>,
}

/// A text in one language.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Text<'a> {
    /// Its language tag; empty if it had none.
    pub lang: Cow<'a, str>,
    /// The text.
    pub text: Cow<'a, str>,
}

/// A service to tune to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct LiveMedia<'a> {
    /// Its broadcast stream, or several that are bonded.
    pub bsid: Vec<u16>,
    /// The service; absent only if that could not be read.
    pub service_id: Option<u16>,
    /// Its name in each language.
    #[cfg_attr(feature = "serde", serde(rename = "serviceName"))]
    pub service_names: Vec<Text<'a>>,
}

/// A file that goes with a message.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Media<'a> {
    /// Its language.
    pub lang: Option<Cow<'a, str>>,
    /// A label for the viewer.
    pub media_desc: Option<Cow<'a, str>>,
    /// What it is for.
    pub media_type: Option<MediaType>,
    /// Its name in the broadcast. This comes from the air: do not use it as a path unchecked.
    pub url: Cow<'a, str>,
    /// Its address on broadband.
    pub alternate_url: Option<Cow<'a, str>>,
    /// Its MIME type.
    pub content_type: Option<Cow<'a, str>>,
    /// Its size in bytes.
    pub content_length: Option<u64>,
    /// The `url` of a file that it goes with.
    pub media_assoc: Option<Cow<'a, str>>,
}

impl<'a> Aeat<'a> {
    /// A table of these messages.
    pub fn new(messages: impl IntoIterator<Item = Aea<'a>>) -> Self {
        Self { aea_table_id: None, messages: messages.into_iter().collect() }
    }
}

impl<'a> Aea<'a> {
    /// A public alert, as yet without a text.
    pub fn alert(
        id: impl Into<Cow<'a, str>>,
        issuer: impl Into<Cow<'a, str>>,
        priority: u8,
        expires: DateTime,
    ) -> Self {
        let header = Header { expires: Some(expires), ..Header::default() };
        Self {
            priority: Some(priority),
            header,
            ..Self::public(AeaType::Alert, id.into(), issuer.into())
        }
    }

    /// The cancellation of the message `ref_id`.
    pub fn cancel(
        id: impl Into<Cow<'a, str>>,
        issuer: impl Into<Cow<'a, str>>,
        ref_id: impl Into<Cow<'a, str>>,
    ) -> Self {
        Self {
            ref_id: Some(ref_id.into()),
            ..Self::public(AeaType::Cancel, id.into(), issuer.into())
        }
    }

    /// The cancel that ends this message for its own audience, under an id made from this one's.
    pub fn cancellation(&self) -> Aea<'static> {
        let cancel =
            Aea::cancel(format!("{}-X", self.id), self.issuer.to_string(), self.id.to_string());
        Aea { audience: self.audience.clone(), ..cancel }
    }

    /// The same message as an update of the message `ref_id`.
    #[must_use]
    pub fn updating(self, ref_id: impl Into<Cow<'a, str>>) -> Self {
        Self { aea_type: AeaType::Update, ref_id: Some(ref_id.into()), ..self }
    }

    fn public(aea_type: AeaType, id: Cow<'a, str>, issuer: Cow<'a, str>) -> Self {
        Self { id, issuer, audience: Audience::Public, aea_type, ..Self::default() }
    }

    /// When it ends.
    pub fn expires(&self) -> Option<Timestamp> {
        self.header.expires.map(DateTime::timestamp)
    }

    /// The text that suits the reader best: a preferred language, or English, or the first.
    pub fn text_for(&self, preferred: &[impl AsRef<str>]) -> Option<&Text<'a>> {
        choose(&self.texts, preferred, |text| &text.lang)
    }

    /// The title that suits the reader best.
    pub fn title_for(&self, preferred: &[impl AsRef<str>]) -> Option<&Text<'a>> {
        choose(&self.header.event_descs, preferred, |text| &text.lang)
    }

    /// The file of that type that suits the reader best, such as the spoken text.
    pub fn media_for(
        &self,
        media_type: &MediaType,
        preferred: &[impl AsRef<str>],
    ) -> Option<&Media<'a>> {
        let media = self.media.iter().filter(|media| media.media_type.as_ref() == Some(media_type));
        choose(media, preferred, |media| media.lang.as_deref().unwrap_or_default())
    }

    /// The files that are tied to `media`, from either side, such as a map and its spoken account.
    pub fn associated<'s>(&'s self, media: &'s Media<'_>) -> impl Iterator<Item = &'s Media<'a>> {
        let names = |from: &Media<'_>, to: &Media<'_>| {
            from.media_assoc
                .as_deref()
                .is_some_and(|url| url == to.url || Some(url) == to.alternate_url.as_deref())
        };
        self.media.iter().filter(move |other| names(media, other) || names(other, media))
    }

    /// Its SAME event code.
    pub fn same_event(&self) -> Option<&str> {
        let code = self.header.event_code.as_ref()?;
        (code.list.is_empty() || code.list.eq_ignore_ascii_case("SAME")).then_some(&code.code)
    }

    /// Whether it is a test: by its event code or, as a watermark has none, by priority 0 and texts
    /// that start with `TEST`.
    pub fn is_test(&self) -> bool {
        let is_canadian_test =
            self.header.event_code.as_ref().is_some_and(|code| is_canadian_test_event(&code.code));
        self.same_event().is_some_and(is_test_event) || is_canadian_test || self.is_worded_as_test()
    }

    /// Whether its event code is that of a National alert.
    pub fn is_national(&self) -> bool {
        self.same_event().is_some_and(is_national_event)
    }

    /// The id of one of several messages that stand for one alert, counting from 1. The first has
    /// the alert's own id. An update or cancel of that ends the others too, at a
    /// [`Station`](crate::Station) and a [`Receiver`](crate::Receiver) of this crate.
    pub fn part_id(id: &str, number: usize) -> String {
        if number <= 1 { id.to_owned() } else { format!("{id}{PART}{number}") }
    }

    /// The id of the first part, if this is a [further one](Self::part_id).
    pub(crate) fn first_part(&self) -> Option<&str> {
        let (first, number) = self.id.rsplit_once(PART)?;
        number.parse::<usize>().is_ok().then_some(first)
    }

    fn is_worded_as_test(&self) -> bool {
        let texts = if self.texts.is_empty() { &self.header.event_descs } else { &self.texts };
        let is_marked = |text: &Text<'_>| {
            let first_word = text.text.split(|letter: char| !letter.is_alphabetic()).next();
            first_word.is_some_and(|word| word.eq_ignore_ascii_case("test"))
        };
        self.priority == Some(0) && !texts.is_empty() && texts.iter().all(is_marked)
    }

    /// Whether the receiver is in any of its areas. Stations give one area both as codes and as a
    /// shape, so a kind that the receiver has no means to judge yields to one that it has.
    pub fn covers_place(&self, place: &Whereabouts) -> Coverage {
        let judge = |is_code: bool| {
            let locations = self.header.locations.iter();
            let of_kind = locations.filter(|location| location.codes().next().is_some() == is_code);
            of_kind.filter_map(|location| location.covers_place(place)).max()
        };
        place.weigh(judge(true), judge(false))
    }
}

fn choose<'t, T>(
    items: impl IntoIterator<Item = &'t T>,
    preferred: &[impl AsRef<str>],
    tag_of: impl Fn(&'t T) -> &'t str,
) -> Option<&'t T> {
    let preferred: Vec<_> = preferred.iter().map(AsRef::as_ref).chain(["en"]).collect();
    language::choose(items, &preferred, tag_of)
}

impl<'a> EventCode<'a> {
    /// A code from a list.
    pub fn new(list: impl Into<Cow<'a, str>>, code: impl Into<Cow<'a, str>>) -> Self {
        Self { list: list.into(), code: code.into() }
    }
}

impl<'a> Text<'a> {
    /// A text in a language.
    pub fn new(lang: impl Into<Cow<'a, str>>, text: impl Into<Cow<'a, str>>) -> Self {
        Self { lang: lang.into(), text: text.into() }
    }
}

impl LiveMedia<'_> {
    /// A service in one broadcast stream.
    pub fn new(bsid: u16, service_id: u16) -> Self {
        Self { bsid: vec![bsid], service_id: Some(service_id), service_names: Vec::new() }
    }
}

impl<'a> Media<'a> {
    /// The file with that name in the broadcast.
    pub fn new(url: impl Into<Cow<'a, str>>) -> Self {
        Self { url: url.into(), ..Self::default() }
    }
}
