//! Cell broadcast.

use super::recent::Recent;
use crate::cmas::sib::{self, Kind};
use crate::cmas::wac::Area;
use crate::cmas::{Cell, Message, cdma, gsm, umts};
use crate::decoder::item::{Out, UnitDecoder};
use crate::message::{Content, EtwsNotification};

/// How many messages may be in progress at once.
const IN_PROGRESS: usize = 64;

pub(super) fn area(unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    let (area, mut findings) = (Area::new(unit), Vec::new());
    area.check(|finding| findings.push(finding));
    out.message(Content::Wac(area), findings);
    Ok(())
}

pub(super) fn primary_notification(unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    let read = EtwsNotification::read(unit)?;
    out.message(Content::Etws(read.value), read.findings);
    Ok(())
}

pub(super) fn cdma(unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    let (alert, mut findings) = (cdma::Alert::parse(unit)?, Vec::new());
    alert.check(|finding| findings.push(finding));
    out.message(Content::Cdma(alert), findings);
    Ok(())
}

fn give_once(message: Message<'_>, given: &mut Recent, out: &mut Out<'_>) {
    let pages: Vec<_> = message.pages().map(|page| page.bytes()).collect();
    if given.is_new(format!("{message:?}{pages:?}")) {
        let mut findings = Vec::new();
        message.check(|finding| findings.push(finding));
        out.message(Content::Cell(message), findings);
    }
}

#[derive(Default)]
pub(super) struct UmtsMessages {
    given: Recent,
}

impl UnitDecoder for UmtsMessages {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        give_once(umts::parse(unit)?, &mut self.given, out);
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Pages {
    assembler: gsm::Assembler<IN_PROGRESS>,
    given: Recent,
}

impl UnitDecoder for Pages {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        if self.assembler.incomplete().count() == IN_PROGRESS {
            self.finish(out);
        }
        let page = gsm::Page::parse(unit)?;
        page.check(|finding| out.note(finding));
        if let Some(message) = self.assembler.push(&page, Cell::UNKNOWN)?.complete() {
            give_once(message, &mut self.given, out);
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.assembler.incomplete().next().is_some()
    }

    fn finish(&mut self, out: &mut Out<'_>) {
        self.assembler.incomplete().for_each(|message| give_once(message, &mut self.given, out));
        self.assembler.reset();
    }
}

pub(super) struct Blocks {
    kind: Kind,
    assembler: sib::Assembler<IN_PROGRESS>,
    given: Recent,
}

impl Blocks {
    pub(super) fn new(kind: Kind) -> Self {
        Self { kind, assembler: sib::Assembler::new(), given: Recent::default() }
    }
}

impl UnitDecoder for Blocks {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        if self.assembler.incomplete().count() == IN_PROGRESS {
            self.finish(out);
        }
        if let Some(message) =
            self.assembler.push(&sib::Segment::parse(self.kind, unit)?, Cell::UNKNOWN)?.complete()
        {
            give_once(message, &mut self.given, out);
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.assembler.incomplete().next().is_some()
    }

    fn finish(&mut self, out: &mut Out<'_>) {
        self.assembler.incomplete().for_each(|message| give_once(message, &mut self.given, out));
        self.assembler.reset();
    }
}
