//! Between the options and the transmitter, and between its broadcasts and a format's units.

use alertwire::cap::Alert;
use alertwire::transmitter::{BatchOptions, Broadcast, Output, Refusal, Settings, Transmitter};
use alertwire::{Finding, Level};
use anyhow::{Context, anyhow};

use super::{Format, same};
use crate::args::WriteArgs;
use crate::encode::Job;

impl Format {
    /// What a transmitter sends in this format.
    pub(crate) const fn output(self) -> Option<Output> {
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

/// The station that the options describe.
pub(crate) fn settings(args: &WriteArgs, output: Output) -> anyhow::Result<Settings> {
    let mut settings = Settings::new([output]);
    match output {
        Output::EatMh | Output::Fic => {
            args.mobile.apply(&mut settings.mobile);
            settings.mobile.sends_inline = args.to != Format::EatDatagram;
        }
        Output::Aeat | Output::Lls | Output::Watermark => {
            args.atsc3.apply(&mut settings.atsc3);
            if output == Output::Lls {
                settings.atsc3.signature = args.atsc3.signature()?;
            }
        }
        Output::Same | Output::EasPlus | Output::Scte18 => args.eas.apply(&mut settings)?,
        _ => args.cell.apply(&mut settings.cell),
    }
    Ok(settings)
}

/// A broadcast as the units of the format that is being written.
pub(crate) fn units(args: &WriteArgs, broadcast: &Broadcast) -> Vec<Vec<u8>> {
    let Broadcast { units, datagrams, text, .. } = broadcast;
    match args.to.content() {
        Format::EatDatagram => datagrams.clone(),
        Format::Same | Format::EasPlus => {
            units.iter().map(|header| same::lines(args, header, text.as_deref())).collect()
        }
        _ => [&units[..], datagrams].concat(),
    }
}

/// A refusal in the terms of the command.
pub(crate) fn explain(refusal: &Refusal, alert: &Alert<'_>, output: Output) -> anyhow::Error {
    let mut resources = alert.infos.iter().flat_map(|info| &info.resources);
    let may_shrink = matches!(output, Output::EatMh | Output::Fic)
        && refusal.code() == Refusal::TOO_LARGE
        && resources.any(|resource| resource.deref_uri.is_some());
    let advice =
        if may_shrink { "; --omit-embedded leaves out its embedded resources" } else { "" };
    anyhow!("{refusal}{advice}")
}

/// What there is to say of the options themselves.
pub(crate) fn advice(settings: &Settings) -> Option<Finding> {
    let text = "receivers that tune are expected to ignore the alert's own text";
    let tunes = settings.mobile.tuning.is_some() && settings.outputs.contains(&Output::EatMh);
    tunes.then(|| Finding::new(Level::Note, "mobile.tuning", "", text))
}

/// Converts the input's CAP alerts to the format that is being written.
pub(super) fn emit_alerts(job: &mut Job<'_>) -> anyhow::Result<()> {
    let output = job.args.to.output().context("is not written from CAP")?;
    for broadcast in convert_alerts(job, output)? {
        units(job.args, &broadcast).into_iter().for_each(|unit| job.emit(unit));
    }
    Ok(())
}

/// Converts the input's CAP alerts, even expired and private ones, which test rigs need.
pub(super) fn convert_alerts(job: &mut Job<'_>, output: Output) -> anyhow::Result<Vec<Broadcast>> {
    let (mut settings, now) = (settings(job.args, output)?, job.args.now());
    settings.non_public = true;
    advice(&settings).iter().for_each(|finding| job.note(finding));
    let mut options = BatchOptions::default();
    options.sends_expired = true;
    options.version = job.args.eas.sequence.filter(|_| output == Output::Scte18);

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
