//! The form of a saved state: a line with a name, a version and a digest, and then JSON.

use alertwire_base::Fingerprint;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Why a state was not saved or restored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// The bytes are not a receiver's state.
    #[error("is not a saved receiver state")]
    NotState,
    /// The bytes are not a transmitter's state.
    #[error("is not a saved transmitter state")]
    NotTransmitterState,
    /// A later release saved it.
    #[error("is a saved state of version {0}, which only a later release reads")]
    Newer(u32),
    /// It was cut or changed.
    #[error("is a damaged state: {0}")]
    Damaged(String),
}

/// One kind of state, and the version that this release writes.
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    pub(crate) version: u32,
    /// The error for bytes of any other kind.
    pub(crate) mismatch: StateError,
}

impl Kind {
    pub(crate) fn save(&self, state: &impl Serialize) -> Result<Vec<u8>, StateError> {
        let (Self { name, version, .. }, json) =
            (self, serde_json::to_string(state).map_err(damaged)?);
        Ok(format!("{name} {version} {:016x}\n{json}\n", Fingerprint::of(&json).get()).into_bytes())
    }

    /// The state, and the version that it was saved in.
    pub(crate) fn open<T: DeserializeOwned>(&self, saved: &[u8]) -> Result<(T, u32), StateError> {
        let text = String::from_utf8_lossy(saved);
        let text = text.trim_start_matches('\u{FEFF}');
        let (heading, json) = text.split_once('\n').unwrap_or((text, ""));
        let mut words = heading.split_ascii_whitespace();
        if words.next() != Some(self.name) {
            return Err(self.mismatch.clone());
        }
        let version = match words.next().and_then(|version| version.parse().ok()) {
            Some(version) if version > self.version => return Err(StateError::Newer(version)),
            Some(version @ 1..) => version,
            _ => return Err(damaged("its version cannot be read")),
        };
        let json = json.trim_ascii();
        let digest = words.next().and_then(|digest| u64::from_str_radix(digest, 16).ok());
        if digest != Some(Fingerprint::of(json).get()) {
            return Err(damaged("its digest does not match"));
        }
        Ok((serde_json::from_str(json).map_err(damaged)?, version))
    }
}

fn damaged(cause: impl ToString) -> StateError {
    StateError::Damaged(cause.to_string())
}
