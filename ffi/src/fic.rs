//! The Mobile DTV wake-up.

use core::ffi::c_void;

use alertwire_fic::{Action, Monitor, WakeUp};

use crate::boundary::{Out, bytes, call, holds, place, read, required};
use crate::status::NONE;
use crate::{Flag, aw_error, aw_status};

/// Memory that is enough for an `aw_fic_monitor`.
pub const AW_FIC_MONITOR_SIZE: usize = 1536;
const _: () = assert!(holds::<aw_fic_monitor>(AW_FIC_MONITOR_SIZE));

/// Watches the FIC in standby. Only a whole, sound chunk wakes it.
pub struct aw_fic_monitor(Monitor);

/// What a receiver in standby is to do. With neither flag set, it sleeps until its next look.
#[repr(C)]
pub struct aw_fic_action {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Go on receiving segments.
    pub gather: bool,
    /// Wake up. The rest name the call.
    pub wake_up: bool,
    /// The broadcast that calls.
    pub transport_stream_id: u16,
    /// Whether the call has a version.
    pub has_version: bool,
    /// The version.
    pub version: u8,
}

/// A call to wake up that the user has dismissed.
#[repr(C)]
pub struct aw_fic_call {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// The broadcast that called.
    pub transport_stream_id: u16,
    /// Whether the call has a version.
    pub has_version: Flag,
    /// The version.
    pub version: u8,
}

impl From<Action> for aw_fic_action {
    fn from(action: Action) -> Self {
        let call = if let Action::Wake(call) = action { Some(call) } else { None };
        let version = call.and_then(|call| call.version);
        Self {
            size: 0,
            gather: action == Action::Gather,
            wake_up: call.is_some(),
            transport_stream_id: call.map_or(0, |call| call.transport_stream_id),
            has_version: version.is_some(),
            version: version.unwrap_or(0),
        }
    }
}

/// Lays out a monitor.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_fic_monitor_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_fic_monitor>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || place(memory, len, out, |_| aw_fic_monitor(Monitor::new()))) }
}

/// Takes in `fic_version` from the demodulator. Call it at least every 30 seconds.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_fic_monitor_version(
    monitor: Option<&mut aw_fic_monitor>,
    fic_version: u8,
    out: *mut aw_fic_action,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            Out::new(out, "out")?
                .write(required(monitor, "monitor")?.0.fic_version(fic_version).into());
            Ok(())
        })
    }
}

/// Takes in one segment of 37 bytes. A damaged one is passed over. Each call to wake is given once.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_fic_monitor_push(
    monitor: Option<&mut aw_fic_monitor>,
    data: *const u8,
    len: usize,
    out: *mut aw_fic_action,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            Out::new(out, "out")?
                .write(required(monitor, "monitor")?.0.push(bytes(data, len)?).into());
            Ok(())
        })
    }
}

/// Records that the user has dismissed the present call, so that it does not wake the receiver again.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_fic_monitor_dismiss(
    monitor: Option<&mut aw_fic_monitor>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || required(monitor, "monitor").map(|monitor| monitor.0.dismiss())) }
}

/// Gives the dismissed call, to keep across a reboot; `AW_NONE` if there is none. Ask after each
/// dismissal and each `aw_fic_monitor_push`: once the station has moved on, the call is forgotten,
/// and a copy that you still keep could hide a new one.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_fic_monitor_dismissed(
    monitor: Option<&aw_fic_monitor>,
    out: *mut aw_fic_call,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (monitor, out) = (required(monitor, "monitor")?, Out::new(out, "out")?);
            let WakeUp { transport_stream_id, version, .. } = monitor.0.dismissed().ok_or(NONE)?;
            let (has_version, version) = (version.is_some().into(), version.unwrap_or(0));
            out.write(aw_fic_call { size: 0, transport_stream_id, has_version, version });
            Ok(())
        })
    }
}

/// Restores what `aw_fic_monitor_dismissed` gave.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_fic_monitor_set_dismissed(
    monitor: Option<&mut aw_fic_monitor>,
    dismissed: *const aw_fic_call,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (monitor, kept) = (required(monitor, "monitor")?, read(dismissed, "dismissed")?);
            let version = kept.has_version.is_set().then_some(kept.version);
            monitor.0.set_dismissed(Some(WakeUp::new(kept.transport_stream_id, version)));
            Ok(())
        })
    }
}

/// Starts over after a gap or a change of channel. A dismissed version is kept.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_fic_monitor_new_signal(
    monitor: Option<&mut aw_fic_monitor>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || required(monitor, "monitor").map(|monitor| monitor.0.new_signal())) }
}
