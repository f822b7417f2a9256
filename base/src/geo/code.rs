//! Area codes as text, which may not be codes at all.

/// Whether `code` is a US `PSSCCC` code.
pub fn is_same_code(code: &str) -> bool {
    is_digits(code, &[6])
}

/// Whether `code` is a Canadian SGC code: of a province, a division or a subdivision.
pub fn is_sgc_code(code: &str) -> bool {
    is_digits(code, &[2, 4, 7])
}

pub(super) fn is_digits(code: &str, lengths: &[usize]) -> bool {
    lengths.contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_digit())
}
