//! Cable alert sections.

use serde::Serialize;
use serde_json::json;

use super::form::Form;
use crate::same::EventCode;
use crate::scte18::Section;
use crate::show::Page;

impl Form for Section<'_> {
    fn json(&self) -> impl Serialize {
        let mut json = json!(self.clone().into_owned());
        json["is_test"] = self.is_test().into();
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        let (fields, code) = (self.fields(), self.event_code());
        let known_name = code.parse().ok().and_then(EventCode::name).unwrap_or(code);
        let name = self
            .nature_of_activation()
            .flatten()
            .next()
            .map_or(known_name.to_owned(), |text| text.to_string());
        page.title(format_args!("{}{name}", if self.is_test() { "[TEST] " } else { "" }));
        for text in self.alert_text().flatten() {
            page.paragraph(&text.to_string());
        }
        page.list("Areas", self.locations())
            .list("Codes", [self.originator(), code])
            .field("Event id", fields.event_id)
            .field("Priority", fields.priority.0)
            .optional("Starts", fields.start())
            .field("Lasts", format_args!("{} minutes", fields.event_duration))
            .field("On screen", format_args!("{} seconds", fields.time_remaining))
            .field(
                "Details",
                format_args!(
                    "channel {}.{}, source {}",
                    fields.details_channel.major,
                    fields.details_channel.minor,
                    fields.details_source_id
                ),
            )
            .field("Sequence", fields.sequence_number);
    }

    fn label(&self) -> String {
        format!("event {}", self.fields().event_id)
    }
}
