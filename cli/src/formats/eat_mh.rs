//! Mobile DTV alert tables and their datagrams, which may share a file.

mod encode;
mod show;

use std::collections::VecDeque;

use alertwire::eat_mh::{Assembler, Datagram, Inflater, Record, Section, Sections};
use alertwire::{Fingerprint, Progress};

use super::{Binary, Codec, Decoder, Fit, Layout};
use crate::output::Printer;

pub(super) const TABLE: Codec = Codec {
    layout: Layout::Binary(Binary { fit: section_fit, unit_len: section_or_record_len }),
    decoder: || Box::new(TableDecoder::new()),
    encode: encode::table,
};

pub(super) const DATAGRAM: Codec = Codec {
    layout: Layout::Binary(Binary { fit: datagram_fit, unit_len: section_or_record_len }),
    decoder: || Box::new(TableDecoder { expects_datagrams: true, ..TableDecoder::new() }),
    encode: encode::datagram,
};

fn is_sound_section(bytes: &[u8]) -> bool {
    Section::parse(bytes).is_ok_and(|section| section.damage().is_none())
}

fn section_fit(bytes: &[u8]) -> Fit {
    Fit::grade(matches!(bytes, [Section::TABLE_ID, 0x40..=0x7F, ..]), is_sound_section(bytes))
}

/// A datagram has no header to know it by, so its first alert has to look like one.
fn datagram_fit(bytes: &[u8]) -> Fit {
    let Some(Ok(record)) = Datagram::new(bytes).records().next() else { return Fit::No };
    let mut xml = Vec::new();
    let decoded = record.payload().decode_growing(
        &mut Inflater::new(),
        &mut xml,
        alertwire::Limits::DEFAULT.inflated_bytes,
    );
    Fit::grade(decoded.is_ok_and(|xml| xml.iter().take(64).any(|&byte| byte == b'<')), true)
}

fn section_or_record_len(bytes: &[u8]) -> Option<usize> {
    let record = Datagram::new(bytes)
        .records()
        .next()?
        .ok()
        .map(|record| Record::HEADER_LEN + record.bytes.len());
    match *bytes {
        // A record's id may start like a section, but then it is no sound one.
        [Section::TABLE_ID, ..] if !is_sound_section(bytes) && datagram_fit(bytes) == Fit::Good => {
            record
        }
        [Section::TABLE_ID, high, low, ..] => {
            let len = 3 + usize::from(u16::from_be_bytes([high, low]) & 0x0FFF);
            let may_be_a_record = record.is_none()
                && !is_sound_section(bytes)
                && bytes.get(len) != Some(&Section::TABLE_ID);
            (len <= bytes.len() && !may_be_a_record).then_some(len)
        }
        _ => record.filter(|&len| len > Record::HEADER_LEN),
    }
}

/// Whether a unit of a Mobile DTV file is a datagram, and not a section.
pub(crate) fn is_datagram(unit: &[u8], expected: bool) -> bool {
    let is_whole = || {
        unit.first() != Some(&Section::TABLE_ID)
            && Datagram::new(unit).records().all(|it| it.is_ok())
    };
    !is_sound_section(unit) && (expected || datagram_fit(unit) == Fit::Good || is_whole())
}

struct TableDecoder {
    assembler: Assembler<Vec<u8>>,
    /// The sections of tables that are not whole yet, to print if they never become so.
    waiting: Vec<Vec<u8>>,
    recent: VecDeque<Fingerprint>,
    expects_datagrams: bool,
    has_seen_datagram_entry: bool,
}

impl TableDecoder {
    const MOST_HELD: usize = 512;

    fn new() -> Self {
        let assembler = Assembler::new(vec![0; Self::MOST_HELD * Section::MAX_LEN]);
        Self {
            assembler,
            waiting: Vec::new(),
            recent: VecDeque::new(),
            expects_datagrams: false,
            has_seen_datagram_entry: false,
        }
    }

    fn section(&mut self, section: Section<'_>, printer: &mut Printer<'_>) {
        match self.assembler.push(&section) {
            Ok(Progress::Repeat) => {}
            Ok(Progress::Partial) => self.waiting.push(section.bytes().to_vec()),
            Ok(Progress::Complete(table)) => {
                let sections: Vec<_> = table.sections().collect();
                self.waiting
                    .retain(|bytes| sections.iter().all(|section| section.bytes() != bytes));
                show::table(&sections, true, printer);
            }
            Err(_) => show::table(&[section], false, printer),
        }
        if self.waiting.len() > Self::MOST_HELD {
            self.finish(printer);
        }
    }

    fn is_new(&mut self, record: &Record<'_>) -> bool {
        let fingerprint = Fingerprint::of(record.id.to_be_bytes()).and(record.bytes);
        let is_new = !self.recent.contains(&fingerprint);
        if is_new {
            self.recent.truncate(Self::MOST_HELD);
            self.recent.push_front(fingerprint);
        }
        is_new
    }
}

impl Decoder for TableDecoder {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        let follows_its_entry =
            self.has_seen_datagram_entry && unit.first() != Some(&Section::TABLE_ID);
        if is_datagram(unit, self.expects_datagrams || follows_its_entry) {
            for record in Datagram::new(unit).records() {
                let record = record?;
                if self.is_new(&record) {
                    show::record(&record, printer);
                }
            }
            return Ok(());
        }
        if Sections::new(unit).next().is_none() {
            Section::parse(unit)?;
        }
        for section in Sections::new(unit) {
            let section = section?;
            self.has_seen_datagram_entry |= section
                .messages()
                .flatten()
                .any(|it| matches!(it.transfer(), alertwire::eat_mh::Transfer::Datagram(_)));
            self.section(section, printer);
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        let waiting = std::mem::take(&mut self.waiting);
        let mut sections: Vec<_> = waiting.iter().flat_map(|bytes| Section::parse(bytes)).collect();
        let table_of = |section: &Section<'_>| (section.ensemble_id(), section.version_number());
        sections.sort_by_key(|section| (table_of(section), section.section_number()));
        sections.dedup();
        for sections in sections.chunk_by(|a, b| table_of(a) == table_of(b)) {
            show::table(sections, false, printer);
        }
    }
}
