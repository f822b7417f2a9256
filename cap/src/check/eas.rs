//! The ECIG outcome as a finding.

use super::report::{ALERT, Report};
use crate::ecig::{self, Outcome, Strictness};
use crate::{Alert, Document, Finding};

const MOST_LOCATIONS: usize = 31;

pub(super) fn check(alert: &Alert<'_>, report: &mut Report) {
    let outcome = ecig::outcome(alert, "en-US", Strictness::Lenient);
    match outcome {
        Outcome::Rejected(_) => return report.error(ALERT, "eas.rejected", outcome),
        Outcome::Ignored(_) => return report.warning(ALERT, "eas.ignored", outcome),
        Outcome::Logged(_) => return report.note(ALERT, "eas.not-aired", outcome),
        Outcome::Accepted => report.note(ALERT, "eas.accepted", outcome),
    }
    if let Outcome::Rejected(reason) = ecig::outcome(alert, "en-US", Strictness::Ipaws) {
        report.warning(
            ALERT,
            "eas.strict",
            format_args!("a device that insists on IPAWS rejects it: {reason}"),
        );
    }
    let areas = ecig::info(alert, "en-US").map_or(&[][..], |info| &info.areas);
    let mut counts = areas.iter().map(|area| area.same_codes().count());
    if counts.next() > Some(MOST_LOCATIONS) || counts.any(|count| count > 0) {
        let text =
            format_args!("only the first {MOST_LOCATIONS} SAME geocodes of the first area air");
        report.warning(ALERT, "eas.locations", text);
    }
}

/// The model cannot tell a time that had no offset, which the guide rejects.
pub(super) fn check_time_zone(document: &Document<'_>, report: &mut Report) {
    let lacks_offset =
        |it: &Finding| it.code().ends_with(".time-offset") && it.place().path() == "/alert/sent";
    if document.findings().iter().any(lacks_offset) {
        report.remove("eas.");
        report.error(
            ALERT.child("sent"),
            "eas.rejected",
            Outcome::Rejected("sent has no UTC offset"),
        );
    }
}
