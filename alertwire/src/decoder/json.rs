//! JSON objects that follow one another.

use anyhow::ensure;

use super::reader::{Reader, Sink, Unit};
use super::tally::Tally;
use crate::convert::weather;
use crate::format::Format;
use crate::json_text::{Part, Scanner, ensure_affordable};
use crate::origin::{Origin, Spot};

/// Gives the units that one object stands for.
type TakeObject = fn(&str, &mut dyn Sink) -> anyhow::Result<()>;

pub(super) struct JsonValues {
    take: TakeObject,
    scanner: Scanner,
    found_any: bool,
    tally: Tally,
}

impl JsonValues {
    pub(super) fn new(take: TakeObject) -> Self {
        Self { take, scanner: Scanner::default(), found_any: false, tally: Tally::default() }
    }

    fn object(&mut self, bytes: &[u8], sink: &mut dyn Sink) -> anyhow::Result<()> {
        self.found_any = true;
        let decoded = alertwire_xml::decode_text(bytes)?;
        decoded.finding.into_iter().for_each(|finding| sink.note(finding));
        (self.take)(&decoded.text, sink)
    }
}

impl Reader for JsonValues {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let mut rest = bytes;
        while let Some(part) = self.scanner.next(rest, is_end)? {
            let (Part::Object(len) | Part::Filler(len) | Part::Stray(len)) = part;
            match part {
                Part::Object(_) => self
                    .object(&rest[..len], sink)
                    .unwrap_or_else(|error| sink.refuse(Spot::File, error)),
                Part::Stray(_) => self.tally.add(("piece", "of text outside any JSON object"), 1),
                Part::Filler(_) => {}
            }
            rest = &rest[len..];
        }
        if is_end {
            ensure!(self.found_any, "is not valid JSON: it holds no object");
            self.tally.report(sink);
        }
        Ok(bytes.len() - rest.len())
    }
}

pub(super) fn application_message(json: &str, sink: &mut dyn Sink) -> anyhow::Result<()> {
    const TREE_LIMIT: usize = 1 << 20;
    ensure_affordable(json, TREE_LIMIT)?;
    sink.unit(Unit { format: Format::A344, bytes: json.as_bytes(), origin: Origin::default() });
    Ok(())
}

pub(super) fn weather_alerts(json: &str, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let give = |xml: &str, sink: &mut dyn Sink| {
        sink.unit(Unit { format: Format::Cap, bytes: xml.as_bytes(), origin: Origin::default() });
    };
    let page = weather::Page::parse(json)?;
    for alert in page.alerts() {
        match alert {
            Ok(xml) => {
                xml.findings.into_iter().for_each(|finding| sink.note(finding));
                give(&xml.value, sink);
            }
            Err(error) => sink.refuse(Spot::File, error.into()),
        }
    }
    if page.alerts().len() == 0 {
        give("<alerts/>", sink);
    }
    page.remainder().into_iter().for_each(|finding| sink.note(finding));
    Ok(())
}
