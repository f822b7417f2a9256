//! The EAS header.

use core::ffi::{c_char, c_void};

use alertwire_same::{Event, Header, Receiver, Timestamp};

use crate::aw_event_kind::*;
use crate::boundary::{Out, bytes, call, holds, milliseconds, place, read, required, time};
use crate::buffer::c_text;
use crate::lists::{numbers, set_locations};
use crate::status::Fault;
use crate::{Flag, aw_error, aw_event_kind, aw_format, aw_reason, aw_status};

/// Memory that is enough for an `aw_same_receiver`.
pub const AW_SAME_RECEIVER_SIZE: usize = 7168;
const _: () = assert!(holds::<aw_same_receiver>(AW_SAME_RECEIVER_SIZE));

/// Votes on bursts, and holds at least 8 alerts.
pub struct aw_same_receiver(Receiver<8>);

/// A header.
#[repr(C)]
pub struct aw_same_header {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Such as `WXR`.
    pub originator: [c_char; 4],
    /// Such as `TOR`.
    pub event_code: [c_char; 4],
    /// The station that sent this copy.
    pub sender: [c_char; 16],
    /// Whether it must be shown as a test.
    pub is_test: bool,
    /// How many of `locations` are used.
    pub location_count: u8,
    /// Each `PSSCCC` as a number.
    pub locations: [u32; 64],
    /// When it was released, or `AW_NO_TIME`.
    pub issued: i64,
    /// When it ends, or `AW_NO_TIME`.
    pub expires: i64,
}

impl aw_same_header {
    fn new(header: &Header<'_>, now: Timestamp) -> Self {
        let (locations, location_count) = numbers(header.locations());
        Self {
            size: size_of::<Self>() as u32,
            originator: c_text(header.originator().as_str()),
            event_code: c_text(header.event().as_str()),
            sender: c_text(header.sender()),
            is_test: header.is_test(),
            location_count,
            locations,
            issued: milliseconds(header.issued(now)),
            expires: milliseconds(header.expires(now)),
        }
    }
}

/// What an `aw_same_receiver` lets through.
#[repr(C)]
pub struct aw_same_settings {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Whether to present tests.
    pub shows_tests: Flag,
    /// How many of `locations` are used; with 0, every place.
    pub location_count: u8,
    /// Each `PSSCCC` as a number.
    pub locations: [u32; 31],
}

/// What an `aw_same_receiver` is to do.
#[repr(C)]
pub struct aw_same_event {
    /// Its size, as the library has it.
    pub size: u32,
    /// Present, withdraw, suppress, or the end of a message.
    pub kind: aw_event_kind,
    /// Why it is withdrawn or suppressed.
    pub reason: aw_reason,
    /// The same for every relayed copy of one alert; 0 at the end of a message.
    pub id: u64,
    /// When the receiver withdraws it, or `AW_NO_TIME`. It is there even if the header has no times.
    pub until: i64,
    /// The header; NULL at the end of a message.
    pub header: *const aw_same_header,
}

/// Takes an event, which lasts for the call. It must not call into the receiver, or unwind.
pub type aw_same_event_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, event: *const aw_same_event)>;

/// Finds and reads the header in a line. `now` gives its year.
///
/// # Safety
/// It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_header_parse(
    data: *const u8,
    len: usize,
    now: i64,
    out: *mut aw_same_header,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            Out::new(out, "out")?
                .write(aw_same_header::new(&Header::parse(bytes(data, len)?)?, time(now)?));
            Ok(())
        })
    }
}

/// Lays out a receiver that presents alerts for every place, and no tests.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_receiver_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_same_receiver>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || place(memory, len, out, |_| aw_same_receiver(Receiver::new()))) }
}

/// Sets what is presented from now on.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_receiver_configure(
    receiver: Option<&mut aw_same_receiver>,
    settings: *const aw_same_settings,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, given) =
                (&mut required(receiver, "receiver")?.0, read(settings, "settings")?);
            set_locations(&given.locations, given.location_count, |it| receiver.set_locations(it))?;
            receiver.set_presents_tests(given.shows_tests.is_set());
            Ok(())
        })
    }
}

/// Takes in an `AW_FORMAT_SAME` line or an `AW_FORMAT_SAME_BURST`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_receiver_push(
    receiver: Option<&mut aw_same_receiver>,
    format: u32,
    data: *const u8,
    len: usize,
    now: i64,
    on_event: aw_same_event_fn,
    context: *mut c_void,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, unit, now) =
                (&mut required(receiver, "receiver")?.0, bytes(data, len)?, time(now)?);
            let tell = teller(on_event, context, now)?;
            match aw_format::new(format)? {
                aw_format::AW_FORMAT_SAME => receiver.receive_line(unit, now, tell)?,
                aw_format::AW_FORMAT_SAME_BURST => receiver.receive_burst(unit, now, tell),
                _ => return Err(aw_format::UNSUITED),
            }
            Ok(())
        })
    }
}

/// Withdraws what has run out of time. Call it at each deadline.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_receiver_advance(
    receiver: Option<&mut aw_same_receiver>,
    now: i64,
    on_event: aw_same_event_fn,
    context: *mut c_void,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, now) = (required(receiver, "receiver")?, time(now)?);
            receiver.0.advance(now, teller(on_event, context, now)?);
            Ok(())
        })
    }
}

/// Sets `out` to when to call `aw_same_receiver_advance`, or to `AW_NO_TIME`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_receiver_next_deadline(
    receiver: Option<&aw_same_receiver>,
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

unsafe fn teller(
    on_event: aw_same_event_fn,
    context: *mut c_void,
    now: Timestamp,
) -> Result<impl FnMut(Event<'_>), Fault> {
    let on_event = required(on_event, "on_event")?;
    Ok(move |event: Event<'_>| {
        let none = aw_reason::AW_REASON_NONE;
        let (kind, reason, header, until) = match event {
            Event::Present(alert) => {
                (AW_EVENT_PRESENT, none, Some(alert.header()), Some(alert.expires()))
            }
            Event::Suppress(header, reason) => {
                (AW_EVENT_SUPPRESS, reason.into(), Some(header), None)
            }
            Event::Withdraw(alert, reason) => {
                (AW_EVENT_WITHDRAW, reason.into(), Some(alert.header()), Some(alert.expires()))
            }
            Event::EndOfMessage => (AW_EVENT_END_OF_MESSAGE, none, None, None),
            _ => return,
        };
        let fields = header.map(|header| aw_same_header::new(&header, now));
        let event = aw_same_event {
            size: size_of::<aw_same_event>() as u32,
            kind,
            reason,
            id: header.map_or(0, |header| header.fingerprint().get()),
            until: milliseconds(until),
            header: fields.as_ref().map_or(core::ptr::null(), core::ptr::from_ref),
        };
        unsafe { on_event(context, &event) }
    })
}
