use std::fmt;

use serde::{Deserialize, Serialize};

use super::bytes;

/// A form in which alerts go on the air.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Output {
    /// Mobile DTV: the sections of the alert table, with its datagrams.
    EatMh,
    /// Mobile DTV: the FIC segments that signal a wake-up.
    Fic,
    /// ATSC 3.0: the table as XML.
    Aeat,
    /// ATSC 3.0: the table as a signalling datagram.
    Lls,
    /// ATSC 3.0: video watermark frames.
    Watermark,
    /// Cell broadcast: GSM pages.
    CbsGsm,
    /// Cell broadcast: UMTS messages.
    CbsUmts,
    /// Cell broadcast: LTE blocks.
    Sib12,
    /// Cell broadcast: NR blocks.
    Sib8,
    /// Cell broadcast: CDMA bearer data.
    Cdma,
    /// Cell broadcast: ETWS primary notifications.
    Etws,
    /// EAS headers.
    Same,
    /// Headers and bodies of the EAS+ proposal.
    EasPlus,
    /// Cable sections.
    Scte18,
}

impl Output {
    /// Whether it has one broadcast at a time, which stands for every alert.
    pub const fn is_table(self) -> bool {
        matches!(self, Self::EatMh | Self::Fic | Self::Aeat | Self::Lls)
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// What is sent as one: a message, or one version of a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Broadcast {
    /// Its name from its start to its stop, and across a restart.
    pub id: u64,
    /// Its form.
    pub output: Output,
    /// Its sections, pages, blocks, frames or segments, in order.
    #[serde(with = "bytes::list")]
    pub units: Vec<Vec<u8>>,
    /// On Mobile DTV, the datagrams with the alerts that are too big for a section.
    #[serde(with = "bytes::list")]
    pub datagrams: Vec<Vec<u8>>,
    /// For a message, the identifier of its CAP alert. For a watermark, its `aeaId`.
    pub alert: Option<String>,
    /// For a cell broadcast, its area's codes as `SCHEME:CODE`, by which to choose the cells.
    pub area_codes: Vec<String>,
    /// On EAS, the text to show and speak.
    pub text: Option<String>,
    /// The table version, wake-up version, serial number or sequence number that its units have.
    pub number: Option<u16>,
    /// For a cell broadcast its message identifier, and on CDMA the service category to send it under.
    pub message_id: Option<u16>,
    /// On ATSC 3.0, the wake-up field for the bootstrap while this table is on the air.
    pub wake_up_field: Option<u8>,
}

impl Broadcast {
    /// It has no id until it is planned.
    pub(super) const fn new(output: Output, units: Vec<Vec<u8>>) -> Self {
        Self {
            id: 0,
            output,
            units,
            datagrams: Vec::new(),
            alert: None,
            area_codes: Vec::new(),
            text: None,
            number: None,
            message_id: None,
            wake_up_field: None,
        }
    }

    pub(super) fn numbered(self, number: impl Into<u16>) -> Self {
        Self { number: Some(number.into()), ..self }
    }
}
