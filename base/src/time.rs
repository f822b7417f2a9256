use crate::{SignedDuration, Timestamp};

/// `duration` after `time`, or the last instant that there is.
#[inline]
pub fn after(time: Timestamp, duration: SignedDuration) -> Timestamp {
    time.checked_add(duration).unwrap_or(Timestamp::MAX)
}
