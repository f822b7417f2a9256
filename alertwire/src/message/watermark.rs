//! Messages of the ATSC 3.0 video watermark, and cells of the audio one.

use serde::Serialize;
use serde_json::{Value, json};

use super::form::Form;
use crate::aeat::vp1::{Cell, Domain, Scrambling};
use crate::aeat::watermark::{AeaMessage, Checksum, Content, Message, MessageId, Url};
use crate::aeat::{Aea, Aeat};
use crate::show::Page;
use crate::{Error, WithFindings};

/// A message of the ATSC 3.0 video watermark, or without a `message_id` a cell of the audio one.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct WatermarkMessage<'a> {
    /// What kind of message it is.
    pub message_id: Option<MessageId>,
    /// It changes when the message does.
    pub version: u8,
    /// The checksum that it was sent with.
    pub crc: Option<Checksum>,
    /// An emergency message, as a table of one.
    pub aeat: Option<Aeat<'static>>,
    /// An address on broadband.
    pub url: Option<String>,
    /// How long to draw nothing over the picture.
    pub override_seconds: Option<u8>,
    /// A VP1 cell.
    pub vp1: Option<Cell>,
    /// The message or cell as it was sent.
    pub bytes: &'a [u8],
}

impl<'a> WatermarkMessage<'a> {
    pub(crate) fn read_cell(bytes: &'a [u8]) -> Result<Self, Error> {
        Ok(Self { vp1: Some(Cell::parse(bytes, Scrambling::Standard)?), bytes, ..Self::default() })
    }

    pub(crate) fn read(message: Message<'a>, crc: Checksum) -> Result<WithFindings<Self>, Error> {
        let Message { id, version, bytes } = message;
        let mut value =
            Self { message_id: Some(id), version, crc: Some(crc), bytes, ..Self::default() };
        let address = |url: Url<'_>| url.address().map(|it| it.to_string());
        let mut findings = Vec::new();
        match message.content()? {
            Content::Aea(aea) => {
                aea.check(|finding| findings.push(finding));
                value.aeat = Some(Aeat::new([
                    Aea::from_watermark(&aea, AeaMessage::TAI_OFFSET).into_owned()
                ]));
                value.url = aea.aeat_url.and_then(address);
            }
            Content::Uri(uri) => value.url = address(uri.url),
            Content::DisplayOverride { seconds } => value.override_seconds = Some(seconds),
            Content::Vp1 { cell, .. } => value.vp1 = Some(cell),
            _ => {}
        }
        Ok(WithFindings { value, findings })
    }
}

fn cell_json(cell: &Cell) -> Value {
    let payload = cell.payload;
    json!({
        "domain": if payload.domain() == Domain::Large { "large" } else { "small" },
        "server": payload.server(), "interval": payload.interval(), "query": payload.query(),
        "corrected_bits": cell.corrected_bits, "host": payload.host().to_string(), "path": payload.path().to_string(),
    })
}

impl Form for WatermarkMessage<'_> {
    fn json(&self) -> impl Serialize {
        json!({
            "message_id": self.message_id.map(|id| id.0), "version": self.version, "crc": self.crc,
            "aeat": self.aeat, "url": self.url, "override_seconds": self.override_seconds,
            "vp1": self.vp1.as_ref().map(cell_json), "bytes": hex::encode(self.bytes),
        })
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.aeat.iter().for_each(|aeat| aeat.describe(page));
        page.title(format_args!("Watermark: {}", self.label()))
            .optional("Address", self.url.as_ref())
            .optional("Keep clear", self.override_seconds.map(|seconds| format!("{seconds} s")))
            .optional(
                "CRC",
                self.crc.map(|crc| if crc == Checksum::Zlib { "zlib" } else { "MPEG-2" }),
            );
        if let Some(cell) = &self.vp1 {
            page.field("Host", cell.payload.host())
                .field("Path", cell.payload.path())
                .field("Bits put right", cell.corrected_bits);
        }
    }

    fn label(&self) -> String {
        match self.message_id {
            Some(id) => format!("{id:?} message, version {}", self.version),
            None => "audio cell".to_owned(),
        }
    }
}
