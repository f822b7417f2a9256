//! The Common Alerting Protocol, versions 1.0 to 1.2: read, check, write and follow alerts.
//!
//! An alert that can be understood is delivered, with findings on what was wrong with it.
//!
//! ```
//! use alertwire_cap::{Document, Profile, Severity};
//!
//! let xml = br#"<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
//!   <identifier>sample-1</identifier> <sender>drill@example.org</sender>
//!   <sent>2031-03-04T05:06:07Z</sent>
//!   <status>Exercise</status> <msgType>Alert</msgType> <scope>Public</scope>
//!   <info>
//!     <category>Met</category> <event>Fictitious flood</event>
//!     <urgency>Immediate</urgency> <severity>Severe</severity> <certainty>Likely</certainty>
//!   </info>
//! </alert>"#;
//!
//! let document = Document::parse(xml)?;
//! let info = document.alert().info_for(&["en"]).unwrap();
//! assert_eq!((&*info.event, &info.severity), ("Fictitious flood", &Severity::Severe));
//!
//! let findings = document.check(Profile::Schema);
//! assert_eq!(findings[0].code(), "cap.schema.time");
//! assert_eq!(findings[0].place().to_string(), "line 3, column 3, /alert/sent");
//! # Ok::<(), alertwire_cap::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Read one alert | [`Document::parse`] |
//! | Read a feed, or alerts back to back | [`Stream`] |
//! | Check against a schema or profile | [`Document::check`] |
//! | Learn what it says, where and when | [`Alert::reading`] |
//! | Make and write an alert | [`Alert::builder`], [`Alert::to_xml`] |
//! | Follow updates, cancellations and expiry | [`Tracker`] |
//!
//! The `serde` feature serialises the model under CAP's element names, and reads it back.

#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]

mod build;
mod check;
mod document;
pub mod ecig;
pub mod ipaws;
mod model;
mod read;
mod reading;
mod rules;
mod stream;
mod tracker;
mod write;

pub use alertwire_base::geo::{Circle, Code, Coverage, Point, Whereabouts};
pub use alertwire_base::thread::{Event, Key, Live};
pub use alertwire_base::{
    Finding, Fingerprint, Level, Limits, Place, SignedDuration, Suppression, Timestamp,
    WithFindings, Withdrawal,
};
pub use alertwire_xml::{DateTime, Error, ErrorKind};
pub use build::{AlertBuilder, AreaBuilder, Audience, InfoBuilder, Purpose};
pub use check::Profile;
pub use document::{Document, Signature};
pub use model::{
    Alert, Area, Category, Certainty, Info, MsgType, Pair, Polygon, Reference, Resource,
    ResponseType, Scope, Severity, Status, Urgency, Version,
};
pub use reading::{Group, Reading, Region};
pub use stream::{Item, Stream};
pub use tracker::{Settings, Tracker};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
