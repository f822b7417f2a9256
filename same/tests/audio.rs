//! The samples, measured and heard by another decoder.

use std::process::Command;

use alertwire_same::audio::{Attention, Modulator};
use alertwire_testkit::run;

const HEADER: &str = "ZCZC-EAS-DMO-099001-099003+0015-0451200-EXAMPLE -";

#[test]
fn bit_timing_carries_the_fraction() {
    // 2144 bits of 42.336 samples.
    assert_eq!(Modulator::new(22_050).unwrap().burst(&[0; 252]).count(), 90_769);
    assert!(Modulator::new(0).is_err());
}

#[test]
fn attention_signals_have_their_tones() {
    let strength = |signal, hertz: f64| {
        let samples = Modulator::new(8000).unwrap().attention(signal).zip(0..);
        let terms = samples.map(|(it, n)| {
            f64::from(it) * (std::f64::consts::TAU * hertz * f64::from(n) / 8000.0).sin()
        });
        (terms.sum::<f64>() / 32_000.0 / 8192.0).round() as i32
    };
    assert_eq!(
        [853.0, 960.0, 1050.0].map(|hertz| strength(Attention::Broadcast, hertz)),
        [1, 1, 0]
    );
    assert_eq!(
        [853.0, 960.0, 1050.0].map(|hertz| strength(Attention::WeatherRadio, hertz)),
        [0, 0, 2]
    );
}

#[test]
#[ignore = "needs multimon-ng and sox"]
fn multimon_ng_hears_the_header() {
    for rate in [22_050, 48_000, 44_100, 8000] {
        let samples = Modulator::new(rate).unwrap().transmission(
            HEADER.as_bytes(),
            Some(Attention::Broadcast),
            [],
        );
        let mut raw: Vec<u8> = samples.flat_map(i16::to_ne_bytes).collect();
        if rate != 22_050 {
            let arguments = format!("-R -t s16 -c 1 -r {rate} - -t s16 -r 22050 -");
            raw = run(Command::new("sox").args(arguments.split(' ')), &raw).stdout;
        }
        let heard = run(Command::new("multimon-ng").args("-q -a EAS -t raw -".split(' ')), &raw);
        let heard = String::from_utf8(heard.stdout).unwrap();
        assert!(heard.starts_with(&format!("EAS: {HEADER}\nEAS: NNNN")), "{rate}: {heard}");
    }
}
