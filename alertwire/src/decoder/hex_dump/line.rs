//! One line of hex, as people paste it.

use anyhow::{bail, ensure};

/// What a line holds.
#[derive(Debug, PartialEq, Eq)]
pub(in crate::decoder) enum Line {
    /// A blank line, a comment, or a modem's answer to a command.
    Nothing,
    /// Bytes alone.
    Bytes(Vec<u8>),
    /// The hex that ends a line of a log, which may be a unit or any other number.
    Logged(Vec<u8>),
    /// Words about something else.
    Chatter,
    /// A row of a dump by xxd, hexdump or Wireshark, which starts at `offset`.
    Row { offset: usize, bytes: Vec<u8> },
    /// hexdump's mark for rows that repeat the last one.
    Ditto,
    /// A row of a dump whose bytes are out of order, or in octal.
    Words,
}

/// `dump_len` is the length so far of the dump that this line may go on with.
pub(in crate::decoder) fn parse(line: &str, dump_len: Option<usize>) -> anyhow::Result<Line> {
    let line = line.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\u{FEFF}' | '\x1A')
    });
    if line == "*" {
        ensure!(
            dump_len.is_some(),
            "the dump leaves out rows, and has no offsets to count them by; add -v"
        );
        return Ok(Line::Ditto);
    } else if let Some(row) = dump_row(line, dump_len) {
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
    if line.is_empty() || is_furniture(line) {
        return Ok(Line::Nothing);
    }
    let is_modem_talk = line == "OK"
        || line.starts_with('+')
        || line.get(..2).is_some_and(|it| it.eq_ignore_ascii_case("AT"));
    let line = without_clock(line);
    // A modem's short answers, such as its serial number, can look like hex.
    let is_long_enough = |bytes: &[u8]| bytes.len() > if is_modem_talk { 12 } else { 0 };
    match (bytes(line), after_log_prefix(line)) {
        (Ok(bytes), _) if is_long_enough(&bytes) => Ok(Line::Bytes(bytes)),
        (Err(_), Some(bytes)) if is_long_enough(&bytes) => Ok(Line::Logged(bytes)),
        (Err(error), _) if !is_modem_talk => {
            if is_damaged_hex(line) {
                Err(error)
            } else {
                Ok(Line::Chatter)
            }
        }
        _ => Ok(Line::Nothing),
    }
}

/// Whether a line that is not hex was meant to be: it is mostly hex digits, or has a long run of them.
fn is_damaged_hex(line: &str) -> bool {
    /// Longer than the digests and identifiers that logs are full of.
    const LONG_RUN: usize = 66;
    let (digits, others) = line.chars().filter(|letter| letter.is_alphanumeric()).fold(
        (0, 0),
        |(digits, others), letter| {
            if letter.is_ascii_hexdigit() { (digits + 1, others) } else { (digits, others + 1) }
        },
    );
    let is_row_of_bytes = line.split_whitespace().all(|word| word.len() <= 2) && digits > others;
    digits > 8 * others
        || is_row_of_bytes
        || line.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && line.contains(|letter: char| letter.is_ascii_digit())
        || line.split(|letter: char| !letter.is_ascii_hexdigit()).any(|run| run.len() >= LONG_RUN)
}

/// What `xxd -i` and PowerShell's `Format-Hex` put around the bytes.
fn is_furniture(line: &str) -> bool {
    const RULER: &str = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";
    let is_declaration =
        ["unsigned ", "static ", "const ", "uint8_t "].iter().any(|it| line.starts_with(it))
            && !line.contains("0x");
    is_declaration
        || line == RULER
        || ["Path: ", "Label: ", "Offset Bytes"].iter().any(|it| line.starts_with(it))
}

