//! Why a part of an input was not read or written.

use std::fmt;

use crate::format::Format;
use crate::origin::Origin;
use crate::show::JsonLine;
use crate::{Finding, Level, cap};

/// Why a part of the input was not read or written. The rest of the input still was.
///
/// Its text goes on from the input's name, as in `alerts.zip: is a zip archive`.
#[derive(Clone, Debug)]
pub struct Refusal(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    cause: String,
    /// The cause, if it has a line and a column.
    xml: Option<cap::Error>,
    remedy: Option<Remedy>,
    advice: Option<String>,
    format: Option<Format>,
    origin: Origin,
}

/// What the user can do about a [`Refusal`]. A front end can say it in its own terms, with
/// [`Refusal::with_advice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name one of the formats that fit.
    ChooseFormat,
    /// Name the format that was meant, so that its reader can say what is wrong.
    NameFormat,
    /// Undo the gzip around it.
    Gunzip,
    /// Take the files out of the archive, or undo its compression.
    Unpack,
    /// Turn the sound into text.
    Demodulate,
    /// Save the bytes as they are, or as hex.
    SaveAsBinary,
    /// Read it for its messages, and not for a receiver.
    ReadMessages,
    /// Leave out the alert's embedded resources.
    OmitEmbedded,
}

impl Remedy {
    const fn advice(self) -> &'static str {
        match self {
            Self::ChooseFormat => "name its format",
            Self::NameFormat => "name the format, and the cause is given",
            Self::Gunzip | Self::Unpack => "unpack it first",
            Self::Demodulate => "demodulate it first",
            Self::SaveAsBinary => "save it as it is, or as hex",
            Self::ReadMessages => "decode it for its messages",
            Self::OmitEmbedded => "leave out its embedded resources",
        }
    }

    /// An error with this remedy.
    pub(crate) fn of(self, cause: impl Into<String>) -> anyhow::Error {
        Remediable { cause: cause.into(), remedy: self }.into()
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
struct Remediable {
    cause: String,
    remedy: Remedy,
}

impl Refusal {
    pub(crate) fn new(error: &anyhow::Error, format: Option<Format>, origin: Origin) -> Self {
        let remedy = error.downcast_ref::<Remediable>().map(|error| error.remedy);
        Self(Box::new(Details {
            cause: format!("{error:#}"),
            xml: error.downcast_ref().cloned(),
            remedy,
            advice: remedy.map(|remedy| remedy.advice().to_owned()),
            format,
            origin,
        }))
    }

    /// The format that it was read as, if it came that far.
    pub const fn format(&self) -> Option<Format> {
        self.0.format
    }

    /// Where it is.
    pub const fn origin(&self) -> Origin {
        self.0.origin
    }

    /// What the user can do about it, if there is a usual way.
    pub const fn remedy(&self) -> Option<Remedy> {
        self.0.remedy
    }

    /// Ends its text with `advice`, in place of the remedy's own words.
    pub fn with_advice(mut self, advice: impl Into<String>) -> Self {
        self.0.advice = Some(advice.into());
        self
    }

    /// An error with the code `input.refused`.
    pub fn to_finding(&self) -> Finding {
        const CODE: &str = "input.refused";
        match &self.0.xml {
            Some(xml) => {
                Finding::with_text(Level::Error, CODE, xml.place().clone(), xml.text().into())
            }
            None => Finding::with_text(Level::Error, CODE, "", self.to_string()),
        }
    }

    /// A line of JSON like a message's, whose `message` is null.
    pub fn json(&self) -> JsonLine<'_, ()> {
        JsonLine::new(self.0.format, (), vec![self.to_finding()].into(), self.0.origin.time)
    }
}

/// For an input that could not be had at all, such as a file that does not open.
impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        Self::new(&error.into(), None, Origin::default())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.cause)?;
        self.0.advice.iter().try_for_each(|advice| write!(f, "; {advice}"))
    }
}

impl std::error::Error for Refusal {}
