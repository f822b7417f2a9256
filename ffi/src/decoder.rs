//! The decoder: from whatever holds alerts to messages, or to a receiver's units.

mod item;
mod message;

use core::ffi::{c_char, c_void};

use alertwire::decoder::{Decoder, Item, Settings};

pub use self::item::{aw_item, aw_item_kind};
pub use self::message::*;
use crate::boundary::{Outcome, bytes, call, read, required, text, time};
use crate::lists::language_tags;
use crate::status::Fault;
use crate::{Flag, aw_error, aw_status};

/// Reads raw units, hex, logs, captures, transport streams and feeds, in pieces of any size.
pub struct aw_decoder {
    inner: Decoder,
    languages: Vec<String>,
}

/// How a decoder reads, and what it gives. Zero gives each default.
#[repr(C)]
pub struct aw_decoder_settings {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Give each unit for `aw_receiver_push`, in place of messages.
    pub is_for_receiver: Flag,
    /// The format as the command names it, such as `"sib12"`, or NULL to detect it.
    pub format: *const c_char,
    /// The reader's language tags, best first, with commas between them, or NULL for every text.
    pub languages: *const c_char,
    /// The present time, which gives an EAS header its year; 0 if it is not known.
    pub now: i64,
}

/// Takes an item, which lasts for the call. It must not call into the decoder, or unwind.
pub type aw_item_fn = Option<unsafe extern "C" fn(context: *mut c_void, item: *const aw_item)>;

/// Makes a decoder. `settings` may be NULL.
///
/// # Safety
/// `*out` is yours to free. It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_decoder_new(
    settings: *const aw_decoder_settings,
    out: Option<&mut *mut aw_decoder>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (out, mut own, mut languages) =
                (required(out, "out")?, Settings::default(), Vec::new());
            if !settings.is_null() {
                let given = read(settings, "settings")?;
                let format = text(given.format, "format")?.map(str::parse).transpose();
                own.format = format.map_err(|_| Fault::bad_argument("format"))?;
                own.for_receiver = given.is_for_receiver.is_set();
                own.now = (given.now != 0 && given.now != i64::MIN)
                    .then(|| time(given.now))
                    .transpose()?;
                languages = language_tags(given.languages)?
                    .map(|tag| tag.map(String::from))
                    .collect::<Outcome<_>>()?;
            }
            *out = Box::into_raw(Box::new(aw_decoder {
                inner: Decoder::with_settings(own),
                languages,
            }));
            Ok(())
        })
    }
}

/// Frees a decoder. NULL is allowed.
///
/// # Safety
/// It must not be in use, or be used again. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_decoder_free(decoder: *mut aw_decoder) {
    if !decoder.is_null() {
        drop(unsafe { Box::from_raw(decoder) });
    }
}

/// Reads the next bytes of a file, and gives each item that they complete. What cannot be read is an
/// item too, and no failure of the call.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_decoder_push(
    decoder: Option<&mut aw_decoder>,
    data: *const u8,
    len: usize,
    on_item: aw_item_fn,
    context: *mut c_void,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let aw_decoder { inner, languages } = required(decoder, "decoder")?;
            inner.push(bytes(data, len)?, teller(on_item, context, languages)?);
            Ok(())
        })
    }
}

/// Ends one file of several. A message that lacks parts waits for the next, which may have them.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_decoder_end_file(
    decoder: Option<&mut aw_decoder>,
    on_item: aw_item_fn,
    context: *mut c_void,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let aw_decoder { inner, languages } = required(decoder, "decoder")?;
            inner.end_file(teller(on_item, context, languages)?);
            Ok(())
        })
    }
}

/// Ends the input, and gives what is still held. The decoder can then take another input.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_decoder_finish(
    decoder: Option<&mut aw_decoder>,
    on_item: aw_item_fn,
    context: *mut c_void,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let aw_decoder { inner, languages } = required(decoder, "decoder")?;
            inner.finish(teller(on_item, context, languages)?);
            Ok(())
        })
    }
}

/// Sets `out` to whether the input, up to `aw_decoder_finish`, was CAP that lists all of its alerts:
/// nothing was refused or damaged, and no feed only linked to them. Unless it was, do not call
/// `aw_receiver_end_feed`, since an alert that is missing may still be in force.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_decoder_is_whole_feed(
    decoder: Option<&aw_decoder>,
    out: Option<&mut bool>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            *required(out, "out")? = required(decoder, "decoder")?.inner.is_whole_feed();
            Ok(())
        })
    }
}

/// `on_item` must be safe to call with `context`.
unsafe fn teller(
    on_item: aw_item_fn,
    context: *mut c_void,
    languages: &[String],
) -> Outcome<impl FnMut(Item<'_>)> {
    let on_item = required(on_item, "on_item")?;
    // SAFETY: the item and all that it points to outlast the call.
    Ok(move |item: Item<'_>| {
        aw_item::lend(&item, languages, |item| unsafe { on_item(context, item) })
    })
}
