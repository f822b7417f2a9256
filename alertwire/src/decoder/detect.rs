//! Tells what a file holds. It looks for a message, which need not be at the first byte.

mod foreign;
mod text;

use anyhow::bail;

use super::framing::{self, Fit, Fits};
use super::reader::LONGEST_UNIT;
use super::text::{as_text, shows_encoding};
use super::{capture, transport};
use crate::Limits;
use crate::format::Format;
use crate::refusal::Remedy;
use crate::same::log;

pub(super) use self::text::Content;
use self::text::{has_eas_header, is_in_first_part, judge_cap, judge_text, may_be_log};

/// The start of a file, until it tells what the file holds.
pub(super) struct Detector {
    head: Vec<u8>,
    /// How long `head` was when it was last judged, if it was text then.
    text_len: Option<usize>,
    /// How much of that text has been searched in vain for a line that tells.
    judged_len: usize,
}

impl Detector {
    pub(super) const fn new() -> Self {
        Self { head: Vec::new(), text_len: None, judged_len: 0 }
    }

    pub(super) const fn head(&self) -> &[u8] {
        self.head.as_slice()
    }

    /// `None` if more of the input could tell. It asks for no more than it must, so that a live pipe is
    /// answered at once.
    pub(super) fn push(
        &mut self,
        piece: &[u8],
        from: Option<Format>,
        is_end: bool,
    ) -> anyhow::Result<Option<Content>> {
        self.head.extend_from_slice(piece);
        if !is_end && !self.is_worth_judging(piece) {
            return Ok(None);
        }
        let content = content(&self.head, from, is_end, &mut self.judged_len)?;
        self.text_len =
            (content.is_none() && as_text(&self.head).is_some()).then_some(self.head.len());
        Ok(content)
    }

    /// Judging takes time in proportion to all that is held, so a long text is not judged for each byte.
    fn is_worth_judging(&self, piece: &[u8]) -> bool {
        let Some(text_len) = self.text_len.filter(|&len| len > 256) else { return true };
        let may_end_something = piece
            .iter()
            .any(|byte| matches!(byte, b'\n' | b'\r' | b'-' | b'>' | b'}' | 0 | 0x80..));
        self.head.len() > text_len + text_len / 8
            || may_end_something && (text_len < LONGEST_UNIT || piece.len() < LONGEST_UNIT / 4)
    }
}

fn content(
    head: &[u8],
    from: Option<Format>,
    is_end: bool,
    judged_len: &mut usize,
) -> anyhow::Result<Option<Content>> {
    if head.is_empty() {
        bail!("is empty");
    }
    let is_all = is_end || head.len() >= LONGEST_UNIT;
    match from {
        Some(format) if !format.is_binary() && !is_end && !shows_encoding(head) => return Ok(None),
        Some(Format::Cap) => return Ok(judge_cap(&as_text(head).unwrap_or_default(), is_all)),
        Some(format) if !format.is_binary() => return Ok(Some(Content::Plain(format))),
        _ => {}
    }
    let content = judge(head, from, false, judged_len)?;
    if content.is_some() || !is_all {
        return Ok(content);
    }
    match as_text(head).filter(|_| !is_end) {
        Some(text) if is_in_first_part(&text) && head.len() <= Limits::DEFAULT.document_bytes => {
            Ok(None)
        }
        // A log may go on for long before its first alert.
        Some(text) if may_be_log(&text) => Ok(Some(Content::Log)),
        _ => judge(head, from, true, &mut 0)?.ok_or_else(framing::unknown).map(Some),
    }
}

fn judge(
    head: &[u8],
    from: Option<Format>,
    is_all: bool,
    judged_len: &mut usize,
) -> anyhow::Result<Option<Content>> {
    if head.len() < 4 && !is_all {
        return Ok(None);
    } else if capture::is_capture(head) {
        return Ok(Some(Content::Plain(Format::Pcap)));
    } else if head.starts_with(b"RIFF") {
        return Ok(Some(Content::Plain(Format::Wav)));
    }
    let is_unfit = || Fits::of_start(head).top() < Fit::Good;
    if let Some(error) = foreign::refusal(head).filter(|_| from.is_none_or(|_| is_unfit())) {
        return Err(error);
    } else if transport::is_stream(head) {
        return Ok(Some(Content::Plain(Format::Ts)));
    }
    // An encoder's raw feed has a preamble before each header, and noise may come before that.
    if from.is_none() && log::count_preambles(head) > 0 {
        let mut letters = head.to_vec();
        log::clear_parity(&mut letters);
        if has_eas_header(&letters) {
            return Ok(Some(Content::Plain(Format::Same)));
        } else if !is_all
            && head.len() < 1024
            && Fits::of_start(head).with(Fit::Good).all(|format| !is_checked(format))
        {
            return Ok(None);
        }
    }
    let has_wide_mark = head.starts_with(&[0xFF, 0xFE]);
    if matches!(head, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) && is_unfit() {
        bail!("is in UTF-32; save it as UTF-8 or UTF-16");
    } else if has_wide_mark && as_text(head).is_none() && is_all && is_unfit() {
        return Err(Remedy::SaveAsBinary
            .of("is binary data that was saved as UTF-16 text, as PowerShell's > does"));
    }
    // A datagram that holds plain XML reads as text too.
    let is_datagram =
        head.get(6) == Some(&b'<') && framing::first_fit(Format::EatDatagram, head) == Fit::Good;
    let text = as_text(head).filter(|_| !is_datagram);
    if let Some(text) = &text
        && let Some(content) = judge_text(text, from.is_some(), is_all, judged_len)?
    {
        return Ok(Some(content));
    }
    Ok(match from {
        // What was saved as UTF-16 is judged whole.
        Some(_) if !is_all && has_wide_mark && is_unfit() => None,
        Some(format) if text.is_none() || is_all && framing::fit(format, head) == Fit::Good => {
            Some(Content::Plain(format))
        }
        Some(_) => is_all.then_some(Content::Log),
        None if text.is_some() => None,
        None => judge_binary(head, is_all)?.map(Content::Plain),
    })
}

/// Whether a sound unit of the format is too unlikely to be noise.
const fn is_checked(format: Format) -> bool {
    !matches!(format, Format::Fic | Format::Sib12 | Format::Sib8 | Format::CbsGsm | Format::Wac)
}

fn judge_binary(head: &[u8], is_all: bool) -> anyhow::Result<Option<Format>> {
    let fits = Fits::of_start(head);
    let is_whole = |format| framing::unit_len(format, head).is_some_and(|len| len <= head.len());
    // The start of a unit may look like a whole one of another format, and a packet's like either.
    let sure = fits.best().ok().filter(|&format| fits.top() == Fit::Good && is_whole(format));
    if sure.is_some() && (is_all || !transport::may_be_stream(head)) {
        return Ok(sure);
    }
    // Other formats may quote a header.
    if fits.top() < if is_all { Fit::Good } else { Fit::Likely } && has_eas_header(head) {
        return Ok(Some(Format::Same));
    }
    // Bytes to come may undo a poor fit, or the fit of a format that has no length.
    is_all.then(|| fits.best()).transpose()
}
