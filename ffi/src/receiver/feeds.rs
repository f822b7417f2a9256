//! Filters, and what a receiver of feeds needs.

use core::ffi::c_char;

use alertwire::SignedDuration;
use alertwire::cap::Severity;
use alertwire::receiver::{Input, Settings};
use alertwire::same::plus::Category;

use super::aw_receiver;
use crate::boundary::{Outcome, bytes, call, read, required, text, time};
use crate::cell_origin::set_channels;
use crate::status::Fault;
use crate::{Flag, aw_error, aw_status};

/// Which warnings to present. A National alert passes the first two. Zero gives each default.
#[repr(C)]
pub struct aw_receiver_filters {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// The least severity, such as `"Severe"`, or NULL. A warning that has none passes.
    pub min_severity: *const c_char,
    /// The events not to present, by code or by name, with commas between them, or NULL.
    pub blocked_events: *const c_char,
    /// Further cell broadcast identifiers to present, such as `"50,919"`, or NULL. Up to 16.
    pub channels: *const c_char,
    /// The device's EAS+ categories, by their numbers. With none, it is in each that is public.
    pub categories: *const u8,
    /// How many those are.
    pub category_count: usize,
    /// How long a CAP alert without an expiry lasts from when it was last heard. 0 is 24 hours.
    pub feed_lifetime_seconds: u32,
    /// Whether the polygon decides, where a warning has area codes too and both can be judged.
    pub polygon_decides: Flag,
}

/// Sets the filters. They are saved with the receiver.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_set_filters(
    receiver: Option<&mut aw_receiver>,
    filters: *const aw_receiver_filters,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (receiver, given) =
                (&mut required(receiver, "receiver")?.inner, read(filters, "filters")?);
            let mut settings = receiver.settings().clone();
            settings.min_severity =
                text(given.min_severity, "min_severity")?.map(severity).transpose()?;
            let events =
                text(given.blocked_events, "blocked_events")?.unwrap_or_default().split(',');
            settings.blocked_events =
                events.map(str::trim).filter(|it| !it.is_empty()).map(String::from).collect();
            set_channels(&mut settings.cell, given.channels)?;
            settings.eas_plus_categories = bytes(given.categories, given.category_count)?
                .iter()
                .copied()
                .map(Category)
                .collect();
            settings.feed_lifetime = match given.feed_lifetime_seconds {
                0 => Settings::default().feed_lifetime,
                seconds => SignedDuration::from_secs(seconds.into()),
            };
            settings.place.shape_decides = given.polygon_decides.is_set();
            receiver.set_settings(settings, time(now)?);
            Ok(())
        })
    }
}

/// Says that the CAP alerts pushed from now until `aw_receiver_end_feed` are all that their feed has.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_start_feed(
    receiver: Option<&mut aw_receiver>,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(receiver, "receiver")?.inner.feed(Input::StartOfFeed, time(now)?);
            Ok(())
        })
    }
}

/// Ends the CAP alerts that the feed no longer lists. If one of its alerts could not be read, none
/// ends. If a decoder read the feed, ask `aw_decoder_is_whole_feed` first.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_receiver_end_feed(
    receiver: Option<&mut aw_receiver>,
    now: i64,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(receiver, "receiver")?.inner.feed(Input::EndOfFeed, time(now)?);
            Ok(())
        })
    }
}

fn severity(name: &str) -> Outcome<Severity> {
    let known = [Severity::Minor, Severity::Moderate, Severity::Severe, Severity::Extreme];
    known
        .into_iter()
        .find(|it| it.as_str().eq_ignore_ascii_case(name))
        .ok_or(Fault::bad_argument("min_severity"))
}
