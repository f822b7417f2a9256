//! The Fast Information Channel of ATSC Mobile DTV, and the signal in it that wakes a receiver
//! from standby (A/153 Part 10 §5). It needs no heap.
//!
//! ```
//! use alertwire_fic::{Action, Chunk, Ensemble, Monitor, Segments};
//!
//! // The station.
//! let ensembles = [Ensemble::builder(0x81, false)];
//! let chunk = Chunk::builder(0x1234).wake_up_version(Some(7)).ensembles(&ensembles);
//! let segments = Segments::new(&chunk, true)?;
//!
//! // The receiver, whose demodulator reports a new fic_version.
//! let mut monitor = Monitor::new();
//! assert_eq!(monitor.fic_version(5), Action::Gather);
//! for segment in segments {
//!     if let Action::Wake(wake_up) = monitor.push(&segment) {
//!         assert_eq!((wake_up.transport_stream_id, wake_up.version), (0x1234, Some(7)));
//!     }
//! }
//! assert_eq!(monitor.chunk().unwrap().ensembles().count(), 1);
//! # Ok::<(), alertwire_fic::Error>(())
//! ```
//!
//! The segment and chunk headers follow the standard's tables. The values of the segment type and
//! the whole ensemble loop are provisional: they are recalled from A/153 Part 3, which was not at
//! hand. A wake-up does not depend on the layout of that loop.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

mod assembler;
mod builder;
mod chunk;
mod ensemble;
mod monitor;
#[cfg(test)]
mod readers_agree;
mod segment;

pub use alertwire_base::{
    Encode, Error, ErrorKind, Finding, Level, Place, Progress, SignedDuration, Writer,
};
pub use assembler::{Assembled, Assembler};
pub use builder::{ChunkBuilder, EnsembleBuilder, Segments};
pub use chunk::{Chunk, Extension};
pub use ensemble::{Ensemble, Ensembles, Service};
pub use monitor::{Action, Monitor, WakeUp};
pub use segment::{Segment, SegmentHeader, SegmentType};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
