//! A file table that is read and written reads back equal.
#![no_main]

use alertwire::eat_mh::fdt::Fdt;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(read) = Fdt::parse(input)
        && let Ok(xml) = read.value.to_xml()
    {
        assert_eq!(Fdt::parse(xml.value.as_bytes()).unwrap().value, read.value);
    }
});