/// What the line holds if its first few words, such as a date or a counter, only look like hex.
pub(super) fn without_first_words(line: &str) -> impl Iterator<Item = Vec<u8>> {
    fn rest(line: &str) -> Option<&str> {
        let (word, rest) = line.trim_start().split_once(char::is_whitespace)?;
        let is_pair = |word: &str| word.len() == 2;
        (!is_pair(word) || !rest.split_whitespace().next().is_some_and(is_pair)).then_some(rest)
    }
    std::iter::successors(rest(line), |line| rest(line)).take(3).filter_map(|it| bytes(it).ok())
}

pub(in crate::decoder) fn bytes(text: &str) -> anyhow::Result<Vec<u8>> {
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
    const SHORTEST_UNMARKED: usize = 12;
    let marks =
        [": ", "=", "] ", "> "].iter().filter_map(|mark| Some(line.rfind(mark)? + mark.len()));
    let marked = marks.max().and_then(|start| bytes(&line[start..]).ok());
    marked.filter(|bytes| bytes.len() >= SHORTEST).or_else(|| {
        // A word before it that is long hex too would be a part of the unit, and damaged.
        let (prefix, last) = line.rsplit_once(char::is_whitespace)?;
        let is_damaged =
            prefix.split(|it: char| !it.is_ascii_hexdigit()).any(|it| it.len() >= 2 * SHORTEST);
        bytes(last).ok().filter(|bytes| bytes.len() >= SHORTEST_UNMARKED && !is_damaged)
    })
}

/// A dump's first row has offset 0, unless it is plainly xxd's. Each later row's offset is higher.
fn dump_row(line: &str, dump_len: Option<usize>) -> Option<Line> {
    let (label, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    let digits = label.trim_end_matches(':').trim_start_matches("0x");
    let has_colon = label.ends_with(':');
    // od counts in octal, and it and Format-Hex put only one space after the offset.
    let radix = if digits.len() == 7 && !has_colon && !rest.starts_with("  ") { 8 } else { 16 };
    let offset =
        usize::from_str_radix(digits, radix).ok().filter(|_| matches!(digits.len(), 4..=8 | 16))?;
    let first_word = rest.split_whitespace().next().unwrap_or_default();
    let is_set_apart = has_colon
        || rest.starts_with("  ")
        || matches!((digits.len(), first_word.len()), (6 | 7, 2 | 4 | 6) | (16, 2));
    let is_xxd = has_colon && digits.len() == 8 && first_word.len() == 4;
    let goes_on = dump_len.is_some_and(|len| offset >= len);
    if !(is_xxd
        || is_set_apart && !rest.is_empty() && offset == 0
        || goes_on && (is_set_apart || rest.is_empty()))
    {
        return None;
    } else if matches!(digits.len(), 6 | 7) && !has_colon && first_word.len() > 2 {
        return Some(Line::Words);
    }

    // The text column starts after a gap that is not the one in the middle, or in Format-Hex
    // after 16 bytes.
    let mut bytes = Vec::new();
    let mut gap = 0;
    for word in rest.trim_start().split(' ') {
        let is_mid_gap = !has_colon && gap == 1 && bytes.len() == 8 && word.len() == 2;
        match hex::decode(word) {
            _ if word.is_empty() => gap += 1,
            Ok(group) if (gap == 0 || is_mid_gap) && (digits.len() < 16 || bytes.len() < 16) => {
                bytes.extend(group);
                gap = 0;
            }
            _ => break,
        }
    }
    Some(if is_swapped(&bytes, first_word.len() / 2, rest) {
        Line::Words
    } else {
        Line::Row { offset, bytes }
    })
}

/// Only its text column tells `xxd -e` from `xxd -g4`.
fn is_swapped(bytes: &[u8], group_len: usize, row: &str) -> bool {
    let letter = |&byte: &u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '.' };
    let column = |letters: String| row.contains(&format!(" {}", letters.trim()));
    group_len > 1
        && !column(bytes.iter().map(letter).collect())
        && column(bytes.chunks(group_len).flat_map(|it| it.iter().rev()).map(letter).collect())
}
