//! Every use of a caller's pointer. Each function here trusts that one which is not null is as
//! the header describes it.

use core::ffi::c_void;
use core::ptr::NonNull;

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
    let status = fault.status();
    if status != aw_status::AW_NONE
        && let Ok(out) = unsafe { Out::new(error, "error") }
    {
        out.write(fault.detail());
    }
    status
}

/// A `bool` in a struct that C fills in, where it may have been read from flash as any byte.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Flag(u8);

impl Flag {
    pub(crate) const fn is_set(self) -> bool {
        self.0 != 0
    }
}

impl From<bool> for Flag {
    fn from(is_set: bool) -> Self {
        Self(is_set.into())
    }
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

/// A struct that starts with its size, which may be that of a later release. None has grown yet.
/// One that does must go on accepting the size that it had before, and must first fill its tail
/// padding with reserved bytes, so that the two sizes differ.
pub(crate) struct Out<T> {
    start: NonNull<T>,
    len: usize,
}

impl<T> Out<T> {
    pub(crate) unsafe fn new(pointer: *mut T, name: &'static str) -> Outcome<Self> {
        let start = required(NonNull::new(pointer), name)?;
        let len = unsafe { start.cast::<u32>().read() } as usize;
        (len >= size_of::<T>()).then_some(Self { start, len }).ok_or(Fault::bad_argument(name))
    }

    /// Writes the fields that this release knows, and leaves the size.
    pub(crate) fn write(self, value: T) {
        // SAFETY: `new` saw that there is room.
        unsafe {
            self.start.write(value);
            self.start.cast::<u32>().write(self.len as u32);
        }
    }
}

/// Reads such a struct. A later release's setting is refused, not ignored, unless it is zero.
pub(crate) unsafe fn read<T>(pointer: *const T, name: &'static str) -> Outcome<T> {
    let Out { start, len } = unsafe { Out::new(pointer.cast_mut(), name) }?;
    let later = unsafe { bytes(start.add(1).cast().as_ptr(), len - size_of::<T>()) }?;
    later
        .iter()
        .all(|&byte| byte == 0)
        .then(|| unsafe { start.read() })
        .ok_or(Fault::bad_argument(name))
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
        assert_eq!(
            unsafe { call(core::ptr::null_mut(), || panic!("a fault")) },
            aw_status::AW_PANIC
        );
    }
}
