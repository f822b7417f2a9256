//! One line of hex, as people paste it.

use anyhow::{bail, ensure};

/// What a line holds.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Line {
    /// A blank line, a comment, or a modem's chatter.
    Nothing,
    /// Bytes alone.
    Bytes(Vec<u8>),
    /// A row of a dump by xxd, hexdump or Wireshark, which starts at `offset`.
    Row { offset: usize, bytes: Vec<u8> },
    /// hexdump's mark for rows that repeat the last one.
    Ditto,
}

/// Whether the line is enough to take its file for hex.
pub(super) fn holds_unit(line: &str) -> bool {
    matches!(parse(line, None), Ok(Line::Bytes(bytes) | Line::Row { bytes, .. }) if bytes.len() >= 2)
        && !line.trim().chars().all(|letter| letter.is_ascii_digit() && line.trim().len() < 8)
}

/// `dump_len` is the length so far of the dump that this line may go on with.
pub(super) fn parse(line: &str, dump_len: Option<usize>) -> anyhow::Result<Line> {
    let line = line.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\u{FEFF}' | '\x1A')
    });
    if let Some(row) = dump_row(line, dump_len) {
        return Ok(row);
    }
    let line = line
        .split('#')
        .next()
        .unwrap_or_default()
        .split("//")
        .next()
        .unwrap_or_default()
        .trim_end();
    if let Some(fields) = line.split_once("+CBM:").map(|it| it.1.trim()) {
        ensure!(
            fields.matches(',').count() < 4,
            "the modem is in text mode; set PDU mode with AT+CMGF=0"
        );
        // The page is on the next line, or follows its length on this one.
        return fields
            .split_once([',', ' '])
            .map_or(Ok(Line::Nothing), |(_, page)| bytes(page).map(Line::Bytes));
    }
    let is_chatter = line == "OK"
        || line.starts_with('+')
        || line.get(..2).is_some_and(|it| it.eq_ignore_ascii_case("AT"));
    if line.is_empty() || is_chatter {
        return Ok(Line::Nothing);
    }
    let line = without_clock(line);
    bytes(line).or_else(|error| after_log_prefix(line).ok_or(error)).map(Line::Bytes)
}

fn bytes(text: &str) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    let is_separator = |letter: char| letter.is_whitespace() || ":,;-\"'{}[]\\".contains(letter);
    for word in text.split(is_separator).filter(|word| !word.is_empty()) {
        let bare = ["0x", "0X", "x"].iter().find_map(|prefix| word.strip_prefix(prefix));
        let digits = bare.unwrap_or(word);
        if let Some(letter) = digits.chars().find(|letter| !letter.is_ascii_hexdigit()) {
            bail!("{letter:?} is not a hex digit");
        }
        // C sources write 0x7 for 0x07.
        let padded =
            if bare.is_some() && digits.len() == 1 { &format!("0{digits}") } else { digits };
        ensure!(padded.len() % 2 == 0, "a group of {} hex digits is not whole bytes", padded.len());
        bytes.extend(hex::decode(padded)?);
    }
    Ok(bytes)
}

/// A time of day looks like hex with colons, unless what follows it has none.
fn without_clock(line: &str) -> &str {
    let is_clock = |word: &str| {
        matches!(
            word.as_bytes(),
            [_, _, b':', _, _, b':', _, _] | [_, _, b':', _, _, b':', _, _, b'.', ..]
        )
    };
    let clock =
        line.split_whitespace().take(2).find(|word| is_clock(word.trim_matches(['[', ']'])));
    let rest = clock.and_then(|clock| line.split_once(clock)).map(|it| it.1.trim_start());
    rest.filter(|rest| !rest.is_empty() && !is_clock(rest.get(..8).unwrap_or_default()))
        .unwrap_or(line)
}

/// The hex that ends a log line such as `radio: pdu=0011…`.
fn after_log_prefix(line: &str) -> Option<Vec<u8>> {
    const SHORTEST: usize = 6;
    let start = [": ", "=", "] ", "> "]
        .iter()
        .filter_map(|mark| Some(line.rfind(mark)? + mark.len()))
        .max()?;
    bytes(&line[start..]).ok().filter(|bytes| bytes.len() >= SHORTEST)
}

/// A dump starts at offset 0, and each later row where the last one ended, or past a ditto mark.
fn dump_row(line: &str, dump_len: Option<usize>) -> Option<Line> {
    if line == "*" {
        return dump_len.map(|_| Line::Ditto);
    }
    let (label, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    let digits = label.trim_end_matches(':').trim_start_matches("0x");
    let offset =
        usize::from_str_radix(digits, 16).ok().filter(|_| (4..=8).contains(&digits.len()))?;
    let is_set_apart = label.ends_with(':') && rest.starts_with(' ') || rest.starts_with("  ");
    let goes_on = dump_len.is_some_and(|len| offset == len || offset > len && offset % 16 == 0);
    if !(is_set_apart && offset == 0 || goes_on && (is_set_apart || rest.is_empty())) {
        return None;
    }

    // The text column starts after 16 bytes, or after a gap that is not the one in the middle.
    let mut bytes = Vec::new();
    let mut gap = 0;
    for word in rest.trim_start().split(' ') {
        let is_mid_gap = gap == 1 && bytes.len() == 8 && word.len() == 2;
        match hex::decode(word) {
            _ if word.is_empty() => gap += 1,
            Ok(group) if gap == 0 || is_mid_gap => {
                bytes.extend(group);
                gap = 0;
            }
            _ => break,
        }
    }
    Some(Line::Row { offset, bytes })
}
