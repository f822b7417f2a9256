//! The text and the area.

use alertwire_base::{Encode, Finding, Fingerprint, Level, WithFindings};
use alertwire_cap::{Alert, Group, Info, Reading, Region};
use alertwire_cmas::wac::{Area, Shape};

use super::{Length, Options};
use crate::convert::{Converted, Error};

/// Canada's wireless text. Provisional: the name is recalled.
const CANADIAN_TEXT: &str = "layer:SOREM:2.0:WirelessText";

/// The text is never cut: a warning that stops short may say the opposite of what was meant.
pub(super) fn text(
    alert: &Alert<'_>,
    info: &Info<'_>,
    length: Length,
    findings: &mut Vec<Finding>,
) -> String {
    let (short, long) = (info.ipaws().cmam_text(), info.ipaws().cmam_long_text());
    let (own, most) = match length {
        Length::Short => (short.or(long), 90),
        Length::Long => (long.or(short), 360),
    };
    let canadian = || info.parameter_values(CANADIAN_TEXT).find(|text| !text.is_empty());
    let text = own.or_else(canadian).map_or_else(|| compose(info, most, findings), String::from);
    let count = text.chars().count();
    // Other countries use the same parameters for longer texts.
    if count > most && alert.is_ipaws() {
        let text = format!("the text has {count} characters, and US networks take {most}");
        findings.push(Finding::with_text(Level::Warning, "cell.text-long", "CMAMtext", text));
    }
    text
}

/// The headline, then as much of the instruction and description as fits whole.
fn compose(info: &Info<'_>, most: usize, findings: &mut Vec<Finding>) -> String {
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut text = one_line(info.headline.as_deref().unwrap_or(&info.event));
    let mut used = vec![if info.headline.is_some() { "headline" } else { "event" }];
    for (name, part) in [("instruction", &info.instruction), ("description", &info.description)] {
        let Some(part) = part.as_deref().map(one_line).filter(|part| !text.contains(part)) else {
            continue;
        };
        if text.chars().count() + 1 + part.chars().count() <= most {
            text.extend(["\n", &part]);
            used.push(name);
        }
    }
    let note = format!(
        "there is no CMAMtext in {}, so the text is only the {}",
        info.language(),
        used.join(" and ")
    );
    findings.push(Finding::with_text(Level::Warning, "cell.text-composed", "CMAMtext", note));
    text
}

/// The warning area coordinates of a block. A handset outside them stays silent, so they are
/// refused unless they hold the whole area.
pub fn area(info: &Info<'_>) -> Converted<Vec<u8>> {
    coordinates(&Region::all_of(&info.areas))
}

fn coordinates(regions: &[Region<'_>]) -> Converted<Vec<u8>> {
    let (mut shapes, mut points) = (Vec::new(), 0);
    for region in regions {
        if !region.has_shapes() {
            return Err(Error::refused("an area has no polygon or circle"));
        } else if !region.has_sound_shapes() {
            return Err(Error::refused("a shape is unreadable or encloses nothing"));
        }
        shapes.extend(region.polygons().iter().map(|polygon| Shape::Polygon(polygon.points())));
        shapes.extend(region.circles().iter().copied().map(Shape::Circle));
        points += region.circles().len()
            + region.polygons().iter().map(|polygon| polygon.points().len()).sum::<usize>();
    }
    if shapes.is_empty() || shapes.len() > Area::MAX_SHAPES || points > Area::MAX_POINTS {
        return Err(Error::refused(format!(
            "handsets take 1 to 10 shapes and 100 points, and it has {} and {points}",
            shapes.len()
        )));
    }
    let text = "points were moved onto a grid of under 10 m, and radii rounded up to 1/64 km";
    let mut findings = vec![Finding::new(Level::Note, "cell.area-rounded", "area", text)];
    if regions.iter().any(|region| !region.holes().is_empty() || region.is_partly_called_off()) {
        let text = "coordinates cannot leave out a part of a shape, so that part is warned too";
        findings.push(Finding::new(Level::Warning, "cell.area-widened", "area", text));
    }
    Ok(WithFindings { value: Area::builder(&shapes).encode_to_vec()?, findings })
}

/// The group's area, or nothing and a finding on why. `lead` is its block in the main language.
pub(super) fn optional_area(
    reading: &Reading<'_>,
    group: &Group<'_>,
    lead: &Info<'_>,
    options: &Options,
    findings: &mut Vec<Finding>,
) -> Vec<u8> {
    let has_shapes = group.regions().iter().any(Region::has_shapes);
    let converted = match (options.omit_area, lead.ipaws().bypasses_geofencing()) {
        _ if !has_shapes => Err(Error::refused("the alert has no polygon or circle")),
        (true, _) => Err(Error::refused("this carrier has no place for them")),
        (_, true) => Err(Error::refused("DBGFBYPASS turns them off")),
        _ => coordinates(group.regions()),
    };
    let area = converted.unwrap_or_else(|reason| {
        let text = format!("no coordinates are sent ({reason}), so every handset in the chosen cells presents the alert");
        // Sent to the same cells, blocks for different areas would contradict each other.
        let has_rival = reading.groups().iter().any(|other| other.regions() != group.regions());
        let level = if has_shapes || has_rival { Level::Warning } else { Level::Note };
        WithFindings { value: Vec::new(), findings: vec![Finding::with_text(level, "cell.area-omitted", "area", text)] }
    });
    findings.extend(area.findings);
    area.value
}

/// A digest of all that handsets can be told of a group, on any network.
pub(crate) fn identity(group: &Group<'_>) -> Fingerprint {
    group.wording().and(coordinates(group.regions()).map(|area| area.value).unwrap_or_default())
}

/// A nationwide test goes out in the National class, so only its words can say what it is.
pub(super) fn mark_as_test(text: &mut String, findings: &mut Vec<Finding>) {
    let mut words = text.split(|letter: char| !letter.is_alphabetic());
    if !words.any(|word| ["test", "prueba"].iter().any(|mark| mark.eq_ignore_ascii_case(word))) {
        text.insert_str(0, "TEST: ");
    }
    let text = "it is a test that asks for the National class, so only its text marks it as one";
    findings.push(Finding::new(Level::Warning, "cell.test-as-national", "WEAHandling", text));
}
