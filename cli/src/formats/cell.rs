//! Cell broadcast messages on GSM, UMTS, LTE and NR.

mod encode;
mod framing;
mod show;

use alertwire::cmas::sib::{self, Kind};
use alertwire::cmas::{Cell, Message, gsm, umts};

pub(crate) use self::encode::CellOptions;
pub(super) use self::encode::each_message;
pub(crate) use self::framing::is_warning_page;
use super::recent::Recent;
use super::{Binary, Codec, Decoder, Format, Layout};
use crate::output::Printer;

/// How many messages may be in progress at once.
const IN_PROGRESS: usize = 64;

pub(super) const GSM: Codec = Codec {
    layout: Layout::Binary(Binary { fit: framing::page_fit, unit_len: |_| Some(gsm::Page::LEN) }),
    decoder: || Box::new(PageDecoder::default()),
    encode: encode::pages,
};

pub(super) const UMTS: Codec = Codec {
    layout: Layout::Binary(Binary { fit: framing::umts_fit, unit_len: framing::umts_len }),
    decoder: || {
        let mut printed = Recent::default();
        Box::new(move |unit: &[u8], printer: &mut Printer<'_>| {
            print_once(Format::CbsUmts, &umts::parse(unit)?, &mut printed, printer);
            Ok(())
        })
    },
    encode: encode::umts,
};

pub(super) const SIB12: Codec = Codec {
    layout: Layout::Binary(Binary {
        fit: |it| framing::block_fit(Kind::Sib12, it),
        unit_len: |it| framing::block_len(Kind::Sib12, it),
    }),
    decoder: || Box::new(BlockDecoder::new(Format::Sib12, Kind::Sib12)),
    encode: |job| encode::blocks(job, Kind::Sib12),
};

pub(super) const SIB8: Codec = Codec {
    layout: Layout::Binary(Binary {
        fit: |it| framing::block_fit(Kind::Sib8, it),
        unit_len: |it| framing::block_len(Kind::Sib8, it),
    }),
    decoder: || Box::new(BlockDecoder::new(Format::Sib8, Kind::Sib8)),
    encode: |job| encode::blocks(job, Kind::Sib8),
};

fn print_once(
    format: Format,
    message: &Message<'_>,
    printed: &mut Recent,
    printer: &mut Printer<'_>,
) {
    let pages: Vec<_> = message.pages().map(|page| page.bytes()).collect();
    if !printed.is_new(format!("{message:?}{pages:?}")) {
        return;
    }
    let mut findings = Vec::new();
    message.check(|finding| findings.push(finding));
    findings
        .iter()
        .filter(|finding| finding.code() == "cbs.damaged")
        .for_each(|finding| printer.lost(finding));
    printer.message(format, message, &findings);
}

#[derive(Default)]
struct PageDecoder {
    assembler: gsm::Assembler<IN_PROGRESS>,
    printed: Recent,
}

impl Decoder for PageDecoder {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        if self.assembler.incomplete().count() == IN_PROGRESS {
            self.finish(printer);
        }
        let page = gsm::Page::parse(unit)?;
        page.check(|finding| printer.note(&finding));
        if let Some(message) = self.assembler.push(&page, Cell::UNKNOWN)?.complete() {
            print_once(Format::CbsGsm, &message, &mut self.printed, printer);
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.assembler.incomplete().next().is_some()
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        self.assembler
            .incomplete()
            .for_each(|message| print_once(Format::CbsGsm, &message, &mut self.printed, printer));
        self.assembler.reset();
    }
}

struct BlockDecoder {
    format: Format,
    kind: Kind,
    assembler: sib::Assembler<IN_PROGRESS>,
    printed: Recent,
}

impl BlockDecoder {
    fn new(format: Format, kind: Kind) -> Self {
        Self { format, kind, assembler: sib::Assembler::new(), printed: Recent::default() }
    }
}

impl Decoder for BlockDecoder {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        if self.assembler.incomplete().count() == IN_PROGRESS {
            self.finish(printer);
        }
        if let Some(message) =
            self.assembler.push(&sib::Segment::parse(self.kind, unit)?, Cell::UNKNOWN)?.complete()
        {
            print_once(self.format, &message, &mut self.printed, printer);
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.assembler.incomplete().next().is_some()
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        self.assembler
            .incomplete()
            .for_each(|message| print_once(self.format, &message, &mut self.printed, printer));
        self.assembler.reset();
    }
}
