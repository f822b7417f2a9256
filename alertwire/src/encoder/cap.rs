//! CAP.

use super::job::Job;
use crate::{Finding, Level};

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_alert(|job, document| {
        let written = document.alert().to_xml()?;
        // The reader's findings say what it had to change or leave out.
        let changes = document.findings().iter().filter(|it| {
            it.level() > Level::Note
                && !written.findings.iter().any(|other| other.code() == it.code())
        });
        changes.for_each(|finding| job.note(finding));
        let xml = job.report(written);
        if document.signatures().len() > 0 {
            let text = "the signature was left out, since it does not hold for the rewritten alert";
            job.note(&Finding::new(Level::Warning, "cap.write.signature", "", text));
        }
        job.emit(xml);
        Ok(())
    })
}
