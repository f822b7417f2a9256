use alertwire::same::Header;
use alertwire_benches::targets::OURS;
use criterion::Criterion;
use sameplace::MessageHeader;

use crate::{group_of_bytes, time_each, total_len};

/// Most warnings name a county or a few, and a test names all that the station serves.
const LINES: [&str; 4] = [
    "ZCZC-CIV-FRW-099001+0100-0451200-EXAMPLE -",
    "ZCZC-WXR-SVR-099003-099005+0045-1822317-EXAM/NWS-",
    "ZCZC-WXR-FFW-099001-099003-099005-099007-099009+0330-0451200-EXAMPLE1-",
    "ZCZC-EAS-RWT-099001-099003-099005-099007-099009-099011-099013-099015-099017-099019-099021-099023+0015-3001705-EXAMPLE2-",
];

/// Originator, event, the sum of the counties, lifetime, time of issue and the sender's length.
type Summary = ([u8; 3], [u8; 3], u32, u16, (u16, u8, u8), usize);

pub fn bench(criterion: &mut Criterion) {
    assert!(LINES.iter().all(|line| ours(line).is_some() && ours(line) == peer(line)));
    let group = &mut group_of_bytes(criterion, "same", total_len(&LINES));
    time_each(group, OURS, &LINES, |line| ours(line));
    time_each(group, "sameplace", &LINES, |line| peer(line));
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
        header.callsign().trim_end().len(),
    ))
}
