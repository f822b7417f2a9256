//! ATSC 3.0 signalling datagrams, and the wake-up field.

use core::ffi::c_void;

use alertwire_aeat::lls::Datagram;
use alertwire_aeat::wake_up::{Action, Field, Monitor};

use crate::boundary::{Out, bytes, call, holds, place, required};
use crate::status::{Fault, NONE};
use crate::{aw_bytes, aw_error, aw_status};

/// Memory that is enough for an `aw_wake_up_monitor`.
pub const AW_WAKE_UP_MONITOR_SIZE: usize = 16;
const _: () = assert!(holds::<aw_wake_up_monitor>(AW_WAKE_UP_MONITOR_SIZE));

/// One table of a datagram.
#[repr(C)]
pub struct aw_lls_table {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// 4 for the AEAT, and 5 for the on-screen notification.
    pub table_id: u8,
    /// Which provider sends it.
    pub group_id: u8,
    /// It changes when the table does.
    pub version: u8,
    /// The table, for `aw_lls_table_inflate`.
    pub body: aw_bytes,
    /// What the signature is over; empty unless the datagram is signed and sound.
    pub signed_range: aw_bytes,
    /// Detached CMS. It has NOT been verified.
    pub unverified_signature: aw_bytes,
}

/// Watches the bootstrap's wake-up field in standby.
pub struct aw_wake_up_monitor(Monitor);

/// Reads a datagram's table, counting from 0; `AW_NONE` past the last. After any other failure,
/// go on to the next table.
///
/// # Safety
/// What it gives points into `data`, and lasts as long as that does. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_lls_datagram_table(
    data: *const u8,
    len: usize,
    index: usize,
    out: *mut aw_lls_table,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let out = Out::new(out, "out")?;
            let datagram = Datagram::parse(bytes(data, len)?)
                .map_err(|error| if index == 0 { error.into() } else { NONE })?;
            let table = datagram.tables().nth(index).ok_or(NONE)?.map_err(|error| error.cause)?;
            let (signed, cms) = datagram
                .signature()
                .ok()
                .flatten()
                .map(|it| (it.signed, it.unverified_cms))
                .unwrap_or_default();
            out.write(aw_lls_table {
                size: 0,
                table_id: table.id.0,
                group_id: table.group_id,
                version: table.version,
                body: table.body.into(),
                signed_range: signed.into(),
                unverified_signature: cms.into(),
            });
            Ok(())
        })
    }
}

/// Gives the XML of a table's body as bytes, with no NUL after them, and
/// checks its CRC. The buffer's capacity is the cap on
/// inflating: past it the status is `AW_LIMIT`, and the size needed is not known.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[cfg(feature = "inflate")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_lls_table_inflate(
    inflater: Option<&mut crate::inflate::aw_inflater>,
    data: *const u8,
    len: usize,
    out: Option<&mut crate::aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            use alertwire_aeat::lls::{Table, TableId};
            let (inflater, out) = (required(inflater, "inflater")?, required(out, "out")?);
            let table =
                Table { id: TableId::AEAT, group_id: 0, version: 0, body: bytes(data, len)? };
            out.len =
                table.inflate(&mut inflater.0, out.all_room()?).map_err(|error| error.cause)?.len();
            out.needed = out.len;
            Ok(())
        })
    }
}

/// Lays out a monitor.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_wake_up_monitor_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_wake_up_monitor>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || place(memory, len, out, |_| aw_wake_up_monitor(Monitor::new()))) }
}

/// Takes in the field, `2 * ea_wake_up_2 + ea_wake_up_1`. `acquire` is set to whether to read the
/// signalling. Call it at least every two minutes.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_wake_up_monitor_push(
    monitor: Option<&mut aw_wake_up_monitor>,
    field: u8,
    acquire: Option<&mut bool>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (monitor, acquire) = (required(monitor, "monitor")?, required(acquire, "acquire")?);
            *acquire = monitor.0.push(Field::new(field).map_err(|_| Fault::bad_argument("field"))?)
                == Action::Acquire;
            Ok(())
        })
    }
}

/// Ignores the present value of the field until it changes.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_wake_up_monitor_dismiss(
    monitor: Option<&mut aw_wake_up_monitor>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || required(monitor, "monitor").map(|monitor| monitor.0.dismiss())) }
}
