use alertwire::receiver::{Event, Live};
use alertwire::warning::{Audience, Carrier, Text, Tuning, Warning};

use self::aw_carrier::*;
use crate::aw_event_kind::{self, *};
use crate::aw_reason;
use crate::aw_tuning::{self, *};
use crate::boundary::{Outcome, milliseconds};
use crate::status::{Fault, NONE};

/// What a warning came by.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum aw_carrier {
    /// The event names none.
    AW_CARRIER_NONE = 0,
    /// CAP itself.
    AW_CARRIER_CAP = 1,
    /// ATSC Mobile DTV.
    AW_CARRIER_MOBILE_DTV = 2,
    /// ATSC 3.0.
    AW_CARRIER_ATSC3 = 3,
    /// Cell broadcast.
    AW_CARRIER_CELL = 4,
    /// The EAS header.
    AW_CARRIER_SAME = 5,
    /// Cable.
    AW_CARRIER_SCTE18 = 6,
}

const CARRIERS: [(aw_carrier, Carrier); 6] = [
    (AW_CARRIER_CAP, Carrier::Cap),
    (AW_CARRIER_MOBILE_DTV, Carrier::MobileDtv),
    (AW_CARRIER_ATSC3, Carrier::Atsc3),
    (AW_CARRIER_CELL, Carrier::Cell),
    (AW_CARRIER_SAME, Carrier::Same),
    (AW_CARRIER_SCTE18, Carrier::Scte18),
];

impl aw_carrier {
    pub(super) fn parse(number: u32) -> Outcome<Carrier> {
        CARRIERS
            .iter()
            .find(|it| it.0 as u32 == number)
            .map(|it| it.1)
            .ok_or(Fault::bad_argument("carrier"))
    }

    fn of(carrier: Carrier) -> Self {
        CARRIERS.iter().find(|it| it.1 == carrier).map_or(AW_CARRIER_NONE, |it| it.0)
    }
}

/// A part of a warning, for `aw_receiver_text`.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum aw_warning_part {
    /// Its headline, or else the name or code of its event.
    AW_PART_TITLE = 1,
    /// What is happening. Of several texts that apply it is the gravest, and `aw_receiver_nth_text` has all.
    AW_PART_BODY = 2,
    /// What to do.
    AW_PART_INSTRUCTION = 3,
    /// The language of those.
    AW_PART_LANGUAGE = 4,
    /// All of it, in every language, as the JSON that `alertwire receive` prints under `warning`.
    AW_PART_JSON = 5,
    /// The message that it came from, as JSON.
    AW_PART_ORIGINAL_JSON = 6,
}

impl aw_warning_part {
    pub(super) fn of(part: u32, warning: &Warning, text: Option<&Text>) -> Outcome<String> {
        let text = text.cloned().unwrap_or_default();
        let parts = [
            Self::AW_PART_TITLE,
            Self::AW_PART_BODY,
            Self::AW_PART_INSTRUCTION,
            Self::AW_PART_LANGUAGE,
            Self::AW_PART_JSON,
            Self::AW_PART_ORIGINAL_JSON,
        ];
        let words = match parts
            .into_iter()
            .find(|&it| it as u32 == part)
            .ok_or(Fault::bad_argument("part"))?
        {
            Self::AW_PART_TITLE => {
                text.title.or_else(|| warning.event.clone()).or_else(|| warning.event_code.clone())
            }
            Self::AW_PART_BODY => text.body,
            Self::AW_PART_INSTRUCTION => text.instruction,
            Self::AW_PART_LANGUAGE => text.language,
            Self::AW_PART_JSON => serde_json::to_string(warning).ok(),
            Self::AW_PART_ORIGINAL_JSON => serde_json::to_string(&warning.original).ok(),
        };
        words.ok_or(NONE)
    }
}

/// What the device is to do. A field that does not apply is 0, or `AW_NO_TIME`.
#[repr(C)]
pub struct aw_event {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// What to do.
    pub kind: aw_event_kind,
    /// The warning. It keeps its id through updates, and across a restart.
    pub id: u64,
    /// What it came by.
    pub carrier: aw_carrier,
    /// Why it is withdrawn or suppressed.
    pub reason: aw_reason,
    /// When its sender says that it ends, or `AW_NO_TIME`.
    pub expires: i64,
    /// Whether it must be shown as a test.
    pub is_test: bool,
    /// Whether it is a National alert.
    pub is_national: bool,
    /// Whether the user has put it away.
    pub is_dismissed: bool,
    /// False if some of its pages never came.
    pub is_complete: bool,
    /// Whether the sender asks that it be shown without a sound.
    pub is_silent: bool,
    /// Whether it is restricted or private.
    pub is_non_public: bool,
    /// What the next three hold.
    pub tuning: aw_tuning,
    /// The RF channel to tune to.
    pub tune_rf_channel: u8,
    /// The stream.
    pub tune_stream: u16,
    /// The service.
    pub tune_service: u16,
}

