//! The rows of the speed table. Before a pair is timed, its sides are checked to agree.

mod aeat;
mod cap;
mod cmas;
mod eat_mh;
mod receiver;
mod same;
mod scte18;

use crate::timing::Side;

/// The same work, done by alertwire and by a peer.
pub struct Pair {
    pub work: String,
    pub against: &'static str,
    /// The least that the peer's time over ours may be.
    pub floor: f64,
    pub goal: f64,
    pub ours: Side,
    pub peer: Side,
}

pub fn all() -> Vec<Pair> {
    [
        eat_mh::pairs,
        receiver::pairs,
        cap::pairs,
        aeat::pairs,
        cmas::pairs,
        same::pairs,
        scte18::pairs,
    ]
    .into_iter()
    .flat_map(|pairs| pairs())
    .collect()
}
