//! Every use of a caller's pointer. Each function here trusts that one which is not null is as
//! the header describes it.

use core::ffi::c_void;
use core::ptr::{self, NonNull};

use alertwire_base::Timestamp;

use crate::status::{Fault, aw_error, aw_status};

pub(crate) type Outcome<T = ()> = Result<T, Fault>;

/// Runs the body of a call, stops a panic, and reports a failure.
pub(crate) unsafe fn call(error: *mut aw_error, body: impl FnOnce() -> Outcome) -> aw_status {
    #[cfg(target_os = "none")]
    let outcome = body();
    #[cfg(not(target_os = "none"))]
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(body))
        .unwrap_or(Err(Fault::Plain(aw_status::AW_PANIC, "")));
    outcome.map_or_else(|fault| unsafe { report(error, &fault) }, |()| aw_status::AW_OK)
}

#[inline(never)]
unsafe fn report(error: *mut aw_error, fault: &Fault) -> aw_status {
    let detail = fault.detail();
    let status = detail.status;
    if let Ok(out) = unsafe { Out::new(error, "error") } {
        out.write(detail);
    }
    status
}

pub(crate) fn required<T>(argument: Option<T>, name: &'static str) -> Outcome<T> {
    argument.ok_or(Fault::Plain(aw_status::AW_NULL_ARGUMENT, name))
}

pub(crate) unsafe fn bytes<'a>(data: *const u8, len: usize) -> Outcome<&'a [u8]> {
    match len {
        0 => Ok(&[]),
        _ if len > isize::MAX as usize => Err(Fault::bad_argument("len")),
        _ => Ok(unsafe {
            core::slice::from_raw_parts(
                required(NonNull::new(data.cast_mut()), "data")?.as_ptr(),
                len,
            )
        }),
    }
}

/// A C string that may be absent.
pub(crate) unsafe fn text<'a>(
    text: *const core::ffi::c_char,
    name: &'static str,
) -> Outcome<Option<&'a str>> {
    let text = (!text.is_null()).then(|| unsafe { core::ffi::CStr::from_ptr(text) }.to_str());
    text.transpose().map_err(|_| Fault::bad_argument(name))
}

pub(crate) fn time(milliseconds: i64) -> Outcome<Timestamp> {
    let is_in_range =
        (Timestamp::MIN.as_millisecond()..=Timestamp::MAX.as_millisecond()).contains(&milliseconds);
    is_in_range
        .then(|| Timestamp::from_millisecond(milliseconds).ok())
        .flatten()
        .ok_or(Fault::bad_argument("now"))
}

/// Rounded up, so that a caller who comes back at a deadline is not early.
pub(crate) fn milliseconds(time: Option<Timestamp>) -> i64 {
    time.map_or(i64::MIN, |time| {
        time.as_millisecond() + i64::from(time.subsec_nanosecond() % 1_000_000 > 0)
    })
}

const SIZE_LEN: usize = size_of::<u32>();

/// A struct that starts with its size, which may be that of an earlier or a later release.
pub(crate) struct Out<T> {
    start: NonNull<T>,
    len: usize,
}

impl<T> Out<T> {
    pub(crate) unsafe fn new(pointer: *mut T, name: &'static str) -> Outcome<Self> {
        let start = required(NonNull::new(pointer), name)?;
        match unsafe { start.cast::<u32>().read() } as usize {
            ..=SIZE_LEN => Err(Fault::bad_argument(name)),
            len => Ok(Self { start, len: len.min(size_of::<T>()) }),
        }
    }

    /// Writes the fields that both sides know, and leaves the size.
    pub(crate) fn write(self, value: T) {
        // SAFETY: both have at least `len` bytes.
        unsafe {
            ptr::copy_nonoverlapping(
                (&raw const value).cast::<u8>().add(SIZE_LEN),
                self.start.cast::<u8>().as_ptr().add(SIZE_LEN),
                self.len - SIZE_LEN,
            )
        }
    }
}

/// Reads such a struct, in which zero is the default of every field.
pub(crate) unsafe fn read<T>(pointer: *const T, name: &'static str) -> Outcome<T> {
    let Out { start, len } = unsafe { Out::new(pointer.cast_mut(), name) }?;
    let mut value = core::mem::MaybeUninit::<T>::zeroed();
    unsafe {
        ptr::copy_nonoverlapping(start.cast::<u8>().as_ptr(), value.as_mut_ptr().cast(), len);
        Ok(value.assume_init())
    }
}

/// Lays a state out in the caller's memory. `make` is given the memory that is left over.
/// It is inlined so that a large state is built where it belongs, and not on the stack first.
#[inline(always)]
pub(crate) unsafe fn place<T>(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut T>,
    make: impl FnOnce(&'static mut [u8]) -> T,
) -> Outcome {
    let (start, out) =
        (required(NonNull::new(memory), "memory")?.cast::<u8>(), required(out, "out")?);
    let padding = start.align_offset(align_of::<T>());
    let spare = len
        .checked_sub(padding + size_of::<T>())
        .ok_or(Fault::Plain(aw_status::AW_BUFFER_TOO_SMALL, "memory"))?;
    unsafe {
        let state = start.add(padding).cast::<T>();
        let rest = state.add(1).cast::<u8>();
        rest.write_bytes(0, spare);
        state.write(make(core::slice::from_raw_parts_mut(rest.as_ptr(), spare)));
        *out = state.as_ptr();
    }
    Ok(())
}

/// Whether `len` bytes hold a `T` at any alignment.
pub(crate) const fn holds<T>(len: usize) -> bool {
    size_of::<T>() + align_of::<T>() <= len
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(unsafe { call(ptr::null_mut(), || panic!("a fault")) }, aw_status::AW_PANIC);
    }
}
