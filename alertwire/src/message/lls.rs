//! The tables of ATSC 3.0 signalling datagrams.

use std::borrow::Cow;

use serde::Serialize;

use super::form::{Form, Review};
use crate::aeat::Aeat;
use crate::aeat::lls::{Datagram, Table, TableId};
use crate::aeat::osn::Osn;
use crate::cap::Profile;
use crate::show::{Feature, Page};
use crate::{Finding, Level, WithFindings, aeat};

/// One table of an ATSC 3.0 signalling datagram.
#[derive(Debug)]
#[non_exhaustive]
pub struct LlsTable<'a> {
    /// The datagram, which may hold other tables too.
    pub datagram: Datagram<'a>,
    /// The table as it was sent.
    pub table: Table<'a>,
    /// Its XML, if it is of a kind that has any.
    pub xml: Option<&'a [u8]>,
    /// What an emergency information table says.
    pub aeat: Option<Aeat<'a>>,
    /// What an on-screen message notification says.
    pub osn: Option<Osn>,
}

impl<'a> LlsTable<'a> {
    pub(crate) fn read(
        datagram: Datagram<'a>,
        table: Table<'a>,
        xml: Option<&'a [u8]>,
    ) -> Result<WithFindings<Self>, aeat::Error> {
        let mut value = Self { datagram, table, xml, aeat: None, osn: None };
        let fault = datagram.signature().err();
        let mut findings = Vec::from_iter(
            fault.map(|error| Finding::from_error(Level::Error, "lls.length", error)),
        );
        match (table.id, xml) {
            (TableId::AEAT, Some(xml)) => {
                let read = Aeat::parse(xml)?;
                value.aeat = Some(read.value);
                findings.extend(read.findings);
            }
            (TableId::OSN, Some(xml)) => {
                let read = Osn::parse(xml)?;
                value.osn = Some(read.value);
                findings.extend(read.findings);
            }
            _ => {}
        }
        Ok(WithFindings { value, findings })
    }

    fn is_signed(&self) -> bool {
        self.datagram.table_id() == TableId::SIGNED_MULTI_TABLE
    }
}

#[derive(Serialize)]
struct TableJson<'a> {
    table_id: TableId,
    group_id: u8,
    group_count_minus1: u8,
    version: u8,
    signature: Option<&'static str>,
    #[serde(flatten)]
    content: ContentJson<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum ContentJson<'a> {
    Aeat(&'a Aeat<'a>),
    Osn(&'a Osn),
    Xml(&'a str),
    /// Hex.
    Body(String),
}

impl Form for LlsTable<'_> {
    fn json(&self) -> impl Serialize {
        TableJson {
            table_id: self.table.id,
            group_id: self.table.group_id,
            group_count_minus1: self.datagram.group_count_minus1(),
            version: self.table.version,
            signature: self.is_signed().then_some("unverified"),
            content: match (&self.aeat, &self.osn, self.xml.map(str::from_utf8)) {
                (Some(aeat), ..) => ContentJson::Aeat(aeat),
                (_, Some(osn), _) => ContentJson::Osn(osn),
                (.., Some(Ok(xml))) => ContentJson::Xml(xml),
                _ => ContentJson::Body(hex::encode(self.table.body)),
            },
        }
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

    fn features(&self, languages: &[String], take: &mut dyn FnMut(Feature)) {
        self.aeat.iter().for_each(|aeat| aeat.features(languages, take));
    }

    fn documents(&self) -> Vec<Cow<'_, [u8]>> {
        self.xml.into_iter().map(Cow::from).collect()
    }

    fn review<'s>(&'s self, profile: Option<Profile>, review: &mut Review<'s>) {
        self.aeat.iter().for_each(|aeat| aeat.review(profile, review));
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        Aeat::is_loss(finding)
    }
}
