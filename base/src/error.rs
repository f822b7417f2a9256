use core::fmt;

/// Why bytes could not be read or written: the field, where it is, and what was wrong with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    field: &'static str,
    offset: Option<usize>,
    kind: ErrorKind,
}

/// What was wrong with a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The field, or the bytes that it counts, run past the end of the input.
    Truncated {
        /// Bytes that the field calls for.
        needed: usize,
        /// Bytes that were left.
        available: usize,
    },
    /// The field holds a value that the standard does not allow here.
    Unexpected {
        /// What is allowed, as a noun phrase.
        expected: &'static str,
        /// The value of the field.
        found: u64,
    },
    /// The value does not fit the field.
    TooLarge {
        /// The value that was asked for.
        value: u64,
        /// The most that the field holds.
        max: u64,
    },
    /// The content is wrong in the way that the phrase says.
    Invalid(&'static str),
    /// The caller's buffer is too small.
    BufferTooSmall {
        /// Bytes that the whole output takes.
        needed: usize,
        /// The size of the buffer.
        available: usize,
    },
    /// The input went past a limit that the caller can change.
    Limit {
        /// The name of the limit.
        name: &'static str,
        /// Its value.
        limit: usize,
    },
}

impl Error {
    /// An error in `field`, named as the standard names it, with no position.
    #[inline]
    pub const fn new(field: &'static str, kind: ErrorKind) -> Self {
        Self { field, offset: None, kind }
    }

    /// Shorthand for [`ErrorKind::Truncated`].
    #[inline]
    pub const fn truncated(field: &'static str, needed: usize, available: usize) -> Self {
        Self::new(field, ErrorKind::Truncated { needed, available })
    }

    /// Shorthand for [`ErrorKind::Unexpected`].
    #[inline]
    pub const fn unexpected(field: &'static str, expected: &'static str, found: u64) -> Self {
        Self::new(field, ErrorKind::Unexpected { expected, found })
    }

    /// Shorthand for [`ErrorKind::TooLarge`].
    #[inline]
    pub const fn too_large(field: &'static str, value: usize, max: usize) -> Self {
        Self::new(field, ErrorKind::TooLarge { value: value as u64, max: max as u64 })
    }

    /// Shorthand for [`ErrorKind::Invalid`].
    #[inline]
    pub const fn invalid(field: &'static str, problem: &'static str) -> Self {
        Self::new(field, ErrorKind::Invalid(problem))
    }

    /// Shorthand for [`ErrorKind::Limit`].
    #[inline]
    pub const fn limit(field: &'static str, name: &'static str, limit: usize) -> Self {
        Self::new(field, ErrorKind::Limit { name, limit })
    }

    /// The same error, placed at a byte offset.
    #[inline]
    #[must_use]
    pub const fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    /// The field, as the standard names it.
    pub const fn field(&self) -> &'static str {
        self.field
    }

    /// The field's byte offset from the start of its unit (section, page, datagram).
    pub const fn offset(&self) -> Option<usize> {
        self.offset
    }

    /// What was wrong.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            Some(offset) => write!(f, "{} at byte {offset}: {}", self.field, self.kind),
            None => write!(f, "{}: {}", self.field, self.kind),
        }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Truncated { needed: 1, available } => {
                write!(f, "needs 1 byte, found {available}")
            }
            Self::Truncated { needed, available } => {
                write!(f, "needs {needed} bytes, found {available}")
            }
            Self::Unexpected { expected, found: found @ 0..=9 } => {
                write!(f, "expected {expected}, found {found}")
            }
            Self::Unexpected { expected, found } => {
                write!(f, "expected {expected}, found {found} (0x{found:02X})")
            }
            Self::TooLarge { value, max } => write!(f, "{value} is over the maximum of {max}"),
            Self::Invalid(problem) => f.write_str(problem),
            Self::BufferTooSmall { needed, available } => {
                write!(f, "needs a buffer of {needed} bytes, was given {available}")
            }
            Self::Limit { name, limit } => write!(f, "exceeds the {name} limit of {limit}"),
        }
    }
}
