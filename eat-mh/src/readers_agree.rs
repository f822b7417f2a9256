//! The slice reader and the bitvec reader give the same fields and the same errors.

use core::iter::from_fn;
use std::vec;
use std::vec::Vec;

use alertwire_testkit::{assert_readers_agree, damaged, seeded, unhex};
use proptest::prelude::*;

use crate::Record;
use crate::header::Header;
use crate::section::MessageLoop;

/// With tuning and an entry of each kind; then with neither.
const SECTIONS: [&str; 2] = [
    "EA 70 43 00 81 FD 01 02 84  21 04 2101  01020304 91 F003 3C612F 0A0B
     00000005 9A EFFF0009 0FA0 0000  00000006 88 0007
     00000007 DA FF0E0000000000000000000000000001 0FA1 0000",
    "EA 70 06 00 00 C1 00 00 00",
];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn on_a_section(bytes in damaged(SECTIONS.map(unhex).into())) {
        assert_readers_agree!(&bytes, |mut reader| Header::read(&mut reader).map(|(header, body)| {
            let mut messages = MessageLoop::new(&header, body);
            (header, from_fn(|| messages.next()).collect::<Vec<_>>())
        }));
    }

    #[test]
    fn on_a_datagram(bytes in damaged(vec![unhex("00000005 0003 3C612F  00000006 0001 3C")])) {
        assert_readers_agree!(&bytes, |mut reader| {
            Record::read(&mut reader).map(|first| (first, Record::read(&mut reader)))
        });
    }
}
