use std::collections::VecDeque;

use crate::Fingerprint;

/// The last messages given, so that a broadcast's repeats are given once.
#[derive(Default)]
pub(super) struct Recent(VecDeque<Fingerprint>);

impl Recent {
    const MOST: usize = 512;

    pub(super) fn is_new(&mut self, message: impl AsRef<[u8]>) -> bool {
        let fingerprint = Fingerprint::of(message);
        let is_new = !self.0.contains(&fingerprint);
        if is_new {
            self.0.truncate(Self::MOST);
            self.0.push_front(fingerprint);
        }
        is_new
    }
}
