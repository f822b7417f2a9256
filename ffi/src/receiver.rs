//! The receiver for every carrier.

mod details;
mod event;
mod feeds;

use core::ffi::c_char;
use std::sync::Arc;

use alertwire::aeat::wake_up::Field;
use alertwire::cmas::cdma::ServiceCategory;
use alertwire::cmas::sib::Kind;
use alertwire::geo::{Point, Whereabouts};
use alertwire::receiver::{Event, Input, Receiver, WarningId};
use alertwire::scte18::Band;
use alertwire::warning::Warning;

pub use self::details::*;
pub use self::event::{aw_carrier, aw_event, aw_warning_part};
pub use self::feeds::*;
use crate::aw_format::*;
use crate::boundary::{Out, Outcome, bytes, call, milliseconds, read, required, time};
use crate::cell_origin::aw_cell_origin;
use crate::lists::{items, language_tags};
use crate::status::{Fault, NONE};
use crate::{Flag, aw_buffer, aw_error, aw_format, aw_status};

/// One receiver for every carrier.
pub struct aw_receiver {
    inner: Receiver,
    /// The warning of the last event, which may have been withdrawn before that was polled.
    current: Option<(WarningId, Arc<Warning>)>,
    category: Option<ServiceCategory>,
}

/// Where a receiver is, and what its user wants. Zero gives each default.
#[repr(C)]
pub struct aw_receiver_settings {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Whether to present tests and exercises. CAP and cable present public tests anyway, so always
    /// heed `is_test`.
    pub shows_tests: Flag,
    /// Whether to present restricted and private messages.
    pub shows_non_public: Flag,
    /// Whether Extreme cell broadcasts are turned off.
    pub hides_extreme: Flag,
    /// Whether Severe ones are.
    pub hides_severe: Flag,
    /// Whether AMBER ones are.
    pub hides_amber: Flag,
    /// Whether public safety ones are.
    pub hides_public_safety: Flag,
    /// Whether the next two are known.
    pub has_position: Flag,
    /// In degrees.
    pub latitude: f64,
    /// In degrees.
    pub longitude: f64,
    /// Its area codes with commas between them, or NULL: SAME, FIPS, SGC, or `SCHEME:CODE`.
    pub area_codes: *const c_char,
    /// The user's language tags, best first, with commas between them, or NULL.
    pub languages: *const c_char,
}

/// Makes a receiver that is switched on, and presents warnings for every place.
///
/// # Safety
/// `*out` is yours to free. It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_new(
    out: Option<&mut *mut aw_receiver>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let out = required(out, "out")?;
            *out = aw_receiver::boxed(Receiver::default());
            Ok(())
        })
    }
}

/// Makes the receiver that `aw_receiver_save` saved, in this release or an earlier one. Poll it, and
/// then show its live warnings that are neither dismissed nor on screen: they get no new event.
///
/// # Safety
/// `*out` is yours to free. It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_restore(
    data: *const u8,
    len: usize,
    out: Option<&mut *mut aw_receiver>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let out = required(out, "out")?;
            *out = aw_receiver::boxed(Receiver::restore(bytes(data, len)?)?);
            Ok(())
        })
    }
}

/// Frees a receiver. NULL is allowed.
///
/// # Safety
/// It must not be in use, or be used again. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_free(receiver: *mut aw_receiver) {
    if !receiver.is_null() {
        drop(unsafe { Box::from_raw(receiver) });
    }
}

/// Gives everything that a reboot must not lose.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_save(
    receiver: Option<&aw_receiver>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || required(out, "out")?.put(&required(receiver, "receiver")?.inner.save()?))
    }
}

