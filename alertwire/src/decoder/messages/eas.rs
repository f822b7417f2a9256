//! EAS, weather products and cable.

use super::recent::Recent;
use crate::decoder::item::{Out, UnitDecoder};
use crate::message::{Content, EasPlusMessage, NwsProduct, SameHeader};
use crate::same::{log, nws, plus};
use crate::scte18::{Section, sections};

pub(super) fn header(line: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    if let Some(header) = log::header_in(line)? {
        let mut findings = Vec::new();
        header.check(|finding| findings.push(finding));
        out.message(Content::Same(SameHeader { header, now: out.now }), findings);
    }
    Ok(())
}

pub(super) fn plus_messages(bytes: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    for message in plus::messages(&alertwire_xml::decode_text(bytes)?.text)? {
        match EasPlusMessage::read(message.as_bytes()) {
            Ok(read) => out.message(Content::EasPlus(read.value), read.findings),
            Err(error) => out.refuse(error),
        }
    }
    Ok(())
}

pub(super) fn weather_products(bytes: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    for read in nws::products(&alertwire_xml::decode_text(bytes)?.text).map(NwsProduct::read) {
        out.message(Content::NwsProduct(read.value), read.findings);
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct CableSections {
    given: Recent,
    found_any: bool,
    previous: Vec<u8>,
}

impl UnitDecoder for CableSections {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        if sections(unit).next().is_none() && !std::mem::replace(&mut self.found_any, true) {
            Section::parse(unit)?;
        }
        for bytes in sections(unit).filter(|bytes| self.given.is_new(bytes)) {
            self.found_any = true;
            let (section, mut findings) = (Section::parse(bytes)?, Vec::new());
            section.check(None, |finding| findings.push(finding));
            if let Ok(previous) = Section::parse(&self.previous) {
                section.check_after(&previous, |finding| findings.push(finding));
            }
            out.message(Content::Scte18(section), findings);
            self.previous = bytes.to_vec();
        }
        Ok(())
    }
}
