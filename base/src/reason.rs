//! Why a receiver did what it did, in the same words for every carrier.

use core::fmt;

/// Why a message was not presented.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Suppression {
    /// It has been received before.
    Duplicate,
    /// Its time had passed.
    Expired,
    /// Its time has not come. A CAP or ATSC 3.0 message is held until it does.
    NotYet,
    /// Its update or cancellation came first.
    Superseded,
    /// It cancels a message that is not live.
    UnknownReference,
    /// It is a test, exercise, draft or system message, or its status cannot be read.
    NotActual,
    /// It is restricted or private, or its audience cannot be read.
    NotPublic,
    /// It is for another place.
    OutsideArea,
    /// It is in an additional language that the user does not read.
    OtherLanguage,
    /// The user turned off alerts of its kind or priority.
    OptedOut,
    /// It holds nothing for a person.
    NothingToShow,
    /// Everything that the receiver holds matters more.
    NoRoom,
    /// Its cell broadcast identifier is none of a public warning, and the user has not added it.
    ChannelNotEnabled,
}

impl fmt::Display for Suppression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Duplicate => "already received",
            Self::Expired => "expired",
            Self::NotYet => "not in force yet",
            Self::Superseded => "already updated or cancelled",
            Self::UnknownReference => "cancels nothing that is live",
            Self::NotActual => "not an actual alert",
            Self::NotPublic => "not for the public",
            Self::OutsideArea => "for another area",
            Self::OtherLanguage => "in another language",
            Self::OptedOut => "turned off by the user",
            Self::NothingToShow => "nothing to show",
            Self::NoRoom => "no room beside more important alerts",
            Self::ChannelNotEnabled => "on a channel that is not enabled",
        })
    }
}

/// Why a live alert ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Withdrawal {
    /// The sender cancelled it.
    Cancelled,
    /// A later message took its place.
    Replaced,
    /// Its time passed.
    Expired,
    /// The station no longer sends it.
    NoLongerSent,
    /// A more important alert needed its room.
    NoRoom,
}

impl fmt::Display for Withdrawal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cancelled => "cancelled",
            Self::Replaced => "replaced",
            Self::Expired => "expired",
            Self::NoLongerSent => "no longer sent",
            Self::NoRoom => "gave way to a more important alert",
        })
    }
}
