use alertwire::transmitter::{Broadcast, Event, Output, Settings};

use self::aw_order_kind::*;
use crate::{aw_format, aw_reason};

/// What a station is to do.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum aw_order_kind {
    /// Put the units on the air.
    AW_ORDER_START = 1,
    /// Send them once more. On cable they may have a new sequence number.
    AW_ORDER_REPEAT = 2,
    /// Take them off the air. A table stops just before its next version starts.
    AW_ORDER_STOP = 3,
    /// Log `aw_transmitter_findings`: the format cannot say something.
    AW_ORDER_NOTE = 4,
    /// Log them: the format cannot carry an alert that was pushed earlier.
    AW_ORDER_REFUSE = 5,
}

/// One thing to do. A field that does not apply is 0.
#[repr(C)]
pub struct aw_order {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// What to do.
    pub kind: aw_order_kind,
    /// The broadcast's name from its start to its stop, and across a restart.
    pub id: u64,
    /// What its units are.
    pub format: aw_format,
    /// Why it stops.
    pub reason: aw_reason,
    /// How many units it has.
    pub unit_count: u32,
    /// How many `AW_FORMAT_EAT_DATAGRAM`s follow those.
    pub datagram_count: u32,
    /// The table version, wake-up version, serial number or sequence number in the units.
    pub number: u16,
    /// A cell broadcast's message identifier, and on CDMA the service category to send it under.
    pub message_id: u16,
    /// On ATSC 3.0, the wake-up field for the bootstrap while this table is on the air.
    pub wake_up_field: u8,
}

impl aw_order {
    /// `None` for an event that has no number here.
    pub(super) fn new(event: &Event, settings: &Settings) -> Option<Self> {
        match event {
            Event::Start { broadcast, .. } => Self::start(broadcast, settings),
            Event::Repeat { broadcast, .. } => {
                Some(Self { kind: AW_ORDER_REPEAT, ..Self::start(broadcast, settings)? })
            }
            Event::Stop { broadcast, reason, .. } => Some(Self {
                kind: AW_ORDER_STOP,
                reason: (*reason).into(),
                ..Self::start(broadcast, settings)?
            }),
            Event::Note { output, .. } => Self::bare(AW_ORDER_NOTE, *output, settings),
            Event::Refuse { output, .. } => Self::bare(AW_ORDER_REFUSE, *output, settings),
            _ => None,
        }
    }

    pub(super) fn start(broadcast: &Broadcast, settings: &Settings) -> Option<Self> {
        Some(Self {
            id: broadcast.id,
            unit_count: broadcast.units.len() as u32,
            datagram_count: broadcast.datagrams.len() as u32,
            number: broadcast.number.unwrap_or(0),
            message_id: broadcast.message_id.unwrap_or(0),
            wake_up_field: broadcast.wake_up_field.unwrap_or(0),
            ..Self::bare(AW_ORDER_START, broadcast.output, settings)?
        })
    }

    fn bare(kind: aw_order_kind, output: Output, settings: &Settings) -> Option<Self> {
        Some(Self {
            size: 0,
            kind,
            id: 0,
            format: aw_format::of_output(output, settings)?,
            reason: aw_reason::AW_REASON_NONE,
            unit_count: 0,
            datagram_count: 0,
            number: 0,
            message_id: 0,
            wake_up_field: 0,
        })
    }
}
