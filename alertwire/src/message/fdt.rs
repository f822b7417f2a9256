//! The Mobile DTV file delivery table.

use serde::Serialize;

use super::form::Form;
use crate::eat_mh::fdt::Fdt;
use crate::show::{Page, count, yes_no};

impl Form for Fdt<'_> {
    fn json(&self) -> impl Serialize {
        self
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(format_args!("File delivery table with {}", self.label()))
            .optional(
                "Expires",
                self.expires
                    .map(|seconds| format!("{} (NTP {seconds})", crate::eat_mh::ntp_time(seconds))),
            )
            .optional("Complete", self.complete.map(yes_no));
        for file in &self.files {
            let kind = file
                .properties
                .content_type
                .as_ref()
                .or(self.defaults.content_type.as_ref())
                .map(ToString::to_string);
            let size =
                file.content_length.or(file.transfer_length).map(|size| format!("{size} bytes"));
            page.list(
                format_args!("Object {}", file.toi),
                [file.content_location.to_string()].into_iter().chain(kind).chain(size),
            );
        }
    }

    fn label(&self) -> String {
        count(self.files.len(), "file")
    }
}
