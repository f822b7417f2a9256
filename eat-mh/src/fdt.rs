//! The FLUTE file delivery table of an alert's NRT service (§6), which may list no file at all.
//!
//! Provisional: the M-EAS schema was not at hand. The attributes are those of FLUTE's own schema,
//! and the two content linkage elements are recalled from A/103. Names are matched without regard
//! to their namespace.
//!
//! ```
//! use alertwire_eat_mh::fdt::{Fdt, File};
//!
//! let mut fdt = Fdt::new(4_140_000_000);
//! fdt.files.push(File::new(1, "map.png"));
//! let xml = fdt.to_xml()?.value;
//! assert_eq!(Fdt::parse(xml.as_bytes())?.value, fdt);
//! # Ok::<(), alertwire_eat_mh::fdt::Error>(())
//! ```

mod read;
mod write;

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub use alertwire_base::{Limits, WithFindings};
use alertwire_xml::own;
pub use alertwire_xml::{Error, ErrorKind};

/// The namespace of the M-EAS schema.
pub const NAMESPACE: &str = "http://www.atsc.org/XMLSchemas/meas/1";

/// One `FDT-Instance`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Fdt<'a> {
    /// When it stops holding, in NTP seconds, and serialised as a time; absent only if that could not
    /// be read.
    #[cfg_attr(feature = "serde", serde(with = "crate::ntp::as_time"))]
    pub expires: Option<u32>,
    /// Whether the session will have no other files.
    pub complete: Option<bool>,
    /// What holds for each file that does not say otherwise.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub defaults: Properties<'a>,
    /// The files, if any.
    pub files: Vec<File<'a>>,
}

/// One `File`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct File<'a> {
    /// Its transport object identifier, from 1; 0 only if that could not be read.
    pub toi: u64,
    /// Its URI. This comes from the air: do not use it as a path unchecked.
    pub content_location: Cow<'a, str>,
    /// Its size.
    pub content_length: Option<u64>,
    /// Its size as it is sent.
    pub transfer_length: Option<u64>,
    /// Its MD5 digest in Base64.
    pub content_md5: Option<Cow<'a, str>>,
    /// What overrides the instance's defaults.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub properties: Properties<'a>,
}

/// What both an instance and a file can state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Properties<'a> {
    /// `Content-Type`.
    pub content_type: Option<Cow<'a, str>>,
    /// `Content-Encoding`.
    pub content_encoding: Option<Cow<'a, str>>,
    /// `FEC-OTI-FEC-Encoding-ID`.
    pub fec_encoding_id: Option<u64>,
    /// `FEC-OTI-FEC-Instance-ID`.
    pub fec_instance_id: Option<u64>,
    /// `FEC-OTI-Maximum-Source-Block-Length`.
    pub fec_max_source_block_length: Option<u64>,
    /// `FEC-OTI-Encoding-Symbol-Length`.
    pub fec_encoding_symbol_length: Option<u64>,
    /// `FEC-OTI-Max-Number-of-Encoding-Symbols`.
    pub fec_max_encoding_symbols: Option<u64>,
    /// `FEC-OTI-Scheme-Specific-Info`, in Base64.
    pub fec_scheme_specific_info: Option<Cow<'a, str>>,
    /// The content items that the file is part of.
    pub content_linkages: Vec<Linkage>,
}

/// Ties a file to a content item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Linkage {
    /// The content item.
    pub tag: u32,
    /// Whether this is the item's file to open first.
    pub entry: bool,
}

impl Linkage {
    /// A tie to the content item `tag`.
    pub const fn new(tag: u32, entry: bool) -> Self {
        Self { tag, entry }
    }
}

impl Fdt<'_> {
    /// An instance with no files.
    pub fn new(expires: u32) -> Self {
        Self { expires: Some(expires), ..Self::default() }
    }

    /// Detaches the instance from the input.
    pub fn into_owned(self) -> Fdt<'static> {
        let files = self.files.into_iter().map(File::into_owned).collect();
        Fdt {
            expires: self.expires,
            complete: self.complete,
            defaults: self.defaults.into_owned(),
            files,
        }
    }
}

impl<'a> File<'a> {
    /// A file with its two required attributes.
    pub fn new(toi: u64, content_location: impl Into<Cow<'a, str>>) -> Self {
        Self { toi, content_location: content_location.into(), ..Self::default() }
    }

    fn into_owned(self) -> File<'static> {
        File {
            toi: self.toi,
            content_location: own(self.content_location),
            content_length: self.content_length,
            transfer_length: self.transfer_length,
            content_md5: self.content_md5.map(own),
            properties: self.properties.into_owned(),
        }
    }
}

impl Properties<'_> {
    fn into_owned(self) -> Properties<'static> {
        Properties {
            content_type: self.content_type.map(own),
            content_encoding: self.content_encoding.map(own),
            fec_encoding_id: self.fec_encoding_id,
            fec_instance_id: self.fec_instance_id,
            fec_max_source_block_length: self.fec_max_source_block_length,
            fec_encoding_symbol_length: self.fec_encoding_symbol_length,
            fec_max_encoding_symbols: self.fec_max_encoding_symbols,
            fec_scheme_specific_info: self.fec_scheme_specific_info.map(own),
            content_linkages: self.content_linkages,
        }
    }
}
