//! ATSC 3.0 video watermark frames, and audio cells.

mod encode;

use alertwire::aeat::vp1::{self, Cell, Domain, Scrambling};
use alertwire::aeat::watermark::{
    AeaMessage, Assembler, Checksum, Content, Frame, Message, RUN_IN, Rate, Url,
};
use alertwire::aeat::{Aea, Aeat};
use anyhow::anyhow;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::recent::Recent;
use super::{Binary, Codec, Decoder, Fit, Format, Layout};
use crate::output::{Page, Printer, Show};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::Binary(Binary { fit, unit_len }),
    decoder: || Box::<Messages>::default(),
    encode: encode::encode,
};

fn is_cell(bytes: &[u8]) -> bool {
    !bytes.starts_with(&RUN_IN) && bytes.len() == vp1::CELL_LEN
}

/// The second half of a long frame, when the first was read without waiting for it.
pub(crate) fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

fn fit(bytes: &[u8]) -> Fit {
    match Frame::parse(bytes) {
        Ok(frame) => Fit::grade(true, frame.blocks().any(|block| block.is_ok())),
        Err(_) => {
            Fit::grade(is_cell(bytes) && Cell::parse(bytes, Scrambling::Standard).is_ok(), true)
        }
    }
}

fn unit_len(bytes: &[u8]) -> Option<usize> {
    let single = Rate::Single.frame_len();
    Some(match bytes.starts_with(&RUN_IN) {
        true if bytes.len() == single
            && Frame::parse(bytes).is_ok_and(|it| it.blocks().all(|it| it.is_ok())) =>
        {
            single
        }
        true if bytes.get(single..single + RUN_IN.len())? == RUN_IN => single,
        true => Rate::Double.frame_len(),
        false if is_padding(bytes.get(..2)?) => single,
        false => bytes.get(1).map(|_| vp1::CELL_LEN)?,
    })
}

/// A message of the video watermark, or without a `message_id` a cell of the audio one.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct MessageJson {
    message_id: Option<u8>,
    version: u8,
    crc: Option<Checksum>,
    aeat: Option<Aeat<'static>>,
    url: Option<String>,
    override_seconds: Option<u8>,
    vp1: Option<Value>,
    /// Hex.
    bytes: String,
}

#[derive(Default)]
struct Messages {
    assembler: Assembler<14_000>,
    recent: Recent,
}

impl Decoder for Messages {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        if is_padding(unit) {
            return Ok(());
        } else if is_cell(unit) {
            let vp1 = Some(cell(&Cell::parse(unit, Scrambling::Standard)?));
            printer.message(
                Format::Watermark,
                &MessageJson { vp1, bytes: hex::encode(unit), ..MessageJson::default() },
                &[],
            );
            return Ok(());
        }
        for block in Frame::parse(unit)?.blocks() {
            let printed = block.and_then(|block| match self.assembler.push(&block)?.complete() {
                Some(message)
                    if self
                        .recent
                        .is_new([&[message.id.0, message.version], message.bytes].concat()) =>
                {
                    print(message, block.checksum, printer)
                }
                _ => Ok(()),
            });
            printed.unwrap_or_else(|error| printer.refuse(&error.into()));
        }
        Ok(())
    }

    fn is_waiting(&self) -> bool {
        self.assembler.incomplete().next().is_some()
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        for id in self.assembler.incomplete() {
            printer.refuse(&anyhow!("the watermark message {id:?} lacks fragments"));
        }
    }
}

fn print(
    message: Message<'_>,
    crc: Checksum,
    printer: &mut Printer<'_>,
) -> Result<(), alertwire::Error> {
    let (message_id, version) = (Some(message.id.0), message.version);
    let mut json = MessageJson {
        message_id,
        version,
        crc: Some(crc),
        bytes: hex::encode(message.bytes),
        ..MessageJson::default()
    };
    let address = |url: Url<'_>| url.address().map(|it| it.to_string());
    let mut findings = Vec::new();
    match message.content()? {
        Content::Aea(aea) => {
            aea.check(|finding| findings.push(finding));
            json.aeat =
                Some(Aeat::new([Aea::from_watermark(&aea, AeaMessage::TAI_OFFSET).into_owned()]));
            json.url = aea.aeat_url.and_then(address);
        }
        Content::Uri(uri) => json.url = address(uri.url),
        Content::DisplayOverride { seconds } => json.override_seconds = Some(seconds),
        Content::Vp1 { cell: read, .. } => json.vp1 = Some(cell(&read)),
        _ => {}
    }
    printer.message(Format::Watermark, &json, &findings);
    Ok(())
}

fn cell(cell: &Cell) -> Value {
    let payload = cell.payload;
    json!({
        "domain": if payload.domain() == Domain::Large { "large" } else { "small" },
        "server": payload.server(), "interval": payload.interval(), "query": payload.query(),
        "corrected_bits": cell.corrected_bits, "host": payload.host().to_string(), "path": payload.path().to_string(),
    })
}

impl Show for MessageJson {
    fn json(&self) -> Value {
        json!(self)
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
            page.optional("Host", cell["host"].as_str())
                .optional("Path", cell["path"].as_str())
                .field("Bits put right", &cell["corrected_bits"]);
        }
    }

    fn label(&self) -> String {
        match self.message_id.map(alertwire::aeat::watermark::MessageId) {
            Some(id) => format!("{id:?} message, version {}", self.version),
            None => "audio cell".to_owned(),
        }
    }
}
