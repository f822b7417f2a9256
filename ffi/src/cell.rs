//! Cell broadcast.

use core::ffi::{c_char, c_void};

use alertwire_cmas::handset::{Alert, Decision, Event, Handset, Settings, Signal};
use alertwire_cmas::{Cell, Class, Language, Message, Point, cdma, etws, gsm, sib, umts};

use crate::aw_format::*;
use crate::boundary::{
    Out, Outcome, bytes, call, holds, milliseconds, place, read, required, time,
};
use crate::buffer::c_text;
use crate::cell_origin::{aw_cell_origin, set_channels};
use crate::lists::language_tags;
use crate::status::{Fault, NONE};
use crate::{Flag, aw_buffer, aw_error, aw_format, aw_reason, aw_status};

/// Memory that is enough for an `aw_cell_assembler`.
pub const AW_CELL_ASSEMBLER_SIZE: usize = 20480;
const _: () = assert!(holds::<aw_cell_assembler>(AW_CELL_ASSEMBLER_SIZE));

/// Memory that is enough for an `aw_handset`.
pub const AW_HANDSET_SIZE: usize = 28672;
const _: () = assert!(holds::<aw_handset>(AW_HANDSET_SIZE));

/// The capacity that a buffer for a message's text must have. It is asked for up front, since a
/// message is given only once.
pub const AW_CELL_TEXT_SIZE: usize = 4200;

/// Gathers the pages of at least four messages, and the segments of four, at once.
pub struct aw_cell_assembler {
    pages: gsm::Assembler<4>,
    blocks: sib::Assembler<4>,
    cell: Cell,
    category: Option<cdma::ServiceCategory>,
}

/// Decides which messages are presented, and holds at least 8.
pub struct aw_handset {
    inner: Handset<8>,
    /// A flush cannot change the assembler, so the next push tells it.
    has_flushed: bool,
}

/// A message. Its text goes into a buffer.
#[repr(C)]
pub struct aw_cell_message {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Its class. For CDMA, the identifier that stands for it.
    pub message_id: u16,
    /// Its serial number.
    pub serial: u16,
    /// Its ISO 639-1 language, or nothing.
    pub language: [c_char; 4],
    /// Whether it is a National alert.
    pub is_national: bool,
    /// Whether it must be shown as a test.
    pub is_test: bool,
    /// False if some of its pages never came.
    pub is_complete: bool,
    /// From a handset: whether it is an ETWS primary notification, which has no text.
    pub is_primary: bool,
    /// Whether that asks for a pop-up.
    pub has_popup: bool,
    /// From a handset: whether to show it without the tone and vibration.
    pub is_silent: bool,
    /// From a handset: whether it updates or completes the message `replaces`.
    pub is_update: bool,
    /// That message's `number`.
    pub replaces: u32,
    /// The handset's number for it.
    pub number: u32,
    /// From a handset: when it first came, which is the time to show with it. Else `AW_NO_TIME`.
    pub received: i64,
}

/// What a handset's user has chosen. Zero gives each default.
#[repr(C)]
pub struct aw_handset_settings {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Whether Extreme alerts are turned off.
    pub hides_extreme: Flag,
    /// Whether Severe ones are.
    pub hides_severe: Flag,
    /// Whether AMBER alerts are.
    pub hides_amber: Flag,
    /// Whether public safety messages are.
    pub hides_public_safety: Flag,
    /// Whether state and local tests are presented.
    pub shows_tests: Flag,
    /// Whether the next two are known.
    pub has_position: Flag,
    /// In degrees.
    pub latitude: f64,
    /// In degrees.
    pub longitude: f64,
    /// Up to four language tags to present besides the main one, with commas between them, or NULL.
    pub languages: *const c_char,
}

/// Lays out an assembler.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_cell_assembler_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_cell_assembler>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            place(memory, len, out, |_| aw_cell_assembler {
                pages: gsm::Assembler::new(),
                blocks: sib::Assembler::new(),
                cell: Cell::UNKNOWN,
                category: None,
            })
        })
    }
}

