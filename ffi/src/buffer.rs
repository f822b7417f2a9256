use core::ffi::c_char;
use core::fmt::{self, Display, Write};

use crate::boundary::{Outcome, required};
use crate::status::{Fault, aw_status};

/// Bytes that belong to someone else: the function that gives them says whose they are.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct aw_bytes {
    /// The first byte, or NULL if there is none.
    pub data: *const u8,
    /// How many there are.
    pub len: usize,
}

impl From<&[u8]> for aw_bytes {
    fn from(bytes: &[u8]) -> Self {
        let data = if bytes.is_empty() { core::ptr::null() } else { bytes.as_ptr() };
        Self { data, len: bytes.len() }
    }
}

/// Your memory, for an output. With NULL and 0 it only asks for the size.
#[repr(C)]
pub struct aw_buffer {
    /// The memory.
    pub data: *mut u8,
    /// Its size.
    pub capacity: usize,
    /// The length of what was written, without the NUL that ends a text.
    pub len: usize,
    /// The capacity that the output takes. It is set whether or not that was there, and is 0 if unknown.
    pub needed: usize,
}

impl aw_buffer {
    /// Fails unless it has room for `needed` bytes.
    pub(crate) fn require(&mut self, needed: usize) -> Outcome {
        required((self.capacity == 0 || !self.data.is_null()).then_some(()), "buffer")?;
        self.needed = needed;
        (needed <= self.capacity)
            .then_some(())
            .ok_or(Fault::Plain(aw_status::AW_BUFFER_TOO_SMALL, "buffer"))
    }

    /// That much of the memory.
    pub(crate) unsafe fn room(&mut self, needed: usize) -> Outcome<&mut [u8]> {
        self.require(needed)?;
        Ok(unsafe { self.zeroed(needed) })
    }

    /// The caller need not have initialised the memory.
    unsafe fn zeroed(&mut self, len: usize) -> &mut [u8] {
        if len == 0 {
            return &mut [];
        }
        unsafe {
            self.data.write_bytes(0, len);
            core::slice::from_raw_parts_mut(self.data, len)
        }
    }

    /// All of the memory, for an output whose size is not known beforehand.
    pub(crate) unsafe fn all_room(&mut self) -> Outcome<&mut [u8]> {
        self.require(0)?;
        Ok(unsafe { self.zeroed(self.capacity) })
    }

    pub(crate) unsafe fn put(&mut self, bytes: &[u8]) -> Outcome {
        unsafe { self.room(bytes.len()) }?.copy_from_slice(bytes);
        self.len = bytes.len();
        Ok(())
    }

    pub(crate) unsafe fn put_text(&mut self, text: impl Display) -> Outcome {
        let len = Sink::fill(&mut [], &text);
        self.len = Sink::fill(unsafe { self.room(len + 1) }?, &text);
        Ok(())
    }
}

/// Counts on past the end of its memory.
struct Sink<'a> {
    out: &'a mut [u8],
    len: usize,
}

impl Sink<'_> {
    fn fill(out: &mut [u8], text: &dyn Display) -> usize {
        let mut sink = Sink { out, len: 0 };
        let _ = write!(sink, "{text}");
        sink.len
    }
}

impl Write for Sink<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if let Some(slot) = self.out.get_mut(self.len) {
                // A NUL would hide the rest of the warning from C.
                *slot = if byte == 0 { b' ' } else { byte };
            }
            self.len += 1;
        }
        Ok(())
    }
}

/// As much of `text` as fits before a NUL, in whole characters.
pub(crate) fn c_text<const N: usize>(text: &str) -> [c_char; N] {
    let (mut out, len) = ([0; N], (0..N).rfind(|&len| text.is_char_boundary(len)).unwrap_or(0));
    for (slot, byte) in out.iter_mut().zip(text.bytes().take(len)) {
        *slot = if byte == 0 { b' ' } else { byte } as c_char;
    }
    out
}

/// Like [`c_text`], for a text that has yet to be written. It needs no heap.
#[cfg(not(target_os = "none"))]
pub(crate) fn c_text_of<const N: usize>(text: &dyn Display) -> [c_char; N] {
    let mut bytes = [0; N];
    let len = Sink::fill(&mut bytes, text).min(N);
    c_text(bytes[..len].utf8_chunks().next().map_or("", |chunk| chunk.valid()))
}
