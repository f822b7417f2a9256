//! Text in UTF-8, UTF-16 or a code page, and its lines, whatever ends them.

use std::borrow::Cow;

use anyhow::ensure;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::reader::{Buffered, LONGEST_UNIT, Reader, Sink};

const UTF_8_MARK: &[u8] = "\u{FEFF}".as_bytes();
const LONGEST_LINE: usize = 8 * LONGEST_UNIT;

/// UTF-16, by its byte-order mark or by its zero bytes.
pub(super) fn wide_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let is_ascii_at = |side: usize| {
        let (pairs, _) = head.as_chunks::<2>();
        pairs.len() >= 8
            && pairs[..8]
                .iter()
                .all(|pair| matches!(pair[side], b'\t'..=b'~') && pair[1 - side] == 0)
    };
    match Encoding::for_bom(head) {
        Some((encoding, _)) => Some(encoding).filter(|&encoding| encoding != UTF_8),
        None => [(0, UTF_16LE), (1, UTF_16BE)]
            .into_iter()
            .find(|&(side, _)| is_ascii_at(side))
            .map(|it| it.1),
    }
}

/// The text that `head` is, unless it is binary.
pub(super) fn as_text(head: &[u8]) -> Option<Cow<'_, str>> {
    let encoding = wide_encoding(head).unwrap_or(UTF_8);
    // PowerShell's `>>` appends UTF-16 to a file in any encoding.
    let is_appended = |&at: &usize| head[at - 1] == b'\n' && wide_encoding(&head[at..]).is_some();
    let appended = (1..head.len().min(1024)).find(is_appended).filter(|_| encoding == UTF_8);
    let (first, wide) = head.split_at(appended.unwrap_or(head.len()));
    let mut text = encoding.decode(first).0;
    if let Some(encoding) = wide_encoding(wide) {
        text += encoding.decode(wide).0;
    }
    // Bulletins are framed by SOH and ETX, terminals leave ESC, and DOS ends a file with SUB.
    let is_odd = |letter: &char| {
        letter.is_ascii_control() && !"\t\n\x0C\r\x01\x03\x1A\x1B\x1E".contains(*letter)
    };
    let start = || text.chars().take(256);
    let is_mostly_readable =
        start().filter(|&letter| letter == char::REPLACEMENT_CHARACTER).count() * 3
            < start().count();
    let is_known = ["<?xml", "<!--", "<alert", "ZCZC-", "EAS: "]
        .iter()
        .any(|start| text.trim_start_matches(|it| it <= ' ').starts_with(start))
        || text.contains("\n+CBM: ");
    (is_known || is_mostly_readable && start().filter(is_odd).count() == 0).then_some(text)
}

/// Whether `head` is enough for [`wide_encoding`] to tell.
pub(super) fn shows_encoding(head: &[u8]) -> bool {
    head.len() >= 16
        || head.len() >= UTF_8_MARK.len()
            && !head[..2].iter().any(|byte| matches!(byte, 0 | 0xFE | 0xFF))
}

/// Gives a reader UTF-8 in place of UTF-16, and no byte-order mark.
pub(super) struct Transcoded<R> {
    wide: Option<encoding_rs::Decoder>,
    is_at_start: bool,
    inner: Buffered<R>,
}

impl<R> Transcoded<R> {
    /// `head` is the start of the file.
    pub(super) fn new(head: &[u8], reader: R) -> Self {
        let wide = wide_encoding(head).map(Encoding::new_decoder_with_bom_removal);
        Self { wide, is_at_start: true, inner: Buffered::new(reader) }
    }
}

impl<R: Reader> Reader for Transcoded<R> {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let is_at_start = std::mem::take(&mut self.is_at_start);
        if let Some(decoder) = &mut self.wide {
            let mut text =
                String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
            // There is room for all of it, and what is not UTF-16 becomes U+FFFD.
            let _ = decoder.decode_to_string(bytes, &mut text, is_end);
            self.inner.push(text.as_bytes(), sink)?;
        } else {
            self.inner.push(
                bytes.strip_prefix(UTF_8_MARK).filter(|_| is_at_start).unwrap_or(bytes),
                sink,
            )?;
        }
        if is_end {
            self.inner.end(sink)?;
        }
        Ok(bytes.len())
    }
}

/// Takes the lines of a text.
pub(super) trait LineReader: Send + Sync {
    /// Takes a line, or what is left of it.
    fn line(&mut self, number: usize, line: &[u8], sink: &mut dyn Sink) -> anyhow::Result<()>;

    /// Takes what it can of a line that has yet to end, and returns how much that was.
    fn line_so_far(&mut self, number: usize, start: &[u8], sink: &mut dyn Sink) -> usize;

    fn end(&mut self, sink: &mut dyn Sink) -> anyhow::Result<()>;
}

pub(super) struct Lines<L> {
    reader: L,
    /// How many lines have ended.
    count: usize,
    /// How much of the line under way is known to have no end in it.
    searched: usize,
    is_after_return: bool,
}

impl<L: LineReader> Lines<L> {
    pub(super) const fn new(reader: L) -> Self {
        Self { reader, count: 0, searched: 0, is_after_return: false }
    }

    fn end_line(&mut self, line: &[u8], sink: &mut dyn Sink) -> anyhow::Result<()> {
        self.ensure_short(line)?;
        // A zero is what lies between the two line ends of UTF-16.
        if line == [0] {
            return Ok(());
        }
        self.count += 1;
        self.reader.line(self.count, &narrowed(line), sink)
    }

    fn ensure_short(&self, line: &[u8]) -> anyhow::Result<()> {
        ensure!(
            line.len() <= LONGEST_LINE,
            "line {} exceeds the line length limit of {LONGEST_LINE}",
            self.count + 1
        );
        Ok(())
    }
}

impl<L: LineReader> Reader for Lines<L> {
    fn read(&mut self, bytes: &[u8], is_end: bool, sink: &mut dyn Sink) -> anyhow::Result<usize> {
        let mut rest = bytes;
        while !rest.is_empty() {
            if std::mem::take(&mut self.is_after_return) {
                rest = rest.strip_prefix(b"\n").unwrap_or(rest);
            }
            let searched = self.searched.min(rest.len());
            let Some(end) =
                memchr::memchr2(b'\n', b'\r', &rest[searched..]).map(|at| searched + at)
            else {
                break;
            };
            self.end_line(&rest[..end], sink)?;
            (self.searched, self.is_after_return) = (0, rest[end] == b'\r');
            rest = &rest[end + 1..];
        }
        if !is_end {
            rest = &rest[self.reader.line_so_far(self.count + 1, rest, sink)..];
        }
        self.searched = rest.len();
        self.ensure_short(rest)?;
        if is_end {
            if !rest.is_empty() {
                self.end_line(rest, sink)?;
            }
            self.reader.end(sink)?;
        }
        Ok(bytes.len() - rest.len())
    }
}

/// PowerShell's `>>` appends UTF-16 to a file in any encoding.
fn narrowed(line: &[u8]) -> Cow<'_, [u8]> {
    let zeros = line.iter().filter(|&&byte| byte == 0).count();
    if zeros * 2 + 2 < line.len().max(3) {
        return line.into();
    }
    line.iter().copied().filter(|byte| !matches!(byte, 0 | 0xFE | 0xFF)).collect()
}
