//! Writes any format from CAP, from EAS headers, or from the JSON of a [`Message`](crate::Message).
//!
//! It has no memory of what is on the air. A station needs a [`Transmitter`](crate::Transmitter).
//!
//! ```
//! use alertwire::encoder::{self, Options};
//! use alertwire::{Format, Timestamp};
//!
//! let header = "ZCZC-CIV-DMO-099001+0015-0631306-SAMPLE  -";
//! let options = Options::new(Format::Cap, "2031-03-04T13:07:00Z".parse::<Timestamp>()?);
//! let units = encoder::encode(header.as_bytes(), &options, |remark| eprintln!("{remark:?}"));
//! assert!(str::from_utf8(&units[0])?.contains("<value>099001</value>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod a344;
mod aeat;
mod cap;
mod cdma;
mod cell;
pub mod container;
mod eas;
mod eat_mh;
mod etws;
mod fdt;
mod fic;
mod given;
mod job;
mod json;
mod lls;
mod nws;
mod options;
mod scte18;
mod station;
mod wac;
mod watermark;

use std::io::Read;

use anyhow::bail;

use self::job::{Job, Purpose};
pub use self::options::{Options, Remark};
use crate::Timestamp;
use crate::cap::Document;
use crate::cmas::sib::Kind;
use crate::feed_gaps::may_hide_alerts;
use crate::format::Format;
use crate::origin::Origin;
pub use crate::refusal::{Refusal, Remedy};
use crate::show::excerpt;
use crate::transmitter::{self, Output};

/// Gives the units that `input` comes to: sections, pages, lines or documents. A message that is
/// refused does not stop the rest, and every finding and refusal goes to `report`.
///
/// For sound and for a transport stream they are the headers or sections, for [`container`] to wrap.
pub fn encode(
    mut input: impl Read,
    options: &Options,
    mut report: impl FnMut(Remark),
) -> Vec<Vec<u8>> {
    Job::run(&mut input, options, Purpose::Encode, &mut report, |job| match options.format {
        Format::Cap => cap::encode(job),
        Format::EatMh => eat_mh::table(job),
        Format::EatDatagram => eat_mh::datagram(job),
        Format::Fic => fic::encode(job),
        Format::Fdt => fdt::encode(job),
        Format::Aeat => aeat::encode(job),
        Format::Lls => lls::encode(job),
        Format::Osn => aeat::notifications(job),
        Format::Watermark => watermark::encode(job),
        Format::A344 => a344::encode(job),
        Format::CbsGsm => cell::pages(job),
        Format::CbsUmts => cell::umts(job),
        Format::Sib12 => cell::blocks(job, Kind::Sib12),
        Format::Sib8 => cell::blocks(job, Kind::Sib8),
        Format::Wac => wac::encode(job),
        Format::Etws => etws::encode(job),
        Format::Cdma => cdma::encode(job),
        Format::Same | Format::Wav => eas::headers(job),
        Format::EasPlus => eas::plus_messages(job),
        Format::NwsPolygon => nws::encode(job),
        Format::Scte18 | Format::Ts => scte18::encode(job),
        Format::Pcap => bail!("a capture holds datagrams; name their format"),
    })
}

/// A CAP alert to feed to a transmitter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GivenAlert {
    /// The alert as a document of its own.
    pub xml: Vec<u8>,
    /// When it says that it was sent.
    pub sent: Option<Timestamp>,
}

/// The alerts of one input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GivenFeed {
    /// Those that could be read.
    pub alerts: Vec<GivenAlert>,
    /// Whether they are all that it has. If not, one that is missing may still be in force.
    pub is_whole: bool,
}

/// The alerts in what [`encode`] takes: those of a CAP file or feed or of their JSON, or the ones
/// that EAS headers stand for. A feed may well have none.
pub fn alerts(
    mut input: impl Read,
    options: &Options,
    mut report: impl FnMut(Remark),
) -> GivenFeed {
    let (mut times, mut is_whole) = (Vec::new(), true);
    let report = &mut |remark: Remark| {
        is_whole &= matches!(&remark, Remark::Note(note) if !may_hide_alerts(note));
        report(remark);
    };
    let documents = Job::run(&mut input, options, Purpose::Transmit, report, |job| {
        job.each_alert(|job, document| {
            times.push(document.alert().sent.map(|sent| sent.timestamp()));
            job.emit(document.standalone());
            Ok(())
        })
    });
    let alerts = documents.into_iter().zip(times).map(|(xml, sent)| GivenAlert { xml, sent });
    GivenFeed { alerts: alerts.collect(), is_whole }
}

impl GivenAlert {
    /// A transmitter's refusal of this alert, with the alert's name and any remedy.
    pub fn explain(&self, refusal: &transmitter::Refusal, output: Output) -> Refusal {
        let error = match Document::parse(&self.xml) {
            Ok(document) => station::explain(refusal, document.alert(), output)
                .context(format!("alert {}", excerpt(&document.alert().identifier))),
            Err(_) => refusal.clone().into(),
        };
        Refusal::new(&error, None, Origin::default())
    }
}
