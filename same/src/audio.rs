//! The data bursts and attention signals as 16-bit mono samples.
//!
//! **These sounds set off real receivers.** In the United States, 47 CFR 11.45 prohibits
//! transmitting them outside an emergency or an authorised test. Write them to files.
//!
//! ```
//! use alertwire_same::audio::Modulator;
//!
//! // Twenty bytes at 1.92 ms a bit.
//! assert_eq!(Modulator::new(25_000)?.burst(b"NNNN").count(), 7680);
//! # Ok::<(), alertwire_same::Error>(())
//! ```

use core::f64::consts::TAU;
use core::iter::repeat_n;

use crate::Error;

const PREAMBLE: [u8; 16] = [0xAB; 16];
/// 3125 bits take 6 seconds.
const BITS: u64 = 3125;
const SECONDS: u64 = 6;
const ATTENTION_SECONDS: u64 = 8;
/// Half of full scale, which leaves room for a resampler's overshoot.
const PEAK: f64 = 16_384.0;

/// The signal between the header and the spoken message. Each lasts eight seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Attention {
    /// 853 Hz and 960 Hz together.
    Broadcast,
    /// 1050 Hz. Its length is provisional.
    WeatherRadio,
}

/// Makes samples at one rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulator {
    rate: u32,
}

impl Modulator {
    /// A modulator for any rate that can hold the higher tone, 2083⅓ Hz.
    pub const fn new(sample_rate: u32) -> Result<Self, Error> {
        if sample_rate <= 4167 {
            return Err(Error::unexpected("sample rate", "more than 4167", sample_rate as u64));
        }
        Ok(Self { rate: sample_rate })
    }

    /// The preamble and `bytes`. Each sample is placed from the start, so timing never drifts.
    pub fn burst(self, bytes: &[u8]) -> impl Iterator<Item = i16> + Clone {
        let ticks_per_bit = u64::from(self.rate) * SECONDS;
        let bits = (PREAMBLE.len() + bytes.len()) as u64 * 8;
        (0..bits.saturating_mul(ticks_per_bit).div_ceil(BITS)).map(move |sample| {
            let (bit, tick) = (sample * BITS / ticks_per_bit, sample * BITS % ticks_per_bit);
            let index = (bit / 8) as usize;
            let byte = PREAMBLE.get(index).unwrap_or_else(|| &bytes[index - PREAMBLE.len()]);
            // A whole number of cycles to a bit keeps the phase continuous.
            let cycles = 3 + u64::from(byte >> (bit % 8) & 1);
            level(sine(cycles * tick, ticks_per_bit))
        })
    }

    /// An attention signal.
    pub fn attention(self, signal: Attention) -> impl Iterator<Item = i16> + Clone {
        let rate = u64::from(self.rate);
        let (low, high) = match signal {
            Attention::Broadcast => (853, 960),
            Attention::WeatherRadio => (1050, 1050),
        };
        (0..rate * ATTENTION_SECONDS)
            .map(move |sample| level((sine(low * sample, rate) + sine(high * sample, rate)) / 2.0))
    }

    /// A whole transmission: `header` three times, the attention signal, the spoken `message`,
    /// and the end marker three times, with a second of silence between them.
    pub fn transmission(
        self,
        header: &[u8],
        attention: Option<Attention>,
        message: impl IntoIterator<Item = i16>,
    ) -> impl Iterator<Item = i16> {
        let pause = move || repeat_n(0, self.rate as usize);
        let thrice = move |bytes| repeat_n(self.burst(bytes).chain(pause()), 3).flatten();
        let signal = attention.into_iter().flat_map(move |it| self.attention(it).chain(pause()));
        thrice(header).chain(signal).chain(message).chain(pause()).chain(thrice(b"NNNN"))
    }
}

/// The sine of a fraction of a turn.
fn sine(numerator: u64, denominator: u64) -> f64 {
    libm::sin(TAU * (numerator % denominator) as f64 / denominator as f64)
}

fn level(value: f64) -> i16 {
    libm::round(value * PEAK) as i16
}
