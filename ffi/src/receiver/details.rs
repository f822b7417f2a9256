//! What a warning has beyond its event.

use super::{aw_receiver, aw_warning_part};
use crate::boundary::{Out, call, milliseconds, required};
use crate::status::NONE;
use crate::{aw_buffer, aw_error, aw_status};

/// More about a warning.
#[repr(C)]
pub struct aw_warning_details {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// How many different texts apply to the user. Show them all.
    pub text_count: u32,
    /// When the event begins, or `AW_NO_TIME`.
    pub onset: i64,
    /// When the event ends, or `AW_NO_TIME`.
    pub event_end: i64,
    /// The Mobile DTV service that carries its files, or 0.
    pub nrt_service_id: u16,
    /// Whether it says that the danger is over.
    pub is_all_clear: bool,
}

/// Gives the details of a live warning, or of the last that an event presented.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_details(
    receiver: Option<&aw_receiver>,
    id: u64,
    out: *mut aw_warning_details,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, out) = (required(receiver, "receiver")?, Out::new(out, "out")?);
            let warning = receiver.warning(id)?;
            out.write(aw_warning_details {
                size: 0,
                text_count: warning.texts_for(receiver.languages()).count() as u32,
                onset: milliseconds(warning.onset),
                event_end: milliseconds(warning.event_end),
                nrt_service_id: warning.nrt_service_id.unwrap_or(0),
                is_all_clear: warning.is_all_clear,
            });
            Ok(())
        })
    }
}

/// Like `aw_receiver_text`, for one of the texts that apply, counting from 0, the gravest first;
/// `AW_NONE` past the last.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_nth_text(
    receiver: Option<&aw_receiver>,
    id: u64,
    index: usize,
    part: u32,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, out) = (required(receiver, "receiver")?, required(out, "out")?);
            let warning = receiver.warning(id)?;
            let text = warning.texts_for(receiver.languages()).nth(index).ok_or(NONE)?;
            out.put_text(aw_warning_part::of(part, warning, Some(text))?)
        })
    }
}
