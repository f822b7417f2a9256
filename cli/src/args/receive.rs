//! The options of `receive`, and the settings that they stand for.

use std::path::PathBuf;

use alertwire::cap::Severity;
use alertwire::cmas::MessageId;
use alertwire::geo::{Point, Whereabouts};
use alertwire::receiver::Settings;
use alertwire::same::plus::Category;
use alertwire::{SignedDuration, Timestamp};
use anyhow::Context;
use clap::{Args, ValueEnum};

use super::read::InputArgs;
use super::values::{duration, language, number};

#[derive(Debug, Args)]
#[command(
    after_help = "The clock is --now if that is given, or else a capture's own timestamps, or else the system's."
)]
pub(crate) struct ReceiveArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// The receiver's position
    #[arg(long, value_name = "LAT,LON", value_parser = point, allow_hyphen_values = true)]
    at: Option<Point>,
    /// The receiver's area as a SAME, FIPS or SGC code, or as SCHEME:CODE; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = area_code)]
    area: Vec<String>,
    /// Where a warning has both a polygon and area codes, let the polygon decide
    #[arg(long)]
    polygon_decides: bool,
    /// The user's language; may be repeated, best first
    #[arg(long, value_name = "TAG", value_delimiter = ',', value_parser = language)]
    lang: Vec<String>,
    /// Present tests and exercises too, marked as tests
    #[arg(long)]
    tests: bool,
    /// Present nothing less severe, except a National alert
    #[arg(long, value_name = "SEVERITY", ignore_case = true)]
    min_severity: Option<LeastSeverity>,
    /// Do not present this event, by code or name, unless it is National; may be repeated
    #[arg(long, value_name = "EVENT")]
    block_event: Vec<String>,
    /// A further cell broadcast identifier to present, such as 50; may be repeated
    #[arg(long, value_name = "ID", value_delimiter = ',', value_parser = number::<u16>)]
    channel: Vec<u16>,
    /// The device's EAS+ category; may be repeated [default: each that is public]
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    category: Vec<Device>,
    /// The files are all that the CAP feed has, so end the alerts that they do not list
    #[arg(long)]
    pub(crate) complete: bool,
    /// How long a CAP alert without an expiry lasts from when it was last heard [default: 24h]
    #[arg(long, value_name = "DURATION", value_parser = duration)]
    feed_lifetime: Option<SignedDuration>,
    /// Start in standby, so that an ATSC 3.0 wake-up message wakes the receiver
    #[arg(long)]
    pub(crate) standby: bool,
    /// After the last unit, let the clock run on to this time
    #[arg(long, value_name = "TIME")]
    pub(crate) until: Option<Timestamp>,
    /// Start from the state in this file if it exists, and keep the state there
    #[arg(long, value_name = "FILE")]
    pub(crate) state: Option<PathBuf>,
    /// Print one line of JSON for each event
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum LeastSeverity {
    Minor,
    Moderate,
    Severe,
    Extreme,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Device {
    Vehicles,
    Households,
    Responders,
    Cable,
    Messaging,
}

impl ReceiveArgs {
    /// What describes the device stays as the state has it, unless it is given. What decides
    /// whether to present holds for one run.
    pub(crate) fn apply(&self, settings: &mut Settings) -> anyhow::Result<()> {
        if self.at.is_some() || !self.area.is_empty() {
            (settings.place.point, settings.place.codes) = (self.at, self.area.clone());
        }
        if !self.lang.is_empty() {
            settings.languages.clone_from(&self.lang);
        }
        if !self.channel.is_empty() {
            let ids: Vec<_> = self.channel.iter().copied().map(MessageId).collect();
            settings.cell.set_channels(&ids).context("--channel is given too often")?;
        }
        if !self.category.is_empty() {
            settings.eas_plus_categories =
                self.category.iter().map(|device| device.category()).collect();
        }
        settings.feed_lifetime = self.feed_lifetime.unwrap_or(settings.feed_lifetime);

        settings.tests = self.tests;
        settings.place.shape_decides = self.polygon_decides;
        settings.min_severity = self.min_severity.map(LeastSeverity::severity);
        settings.blocked_events.clone_from(&self.block_event);
        Ok(())
    }
}

impl LeastSeverity {
    const fn severity(self) -> Severity {
        match self {
            Self::Minor => Severity::Minor,
            Self::Moderate => Severity::Moderate,
            Self::Severe => Severity::Severe,
            Self::Extreme => Severity::Extreme,
        }
    }
}

impl Device {
    const fn category(self) -> Category {
        match self {
            Self::Vehicles => Category::VEHICLES,
            Self::Households => Category::HOUSEHOLDS,
            Self::Responders => Category::RESPONDERS,
            Self::Cable => Category::CABLE,
            Self::Messaging => Category::MESSAGING,
        }
    }
}

fn point(text: &str) -> Result<Point, String> {
    let numbers = text
        .split_once(',')
        .and_then(|(lat, lon)| lat.trim().parse().ok().zip(lon.trim().parse().ok()));
    let (latitude, longitude) = numbers.ok_or("expected two numbers, such as 30.2,-140.1")?;
    Point::new(latitude, longitude).map_err(|error| error.to_string())
}

fn area_code(text: &str) -> Result<String, &'static str> {
    Whereabouts::is_code(text).then(|| text.to_owned()).ok_or(
        "expected 5 or 6 digits for the US, 2, 4 or 7 for Canada, or SCHEME:CODE, as in UGC:TXC453",
    )
}
