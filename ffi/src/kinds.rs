//! The numbers that several codecs share.

use alertwire_base::{Suppression, Withdrawal};

use crate::boundary::Outcome;
use crate::status::Fault;

/// What a unit is. Each function says which it takes.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum aw_format {
    /// One CAP alert.
    AW_FORMAT_CAP = 1,
    /// A Mobile DTV alert table section.
    AW_FORMAT_EAT_SECTION = 2,
    /// A Mobile DTV alert datagram.
    AW_FORMAT_EAT_DATAGRAM = 3,
    /// A Mobile DTV FIC segment.
    AW_FORMAT_FIC_SEGMENT = 4,
    /// One byte: `fic_version`.
    AW_FORMAT_FIC_VERSION = 5,
    /// An ATSC 3.0 table as XML.
    AW_FORMAT_AEAT = 6,
    /// An ATSC 3.0 signalling datagram.
    AW_FORMAT_LLS = 7,
    /// An ATSC 3.0 on-screen notification as XML.
    AW_FORMAT_OSN = 8,
    /// One frame of the ATSC 3.0 video watermark.
    AW_FORMAT_WATERMARK = 9,
    /// One byte: the ATSC 3.0 wake-up field, from 0 to 3.
    AW_FORMAT_WAKE_UP_FIELD = 10,
    /// A cell broadcast page.
    AW_FORMAT_CBS_GSM = 11,
    /// A cell broadcast message, as UMTS and Android give it.
    AW_FORMAT_CBS_UMTS = 12,
    /// An LTE warning block.
    AW_FORMAT_SIB12 = 13,
    /// An NR warning block.
    AW_FORMAT_SIB8 = 14,
    /// An ETWS primary notification.
    AW_FORMAT_ETWS = 15,
    /// CDMA bearer data.
    AW_FORMAT_CDMA = 16,
    /// A line with an EAS header.
    AW_FORMAT_SAME = 17,
    /// One raw burst of an EAS header, to be voted on.
    AW_FORMAT_SAME_BURST = 18,
    /// A cable alert section, in band.
    AW_FORMAT_SCTE18 = 19,
    /// The same, out of band.
    AW_FORMAT_SCTE18_OUT_OF_BAND = 20,
    /// An EAS+ header, with the body that follows it.
    AW_FORMAT_EAS_PLUS = 21,
}

impl aw_format {
    pub(crate) const UNSUITED: Fault = Fault::bad_argument("format");

    /// C may pass any number, so functions take that and not the enum.
    pub(crate) fn new(number: u32) -> Outcome<Self> {
        let is_known =
            (Self::AW_FORMAT_CAP as u32..=Self::AW_FORMAT_EAS_PLUS as u32).contains(&number);
        // SAFETY: the numbers have no gap.
        if is_known {
            Ok(unsafe { core::mem::transmute::<u32, Self>(number) })
        } else {
            Err(Self::UNSUITED)
        }
    }
}

/// What a receiver is to do.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum aw_event_kind {
    /// Present a warning.
    AW_EVENT_PRESENT = 1,
    /// Present it in the place of an earlier one.
    AW_EVENT_UPDATE = 2,
    /// Take it down.
    AW_EVENT_WITHDRAW = 3,
    /// Leave standby.
    AW_EVENT_WAKE = 4,
    /// Tune to a service.
    AW_EVENT_TUNE = 5,
    /// A message was not presented.
    AW_EVENT_SUPPRESS = 6,
    /// The spoken message after an EAS header is over.
    AW_EVENT_END_OF_MESSAGE = 7,
    /// Fetch emergency files that have no alert of their own.
    AW_EVENT_FILES = 8,
}

