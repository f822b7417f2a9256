//! The cable alert section.

use core::ffi::{c_char, c_void};

use alertwire_scte18::descriptor::Program;
use alertwire_scte18::{
    Band, Channel, Details, Event, Presentation, Receiver, Section, Service, Viewing,
};

use crate::aw_event_kind::*;
use crate::boundary::{
    Out, Outcome, bytes, call, holds, milliseconds, place, read, required, time,
};
use crate::buffer::c_text;
use crate::lists::{numbers, set_locations};
use crate::status::NONE;
use crate::{Flag, aw_buffer, aw_error, aw_event_kind, aw_format, aw_reason, aw_status, aw_tuning};

/// Memory that is enough for an `aw_scte18_receiver`.
pub const AW_SCTE18_RECEIVER_SIZE: usize = 2048;
const _: () = assert!(holds::<aw_scte18_receiver>(AW_SCTE18_RECEIVER_SIZE));

/// Decides which sections interrupt the viewer. It shows one alert at a time.
pub struct aw_scte18_receiver(Receiver);

/// A section whose CRC holds.
#[repr(C)]
pub struct aw_scte18_section {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// The alert.
    pub event_id: u16,
    /// It changes with each new section.
    pub sequence_number: u8,
    /// From 0, for tests, to 15.
    pub priority: u8,
    /// Such as `WXR`.
    pub originator: [c_char; 4],
    /// Such as `TOR`.
    pub event_code: [c_char; 8],
    /// When the event starts, or `AW_NO_TIME` for at once.
    pub effective: i64,
    /// How long it lasts, or 0.
    pub duration_minutes: u16,
    /// Whether it must be shown as a test.
    pub is_test: bool,
    /// How many of `locations` are used.
    pub location_count: u8,
    /// Each `PSSCCC` as a number, or `AW_NO_LOCATION`.
    pub locations: [u32; 64],
}

/// Where a cable receiver is, and what is being watched. Zero stands for unknown.
#[repr(C)]
pub struct aw_scte18_settings {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// How many of `locations` are used; with 0, every place.
    pub location_count: u8,
    /// Each `PSSCCC` as a number.
    pub locations: [u32; 31],
    /// The virtual channel on screen.
    pub major_channel: u16,
    /// Its second number.
    pub minor_channel: u16,
    /// The out-of-band source on screen.
    pub source_id: u16,
    /// The RF channel on screen.
    pub rf_channel: u8,
    /// Its program.
    pub program_number: u16,
    /// Whether the service is access-controlled, so that low priorities leave it alone.
    pub is_access_controlled: Flag,
    /// Whether it is pay-per-view or on demand, so that medium ones do too.
    pub is_on_demand: Flag,
    /// Whether to hold tests back.
    pub hides_tests: Flag,
}

/// What a cable receiver is to do. `AW_EVENT_UPDATE` changes only `until`.
#[repr(C)]
pub struct aw_scte18_event {
    /// Its size, as the library has it.
    pub size: u32,
    /// Present the section that was just pushed, update, withdraw or suppress.
    pub kind: aw_event_kind,
    /// Why it is withdrawn or suppressed.
    pub reason: aw_reason,
    /// The alert.
    pub event_id: u16,
    /// Whether it must be shown as a test.
    pub is_test: bool,
    /// When it leaves the screen, or `AW_NO_TIME`.
    pub until: i64,
    /// The out-of-band source to play beside the text, or 0.
    pub audio_source_id: u16,
    /// What the next three hold.
    pub tuning: aw_tuning,
    /// The RF channel to tune to.
    pub tune_rf_channel: u8,
    /// The stream.
    pub tune_stream: u16,
    /// The service.
    pub tune_service: u16,
}

/// Takes an event, which lasts for the call. It must not call into the receiver, or unwind.
pub type aw_scte18_event_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, event: *const aw_scte18_event)>;

/// Reads the section that `data` starts with, and checks its CRC.
///
/// # Safety
/// It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_section_parse(
    data: *const u8,
    len: usize,
    out: *mut aw_scte18_section,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (out, section) = (Out::new(out, "out")?, Section::parse(bytes(data, len)?)?);
            let (fields, (locations, location_count)) =
                (section.fields(), numbers(section.locations()));
            out.write(aw_scte18_section {
                size: 0,
                event_id: fields.event_id,
                sequence_number: fields.sequence_number,
                priority: fields.priority.0,
                originator: c_text(section.originator()),
                event_code: c_text(section.event_code()),
                effective: milliseconds(fields.start()),
                duration_minutes: fields.event_duration,
                is_test: section.is_test(),
                location_count,
                locations,
            });
            Ok(())
        })
    }
}

/// Gives a section's text and its ISO 639-2 language, counting from 0; `AW_NONE` past the last.
///
/// # Safety
/// It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_section_text(
    data: *const u8,
    len: usize,
    index: usize,
    language: Option<&mut aw_buffer>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (language, out) = (required(language, "language")?, required(out, "out")?);
            let text = Section::parse(bytes(data, len)?)?.alert_text().nth(index).ok_or(NONE)??;
            out.put_text(text).and(language.put_text(text.language()))
        })
    }
}

/// Lays out a receiver.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_receiver_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_scte18_receiver>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || place(memory, len, out, |_| aw_scte18_receiver(Receiver::new()))) }
}