/// Sets the place, languages and preferences.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_configure(
    receiver: Option<&mut aw_receiver>,
    settings: *const aw_receiver_settings,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, given) =
                (&mut required(receiver, "receiver")?.inner, read(settings, "settings")?);
            let code = |code: &str| Whereabouts::is_code(code).then(|| code.to_owned());
            let codes: Option<_> = items(given.area_codes, "area_codes")?.map(code).collect();
            let languages = language_tags(given.languages)?.map(|tag| tag.map(String::from));
            let mut settings = receiver.settings().clone();
            settings.place.point = given
                .has_position
                .is_set()
                .then(|| Point::new(given.latitude, given.longitude))
                .transpose()
                .map_err(|_| Fault::bad_argument("latitude"))?;
            settings.place.codes = codes.ok_or(Fault::bad_argument("area_codes"))?;
            settings.languages = languages.collect::<Outcome<_>>()?;
            (settings.tests, settings.non_public) =
                (given.shows_tests.is_set(), given.shows_non_public.is_set());
            (settings.cell.extreme, settings.cell.severe) =
                (!given.hides_extreme.is_set(), !given.hides_severe.is_set());
            (settings.cell.amber, settings.cell.public_safety) =
                (!given.hides_amber.is_set(), !given.hides_public_safety.is_set());
            receiver.set_settings(settings, time(now)?);
            Ok(())
        })
    }
}

/// Says where the cell broadcast units that follow are heard.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_set_cell_origin(
    receiver: Option<&mut aw_receiver>,
    origin: *const aw_cell_origin,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, origin) = (required(receiver, "receiver")?, read(origin, "origin")?);
            receiver.inner.set_cell(origin.cell());
            receiver.category = origin.category();
            Ok(())
        })
    }
}

/// Goes into standby or out of it. Going in dismisses the wake-ups that are under way.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_set_standby(
    receiver: Option<&mut aw_receiver>,
    is_standby: bool,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(receiver, "receiver").map(|receiver| receiver.inner.set_standby(is_standby))
        })
    }
}

/// Sets `out` to whether a device in standby must keep an `aw_carrier`'s tuner on.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_needs_tuner(
    receiver: Option<&aw_receiver>,
    carrier: u32,
    out: Option<&mut bool>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            *required(out, "out")? =
                required(receiver, "receiver")?.inner.needs_tuner(aw_carrier::parse(carrier)?);
            Ok(())
        })
    }
}

/// Says that an `aw_carrier`'s signal was lost or changed, and that what follows is newly acquired.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_new_signal(
    receiver: Option<&mut aw_receiver>,
    carrier: u32,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(receiver, "receiver")?
                .inner
                .feed(Input::NewSignal(aw_carrier::parse(carrier)?), time(now)?);
            Ok(())
        })
    }
}

/// Takes in a unit of any format but `AW_FORMAT_OSN`. Any fault in the unit gives `AW_MALFORMED`,
/// and the rest of it has still counted, so poll whatever the status.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_push(
    receiver: Option<&mut aw_receiver>,
    format: u32,
    data: *const u8,
    len: usize,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let receiver = required(receiver, "receiver")?;
            let input = input(aw_format::new(format)?, bytes(data, len)?, receiver.category)?;
            let faults = receiver.inner.feed(input, time(now)?);
            faults.first().map_or(Ok(()), |it| {
                Err(Fault::Text(
                    aw_status::AW_MALFORMED,
                    Box::new(it.place().clone()),
                    it.text().to_string(),
                ))
            })
        })
    }
}

/// Gives the next event. Call it until it gives `AW_NONE`: after each push, and at each deadline.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_poll(
    receiver: Option<&mut aw_receiver>,
    now: i64,
    out: *mut aw_event,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, now, out) =
                (required(receiver, "receiver")?, time(now)?, Out::new(out, "out")?);
            loop {
                let event = receiver.inner.poll(now).ok_or(NONE)?;
                if let Event::Present { id, warning, .. } | Event::Update { id, warning, .. } =
                    &event
                {
                    receiver.current = Some((*id, warning.clone()));
                }
                if let Some(event) = aw_event::new(&event) {
                    out.write(event);
                    return Ok(());
                }
            }
        })
    }
}

/// Sets `out` to when to poll next if nothing is pushed, or to `AW_NO_TIME`.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_next_deadline(
    receiver: Option<&aw_receiver>,
    out: Option<&mut i64>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            *required(out, "out")? =
                milliseconds(required(receiver, "receiver")?.inner.next_deadline());
            Ok(())
        })
    }
}

