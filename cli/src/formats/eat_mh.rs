//! Mobile DTV alert tables and their datagrams, which may share a file.

mod encode;
mod framing;
mod show;

use std::collections::HashSet;

use alertwire::Progress;
use alertwire::eat_mh::{Assembler, Datagram, Section, Transfer};

pub(crate) use self::framing::Piece;
use self::framing::{datagram_fit, section_fit, unit_len};
use super::recent::Recent;
use super::{Binary, Codec, Decoder, Layout};
use crate::output::Printer;

pub(super) const TABLE: Codec = Codec {
    layout: Layout::Binary(Binary { fit: section_fit, unit_len }),
    decoder: || Box::new(TableDecoder::new(false)),
    encode: encode::table,
};

pub(super) const DATAGRAM: Codec = Codec {
    layout: Layout::Binary(Binary { fit: datagram_fit, unit_len }),
    decoder: || Box::new(TableDecoder::new(true)),
    encode: encode::datagram,
};

struct TableDecoder {
    assembler: Assembler<Vec<u8>>,
    /// The sections of tables that are not whole yet, to print if they never become so.
    waiting: Vec<Vec<u8>>,
    /// The ids of the messages that tables have sent by datagram.
    announced: HashSet<u32>,
    printed: Recent,
    expects_datagrams: bool,
    /// Why the first piece is no EAT-MH section, for as long as nothing else has been found.
    nothing_found: Option<Option<alertwire::Error>>,
}

impl TableDecoder {
    const MOST_HELD: usize = 512;
    const MOST_ANNOUNCED: usize = 1 << 16;

    fn new(expects_datagrams: bool) -> Self {
        let assembler = Assembler::new(vec![0; Self::MOST_HELD * Section::MAX_STORED_LEN]);
        Self {
            assembler,
            waiting: Vec::new(),
            announced: HashSet::new(),
            printed: Recent::default(),
            expects_datagrams,
            nothing_found: Some(None),
        }
    }

    fn is_record(&self, id: u32) -> bool {
        self.expects_datagrams || self.announced.contains(&id)
    }

    fn section(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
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
                show::table(&sections, true, printer);
            }
            Err(_) if self.printed.is_new(bytes) => show::table(&[section], false, printer),
            Err(_) => {}
        }
        if self.waiting.len() > Self::MOST_HELD {
            self.finish(printer);
        }
        Ok(())
    }

    fn record(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        for record in Datagram::new(bytes).records().filter(|_| self.printed.is_new(bytes)) {
            show::record(&record?, printer);
        }
        Ok(())
    }
}

impl Decoder for TableDecoder {
    fn push(&mut self, mut unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        while let Some((piece, bytes)) = Piece::first(&mut unit, |id| self.is_record(id)) {
            let outcome = match piece {
                Piece::Section => self.section(bytes, printer),
                Piece::Record => self.record(bytes, printer),
                Piece::Other => {
                    self.nothing_found =
                        self.nothing_found.map(|first| first.or(Section::parse(bytes).err()));
                    continue;
                }
            };
            self.nothing_found = None;
            outcome.unwrap_or_else(|error| printer.refuse(&error));
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        if let Some(Some(error)) = self.nothing_found {
            printer.refuse(&error.into());
        }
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
