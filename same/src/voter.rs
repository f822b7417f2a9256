//! One header from its three bursts.

use alertwire_base::internal::after;
use heapless::Vec;

use crate::frame::CAPACITY;
use crate::{Header, HeaderBuf, SignedDuration, Timestamp};

/// Time for a lost burst and the next, each of the longest kind and after its pause.
const PATIENCE: SignedDuration = SignedDuration::from_secs(11);
/// How many wrong bits the marker may have and still align a burst.
const MARKER_ERRORS: u32 = 4;

type Burst = Vec<u8, CAPACITY>;

/// The header that bursts agree on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vote {
    /// The result.
    pub header: HeaderBuf,
    /// Whether two bursts were identical, as 47 CFR 11.33(a)(10) asks before a relay. If not,
    /// the header is the majority of each bit.
    pub is_confirmed: bool,
}

/// Compares bursts. A header has no checksum, so a lone one is never trusted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Voter {
    earlier: Vec<Burst, 2>,
    /// Two bursts agreed, so the third is spare.
    is_settled: bool,
    until: Option<Timestamp>,
}

impl Voter {
    /// A voter that has heard nothing.
    pub const fn new() -> Self {
        Self { earlier: Vec::new(), is_settled: false, until: None }
    }

    /// Takes a burst as demodulated, with any preamble and noise. It answers as soon as two agree.
    pub fn push(&mut self, burst: &[u8], now: Timestamp) -> Option<Vote> {
        if self.until.is_some_and(|until| now > until) {
            *self = Self::new();
        }
        self.until = Some(after(now, PATIENCE));
        if core::mem::take(&mut self.is_settled) {
            return None;
        }
        let burst = align(burst);
        let vote = self.twin_of(&burst).or_else(|| self.majority_with(&burst));
        if vote.is_some() {
            self.is_settled = self.earlier.len() == 1;
            self.earlier.clear();
        } else {
            if self.earlier.is_full() {
                self.earlier.remove(0);
            }
            self.earlier.extend([burst]);
        }
        vote
    }

    fn twin_of(&self, burst: &Burst) -> Option<Vote> {
        let header = Header::parse(burst).ok()?;
        let has_twin = self.earlier.iter().any(|other| Header::parse(other) == Ok(header));
        has_twin.then(|| Vote { header: header.into_owned(), is_confirmed: true })
    }

    fn majority_with(&self, third: &Burst) -> Option<Vote> {
        let [first, second] = &self.earlier[..] else { return None };
        let vote = |at| match [first, second, third].map(|burst| burst.get(at).copied()) {
            [Some(a), Some(b), Some(c)] => Some(a & b | a & c | b & c),
            // Past the end of a cut burst, the other two must agree.
            [None, a, b] | [a, None, b] | [a, b, None] => a.filter(|_| a == b),
        };
        let voted: Burst = (0..CAPACITY).map_while(vote).collect();
        let header = Header::parse(&voted).ok()?.into_owned();
        Some(Vote { header, is_confirmed: false })
    }
}

/// The burst from its marker on, with bit 7 clear.
fn align(burst: &[u8]) -> Burst {
    let wrong_bits = |window: &[u8]| -> u32 {
        window.iter().zip(b"ZCZC-").map(|(got, want)| (got & 0x7F ^ want).count_ones()).sum()
    };
    let start = burst.windows(5).position(|window| wrong_bits(window) <= MARKER_ERRORS);
    burst[start.unwrap_or(0)..].iter().take(CAPACITY).map(|byte| byte & 0x7F).collect()
}
