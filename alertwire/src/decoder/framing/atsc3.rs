//! ATSC 3.0 signalling and watermarks.

use super::shape::Fit;
use crate::Limits;
use crate::aeat::lls::{Datagram, TableId};
use crate::aeat::vp1::{self, Cell, Scrambling};
use crate::aeat::watermark::{Frame, RUN_IN, Rate};

pub(in crate::decoder) const GZIP: &[u8] = &[0x1F, 0x8B, 8];

pub(super) fn datagram_fit(bytes: &[u8]) -> Fit {
    let body = if bytes.first() == Some(&TableId::SIGNED_MULTI_TABLE.0) { 9 } else { 4 };
    let has_gzip = bytes.get(body..).is_some_and(|body| body.starts_with(GZIP));
    Fit::grade(has_gzip, true).or_possible(matches!(bytes, [4 | 5 | 0xFE, _, 0, _, _, ..]))
}

pub(super) fn datagram_len(bytes: &[u8]) -> Option<usize> {
    let len = Datagram::unit_len(bytes, Limits::DEFAULT.inflated_bytes)?;
    // If what follows is no datagram, a length lied, and the decoder needs the whole to recover.
    bytes
        .get(len..)
        .is_none_or(|rest| rest.len() < 12 || datagram_fit(rest) == Fit::Good)
        .then_some(len)
}

pub(in crate::decoder) fn is_audio_cell(bytes: &[u8]) -> bool {
    !bytes.starts_with(&RUN_IN) && bytes.len() == vp1::CELL_LEN
}

/// A frame that carries no watermark.
pub(in crate::decoder) fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

pub(super) fn watermark_fit(bytes: &[u8]) -> Fit {
    match Frame::parse(bytes) {
        Ok(frame) => Fit::grade(true, frame.blocks().any(|block| block.is_ok())),
        Err(_) => Fit::grade(
            is_audio_cell(bytes) && Cell::parse(bytes, Scrambling::Standard).is_ok(),
            true,
        ),
    }
}

pub(super) fn watermark_len(bytes: &[u8]) -> Option<usize> {
    match bytes.get(..RUN_IN.len())? {
        start if start == RUN_IN => Frame::unit_len(bytes),
        start if is_padding(start) => Some(Rate::Single.frame_len()),
        _ => Some(vp1::CELL_LEN),
    }
}
