//! What messages and events are shown as: text for a person, JSON and GeoJSON. All of it is safe to
//! print on a terminal.

mod event;
mod geojson;
mod json;
mod page;
mod safe;

pub use self::event::{event_json, event_text};
pub use self::geojson::Feature;
pub(crate) use self::geojson::Properties;
pub use self::json::{JsonLine, write_json};
pub use self::page::Text;
pub(crate) use self::page::{Page, count, joined, yes_no};
pub use self::safe::{excerpt, printable};
