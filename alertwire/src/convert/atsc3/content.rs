//! The texts and files of a group of info blocks, as those of one AEA.

use std::collections::HashSet;

use alertwire_aeat::{Aea, Media, MediaType, Text};
use alertwire_base::{Finding, Fingerprint, Level};
use alertwire_cap::{Group, Info};
use alertwire_xml::{excerpt, xsd};

const LONGEST_TITLE: usize = 64;

/// `banner` goes before each text.
pub(super) fn fill(
    aea: &mut Aea<'static>,
    group: &Group<'_>,
    banner: &str,
    findings: &mut Vec<Finding>,
) {
    for info in group.infos() {
        let title = title(info, banner, findings);
        let short_text = || info.ipaws().cmam_long_text().or(info.ipaws().cmam_text());
        let unused_headline =
            info.headline.as_deref().filter(|headline| !title.ends_with(headline));
        let body = info.description.as_deref().or_else(short_text).or(info.headline.as_deref());
        let mut paragraphs = Vec::from_iter(unused_headline);
        for paragraph in
            [body.unwrap_or(&info.event)].into_iter().chain(info.instruction.as_deref())
        {
            if !paragraphs.contains(&paragraph) {
                paragraphs.push(paragraph);
            }
        }
        let lang = language(info).to_owned();
        aea.texts.push(Text::new(lang.clone(), banner.to_owned() + &paragraphs.join("\n\n")));
        aea.header.event_descs.push(Text::new(lang, title));
    }
    aea.media = media(group, findings);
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

fn media(group: &Group<'_>, findings: &mut Vec<Finding>) -> Vec<Media<'static>> {
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for (info, resource) in
        group.infos().iter().flat_map(|info| info.resources.iter().map(move |it| (info, it)))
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
