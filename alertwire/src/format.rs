//! The forms that alerts come in, by name.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

#[cfg(feature = "transmitter")]
use crate::transmitter::Output;

macro_rules! formats {
    ($($variant:ident = $name:literal, $description:literal;)*) => {
        /// A form that alerts come in.
        ///
        /// ```
        /// use alertwire::Format;
        ///
        /// assert_eq!("eat-mh".parse(), Ok(Format::EatMh));
        /// assert_eq!(Format::Ts.content(), Format::Scte18);
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = concat!($description, ".")] $variant,)*
        }

        impl Format {
            /// Every format.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in JSON and on the command line.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it is, in a few words.
            pub const fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)* }
            }
        }
    };
}

formats! {
    Cap = "cap", "CAP alerts, alone or in feeds";
    EatMh = "eat-mh", "Mobile DTV alert table sections, with their datagrams";
    EatDatagram = "eat-datagram", "Mobile DTV alert datagrams";
    Fic = "fic", "Mobile DTV FIC segments";
    Fdt = "fdt", "A Mobile DTV file delivery table";
    Aeat = "aeat", "An ATSC 3.0 emergency information table";
    Lls = "lls", "ATSC 3.0 signalling datagrams";
    Osn = "osn", "An ATSC 3.0 on-screen message notification";
    Watermark = "watermark", "ATSC 3.0 video watermark frames and audio cells";
    A344 = "a344", "ATSC 3.0 messages to and from a broadcaster application";
    CbsGsm = "cbs-gsm", "Cell broadcast pages, as GSM and modems give them";
    CbsUmts = "cbs-umts", "Cell broadcast messages, as UMTS and Android give them";
    Sib12 = "sib12", "LTE warning blocks";
    Sib8 = "sib8", "NR warning blocks";
    Wac = "wac", "Cell broadcast warning area coordinates";
    Etws = "etws", "ETWS primary notifications";
    Cdma = "cdma", "CDMA alert bearer data";
    Same = "same", "EAS and weather radio headers, one a line";
    EasPlus = "eas-plus", "Headers of the EAS+ proposal";
    NwsPolygon = "nws-polygon", "The polygons in National Weather Service products";
    Wav = "wav", "The sound of an EAS header; written only";
    Scte18 = "scte18", "Cable alert sections";
    Ts = "ts", "An MPEG transport stream with cable alerts";
    Pcap = "pcap", "A pcap or pcapng capture";
}

impl Format {
    /// The format of the messages in it.
    pub const fn content(self) -> Self {
        match self {
            Self::Wav => Self::Same,
            Self::Ts => Self::Scte18,
            other => other,
        }
    }

    /// Whether its units are bytes that may be written as hex, one a line.
    pub const fn is_binary(self) -> bool {
        use Format::*;
        self.is_datagram()
            || matches!(
                self,
                Fic | Watermark | CbsGsm | CbsUmts | Sib12 | Sib8 | Wac | Etws | Cdma | Scte18
            )
    }

    /// Whether its units are sent over UDP, and so may be written as a capture.
    pub const fn is_datagram(self) -> bool {
        matches!(self, Self::Lls | Self::EatMh | Self::EatDatagram)
    }

    /// What a transmitter sends in this format.
    #[cfg(feature = "transmitter")]
    pub const fn output(self) -> Option<Output> {
        Some(match self {
            Self::EatMh | Self::EatDatagram => Output::EatMh,
            Self::Fic => Output::Fic,
            Self::Aeat => Output::Aeat,
            Self::Lls => Output::Lls,
            Self::Watermark => Output::Watermark,
            Self::CbsGsm => Output::CbsGsm,
            Self::CbsUmts => Output::CbsUmts,
            Self::Sib12 => Output::Sib12,
            Self::Sib8 => Output::Sib8,
            Self::Etws => Output::Etws,
            Self::Cdma => Output::Cdma,
            Self::Same | Self::Wav => Output::Same,
            Self::EasPlus => Output::EasPlus,
            Self::Scte18 | Self::Ts => Output::Scte18,
            Self::Cap
            | Self::Fdt
            | Self::Osn
            | Self::A344
            | Self::Wac
            | Self::NwsPolygon
            | Self::Pcap => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Serialize for Format {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// Takes a name in any letter case, and with any spaces around it.
impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let is_named = |format: &Self| format.name().eq_ignore_ascii_case(name.trim());
        Self::ALL
            .iter()
            .copied()
            .find(is_named)
            .ok_or_else(|| UnknownFormat(alertwire_xml::excerpt(name).to_string()))
    }
}

/// A name that no [`Format`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the format {0} is not known")]
pub struct UnknownFormat(String);
