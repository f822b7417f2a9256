//! The XML layer under alertwire's codecs. Only the types that they hand on are its API: a time
//! that keeps its UTC offset, and an error with a line and a column.
//!
//! ```
//! use alertwire_xml::{DateTime, ErrorKind};
//!
//! let time: DateTime = "2031-03-04T05:06:07-08:00".parse()?;
//! assert_eq!(time.timestamp().to_string(), "2031-03-04T13:06:07Z");
//!
//! let error = "4 March".parse::<DateTime>().unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Invalid);
//! # Ok::<(), alertwire_xml::Error>(())
//! ```

#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]

mod attributes;
mod bounds;
mod date_time;
mod encoding;
mod enumeration;
mod error;
mod escape;
mod grammar;
mod log;
mod markup;
mod namespaces;
mod position;
mod reader;
mod sequence;
mod source;
mod split;
mod token;
mod window;
mod writer;
#[doc(hidden)]
pub mod xsd;

pub use alertwire_base::{Place, Timestamp};
pub use date_time::DateTime;
pub use error::{Error, ErrorKind};
// What the codecs share among themselves. It changes without notice.
#[doc(hidden)]
pub use {
    attributes::Attribute,
    bounds::{Bounds, may_follow_root, root_name},
    date_time::DateTimeForm,
    encoding::{Decoded, decode_text},
    enumeration::Enumeration,
    escape::{excerpt, is_allowed, own, own_all, trim},
    reader::{Element, Reader},
    sequence::{Child, Occurs, Sequence},
    source::Source,
    split::{Fragment, Piece, Splitter, Wanted},
    writer::Writer,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
