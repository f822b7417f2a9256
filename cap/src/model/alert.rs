use std::borrow::Cow;
use std::fmt;

use alertwire_base::geo::{Coverage, Whereabouts};
use alertwire_base::{Timestamp, language};
use alertwire_xml::DateTime;

use super::{Info, MsgType, Scope, Status, own, own_all};

/// An edition of CAP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Version {
    /// CAP 1.0, of 2004.
    #[cfg_attr(feature = "serde", serde(rename = "1.0"))]
    V1_0,
    /// CAP 1.1, of 2005.
    #[cfg_attr(feature = "serde", serde(rename = "1.1"))]
    V1_1,
    /// CAP 1.2, of 2010. An alert with no known namespace is read as this.
    #[default]
    #[cfg_attr(feature = "serde", serde(rename = "1.2"))]
    V1_2,
}

impl Version {
    /// Its XML namespace.
    pub const fn namespace(self) -> &'static str {
        match self {
            Self::V1_0 => "http://www.incident.com/cap/1.0",
            Self::V1_1 => "urn:oasis:names:tc:emergency:cap:1.1",
            Self::V1_2 => "urn:oasis:names:tc:emergency:cap:1.2",
        }
    }

    pub(crate) fn of_namespace(namespace: &str) -> Option<Self> {
        [Self::V1_2, Self::V1_1, Self::V1_0].into_iter().find(|it| it.namespace() == namespace)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V1_0 => "1.0",
            Self::V1_1 => "1.1",
            Self::V1_2 => "1.2",
        })
    }
}

/// One CAP message, of any version. Required text that was missing is empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Alert<'a> {
    /// The edition that it was written in.
    pub version: Version,
    /// Unique among its sender's messages.
    pub identifier: Cow<'a, str>,
    /// The originator, unique worldwide.
    pub sender: Cow<'a, str>,
    /// When it was issued; absent only if that could not be read.
    pub sent: Option<DateTime>,
    /// Whether it is real.
    pub status: Status,
    /// What it does.
    pub msg_type: MsgType,
    /// CAP 1.0 only.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub password: Option<Cow<'a, str>>,
    /// The operator or device that made it.
    pub source: Option<Cow<'a, str>>,
    /// Who may see it.
    pub scope: Scope,
    /// The rule that limits a restricted message.
    pub restriction: Option<Cow<'a, str>>,
    /// Its recipients.
    pub addresses: Vec<Cow<'a, str>>,
    /// Handling flags, such as the profiles that it follows.
    #[cfg_attr(feature = "serde", serde(rename = "code"))]
    pub codes: Vec<Cow<'a, str>>,
    /// Which exercise this is, or why a message was rejected.
    pub note: Option<Cow<'a, str>>,
    /// The earlier messages that it acts on.
    pub references: Vec<Reference<'a>>,
    /// The incidents that it belongs to.
    pub incidents: Vec<Cow<'a, str>>,
    /// The warning itself, once for each language or audience.
    #[cfg_attr(feature = "serde", serde(rename = "info"))]
    pub infos: Vec<Info<'a>>,
}

impl<'a> Alert<'a> {
    /// The first info block in the language that suits `preferred` best, or else the first block.
    pub fn info_for(&self, preferred: &[impl AsRef<str>]) -> Option<&Info<'a>> {
        language::choose(&self.infos, preferred, |info| info.language())
    }

    /// Every info block in that language. Later ones add to earlier ones, often for other areas.
    pub fn infos_for<'s, T: AsRef<str>>(
        &'s self,
        preferred: &[T],
    ) -> impl Iterator<Item = &'s Info<'a>> + use<'s, 'a, T> {
        let chosen = self.info_for(preferred).map_or("", Info::language);
        self.infos.iter().filter(move |info| language::same_language(info.language(), chosen))
    }

    /// Whether the receiver is in the area of any [group](crate::Group) of blocks.
    pub fn covers_place(&self, place: &Whereabouts) -> Coverage {
        Coverage::union(self.reading().groups().iter().map(|group| group.covers_place(place)))
    }

    /// How a later message names this one.
    pub fn reference(&self) -> Reference<'a> {
        Reference::new(self.sender.clone(), self.identifier.clone(), self.sent)
    }

    /// Whether every group of blocks has an expiry time, and all have passed.
    pub fn has_expired(&self, now: Timestamp) -> bool {
        self.reading().has_expired(now)
    }

    /// Detaches the alert from the input.
    pub fn into_owned(self) -> Alert<'static> {
        Alert {
            version: self.version,
            identifier: own(self.identifier),
            sender: own(self.sender),
            sent: self.sent,
            status: self.status,
            msg_type: self.msg_type,
            password: self.password.map(own),
            source: self.source.map(own),
            scope: self.scope,
            restriction: self.restriction.map(own),
            addresses: own_all(self.addresses, own),
            codes: own_all(self.codes, own),
            note: self.note.map(own),
            references: own_all(self.references, Reference::into_owned),
            incidents: own_all(self.incidents, own),
            infos: own_all(self.infos, Info::into_owned),
        }
    }
}

/// Names an earlier message. It displays as `sender,identifier,sent`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Reference<'a> {
    /// Its sender; empty if the reference gave an identifier alone.
    pub sender: Cow<'a, str>,
    /// Its identifier.
    pub identifier: Cow<'a, str>,
    /// When it was sent, if the reference says.
    pub sent: Option<DateTime>,
}

impl<'a> Reference<'a> {
    /// A reference from its parts.
    pub fn new(
        sender: impl Into<Cow<'a, str>>,
        identifier: impl Into<Cow<'a, str>>,
        sent: impl Into<Option<DateTime>>,
    ) -> Self {
        Self { sender: sender.into(), identifier: identifier.into(), sent: sent.into() }
    }

    /// Detaches the reference from the input.
    pub fn into_owned(self) -> Reference<'static> {
        Reference::new(own(self.sender), own(self.identifier), self.sent)
    }
}

impl fmt::Display for Reference<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&*self.sender, self.sent) {
            (sender, Some(sent)) => write!(f, "{sender},{},{sent}", self.identifier),
            ("", None) => f.write_str(&self.identifier),
            (sender, None) => write!(f, "{sender},{}", self.identifier),
        }
    }
}
