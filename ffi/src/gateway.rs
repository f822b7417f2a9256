//! From CAP to each carrier, one alert at a time.

mod convert;

use core::ffi::c_char;

use alertwire::cap::Document;
use alertwire::{Finding, Transmitter};

use crate::boundary::{bytes, call, read, required, text, time};
use crate::status::NONE;
use crate::{Flag, aw_buffer, aw_error, aw_format, aw_status, station};

/// Converts alerts, numbers what it sends, and holds the result of its last conversion. It does not
/// know what is on the air, so a station needs an `aw_transmitter`.
pub struct aw_gateway {
    transmitter: Transmitter,
    /// The next version or sequence number of each format.
    counts: std::collections::BTreeMap<u32, u8>,
    units: Vec<Vec<u8>>,
    findings: Vec<Finding>,
}

/// What a station adds to each alert.
#[repr(C)]
pub struct aw_gateway_settings {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Its call sign, of up to eight characters.
    pub station: *const c_char,
    /// The stream of the ATSC 3.0 service to tune to.
    pub bsid: u16,
    /// The service; with 0, no message wakes a receiver.
    pub service_id: u16,
    /// Whether tests go out on ATSC 3.0, marked as tests.
    pub send_tests: Flag,
}

/// Makes a gateway.
///
/// # Safety
/// `*out` is yours to free. It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_gateway_new(
    settings: *const aw_gateway_settings,
    out: Option<&mut *mut aw_gateway>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (given, out) = (read(settings, "settings")?, required(out, "out")?);
            let call_sign = required(text(given.station, "station")?, "station")?;
            let mut settings = station::settings(call_sign, given.bsid, given.service_id)?;
            settings.atsc3.policy.send_tests = given.send_tests.is_set();
            settings.non_public = true;
            *out = Box::into_raw(Box::new(aw_gateway {
                transmitter: Transmitter::new(settings),
                counts: Default::default(),
                units: Vec::new(),
                findings: Vec::new(),
            }));
            Ok(())
        })
    }
}

/// Frees a gateway. NULL is allowed.
///
/// # Safety
/// It must not be in use, or be used again. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_gateway_free(gateway: *mut aw_gateway) {
    if !gateway.is_null() {
        drop(unsafe { Box::from_raw(gateway) });
    }
}

/// Converts one CAP alert to a `format` that carries alerts, and sets `unit_count`.
/// `AW_FORMAT_EAT_SECTION` gives a table of this alert alone, and then its datagram if it needs one.
/// `AW_FORMAT_LLS` is unsigned. An alert that has expired by `now` is refused.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_gateway_convert(
    gateway: Option<&mut aw_gateway>,
    format: u32,
    data: *const u8,
    len: usize,
    now: i64,
    unit_count: Option<&mut usize>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (gateway, unit_count) =
                (required(gateway, "gateway")?, required(unit_count, "unit_count")?);
            (gateway.units, gateway.findings) = (Vec::new(), Vec::new());
            gateway.units = gateway.convert(
                aw_format::new(format)?,
                &Document::parse(bytes(data, len)?)?,
                time(now)?,
            )?;
            *unit_count = gateway.units.len();
            Ok(())
        })
    }
}

/// Sets `out` to the version or sequence number of the next conversion to `format`. That counts the
/// conversions to EAT sections, LLS, the watermark and cable; cell broadcast takes its serial
/// numbers from the alerts.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_gateway_version(
    gateway: Option<&aw_gateway>,
    format: u32,
    out: Option<&mut u8>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            *required(out, "out")? = required(gateway, "gateway")?.version(aw_format::new(format)?);
            Ok(())
        })
    }
}

/// Restores what `aw_gateway_version` gave. Do so after a restart, or receivers may take a new alert
/// for a repeat.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_gateway_set_version(
    gateway: Option<&mut aw_gateway>,
    format: u32,
    version: u8,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(gateway, "gateway")?.counts.insert(aw_format::new(format)? as u32, version);
            Ok(())
        })
    }
}

/// Gives a unit of the last conversion, counting from 0; `AW_NONE` past the last.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_gateway_unit(
    gateway: Option<&aw_gateway>,
    index: usize,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(out, "out")?.put(required(gateway, "gateway")?.units.get(index).ok_or(NONE)?)
        })
    }
}

/// Gives what the last conversion changed or left out, as a JSON array of findings.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_gateway_findings(
    gateway: Option<&aw_gateway>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(out, "out")?
                .put_text(serde_json::json!(required(gateway, "gateway")?.findings))
        })
    }
}
