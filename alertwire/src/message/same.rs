//! EAS headers.

use serde::Serialize;
use serde_json::json;

use super::form::Form;
use crate::Timestamp;
use crate::convert::eas::Places;
use crate::same::Header;
use crate::show::Page;

/// An EAS header.
#[derive(Debug)]
#[non_exhaustive]
pub struct SameHeader<'a> {
    /// The header.
    pub header: Header<'a>,
    /// The decoder's present time, which gives the header its year.
    pub now: Option<Timestamp>,
}

impl Form for SameHeader<'_> {
    fn json(&self) -> impl Serialize {
        let Self { header, now } = self;
        json!({
            "originator": header.originator(), "event": header.event(), "event_name": header.event().name(),
            "is_test": header.is_test(), "locations": header.locations().collect::<Vec<_>>(),
            "lifetime": header.lifetime(), "issue_time": header.issue_time(),
            "issued": now.and_then(|now| header.issued(now)), "expires": now.and_then(|now| header.expires(now)),
            "sender": header.sender(), "header": header.to_string(),
        })
    }

    fn describe(&self, page: &mut Page<'_>) {
        let Self { header, now } = self;
        let (event, originator) = (header.event(), header.originator());
        page.title(format_args!(
            "{}{}",
            if event.is_test() { "[TEST] " } else { "" },
            event.name().unwrap_or(event.as_str())
        ));
        for location in header.locations() {
            page.field("Area", format_args!("{} ({location})", Places::new().name(location)));
        }
        page.field("From", originator.name().unwrap_or(originator.as_str()))
            .optional(
                "Issued",
                header.issue_time().map(|it| {
                    format!("day {} at {:02}:{:02} UTC", it.day(), it.hour(), it.minute())
                }),
            )
            .optional("Lasts", header.lifetime().map(|it| format!("{} minutes", it.minutes())))
            .optional("Expires", now.and_then(|now| header.expires(now)))
            .field("Sender", header.sender())
            .field("Header", header);
    }

    fn label(&self) -> String {
        format!("{} header", self.header.event())
    }
}
