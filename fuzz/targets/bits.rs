//! The two bit readers agree.
#![no_main]

use alertwire_base::{BitRead, BitSliceReader, SliceReader};
use bitvec::slice::BitSlice;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (widths, bytes) = input.split_at(input.len() / 2);
    let (mut slice, mut bits) =
        (SliceReader::new(bytes), BitSliceReader::new(BitSlice::from_slice(bytes)));
    for &width in widths {
        match width {
            ..128 => assert_eq!(
                slice.bits("f", (width % 34).into()),
                bits.bits("f", (width % 34).into())
            ),
            _ => assert_eq!(
                slice.skip("f", (width % 128).into()),
                bits.skip("f", (width % 128).into())
            ),
        }
        assert_eq!(slice.bit_position(), bits.bit_position());
    }
});
