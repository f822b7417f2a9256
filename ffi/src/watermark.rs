//! The ATSC 3.0 watermarks.

use core::ffi::c_void;

use alertwire_aeat::vp1::{Cell, Domain, Scrambling};
use alertwire_aeat::watermark::{AeaMessage, Assembler, Frame, Text};

use crate::boundary::{Out, bytes, call, holds, milliseconds, place, required};
use crate::status::NONE;
use crate::{aw_bytes, aw_error, aw_status};

/// Memory that is enough for an `aw_watermark_assembler`.
pub const AW_WATERMARK_ASSEMBLER_SIZE: usize = 3072;
const _: () = assert!(holds::<aw_watermark_assembler>(AW_WATERMARK_ASSEMBLER_SIZE));

/// Joins the fragments of video watermark messages.
pub struct aw_watermark_assembler(Assembler);

/// A whole message.
#[repr(C)]
pub struct aw_watermark_message {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// 0x80 for an emergency message, which `aw_watermark_aea_parse` reads.
    pub message_id: u8,
    /// It changes when the message does.
    pub version: u8,
    /// The message.
    pub bytes: aw_bytes,
}

/// An emergency message. Its strings are as they came: they should be UTF-8, do not end in a
/// NUL, and may hold one.
#[repr(C)]
pub struct aw_watermark_aea {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// 1 alert, 2 update, 3 cancel.
    pub aea_type: u8,
    /// 1 public, 2 restricted, 3 private. Show only 1 to the public.
    pub audience: u8,
    /// From 0, for tests, to 4.
    pub priority: u8,
    /// Whether it is tied to a wake-up.
    pub wake_up: bool,
    /// When it starts.
    pub effective: i64,
    /// When it ends.
    pub expires: i64,
    /// Its identifier.
    pub id: aw_bytes,
    /// The station.
    pub issuer: aw_bytes,
    /// The message that it updates or cancels.
    pub ref_id: aw_bytes,
    /// The language of each title.
    pub title_languages: [aw_bytes; 3],
    /// The titles; the unused are empty.
    pub titles: [aw_bytes; 3],
    /// The language of each text.
    pub text_languages: [aw_bytes; 4],
    /// The texts; the unused are empty.
    pub texts: [aw_bytes; 4],
}

/// The payload of a VP1 cell.
#[repr(C)]
pub struct aw_vp1_cell {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// The server code.
    pub server: u32,
    /// The interval code.
    pub interval: u32,
    /// Which way its bits are divided.
    pub is_large_domain: bool,
    /// When it flips, there is something new to look up.
    pub query: bool,
    /// How many bits were wrong.
    pub corrected_bits: u8,
}

/// Lays out an assembler.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_watermark_assembler_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_watermark_assembler>,
    error: *mut aw_error,
) -> aw_status {
    unsafe { call(error, || place(memory, len, out, |_| aw_watermark_assembler(Assembler::new()))) }
}

/// Takes in a frame's block, counting from 0; `AW_NONE` past the last. If the block ends no message,
/// `message_id` is 0.
///
/// # Safety
/// The bytes point into `data` or the assembler, and last until its next push. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_watermark_assembler_push(
    assembler: Option<&mut aw_watermark_assembler>,
    data: *const u8,
    len: usize,
    index: usize,
    out: *mut aw_watermark_message,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (assembler, out) = (required(assembler, "assembler")?, Out::new(out, "out")?);
            let frame = Frame::parse(bytes(data, len)?)
                .map_err(|error| if index == 0 { error.into() } else { NONE })?;
            let block = frame.blocks().nth(index).ok_or(NONE)??;
            let (message_id, version, bytes) = assembler
                .0
                .push(&block)?
                .complete()
                .map(|it| (it.id.0, it.version, it.bytes))
                .unwrap_or_default();
            out.write(aw_watermark_message { size: 0, message_id, version, bytes: bytes.into() });
            Ok(())
        })
    }
}

/// Reads an emergency message. `tai_offset` is TAI less UTC in seconds, which has been 37 since 2017.
///
/// # Safety
/// What it gives points into `data`, and lasts as long as that does. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_watermark_aea_parse(
    data: *const u8,
    len: usize,
    tai_offset: i16,
    out: *mut aw_watermark_aea,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (out, aea) = (Out::new(out, "out")?, AeaMessage::parse(bytes(data, len)?)?);
            let time = |seconds| milliseconds(Some(AeaMessage::time(seconds, tai_offset)));
            let language = |text: Option<Text<'_>>| text.map_or(&[][..], |it| it.lang).into();
            let words = |text: Option<Text<'_>>| text.map_or(&[][..], |it| it.text).into();
            out.write(aw_watermark_aea {
                size: 0,
                aea_type: aea.aea_type.0,
                audience: aea.audience.0,
                priority: aea.priority,
                wake_up: aea.wakeup,
                effective: time(aea.effective),
                expires: time(aea.expires),
                id: aea.id.into(),
                issuer: aea.issuer.into(),
                ref_id: aea.ref_id.unwrap_or_default().into(),
                title_languages: aea.event_descs.map(language),
                titles: aea.event_descs.map(words),
                text_languages: aea.texts.map(language),
                texts: aea.texts.map(words),
            });
            Ok(())
        })
    }
}

/// Reads and corrects a cell of 20 bytes. `is_extended` is for one from video message 0x07.
///
/// # Safety
/// It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_vp1_cell_parse(
    data: *const u8,
    len: usize,
    is_extended: bool,
    out: *mut aw_vp1_cell,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let out = Out::new(out, "out")?;
            let Cell { payload, corrected_bits, .. } = Cell::parse(
                bytes(data, len)?,
                if is_extended { Scrambling::Alternate } else { Scrambling::Standard },
            )?;
            out.write(aw_vp1_cell {
                size: 0,
                server: payload.server(),
                interval: payload.interval(),
                is_large_domain: payload.domain() == Domain::Large,
                query: payload.query(),
                corrected_bits,
            });
            Ok(())
        })
    }
}
