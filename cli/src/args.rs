//! The command line.

mod atsc3;
mod cell;
mod eas;
mod mobile;
mod read;
mod receive;
mod transmit;
mod values;
mod write;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

pub(crate) use self::read::{CheckArgs, DecodeArgs, InputArgs};
pub(crate) use self::receive::ReceiveArgs;
pub(crate) use self::transmit::TransmitArgs;
pub(crate) use self::write::{EncodeArgs, WriteArgs};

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
    Transmit(Box<TransmitArgs>),
    /// Act as a receiver: print each warning as it is presented, updated or withdrawn
    Receive(ReceiveArgs),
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
