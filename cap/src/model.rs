//! The typed alert. Text is trimmed, and borrowed from the input unless it had to be changed.

mod alert;
mod area;
mod enums;
mod info;
mod resource;

pub use alert::{Alert, Reference, Version};
pub(crate) use alertwire_xml::Enumeration;
use alertwire_xml::{own, own_all};
pub use area::{Area, Polygon};
pub use enums::{Category, Certainty, MsgType, ResponseType, Scope, Severity, Status, Urgency};
pub use info::{Info, Pair};
pub use resource::Resource;
