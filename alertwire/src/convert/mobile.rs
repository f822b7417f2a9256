//! CAP to ATSC Mobile DTV, which carries the alert whole.

use std::borrow::Cow;

use alertwire_base::{Finding, Level, Timestamp, WithFindings};
use alertwire_cap::{Alert, Document, Group, Info, MsgType, Profile, Status};
use alertwire_eat_mh::fdt::{Fdt, File, Linkage};
use alertwire_eat_mh::ntp_seconds;
use alertwire_xml::{excerpt, xsd};

use super::{Converted, Error};

/// What to do with resources that are embedded in an alert.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Embedded {
    /// Send them. Audio often makes the alert too big for a datagram.
    #[default]
    Keep,
    /// Leave them out. The alert is then rewritten, and loses its signature.
    Omit,
}

/// The bytes to give to [`Packer::add`](alertwire_eat_mh::Packer::add). They are the original
/// ones, so that a signature still holds, unless embedded resources are left out. So the
/// alert's own faults are reported, and do not stop it.
pub fn payload<'a>(document: &Document<'a>, embedded: Embedded) -> Converted<Cow<'a, [u8]>> {
    let alert = document.alert();
    let mut findings = Vec::new();
    if !alert.is_public() {
        let text = "the alert is not Public, and anyone can read a broadcast; only receivers will hold it back";
        findings.push(Finding::new(Level::Warning, "mobile.not-public", "scope", text));
    }
    if alert.status != Status::Actual {
        let status = excerpt(alert.status.as_str());
        let text = format!("the status is {status}, not Actual; only receivers will hold it back");
        findings.push(Finding::with_text(Level::Warning, "mobile.not-actual", "status", text));
    }
    findings.extend(
        document.check(Profile::Cap).into_iter().filter(|finding| finding.level() == Level::Error),
    );
    if let Some(fault) = alert
        .check(Profile::Ipaws)
        .iter()
        .find(|it| it.level() == Level::Error && it.code().starts_with("ipaws."))
    {
        let text = format!(
            "Mobile DTV takes the IPAWS profile, and the alert breaks it: {}",
            fault.text()
        );
        findings.push(Finding::with_text(
            Level::Warning,
            "mobile.not-ipaws",
            fault.place().clone(),
            text,
        ));
    }
    let mut resources = alert.infos.iter().flat_map(|info| &info.resources);
    if embedded == Embedded::Keep || resources.all(|resource| resource.deref_uri.is_none()) {
        return Ok(WithFindings { value: document.standalone(), findings });
    }

    let mut alert = alert.clone();
    for info in &mut alert.infos {
        info.resources.retain_mut(|resource| {
            let Some(content) = resource.deref_uri.take() else { return true };
            let (name, len) = (excerpt(&resource.resource_desc), content.len());
            let text = format!("the content of {name} was left out ({len} bytes of Base64)");
            findings.push(Finding::with_text(
                Level::Warning,
                "mobile.embedded-omitted",
                "derefUri",
                text,
            ));
            resource.uri.as_deref().and_then(xsd::uri_scheme).is_some()
        });
    }
    if document.signatures().len() > 0 {
        let text = "the signature was left out, since it does not hold for the changed alert";
        findings.push(Finding::new(Level::Warning, "mobile.signature-omitted", "Signature", text));
    }
    let written = alert.to_xml()?;
    findings.extend(written.findings.into_iter().filter(|finding| finding.level() < Level::Error));
    Ok(WithFindings { value: written.value.into_bytes().into(), findings })
}

/// Whether to wake receivers for the alert. The standard leaves that to the station, and this rule
/// is ours: an actual, public alert or update with a group that is National, an imminent threat or
/// to be broadcast at once, and that is no test and no all-clear.
pub fn wakes(alert: &Alert<'_>) -> bool {
    alert.reading().groups().iter().any(|group| group_wakes(alert, group))
}

pub(crate) fn group_wakes(alert: &Alert<'_>, group: &Group<'_>) -> bool {
    let is_urgent =
        |info: &&Info<'_>| info.ipaws().is_imminent_threat() || info.broadcast_immediately();
    is_for_everyone(alert)
        && !group.is_all_clear()
        && (group.is_national() || group.infos().iter().any(is_urgent))
}

/// Whether it is a real warning for the public, and so may take a viewer to another service.
pub(crate) fn is_for_everyone(alert: &Alert<'_>) -> bool {
    alert.is_real()
        && alert.is_public()
        && matches!(alert.msg_type, MsgType::Alert | MsgType::Update)
}

/// The file table for an alert's resources, each a content item of its own (§7). It holds until
/// the alert expires, or for an hour if the alert does not say.
pub fn file_table(alert: &Alert<'_>) -> Converted<Fdt<'static>> {
    let expires =
        alert.infos.iter().filter_map(|info| info.expires).max().map(|time| time.timestamp());
    let in_an_hour = || Timestamp::from_second(alert.sent?.timestamp().as_second() + 3600).ok();
    let expires =
        expires.or_else(in_an_hour).ok_or_else(|| Error::refused("the alert has no time"))?;
    let (mut fdt, mut findings) = (Fdt::new(ntp_seconds(expires)), Vec::new());
    let mut listed = std::collections::HashSet::new();
    for resource in alert.infos.iter().flat_map(|info| &info.resources) {
        let Some(uri) = resource.uri.as_deref().filter(|uri| xsd::is_any_uri(uri)) else {
            let text = format!("{} has no URI to list it under", excerpt(&resource.resource_desc));
            findings.push(Finding::with_text(
                Level::Warning,
                "mobile.resource-omitted",
                "uri",
                text,
            ));
            continue;
        };
        if listed.insert(uri) {
            let number = listed.len() as u32;
            let mut file = File::new(number.into(), uri.to_owned());
            // CAP's own size is only approximate.
            file.content_length =
                resource.content().ok().flatten().map(|content| content.len() as u64);
            file.properties.content_type = Some(resource.mime_type.to_string().into())
                .filter(|_| !resource.mime_type.is_empty());
            file.properties.content_linkages.push(Linkage::new(number, true));
            fdt.files.push(file);
        }
    }
    Ok(WithFindings { value: fdt, findings })
}
