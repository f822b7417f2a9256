//! The transmitter for every carrier.

mod order;
mod settings;

use std::sync::Arc;

use alertwire::Finding;
use alertwire::transmitter::{Broadcast, Event, Refusal, Transmitter};
use serde_json::json;

pub use self::order::{aw_order, aw_order_kind};
pub use self::settings::aw_transmitter_settings;
use crate::boundary::{Out, Outcome, bytes, call, milliseconds, read, required, time};
use crate::status::{Fault, NONE};
use crate::{aw_buffer, aw_error, aw_status};

/// Follows CAP alerts, and says what to put on the air and what to take off.
pub struct aw_transmitter {
    inner: Transmitter,
    /// The broadcast of the last order.
    current: Option<Arc<Broadcast>>,
    /// The alert that the last order concerns.
    alert: Option<String>,
    findings: Vec<Finding>,
}

/// Makes a transmitter with nothing on the air.
///
/// # Safety
/// `*out` is yours to free. It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_new(
    settings: *const aw_transmitter_settings,
    out: Option<&mut *mut aw_transmitter>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (settings, out) =
                (read(settings, "settings")?.to_settings()?, required(out, "out")?);
            *out = aw_transmitter::boxed(Transmitter::new(settings));
            Ok(())
        })
    }
}

/// Makes the transmitter that `aw_transmitter_save` saved, in this release or an earlier one. Poll
/// it, and then send what `aw_transmitter_on_air` gives, if your equipment has restarted too.
///
/// # Safety
/// `*out` is yours to free. It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_restore(
    data: *const u8,
    len: usize,
    settings: *const aw_transmitter_settings,
    out: Option<&mut *mut aw_transmitter>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (settings, out) =
                (read(settings, "settings")?.to_settings()?, required(out, "out")?);
            *out = aw_transmitter::boxed(Transmitter::restore(bytes(data, len)?, settings)?);
            Ok(())
        })
    }
}

/// Frees a transmitter. NULL is allowed.
///
/// # Safety
/// It must not be in use, or be used again. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_free(transmitter: *mut aw_transmitter) {
    if !transmitter.is_null() {
        drop(unsafe { Box::from_raw(transmitter) });
    }
}

/// Gives everything that a restart must not lose, except the settings. Save after each push, and
/// after each order to start or stop.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_save(
    transmitter: Option<&aw_transmitter>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(out, "out")?.put(&required(transmitter, "transmitter")?.inner.save()?)
        })
    }
}

/// Takes in one CAP alert. `AW_REFUSED` has a stable code such as `transmit.expired` in
/// `error->field`, and leaves the other alerts on the air. Poll whatever the status.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_push(
    transmitter: Option<&mut aw_transmitter>,
    data: *const u8,
    len: usize,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let transmitter = required(transmitter, "transmitter")?;
            let outcome = transmitter.inner.feed(bytes(data, len)?, time(now)?);
            transmitter.findings =
                outcome.clone().unwrap_or_else(|refusal| vec![refusal.to_finding()]);
            Ok(outcome.map(drop)?)
        })
    }
}

/// Says that the alerts pushed from now until `aw_transmitter_end_feed` are all that their feed has.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_start_feed(
    transmitter: Option<&mut aw_transmitter>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(transmitter, "transmitter")?.inner.start_feed();
            Ok(())
        })
    }
}

/// Ends the alerts that the feed no longer lists. If one of its alerts could not be read, none ends.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_end_feed(
    transmitter: Option<&mut aw_transmitter>,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(transmitter, "transmitter")?.inner.end_feed(time(now)?);
            Ok(())
        })
    }
}

/// Gives the next order. Call it until it gives `AW_NONE`: after each push, and at each deadline.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_poll(
    transmitter: Option<&mut aw_transmitter>,
    now: i64,
    out: *mut aw_order,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (transmitter, now, out) =
                (required(transmitter, "transmitter")?, time(now)?, Out::new(out, "out")?);
            loop {
                let event = transmitter.inner.poll(now).ok_or(NONE)?;
                if let Some(order) = aw_order::new(&event, transmitter.inner.settings()) {
                    transmitter.keep(event);
                    out.write(order);
                    return Ok(());
                }
            }
        })
    }
}

