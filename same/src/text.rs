//! Small helpers for formats that are made of ASCII.

use core::fmt;

use alertwire_base::Writer;

/// The value of up to nine decimal digits.
#[inline]
pub(crate) fn number(digits: &[u8]) -> Option<u32> {
    if digits.is_empty() || digits.len() > 9 {
        return None;
    }
    let push = |sum, digit: &u8| digit.is_ascii_digit().then(|| sum * 10 + u32::from(digit - b'0'));
    digits.iter().try_fold(0, push)
}

pub(crate) fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    haystack.windows(needle.len()).position(|window| window == needle)
}

/// Appends formatted text.
pub(crate) fn put(writer: &mut Writer<'_>, text: fmt::Arguments<'_>) {
    struct Sink<'w, 'o>(&'w mut Writer<'o>);
    impl fmt::Write for Sink<'_, '_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.bytes(text.as_bytes());
            Ok(())
        }
    }
    // A writer counts on past the end of its buffer, so this cannot fail.
    let _ = fmt::write(&mut Sink(writer), text);
}
