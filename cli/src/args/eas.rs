use std::path::PathBuf;

use alertwire::convert::eas::Places;
use alertwire::encoder;
use alertwire::same::audio::Attention;
use alertwire::scte18::Channel;
use alertwire::transmitter::Settings;
use anyhow::Context;
use clap::{Args, ValueEnum, value_parser};

use super::values::{language, number};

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
    pub(crate) sample_rate: u32,
    /// The tone after the header
    #[arg(long, value_name = "KIND", default_value = "broadcast")]
    attention: Tone,
    /// The cable section's sequence number, which must change with each [default: from the alert]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(..32))]
    sequence: Option<u8>,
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
    pub(super) fn apply(&self, options: &mut encoder::Options) -> anyhow::Result<()> {
        (options.with_text, options.cable_sequence) = (self.with_text, self.sequence);
        let Settings { eas, cable, .. } = &mut options.station;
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

    pub(crate) const fn attention(&self) -> Option<Attention> {
        match self.attention {
            Tone::Broadcast => Some(Attention::Broadcast),
            Tone::WeatherRadio => Some(Attention::WeatherRadio),
            Tone::None => None,
        }
    }

    fn places(&self) -> anyhow::Result<Places> {
        let Some(path) = &self.counties else { return Ok(Places::new()) };
        let read = || Ok::<_, anyhow::Error>(Places::from_census(&std::fs::read(path)?)?);
        read().with_context(|| path.display().to_string())
    }
}
