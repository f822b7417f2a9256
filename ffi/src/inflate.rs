//! The state that decompression needs.

use core::ffi::c_void;

use alertwire_base::deflate::Inflater;

use crate::boundary::{call, holds, place};
use crate::{aw_error, aw_status};

/// Memory that is enough for an `aw_inflater`.
pub const AW_INFLATER_SIZE: usize = 13312;
const _: () = assert!(holds::<aw_inflater>(AW_INFLATER_SIZE));

/// Working memory for decompression. It carries nothing from one call to the next.
pub struct aw_inflater(pub(crate) Inflater);

/// Lays out an inflater.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_inflater_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_inflater>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || place(memory, len, out, |_| aw_inflater(Inflater::new()))) }
}