/// Gives a live warning as an `AW_EVENT_PRESENT`, counting from 0, National alerts first; `AW_NONE`
/// past the last.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_live(
    receiver: Option<&aw_receiver>,
    index: usize,
    out: *mut aw_event,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (out, live) = (
                Out::new(out, "out")?,
                required(receiver, "receiver")?.inner.live().nth(index).ok_or(NONE)?,
            );
            out.write(aw_event::of_live(live));
            Ok(())
        })
    }
}

/// Gives an `aw_warning_part` of a live warning, or of the last that an event presented,
/// in the user's language.
/// `AW_NONE` if the carrier lacks it.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_text(
    receiver: Option<&aw_receiver>,
    id: u64,
    part: u32,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, out) = (required(receiver, "receiver")?, required(out, "out")?);
            let warning = receiver.warning(id)?;
            out.put_text(aw_warning_part::of(
                part,
                warning,
                warning.text_for(receiver.languages()),
            )?)
        })
    }
}

/// Marks a live warning as put away by the user, or brings it back.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_set_dismissed(
    receiver: Option<&mut aw_receiver>,
    id: u64,
    is_dismissed: bool,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, id) = (&mut required(receiver, "receiver")?.inner, WarningId(id));
            let is_live = if is_dismissed { receiver.dismiss(id) } else { receiver.recall(id) };
            is_live.then_some(()).ok_or(Fault::bad_argument("id"))
        })
    }
}

impl aw_receiver {
    fn boxed(inner: Receiver) -> *mut Self {
        Box::into_raw(Box::new(Self { inner, current: None, category: None }))
    }

    /// A live warning, or the last that an event presented.
    fn warning(&self, id: u64) -> Outcome<&Warning> {
        let live = self.inner.live().map(|live| (live.id(), live.warning()));
        let mut known = live.chain(self.current.iter().map(|it| (it.0, &it.1)));
        known.find(|it| it.0 == WarningId(id)).map(|it| &**it.1).ok_or(Fault::bad_argument("id"))
    }

    fn languages(&self) -> &[String] {
        &self.inner.settings().languages
    }
}

fn input(format: aw_format, unit: &[u8], category: Option<ServiceCategory>) -> Outcome<Input<'_>> {
    Ok(match (format, unit) {
        (AW_FORMAT_CAP, _) => Input::Cap(unit),
        (AW_FORMAT_EAT_SECTION, _) => Input::EatSections(unit),
        (AW_FORMAT_EAT_DATAGRAM, _) => Input::EatDatagram(unit),
        (AW_FORMAT_FIC_SEGMENT, _) => Input::FicSegment(unit),
        (AW_FORMAT_FIC_VERSION, &[version]) => Input::FicVersion(version),
        (AW_FORMAT_AEAT, _) => Input::Aeat(unit),
        (AW_FORMAT_LLS, _) => Input::Lls(unit),
        (AW_FORMAT_WATERMARK, _) => Input::Watermark(unit),
        (AW_FORMAT_WAKE_UP_FIELD, &[field]) => Input::WakeUpField(Field::new(field)?),
        (AW_FORMAT_CBS_GSM, _) => Input::GsmPage(unit),
        (AW_FORMAT_CBS_UMTS, _) => Input::Umts(unit),
        (AW_FORMAT_SIB12, _) => Input::Sib(Kind::Sib12, unit),
        (AW_FORMAT_SIB8, _) => Input::Sib(Kind::Sib8, unit),
        (AW_FORMAT_ETWS, _) => Input::EtwsPrimary(unit),
        (AW_FORMAT_CDMA, _) => Input::Cdma(category, unit),
        (AW_FORMAT_SAME, _) => Input::Same(unit),
        (AW_FORMAT_SAME_BURST, _) => Input::SameBurst(unit),
        (AW_FORMAT_EAS_PLUS, _) => Input::EasPlus(unit),
        (AW_FORMAT_SCTE18, _) => Input::Scte18(Band::InBand, unit),
        (AW_FORMAT_SCTE18_OUT_OF_BAND, _) => Input::Scte18(Band::OutOfBand, unit),
        (AW_FORMAT_FIC_VERSION | AW_FORMAT_WAKE_UP_FIELD, _) => {
            return Err(Fault::bad_argument("len"));
        }
        (AW_FORMAT_OSN, _) => return Err(aw_format::UNSUITED),
    })
}
