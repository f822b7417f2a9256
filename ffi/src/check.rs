//! The XML formats as JSON, and findings for every format.

use core::ffi::c_char;

use alertwire::aeat::Aeat;
use alertwire::aeat::osn::Osn;
use alertwire::cap::{Document, Profile};
use alertwire::{Finding, Level, cmas, eat_mh, same, scte18};
use serde_json::json;

use crate::aw_format::*;
use crate::boundary::{Outcome, bytes, call, required, text};
use crate::status::Fault;
use crate::{aw_buffer, aw_error, aw_format, aw_status};

/// Reads an `AW_FORMAT_CAP`, `_AEAT` or `_OSN`. The JSON has `message` and `findings`, with the keys
/// that the command prints. The binary formats have functions of their own.
///
/// # Safety
/// It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_decode_json(
    format: u32,
    data: *const u8,
    len: usize,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (xml, out) = (bytes(data, len)?, required(out, "out")?);
            out.put_text(match aw_format::new(format)? {
                AW_FORMAT_CAP => Document::parse(xml).map(|it| {
                    let mut json = json!({"message": it.alert(), "findings": it.findings()});
                    json["message"]["signature"] =
                        (it.signatures().len() > 0).then_some("unverified").into();
                    json
                }),
                AW_FORMAT_AEAT => {
                    Aeat::parse(xml).map(|it| json!({"message": it.value, "findings": it.findings}))
                }
                AW_FORMAT_OSN => {
                    Osn::parse(xml).map(|it| json!({"message": it.value, "findings": it.findings}))
                }
                _ => return Err(aw_format::UNSUITED),
            }?)
        })
    }
}

/// Checks one unit against its standard: CAP, an EAT section, an AEAT, an OSN, a UMTS message, ETWS,
/// CDMA, SAME or SCTE 18. `profile` is for CAP, such as `"ipaws"`, and may be NULL. The JSON is an
/// array of findings, and `error_count` is set to how many of them are errors.
///
/// # Safety
/// It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_check(
    format: u32,
    data: *const u8,
    len: usize,
    profile: *const c_char,
    out: Option<&mut aw_buffer>,
    error_count: Option<&mut usize>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let profile = text(profile, "profile")?
                .map_or(Ok(Profile::default()), str::parse)
                .map_err(|_| Fault::bad_argument("profile"))?;
            let (out, error_count) = (required(out, "out")?, required(error_count, "error_count")?);
            let findings = findings(aw_format::new(format)?, bytes(data, len)?, profile)?;
            out.put_text(json!(findings))?;
            *error_count =
                findings.iter().filter(|finding| finding.level() == Level::Error).count();
            Ok(())
        })
    }
}

fn findings(format: aw_format, unit: &[u8], profile: Profile) -> Outcome<Vec<Finding>> {
    let mut findings = Vec::new();
    let report = |finding| findings.push(finding);
    match format {
        AW_FORMAT_CAP => return Ok(Document::parse(unit)?.check(profile)),
        AW_FORMAT_AEAT => {
            return Ok(Aeat::parse(unit).map(|it| [it.findings, it.value.check()].concat())?);
        }
        AW_FORMAT_OSN => return Ok(Osn::parse(unit)?.findings),
        AW_FORMAT_EAT_SECTION => eat_mh::Section::parse(unit)?.check(report),
        AW_FORMAT_CBS_UMTS => cmas::umts::parse(unit)?.check(report),
        AW_FORMAT_ETWS => cmas::etws::Primary::parse(unit)?.check(report),
        AW_FORMAT_CDMA => cmas::cdma::Alert::parse(unit)?.check(report),
        AW_FORMAT_SAME => same::Header::parse(unit)?.check(report),
        AW_FORMAT_SCTE18 => scte18::Section::parse(unit)?.check(Some(scte18::Band::InBand), report),
        AW_FORMAT_SCTE18_OUT_OF_BAND => {
            scte18::Section::parse(unit)?.check(Some(scte18::Band::OutOfBand), report)
        }
        _ => return Err(aw_format::UNSUITED),
    }
    Ok(findings)
}
