//! What every alertwire codec shares: bit readers and a writer, errors, findings, limits and
//! geometry. It needs neither `std` nor an allocator.
//!
//! ```
//! use alertwire_base::{BitRead, SliceReader};
//!
//! let mut reader = SliceReader::new(&[0x70, 0x06]);
//! reader.skip("reserved", 4)?;
//! assert_eq!(reader.bits("section_length", 12)?, 6);
//!
//! let error = reader.u8("ensemble_id").unwrap_err();
//! assert_eq!(error.to_string(), "ensemble_id at byte 2: needs 1 byte, found 0");
//! # Ok::<(), alertwire_base::Error>(())
//! ```
//!
//! The codecs' layouts are written against [`BitRead`], or [`LendBytes`] where they borrow.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | Findings with computed text, [`Encode`] into a `Vec`, outlines for maps, message threads |
//! | `bitvec` | A reader over a `BitSlice` |
//! | `deflate` | Capped DEFLATE |
//! | `serde` | Serialisation |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod as_text;
#[cfg(feature = "bitvec")]
mod bit_slice;
#[cfg(feature = "alloc")]
mod capped;
mod code_point;
mod debug_list;
#[cfg(feature = "deflate")]
pub mod deflate;
mod error;
mod event_code;
mod finding;
mod fingerprint;
pub mod geo;
pub mod language;
mod limits;
mod mpeg;
mod progress;
mod read;
mod reason;
#[cfg(feature = "alloc")]
mod register;
mod slice_reader;
#[cfg(feature = "alloc")]
pub mod thread;
mod time;
mod write;

#[cfg(feature = "bitvec")]
pub use bit_slice::{BitSliceReader, Bits};
pub use error::{Error, ErrorKind};
#[cfg(feature = "alloc")]
pub use finding::WithFindings;
pub use finding::{Finding, Level, Place};
pub use fingerprint::Fingerprint;
pub use jiff::{SignedDuration, Timestamp};
pub use limits::Limits;
pub use progress::Progress;
pub use read::{BitRead, LendBytes};
pub use reason::{Suppression, Withdrawal};
pub use slice_reader::SliceReader;
pub use write::{Encode, Writer};

/// What the codecs share among themselves. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::debug_list::DebugList;
    pub use crate::event_code::{
        is_canadian_test_event, is_event_code, is_national_event, is_test_event,
    };
    pub use crate::geo::code::{is_same_code, is_sgc_code};
    #[cfg(feature = "alloc")]
    pub use crate::geo::outline::flatten;
    pub use crate::geo::text::Departures;
    pub use crate::mpeg::section_len;
    pub use crate::time::after;
    #[cfg(feature = "alloc")]
    pub use crate::{
        capped::Capped,
        register::{Entry, Register},
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
