//! SAME event codes, which most carriers borrow.

/// Whether a code is three capitals.
#[inline]
pub fn is_event_code(code: impl AsRef<[u8]>) -> bool {
    code.as_ref().len() == 3 && code.as_ref().iter().all(u8::is_ascii_uppercase)
}

/// Whether a code of Canada's list is that of a test.
pub fn is_canadian_test_event(code: &str) -> bool {
    code.eq_ignore_ascii_case("testMessage")
}

/// Whether a code is that of a test or a demonstration.
#[inline]
pub fn is_test_event(code: impl AsRef<[u8]>) -> bool {
    [b"RWT", b"RMT", b"RYT", b"NPT", b"NAT", b"NST", b"DMO"]
        .iter()
        .any(|test| code.as_ref().eq_ignore_ascii_case(*test))
}

/// Whether a code is that of a National alert.
#[inline]
pub fn is_national_event(code: impl AsRef<[u8]>) -> bool {
    code.as_ref().eq_ignore_ascii_case(b"EAN")
}
