use core::ffi::c_char;
use std::ffi::CString;
use std::fmt::Display;

use alertwire::cmas::sib::Kind;
use alertwire::decoder::{Item, Spot};
use alertwire::receiver::Input;
use alertwire::scte18::Band;
use alertwire::{Format, Level};

use super::message::aw_message;
use crate::aw_bytes;
use crate::aw_format::{self, *};
use crate::boundary::milliseconds;

/// What a decoder found.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum aw_item_kind {
    /// A message.
    AW_ITEM_MESSAGE = 1,
    /// A unit for `aw_receiver_push`.
    AW_ITEM_UNIT = 2,
    /// Something to know that belongs to no message, such as what was passed over.
    AW_ITEM_NOTE = 3,
    /// A part of the input that could not be read.
    AW_ITEM_REFUSAL = 4,
}

/// One thing that a decoder found. It and all that it points to last only for the call that gives it.
#[repr(C)]
pub struct aw_item {
    /// Set by the library.
    pub size: u32,
    /// What it is.
    pub kind: aw_item_kind,
    /// For a person: a whole message, a note, or why a part was refused. It is empty for a unit.
    pub text: *const c_char,
    /// The format of a message or refusal as the command names it, or an empty text.
    pub format: *const c_char,
    /// A message, for the `aw_message_*` functions; otherwise NULL.
    pub message: *const aw_message,
    /// A unit's `aw_format`; otherwise 0.
    pub unit_format: u32,
    /// Whether it is a refusal, a note of an error, or a message of which a part could not be read.
    pub is_faulty: bool,
    /// A unit's bytes.
    pub unit: aw_bytes,
    /// The line of a log that it is on, or of the XML that is at fault, from 1; otherwise 0.
    pub line: usize,
    /// The packet that it is in, from 1; otherwise 0.
    pub packet: u64,
    /// When it was captured, or `AW_NO_TIME`.
    pub time: i64,
}

impl aw_item {
    pub(super) fn lend(item: &Item<'_>, languages: &[String], take: impl FnOnce(&Self)) {
        use aw_item_kind::*;
        let (kind, origin, format, text, is_faulty) = match item {
            Item::Message(message) => {
                let (text, has_loss) =
                    (c_string(message.text(languages)), message.losses().next().is_some());
                (AW_ITEM_MESSAGE, message.origin(), Some(message.format()), text, has_loss)
            }
            Item::Input(_, origin) => (AW_ITEM_UNIT, *origin, None, CString::default(), false),
            Item::Note(note, origin) => {
                (AW_ITEM_NOTE, *origin, None, c_string(note), note.level() == Level::Error)
            }
            Item::Refusal(refusal) => {
                (AW_ITEM_REFUSAL, refusal.origin(), refusal.format(), c_string(refusal), true)
            }
            _ => return,
        };
        let format = c_string(format.map_or("", Format::name));
        let message = if let Item::Message(message) = item {
            Some(aw_message::new(message, languages))
        } else {
            None
        };
        let unit = if let Item::Input(input, _) = item { unit(*input) } else { None };
        take(&Self {
            size: size_of::<Self>() as u32,
            kind,
            text: text.as_ptr(),
            format: format.as_ptr(),
            message: message.as_ref().map_or(core::ptr::null(), core::ptr::from_ref),
            unit_format: unit.map_or(0, |(format, _)| format as u32),
            is_faulty,
            unit: unit.map_or(&[][..], |(_, bytes)| bytes).into(),
            line: if let Spot::Line(line) = origin.spot {
                line
            } else {
                xml_line(item).unwrap_or(0)
            },
            packet: if let Spot::Packet(number) | Spot::TsPacket(number, _) = origin.spot {
                number
            } else {
                0
            },
            time: milliseconds(origin.time),
        });
    }
}

/// The line that a note or a refusal of XML names.
fn xml_line(item: &Item<'_>) -> Option<usize> {
    let (line, _) = match item {
        Item::Note(note, _) => note.place().line_column(),
        Item::Refusal(refusal) => refusal.to_finding().place().line_column(),
        _ => None,
    }?;
    Some(line)
}

/// A NUL would hide the rest of the text from C.
fn c_string(text: impl Display) -> CString {
    CString::new(text.to_string().replace('\0', " ")).unwrap_or_default()
}

/// `None` for an input that has no bytes, which a decoder never gives.
fn unit(input: Input<'_>) -> Option<(aw_format, &[u8])> {
    Some(match input {
        Input::Cap(bytes) => (AW_FORMAT_CAP, bytes),
        Input::FicSegment(bytes) => (AW_FORMAT_FIC_SEGMENT, bytes),
        Input::EatSections(bytes) => (AW_FORMAT_EAT_SECTION, bytes),
        Input::EatDatagram(bytes) => (AW_FORMAT_EAT_DATAGRAM, bytes),
        Input::Lls(bytes) => (AW_FORMAT_LLS, bytes),
        Input::Aeat(bytes) => (AW_FORMAT_AEAT, bytes),
        Input::Watermark(bytes) => (AW_FORMAT_WATERMARK, bytes),
        Input::GsmPage(bytes) => (AW_FORMAT_CBS_GSM, bytes),
        Input::Umts(bytes) => (AW_FORMAT_CBS_UMTS, bytes),
        Input::Sib(Kind::Sib12, bytes) => (AW_FORMAT_SIB12, bytes),
        Input::Sib(Kind::Sib8, bytes) => (AW_FORMAT_SIB8, bytes),
        Input::EtwsPrimary(bytes) => (AW_FORMAT_ETWS, bytes),
        Input::Cdma(_, bytes) => (AW_FORMAT_CDMA, bytes),
        Input::Same(bytes) => (AW_FORMAT_SAME, bytes),
        Input::SameBurst(bytes) => (AW_FORMAT_SAME_BURST, bytes),
        Input::EasPlus(bytes) => (AW_FORMAT_EAS_PLUS, bytes),
        Input::Scte18(Band::InBand, bytes) => (AW_FORMAT_SCTE18, bytes),
        Input::Scte18(Band::OutOfBand, bytes) => (AW_FORMAT_SCTE18_OUT_OF_BAND, bytes),
        _ => return None,
    })
}
