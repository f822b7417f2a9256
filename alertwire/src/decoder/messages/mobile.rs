//! Mobile DTV. Alert tables and their datagrams may share a file.

use std::collections::HashSet;

use anyhow::anyhow;

use super::recent::Recent;
use crate::decoder::framing::Piece;
use crate::decoder::item::{Out, UnitDecoder};
use crate::eat_mh::fdt::Fdt;
use crate::eat_mh::{Assembler, Datagram, Record, Section, Transfer};
use crate::format::Format;
use crate::message::eat_mh::{inflate, read_alert};
use crate::message::{Content, EatRecord, EatTable};
use crate::{Finding, Level, Limits, Progress, fic};

pub(super) fn file_table(xml: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    let read = Fdt::parse(xml)?;
    out.message(Content::Fdt(read.value), read.findings);
    Ok(())
}

impl UnitDecoder for fic::Assembler {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        if let Some(whole) = fic::Assembler::push(self, &fic::Segment::parse(unit)?)?.complete() {
            let mut findings = Vec::new();
            whole.chunk.check(|finding| findings.push(finding));
            out.message(Content::Fic(whole), findings);
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.is_partial()
    }

    fn finish(&mut self, out: &mut Out<'_>) {
        if self.is_partial() {
            out.refuse(anyhow!(
                "FIC_last_segment_num: the input ends while a chunk still lacks segments"
            ));
        }
    }
}

pub(super) struct Tables {
    assembler: Assembler<Vec<u8>>,
    /// The sections of tables that are not whole yet, to give if they never become so.
    waiting: Vec<Vec<u8>>,
    /// The ids of the messages that tables have sent by datagram.
    announced: HashSet<u32>,
    given: Recent,
    expects_datagrams: bool,
    /// Why the first piece is no EAT-MH section, for as long as nothing else has been found.
    nothing_found: Option<Option<crate::Error>>,
}

impl Tables {
    const MOST_HELD: usize = 512;
    const MOST_ANNOUNCED: usize = 1 << 16;

    pub(super) fn new(expects_datagrams: bool) -> Self {
        let assembler = Assembler::new(vec![0; Self::MOST_HELD * Section::MAX_STORED_LEN]);
        Self {
            assembler,
            waiting: Vec::new(),
            announced: HashSet::new(),
            given: Recent::default(),
            expects_datagrams,
            nothing_found: Some(None),
        }
    }

    fn is_record(&self, id: u32) -> bool {
        self.expects_datagrams || self.announced.contains(&id)
    }

    fn section(&mut self, bytes: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        let section = Section::parse(bytes)?;
        match self.assembler.push(&section) {
            Ok(Progress::Repeat) => {}
            Ok(Progress::Partial) => self.waiting.push(section.bytes().to_vec()),
            Ok(Progress::Complete(table)) => {
                let sections: Vec<_> = table.sections().collect();
                self.waiting
                    .retain(|bytes| sections.iter().all(|section| section.bytes() != bytes));
                if self.announced.len() > Self::MOST_ANNOUNCED {
                    self.announced.clear();
                }
                let by_datagram =
                    table.messages().filter(|it| matches!(it.transfer(), Transfer::Datagram(_)));
                self.announced.extend(by_datagram.map(|it| it.id()));
                give_table(&sections, true, out);
            }
            Err(_) if self.given.is_new(bytes) => give_table(&[section], false, out),
            Err(_) => {}
        }
        if self.waiting.len() > Self::MOST_HELD {
            self.finish(out);
        }
        Ok(())
    }

    fn record(&mut self, bytes: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        for record in Datagram::new(bytes).records().filter(|_| self.given.is_new(bytes)) {
            give_record(record?, out);
        }
        Ok(())
    }
}

impl UnitDecoder for Tables {
    fn push(&mut self, mut unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        while let Some((piece, bytes)) = Piece::first(&mut unit, |id| self.is_record(id)) {
            let outcome = match piece {
                Piece::Section => self.section(bytes, out),
                Piece::Record => self.record(bytes, out),
                Piece::Other => {
                    self.nothing_found =
                        self.nothing_found.map(|first| first.or(Section::parse(bytes).err()));
                    continue;
                }
            };
            self.nothing_found = None;
            outcome.unwrap_or_else(|error| out.refuse(error));
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn finish(&mut self, out: &mut Out<'_>) {
        if let Some(Some(error)) = self.nothing_found {
            out.refuse(error);
        }
        let waiting = std::mem::take(&mut self.waiting);
        let mut sections: Vec<_> = waiting.iter().flat_map(|bytes| Section::parse(bytes)).collect();
        let table_of = |section: &Section<'_>| (section.ensemble_id(), section.version_number());
        sections.sort_by_key(|section| (table_of(section), section.section_number()));
        sections.dedup();
        for sections in sections.chunk_by(|a, b| table_of(a) == table_of(b)) {
            give_table(sections, false, out);
        }
    }
}

/// Gives the sections of one table.
fn give_table(sections: &[Section<'_>], is_complete: bool, out: &mut Out<'_>) {
    let mut findings = Vec::new();
    sections.iter().for_each(|section| section.check(|finding| findings.push(finding)));
    let expected = usize::from(sections[0].last_section_number()) + 1;
    if !is_complete && expected > 1 {
        let text = format!("only {} of the table's {expected} sections came", sections.len());
        findings.push(Finding::with_text(
            Level::Error,
            "eat-mh.incomplete",
            "last_section_number",
            text,
        ));
    }
    let entries = sections.iter().flat_map(|section| section.messages().flatten());
    let payloads = entries.filter_map(|message| Some((message.id(), message.payload()?)));
    // The table's alerts are held together, so together they get the room of one document.
    let mut room = Limits::DEFAULT.document_bytes;
    let within_room = |(id, payload)| {
        let bytes = inflate(payload, room.min(Limits::DEFAULT.inflated_bytes));
        room = room.saturating_sub(bytes.as_ref().map_or(0, Vec::len));
        (id, bytes)
    };
    let inflated: Vec<_> = payloads.map(within_room).collect();
    let alerts = inflated.iter().map(|(id, xml)| read_alert(*id, xml, inflated.len())).collect();
    out.message_in(
        Format::EatMh,
        Content::EatTable(EatTable { sections, is_complete, alerts }),
        findings,
    );
}

fn give_record(record: Record<'_>, out: &mut Out<'_>) {
    let xml = inflate(record.payload(), Limits::DEFAULT.inflated_bytes);
    let alert = read_alert(record.id, &xml, 1);
    out.message_in(
        Format::EatDatagram,
        Content::EatRecord(EatRecord { record, alert }),
        Vec::new(),
    );
}
