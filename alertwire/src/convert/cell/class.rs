use alertwire_cap::ipaws::{Channel, WeaHandling};
use alertwire_cap::{self as cap, Alert, Group, Info, MsgType, Status};
use alertwire_cmas::proposal::{Hazard, is_missing_or_wanted};
use alertwire_cmas::{Certainty, Class, Severity, Threat, Urgency};

use super::Options;
use crate::convert::Error;

/// Each block is a broadcast, and a network has room for few.
const MOST_BLOCKS: usize = 64;

/// Refuses an alert that must not go to handsets.
pub(crate) fn admit(alert: &Alert<'_>) -> Result<(), Error> {
    Err(Error::refused(if !alert.is_public() {
        "it is not Public"
    } else if !matches!(alert.status, Status::Actual | Status::Test | Status::Exercise) {
        "its status is not Actual, Test or Exercise"
    } else if alert.msg_type == MsgType::Cancel {
        "cell broadcast cannot cancel an alert; stop broadcasting it instead"
    } else if !matches!(alert.msg_type, MsgType::Alert | MsgType::Update) || alert.infos.is_empty()
    {
        "it holds no warning"
    } else if alert.blocks(Channel::Cmas) {
        "BLOCKCHANNEL closes CMAS"
    } else if alert.infos.len() > MOST_BLOCKS {
        return Err(Error::refused(format!(
            "its {} info blocks would each be a broadcast",
            alert.infos.len()
        )));
    } else {
        return Ok(());
    }))
}

/// Refuses a group that its Canadian issuer has kept from handsets.
pub(super) fn admit_group(group: &Group<'_>) -> Result<(), Error> {
    match group.infos().iter().filter_map(|info| info.wireless_immediate()).max() {
        Some(false) => Err(Error::refused("its issuer set WirelessImmediate to No")),
        _ => Ok(()),
    }
}

/// The class of one of an alert's blocks. `WEAHandling` decides, and without it the event code and
/// then the thresholds of an imminent threat. Below those, Canada's `WirelessImmediate` makes it a
/// public safety message.
pub fn class(alert: &Alert<'_>, info: &Info<'_>, options: &Options) -> Result<Class, Error> {
    let ipaws = info.ipaws();
    let event = ipaws.same_event().unwrap_or_default();
    // A nationwide test is sent as a National alert on purpose, and says that it is a test.
    let is_national =
        ipaws.wea_handling() == Some(WeaHandling::Presidential) && alert.status == Status::Actual;
    match options.class {
        Some(class) if alert.is_test() && !is_national && !class.id().is_test() => {
            return Err(Error::refused(format!(
                "it is a test, which must not go out as {}",
                class.name()
            )));
        }
        Some(class) => return Ok(class),
        None => {}
    }
    Ok(match ipaws.wea_handling() {
        _ if is_national => Class::National,
        _ if alert.status == Status::Exercise => Class::Exercise,
        None if event == "RMT" => Class::MonthlyTest,
        _ if alert.is_test() => Class::StateLocalTest,
        _ if options.proposal && is_missing_or_wanted(event) => Class::Amber,
        Some(WeaHandling::Amber) => Class::Amber,
        Some(WeaHandling::PublicSafety) => Class::PublicSafety,
        None if ipaws.is_national() => Class::National,
        None if event == "CAE" => Class::Amber,
        None if info.canadian_event().is_some_and(|code| code.eq_ignore_ascii_case("amber")) => {
            Class::Amber
        }
        None if info.wireless_immediate() == Some(true) && !ipaws.is_imminent_threat() => {
            Class::PublicSafety
        }
        _ => Class::ImminentThreat(threat(info, options.proposal)?),
    })
}

fn threat(info: &Info<'_>, by_proposal: bool) -> Result<Threat, Error> {
    if !info.ipaws().is_imminent_threat() {
        let grades = format!(
            "{} severity, {} urgency and {} certainty",
            info.severity, info.urgency, info.certainty
        );
        return Err(Error::refused(format!(
            "{grades} make no imminent threat, and nothing names another class"
        )));
    }
    let severity =
        if info.severity == cap::Severity::Extreme { Severity::Extreme } else { Severity::Severe };
    let urgency = if info.urgency == cap::Urgency::Immediate {
        Urgency::Immediate
    } else {
        Urgency::Expected
    };
    if by_proposal {
        return Ok(Hazard::of_categories(info.categories.iter().map(cap::Category::as_str))
            .threat(severity, urgency));
    }
    let certainty = if info.certainty == cap::Certainty::Observed {
        Certainty::Observed
    } else {
        Certainty::Likely
    };
    Ok(Threat { severity, urgency, certainty })
}
