//! Headers as decoders and encoders give them out: on lines among others, or in a feed with no line
//! ends at all.

use crate::frame::{CAPACITY, MARKER};
use crate::{Error, Header};

const PREAMBLE: u8 = 0xAB;

/// How far one call looks.
const WINDOW: usize = 8 * CAPACITY;

/// How much of a line, or of the start of one, holds its first header or end marker, with whatever
/// comes before that. `None` if more of the line could tell.
///
/// A header that cannot be read runs up to the next. A long stretch with none is given in parts.
///
/// ```
/// let feed = b"ZCZC-CIV-DMO-099001+0015-0631306-SAMPLE  -NNNN";
/// assert_eq!(alertwire_same::log::unit_len(feed), Some(42));
/// assert_eq!(alertwire_same::log::unit_len(&feed[..41]), None);
/// assert_eq!(alertwire_same::log::unit_len(&feed[42..]), Some(4));
/// ```
pub fn unit_len(line: &[u8]) -> Option<usize> {
    let window = &line[..line.len().min(WINDOW)];
    let find = |word: &[u8; 4], from: usize| {
        Some(from + window.get(from..)?.windows(4).position(|found| found == word)?)
    };
    let marker = find(MARKER, 0);
    let next_marker = marker.and_then(|at| find(MARKER, at + MARKER.len()));
    let unit = &window[..next_marker.unwrap_or(window.len())];
    let header = Header::parse(unit).ok();

    let starts = [marker, header.map(|header| header.span().start)];
    let start = starts.into_iter().flatten().min().unwrap_or(usize::MAX);
    let end_marker = find(b"NNNN", 0).filter(|&at| at < start).map(|at| at + 4);
    let header_end =
        header.filter(|header| header.has_ended_in(unit)).map(|header| header.span().end);
    // What is kept back has room for a header that the window cut.
    let long_stretch = (line.len() > WINDOW).then_some(WINDOW - 2 * CAPACITY);
    end_marker.or(header_end).or(next_marker).or(long_stretch)
}

/// Whether a line starts with `#`.
pub fn is_comment(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b"#")
}

/// The header in a line. A comment or a line about something else has none.
pub fn header_in(line: &[u8]) -> Result<Option<Header<'_>>, Error> {
    if is_comment(line) {
        return Ok(None);
    }
    let is_meant = line.windows(4).any(|word| word == b"ZCZC");
    Header::parse(line).map(Some).or_else(|error| if is_meant { Err(error) } else { Ok(None) })
}

/// How many preambles a part of a raw feed has. Each comes before a burst.
pub fn count_preambles(bytes: &[u8]) -> usize {
    // A receiver needs a few of its sixteen bytes to lock on.
    const SHORTEST: usize = 8;
    bytes.split(|&byte| byte != PREAMBLE).filter(|run| run.len() >= SHORTEST).count()
}

/// Clears the eighth bit of each letter in a raw feed, where some encoders put parity. Preambles stay.
pub fn clear_parity(bytes: &mut [u8]) {
    for run in bytes.chunk_by_mut(|a, b| a == b).filter(|run| !run.starts_with(&[PREAMBLE; 2])) {
        run.iter_mut().for_each(|byte| *byte &= 0x7F);
    }
}
