//! CAP goes to every carrier through a transmitter.

use anyhow::{Context, anyhow};

use super::job::Job;
use crate::cap::Alert;
use crate::refusal::Remedy;
use crate::transmitter::{BatchOptions, Broadcast, Output, Refusal, Transmitter};

/// A refusal, with its remedy if it has one.
pub(super) fn explain(refusal: &Refusal, alert: &Alert<'_>, output: Output) -> anyhow::Error {
    let mut resources = alert.infos.iter().flat_map(|info| &info.resources);
    let may_shrink = matches!(output, Output::EatMh | Output::Fic)
        && refusal.code() == Refusal::TOO_LARGE
        && resources.any(|resource| resource.deref_uri.is_some());
    if may_shrink { Remedy::OmitEmbedded.of(refusal.to_string()) } else { anyhow!("{refusal}") }
}

/// Converts the input's CAP alerts to the format that is being written.
pub(super) fn emit_alerts(job: &mut Job<'_>) -> anyhow::Result<()> {
    let output = job.options.format.output().context("is not written from CAP")?;
    for broadcast in convert_alerts(job, output)? {
        job.options.units(&broadcast).into_iter().for_each(|unit| job.emit(unit));
    }
    Ok(())
}

/// Converts the input's CAP alerts, even expired and private ones, which test rigs need.
pub(super) fn convert_alerts(job: &mut Job<'_>, output: Output) -> anyhow::Result<Vec<Broadcast>> {
    let (mut settings, now) = (job.options.station.clone(), job.options.now);
    settings.outputs = vec![output];
    settings.non_public = true;
    job.options.advice().iter().for_each(|finding| job.note(finding));
    let mut options = BatchOptions::default();
    options.sends_expired = true;
    options.version = job.options.cable_sequence.filter(|_| output == Output::Scte18);

    let mut transmitter = Transmitter::new(settings);
    let mut batch = transmitter.batch(output, options);
    job.each_alert(|job, document| {
        let findings = batch
            .add(document, now)
            .map_err(|refusal| explain(&refusal, document.alert(), output))?;
        findings.iter().for_each(|finding| job.note(finding));
        Ok(())
    })?;
    Ok(job.report(batch.finish(now)?))
}
