//! The emergency alert table of ATSC Mobile DTV (A/153 Part 10), read and written without a heap.
//!
//! The table carries CAP alerts. This crate hands over their bytes and does not parse them.
//!
//! ```
//! use alertwire_eat_mh::{Encode, Encoding, Inflater, Message, Section, Transfer};
//!
//! let messages = [Message::builder(7, Transfer::Inline(b"<alert/>"), Encoding::PLAIN)];
//! let mut wire = [0; Section::MAX_LEN];
//! let wire = Section::builder(0x81, 3).messages(&messages).encode(&mut wire)?;
//!
//! let section = Section::parse(wire)?;
//! let (mut inflater, mut buffer) = (Inflater::new(), [0; 16 * 1024]);
//! for message in section.messages() {
//!     if let Some(payload) = message?.payload() {
//!         assert_eq!(payload.decode(&mut inflater, &mut buffer)?, b"<alert/>");
//!     }
//! }
//! # Ok::<(), alertwire_eat_mh::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Skip repeats, and know when a table is whole | [`Assembler`] |
//! | Join an alert datagram to its table entry | [`Datagram`], [`Matcher`] |
//! | Send alerts as a station | `Packer`, with the `alloc` feature |
//! | Check the service that carries an alert's files | [`nrt`] |
//! | Read and write that service's file table | `fdt`, with the `fdt` feature, which needs `std` |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate std;

mod assembler;
#[cfg(feature = "alloc")]
mod bins;
mod builder;
mod check;
mod datagram;
#[cfg(feature = "fdt")]
pub mod fdt;
mod header;
mod matcher;
mod message;
pub mod nrt;
mod ntp;
#[cfg(feature = "alloc")]
mod packer;
mod payload;
#[cfg(test)]
mod readers_agree;
mod section;
mod store;
mod table;

pub use alertwire_base::deflate::Inflater;
#[cfg(feature = "alloc")]
pub use alertwire_base::deflate::deflate;
pub use alertwire_base::{
    Encode, Error, ErrorKind, Finding, Level, Place, Progress, Timestamp, Writer,
};
pub use assembler::Assembler;
pub use builder::SectionBuilder;
pub use datagram::{Datagram, DatagramBuilder, Record, Records};
pub use matcher::{Matched, Matcher};
pub use message::{AutomaticTuning, Encoding, Message, MessageBuilder, Transfer};
pub use ntp::{ntp_seconds, ntp_time};
#[cfg(feature = "alloc")]
pub use packer::{Packed, Packer};
pub use payload::Payload;
pub use section::{Messages, Section, Sections};
pub use table::Table;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