/// Why a message was suppressed, or a warning withdrawn.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum aw_reason {
    /// The event has no reason, or one that this header lacks.
    AW_REASON_NONE = 0,
    /// It has been received before.
    AW_REASON_DUPLICATE = 1,
    /// Its time has passed.
    AW_REASON_EXPIRED = 2,
    /// A later message took its place.
    AW_REASON_REPLACED = 3,
    /// It cancels nothing that is live.
    AW_REASON_UNKNOWN_REFERENCE = 4,
    /// It is a test or an exercise.
    AW_REASON_NOT_ACTUAL = 5,
    /// It is not for the public.
    AW_REASON_NOT_PUBLIC = 6,
    /// It is for another place.
    AW_REASON_OUTSIDE_AREA = 7,
    /// It is in another language.
    AW_REASON_OTHER_LANGUAGE = 8,
    /// The user turned its kind off.
    AW_REASON_OPTED_OUT = 9,
    /// It holds nothing for a person.
    AW_REASON_NOTHING_TO_SHOW = 10,
    /// More important warnings fill the receiver.
    AW_REASON_NO_ROOM = 11,
    /// The sender cancelled it.
    AW_REASON_CANCELLED = 12,
    /// The station no longer sends it.
    AW_REASON_NO_LONGER_SENT = 13,
    /// Its time has not come.
    AW_REASON_NOT_YET = 14,
    /// Its cell broadcast identifier is not among the channels that are enabled.
    AW_REASON_CHANNEL_NOT_ENABLED = 15,
}

impl From<Suppression> for aw_reason {
    fn from(reason: Suppression) -> Self {
        match reason {
            Suppression::Duplicate => Self::AW_REASON_DUPLICATE,
            Suppression::Expired => Self::AW_REASON_EXPIRED,
            Suppression::NotYet => Self::AW_REASON_NOT_YET,
            Suppression::Superseded => Self::AW_REASON_REPLACED,
            Suppression::UnknownReference => Self::AW_REASON_UNKNOWN_REFERENCE,
            Suppression::NotActual => Self::AW_REASON_NOT_ACTUAL,
            Suppression::NotPublic => Self::AW_REASON_NOT_PUBLIC,
            Suppression::OutsideArea => Self::AW_REASON_OUTSIDE_AREA,
            Suppression::OtherLanguage => Self::AW_REASON_OTHER_LANGUAGE,
            Suppression::OptedOut => Self::AW_REASON_OPTED_OUT,
            Suppression::NothingToShow => Self::AW_REASON_NOTHING_TO_SHOW,
            Suppression::NoRoom => Self::AW_REASON_NO_ROOM,
            Suppression::ChannelNotEnabled => Self::AW_REASON_CHANNEL_NOT_ENABLED,
            _ => Self::AW_REASON_NONE,
        }
    }
}

impl From<Withdrawal> for aw_reason {
    fn from(reason: Withdrawal) -> Self {
        match reason {
            Withdrawal::Cancelled => Self::AW_REASON_CANCELLED,
            Withdrawal::Replaced => Self::AW_REASON_REPLACED,
            Withdrawal::Expired => Self::AW_REASON_EXPIRED,
            Withdrawal::NoLongerSent => Self::AW_REASON_NO_LONGER_SENT,
            Withdrawal::NoRoom => Self::AW_REASON_NO_ROOM,
            _ => Self::AW_REASON_NONE,
        }
    }
}

/// What the `tune_` fields of an event hold.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum aw_tuning {
    /// Nothing.
    AW_TUNING_NONE = 0,
    /// The RF channel, the ensemble and the service.
    AW_TUNING_MOBILE_DTV = 1,
    /// The stream and the service. Of bonded streams it is the first, and `AW_PART_JSON` has all.
    AW_TUNING_ATSC3 = 2,
    /// The RF channel, and the program as the service.
    AW_TUNING_CABLE_PROGRAM = 3,
    /// The major channel as the stream, and the minor as the service.
    AW_TUNING_CABLE_CHANNEL = 4,
    /// The source id as the service.
    AW_TUNING_CABLE_SOURCE = 5,
    /// As the stream, the Mobile DTV ensemble that is likeliest to have the alert table.
    AW_TUNING_ENSEMBLE = 6,
    /// The non-real-time service that carries the files.
    AW_TUNING_NRT_SERVICE = 7,
}
