use std::net::SocketAddrV4;

use alertwire_aeat::watermark::Rate;
use alertwire_base::{Limits, SignedDuration};
use alertwire_cap::ecig::Strictness;
use alertwire_eat_mh::{AutomaticTuning, Packer};

use super::Output;
use crate::convert::{atsc3, cable, cell, eas, mobile};

/// What a [`Transmitter`](super::Transmitter) sends, and as which station.
///
/// A version, serial or sequence number that is given here is the first. Once numbers have been
/// used, the transmitter goes on from those.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The forms to send. None.
    pub outputs: Vec<Output>,
    /// Whether to send restricted and private messages where the carrier can mark them. Anyone can
    /// read a broadcast. False.
    pub non_public: bool,
    /// Whether to give [`Event::Repeat`](super::Event::Repeat). Turn it off if the equipment after
    /// the transmitter repeats by itself. True.
    pub repeats: bool,
    /// How long an alert without `expires` stays from when it was last fed. 24 hours.
    pub default_lifetime: SignedDuration,
    /// What one alert may cost.
    pub limits: Limits,
    /// For Mobile DTV.
    pub mobile: MobileSettings,
    /// For ATSC 3.0.
    pub atsc3: Atsc3Settings,
    /// For cell broadcast.
    pub cell: CellSettings,
    /// For EAS. Cable takes its places and `every_area` too.
    pub eas: EasSettings,
    /// For cable.
    pub cable: cable::Options,
}

impl Settings {
    /// The defaults, for these outputs.
    pub fn new(outputs: impl IntoIterator<Item = Output>) -> Self {
        Self { outputs: outputs.into_iter().collect(), ..Self::default() }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            outputs: Vec::new(),
            non_public: false,
            repeats: true,
            default_lifetime: SignedDuration::from_hours(24),
            limits: Limits::DEFAULT,
            mobile: MobileSettings::default(),
            atsc3: Atsc3Settings::default(),
            cell: CellSettings::default(),
            eas: EasSettings::default(),
            cable: cable::Options::default(),
        }
    }
}

/// A Mobile DTV station.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MobileSettings {
    /// The ensemble that carries the table. 0.
    pub ensemble_id: u8,
    /// The first table version, from 0 to 31. 0.
    pub table_version: u8,
    /// Where receivers are to tune while an actual, public alert is on the air. None.
    pub tuning: Option<AutomaticTuning>,
    /// The service that carries the alerts' files, or 0 for none. 0.
    pub nrt_service_id: u16,
    /// Where datagrams are sent. [`Packer::DEFAULT_ADDRESS`].
    pub datagram_address: SocketAddrV4,
    /// Whether alerts are compressed. True.
    pub compresses: bool,
    /// Whether an alert that fits goes in a section, and not in a datagram. True.
    pub sends_inline: bool,
    /// What to do with embedded resources. Keep them.
    pub embedded: mobile::Embedded,
    /// The FIC's transport stream id. 0.
    pub transport_stream_id: u16,
    /// The first wake-up version. By default it is derived from the alert.
    pub wake_up_version: Option<u8>,
    /// The FIC's raw bit that marks the ensemble, whose polarity is not known. False.
    pub eat_indicator_bit: bool,
}

impl Default for MobileSettings {
    fn default() -> Self {
        Self {
            ensemble_id: 0,
            table_version: 0,
            tuning: None,
            nrt_service_id: 0,
            datagram_address: Packer::DEFAULT_ADDRESS,
            compresses: true,
            sends_inline: true,
            embedded: mobile::Embedded::Keep,
            transport_stream_id: 0,
            wake_up_version: None,
            eat_indicator_bit: false,
        }
    }
}

/// An ATSC 3.0 station.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Atsc3Settings {
    /// Its name and service. `alertwire`, with no service.
    pub gateway: atsc3::Gateway,
    /// Whether it sends tests, and how it cancels.
    pub policy: atsc3::DefaultPolicy,
    /// The datagram's group. 0.
    pub group_id: u8,
    /// The first table version. By default 0, and in a batch derived from the table.
    pub table_version: Option<u8>,
    /// With this, a datagram is a signed one that holds these bytes as its signature. Nothing is
    /// signed here. None.
    pub signature: Option<Vec<u8>>,
    /// The size of a watermark frame. Single.
    pub watermark_rate: Rate,
}

impl Default for Atsc3Settings {
    fn default() -> Self {
        Self {
            gateway: atsc3::Gateway::new("alertwire"),
            policy: atsc3::DefaultPolicy::default(),
            group_id: 0,
            table_version: None,
            signature: None,
            watermark_rate: Rate::Single,
        }
    }
}

/// A mobile network.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CellSettings {
    /// How to convert. Its `length` is not read, and a radio with no place for an area omits it.
    pub options: cell::Options,
    /// Which text to send. By default the one that suits each radio.
    pub length: Option<cell::Length>,
    /// The most bytes in one LTE or NR block. 270.
    pub block_size: usize,
    /// How often a message is repeated, which the standards leave to the operator. 1 minute.
    pub repeat_interval: SignedDuration,
}

impl Default for CellSettings {
    fn default() -> Self {
        let repeat_interval = SignedDuration::from_mins(1);
        Self { options: cell::Options::default(), length: None, block_size: 270, repeat_interval }
    }
}

/// An EAS station.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EasSettings {
    /// Up to eight characters. `SAMPLE`.
    pub call_sign: String,
    /// The language that it broadcasts in. `en-US`.
    pub language: String,
    /// Whether it insists on the IPAWS profile. It does not.
    pub strictness: Strictness,
    /// See [`eas::Options::every_area`]. False.
    pub every_area: bool,
    /// The names of places, for the text.
    pub places: eas::Places,
}

impl EasSettings {
    pub(super) fn options(&self) -> eas::Options<'_> {
        let Self { call_sign, language, strictness, every_area, .. } = self;
        eas::Options { call_sign, language, strictness: *strictness, every_area: *every_area }
    }
}

impl Default for EasSettings {
    fn default() -> Self {
        Self {
            call_sign: "SAMPLE".into(),
            language: "en-US".into(),
            strictness: Strictness::Lenient,
            every_area: false,
            places: eas::Places::new(),
        }
    }
}
