//! The options of `transmit`.

use std::path::PathBuf;

use alertwire::{SignedDuration, Timestamp};
use clap::Args;

use super::values::duration;
use super::write::WriteArgs;

#[derive(Debug, Args)]
#[command(
    after_help = "For eat-mh, fic, aeat and lls it prints the whole table, even an empty one. For the others it prints each message to start, and names each to stop. A version, serial or sequence number that is given is the first; the state has the later ones."
)]
pub(crate) struct TransmitArgs {
    /// CAP files or feeds; - is standard input. With none, only time passes
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Start from the state in this file if it exists, and keep the state there
    #[arg(long, value_name = "FILE")]
    pub(crate) state: Option<PathBuf>,
    /// Let the clock run on to this time; with --pcap, write every repeat on the way
    #[arg(long, value_name = "TIME")]
    pub(crate) until: Option<Timestamp>,
    /// Print each message again when it is due, as cable needs if nothing after this repeats it
    #[arg(long)]
    pub(crate) repeats: bool,
    /// Send restricted and private messages too, although anyone can read a broadcast
    #[arg(long)]
    pub(crate) non_public: bool,
    /// The files are all that the feed has, so end the alerts that they do not list
    #[arg(long, requires = "files")]
    pub(crate) complete: bool,
    /// How long an alert without an expiry stays from when it was last given [default: 24h]
    #[arg(long, value_name = "DURATION", value_parser = duration)]
    pub(crate) feed_lifetime: Option<SignedDuration>,
    #[command(flatten)]
    pub(crate) write: WriteArgs,
}
