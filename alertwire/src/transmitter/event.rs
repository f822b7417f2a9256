use std::sync::Arc;

use alertwire_base::{Finding, Withdrawal};

use super::{Broadcast, Output, Refusal};

/// What the station is to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Put this on the air.
    #[non_exhaustive]
    Start {
        /// What to send.
        broadcast: Arc<Broadcast>,
    },
    /// Send this once more. On cable it may have a new sequence number.
    #[non_exhaustive]
    Repeat {
        /// What to send.
        broadcast: Arc<Broadcast>,
    },
    /// Take this off the air. A table stops just before its next version starts.
    #[non_exhaustive]
    Stop {
        /// What was being sent.
        broadcast: Arc<Broadcast>,
        /// Why.
        reason: Withdrawal,
    },
    /// An output cannot say something that has come about since an alert was fed.
    #[non_exhaustive]
    Note {
        /// The output.
        output: Output,
        /// The alert's identifier, unless it concerns a whole table.
        alert: Option<String>,
        /// What is lost.
        finding: Finding,
    },
    /// An output cannot carry an alert that was fed earlier.
    #[non_exhaustive]
    Refuse {
        /// The output.
        output: Output,
        /// The alert's identifier, unless it concerns a whole table.
        alert: Option<String>,
        /// Why.
        refusal: Refusal,
    },
}
