//! Mobile DTV FIC segments.

use alertwire::fic::{
    Assembled, Assembler, Chunk, Ensemble, Extension, Segment, SegmentType, Segments, Service,
};
use anyhow::{Context, anyhow};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Binary, Codec, Decoder, Fit, Format, Layout, station};
use crate::encode::Job;
use crate::output::{Page, Printer, Show, yes_no};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::Binary(Binary { fit, unit_len: |_| Some(Segment::LEN) }),
    decoder: || Box::new(Assembler::new()),
    encode,
};

fn fit(bytes: &[u8]) -> Fit {
    let Ok(segment) = Segment::parse(bytes) else { return Fit::No };
    let has_reserved_bit = bytes[0] & 0x20 != 0;
    let is_sound = segment.header.segment_type == SegmentType::CHUNK
        && Assembler::new().push(&segment).is_ok();
    let is_filler = segment.header.segment_type == SegmentType::NULL && !segment.header.wake_up;
    Fit::grade(
        has_reserved_bit && is_sound
            || is_filler && bytes[2..].iter().all(|&byte| byte == bytes[2]),
        is_sound,
    )
    .or_possible(true)
}

#[derive(Serialize, Deserialize)]
struct ChunkJson {
    wake_up: bool,
    wake_up_version: Option<u8>,
    transport_stream_id: u16,
    current: Option<bool>,
    #[serde(default)]
    minor_version: u8,
    num_sfcmm_ensembles: Option<u8>,
    extension: Option<Extension>,
    /// Hex, as is `tail`.
    #[serde(default)]
    later_extension: String,
    ensembles: Vec<EnsembleJson>,
    #[serde(default)]
    tail: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct EnsembleJson {
    ensemble_id: u8,
    protocol_version: u8,
    slt: bool,
    gat: bool,
    eat_indicator_bit: Option<u8>,
    signaling_version: u8,
    services: Vec<Service>,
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

impl Show for ChunkJson {
    fn json(&self) -> Value {
        json!(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(if self.wake_up {
            "Wake up: the FIC signals an emergency alert"
        } else {
            "No wake-up in this FIC chunk"
        })
        .optional("Wake version", self.wake_up_version)
        .field("TSID", format_args!("{0} ({0:#06X})", self.transport_stream_id))
        .field("Protocol", format_args!("0.{}", self.minor_version))
        .optional("This frame", self.current.map(yes_no))
        .optional("SFCMM", self.num_sfcmm_ensembles.filter(|&count| count > 0));
        for ensemble in &self.ensembles {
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
        format!("chunk of TSID {}", self.transport_stream_id)
    }
}

impl Decoder for Assembler {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        if let Some(whole) = Assembler::push(self, &Segment::parse(unit)?)?.complete() {
            let mut findings = Vec::new();
            whole.chunk.check(|finding| findings.push(finding));
            printer.message(Format::Fic, &ChunkJson::from(whole), &findings);
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.is_partial()
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        if self.is_partial() {
            printer.refuse(&anyhow!(
                "FIC_last_segment_num: the input ends while a chunk still lacks segments"
            ));
        }
    }
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    if job.each_json(&[Format::Fic], |job, chunk| from_json(job, &chunk)) {
        return Ok(());
    }
    station::emit_alerts(job)
}

fn from_json(job: &mut Job<'_>, json: &ChunkJson) -> anyhow::Result<()> {
    let ensembles = json.ensembles.iter().map(|it| {
        Ensemble::builder(
            it.ensemble_id,
            it.eat_indicator_bit.unwrap_or(job.args.mobile.eat_indicator_bit) != 0,
        )
        .versions(it.protocol_version, it.signaling_version)
        .carries_slt(it.slt)
        .carries_gat(it.gat)
        .services(&it.services)
    });
    let ensembles: Vec<_> = ensembles.collect();
    let later = hex::decode(&json.later_extension).context("later_extension is not hex")?;
    let tail = hex::decode(&json.tail).context("tail is not hex")?;
    let mut chunk = Chunk::builder(json.transport_stream_id)
        .current(json.current != Some(false))
        .ensembles(&ensembles);
    chunk = if json.wake_up_version.is_some() {
        chunk.wake_up_version(json.wake_up_version)
    } else {
        chunk.extension(json.extension)
    };
    if let Some(count) = json.num_sfcmm_ensembles {
        chunk = chunk.sfcmm(count, &tail);
    }
    if json.minor_version > 2 {
        chunk = chunk.later_version(json.minor_version, &later);
    }
    Segments::new(&chunk, json.wake_up)?.for_each(|segment| job.emit(segment));
    Ok(())
}