/// Says where the receiver is and what is being watched. Call it on each change of channel.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_receiver_configure(
    receiver: Option<&mut aw_scte18_receiver>,
    settings: *const aw_scte18_settings,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, settings) =
                (&mut required(receiver, "receiver")?.0, read(settings, "settings")?);
            set_locations(&settings.locations, settings.location_count, |it| {
                receiver.set_locations(it)
            })?;
            receiver.set_presents_tests(!settings.hides_tests.is_set());
            receiver.set_viewing(settings.viewing());
            Ok(())
        })
    }
}

/// Takes in an `AW_FORMAT_SCTE18` or `AW_FORMAT_SCTE18_OUT_OF_BAND` section.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_receiver_push(
    receiver: Option<&mut aw_scte18_receiver>,
    format: u32,
    data: *const u8,
    len: usize,
    now: i64,
    on_event: aw_scte18_event_fn,
    context: *mut c_void,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let band = match aw_format::new(format)? {
                aw_format::AW_FORMAT_SCTE18 => Band::InBand,
                aw_format::AW_FORMAT_SCTE18_OUT_OF_BAND => Band::OutOfBand,
                _ => return Err(aw_format::UNSUITED),
            };
            let (receiver, section) =
                (required(receiver, "receiver")?, Section::parse(bytes(data, len)?)?);
            let tell = teller(on_event, context, section.fields().event_id)?;
            receiver.0.receive(&section, band, time(now)?, tell);
            Ok(())
        })
    }
}

/// Withdraws what has run out of time. Call it at each deadline.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_receiver_advance(
    receiver: Option<&mut aw_scte18_receiver>,
    now: i64,
    on_event: aw_scte18_event_fn,
    context: *mut c_void,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, now) = (required(receiver, "receiver")?, time(now)?);
            receiver.0.advance(now, teller(on_event, context, 0)?);
            Ok(())
        })
    }
}

/// Sets `out` to when to call `aw_scte18_receiver_advance`, or to `AW_NO_TIME`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_receiver_next_deadline(
    receiver: Option<&aw_scte18_receiver>,
    out: Option<&mut i64>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            *required(out, "out")? =
                milliseconds(required(receiver, "receiver")?.0.next_deadline());
            Ok(())
        })
    }
}

/// Starts over after a gap, or on tuning to another RF channel.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_receiver_new_signal(
    receiver: Option<&mut aw_scte18_receiver>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || required(receiver, "receiver").map(|receiver| receiver.0.new_signal()))
    }
}

unsafe fn teller(
    on_event: aw_scte18_event_fn,
    context: *mut c_void,
    pushed_id: u16,
) -> Outcome<impl FnMut(Event)> {
    let on_event = required(on_event, "on_event")?;
    Ok(move |event| {
        let event = match event {
            Event::Present(shown) => {
                aw_scte18_event::new(AW_EVENT_PRESENT, aw_reason::AW_REASON_NONE, Some(shown))
            }
            Event::Update(shown) => {
                aw_scte18_event::new(AW_EVENT_UPDATE, aw_reason::AW_REASON_NONE, Some(shown))
            }
            Event::Withdraw(shown, reason) => {
                aw_scte18_event::new(AW_EVENT_WITHDRAW, reason.into(), Some(shown))
            }
            Event::Suppress(reason) => aw_scte18_event {
                event_id: pushed_id,
                ..aw_scte18_event::new(AW_EVENT_SUPPRESS, reason.into(), None)
            },
            _ => return,
        };
        unsafe { on_event(context, &event) }
    })
}

impl aw_scte18_settings {
    fn viewing(&self) -> Viewing {
        let Self { major_channel: major, minor_channel: minor, rf_channel, program_number, .. } =
            *self;
        let mut viewing = Viewing::default();
        viewing.channel = (major > 0).then_some(Channel { major, minor });
        viewing.source_id = Some(self.source_id).filter(|&id| id > 0);
        viewing.program = (rf_channel > 0).then_some(Program { rf_channel, program_number });
        viewing.service = match (self.is_on_demand.is_set(), self.is_access_controlled.is_set()) {
            (true, _) => Service::OnDemand,
            (_, true) => Service::AccessControlled,
            _ => Service::Ordinary,
        };
        viewing
    }
}

impl aw_scte18_event {
    fn new(kind: aw_event_kind, reason: aw_reason, shown: Option<Presentation>) -> Self {
        let (tuning, tune_rf_channel, tune_stream, tune_service) =
            match shown.and_then(|it| it.tune) {
                Some(Details::Program(it)) => {
                    (aw_tuning::AW_TUNING_CABLE_PROGRAM, it.rf_channel, 0, it.program_number)
                }
                Some(Details::Channel(it)) => {
                    (aw_tuning::AW_TUNING_CABLE_CHANNEL, 0, it.major, it.minor)
                }
                Some(Details::SourceId(id)) => (aw_tuning::AW_TUNING_CABLE_SOURCE, 0, 0, id),
                None => (aw_tuning::AW_TUNING_NONE, 0, 0, 0),
            };
        Self {
            size: size_of::<Self>() as u32,
            kind,
            reason,
            event_id: shown.map_or(0, |it| it.event_id),
            is_test: shown.is_some_and(|it| it.is_test),
            until: milliseconds(shown.and_then(|it| it.until)),
            audio_source_id: shown.and_then(|it| it.audio_source_id).unwrap_or(0),
            tuning,
            tune_rf_channel,
            tune_stream,
            tune_service,
        }
    }
}
