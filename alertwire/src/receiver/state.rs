//! Saving and restoring.

pub(super) mod saved;

use super::{Receiver, State, StateError};
use crate::saved::Kind;

const KIND: Kind = Kind { name: "alertwire-state", version: 2, mismatch: StateError::NotState };

impl Receiver {
    /// Everything that a reboot must not lose: the settings, the live warnings, what has been seen
    /// or dismissed, and events that have yet to be polled. Half-assembled messages are left out,
    /// since the broadcast repeats them.
    pub fn save(&self) -> Result<Vec<u8>, StateError> {
        KIND.save(&self.0)
    }

    /// The receiver that was saved, by this release or an earlier one. Poll it, and then show those of
    /// [`live`](Self::live) that are neither dismissed nor on screen: they get no new event.
    pub fn restore(saved: &[u8]) -> Result<Self, StateError> {
        let (mut state, version): (Box<State>, _) = KIND.open(saved)?;
        if version == 1 {
            state.cap.tracker.upgrade();
            state.atsc3.receiver.upgrade();
        }
        state.mobile.resume();
        Ok(Self(state))
    }
}
