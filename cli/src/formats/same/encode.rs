use std::io::Cursor;
use std::path::PathBuf;

use alertwire::convert::eas::Places;
use alertwire::same::audio::{Attention, Modulator};
use alertwire::same::{
    EventCode, Header, HeaderBuf, IssueTime, Lifetime, Location, Originator, is_lone_burst,
};
use alertwire::scte18::Channel;
use alertwire::transmitter::Settings;
use alertwire::{Finding, Level, WithFindings};
use anyhow::Context;
use clap::{Args, ValueEnum, value_parser};
use serde::Deserialize;

use crate::args::{WriteArgs, language, number};
use crate::encode::{Job, ensure_test};
use crate::formats::{Format, station};

#[derive(Debug, Args)]
pub(crate) struct EasOptions {
    /// The station, in at most eight characters
    #[arg(long, value_name = "NAME", default_value = "SAMPLE")]
    call_sign: String,
    /// The language that the station broadcasts in
    #[arg(long, value_name = "TAG", default_value = "en-US", value_parser = language)]
    station_lang: String,
    /// A Census Bureau county file, for the names of places
    #[arg(long, value_name = "FILE")]
    counties: Option<PathBuf>,
    /// Air every area and every block, where the ECIG guide airs only the first area of one
    #[arg(long)]
    every_area: bool,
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
    details_channel: Option<(u16, u16)>,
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
    pub(in crate::formats) fn apply(&self, settings: &mut Settings) -> anyhow::Result<()> {
        let Settings { eas, cable, .. } = settings;
        eas.call_sign.clone_from(&self.call_sign);
        eas.language.clone_from(&self.station_lang);
        eas.every_area = self.every_area;
        eas.places = self.places()?;
        cable.language.clone_from(&self.station_lang);
        cable.sequence_number = self.sequence.unwrap_or_default();
        cable.details_channel =
            self.details_channel.map(|(major, minor)| Channel { major, minor }).unwrap_or_default();
        Ok(())
    }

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
        // A burst that has not been voted on may be damaged.
        for line in text.split(['\n', '\r']).filter(|line| !is_lone_burst(line)) {
            headers.extend(super::header_in(line.as_bytes())?.map(Header::into_owned));
        }
    }
    Ok(headers)
}

/// Emits the headers that the input gives, each in its strict form, or else converts its CAP alerts.
pub(in crate::formats) fn headers(job: &mut Job<'_>) -> anyhow::Result<()> {
    let given = given_headers(job)?;
    if given.is_empty() {
        return station::emit_alerts(job);
    }
    for header in given.iter().map(HeaderBuf::as_header) {
        let (lifetime, time) = header
            .lifetime()
            .zip(header.issue_time())
            .context("the header's times cannot be read")?;
        let (locations, sender): (Vec<_>, _) = (header.locations().collect(), header.sender());
        let strict = Header::builder(
            header.originator(),
            header.event(),
            &locations,
            lifetime,
            time,
            sender,
        );
        job.emit(lines(job.args, strict.build()?.to_string().as_bytes(), None));
    }
    Ok(())
}

/// A header on a line of its own, with its text if that is asked for.
pub(in crate::formats) fn lines(args: &WriteArgs, header: &[u8], text: Option<&str>) -> Vec<u8> {
    let text = text.filter(|_| args.eas.with_text && args.to == Format::Same);
    // As a comment, no text can pass for a header.
    let comments = text.into_iter().flat_map(|text| text.split(['\n', '\r']));
    let comments: String = comments.flat_map(|line| ["# ", line, "\n"]).collect();
    [header, b"\n", comments.as_bytes()].concat()
}

/// Headers as a WAV file.
pub(crate) fn sound(
    options: &EasOptions,
    headers: &[Vec<u8>],
) -> anyhow::Result<WithFindings<Vec<u8>>> {
    let sample_rate = options.sample_rate;
    let attention = match options.attention {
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
    for header in headers {
        modulator
            .transmission(header.strip_suffix(b"\n").unwrap_or(header), attention, [])
            .try_for_each(|sample| wav.write_sample(sample))?;
    }
    wav.finalize()?;
    let text = "this sound sets off real receivers, and 47 CFR 11.45 prohibits transmitting it outside an emergency or an authorised test";
    let findings = vec![Finding::new(Level::Note, "same.audio", "", text)];
    Ok(WithFindings { value: file.into_inner(), findings })
}
