//! Cell broadcast warnings (WEA and CMAS, ETWS, EU-Alert), from the radio's bytes to the handset's
//! decision, and back. It needs no heap.
//!
//! ```
//! use alertwire_cmas::handset::{Decision, Event, Handset};
//! use alertwire_cmas::{Cell, Class, Language, Message, Serial, Timestamp, gsm};
//!
//! // The network.
//! let text = "Fictitious sample: leave the valley now.";
//! let sent = Message::builder(Class::National.id(), Serial(0x4010), text).language(Some(Language::ENGLISH)).build(|_| {})?;
//!
//! // The handset.
//! let (mut assembler, mut handset) = (gsm::Assembler::<4>::new(), Handset::<8>::default());
//! let now = Timestamp::UNIX_EPOCH;
//! for page in gsm::pages(&sent.as_message()) {
//!     if let Some(message) = assembler.push(&gsm::Page::parse(&page)?, Cell::UNKNOWN)?.complete() {
//!         assert_eq!(handset.receive(&message, Cell::UNKNOWN, now), Decision::Present);
//!     }
//! }
//! let Some(Event::Present(alert)) = handset.poll(now) else { panic!() };
//! assert_eq!(alert.message().text().to_string(), text);
//! # Ok::<(), alertwire_cmas::Error>(())
//! ```
//!
//! Nothing in the bytes names their format, so the caller does: [`gsm`], [`umts`], [`sib`] for LTE
//! and NR, [`etws`] or [`cdma`]. The first three all give a [`Message`].
//!
//! A block, an area or CDMA's bearer data may start inside a byte of the message around it. The
//! `bitvec` feature reads them there with no copy: `sib::Segment::parse_bits`, `wac::BitArea` and
//! `cdma::Alert::parse_bits`.
//!
//! Provisional: 3GPP TS 23.041 and ATIS-0700041 were not at hand. The layouts are those of other
//! implementations, and are checked against their vectors and against Wireshark.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

mod builder;
pub mod cdma;
mod dcs;
pub mod etws;
pub mod gsm;
pub mod handset;
mod id;
mod message;
mod octets;
pub mod proposal;
#[cfg(test)]
mod readers_agree;
mod serial;
pub mod sib;
mod slots;
pub mod text;
mod trigger;
pub mod umts;
pub mod wac;

#[cfg(feature = "bitvec")]
pub use alertwire_base::Bits;
pub use alertwire_base::geo::{Circle, Coverage, Point};
pub use alertwire_base::{
    Encode, Error, ErrorKind, Finding, Level, Place, Progress, SignedDuration, Suppression,
    Timestamp, Writer,
};
pub use builder::{Coding, MessageBuilder};
pub use dcs::{Alphabet, Dcs, Language};
pub use id::{
    Certainty, Class, EpwsSubject, EuLevel, MessageId, Purpose, Severity, Threat, Urgency,
};
pub use message::{Header, Message, MessageBuf};
pub use octets::Octets;
pub use serial::{Cell, Scope, Serial};
pub use trigger::Trigger;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