impl aw_event {
    /// `None` for an event that has no number here.
    pub(super) fn new(event: &Event) -> Option<Self> {
        Some(match event {
            Event::Present { id, warning, .. } => Self::of_warning(AW_EVENT_PRESENT, id.0, warning),
            Event::Update { id, warning, .. } => Self::of_warning(AW_EVENT_UPDATE, id.0, warning),
            Event::Withdraw { id, reason, .. } => {
                Self { id: id.0, reason: (*reason).into(), ..Self::bare(AW_EVENT_WITHDRAW) }
            }
            Event::Wake { carrier, ensembles, .. } => Self {
                carrier: aw_carrier::of(*carrier),
                tuning: if ensembles.is_empty() { AW_TUNING_NONE } else { AW_TUNING_ENSEMBLE },
                tune_stream: ensembles.first().copied().map_or(0, u16::from),
                ..Self::bare(AW_EVENT_WAKE)
            },
            Event::Files { carrier, nrt_service_id, .. } => Self {
                carrier: aw_carrier::of(*carrier),
                tuning: AW_TUNING_NRT_SERVICE,
                tune_service: *nrt_service_id,
                ..Self::bare(AW_EVENT_FILES)
            },
            Event::EndOfMessage { id, .. } => {
                Self { id: id.0, carrier: AW_CARRIER_SAME, ..Self::bare(AW_EVENT_END_OF_MESSAGE) }
            }
            Event::Tune { tuning, .. } => Self::bare(AW_EVENT_TUNE).tuned(Some(tuning)),
            Event::Suppress { carrier, reason, .. } => Self {
                carrier: aw_carrier::of(*carrier),
                reason: (*reason).into(),
                ..Self::bare(AW_EVENT_SUPPRESS)
            },
            _ => return None,
        })
    }

    pub(super) fn of_live(live: &Live) -> Self {
        Self {
            is_dismissed: live.is_dismissed(),
            ..Self::of_warning(AW_EVENT_PRESENT, live.id().0, live.warning())
        }
    }

    fn bare(kind: aw_event_kind) -> Self {
        Self {
            size: 0,
            kind,
            id: 0,
            carrier: AW_CARRIER_NONE,
            reason: aw_reason::AW_REASON_NONE,
            expires: milliseconds(None),
            is_test: false,
            is_national: false,
            is_dismissed: false,
            is_complete: false,
            is_silent: false,
            is_non_public: false,
            tuning: AW_TUNING_NONE,
            tune_rf_channel: 0,
            tune_stream: 0,
            tune_service: 0,
        }
    }

    fn of_warning(kind: aw_event_kind, id: u64, warning: &Warning) -> Self {
        Self {
            id,
            carrier: aw_carrier::of(warning.carrier),
            expires: milliseconds(warning.expires),
            is_test: warning.is_test,
            is_national: warning.importance.is_national,
            is_complete: warning.is_complete,
            is_silent: warning.is_silent,
            is_non_public: warning.audience.is_some_and(|it| it != Audience::Public),
            ..Self::bare(kind).tuned(warning.tuning.as_ref())
        }
    }

    fn tuned(self, tuning: Option<&Tuning>) -> Self {
        let (tuning, tune_rf_channel, tune_stream, tune_service) = match tuning {
            Some(&Tuning::MobileDtv { channel_number, ensemble_id, service_id }) => {
                (AW_TUNING_MOBILE_DTV, channel_number, ensemble_id.into(), service_id)
            }
            Some(Tuning::Atsc3 { bsid, service_id }) => {
                (AW_TUNING_ATSC3, 0, bsid.first().copied().unwrap_or(0), *service_id)
            }
            Some(&Tuning::CableProgram { rf_channel, program_number }) => {
                (AW_TUNING_CABLE_PROGRAM, rf_channel, 0, program_number)
            }
            Some(&Tuning::CableChannel { major, minor }) => {
                (AW_TUNING_CABLE_CHANNEL, 0, major, minor)
            }
            Some(&Tuning::CableSource { source_id }) => (AW_TUNING_CABLE_SOURCE, 0, 0, source_id),
            _ => return self,
        };
        Self { tuning, tune_rf_channel, tune_stream, tune_service, ..self }
    }
}
