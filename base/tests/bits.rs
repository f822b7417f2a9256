//! The two readers and the writer.

use alertwire_base::{
    BitRead, BitSliceReader, Encode, Error, ErrorKind, LendBytes, SliceReader, Writer,
};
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
fn a_part_that_is_cut_off_keeps_its_place_in_the_unit() {
    let mut reader = SliceReader::new(&[0xFF, 1, 0xAA, 0xBB]);
    reader.skip("tag", 8).unwrap();
    let mut part = reader.split_counted("length", 8).unwrap();
    assert_eq!(part.u16("a").unwrap_err().to_string(), "a at byte 2: needs 2 bytes, found 1");
    assert_eq!(reader.remainder("b"), Ok(&[0xBB][..]));
}

#[test]
fn bits_lend_only_bytes_that_memory_holds_whole() {
    let bits = BitSlice::from_slice(&[1, 2, 3]);
    assert_eq!(BitSliceReader::new(&bits[8..]).bytes("a", 2), Ok(&[2, 3][..]));
    let error = BitSliceReader::new(&bits[7..]).bytes("a", 2).unwrap_err();
    assert_eq!(error.to_string(), "a at byte 0: starts inside a byte of memory, so cannot be lent");
}

/// A reader from outside, with only the methods that the trait requires.
struct Zeros(usize);

impl BitRead for Zeros {
    fn bit_position(&self) -> usize {
        self.0
    }

    fn bits_left(&self) -> usize {
        24 - self.0
    }

    fn bits(&mut self, field: &'static str, width: u32) -> Result<u32, Error> {
        self.skip(field, width as usize).map(|()| 0)
    }

    fn skip(&mut self, field: &'static str, width: usize) -> Result<(), Error> {
        self.require(field, width).map(|()| self.0 += width)
    }
}

#[test]
fn four_methods_make_a_reader_and_it_can_be_a_trait_object() {
    let reader: &mut dyn BitRead = &mut Zeros(0);
    reader.skip("a", 9).unwrap();
    assert_eq!((reader.byte_position(), reader.bytes_left()), (1, 1));
    assert_eq!(reader.u16("b").unwrap_err().to_string(), "b at byte 1: needs 3 bytes, found 2");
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
    fn both_readers_agree(bytes in vec(any::<u8>(), 0..24), steps in vec((0..4, 0..36u32), 0..24)) {
        let mut slice = SliceReader::new(&bytes);
        let mut bits = BitSliceReader::new(BitSlice::from_slice(&bytes));
        for (step, width) in steps {
            let len = width as usize;
            match step {
                0 => prop_assert_eq!(slice.skip("f", len), bits.skip("f", len)),
                1 => prop_assert_eq!(slice.bytes("f", len / 8), bits.bytes("f", len / 8)),
                2 => prop_assert_eq!(slice.counted("f", width / 8), bits.counted("f", width / 8)),
                _ => prop_assert_eq!(slice.bits("f", width), bits.bits("f", width)),
            }
            prop_assert_eq!(slice.bytes_left(), bits.bytes_left());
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
