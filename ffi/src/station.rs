//! What the gateway and the transmitter have in common.

use alertwire::aeat::LiveMedia;
use alertwire::convert::atsc3::Gateway;
use alertwire::scte18::Band;
use alertwire::transmitter::{Output, Settings};

use crate::aw_format::{self, *};
use crate::boundary::Outcome;
use crate::status::Fault;

/// What fits a system information block, with room for its other fields.
const BLOCK_SIZE: usize = 200;

const OUTPUTS: [(aw_format, Output); 15] = [
    (AW_FORMAT_EAT_SECTION, Output::EatMh),
    (AW_FORMAT_FIC_SEGMENT, Output::Fic),
    (AW_FORMAT_AEAT, Output::Aeat),
    (AW_FORMAT_LLS, Output::Lls),
    (AW_FORMAT_WATERMARK, Output::Watermark),
    (AW_FORMAT_CBS_GSM, Output::CbsGsm),
    (AW_FORMAT_CBS_UMTS, Output::CbsUmts),
    (AW_FORMAT_SIB12, Output::Sib12),
    (AW_FORMAT_SIB8, Output::Sib8),
    (AW_FORMAT_ETWS, Output::Etws),
    (AW_FORMAT_CDMA, Output::Cdma),
    (AW_FORMAT_SAME, Output::Same),
    (AW_FORMAT_EAS_PLUS, Output::EasPlus),
    (AW_FORMAT_SCTE18, Output::Scte18),
    (AW_FORMAT_SCTE18_OUT_OF_BAND, Output::Scte18),
];

impl aw_format {
    pub(crate) fn output(self) -> Outcome<Output> {
        OUTPUTS.iter().find(|it| it.0 == self).map(|it| it.1).ok_or(Self::UNSUITED)
    }

    pub(crate) const fn band(self) -> Option<Band> {
        match self {
            AW_FORMAT_SCTE18 => Some(Band::InBand),
            AW_FORMAT_SCTE18_OUT_OF_BAND => Some(Band::OutOfBand),
            _ => None,
        }
    }

    /// The format in which a station with these settings sends `output`.
    pub(crate) fn of_output(output: Output, settings: &Settings) -> Option<Self> {
        let suits =
            |format: Self| format.band().is_none_or(|band| Some(band) == settings.cable.band);
        OUTPUTS.iter().find(|it| it.1 == output && suits(it.0)).map(|it| it.0)
    }
}

/// A station by its call sign and its ATSC 3.0 service, if that is not 0.
pub(crate) fn settings(call_sign: &str, bsid: u16, service_id: u16) -> Outcome<Settings> {
    if call_sign.len() > 8 {
        return Err(Fault::bad_argument("station"));
    }
    let mut settings = Settings::default();
    settings.atsc3.gateway = Gateway::new(call_sign);
    settings.atsc3.gateway.live_media = (service_id > 0).then(|| LiveMedia::new(bsid, service_id));
    settings.eas.call_sign = call_sign.to_owned();
    settings.cell.block_size = BLOCK_SIZE;
    Ok(settings)
}
