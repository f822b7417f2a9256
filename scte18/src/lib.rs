//! The cable emergency alert section (SCTE 18, J-STD-042), read, checked and written, with the
//! receiver's rules. It needs neither `std` nor an allocator.
//!
//! ```
//! use alertwire_scte18::{Encode, Fields, Priority, Section, Texts};
//!
//! let (mut text, mut out) = ([0; 64], [0; Section::MAX_LEN]);
//! let places = ["099001".parse()?];
//! let fields = Fields::new(7, Priority::HIGH);
//! let text = Texts(&[("eng", "FICTITIOUS SAMPLE")]).encode(&mut text)?;
//! let builder = Section::builder(fields, "CIV", "DMO", &places).alert_text(text);
//!
//! let section = Section::parse(builder.encode(&mut out)?)?;
//! assert_eq!(section.alert_text().next().unwrap()?.to_string(), "FICTITIOUS SAMPLE");
//! # Ok::<(), alertwire_scte18::Error>(())
//! ```
//!
//! The layout is checked against sections from other encoders. The rules for senders and receivers
//! are provisional: they come from the cable industry's reference receiver, not from the standard's text.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | `SectionBuf`, which owns its fields, and [`Encode`] into a `Vec` |
//! | `serde` | Serialisation of those fields, and of a [`Receiver`]'s whole state |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![forbid(unsafe_code)]
#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate std;

mod builder;
mod check;
pub mod descriptor;
mod fields;
mod items;
#[cfg(feature = "alloc")]
mod owned;
#[cfg(test)]
mod readers_agree;
mod receiver;
mod section;
mod text;
pub mod ts;

pub use alertwire_base::geo::Location;
pub use alertwire_base::{
    Encode, Error, ErrorKind, Finding, Level, Place, Suppression, Timestamp, Withdrawal, Writer,
};
pub use builder::SectionBuilder;
pub use descriptor::Descriptor;
pub use fields::{Band, Channel, Exception, Fields, Priority};
pub use items::Items;
#[cfg(feature = "alloc")]
pub use owned::{DescriptorBuf, SectionBuf, SegmentBuf, TextBuf};
pub use receiver::{Details, Event, Presentation, Receiver, Service, Viewing};
pub use section::{Section, sections};
pub use text::{Segment, Text, Texts};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
