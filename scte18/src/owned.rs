//! A section that owns its fields, to edit or to keep as JSON.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use alertwire_base::Writer;

use crate::descriptor::DescriptorBuilder;
use crate::text::{write_heading, write_text};
use crate::{Encode, Error, Exception, Fields, Location, Section, Segment, Text, Texts};

/// A section's content. It encodes to the bytes that it was read from, if those were sound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SectionBuf {
    /// Its numbers.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub fields: Fields,
    /// The SAME originator.
    pub originator: String,
    /// The SAME event code.
    pub event_code: String,
    /// The event's short name, in each language.
    pub nature_of_activation: Vec<TextBuf>,
    /// The message, in each language.
    pub alert_text: Vec<TextBuf>,
    /// The places that it is for.
    pub locations: Vec<Location>,
    /// The services that it does not interrupt.
    pub exceptions: Vec<Exception>,
    /// Its descriptors.
    pub descriptors: Vec<DescriptorBuf>,
    /// For each of the two texts, whether having none is sent as a count of 0 instead of no bytes.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "is_usual"))]
    counts_empty_texts: [bool; 2],
}

#[cfg(feature = "serde")]
fn is_usual(counts_empty_texts: &[bool; 2]) -> bool {
    *counts_empty_texts == [false; 2]
}

/// A text in one language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct TextBuf {
    /// Its ISO 639-2 code.
    pub language: String,
    /// The text.
    pub text: String,
    /// The segments as sent, if the text alone would not give them. They are written in its place.
    pub segments: Option<Vec<SegmentBuf>>,
}

/// An owned [`Segment`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct SegmentBuf {
    /// 0 for none.
    pub compression_type: u8,
    /// The character coding.
    pub mode: u8,
    /// Its bytes.
    pub bytes: Vec<u8>,
}

/// An owned [`Descriptor`](crate::Descriptor).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct DescriptorBuf {
    /// Its tag.
    pub tag: u8,
    /// The bytes after its length.
    pub body: Vec<u8>,
}

impl SectionBuf {
    /// A section with no text, exceptions or descriptors.
    pub fn new(
        fields: Fields,
        originator: &str,
        event_code: &str,
        locations: Vec<Location>,
    ) -> Self {
        Self {
            fields,
            originator: originator.into(),
            event_code: event_code.into(),
            nature_of_activation: Vec::new(),
            alert_text: Vec::new(),
            locations,
            exceptions: Vec::new(),
            descriptors: Vec::new(),
            counts_empty_texts: [false; 2],
        }
    }
}

impl Section<'_> {
    /// A copy of its content, without the damaged entries that [`check`](Self::check) reports.
    pub fn into_owned(self) -> SectionBuf {
        let descriptors = self.descriptors().flatten();
        SectionBuf {
            nature_of_activation: self
                .nature_of_activation()
                .flatten()
                .map(TextBuf::from)
                .collect(),
            alert_text: self.alert_text().flatten().map(TextBuf::from).collect(),
            exceptions: self.exceptions().collect(),
            counts_empty_texts: [&self.nature, &self.alert_text].map(|it| it.rest() == [0]),
            descriptors: descriptors
                .map(|it| DescriptorBuf { tag: it.tag(), body: it.body().into() })
                .collect(),
            ..SectionBuf::new(
                self.fields(),
                self.originator(),
                self.event_code(),
                self.locations().collect(),
            )
        }
    }
}

impl Encode for SectionBuf {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let descriptors =
            self.descriptors.iter().map(|it| DescriptorBuilder::Raw(it.tag, &it.body));
        Section::builder(self.fields, &self.originator, &self.event_code, &self.locations)
            .nature_of_activation(&structure(
                &self.nature_of_activation,
                self.counts_empty_texts[0],
            )?)
            .alert_text(&structure(&self.alert_text, self.counts_empty_texts[1])?)
            .exceptions(&self.exceptions)
            .descriptors(&descriptors.collect::<Vec<_>>())
            .write(writer)
    }
}

impl TextBuf {
    /// A text that is cut into segments when it is written.
    pub fn new(language: impl Into<String>, text: impl Into<String>) -> Self {
        Self { language: language.into(), text: text.into(), segments: None }
    }
}

impl From<Text<'_>> for TextBuf {
    fn from(sent: Text<'_>) -> Self {
        let text = sent.to_string();
        let rewritten = Texts(&[("und", &text)]).encode_to_vec().unwrap_or_default();
        let is_plain =
            Text::parse_all(&rewritten).flatten().any(|it| it.segments().eq(sent.segments()));
        let own = |Segment { compression_type, mode, bytes }: Segment<'_>| SegmentBuf {
            compression_type,
            mode,
            bytes: bytes.into(),
        };
        let segments = (!is_plain).then(|| sent.segments().map(own).collect());
        Self { language: sent.language().into(), text, segments }
    }
}

fn structure(texts: &[TextBuf], counts_empty: bool) -> Result<Vec<u8>, Error> {
    if texts.is_empty() && !counts_empty {
        Ok(Vec::new())
    } else {
        Structure(texts).encode_to_vec()
    }
}

struct Structure<'a>(&'a [TextBuf]);

impl Encode for Structure<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.count("number_strings", 8, self.0.len())?;
        self.0.iter().try_for_each(|TextBuf { language, text, segments }| {
            let Some(segments) = segments else { return write_text(writer, language, text) };
            write_heading(writer, language, segments.len())?;
            segments.iter().try_for_each(|&SegmentBuf { compression_type, mode, ref bytes }| {
                Segment { compression_type, mode, bytes }.write(writer)
            })
        })
    }
}
