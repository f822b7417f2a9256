use core::ffi::{CStr, c_char};

use alertwire_base::{Error, ErrorKind};

use crate::buffer::c_text;

/// The result of a call. The numbers are fixed, and more may be added.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum aw_status {
    /// Done.
    AW_OK = 0,
    /// There is no such item, or none yet. This is no failure, and leaves `error` alone.
    AW_NONE = 1,
    /// A pointer is NULL.
    AW_NULL_ARGUMENT = 2,
    /// An argument is out of range, or a struct's `size` is not set.
    AW_BAD_ARGUMENT = 3,
    /// A buffer, or the memory for a state, is too small.
    AW_BUFFER_TOO_SMALL = 4,
    /// The input is cut short.
    AW_TRUNCATED = 5,
    /// The input breaks its format.
    AW_MALFORMED = 6,
    /// The input goes past a limit.
    AW_LIMIT = 7,
    /// The alert is not for this carrier, or does not fit it.
    AW_REFUSED = 8,
    /// A saved state is damaged, or is none.
    AW_DAMAGED_STATE = 9,
    /// A later release saved this state.
    AW_NEWER_STATE = 10,
    /// A fault in the library. Do not use the object again, except to free it.
    AW_PANIC = 11,
}

/// In the order of their numbers.
const MESSAGES: [&CStr; 12] = [
    c"done",
    c"there is no such item",
    c"a pointer is null",
    c"an argument is out of range",
    c"a buffer is too small",
    c"the input is cut short",
    c"the input breaks its format",
    c"the input goes past a limit",
    c"the alert is not for this carrier",
    c"the saved state is damaged",
    c"a later release saved the state",
    c"a fault in the library",
];

/// A few words on a status. The text is static. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn aw_status_message(status: u32) -> *const c_char {
    MESSAGES.get(status as usize).unwrap_or(&c"an unknown status").as_ptr()
}

/// Why a call failed.
#[repr(C)]
pub struct aw_error {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// What the call returned.
    pub status: aw_status,
    /// The byte of the input, or `AW_NO_OFFSET`.
    pub offset: usize,
    /// The line in XML, from 1; otherwise 0.
    pub line: usize,
    /// The column, likewise.
    pub column: usize,
    /// The field as its standard names it, or the argument.
    pub field: [c_char; 64],
    /// What was wrong, for a person. With no operating system it is empty, which saves code.
    pub message: [c_char; 192],
}

/// A failure on its way to the caller.
pub(crate) enum Fault {
    Plain(aw_status, &'static str),
    Wire(Error),
    #[cfg(feature = "std")]
    Text(aw_status, Box<alertwire_base::Place>, String),
}

pub(crate) const NONE: Fault = Fault::Plain(aw_status::AW_NONE, "");

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Wire(error)
    }
}

#[cfg(feature = "std")]
impl From<alertwire::cap::Error> for Fault {
    fn from(error: alertwire::cap::Error) -> Self {
        let is_limit = error.kind() == alertwire::cap::ErrorKind::Limit;
        let status = if is_limit { aw_status::AW_LIMIT } else { aw_status::AW_MALFORMED };
        Self::Text(status, Box::new(error.place().clone()), error.text().into())
    }
}

impl Fault {
    pub(crate) const fn bad_argument(name: &'static str) -> Self {
        Self::Plain(aw_status::AW_BAD_ARGUMENT, name)
    }

    #[cfg(feature = "std")]
    pub(crate) fn described(status: aw_status, cause: impl ToString) -> Self {
        Self::Text(status, Box::new("".into()), cause.to_string())
    }

    pub(crate) const fn status(&self) -> aw_status {
        match self {
            Self::Plain(status, _) => *status,
            Self::Wire(error) => status_of(error.kind()),
            #[cfg(feature = "std")]
            Self::Text(status, ..) => *status,
        }
    }

    pub(crate) fn detail(&self) -> aw_error {
        let (field, offset) = match self {
            Self::Plain(_, field) => (*field, None),
            Self::Wire(error) => (error.field(), error.offset()),
            #[cfg(feature = "std")]
            Self::Text(_, place, _) => (place.path(), place.offset()),
        };
        let (status, offset) = (self.status(), offset.unwrap_or(usize::MAX));
        self.explained(aw_error {
            size: 0,
            status,
            offset,
            line: 0,
            column: 0,
            field: c_text(field),
            message: [0; _],
        })
    }

    #[cfg(target_os = "none")]
    fn explained(&self, detail: aw_error) -> aw_error {
        detail
    }

    #[cfg(not(target_os = "none"))]
    fn explained(&self, detail: aw_error) -> aw_error {
        match self {
            Self::Plain(status, _) => aw_error {
                message: c_text(MESSAGES[*status as usize].to_str().unwrap_or_default()),
                ..detail
            },
            Self::Wire(error) => {
                aw_error { message: crate::buffer::c_text_of(&error.kind()), ..detail }
            }
            #[cfg(feature = "std")]
            Self::Text(_, place, text) => {
                let (line, column) = place.line_column().unwrap_or_default();
                aw_error { line, column, message: c_text(text), ..detail }
            }
        }
    }
}

const fn status_of(kind: ErrorKind) -> aw_status {
    match kind {
        ErrorKind::Truncated { .. } => aw_status::AW_TRUNCATED,
        ErrorKind::BufferTooSmall { .. } => aw_status::AW_BUFFER_TOO_SMALL,
        ErrorKind::Limit { .. } => aw_status::AW_LIMIT,
        _ => aw_status::AW_MALFORMED,
    }
}

#[cfg(any(feature = "receiver", feature = "transmitter"))]
impl From<alertwire::receiver::StateError> for Fault {
    fn from(error: alertwire::receiver::StateError) -> Self {
        let is_newer = matches!(error, alertwire::receiver::StateError::Newer(_));
        Self::described(
            if is_newer { aw_status::AW_NEWER_STATE } else { aw_status::AW_DAMAGED_STATE },
            error,
        )
    }
}
