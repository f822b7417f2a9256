//! The XML layer under alertwire's codecs: encodings, namespaces, positions, limits and escaping.
//!
//! Reading is forgiving. What is not well formed but can be understood gives a finding. No DTD is
//! processed and nothing external is opened.
//!
//! ```
//! use alertwire_base::Limits;
//! use alertwire_xml::Source;
//!
//! let source = Source::decode(b"<note>\n<to>Tom & Co</to></note>", &Limits::DEFAULT)?;
//! let read = source.read(|reader| {
//!     reader.root()?;
//!     let mut texts = Vec::new();
//!     while reader.child()?.is_some() {
//!         texts.push(reader.text()?.into_owned());
//!     }
//!     Ok(texts)
//! })?;
//! assert_eq!(read.value, ["Tom & Co"]);
//! assert_eq!(read.findings[0].place().to_string(), "line 2, column 9, /note/to");
//! # Ok::<(), alertwire_xml::Error>(())
//! ```

#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]

mod attributes;
mod date_time;
mod encoding;
mod enumeration;
mod error;
mod escape;
mod log;
mod namespaces;
mod position;
mod reader;
mod sequence;
mod source;
mod split;
mod token;
mod writer;
pub mod xsd;

pub use attributes::Attribute;
pub use date_time::{DateTime, DateTimeForm};
pub use encoding::{Decoded, decode_text};
pub use enumeration::Enumeration;
pub use error::{Error, ErrorKind};
pub use escape::{excerpt, own, own_all, trim};
pub use reader::{Element, Reader};
pub use sequence::{Child, Occurs, Sequence};
pub use source::Source;
pub use split::{Fragment, Piece, Splitter};
pub use writer::Writer;