/// Says where the units that follow are heard.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_cell_assembler_set_origin(
    assembler: Option<&mut aw_cell_assembler>,
    origin: *const aw_cell_origin,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (assembler, origin) = (required(assembler, "assembler")?, read(origin, "origin")?);
            (assembler.cell, assembler.category) = (origin.cell(), origin.category());
            Ok(())
        })
    }
}

/// Takes in a unit: `AW_FORMAT_CBS_GSM`, `_CBS_UMTS`, `_SIB12`, `_SIB8` or `_CDMA`. Gives the message
/// in each round that it is whole, and otherwise `AW_NONE`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_cell_assembler_push(
    assembler: Option<&mut aw_cell_assembler>,
    format: u32,
    data: *const u8,
    len: usize,
    out: *mut aw_cell_message,
    text: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (assembler, out, text) =
                (required(assembler, "assembler")?, Out::new(out, "out")?, text_buffer(text)?);
            assembler.push(aw_format::new(format)?, bytes(data, len)?, |message| {
                give(message, None, out, text)
            })?
        })
    }
}

/// Lays out a handset with the default settings.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_handset_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_handset>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            place(memory, len, out, |_| aw_handset {
                inner: Handset::new(Settings::DEFAULT),
                has_flushed: false,
            })
        })
    }
}

/// Sets the opt-outs, language and position. National alerts cannot be turned off.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_handset_configure(
    handset: Option<&mut aw_handset>,
    settings: *const aw_handset_settings,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (handset, given, now) =
                (&mut required(handset, "handset")?.inner, read(settings, "settings")?, time(now)?);
            let position = given
                .has_position
                .is_set()
                .then(|| Point::new(given.latitude, given.longitude))
                .transpose()
                .map_err(|_| Fault::bad_argument("latitude"))?;
            let mut settings = Settings::DEFAULT;
            settings.channels = handset.settings().channels;
            for (index, tag) in language_tags(given.languages)?.enumerate() {
                let slot = settings.additional_languages.get_mut(index);
                *slot.ok_or(Fault::bad_argument("languages"))? = Language::from_tag(tag?);
            }
            (settings.extreme, settings.severe) =
                (!given.hides_extreme.is_set(), !given.hides_severe.is_set());
            (settings.amber, settings.public_safety) =
                (!given.hides_amber.is_set(), !given.hides_public_safety.is_set());
            settings.state_local_tests = given.shows_tests.is_set();
            handset.set_settings(settings);
            handset.set_position(position, now);
            Ok(())
        })
    }
}

/// Sets up to 16 further identifiers to present, as numbers with commas between them, or NULL.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_handset_set_channels(
    handset: Option<&mut aw_handset>,
    channels: *const c_char,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let handset = &mut required(handset, "handset")?.inner;
            let mut settings = handset.settings().clone();
            set_channels(&mut settings, channels)?;
            handset.set_settings(settings);
            Ok(())
        })
    }
}

/// Takes in a unit as `aw_cell_assembler_push` does, or an `AW_FORMAT_ETWS`. `AW_NONE` means that
/// more units are needed. Otherwise `reason` is set to why the message is not presented, or to
/// `AW_REASON_NONE`; then call `aw_handset_poll`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_handset_push(
    handset: Option<&mut aw_handset>,
    assembler: Option<&mut aw_cell_assembler>,
    format: u32,
    data: *const u8,
    len: usize,
    now: i64,
    reason: Option<&mut aw_reason>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let aw_handset { inner: handset, has_flushed } = required(handset, "handset")?;
            let assembler = required(assembler, "assembler")?;
            if core::mem::take(has_flushed) {
                assembler.pages.abandon();
                assembler.blocks.abandon();
            }
            let (unit, now, reason) = (bytes(data, len)?, time(now)?, required(reason, "reason")?);
            let cell = assembler.cell;
            let decision = match aw_format::new(format)? {
                AW_FORMAT_ETWS => handset.receive_primary(&etws::Primary::parse(unit)?, cell, now),
                AW_FORMAT_CDMA => handset.receive_cdma(
                    &cdma::Alert::parse(unit)?,
                    assembler.category,
                    cell,
                    now,
                )?,
                format => {
                    assembler.push(format, unit, |message| handset.receive(message, cell, now))?
                }
            };
            *reason = if let Decision::Suppress(why) = decision {
                why.into()
            } else {
                aw_reason::AW_REASON_NONE
            };
            Ok(())
        })
    }
}

