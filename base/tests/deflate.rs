//! Capped DEFLATE.

use alertwire_base::deflate::{Inflater, deflate};

/// "flood flood flood" as zlib compresses it, without the wrapper.
const FROM_ZLIB: [u8; 10] = [0x4B, 0xCB, 0xC9, 0xCF, 0x4F, 0x51, 0x48, 0x43, 0x90, 0x00];

#[test]
fn a_buffer_of_the_exact_size_is_enough() {
    let mut out = [0; 17];
    let inflated = Inflater::new().inflate("body", &FROM_ZLIB, &mut out).unwrap();
    assert_eq!((inflated.bytes, inflated.consumed), (&b"flood flood flood"[..], 10));
}

#[test]
fn each_failure_names_its_cause_and_leaves_the_state_usable() {
    let mut inflater = Inflater::new();
    let mut failure = |input: &[u8], room| {
        inflater.inflate("body", input, &mut vec![0; room]).unwrap_err().to_string()
    };
    assert_eq!(failure(&FROM_ZLIB, 16), "body: exceeds the inflated_bytes limit of 16");
    assert_eq!(failure(&FROM_ZLIB[..5], 99), "body: the DEFLATE stream ends early");
    assert_eq!(failure(&[0xFF; 4], 99), "body: not a valid DEFLATE stream");
    assert_eq!(inflater.inflate("body", &FROM_ZLIB, &mut [0; 99]).unwrap().bytes.len(), 17);
}

#[test]
fn a_growing_buffer_stops_at_the_limit() {
    let bomb = deflate(&vec![7; 100_000]);
    let (mut inflater, mut out) = (Inflater::new(), Vec::new());
    let error = inflater.inflate_growing("body", &bomb, &mut out, 99_999).unwrap_err();
    assert_eq!(error.to_string(), "body: exceeds the inflated_bytes limit of 99999");
    assert_eq!(out.len(), 99_999);
    let whole = inflater.inflate_growing("body", &bomb, &mut out, 100_000).unwrap();
    assert_eq!(whole.bytes, vec![7; 100_000]);
}
