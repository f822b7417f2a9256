//! The header of the US Emergency Alert System and of weather radio (SAME, 47 CFR 11.31), its
//! audio, and the polygons in NWS products. It needs neither `std` nor an allocator.
//!
//! ```
//! use alertwire_same::{Coverage, Header};
//!
//! let header = Header::parse("EAS: ZCZC-CIV-DMO-099001-099003+0030-0451200-EXAMPLE -")?;
//! assert_eq!(header.event().name(), Some("Practice/Demo Warning"));
//! assert_eq!(header.covers_locations(&["599003".parse()?]), Coverage::Inside);
//!
//! let now = "2031-02-14T12:05:00Z".parse().unwrap();
//! assert_eq!(header.expires(now).unwrap().to_string(), "2031-02-14T12:30:00Z");
//! # Ok::<(), alertwire_same::Error>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | [`Encode`] into a `Vec` |
//! | `eas-plus` | The module `plus`: a proposed extension that was never adopted |
//! | `serde` | Serialisation of codes, and of a [`Receiver`]'s whole state |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![forbid(unsafe_code)]

pub mod audio;
mod builder;
mod check;
mod code;
mod event;
mod frame;
mod header;
pub mod log;
pub mod nmea;
pub mod nws;
#[cfg(feature = "eas-plus")]
pub mod plus;
mod receiver;
mod text;
mod time;
mod voter;

pub use alertwire_base::geo::{Coverage, Location, Point};
pub use alertwire_base::{
    Encode, Error, ErrorKind, Finding, Fingerprint, Level, Place, SignedDuration, Suppression,
    Timestamp, Withdrawal, Writer,
};
pub use builder::HeaderBuilder;
pub use code::{EventCode, Originator};
pub use event::Significance;
pub use header::{Header, HeaderBuf, Validity, is_end_of_message, is_lone_burst};
pub use receiver::{Alert, Event, Receiver};
pub use time::{IssueTime, Lifetime};
pub use voter::{Vote, Voter};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
