//! What an EAS device does with a CAP alert, by the ECIG CAP-to-EAS guide 1.0, §3 to §6.

use std::fmt;

use alertwire_base::internal::{is_event_code, is_same_code};

use crate::ipaws::Channel;
use crate::{Alert, Info, MsgType, Resource, Scope, Status};

/// An EAS device's verdict on an alert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It is faulty, for this reason.
    Rejected(&'static str),
    /// It is sound but not for EAS, for this reason.
    Ignored(&'static str),
    /// It is taken in, and does not air, for this reason.
    Logged(&'static str),
    /// It is taken in, and airs if the station's filters let it.
    Accepted,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(reason) => write!(f, "Rejected: {reason}"),
            Self::Ignored(reason) => write!(f, "Ignored: {reason}"),
            Self::Logged(reason) => write!(f, "Accepted, but not aired: {reason}"),
            Self::Accepted => f.write_str("Accepted"),
        }
    }
}

/// How a device treats an alert that falls short of the IPAWS profile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strictness {
    /// It fills in originator `CIV` and a duration of one hour.
    #[default]
    Lenient,
    /// It rejects the alert.
    Ipaws,
}

/// The block that a station uses: the first in its language, else the first in English, else the
/// first.
pub fn info<'s, 'a>(alert: &'s Alert<'a>, language: &str) -> Option<&'s Info<'a>> {
    alert.info_for(&[language, "en-US"])
}

/// The verdict of a device at a station that broadcasts in `language`.
pub fn outcome(alert: &Alert<'_>, language: &str, strictness: Strictness) -> Outcome {
    outcome_for(alert, info(alert, language), strictness)
}

/// The verdict of a device that has chosen the block itself.
#[doc(hidden)]
pub fn outcome_for(alert: &Alert<'_>, info: Option<&Info<'_>>, strictness: Strictness) -> Outcome {
    use Outcome::{Accepted, Ignored, Logged, Rejected};

    let is_strict = strictness == Strictness::Ipaws;
    let header = [alert.status.as_str(), alert.msg_type.as_str(), alert.scope.as_str()];
    if alert.identifier.is_empty() || alert.sender.is_empty() || header.contains(&"") {
        return Rejected("identifier, sender, status, msgType or scope is missing");
    } else if alert.sent.is_none() {
        return Rejected("sent cannot be read");
    } else if is_strict && !alert.is_ipaws() {
        return Rejected("no code is IPAWSv1.0");
    } else if alert.scope != Scope::Public {
        return Ignored("the scope is not Public");
    }
    match alert.msg_type {
        MsgType::Alert | MsgType::Update => {}
        MsgType::Cancel => return Logged("a Cancel only takes earlier messages off the queue"),
        _ => return Ignored("the msgType is not Alert, Update or Cancel"),
    }

    let Some(info) = info else { return Ignored("there is no info") };
    let ipaws = info.ipaws();
    let locations = || info.areas.iter().take(1).flat_map(|area| area.same_codes());
    if !locations().all(is_same_code) {
        Rejected("a SAME geocode is not six digits")
    } else if ipaws.eas_org().is_none() && (is_strict || ipaws.first("EAS-ORG").is_some()) {
        Rejected("EAS-ORG is not PEP, EAS, WXR or CIV")
    } else if is_strict && info.expires.is_none() {
        Rejected("there is no expires")
    } else if !ipaws.same_event().is_some_and(is_event_code) {
        Ignored("there is no SAME eventCode of three capitals")
    } else if locations().next().is_none() {
        Ignored("the first area has no SAME geocode")
    } else if info.expires.is_some() && info.expires <= alert.sent {
        Ignored("expires is not after sent")
    } else if !info.resources.iter().all(is_usable) {
        Ignored("a resource lacks its description, its type or its content")
    } else if alert.blocks(Channel::Eas) {
        Ignored("BLOCKCHANNEL closes EAS")
    } else if alert.status != Status::Actual {
        Logged("the status is not Actual")
    } else {
        Accepted
    }
}

/// The guide asks for a `uri`. IPAWS also delivers audio embedded, which serves as well.
fn is_usable(resource: &Resource<'_>) -> bool {
    let has_content = resource.uri.is_some() || resource.deref_uri.is_some();
    has_content && !resource.resource_desc.is_empty() && !resource.mime_type.is_empty()
}
