//! The command from end to end, with the encoder.
#![no_main]

use std::ffi::OsString;

const COMMANDS: [&str; 10] = [
    "decode",
    "decode --json",
    "decode --geojson",
    "check",
    "receive",
    "encode --to lls --pcap",
    "encode --to eat-mh",
    "encode --to sib12",
    "encode --to ts",
    "encode --to watermark",
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let path = std::env::temp_dir().join(format!("alertwire-fuzz-{}", std::process::id()));
    std::fs::write(&path, input).unwrap();
    let line =
        format!("alertwire {} --now 2031-03-04T13:07:00Z", COMMANDS[input.len() % COMMANDS.len()]);
    alertwire_cli::run(line.split(' ').map(OsString::from).chain([path.clone().into()]));
    std::fs::remove_file(path).unwrap();
});
