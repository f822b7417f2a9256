//! The texts, areas and files of an alert's info blocks, as those of one AEA.

use std::collections::{BTreeMap, HashSet};

use alertwire_aeat::{Aea, Location, LocationType, Media, MediaType, Text};
use alertwire_base::geo::Polygon;
use alertwire_base::internal::{is_same_code, is_sgc_code};
use alertwire_base::{Finding, Fingerprint, Level};
use alertwire_cap::{Alert, Area, Info};
use alertwire_xml::{excerpt, xsd};

const LONGEST_TITLE: usize = 64;

/// `banner` goes before each text.
pub(super) fn fill(
    aea: &mut Aea<'static>,
    alert: &Alert<'_>,
    banner: &str,
    findings: &mut Vec<Finding>,
) {
    let (mut indices, mut paragraphs) = (BTreeMap::new(), HashSet::new());
    for info in &alert.infos {
        let lang = language(info);
        let index = *indices.entry(lang.to_ascii_lowercase()).or_insert_with(|| {
            aea.header.event_descs.push(Text::new(lang.to_owned(), title(info, banner, findings)));
            aea.texts.push(Text::new(lang.to_owned(), banner.to_owned()));
            aea.texts.len() - 1
        });
        let short_text = || info.ipaws().cmam_long_text().or(info.ipaws().cmam_text());
        let unused_headline = info
            .headline
            .as_deref()
            .filter(|it| !aea.header.event_descs[index].text.ends_with(*it));
        let body = info
            .description
            .as_deref()
            .or_else(short_text)
            .or(info.headline.as_deref())
            .unwrap_or(&info.event);
        let text = aea.texts[index].text.to_mut();
        for part in unused_headline.into_iter().chain([body]).chain(info.instruction.as_deref()) {
            if paragraphs.insert((index, part)) {
                text.extend([if text.len() > banner.len() { "\n\n" } else { "" }, part]);
            }
        }
    }
    aea.header.locations = locations(alert).unwrap_or_else(|| {
        let text = "an area is given in no form that an AEA has, so the message is for the station's whole coverage";
        findings.push(Finding::new(Level::Warning, "atsc3.area-widened", "area", text));
        Vec::new()
    });
    aea.media = media(alert, findings);
}

fn language<'i>(info: &'i Info<'_>) -> &'i str {
    Some(info.language()).filter(|tag| tag.len() <= 35 && xsd::is_language(tag)).unwrap_or("und")
}

fn title(info: &Info<'_>, banner: &str, findings: &mut Vec<Finding>) -> String {
    let fits = |text: &&str| banner.len() + text.chars().count() <= LONGEST_TITLE;
    let title = info.headline.as_deref().filter(fits).unwrap_or(&info.event);
    if !fits(&title) {
        let text = format!("the title {} was cut to {LONGEST_TITLE} characters", excerpt(title));
        findings.push(Finding::with_text(Level::Warning, "atsc3.title-cut", "event", text));
    }
    banner.chars().chain(title.chars()).take(LONGEST_TITLE).collect()
}

/// `None` if any area cannot be given: to leave that one out would leave its people unwarned.
fn locations(alert: &Alert<'_>) -> Option<Vec<Location<'static>>> {
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    if alert.infos.iter().any(|info| info.areas.is_empty()) {
        return Some(all);
    }
    let forms: Vec<_> = alert
        .infos
        .iter()
        .flat_map(|info| &info.areas)
        .map(|area| [codes(area), shapes(area)])
        .collect();
    // A receiver goes by the one kind that it can judge, so a kind that lacks an area must not stand alone.
    let is_complete = [0, 1].map(|kind| forms.iter().all(|area| !area[kind].is_empty()));
    for area in forms {
        let complete = area.into_iter().zip(is_complete).filter(|it| it.1).flat_map(|it| it.0);
        all.extend(complete.filter(|it| seen.insert(it.value.clone())));
    }
    is_complete.contains(&true).then_some(all)
}

fn codes(area: &Area<'_>) -> Vec<Location<'static>> {
    let location = |kind, codes: Vec<&str>, is_code: fn(&str) -> bool| {
        (!codes.is_empty() && codes.iter().all(|code| is_code(code)))
            .then(|| Location::new(kind, codes.join(",")))
    };
    let same = location(LocationType::Fips, area.same_codes().collect(), is_same_code);
    same.into_iter()
        .chain(location(LocationType::Sgc, area.sgc_codes().collect(), is_sgc_code))
        .collect()
}

/// All of the area's shapes, or none if one of them is unsound.
fn shapes(area: &Area<'_>) -> Vec<Location<'static>> {
    let is_sound = area.unreadable_polygons.is_empty()
        && area.unreadable_circles.is_empty()
        && area
            .polygons
            .iter()
            .all(|it| it.encloses_something() && it.crosses_itself() != Some(true));
    let closed = |polygon: &Polygon| Polygon::closed(polygon.points().iter().copied()).to_string();
    let polygons = area.polygons.iter().map(|it| Location::new(LocationType::Polygon, closed(it)));
    let circles = area.circles.iter().map(|it| Location::new(LocationType::Circle, it.to_string()));
    polygons.chain(circles).filter(|_| is_sound).collect()
}

fn media(alert: &Alert<'_>, findings: &mut Vec<Finding>) -> Vec<Media<'static>> {
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for (info, resource) in
        alert.infos.iter().flat_map(|info| info.resources.iter().map(move |it| (info, it)))
    {
        let Some(address) = resource
            .uri
            .as_deref()
            .filter(|uri| xsd::uri_scheme(uri).is_some() && xsd::is_any_uri(uri))
        else {
            let text = format!(
                "{} has no address on the web, and was left out",
                excerpt(&resource.resource_desc)
            );
            findings.push(Finding::with_text(
                Level::Warning,
                "atsc3.resource-omitted",
                "resource",
                text,
            ));
            continue;
        };
        if seen.insert(address) {
            // `url` is required. A station that sends the file too does so under this name.
            let mut media = Media::new(format!("cap/{:016X}", Fingerprint::of(address).get()));
            media.alternate_url = Some(address.to_owned().into());
            media.lang = Some(language(info).to_owned().into());
            media.media_desc = Some(resource.resource_desc.to_string().into());
            media.content_type = Some(resource.mime_type.to_string().into())
                .filter(|_| !resource.mime_type.is_empty());
            let is_spoken = resource.mime_type.starts_with("audio/") && resource.is_eas_content();
            media.media_type = is_spoken.then_some(MediaType::AeaTextAudio);
            all.push(media);
        }
    }
    all
}
