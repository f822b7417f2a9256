//! Mobile DTV FIC segments.

use anyhow::Context;

use super::job::Job;
use super::station;
use crate::fic::{Chunk, Ensemble, Segments};
use crate::format::Format;
use crate::message::fic::ChunkJson;

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    if job.each_json(&[Format::Fic], |job, chunk| from_json(job, &chunk)) {
        return Ok(());
    }
    station::emit_alerts(job)
}

fn from_json(job: &mut Job<'_>, json: &ChunkJson) -> anyhow::Result<()> {
    let ensembles = json.ensembles.iter().map(|it| {
        Ensemble::builder(
            it.ensemble_id,
            it.eat_indicator_bit
                .map_or(job.options.station.mobile.eat_indicator_bit, |bit| bit != 0),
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
