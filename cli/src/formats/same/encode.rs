use std::io::Cursor;
use std::path::PathBuf;

use alertwire::convert::eas::{self, Places};
use alertwire::same::audio::{Attention, Modulator};
use alertwire::same::{EventCode, Header, HeaderBuf, IssueTime, Lifetime, Location, Originator};
use anyhow::Context;
use clap::{Args, ValueEnum, value_parser};
use serde::Deserialize;

use crate::args::{language, number};
use crate::encode::{Job, ensure_test};
use crate::formats::Format;

#[derive(Debug, Args)]
pub(crate) struct EasOptions {
    /// The station, in at most eight characters
    #[arg(long, value_name = "NAME", default_value = "SAMPLE")]
    call_sign: String,
    /// The language that the station broadcasts in
    #[arg(long, value_name = "TAG", default_value = "en-US", value_parser = language)]
    pub(in crate::formats) station_lang: String,
    /// A Census Bureau county file, for the names of places
    #[arg(long, value_name = "FILE")]
    counties: Option<PathBuf>,
    /// Write the text to show and speak after each header, as a comment
    #[arg(long)]
    with_text: bool,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value_t = 22_050, value_parser = value_parser!(u32).range(..=384_000))]
    sample_rate: u32,
    /// The tone after the header
    #[arg(long, value_name = "KIND", default_value = "broadcast")]
    attention: Tone,
    /// The cable section's sequence number, which must change with each [default: from the alert]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(..32))]
    pub(in crate::formats) sequence: Option<u8>,
    /// The cable channel with the details
    #[arg(long, value_name = "MAJOR.MINOR", value_parser = channel)]
    pub(in crate::formats) details_channel: Option<(u16, u16)>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Tone {
    Broadcast,
    WeatherRadio,
    None,
}

fn channel(text: &str) -> Result<(u16, u16), String> {
    let (major, minor) = text.split_once('.').ok_or("expected two numbers, such as 5.1")?;
    Ok((number(major)?, number(minor)?))
}

impl EasOptions {
    pub(crate) fn places(&self) -> anyhow::Result<Places> {
        let Some(path) = &self.counties else { return Ok(Places::new()) };
        let read = || Ok::<_, anyhow::Error>(Places::from_census(&std::fs::read(path)?)?);
        read().with_context(|| path.display().to_string())
    }
}

#[derive(Deserialize)]
struct HeaderJson {
    originator: Originator,
    event: EventCode,
    locations: Vec<Location>,
    lifetime: Lifetime,
    issue_time: IssueTime,
    sender: String,
    is_test: Option<bool>,
}

/// The headers that the input gives as such: as lines, or as JSON.
pub(crate) fn given_headers(job: &mut Job<'_>) -> anyhow::Result<Vec<HeaderBuf>> {
    let mut headers = Vec::new();
    job.each_json(&[Format::Same], |_, it: HeaderJson| {
        ensure_test(it.is_test, it.event.is_test(), "event")?;
        headers.push(
            Header::builder(
                it.originator,
                it.event,
                &it.locations,
                it.lifetime,
                it.issue_time,
                &it.sender,
            )
            .build()?,
        );
        Ok(())
    });
    if let Some(text) = job.plain_text() {
        for line in text.split(['\n', '\r']) {
            headers.extend(super::header_in(line.as_bytes())?.map(Header::into_owned));
        }
    }
    Ok(headers)
}

/// The headers to write, each in its strict form and with its text if it came from CAP.
pub(in crate::formats) fn headers(
    job: &mut Job<'_>,
) -> anyhow::Result<Vec<(HeaderBuf, Option<String>)>> {
    let strict = |given: HeaderBuf| {
        let header = given.as_header();
        let (lifetime, time) = header
            .lifetime()
            .zip(header.issue_time())
            .context("the header's times cannot be read")?;
        let locations: Vec<_> = header.locations().collect();
        Ok((
            Header::builder(
                header.originator(),
                header.event(),
                &locations,
                lifetime,
                time,
                header.sender(),
            )
            .build()?,
            None,
        ))
    };
    let mut headers =
        given_headers(job)?.into_iter().map(strict).collect::<anyhow::Result<Vec<_>>>()?;
    if headers.is_empty() {
        let options = &job.args.eas;
        let (places, mut station) = (options.places()?, eas::Options::new(&options.call_sign));
        station.language = &options.station_lang;
        job.each_alert(|job, document| {
            let message = job.report(eas::message(document.alert(), &station, &places)?);
            headers.push((message.header, Some(message.text)));
            Ok(())
        })?;
    }
    Ok(headers)
}

pub(super) fn text(job: &mut Job<'_>) -> anyhow::Result<()> {
    for (header, text) in headers(job)? {
        job.emit(format!("{header}\n"));
        text.filter(|_| job.args.eas.with_text).into_iter().for_each(|text| {
            // As a comment, no text can pass for a header.
            text.split(['\n', '\r']).for_each(|line| job.emit(format!("# {line}\n")));
        });
    }
    Ok(())
}

pub(super) fn audio(job: &mut Job<'_>) -> anyhow::Result<()> {
    let (headers, sample_rate) = (headers(job)?, job.args.eas.sample_rate);
    if headers.is_empty() {
        return Ok(());
    }
    let attention = match job.args.eas.attention {
        Tone::Broadcast => Some(Attention::Broadcast),
        Tone::WeatherRadio => Some(Attention::WeatherRadio),
        Tone::None => None,
    };
    let (modulator, mut file) = (Modulator::new(sample_rate)?, Cursor::new(Vec::new()));
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut wav = hound::WavWriter::new(&mut file, spec)?;
    for (header, _) in headers {
        modulator
            .transmission(header.to_string().as_bytes(), attention, [])
            .try_for_each(|sample| wav.write_sample(sample))?;
    }
    wav.finalize()?;
    let text = "this sound sets off real receivers, and 47 CFR 11.45 prohibits transmitting it outside an emergency or an authorised test";
    job.note(&alertwire::Finding::new(alertwire::Level::Note, "same.audio", "", text));
    job.emit(file.into_inner());
    Ok(())
}
