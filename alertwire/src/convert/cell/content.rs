//! The text and the area.

use alertwire_base::{Encode, Finding, Level, WithFindings};
use alertwire_cap::{Alert, Info};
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
    let (mut shapes, mut points) = (Vec::new(), 0);
    for area in &info.areas {
        let is_sound = area.polygons.iter().all(|it| it.encloses_something())
            && area.circles.iter().all(|it| it.radius_km() > 0.0);
        if !is_sound || !area.unreadable_polygons.is_empty() || !area.unreadable_circles.is_empty()
        {
            return Err(Error::refused("a shape is unreadable or encloses nothing"));
        } else if area.polygons.is_empty() && area.circles.is_empty() {
            return Err(Error::refused("an area has no polygon or circle"));
        }
        shapes.extend(area.polygons.iter().map(|polygon| Shape::Polygon(polygon.points())));
        shapes.extend(area.circles.iter().copied().map(Shape::Circle));
        points += area.circles.len()
            + area.polygons.iter().map(|polygon| polygon.points().len()).sum::<usize>();
    }
    if shapes.is_empty() || shapes.len() > Area::MAX_SHAPES || points > Area::MAX_POINTS {
        return Err(Error::refused(format!(
            "handsets take 1 to 10 shapes and 100 points, and it has {} and {points}",
            shapes.len()
        )));
    }
    let text = "points were moved onto a grid of under 10 m, and radii rounded up to 1/64 km";
    let findings = vec![Finding::new(Level::Note, "cell.area-rounded", "area", text)];
    Ok(WithFindings { value: Area::builder(&shapes).encode_to_vec()?, findings })
}

/// The area, or nothing and a finding on why.
pub(super) fn optional_area(
    info: &Info<'_>,
    options: &Options,
    findings: &mut Vec<Finding>,
) -> Vec<u8> {
    let has_shapes = info
        .areas
        .iter()
        .any(|it| it.polygons.len() + it.circles.len() + it.unreadable_polygons.len() > 0);
    let converted = match (options.omit_area, info.ipaws().bypasses_geofencing()) {
        _ if !has_shapes => Err(Error::refused("the alert has no polygon or circle")),
        (true, _) => Err(Error::refused("this carrier has no place for them")),
        (_, true) => Err(Error::refused("DBGFBYPASS turns them off")),
        _ => area(info),
    };
    let WithFindings { value, findings: new } = converted.unwrap_or_else(|reason| {
        let text = format!("no coordinates are sent ({reason}), so every handset in the chosen cells presents the alert");
        let level = if has_shapes { Level::Warning } else { Level::Note };
        WithFindings { value: Vec::new(), findings: vec![Finding::with_text(level, "cell.area-omitted", "area", text)] }
    });
    // Translations repeat their area.
    let unseen: Vec<_> = new.into_iter().filter(|finding| !findings.contains(finding)).collect();
    findings.extend(unseen);
    value
}
