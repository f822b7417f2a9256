//! Profiles: rules beyond the schema, applied to the model.

mod eas;
mod ipaws;
mod locate;
mod national;
mod prose;
mod report;
mod wea;

use std::fmt;
use std::str::FromStr;

use alertwire_base::{Finding, Limits, Place};
use alertwire_xml::{Error, ErrorKind, Source, excerpt};

use self::report::Report;
use crate::{Alert, Document};

/// A set of rules to check an alert against. Each but `Schema` includes `Cap`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// The verdict of the XML schema of the alert's own version.
    Schema,
    /// The schema, and the rules of CAP's prose, geometry and references.
    #[default]
    Cap,
    /// The US IPAWS profile. Provisional: only rules that the ECIG guide confirms are errors.
    Ipaws,
    /// IPAWS, and its gateway's rules for wireless alerts. Provisional: known second-hand.
    Wea,
    /// What an EAS device would do, by the ECIG guide.
    Eas,
    /// The Canadian profile. Provisional: known second-hand.
    CapCp,
    /// The Australian profile. Provisional: known second-hand.
    CapAu,
}

impl Profile {
    /// Every profile.
    pub const ALL: &[Self] =
        &[Self::Schema, Self::Cap, Self::Ipaws, Self::Wea, Self::Eas, Self::CapCp, Self::CapAu];

    /// Its name, such as `cap-cp`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Schema => "schema",
            Self::Cap => "cap",
            Self::Ipaws => "ipaws",
            Self::Wea => "wea",
            Self::Eas => "eas",
            Self::CapCp => "cap-cp",
            Self::CapAu => "cap-au",
        }
    }

    fn apply(self, alert: &Alert<'_>) -> Report {
        let passes: &[fn(&Alert<'_>, &mut Report)] = match self {
            Self::Schema => &[],
            Self::Cap => &[prose::check],
            Self::Ipaws => &[prose::check, ipaws::check],
            Self::Wea => &[prose::check, ipaws::check, wea::check],
            Self::Eas => &[prose::check, eas::check],
            Self::CapCp => &[prose::check, national::check_canada],
            Self::CapAu => &[prose::check, national::check_australia],
        };
        let mut report = Report::new(Limits::DEFAULT.findings);
        passes.iter().for_each(|pass| pass(alert, &mut report));
        report
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|profile| profile.name()).collect();
            let text = format!("expected one of {}; found {}", names.join(", "), excerpt(name));
            Error::new(ErrorKind::Invalid, "", text)
        })
    }
}

impl Alert<'_> {
    /// What `profile` has against this alert's values. The schema is about XML, so its verdict
    /// comes from [`Document::check`] and [`to_xml`](Self::to_xml).
    pub fn check(&self, profile: Profile) -> Vec<Finding> {
        let findings = profile.apply(self).into_findings();
        findings.map(|(path, finding)| finding.moved_to(Place::element(path.to_string()))).collect()
    }
}

pub(crate) fn document(
    document: &Document<'_>,
    source: &Source<'_>,
    profile: Profile,
) -> Vec<Finding> {
    let mut findings = document.findings().to_vec();
    if profile == Profile::Schema {
        findings.retain(|it| it.code().starts_with("xml.") || it.code().starts_with("cap.schema."));
        return findings;
    }
    let mut report = profile.apply(document.alert());
    if profile == Profile::Eas {
        eas::check_time_zone(document, &mut report);
    }
    // The reader applies the rules on single values too, and has reported those already.
    let further =
        report.into_findings().filter(|(_, finding)| !prose::is_also_the_readers(finding));
    findings.extend(locate::in_source(further.collect(), source));
    findings.sort_by_key(|finding| finding.place().line_column());
    findings
}
