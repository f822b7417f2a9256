//! EAS+, an extension of the header that was proposed in FCC docket 07-287 and never adopted.
//!
//! All of this module is provisional: no other implementation or sample is known. 47 CFR 11.31(c)
//! forbids sending it without the FCC's consent. An ordinary header is a valid EAS+ one, but only
//! the default values are safe for ordinary decoders.
//!
//! ```
//! use alertwire_same::plus::{Category, Channel, Header, Language, Severity};
//!
//! let header = Header::parse(b"ZCZC-CIV-DMO-099001+0030-678441E-EXAMPLE -", Channel::SevenBit)?;
//! assert_eq!((header.language, header.category), (Language::SPANISH, Category::VEHICLES));
//! assert_eq!(header.severity, Severity::SEVERE);
//! assert_eq!(header.to_same()?.to_string(), "ZCZC-CIV-DMO-099001+0030-2780415-EXAMPLE -");
//! # Ok::<(), alertwire_same::Error>(())
//! ```

mod area;
mod broadcast;
mod codes;
mod coordinate;
mod header;
mod lat_lon;
pub mod monitor;
mod selection;
mod shape;
pub mod value;

pub use area::Area;
pub use broadcast::{FileName, payload, unicode_text};
pub use codes::{Category, Country, Language, Priority, Sector, Severity, Urgency};
pub use coordinate::Coordinate;
pub use header::{Channel, Header};
pub use lat_lon::{LatLon, Mode};
pub use selection::Listener;

/// Each header of a text, with the body that follows it. It is an error if there is none.
pub fn messages(text: &str) -> Result<impl Iterator<Item = &str>, crate::Error> {
    let next_start = |text: &str, from: usize| {
        let markers = text.as_bytes()[from..].windows(5);
        markers
            .map(|word| word == b"ZCZC-" || word == b"CZCZ-")
            .position(|is_marker| is_marker)
            .map(|at| from + at)
    };
    let first = next_start(text, 0);
    let mut rest = &text[first.ok_or(crate::Error::invalid(
        "header",
        "there is none, which starts with ZCZC or CZCZ",
    ))?..];
    Ok(core::iter::from_fn(move || {
        let message;
        (message, rest) = rest.split_at(next_start(rest, 1.min(rest.len())).unwrap_or(rest.len()));
        (!message.is_empty()).then_some(message)
    }))
}
