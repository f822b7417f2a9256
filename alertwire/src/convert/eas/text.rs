//! The text to show and speak.

use alertwire_cap::{DateTime, Info};
use alertwire_same::{EventCode, Header, Originator};

use super::Places;

const MAX_CHARS: usize = 1800;
const CUT: &str = "***";

/// The text, and whether any was cut. Joining spaces and cut marks come out of the allowance, and
/// the instruction gets the odd character.
pub(super) fn compose(
    header: &Header<'_>,
    sent: DateTime,
    info: &Info<'_>,
    places: &Places,
) -> (String, bool) {
    let mut pieces = vec![tidy(&sentence(header, sent, places))];
    let mut is_cut = false;
    if let Some(text) = info.ipaws().eas_text().map(tidy).filter(|text| !text.is_empty()) {
        pieces.push(text);
    } else {
        let name = info.sender_name.as_deref().map(tidy).filter(|name| !name.is_empty());
        pieces.extend(name.map(|name| format!("Message from {}.", name.trim_end_matches('.'))));
        let parts = [&info.description, &info.instruction]
            .map(|it| tidy(it.as_deref().unwrap_or_default()));
        let [description, instruction] = parts.each_ref().map(|part| part.chars().count());
        let spaces = usize::from(description > 0) + usize::from(instruction > 0);
        let room = MAX_CHARS.saturating_sub(pieces.join(" ").chars().count() + spaces);
        let for_description = description.min((room / 2).max(room.saturating_sub(instruction)));
        is_cut = description + instruction > room;
        let shares = parts.into_iter().zip([for_description, room - for_description]);
        pieces.extend(
            shares.filter(|(part, _)| !part.is_empty()).map(|(part, share)| shorten(part, share)),
        );
    }
    let text = pieces.join(" ");
    is_cut |= text.chars().count() > MAX_CHARS;
    (shorten(text, MAX_CHARS), is_cut)
}

fn sentence(header: &Header<'_>, sent: DateTime, places: &Places) -> String {
    let who = match header.originator() {
        Originator::PEP => "The United States Government",
        Originator::WXR => "The National Weather Service",
        Originator::EAS => "A broadcast or cable system",
        _ => "A civil authority",
    };
    let event = event_name(header.event());
    let article = if event.starts_with(['A', 'E', 'I', 'O', 'U']) { "an" } else { "a" };
    let local = |time| {
        let time = DateTime::with_offset(time, sent.offset_minutes()).unwrap_or(time.into());
        let (sign, minutes) =
            (if time.offset_minutes() < 0 { '-' } else { '+' }, time.offset_minutes().abs());
        let zone = if minutes == 0 {
            String::new()
        } else {
            format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
        };
        format!("{} UTC{zone}", time.local().strftime("%-I:%M %p on %B %-d, %Y"))
    };
    let until = header.expires(sent.timestamp()).map(|end| format!(" until {}", local(end)));
    let (list, from) = (places.list(header.locations()), local(sent.timestamp()));
    format!(
        "{who} has issued {article} {event} for {list}, from {from}{}.",
        until.unwrap_or_default()
    )
}

pub(super) fn event_name(event: EventCode) -> String {
    event.name().map_or_else(|| format!("Unrecognized Alert ({event})"), String::from)
}

fn tidy(text: &str) -> String {
    let words = text.split([' ', '\t', '\r', '\n', '\x0B', '\x0C']).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

fn shorten(text: String, max_chars: usize) -> String {
    if text.chars().count() <= max_chars {
        return text;
    }
    text.chars().take(max_chars.saturating_sub(CUT.len())).chain(CUT.chars()).collect()
}
