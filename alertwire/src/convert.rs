//! From CAP to each carrier. A conversion gives its result with findings on what the carrier could
//! not take, or refuses the alert.
//!
//! Each goes by the alert's [`Reading`](alertwire_cap::Reading). These functions have no clock and
//! do not know what is on the air; the `transmitter` module has both.

#[cfg(feature = "aeat")]
pub mod atsc3;
#[cfg(feature = "scte18")]
pub mod cable;
#[cfg(feature = "cmas")]
pub mod cell;
#[cfg(feature = "same")]
pub mod eas;
#[cfg(any(feature = "aeat", feature = "cmas", feature = "same"))]
pub(crate) mod groups;
#[cfg(feature = "eat-mh")]
pub mod mobile;
#[cfg(feature = "decoder")]
pub mod weather;

use alertwire_base::WithFindings;

/// A conversion's result, with findings on what was changed or left out.
pub type Converted<T> = Result<WithFindings<T>, Error>;

/// Why an alert was not converted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The alert is not for this carrier, for this reason.
    #[error("{0}")]
    Refused(String),
    /// A value does not fit the carrier's fields.
    #[error(transparent)]
    Wire(#[from] alertwire_base::Error),
    /// A value cannot be written as the carrier's XML.
    #[error(transparent)]
    Xml(#[from] alertwire_xml::Error),
}

impl Error {
    #[allow(dead_code, reason = "no carrier's feature may be on")]
    fn refused(reason: impl Into<String>) -> Self {
        Self::Refused(reason.into())
    }
}
