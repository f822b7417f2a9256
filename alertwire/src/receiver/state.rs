//! The saved form: a line with a name, a version and a digest, and then JSON.

pub(super) mod saved;

use alertwire_base::Fingerprint;

use super::Receiver;

const NAME: &str = "alertwire-state";
const VERSION: u32 = 1;

/// Why a state was not saved or restored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// The bytes are something else.
    #[error("is not a saved receiver state")]
    NotState,
    /// A later release saved it.
    #[error("is a saved state of version {0}, and this release reads up to version {VERSION}")]
    Newer(u32),
    /// It was cut or changed.
    #[error("is a damaged state: {0}")]
    Damaged(String),
}

impl Receiver {
    /// Everything that a reboot must not lose: the settings, the live warnings, what has been seen
    /// or dismissed, and events that have yet to be polled. Half-assembled messages are left out,
    /// since the broadcast repeats them.
    pub fn save(&self) -> Result<Vec<u8>, StateError> {
        let json = serde_json::to_string(&self.0).map_err(damaged)?;
        Ok(format!("{NAME} {VERSION} {:016x}\n{json}\n", Fingerprint::of(&json).get()).into_bytes())
    }

    /// The receiver that was saved, by this release or an earlier one. Poll it, and then show those of
    /// [`live`](Self::live) that are neither dismissed nor on screen: they get no new event.
    pub fn restore(saved: &[u8]) -> Result<Self, StateError> {
        let text = String::from_utf8_lossy(saved);
        let text = text.trim_start_matches('\u{FEFF}');
        let (heading, json) = text.split_once('\n').unwrap_or((text, ""));
        let mut words = heading.split_ascii_whitespace();
        if words.next() != Some(NAME) {
            return Err(StateError::NotState);
        }
        match words.next().and_then(|version| version.parse().ok()) {
            Some(VERSION) => {}
            Some(version @ 2..) => return Err(StateError::Newer(version)),
            _ => return Err(damaged("its version cannot be read")),
        }
        let json = json.trim_ascii();
        if words.next().and_then(|digest| u64::from_str_radix(digest, 16).ok())
            != Some(Fingerprint::of(json).get())
        {
            return Err(damaged("its digest does not match"));
        }
        let mut receiver = Self(serde_json::from_str(json).map_err(damaged)?);
        receiver.0.mobile.resume();
        Ok(receiver)
    }
}

fn damaged(cause: impl ToString) -> StateError {
    StateError::Damaged(cause.to_string())
}
