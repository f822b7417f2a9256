//! Whether a feed, as it was read, lists every alert that is in force.

use crate::convert::weather;
use crate::{Finding, Level};

/// Whether a note means that the feed may have alerts that were not seen: it only links to them, or a
/// part of it is too damaged to tell. Any refusal means so too.
pub(crate) fn may_hide_alerts(note: &Finding) -> bool {
    match note.code() {
        "cap.stream.index" | weather::MORE_PAGES => true,
        code => code.starts_with("cap.stream.") && note.level() == Level::Error,
    }
}
