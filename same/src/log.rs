//! Headers as decoders and encoders log them: one a line, among lines about other things.

use crate::{Error, Header};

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
