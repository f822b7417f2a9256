use std::hint::black_box;

use alertwire_same::Header;
use sameplace::MessageHeader;

use super::Pair;
use crate::timing::side;

const LINE: &str = "ZCZC-WXR-RWT-099001-099003-099005-099007-099009+0030-0451200-EXAMPLE1-";

/// Originator, event, the sum of the counties, lifetime, time of issue and the sender's length.
type Summary = ([u8; 3], [u8; 3], u32, u16, (u16, u8, u8), usize);

pub fn pairs() -> Vec<Pair> {
    assert!(ours(LINE).is_some());
    assert_eq!(ours(LINE), peer(LINE));
    vec![Pair {
        work: "SAME header".into(),
        against: "`sameplace`",
        floor: 8.0,
        goal: 20.0,
        ours: side(|| ours(black_box(LINE))),
        peer: side(|| peer(black_box(LINE))),
    }]
}

fn ours(line: &str) -> Option<Summary> {
    let header = Header::parse(line).ok()?;
    let time = header.issue_time()?;
    Some((
        header.originator().to_bytes(),
        header.event().to_bytes(),
        header.locations().map(|location| u32::from(location.county())).sum(),
        header.lifetime()?.minutes(),
        (time.day(), time.hour(), time.minute()),
        header.sender().len(),
    ))
}

/// The codes are taken as text, so that the peer pays for no table look-up.
fn peer(line: &str) -> Option<Summary> {
    let header = MessageHeader::new(line).ok()?;
    let (hours, minutes) = header.valid_duration_fields();
    Some((
        header.originator_str().as_bytes().try_into().ok()?,
        header.event_str().as_bytes().try_into().ok()?,
        header.location_str_iter().filter_map(|code| code[3..].parse::<u32>().ok()).sum(),
        u16::from(hours) * 60 + u16::from(minutes),
        header.issue_daytime_fields(),
        header.callsign().len(),
    ))
}
