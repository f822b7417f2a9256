//! The options of `decode` and `check`.

use std::path::PathBuf;

use alertwire::cap::Profile;
use alertwire::{Format, Timestamp, decoder};
use clap::Args;

use super::values::{format, language, profile};

#[derive(Debug, Args)]
pub(crate) struct InputArgs {
    /// The format of the input [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = format())]
    pub(crate) from: Option<Format>,
    /// The present time, in RFC 3339
    #[arg(long, value_name = "TIME")]
    pub(crate) now: Option<Timestamp>,
    /// Files to read, raw or as hex text; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
}

impl InputArgs {
    pub(crate) fn settings(&self) -> decoder::Settings {
        let mut settings = decoder::Settings::default();
        (settings.format, settings.now) = (self.from, self.now);
        settings
    }
}

#[derive(Debug, Args)]
pub(crate) struct DecodeArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// Print one line of JSON for each message
    #[arg(long, group = "style")]
    pub(crate) json: bool,
    /// Print the areas as one GeoJSON feature collection
    #[arg(long, group = "style")]
    pub(crate) geojson: bool,
    /// Print the XML inside each message, byte for byte
    #[arg(long, group = "style")]
    pub(crate) extract: bool,
    /// Show only the text that best suits this language; may be repeated [default: all]
    #[arg(long, value_name = "TAG", value_delimiter = ',', value_parser = language)]
    pub(crate) lang: Vec<String>,
}

#[derive(Debug, Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// The rules to check against
    #[arg(long, value_name = "NAME", default_value = "cap", value_parser = profile())]
    pub(crate) profile: Profile,
    /// Print one line of JSON for each message
    #[arg(long)]
    pub(crate) json: bool,
}
