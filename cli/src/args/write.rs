//! The options of `encode`, most of which `transmit` has too.

use std::path::PathBuf;

use alertwire::transmitter::Output;
use alertwire::{Format, Timestamp, encoder};
use clap::Args;

use super::atsc3::Atsc3Options;
use super::cell::CellOptions;
use super::eas::EasOptions;
use super::mobile::MobileOptions;
use super::values::format;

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
    #[arg(long, value_name = "FORMAT", value_parser = format())]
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
    mobile: MobileOptions,
    #[command(
        flatten,
        next_help_heading = "From CAP to cell broadcast (cbs-gsm, cbs-umts, sib12, sib8, wac, etws, cdma)"
    )]
    cell: CellOptions,
    #[command(flatten, next_help_heading = "To ATSC 3.0 (aeat, lls, osn, watermark, a344)")]
    atsc3: Atsc3Options,
    #[command(flatten, next_help_heading = "To EAS and cable (same, eas-plus, wav, scte18, ts)")]
    pub(crate) eas: EasOptions,
}

impl WriteArgs {
    /// Reads the files that options name, if they bear on the format.
    pub(crate) fn options(&self) -> anyhow::Result<encoder::Options> {
        let mut options = encoder::Options::new(self.to, self.now.unwrap_or_else(Timestamp::now));
        self.mobile.apply(&mut options.station.mobile);
        self.cell.apply(&mut options.station.cell);
        self.atsc3.apply(&mut options.station.atsc3);
        self.eas.apply(&mut options)?;
        if self.to.output() == Some(Output::Lls) {
            options.station.atsc3.signature = self.atsc3.signature()?;
        }
        Ok(options)
    }
}
