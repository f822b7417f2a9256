//! The typed alert. Text is trimmed, and borrowed from the input unless it had to be changed.

mod alert;
mod area;
mod enums;
mod info;
mod resource;

use std::borrow::Cow;

pub use alert::{Alert, Reference, Version};
pub use area::{Area, Polygon};
pub(crate) use enums::Enumeration;
pub use enums::{Category, Certainty, MsgType, ResponseType, Scope, Severity, Status, Urgency};
pub use info::{Info, Pair};
pub use resource::Resource;

fn own(text: Cow<'_, str>) -> Cow<'static, str> {
    Cow::Owned(text.into_owned())
}

fn own_all<T, U>(items: Vec<T>, own: fn(T) -> U) -> Vec<U> {
    items.into_iter().map(own).collect()
}
