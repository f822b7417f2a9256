//! Cable alert sections from a transport stream.

use core::ffi::c_void;

use alertwire_scte18::Band;
use alertwire_scte18::ts::{Packet, Reassembler};

use crate::boundary::{bytes, call, holds, place, required};
use crate::status::{Fault, NONE};
use crate::{aw_bytes, aw_error, aw_status};

/// The length of a transport packet.
pub const AW_TS_PACKET_LEN: usize = 188;
/// The PID of alerts in band.
pub const AW_SCTE18_PID: u16 = 0x1FFB;
/// The PID of alerts out of band.
pub const AW_SCTE18_OUT_OF_BAND_PID: u16 = 0x1FFC;
/// Memory that is enough for an `aw_scte18_reassembler`.
pub const AW_SCTE18_REASSEMBLER_SIZE: usize = 4608;
const _: () = assert!(
    holds::<aw_scte18_reassembler>(AW_SCTE18_REASSEMBLER_SIZE)
        && AW_TS_PACKET_LEN == Packet::LEN
        && AW_SCTE18_PID == Band::InBand.pid()
        && AW_SCTE18_OUT_OF_BAND_PID == Band::OutOfBand.pid()
);

/// Joins the transport packets of one PID into alert sections. Those of other tables are passed over.
pub struct aw_scte18_reassembler(Reassembler);

/// Sets up a reassembler for one PID, in `AW_SCTE18_REASSEMBLER_SIZE` bytes. Set it up again on each
/// change of channel.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_reassembler_init(
    memory: *mut c_void,
    len: usize,
    pid: u16,
    out: Option<&mut *mut aw_scte18_reassembler>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || match pid {
            0..=0x1FFF => place(memory, len, out, |_| aw_scte18_reassembler(Reassembler::new(pid))),
            _ => Err(Fault::bad_argument("pid")),
        })
    }
}

/// Takes the packet that `data` starts with, of any PID. After each, call `aw_scte18_reassembler_next`
/// until it gives `AW_NONE`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_reassembler_push(
    reassembler: Option<&mut aw_scte18_reassembler>,
    data: *const u8,
    len: usize,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(reassembler, "reassembler")?.0.push(&Packet::parse(bytes(data, len)?)?);
            Ok(())
        })
    }
}

/// Gives the next section that the last packet ended, or `AW_MALFORMED` for one that it cut off.
/// The section's CRC has yet to be checked.
///
/// # Safety
/// `*out` points into the reassembler, and lasts until the next call on it. One thread at a time for
/// each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_scte18_reassembler_next(
    reassembler: Option<&mut aw_scte18_reassembler>,
    out: *mut aw_bytes,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (reassembler, out) = (
                required(reassembler, "reassembler")?,
                required(core::ptr::NonNull::new(out), "out")?,
            );
            out.write(reassembler.0.next_section().ok_or(NONE)??.into());
            Ok(())
        })
    }
}
