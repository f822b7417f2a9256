use std::sync::Arc;

use alertwire_base::{Suppression, Withdrawal};
use serde::{Deserialize, Serialize};

use crate::warning::{Carrier, Tuning, Warning};

/// Names a warning for as long as it is live, through its updates and across a restart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct WarningId(pub u64);

/// What the device is to do.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Event {
    /// Present this warning.
    #[non_exhaustive]
    Present {
        /// Its name from now on.
        id: WarningId,
        /// The warning.
        warning: Arc<Warning>,
    },
    /// Present this in the place of the warning `id`, even if that was dismissed.
    #[non_exhaustive]
    Update {
        /// The name, which stays.
        id: WarningId,
        /// What it is now.
        warning: Arc<Warning>,
    },
    /// Take a warning down.
    #[non_exhaustive]
    Withdraw {
        /// Its name.
        id: WarningId,
        /// Why.
        reason: Withdrawal,
    },
    /// Leave standby, since a station calls.
    #[non_exhaustive]
    Wake {
        /// The carrier to listen to.
        carrier: Carrier,
        /// On Mobile DTV, the ensembles in which to look for the alert table, the likeliest first.
        ensembles: Vec<u8>,
    },
    /// Tune to a service.
    #[non_exhaustive]
    Tune {
        /// The service.
        tuning: Tuning,
    },
    /// A message was not presented. This is for a log, and is dropped if events pile up.
    #[non_exhaustive]
    Suppress {
        /// What it came by.
        carrier: Carrier,
        /// Why.
        reason: Suppression,
    },
    /// A station announces emergency files that have no alert of their own. Fetch them.
    #[non_exhaustive]
    Files {
        /// What they come by.
        carrier: Carrier,
        /// The non-real-time service that carries them.
        nrt_service_id: u16,
    },
    /// The spoken message after an EAS header is over, so go back to the programme. The warning
    /// stays in force.
    #[non_exhaustive]
    EndOfMessage {
        /// The warning.
        id: WarningId,
    },
}
