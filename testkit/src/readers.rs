//! Inputs and assertions for holding the two bit readers equal.

use alertwire_base::Bits;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// One of the `sound` units with up to three bytes overwritten, and one time in three cut short.
pub fn damaged(sound: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let cut = proptest::option::weighted(0.33, any::<Index>());
    (select(sound), vec(any::<(Index, u8)>(), 0..4), cut).prop_map(|(mut bytes, edits, cut)| {
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        bytes
    })
}

/// Calls `read` with the bits of `bytes`, moved to start `shift` bits into memory that is all ones.
pub fn shifted<T>(bytes: &[u8], shift: usize, read: impl FnOnce(&Bits) -> T) -> T {
    let mut memory = vec![0xFF; bytes.len() + shift.div_ceil(8) + 1];
    let bits = &mut Bits::from_slice_mut(&mut memory)[shift..][..bytes.len() * 8];
    bits.copy_from_bitslice(Bits::from_slice(bytes));
    read(bits)
}

/// Asserts that an expression gives the same, by its `Debug` form, with either reader over `bytes`.
#[macro_export]
macro_rules! assert_readers_agree {
    ($bytes:expr, |$reader:pat_param| $read:expr) => {{
        let bytes: &[u8] = $bytes;
        let $reader = alertwire_base::SliceReader::new(bytes);
        let from_slice = std::format!("{:?}", $read);
        let $reader = alertwire_base::BitSliceReader::new(alertwire_base::Bits::from_slice(bytes));
        assert_eq!(std::format!("{:?}", $read), from_slice);
    }};
}
