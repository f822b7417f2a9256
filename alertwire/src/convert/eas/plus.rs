//! CAP to the EAS+ proposal: the ordinary header, with a language, a severity and a polygon.

use alertwire_base::geo::Polygon;
use alertwire_base::{Encode, Finding, Level, WithFindings};
use alertwire_cap::{Alert, Group, Severity};
use alertwire_same::plus::{self, Channel, Header, Language, LatLon};

use super::{Message, Options, Places, each_group};
use crate::convert::{Converted, groups};

const MOST_POINTS: usize = 32;

/// The header and body of each message that [`messages`](super::messages) would air.
pub fn plus(alert: &Alert<'_>, options: &Options<'_>) -> Converted<Vec<Vec<u8>>> {
    each_group(&alert.reading(), options, groups::time_of(alert), |airing| {
        let WithFindings { value: messages, mut findings } = airing.messages(&Places::new())?;
        let all = messages.iter().map(|message| plus_for(message, airing.group, &mut findings));
        Ok(WithFindings { value: all.collect::<Result<_, _>>()?, findings })
    })
}

/// One message of a group as EAS+. `findings` are that message's own, and are amended.
pub(crate) fn plus_for(
    message: &Message,
    group: &Group<'_>,
    findings: &mut Vec<Finding>,
) -> Result<Vec<u8>, alertwire_base::Error> {
    let mut header = Header::parse(message.header.to_string().as_bytes(), Channel::SevenBit)?;
    match Language::from_tag(&message.language) {
        Some(language) => header.language = language,
        None => {
            let text =
                "EAS+ has codes only for English, Spanish and French, so it is marked as English";
            groups::add_new(
                findings,
                [Finding::new(Level::Warning, "eas-plus.language", "language", text)],
            );
        }
    }
    header.severity = match group.lead().severity {
        Severity::Extreme | Severity::Severe => plus::Severity::SEVERE,
        Severity::Moderate | Severity::Minor => plus::Severity::MODERATE,
        _ => plus::Severity::UNKNOWN,
    };
    let mut bytes = header.encode_to_vec()?;
    if let Some(polygon) = lone_polygon(group) {
        findings.retain(|finding| finding.code() != "eas.shape-omitted");
        bytes.extend(LatLon::parse(lat_lon(polygon).as_bytes())?.encode_to_vec()?);
    }
    Ok(bytes)
}

/// A body holds one polygon, which must then be the whole area.
fn lone_polygon<'r>(group: &Group<'r>) -> Option<&'r Polygon> {
    let [region] = group.regions() else { return None };
    let &[polygon] = region.polygons() else { return None };
    let is_whole =
        region.has_sound_shapes() && region.circles().is_empty() && region.holes().is_empty();
    (is_whole && polygon.corners().len() <= MOST_POINTS).then_some(polygon)
}

fn lat_lon(polygon: &Polygon) -> String {
    // A receiver rounds its position to the precision of the text, so all five decimals are sent.
    let value = |degrees: f64, [positive, negative]: [char; 2]| {
        format!(" {}{:.5}", if degrees < 0.0 { negative } else { positive }, degrees.abs())
    };
    let corners = polygon.corners().iter();
    let values =
        corners.map(|it| value(it.latitude(), ['N', 'S']) + &value(it.longitude(), ['E', 'W']));
    "LAT.LON".to_owned() + &values.collect::<String>()
}
