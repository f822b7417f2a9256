//! ATSC 3.0.

use anyhow::{Context, anyhow};
use serde_json::Value;

use super::recent::Recent;
use crate::Limits;
use crate::aeat::lls::{Datagram, Table};
use crate::aeat::osn::Osn;
use crate::aeat::watermark::{Assembler, Block, Frame};
use crate::aeat::{Aeat, Inflater, a344};
use crate::decoder::framing::{GZIP, is_audio_cell, is_padding};
use crate::decoder::item::{Out, UnitDecoder};
use crate::message::{ApplicationMessage, Content, LlsTable, WatermarkMessage};

pub(super) fn aeat(xml: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    let read = Aeat::parse(xml)?;
    out.message(Content::Aeat(read.value), read.findings);
    Ok(())
}

pub(super) fn notification(xml: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    let read = Osn::parse(xml)?;
    out.message(Content::Osn(read.value), read.findings);
    Ok(())
}

pub(super) fn application_message(json: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
    let json = str::from_utf8(json)?;
    let (mut findings, message) = (a344::Message::check(json), a344::Message::parse(json));
    let rpc: Value = serde_json::from_str(json).context("is not valid JSON")?;
    let message = message?;
    let read = ApplicationMessage::read(&rpc, &message);
    findings.extend(read.findings);
    out.message(Content::A344(read.value), findings);
    Ok(())
}

#[derive(Default)]
pub(super) struct Tables {
    inflater: Inflater,
    recent: Recent,
}

impl UnitDecoder for Tables {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        let datagram = Datagram::parse(unit)?;
        for table in datagram.tables() {
            let given = table.map_err(Into::into).and_then(|table| self.give(datagram, table, out));
            given.unwrap_or_else(|error| out.refuse(error));
        }
        Ok(())
    }
}

impl Tables {
    fn give(
        &mut self,
        datagram: Datagram<'_>,
        table: Table<'_>,
        out: &mut Out<'_>,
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
        let read = LlsTable::read(datagram, table, xml).context(table.id)?;
        out.message(Content::Lls(read.value), read.findings);
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Watermarks {
    assembler: Assembler<14_000>,
    recent: Recent,
}

impl UnitDecoder for Watermarks {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        if is_padding(unit) {
            return Ok(());
        } else if is_audio_cell(unit) {
            out.message(Content::Watermark(WatermarkMessage::read_cell(unit)?), Vec::new());
            return Ok(());
        }
        for block in Frame::parse(unit)?.blocks() {
            block
                .and_then(|block| self.block(&block, out))
                .unwrap_or_else(|error| out.refuse(error));
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.assembler.incomplete().next().is_some()
    }

    fn finish(&mut self, out: &mut Out<'_>) {
        for id in self.assembler.incomplete() {
            out.refuse(anyhow!("the watermark message {id:?} lacks fragments"));
        }
    }
}

impl Watermarks {
    fn block(&mut self, block: &Block<'_>, out: &mut Out<'_>) -> Result<(), crate::Error> {
        if let Some(message) = self.assembler.push(block)?.complete()
            && self.recent.is_new([&[message.id.0, message.version], message.bytes].concat())
        {
            let read = WatermarkMessage::read(message, block.checksum)?;
            out.message(Content::Watermark(read.value), read.findings);
        }
        Ok(())
    }
}