/// Gives what is on the air as an `AW_ORDER_START`, counting from 0; `AW_NONE` past the last.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_on_air(
    transmitter: Option<&mut aw_transmitter>,
    index: usize,
    out: *mut aw_order,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (transmitter, out) = (required(transmitter, "transmitter")?, Out::new(out, "out")?);
            let broadcast = transmitter.inner.on_air().nth(index).ok_or(NONE)?.clone();
            out.write(aw_order::start(&broadcast, transmitter.inner.settings()).ok_or(NONE)?);
            transmitter.keep_broadcast(broadcast);
            Ok(())
        })
    }
}

/// Sets `out` to when to poll next if nothing is pushed, or to `AW_NO_TIME`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_next_deadline(
    transmitter: Option<&aw_transmitter>,
    out: Option<&mut i64>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            *required(out, "out")? =
                milliseconds(required(transmitter, "transmitter")?.inner.next_deadline());
            Ok(())
        })
    }
}

/// Gives a unit of the last order, counting from 0, and then its datagrams; `AW_NONE` past the last.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_unit(
    transmitter: Option<&aw_transmitter>,
    index: usize,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let Broadcast { units, datagrams, .. } =
                required(transmitter, "transmitter")?.current()?;
            required(out, "out")?.put(units.iter().chain(datagrams).nth(index).ok_or(NONE)?)
        })
    }
}

/// Gives what goes with the last order, as a JSON object: `alert`, the identifier;
/// `area_codes`, by which to choose cells; and `text`, to show and speak on EAS.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_describe(
    transmitter: Option<&aw_transmitter>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let aw_transmitter { alert, current, .. } = required(transmitter, "transmitter")?;
            let area_codes = current.as_ref().map(|it| &it.area_codes);
            let text = current.as_ref().map(|it| &it.text);
            required(out, "out")?
                .put_text(json!({"alert": alert, "area_codes": area_codes, "text": text}))
        })
    }
}

/// Gives the findings of the last push, `AW_ORDER_NOTE` or `AW_ORDER_REFUSE`, as a JSON array.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_transmitter_findings(
    transmitter: Option<&aw_transmitter>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(out, "out")?.put_text(json!(required(transmitter, "transmitter")?.findings))
        })
    }
}

impl aw_transmitter {
    fn boxed(inner: Transmitter) -> *mut Self {
        Box::into_raw(Box::new(Self { inner, current: None, alert: None, findings: Vec::new() }))
    }

    fn current(&self) -> Outcome<&Broadcast> {
        self.current.as_deref().ok_or(NONE)
    }

    /// Holds what the caller may ask for next.
    fn keep(&mut self, event: Event) {
        (self.current, self.alert) = (None, None);
        match event {
            Event::Start { broadcast, .. }
            | Event::Repeat { broadcast, .. }
            | Event::Stop { broadcast, .. } => self.keep_broadcast(broadcast),
            Event::Note { alert, finding, .. } => {
                (self.alert, self.findings) = (alert, vec![finding])
            }
            Event::Refuse { alert, refusal, .. } => {
                (self.alert, self.findings) = (alert, vec![refusal.to_finding()])
            }
            _ => {}
        }
    }

    fn keep_broadcast(&mut self, broadcast: Arc<Broadcast>) {
        (self.alert, self.current) = (broadcast.alert.clone(), Some(broadcast));
    }
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Self {
        let is_unreadable = refusal.code() == Refusal::UNREADABLE;
        let status = if is_unreadable { aw_status::AW_MALFORMED } else { aw_status::AW_REFUSED };
        Self::Text(status, Box::new(refusal.code().into()), refusal.to_string())
    }
}
