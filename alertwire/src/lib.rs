//! Emergency alerts on every carrier: each codec behind a feature of its name, and all that joins
//! two of them.
//!
//! ```
//! use alertwire::eat_mh::{Inflater, Packer, Section};
//! use alertwire::{Timestamp, cap};
//!
//! # let xml = b"<alert><identifier>sample-1</identifier></alert>";
//! // A station packs a CAP alert for Mobile DTV.
//! let mut packer = Packer::new(0);
//! packer.add(xml, 0, Timestamp::UNIX_EPOCH)?;
//! let packed = packer.pack()?;
//!
//! // A receiver gets it back.
//! let (mut inflater, mut buffer) = (Inflater::new(), [0; 4096]);
//! for message in Section::parse(&packed.sections[0])?.messages() {
//!     let Some(payload) = message?.payload() else { continue };
//!     let document = cap::Document::parse(payload.decode(&mut inflater, &mut buffer)?)?;
//!     assert_eq!(document.alert().identifier, "sample-1");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Feature | Adds |
//! |---|---|
//! | `aeat`, `cap`, `cmas`, `eat-mh`, `fic`, `same`, `scte18` (default) | That codec, and with `cap` the conversion to it |
//! | `receiver` (default) | One receiver for all of them, and one view of a warning |
//! | `transmitter` (default) | Its mirror: from CAP to what is on the air. It includes `receiver` |
//! | `decoder` (default) | Reads whatever holds alerts: raw bytes, hex, logs, captures and feeds. It includes `receiver` |
//! | `encoder` (default) | Writes any format from CAP or from the decoder's JSON. It includes `decoder` and `transmitter` |
//! | `a344`, `eas-plus` | Those parts of `aeat` and `same` |
//! | `bitvec` | Reading cell broadcast and VP1 from input that starts inside a byte |
//! | `serde` | Serialisation |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]

#[cfg(feature = "cap")]
pub mod convert;
#[cfg(feature = "decoder")]
pub mod decoder;
#[cfg(feature = "encoder")]
pub mod encoder;
#[cfg(feature = "decoder")]
mod feed_gaps;
#[cfg(feature = "decoder")]
mod format;
#[cfg(feature = "decoder")]
mod json_text;
#[cfg(feature = "decoder")]
pub mod message;
#[cfg(feature = "decoder")]
mod origin;
#[cfg(feature = "receiver")]
pub mod receiver;
#[cfg(feature = "decoder")]
mod refusal;
#[cfg(feature = "receiver")]
mod saved;
#[cfg(feature = "decoder")]
pub mod show;
#[cfg(feature = "transmitter")]
pub mod transmitter;
#[cfg(feature = "receiver")]
pub mod warning;

#[cfg(feature = "receiver")]
pub use self::receiver::Receiver;
#[cfg(feature = "transmitter")]
pub use self::transmitter::Transmitter;
#[cfg(feature = "decoder")]
pub use self::{
    decoder::Decoder,
    format::{Format, UnknownFormat},
    message::Message,
};

#[cfg(feature = "aeat")]
pub use alertwire_aeat as aeat;
pub use alertwire_base::{
    Encode, Error, ErrorKind, Finding, Fingerprint, Level, Limits, Place, Progress, SignedDuration,
    Suppression, Timestamp, WithFindings, Withdrawal, Writer, geo, language,
};
#[cfg(feature = "cap")]
pub use alertwire_cap as cap;
#[cfg(feature = "cmas")]
pub use alertwire_cmas as cmas;
#[cfg(feature = "eat-mh")]
pub use alertwire_eat_mh as eat_mh;
#[cfg(feature = "fic")]
pub use alertwire_fic as fic;
#[cfg(feature = "same")]
pub use alertwire_same as same;
#[cfg(feature = "scte18")]
pub use alertwire_scte18 as scte18;

#[cfg(all(doctest, feature = "receiver"))]
#[doc = include_str!("../README.md")]
struct Readme;
