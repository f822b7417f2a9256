//! The BCH(127, 50) code. Bit `i` of a word is the coefficient of x^i.

pub(super) const PARITY_BITS: u32 = 77;

const LEN: usize = 127;
const MOST_ERRORS: usize = 13;
const GENERATOR: u128 = 0x3D9D_D80E_178D_643E_3225;

/// x^7 + x^6 + 1.
const FIELD_POLYNOMIAL: u8 = 0xC1;

/// The powers of the field's primitive element, and their logarithms.
const TABLES: ([u8; LEN], [u8; LEN + 1]) = {
    let (mut powers, mut logs) = ([0; LEN], [0; LEN + 1]);
    let (mut log, mut power) = (0, 1u8);
    while log < LEN {
        (powers[log], logs[power as usize]) = (power, log as u8);
        power = power << 1 ^ if power & 0x40 == 0 { 0 } else { FIELD_POLYNOMIAL };
        log += 1;
    }
    (powers, logs)
};

fn power(exponent: usize) -> u8 {
    TABLES.0[exponent % LEN]
}

fn log(element: u8) -> usize {
    TABLES.1[usize::from(element & 0x7F)].into()
}

/// `element` times the primitive element to the `exponent`.
fn scaled(element: u8, exponent: usize) -> u8 {
    if element == 0 { 0 } else { power(log(element) + exponent) }
}

fn remainder(word: u128) -> u128 {
    let step =
        |word: u128, bit: u32| word ^ ((word >> bit & 1) * (GENERATOR << (bit - PARITY_BITS)));
    (PARITY_BITS..LEN as u32).rev().fold(word, step)
}

pub(super) fn parity(payload: u64) -> u128 {
    remainder(u128::from(payload) << PARITY_BITS)
}

/// The bits to flip to reach the codeword that is within reach, if one is.
pub(super) fn errors(word: u128) -> Option<u128> {
    let syndromes = core::array::from_fn(|index| {
        (0..LEN)
            .filter(|bit| word >> bit & 1 == 1)
            .fold(0, |sum, bit| sum ^ power(bit * (index + 1)))
    });
    let locator = locator(&syndromes);
    let is_root = |bit: &usize| {
        locator
            .iter()
            .enumerate()
            .fold(0, |sum, (degree, &it)| sum ^ scaled(it, degree * (LEN - bit)))
            == 0
    };
    let errors = (0..LEN).filter(is_root).fold(0u128, |errors, bit| errors | 1 << bit);
    (errors.count_ones() as usize <= MOST_ERRORS && remainder(word ^ errors) == 0).then_some(errors)
}

/// The error locator polynomial, by Berlekamp and Massey.
fn locator(syndromes: &[u8; 2 * MOST_ERRORS]) -> [u8; 2 * MOST_ERRORS + 1] {
    let mut locator = core::array::from_fn(|degree| u8::from(degree == 0));
    let (mut earlier, mut earlier_discrepancy) = (locator, 1);
    let (mut errors, mut gap) = (0, 1);
    for step in 0..syndromes.len() {
        let terms = locator.iter().zip(syndromes[..=step].iter().rev()).filter(|(it, _)| **it != 0);
        let discrepancy = terms.fold(0, |sum, (&it, &syndrome)| sum ^ scaled(syndrome, log(it)));
        if discrepancy != 0 {
            let (before, ratio) = (locator, log(discrepancy) + LEN - log(earlier_discrepancy));
            locator
                .iter_mut()
                .skip(gap)
                .zip(earlier)
                .for_each(|(it, term)| *it ^= scaled(term, ratio));
            if 2 * errors <= step {
                (errors, earlier, earlier_discrepancy, gap) =
                    (step + 1 - errors, before, discrepancy, 0);
            }
        }
        gap += 1;
    }
    locator
}
