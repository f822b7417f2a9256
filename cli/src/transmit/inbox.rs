//! From files to the alerts that a transmitter is fed.

use std::path::PathBuf;

use alertwire::Timestamp;
use alertwire::cap::Document;
use alertwire::transmitter::{Output, Refusal};

use crate::args::WriteArgs;
use crate::encode::{Purpose, run_job};
use crate::formats::station;
use crate::input;
use crate::output::Console;

pub(super) struct Arrival {
    pub(super) file: String,
    pub(super) xml: Vec<u8>,
    pub(super) sent: Option<Timestamp>,
}

impl Arrival {
    pub(super) fn explain(&self, refusal: &Refusal, output: Output) -> anyhow::Error {
        let Ok(document) = Document::parse(&self.xml) else { return refusal.clone().into() };
        let name = alertwire_xml::excerpt(&document.alert().identifier);
        station::explain(refusal, document.alert(), output).context(format!("alert {name}"))
    }
}

/// Takes what `encode` takes as alerts: CAP, its JSON, and EAS headers.
pub(super) fn read(files: &[PathBuf], args: &WriteArgs, console: &mut Console) -> Vec<Arrival> {
    let mut arrivals = Vec::new();
    for path in files {
        let (file, mut times) = (input::name(path), Vec::new());
        let alerts = run_job(args, path, Purpose::Transmit, console, |job| {
            job.each_alert(|job, document| {
                times.push(document.alert().sent.map(|sent| sent.timestamp()));
                job.emit(document.standalone());
                Ok(())
            })
        });
        match alerts {
            Ok(alerts) => {
                let arrival = |(xml, sent)| Arrival { file: file.clone(), xml, sent };
                arrivals.extend(alerts.into_iter().zip(times).map(arrival));
            }
            Err(error) => Purpose::Transmit.refuse(&file, &error, console),
        }
    }
    arrivals
}
