//! Raw DEFLATE (RFC 1951), with a cap on the output.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress};

use crate::Error;

/// Reusable decompression state, about 10 KiB.
#[derive(Default)]
pub struct Inflater(DecompressorOxide);

/// What one DEFLATE stream gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inflated<'a> {
    /// The inflated bytes.
    pub bytes: &'a [u8],
    /// The length of the stream. Input past it was not read.
    pub consumed: usize,
}

impl Inflater {
    /// Fresh state.
    #[inline(always)]
    pub fn new() -> Self {
        Self(DecompressorOxide::default())
    }

    /// Inflates the stream that `input` starts with into `out`, whose size is the cap. Errors
    /// name `field`.
    pub fn inflate<'o>(
        &mut self,
        field: &'static str,
        input: &[u8],
        out: &'o mut [u8],
    ) -> Result<Inflated<'o>, Error> {
        self.0.init();
        let (status, consumed, len) = self.resume(input, out, 0);
        outcome(field, status, out.len())?;
        Ok(Inflated { bytes: &out[..len], consumed })
    }

    /// Like [`inflate`](Self::inflate), growing `out` as needed up to `limit` bytes.
    #[cfg(feature = "alloc")]
    pub fn inflate_growing<'o>(
        &mut self,
        field: &'static str,
        input: &[u8],
        out: &'o mut Vec<u8>,
        limit: usize,
    ) -> Result<Inflated<'o>, Error> {
        self.0.init();
        let (mut consumed, mut len) = (0, 0);
        let mut room = input.len().saturating_mul(4).max(out.len()).max(1024).min(limit);
        loop {
            out.resize(room, 0);
            let (status, read, written) = self.resume(&input[consumed..], out, len);
            consumed += read;
            len += written;
            if status != TINFLStatus::HasMoreOutput || room == limit {
                outcome(field, status, limit)?;
                return Ok(Inflated { bytes: &out[..len], consumed });
            }
            room = room.saturating_mul(2).min(limit);
        }
    }

    fn resume(&mut self, input: &[u8], out: &mut [u8], len: usize) -> (TINFLStatus, usize, usize) {
        decompress(&mut self.0, input, out, len, TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF)
    }
}

impl fmt::Debug for Inflater {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inflater").finish_non_exhaustive()
    }
}

fn outcome(field: &'static str, status: TINFLStatus, limit: usize) -> Result<(), Error> {
    match status {
        TINFLStatus::Done => Ok(()),
        TINFLStatus::HasMoreOutput => Err(Error::limit(field, "inflated_bytes", limit)),
        TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => {
            Err(Error::invalid(field, "the DEFLATE stream ends early"))
        }
        _ => Err(Error::invalid(field, "not a valid DEFLATE stream")),
    }
}

/// Compresses `bytes` as tightly as it can: an alert is compressed once and sent many times.
#[cfg(feature = "alloc")]
pub fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec(bytes, 10)
}
