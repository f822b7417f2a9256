use core::ffi::c_char;
use std::fmt;

use alertwire::cap::Profile;
use alertwire::{Level, Message};

use crate::boundary::{call, required, text};
use crate::status::Fault;
use crate::{aw_buffer, aw_error, aw_status};

/// A decoded message. It lasts for the call that gives its item.
pub struct aw_message {
    // C has no lifetimes. It is only ever lent, for less long than these last.
    inner: *const Message<'static>,
    languages: *const [String],
}

impl aw_message {
    pub(super) const fn new(message: &Message<'_>, languages: &[String]) -> Self {
        Self { inner: core::ptr::from_ref(message).cast(), languages }
    }

    fn parts(&self) -> (&Message<'_>, &[String]) {
        // SAFETY: `aw_item::lend` keeps both alive for as long as it lends this.
        unsafe { (&*self.inner.cast(), &*self.languages) }
    }
}

/// Gives the line of JSON that the command prints: `format`, `message` and `findings`.
///
/// # Safety
/// It keeps no pointer. Call it while the item lasts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_message_json(
    message: Option<&aw_message>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(out, "out")?.put_text(required(message, "message")?.parts().0.json())
        })
    }
}

/// Gives its areas as a GeoJSON feature collection.
///
/// # Safety
/// It keeps no pointer. Call it while the item lasts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_message_geojson(
    message: Option<&aw_message>,
    out: Option<&mut aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            required(out, "out")?.put_text(FeatureCollection(required(message, "message")?))
        })
    }
}

/// Checks it against its standard. `profile` is for CAP, such as `"ipaws"`, and may be NULL. The JSON is
/// an array of findings, and `error_count` is set to how many of them are errors.
///
/// # Safety
/// It keeps no pointer. Call it while the item lasts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_message_check(
    message: Option<&aw_message>,
    profile: *const c_char,
    out: Option<&mut aw_buffer>,
    error_count: Option<&mut usize>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let profile = text(profile, "profile")?.map_or(Ok(Profile::default()), str::parse);
            let report = required(message, "message")?
                .parts()
                .0
                .check(profile.map_err(|_| Fault::bad_argument("profile"))?);
            let error_count = required(error_count, "error_count")?;
            required(out, "out")?.put_text(serde_json::json!(report.findings()))?;
            *error_count =
                report.findings().iter().filter(|finding| finding.level() == Level::Error).count();
            Ok(())
        })
    }
}

struct FeatureCollection<'a>(&'a aw_message);

impl fmt::Display for FeatureCollection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((message, languages), mut separator) = (self.0.parts(), "");
        let mut written = f.write_str(r#"{"type":"FeatureCollection","features":["#);
        message.geojson(languages, |feature| {
            written = written
                .and_then(|()| write!(f, "{}{feature}", std::mem::replace(&mut separator, ",")));
        });
        written.and_then(|()| f.write_str("]}"))
    }
}
