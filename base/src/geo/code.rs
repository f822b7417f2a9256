use super::Coverage;

/// Whether the US area `PSSCCC` overlaps the receiver's `own`. Zeros stand for the whole county,
/// state or country, and a five-digit county code for the whole county.
pub fn same_code_covers(area: &str, own: &str) -> Coverage {
    let parts = |code: &str| {
        let number: u32 = code.parse().ok().filter(|_| is_digits(code, &[5, 6]))?;
        Some([number / 1000 % 100, number % 1000, number / 100_000])
    };
    let Some((area, own)) = parts(area).zip(parts(own)) else { return Coverage::Unknown };
    same_areas_overlap(area, own).into()
}

/// Whether two US areas overlap, each given as its state, county and part.
#[inline]
pub fn same_areas_overlap(first: [u32; 3], second: [u32; 3]) -> bool {
    first.into_iter().zip(second).take_while(|&(a, b)| a != 0 && b != 0).all(|(a, b)| a == b)
}

/// Whether the Canadian SGC area overlaps the receiver's `own`: one is the start of the other.
pub fn sgc_code_covers(area: &str, own: &str) -> Coverage {
    if ![area, own].iter().all(|code| is_digits(code, &[2, 4, 7])) {
        return Coverage::Unknown;
    }
    (area == "00" || area.starts_with(own) || own.starts_with(area)).into()
}

fn is_digits(code: &str, lengths: &[usize]) -> bool {
    lengths.contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_digit())
}
