//! The two readers and the writer.

use alertwire_base::{BitRead, BitSliceReader, Encode, Error, ErrorKind, SliceReader, Writer};
use bitvec::slice::BitSlice;
use proptest::collection::vec;
use proptest::prelude::*;

#[test]
fn fields_are_read_most_significant_bit_first() {
    let mut reader = SliceReader::new(&[0b1011_0010, 0x34, 0x56, 0x78, 0x9A, 0xBC]);
    assert_eq!(reader.flag("a"), Ok(true));
    assert_eq!(reader.bits("b", 3), Ok(0b011));
    assert_eq!(reader.u32("c"), Ok(0x2345_6789));
    assert_eq!(reader.bytes("d", 1), Ok(&[0xBC][..]));
}

#[test]
fn a_length_that_lies_is_blamed_at_its_own_offset() {
    let error = SliceReader::at(&[0, 9, 1, 2], 10).counted("length", 16).unwrap_err();
    assert_eq!(error.to_string(), "length at byte 10: needs 9 bytes, found 2");
}

#[test]
fn the_writer_refuses_a_value_that_would_be_cut() {
    let error = Writer::new(&mut [0; 4]).bits("version_number", 5, 32u8).unwrap_err();
    assert_eq!(error.to_string(), "version_number at byte 0: 32 is over the maximum of 31");
}

#[test]
fn a_small_buffer_is_told_the_size_needed() {
    struct Unaligned;
    impl Encode for Unaligned {
        fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
            writer.ones(4);
            writer.u16(0x1234);
            Ok(())
        }
    }
    let error = Unaligned.encode(&mut [0; 2]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BufferTooSmall { needed: 3, available: 2 });
    assert_eq!(Unaligned.encode(&mut [0xAA; 4]), Ok(&[0xF1, 0x23, 0x40][..]));
}

proptest! {
    #![proptest_config(alertwire_testkit::seeded())]

    #[test]
    fn both_readers_agree(bytes in vec(any::<u8>(), 0..24), steps in vec((any::<bool>(), 0..36u32), 0..24)) {
        let mut slice = SliceReader::new(&bytes);
        let mut bits = BitSliceReader::new(BitSlice::from_slice(&bytes));
        for (skip, width) in steps {
            if skip {
                prop_assert_eq!(slice.skip("f", width as usize), bits.skip("f", width as usize));
            } else {
                prop_assert_eq!(slice.bits("f", width), bits.bits("f", width));
            }
            prop_assert_eq!(slice.bit_position(), bits.bit_position());
            prop_assert_eq!(slice.bits_left(), bits.bits_left());
        }
    }

    #[test]
    fn bitvec_reads_what_the_writer_wrote(fields in vec((1..=32u32, any::<u32>()), 0..16)) {
        let mut out = [0x55; 64];
        let mut writer = Writer::new(&mut out);
        for &(width, value) in &fields {
            writer.bits("f", width, value >> (32 - width)).unwrap();
        }
        let mut reader = BitSliceReader::new(BitSlice::from_slice(writer.finish().unwrap()));
        for (width, value) in fields {
            prop_assert_eq!(reader.bits("f", width), Ok(value >> (32 - width)));
        }
    }
}
