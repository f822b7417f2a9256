//! ATSC 3.0 emergency information, from the LLS datagram to the viewer and from the station to the
//! air.
//!
//! ```
//! # #[cfg(feature = "xml")] {
//! use alertwire_aeat::{Aea, Event, Receiver, Station, Text};
//!
//! let now = "2031-03-04T12:00:00Z".parse()?;
//! let mut aea = Aea::alert("sample-1", "KZZZ", 3, "2031-03-04T14:00:00-00:00".parse()?);
//! aea.texts.push(Text::new("en", "Fictitious flood in Example County."));
//!
//! let mut station = Station::default();
//! station.issue(aea, now)?;
//! let datagram = station.emit(now)?.unwrap().datagram(0)?;
//!
//! let mut receiver = Receiver::default();
//! let [Event::Present(key)] = receiver.receive_datagram(&datagram, now).value[..] else { panic!() };
//! let text = receiver.get(key).unwrap().alert().text_for(&["es"]).unwrap();
//! assert_eq!(text.text, "Fictitious flood in Example County.");
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`lls`], [`wake_up`], [`watermark`] and [`vp1`] need neither `std` nor an allocator. Each has
//! the `Error` of the binary formats, which is not that of XML.
//!
//! | Feature | Adds |
//! |---|---|
//! | `xml` (default) | The AEAT, the on-screen notification, the receiver and the station; needs `std` |
//! | `a344` | The messages between a receiver and a broadcaster application |
//! | `alloc` | Compression, and inflating into a `Vec` |
//! | `bitvec` | Reading a VP1 cell that starts inside a byte |
//! | `serde` | Serialisation |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(not(feature = "xml"), no_std)]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "a344")]
pub mod a344;
mod checksum;
pub mod lls;
#[cfg(feature = "xml")]
pub mod osn;
#[cfg(test)]
mod readers_agree;
#[cfg(feature = "xml")]
mod receiver;
#[cfg(feature = "xml")]
mod station;
#[cfg(feature = "xml")]
mod table;
#[cfg(feature = "xml")]
mod values;
pub mod vp1;
pub mod wake_up;
pub mod watermark;

pub use alertwire_base::deflate::Inflater;
pub use alertwire_base::{
    Encode, Finding, Fingerprint, Level, Limits, Place, Progress, SignedDuration, Suppression,
    Timestamp, Withdrawal, Writer,
};
#[cfg(feature = "xml")]
pub use {
    alertwire_base::WithFindings,
    alertwire_base::geo::{Circle, Coverage, Point, Polygon, Whereabouts},
    alertwire_base::thread::{Key, Live},
    alertwire_xml::{DateTime, Error, ErrorKind},
    receiver::{Event, HandOver, Receiver, Settings},
    station::{Emission, Station},
    table::{
        Aea, AeaType, Aeat, Audience, EventCode, Header, LiveMedia, Location, LocationType, Media,
        MediaType, NAMESPACE, Text,
    },
};

#[cfg(all(doctest, feature = "xml"))]
#[doc = include_str!("../README.md")]
struct Readme;
