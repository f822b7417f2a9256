//! The EAS header.

use core::ffi::{c_char, c_void};

use alertwire_same::{Event, Header, Location, Receiver, Timestamp, is_end_of_message};

use crate::aw_event_kind::*;
use crate::boundary::{Out, bytes, call, holds, milliseconds, place, read, required, time};
use crate::buffer::c_text;
use crate::status::Fault;
use crate::{aw_error, aw_event_kind, aw_format, aw_reason, aw_status};

/// Memory that is enough for an `aw_same_receiver`.
pub const AW_SAME_RECEIVER_SIZE: usize = 7168;
const _: () = assert!(holds::<aw_same_receiver>(AW_SAME_RECEIVER_SIZE));

/// Votes on bursts, and holds 8 alerts.
pub struct aw_same_receiver(Receiver<8>);

/// A header.
#[repr(C)]
pub struct aw_same_header {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Such as `WXR`.
    pub originator: [c_char; 4],
    /// Such as `TOR`.
    pub event: [c_char; 4],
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
        let mut locations = [0; _];
        let number = |it: Location| {
            u32::from(it.part()) * 100_000 + u32::from(it.state()) * 1000 + u32::from(it.county())
        };
        let count = locations
            .iter_mut()
            .zip(header.locations())
            .map(|(slot, it)| *slot = number(it))
            .count();
        Self {
            size: size_of::<Self>() as u32,
            originator: c_text(header.originator().as_str()),
            event: c_text(header.event().as_str()),
            sender: c_text(header.sender()),
            is_test: header.event().is_test(),
            location_count: count as u8,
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
    pub tests: bool,
    /// How many of `places` are used; with 0, every place.
    pub place_count: u8,
    /// Each `PSSCCC` as a number.
    pub places: [u32; 31],
}

/// Takes an event. `header` is NULL at the end of a message, and lasts for the call. It must not
/// call into the receiver, or unwind.
pub type aw_same_event_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        kind: aw_event_kind,
        reason: aw_reason,
        header: *const aw_same_header,
    ),
>;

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

/// Lays out a receiver.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_receiver_init(
    memory: *mut c_void,
    len: usize,
    settings: *const aw_same_settings,
    out: Option<&mut *mut aw_same_receiver>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (settings, mut places) = (read(settings, "settings")?, [Location::NATION; 31]);
            let places = places
                .get_mut(..settings.place_count.into())
                .ok_or(Fault::bad_argument("place_count"))?;
            for (slot, code) in places.iter_mut().zip(settings.places) {
                *slot = Location::new(
                    (code / 100_000).min(255) as u8,
                    (code / 1000 % 100) as u8,
                    (code % 1000) as u16,
                )
                .map_err(|_| Fault::bad_argument("places"))?;
            }
            let mut receiver = Receiver::new();
            receiver.set_places(places)?;
            receiver.set_presents_tests(settings.tests);
            place(memory, len, out, |_| aw_same_receiver(receiver))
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
            let mut tell = teller(on_event, context, now)?;
            match aw_format::new(format)? {
                aw_format::AW_FORMAT_SAME if is_end_of_message(unit) => tell(Event::EndOfMessage),
                aw_format::AW_FORMAT_SAME => receiver.receive(Header::parse(unit)?, now, tell),
                aw_format::AW_FORMAT_SAME_BURST => receiver.receive_burst(unit, now, tell),
                _ => return Err(aw_format::UNSUITED),
            }
            Ok(())
        })
    }
}

/// Withdraws the alerts whose time has passed. `next` is set to when to call again, or `AW_NO_TIME`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_same_receiver_poll(
    receiver: Option<&mut aw_same_receiver>,
    now: i64,
    on_event: aw_same_event_fn,
    context: *mut c_void,
    next: Option<&mut i64>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, next, now) =
                (&mut required(receiver, "receiver")?.0, required(next, "next")?, time(now)?);
            receiver.advance(now, teller(on_event, context, now)?);
            *next = milliseconds(receiver.next_deadline());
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
        let (kind, reason, header) = match event {
            Event::Present(alert) => {
                (AW_EVENT_PRESENT, aw_reason::AW_REASON_NONE, Some(alert.header()))
            }
            Event::Suppress(header, reason) => (AW_EVENT_SUPPRESS, reason.into(), Some(header)),
            Event::Withdraw(alert, reason) => {
                (AW_EVENT_WITHDRAW, reason.into(), Some(alert.header()))
            }
            Event::EndOfMessage => (AW_EVENT_END_OF_MESSAGE, aw_reason::AW_REASON_NONE, None),
            _ => return,
        };
        let header = header.map(|header| aw_same_header::new(&header, now));
        unsafe {
            on_event(
                context,
                kind,
                reason,
                header.as_ref().map_or(core::ptr::null(), core::ptr::from_ref),
            )
        }
    })
}