/// Takes in what there is of the messages that lack pages. Call it when no more have come for some
/// seconds, and then call `aw_handset_poll`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_handset_flush(
    handset: Option<&mut aw_handset>,
    assembler: Option<&aw_cell_assembler>,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (handset, assembler, now) =
                (required(handset, "handset")?, required(assembler, "assembler")?, time(now)?);
            for message in assembler.pages.incomplete().chain(assembler.blocks.incomplete()) {
                handset.inner.receive(&message, assembler.cell, now);
            }
            handset.has_flushed = true;
            Ok(())
        })
    }
}

/// Gives the next message to present; `AW_NONE` if there is none.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_handset_poll(
    handset: Option<&mut aw_handset>,
    now: i64,
    out: *mut aw_cell_message,
    text: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (handset, now, out) =
                (required(handset, "handset")?, time(now)?, Out::new(out, "out")?);
            let text = text_buffer(text)?;
            loop {
                if let Event::Present(alert) = handset.inner.poll(now).ok_or(NONE)? {
                    return give(&alert.message(), Some(alert), out, text);
                }
            }
        })
    }
}

impl aw_cell_assembler {
    fn push<T>(
        &mut self,
        format: aw_format,
        unit: &[u8],
        take: impl FnOnce(&Message<'_>) -> T,
    ) -> Outcome<T> {
        let kind = if format == AW_FORMAT_SIB8 { sib::Kind::Sib8 } else { sib::Kind::Sib12 };
        let message = match format {
            AW_FORMAT_CBS_GSM => self.pages.push(&gsm::Page::parse(unit)?, self.cell)?.complete(),
            AW_FORMAT_CBS_UMTS => Some(umts::parse(unit)?),
            AW_FORMAT_SIB12 | AW_FORMAT_SIB8 => {
                self.blocks.push(&sib::Segment::parse(kind, unit)?, self.cell)?.complete()
            }
            AW_FORMAT_CDMA => {
                return Ok(take(
                    &cdma::Alert::parse(unit)?.to_message(self.category)?.as_message(),
                ));
            }
            _ => return Err(aw_format::UNSUITED),
        };
        Ok(take(&message.ok_or(NONE)?))
    }
}

fn text_buffer(text: Option<&mut aw_buffer>) -> Outcome<&mut aw_buffer> {
    let text = required(text, "text")?;
    text.require(AW_CELL_TEXT_SIZE)?;
    Ok(text)
}

unsafe fn give(
    message: &Message<'_>,
    alert: Option<&Alert>,
    out: Out<aw_cell_message>,
    text: &mut aw_buffer,
) -> Outcome {
    let (header, primary, replaces) =
        (message.header(), alert.and_then(Alert::primary), alert.and_then(Alert::replaces));
    out.write(aw_cell_message {
        size: 0,
        message_id: header.id.0,
        serial: header.serial.0,
        language: c_text(message.language().as_ref().map_or("", Language::as_str)),
        is_national: header.id.class() == Some(Class::National),
        is_test: message.is_test(),
        is_complete: message.is_complete(),
        is_primary: primary.is_some(),
        has_popup: primary.is_some_and(|it| it.popup),
        is_silent: alert.is_some_and(|it| it.signal() == Signal::Silent),
        is_update: replaces.is_some(),
        replaces: replaces.unwrap_or(0),
        number: alert.map_or(0, Alert::number),
        received: milliseconds(alert.map(Alert::received)),
    });
    unsafe { text.put_text(message.text()) }
}
