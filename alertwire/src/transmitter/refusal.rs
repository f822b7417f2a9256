use alertwire_base::{ErrorKind, Finding, Level};

use super::Output;
use crate::convert;

/// Why an alert does not go on the air. Match on its [`code`](Self::code), which is stable.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text}")]
pub struct Refusal {
    code: &'static str,
    text: String,
}

impl Refusal {
    /// It is no CAP alert that can be read.
    pub const UNREADABLE: &'static str = "transmit.unreadable";
    /// All of it has expired.
    pub const EXPIRED: &'static str = "transmit.expired";
    /// It is restricted or private, or its scope is unknown.
    pub const NOT_PUBLIC: &'static str = "transmit.not-public";
    /// It is a draft or a system message, or its status is unknown.
    pub const NOT_ACTUAL: &'static str = "transmit.not-actual";
    /// It holds no warning.
    pub const EMPTY: &'static str = "transmit.empty";
    /// More important alerts fill the transmitter or the table.
    pub const NO_ROOM: &'static str = "transmit.no-room";
    /// The carrier's rules keep it off, as with a test that the carrier cannot mark.
    pub const UNSUITED: &'static str = "transmit.unsuited";
    /// It is too big for the carrier.
    pub const TOO_LARGE: &'static str = "transmit.too-large";
    /// A value of the alert or of the settings cannot be written in the carrier's fields.
    pub const UNWRITABLE: &'static str = "transmit.unwritable";

    pub(super) fn new(code: &'static str, text: impl ToString) -> Self {
        Self { code, text: text.to_string() }
    }

    /// One of the constants of this type.
    pub const fn code(&self) -> &'static str {
        self.code
    }

    /// The same as an error finding.
    pub fn to_finding(&self) -> Finding {
        Finding::with_text(Level::Error, self.code, "", self.text.clone())
    }

    /// For when other outputs have taken the alert.
    pub(super) fn as_warning(&self, output: Output) -> Finding {
        Finding::with_text(
            Level::Warning,
            self.code,
            "",
            format!("it is not sent as {output}: {self}"),
        )
    }
}

impl From<convert::Error> for Refusal {
    fn from(error: convert::Error) -> Self {
        match error {
            convert::Error::Refused(reason) => Self::new(Self::UNSUITED, reason),
            convert::Error::Wire(error) => error.into(),
            convert::Error::Xml(error) => error.into(),
        }
    }
}

impl From<alertwire_base::Error> for Refusal {
    fn from(error: alertwire_base::Error) -> Self {
        let is_size = matches!(error.kind(), ErrorKind::TooLarge { .. } | ErrorKind::Limit { .. });
        Self::new(if is_size { Self::TOO_LARGE } else { Self::UNWRITABLE }, error)
    }
}

impl From<alertwire_xml::Error> for Refusal {
    fn from(error: alertwire_xml::Error) -> Self {
        Self::new(Self::UNWRITABLE, error)
    }
}
