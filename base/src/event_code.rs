/// Whether a SAME event code is that of a test or a demonstration.
#[inline]
pub fn is_test_event(code: &[u8]) -> bool {
    [b"RWT", b"RMT", b"RYT", b"NPT", b"NAT", b"NST", b"DMO"]
        .iter()
        .any(|test| code.eq_ignore_ascii_case(*test))
}
