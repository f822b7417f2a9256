//! The command line.

use std::path::PathBuf;

use alertwire::cap::Profile;
use alertwire::{SignedDuration, Timestamp};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::formats::{self, Format};

/// Reads, checks and writes emergency alerts on every carrier.
#[derive(Debug, Parser)]
#[command(name = "alertwire", version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 done; 1 an input was refused, or check found an error; 2 wrong usage."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Show the messages in files
    Decode(DecodeArgs),
    /// Check messages against their standard
    Check(CheckArgs),
    /// Write a CAP alert, or the JSON that decode printed, in a carrier's format
    Encode(Box<EncodeArgs>),
    /// Act as a station: follow CAP alerts, and print what must be on the air
    Transmit(Box<crate::transmit::TransmitArgs>),
    /// Act as a receiver: print each warning as it is presented, updated or withdrawn
    Receive(crate::receive::ReceiveArgs),
    /// Print a shell's completions
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man {
        /// Write it into this folder instead, with a page for each command
        #[arg(long, value_name = "FOLDER")]
        dir: Option<PathBuf>,
    },
}

#[derive(Debug, Args)]
pub(crate) struct InputArgs {
    /// The format of the input [default: detected]
    #[arg(long, value_name = "FORMAT")]
    pub(crate) from: Option<Format>,
    /// The present time, in RFC 3339
    #[arg(long, value_name = "TIME")]
    pub(crate) now: Option<Timestamp>,
    /// Files to read, raw or as hex text; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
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

#[derive(Debug, Args)]
pub(crate) struct EncodeArgs {
    /// A CAP file or feed, or the JSON that decode printed; - is standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) write: WriteArgs,
}

/// What `encode` and `transmit` have in common.
#[derive(Debug, Args)]
#[command(about = None, long_about = None)]
pub(crate) struct WriteArgs {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub(crate) to: Format,
    /// Write binary formats as hex, one unit a line
    #[arg(long)]
    pub(crate) hex: bool,
    /// Write datagrams (lls, eat-mh, eat-datagram) as a capture
    #[arg(long, conflicts_with = "hex")]
    pub(crate) pcap: bool,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// The present time, in RFC 3339 [default: the system clock]
    #[arg(long, value_name = "TIME")]
    pub(crate) now: Option<Timestamp>,
    #[command(flatten, next_help_heading = "From CAP to Mobile DTV (eat-mh, eat-datagram, fic)")]
    pub(crate) mobile: formats::MobileOptions,
    #[command(
        flatten,
        next_help_heading = "From CAP to cell broadcast (cbs-gsm, cbs-umts, sib12, sib8, wac, etws, cdma)"
    )]
    pub(crate) cell: formats::CellOptions,
    #[command(flatten, next_help_heading = "To ATSC 3.0 (aeat, lls, osn, watermark, a344)")]
    pub(crate) atsc3: formats::Atsc3Options,
    #[command(flatten, next_help_heading = "To EAS and cable (same, eas-plus, wav, scte18, ts)")]
    pub(crate) eas: formats::EasOptions,
}

impl WriteArgs {
    pub(crate) fn now(&self) -> Timestamp {
        self.now.unwrap_or_else(Timestamp::now)
    }
}

fn profile() -> impl TypedValueParser<Value = Profile> {
    PossibleValuesParser::new(Profile::ALL.iter().map(|profile| profile.name()))
        .try_map(|name| name.parse::<Profile>())
}

pub(crate) fn language(text: &str) -> Result<String, &'static str> {
    let tag = alertwire::language::tag(text.trim());
    tag.map(str::to_owned).ok_or("expected a language tag, such as en or es-MX")
}

pub(crate) fn duration(text: &str) -> Result<SignedDuration, &'static str> {
    text.parse()
        .ok()
        .filter(SignedDuration::is_positive)
        .ok_or("expected a time, such as 90m or 24h")
}

/// A number in decimal, or in hex after `0x`.
pub(crate) fn number<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |hex| (hex, 16));
    let value =
        u64::from_str_radix(digits, radix).map_err(|_| format!("{text:?} is not a number"))?;
    T::try_from(value).map_err(|_| format!("{value} does not fit in {} bits", size_of::<T>() * 8))
}
