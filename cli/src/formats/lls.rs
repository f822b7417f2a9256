//! ATSC 3.0 signalling datagrams.

mod encode;

use alertwire::aeat::lls::{Datagram, Table, TableId};
use alertwire::aeat::osn::Osn;
use alertwire::aeat::{Aeat, Inflater};
use alertwire::{Finding, Level, Limits};
use anyhow::Context;
use serde_json::{Value, json};

use super::recent::Recent;
use super::{Binary, Codec, Decoder, Fit, Format, Layout, aeat};
use crate::output::{Feature, Page, Printer, Show};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::Binary(Binary { fit, unit_len }),
    decoder: || Box::<Tables>::default(),
    encode: encode::encode,
};

const GZIP: &[u8] = &[0x1F, 0x8B, 8];

fn fit(bytes: &[u8]) -> Fit {
    let body = if bytes.first() == Some(&TableId::SIGNED_MULTI_TABLE.0) { 9 } else { 4 };
    let has_gzip = bytes.get(body..).is_some_and(|body| body.starts_with(GZIP));
    Fit::grade(has_gzip, true).or_possible(matches!(bytes, [4 | 5 | 0xFE, _, 0, _, _, ..]))
}

/// A datagram has no length. A signed one ends with its signature, and a bare one where its gzip does.
fn unit_len(bytes: &[u8]) -> Option<usize> {
    let after_counted = |at: usize| {
        Some(at + 2 + usize::from(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?)))
    };
    let len = match Datagram::parse(bytes).ok()?.table_id() {
        TableId::SIGNED_MULTI_TABLE => {
            after_counted((0..*bytes.get(4)?).try_fold(5, |at, _| after_counted(at + 2))?)?
        }
        id => {
            4 + Table { id, group_id: 0, version: 0, body: &bytes[4..] }
                .gzip_len(Limits::DEFAULT.inflated_bytes)?
        }
    };
    // If what follows is no datagram, a length lied, and the decoder needs the whole to recover.
    bytes.get(len..).is_none_or(|rest| rest.len() < 12 || fit(rest) == Fit::Good).then_some(len)
}

#[derive(Default)]
struct Tables {
    inflater: Inflater,
    recent: Recent,
}

impl Decoder for Tables {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        let datagram = Datagram::parse(unit)?;
        for table in datagram.tables() {
            let printed =
                table.map_err(Into::into).and_then(|table| self.print(&datagram, table, printer));
            printed.unwrap_or_else(|error| printer.refuse(&error));
        }
        Ok(())
    }
}

impl Tables {
    fn print(
        &mut self,
        datagram: &Datagram<'_>,
        table: Table<'_>,
        printer: &mut Printer<'_>,
    ) -> anyhow::Result<()> {
        if !self.recent.is_new([&[table.id.0, table.group_id, table.version], table.body].concat())
        {
            return Ok(());
        }
        let mut buffer = Vec::new();
        let xml = (table.id.name().is_some() || table.body.starts_with(GZIP))
            .then(|| {
                table.inflate_growing(
                    &mut self.inflater,
                    &mut buffer,
                    Limits::DEFAULT.inflated_bytes,
                )
            })
            .transpose()?;
        let mut shown = Shown { datagram: *datagram, table, xml, aeat: None, osn: None };
        let mut findings = Vec::from_iter(
            datagram
                .signature()
                .err()
                .map(|it| Finding::from_error(Level::Error, "lls.length", it)),
        );
        match (table.id, xml) {
            (TableId::AEAT, Some(xml)) => {
                let read = aeat::read(xml, printer).context(table.id)?;
                shown.aeat = Some(read.value);
                findings.extend(read.findings);
            }
            (TableId::OSN, Some(xml)) => {
                let read = Osn::parse(xml).context(table.id)?;
                shown.osn = Some(read.value);
                findings.extend(read.findings);
            }
            _ => {}
        }
        printer.message(Format::Lls, &shown, &findings);
        aeat::report_losses(&findings, printer);
        Ok(())
    }
}

struct Shown<'a> {
    datagram: Datagram<'a>,
    table: Table<'a>,
    xml: Option<&'a [u8]>,
    aeat: Option<Aeat<'a>>,
    osn: Option<Osn>,
}

impl Shown<'_> {
    fn is_signed(&self) -> bool {
        self.datagram.table_id() == TableId::SIGNED_MULTI_TABLE
    }
}

impl Show for Shown<'_> {
    fn json(&self) -> Value {
        let mut json = json!({
            "table_id": self.table.id, "group_id": self.table.group_id,
            "group_count_minus1": self.datagram.group_count_minus1(), "version": self.table.version,
            "signature": self.is_signed().then_some("unverified"),
        });
        let (key, content) = match (&self.aeat, &self.osn, self.xml.map(str::from_utf8)) {
            (Some(aeat), ..) => ("aeat", json!(aeat)),
            (_, Some(osn), _) => ("osn", json!(osn)),
            (.., Some(Ok(xml))) => ("xml", xml.into()),
            _ => ("body", hex::encode(self.table.body).into()),
        };
        json[key] = content;
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.aeat.iter().for_each(|aeat| aeat.describe(page));
        self.osn.iter().for_each(|osn| osn.describe(page));
        page.title(format_args!("Signalling: {}", self.table.id))
            .field("Group", self.table.group_id)
            .field("Version", self.table.version)
            .field("Size", format_args!("{} bytes", self.xml.unwrap_or(self.table.body).len()))
            .optional("Signature", self.is_signed().then_some("present, not verified"));
    }

    fn label(&self) -> String {
        format!("{} version {}", self.table.id, self.table.version)
    }

    fn features(&self, languages: &[String]) -> Vec<Feature> {
        self.aeat.iter().flat_map(|aeat| aeat.features(languages)).collect()
    }

    fn documents(&self) -> Vec<&[u8]> {
        self.xml.into_iter().collect()
    }
}
