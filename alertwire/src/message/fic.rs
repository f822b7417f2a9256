//! Mobile DTV FIC chunks.

use serde::{Deserialize, Serialize};

use super::form::Form;
use crate::fic::{Assembled, Ensemble, Extension, Service};
use crate::show::{Page, yes_no};

#[derive(Serialize, Deserialize)]
pub(crate) struct ChunkJson {
    pub(crate) wake_up: bool,
    pub(crate) wake_up_version: Option<u8>,
    pub(crate) transport_stream_id: u16,
    pub(crate) current: Option<bool>,
    #[serde(default)]
    pub(crate) minor_version: u8,
    pub(crate) num_sfcmm_ensembles: Option<u8>,
    pub(crate) extension: Option<Extension>,
    /// Hex, as is `tail`.
    #[serde(default)]
    pub(crate) later_extension: String,
    pub(crate) ensembles: Vec<EnsembleJson>,
    #[serde(default)]
    pub(crate) tail: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct EnsembleJson {
    pub(crate) ensemble_id: u8,
    pub(crate) protocol_version: u8,
    pub(crate) slt: bool,
    pub(crate) gat: bool,
    pub(crate) eat_indicator_bit: Option<u8>,
    pub(crate) signaling_version: u8,
    pub(crate) services: Vec<Service>,
}

impl From<Assembled<'_>> for ChunkJson {
    fn from(Assembled { chunk, wake_up, .. }: Assembled<'_>) -> Self {
        let ensemble = |ensemble: Ensemble<'_>| EnsembleJson {
            ensemble_id: ensemble.ensemble_id(),
            protocol_version: ensemble.protocol_version(),
            slt: ensemble.carries_slt(),
            gat: ensemble.carries_gat(),
            eat_indicator_bit: Some(ensemble.eat_indicator_bit().into()),
            signaling_version: ensemble.signaling_version(),
            services: ensemble.services().collect(),
        };
        let has_sfcmm = chunk.sfcmm_ensemble_count() > Some(0);
        Self {
            wake_up,
            wake_up_version: chunk.wake_up_version(),
            transport_stream_id: chunk.transport_stream_id(),
            current: Some(chunk.is_current()),
            minor_version: chunk.minor_version(),
            num_sfcmm_ensembles: chunk.sfcmm_ensemble_count(),
            extension: chunk.extension().filter(|_| chunk.wake_up_version().is_none()),
            later_extension: hex::encode(chunk.later_extension()),
            ensembles: chunk.ensembles().flatten().map(ensemble).collect(),
            tail: hex::encode(if has_sfcmm { chunk.tail() } else { &[] }),
        }
    }
}

impl Form for Assembled<'_> {
    fn json(&self) -> impl Serialize {
        ChunkJson::from(*self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        let chunk = ChunkJson::from(*self);
        page.title(if chunk.wake_up {
            "Wake up: the FIC signals an emergency alert"
        } else {
            "No wake-up in this FIC chunk"
        })
        .optional("Wake version", chunk.wake_up_version)
        .field("TSID", format_args!("{0} ({0:#06X})", chunk.transport_stream_id))
        .field("Protocol", format_args!("0.{}", chunk.minor_version))
        .optional("This frame", chunk.current.map(yes_no))
        .optional("SFCMM", chunk.num_sfcmm_ensembles.filter(|&count| count > 0));
        for ensemble in &chunk.ensembles {
            let services: Vec<_> =
                ensemble.services.iter().map(|it| format!("{:#06X}", it.service_id)).collect();
            let (id, bit) = (ensemble.ensemble_id, ensemble.eat_indicator_bit.unwrap_or_default());
            let services = if services.is_empty() { "none".to_owned() } else { services.join(" ") };
            page.field(
                "Ensemble",
                format_args!("{id}: raw EAT indicator bit {bit}; services {services}"),
            );
        }
    }

    fn label(&self) -> String {
        format!("chunk of TSID {}", self.chunk.transport_stream_id())
    }
}
